"""The notebooks as they are saved, and as JupyterLab shows them."""

import ast
import builtins
import re
from symtable import symtable

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from complexlib.course.lessons import bundled_lessons
from complexlib.course.prediction.questions import QUESTIONS
from complexlib.tools.workspace.originals import is_original
from tests.browser import COMPLEXLIB, jupyterlab, open_notebook, run_all, scroll_to_cell, switch_to

LESSONS = sorted(bundled_lessons().glob("*.ipynb"))
SAMPLE = [LESSONS[0], LESSONS[3]]  # opening a lesson is slow; these have live views, figures and a lab


def outputs(path):
    return [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_saved_clean(path):
    notebook = nbformat.read(path, 4)
    assert path.stat().st_size < 1_200_000 and "widget" not in str(notebook.metadata)
    assert all("slideshow" in cell.metadata for cell in notebook.cells)
    if any(cell.cell_type == "code" for cell in notebook.cells):
        assert "claims" in notebook.cells[-1].metadata.tags and outputs(path)
    for output in outputs(path):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert set(output.get("data", {})) <= {"text/plain", "text/html", "image/png"}
        if "image/png" in output.get("data", {}):  # an untrusted notebook shows the HTML, less its script
            assert re.search(r'<img src="data:image/png[^>]* alt="[^"]{20}', output.data["text/html"])
        assert not output.get("data", {}).get("text/plain", "").startswith(("<", "np.", "array("))


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_keeps_its_plumbing_and_its_solutions_folded(path):
    for cell in nbformat.read(path, 4).cells:
        if "hide-input" in cell.metadata.get("tags", []):
            assert cell.metadata.get("jupyter", {}).get("source_hidden"), cell.source
        if cell.cell_type == "markdown" and "<details" in cell.source:
            assert cell.metadata.get("editable") is False, cell.source  # or a double-click would open its source


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_star_import_from_numpy_replaces_no_name_that_a_lesson_needs(path):
    cells = [cell for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    code = "\n".join(cell.source for cell in cells if "exercise" not in cell.metadata.get("tags", []))
    defined = {name.get_name() for name in symtable(code, path.name, "exec").get_symbols() if name.is_assigned()}
    used = {node.id for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Name)}
    assert (defined | used & set(dir(builtins)) - {"abs"}) & set(np.__all__) == set()  # NumPy's abs does as well


def test_no_predict_shows_its_answer_in_its_code():
    code = [cell.source for path in LESSONS for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    nodes = [node for source in code for node in ast.walk(ast.parse(source))]
    calls = [node for node in nodes if isinstance(node, ast.Call) and ast.unparse(node.func) == "predict"]
    assert calls and all(len(call.args) == 1 and ast.literal_eval(call.args[0]) in QUESTIONS for call in calls)


def test_every_lesson_has_been_refreshed_since_it_was_edited():
    assert [path.name for path in LESSONS if not is_original(path.read_bytes())] == []


@pytest.fixture(scope="module")
def server(has_browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    for path in SAMPLE:
        notebook = nbformat.read(path, 4)
        notebook.metadata.title = "Changed, and so not trusted"
        nbformat.write(notebook, folder / f"changed {path.name}")
    labs = [new_code_cell(f"from complexlib import views\nviews.lab({name!r})") for name in ("shadows", "landscape")]
    nbformat.write(new_notebook(cells=labs, metadata=notebook.metadata), folder / "labs.ipynb")
    ask = "from complexlib.course import predict\npredict({'Up': 'No.', 'Down': 'Yes.'}, 'Down')"
    fold = "<details><summary>After you have chosen</summary>\n\n{}\n\n</details>"
    cells = [
        cell for why in ("Gravity", "Newton") for cell in (new_code_cell(ask), new_markdown_cell(fold.format(why)))
    ]
    nbformat.write(new_notebook(cells=cells, metadata=notebook.metadata), folder / "predicts.ipynb")
    with jupyterlab(COMPLEXLIB, folder) as server:
        yield server


@pytest.mark.slow
def test_an_untrusted_unrun_lesson_shows_every_picture(browser, server):
    page = open_notebook(browser, server, "labs.ipynb")
    for path in SAMPLE:
        notebook = switch_to(page, f"changed {path.name}", kernel=False)
        pictures = notebook.locator(".jp-OutputArea-output img")
        saved = "".join(output.get("data", {}).get("text/html", "") for output in outputs(path))
        expect(pictures).to_have_count(saved.count("<img "), timeout=60_000)
        page.wait_for_function("[...document.images].every(image => image.complete)")
        assert pictures.evaluate_all("all => all.every(image => image.naturalWidth > 300 && image.alt.length > 20)")
        assert notebook.locator("canvas").count() == 0
        shown = "".join(notebook.locator(".jp-OutputArea-output").all_text_contents())
        assert not any(fault in shown for fault in ("widget", "VBox", "object at", "THEME"))
        page.evaluate("jupyterapp.shell.currentWidget.dispose()")
    page.close()


@pytest.mark.slow
def test_a_lab_keeps_its_own_keys_and_no_others(browser, server):
    page = open_notebook(browser, server, "labs.ipynb")
    run_all(page)
    landscape = scroll_to_cell(page, 1)
    expect(landscape.get_by_role("slider", name="w", exact=True)).to_have_count(1, timeout=60_000)

    shadows = scroll_to_cell(page, 0)
    seed, menu = shadows.get_by_role("slider", name="seed"), shadows.locator(".widget-dropdown select")
    seed.click()
    page.keyboard.press("ArrowDown")  # JupyterLab's key for the next cell
    expect(seed).to_have_attribute("aria-valuenow", "0.0")
    menu.press("ArrowDown")
    expect(menu).to_have_value("x1 and x3")
    menu.press("x")  # and its key for cutting a cell
    expect(menu).to_have_value("x1 and x4")
    assert page.locator(".jp-Cell").count() == 2
    page.keyboard.press("Shift+Enter")
    expect(shadows.locator(".jp-InputPrompt")).to_have_text("[3]:", timeout=60_000)
    page.close()


@pytest.mark.slow
def test_a_choice_opens_the_fold_beneath_it_and_no_other(browser, server):
    page = open_notebook(browser, server, "predicts.ipynb")
    run_all(page)
    first, second = (page.locator(".jp-RenderedMarkdown details p", has_text=why) for why in ("Gravity", "Newton"))
    expect(page.locator(".cl-waiting")).to_have_count(2, timeout=60_000)
    expect(first).to_be_hidden()
    page.locator(".cl-choices button").first.click()
    expect(first).to_be_visible()
    assert second.count() == 1 and second.is_hidden()
    page.close()
