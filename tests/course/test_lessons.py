"""The notebooks as they are saved, and as JupyterLab shows them."""

import nbformat
import pytest
from playwright.sync_api import expect

from complexlib.course.lessons import bundled_lessons, copy_lessons
from tests.browser import CANVAS_IMAGE, COMPLEXLIB, jupyterlab, open_notebook, run_all

LESSONS = sorted(bundled_lessons().glob("*.ipynb"))


def outputs(path):
    return [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", [])]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_saved_clean(path):
    notebook = nbformat.read(path, 4)
    assert path.stat().st_size < 1_200_000 and "widget" not in str(notebook.metadata)
    assert all("slideshow" in cell.metadata for cell in notebook.cells)
    assert "claims" in notebook.cells[-1].metadata.tags
    assert outputs(path)
    for output in outputs(path):
        assert output.output_type != "error" and output.get("name") != "stderr"
        assert set(output.get("data", {})) <= {"text/plain", "text/html", "image/png"}
        assert not output.get("data", {}).get("text/plain", "").startswith(("<", "np.", "array("))


def test_copying_never_overwrites_a_learners_work(tmp_path):
    (tmp_path / LESSONS[0].name).write_text("mine")
    copy_lessons(tmp_path)
    assert (tmp_path / LESSONS[0].name).read_text() == "mine"
    assert sorted(path.name for path in tmp_path.iterdir()) == [path.name for path in LESSONS]


@pytest.fixture(scope="module")
def server(has_browser, tmp_path_factory):
    with jupyterlab(COMPLEXLIB, tmp_path_factory.mktemp("lessons")) as server:
        yield server


def test_an_untrusted_unrun_lesson_shows_every_picture(browser, server):
    page = open_notebook(browser, server, LESSONS[0].name)
    for path in LESSONS:
        # With no kernel: a reader has not run anything yet.
        opening = (
            "path => jupyterapp.commands.execute('docmanager:open', {path, kernelPreference: {shouldStart: false}})"
        )
        page.evaluate(f"path => ({opening})(path).then(() => null)", path.name)
        page.wait_for_function("name => jupyterapp.shell.currentWidget.context.path === name", arg=path.name)
        notebook = page.locator("#" + page.evaluate("jupyterapp.shell.currentWidget.id"))
        pictures = notebook.locator(".jp-OutputArea-output img")
        expect(pictures).to_have_count(sum("image/png" in o.get("data", {}) for o in outputs(path)), timeout=60_000)
        for picture in pictures.all():
            expect(picture).to_have_js_property("complete", True)
            assert picture.evaluate("image => image.naturalWidth > 300 && image.alt.length > 20")
        assert notebook.locator("canvas").count() == 0
        shown = "".join(notebook.locator(".jp-OutputArea-output").all_inner_texts())
        assert not any(fault in shown for fault in ("widget", "VBox", "object at", "THEME"))
    page.close()


def test_a_player_and_a_lab_move_in_jupyterlab(browser, server):
    page = open_notebook(browser, server, "01_the_complex.ipynb")
    run_all(page)
    assert page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count() == 0

    player = page.locator(".cl-player").first
    before = player.evaluate(CANVAS_IMAGE)
    player.locator("canvas").first.click()
    page.keyboard.press("End")
    expect(player.locator(".cl-caption")).to_contain_text("The run ends")
    assert player.evaluate(CANVAS_IMAGE) != before

    lab = page.locator(".widget-vbox")
    before, verdict = lab.locator(".cl-player").evaluate(CANVAS_IMAGE), lab.locator(".cl-verdict").inner_text()
    lab.get_by_role("slider", name="seed").press("ArrowRight")
    expect(lab.locator(".cl-verdict")).not_to_have_text(verdict, timeout=60_000)
    assert lab.locator(".cl-player").evaluate(CANVAS_IMAGE) != before
    page.close()


def test_a_labs_menu_keeps_its_keys_from_jupyterlab(browser, server):
    page = open_notebook(browser, server, "03_seeing_in_n_dimensions.ipynb")
    run_all(page)
    cells, menu = (
        page.locator(".jp-Cell").count(),
        page.locator(".cl-lab .widget-dropdown [data-lm-suppress-shortcuts]").first,
    )
    menu.press("ArrowDown")
    expect(menu).to_have_value("x1 and x3")
    menu.press("x")  # JupyterLab's key for cutting a cell
    expect(menu).to_have_value("x1 and x4")
    page.locator(".cl-player select").first.press("x")
    assert page.locator(".jp-Cell").count() == cells
    page.close()
