"""A learner's first two days, in a fresh clone, with JupyterLab's default settings but for its folder."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from urllib.request import urlopen

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from playwright.sync_api import expect

from complexlib.tools.workspace.originals import stamped
from tests.browser import CANVAS_IMAGE, jupyterlab, open_notebook, scroll_to_cell, switch_to, wait_for_kernel

ROOT = Path(__file__).parents[2]
FIRST, WORKED, TAMPERED = "00_start_here.ipynb", "03_seeing_in_n_dimensions.ipynb", "05_method_b.ipynb"
CORRECTION = "A correction from the lecturer."
QUESTION = 'check("count-the-widths", directions)'  # a released exercise never changes
# run.py, with these packages in place of a new .venv.
RUN_PY = "import run, sys; run.set_up, run.PYTHON = bool, sys.executable; sys.exit(run.main(sys.argv[1:]))"


@pytest.fixture(autouse=True)
def patience():
    """A busy machine can take far longer than Playwright's five seconds to draw a cell."""
    expect.set_options(timeout=90_000)
    yield
    expect.set_options(timeout=None)


def git(folder, *arguments):
    settings = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return subprocess.check_output(["git", *settings, *arguments], cwd=folder, text=True)


def publish(course):
    for path in course.glob("notebooks/*.ipynb"):
        path.write_bytes(stamped(path.read_bytes()))
    git(course, "add", "--all")
    git(course, "commit", "--quiet", "--message", "Publish")


def add_words(path, words):
    notebook = nbformat.read(path, 4)
    notebook.cells[0].source += f"\n\n{words}"
    nbformat.write(notebook, path)


def is_trusted(server, name):
    with urlopen(f"{server[0]}/api/contents/{name.replace(' ', '%20')}?token={server[1]}") as reply:
        return any(cell["metadata"].get("trusted") for cell in json.load(reply)["content"]["cells"])


def shift_enter(page, cell):
    """Runs the cell that has the focus, and waits for it."""
    notebook = "jupyterapp.shell.currentWidget.content"
    page.evaluate(f"void ({notebook}.activeCell.model.executionCount = null)")
    page.keyboard.press("Shift+Enter")
    index = cell.get_attribute("data-windowed-list-index")
    page.wait_for_function(f"{notebook}.widgets[{index}].model.executionCount > 0")


def run_instead(page, cell, code):
    cell.locator(".cm-content").click()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.insert_text(code)
    shift_enter(page, cell)
    return cell.locator(".jp-OutputArea")


def save(page):
    with page.expect_response(lambda reply: reply.request.method == "PUT" and "/api/contents/" in reply.url):
        page.keyboard.press("ControlOrMeta+s")


def remembers_the_tab(request, name):
    """JupyterLab saves its layout a little after each change."""
    is_layout = request.method == "PUT" and "/api/workspaces/" in request.url
    return is_layout and f'"current":"notebook:{name}"' in request.post_data


@pytest.mark.slow
def test_a_learners_two_days(browser, tmp_path):
    course, clone, home = tmp_path / "course", tmp_path / "my clone", tmp_path / "home"
    shutil.copytree(ROOT / "complexlib", course / "complexlib")
    (course / "notebooks").mkdir()
    for name in (
        "run.py",
        ".gitignore",
        ".gitattributes",
        *(f"notebooks/{each}" for each in (FIRST, WORKED, TAMPERED)),
    ):
        shutil.copy(ROOT / name, course / name)
    lesson = nbformat.read(course / "notebooks" / WORKED, 4)
    cells = lesson.cells
    cells.insert(1, new_code_cell("from_above = 1"))
    exercise_at = next(k for k, cell in enumerate(cells) if "<summary>Hint</summary>" in cell.source)
    cells.insert(exercise_at, new_code_cell(f"directions = ...\n{QUESTION}"))
    nbformat.write(lesson, course / "notebooks" / WORKED)
    git(course, "init", "--quiet")
    publish(course)
    git(tmp_path, "clone", "--quiet", course, clone)
    (home / "config").mkdir(parents=True)
    settings = [f"c.{name} = {str(home)!r}\n" for name in ("ServerApp.root_dir", "FileContentsManager.preferred_dir")]
    (home / "config/jupyter_server_config.py").write_text("".join(settings))
    mine = clone / "my-lessons"
    lab_at = next(k for k, cell in enumerate(cells) if 'lab("shadows"' in cell.source)
    answer = f"# my own line\ndirections = 3\n{QUESTION}"

    def start():
        not_activated = os.pathsep.join(each for each in os.get_exec_path() if each != sysconfig.get_path("scripts"))
        return jupyterlab([sys.executable, "-c", RUN_PY], home=home, PYTHONPATH=str(clone), PATH=not_activated)

    with start() as server:
        page = open_notebook(browser, server)
        view = page.locator(".cl-view").first
        expect(view.locator("canvas").first).to_be_in_viewport()
        expect(view.locator("button, input, select").filter(visible=True).first).to_be_in_viewport(ratio=1)
        wait_for_kernel(page)
        assert page.locator(".Toastify__toast, .jp-Dialog").count() == 0

        with page.expect_response(lambda reply: remembers_the_tab(reply.request, WORKED)):
            switch_to(page, WORKED)
        wait_for_kernel(page)
        lab = scroll_to_cell(page, lab_at)
        lab.locator(".cl-reminder").click()
        shift_enter(page, lab)  # the first cell to be run
        verdict = lab.locator(".cl-lab .cl-verdict").inner_text()
        lab.get_by_role("slider", name="seed").click()
        page.keyboard.press("ArrowRight")
        expect(lab.locator(".cl-verdict")).not_to_have_text(verdict)
        player = lab.locator(".cl-player")
        before = player.evaluate(CANVAS_IMAGE)
        player.locator("canvas").first.click()
        page.keyboard.press("Home")
        assert player.evaluate(CANVAS_IMAGE) != before
        shift_enter(page, lab)

        hint = scroll_to_cell(page, exercise_at + 1)
        hint.get_by_text("Hint", exact=True).dblclick()
        expect(hint.locator(".cm-editor")).to_be_hidden()
        exercise = scroll_to_cell(page, exercise_at)
        expect(run_instead(page, exercise, answer)).to_contain_text("Right")
        scroll_to_cell(page, lab_at).get_by_role("slider", name="seed").click()
        save(page)
        page.close()
    assert git(clone, "status", "--porcelain") == ""
    assert "widget-view" not in (mine / WORKED).read_text("utf-8")

    # Overnight the course is corrected. An edit in notebooks/ itself then stands in the way of `git pull`.
    for name in (FIRST, WORKED):
        add_words(course / "notebooks" / name, CORRECTION)
    publish(course)
    git(clone, "pull", "--quiet", "--ff-only")
    add_words(clone / "notebooks" / TAMPERED, "A note in the wrong place.")

    with start() as server:
        page = open_notebook(browser, server)
        # A lesson that the address names would come to the front some seconds later, and hide the learner's work.
        assert page.evaluate("JSON.parse(document.getElementById('jupyter-config-data').text).treePath") == ""
        expect(page.locator("#jp-main-dock-panel .lm-TabBar-tab.lm-mod-current")).to_have_text(WORKED)
        first = switch_to(page, FIRST)
        expect(first).to_contain_text(CORRECTION)
        expect(first.locator(".cl-view canvas").first).to_be_visible()

        notebook = switch_to(page, WORKED)
        expect(scroll_to_cell(page, exercise_at)).to_contain_text("my own line")
        wait_for_kernel(page)
        for code, reply in {  # the lesson looks run, but nothing above the exercise has run today
            answer: "Right",
            "from_above": "Run the cells above first",
            '!python -c "import sys; print(sys.prefix)"': sys.prefix,
        }.items():
            expect(run_instead(page, scroll_to_cell(page, exercise_at), code)).to_contain_text(reply)
        lab = scroll_to_cell(page, lab_at)
        expect(lab.locator("canvas").first).to_be_visible()
        expect(lab.locator(".cl-reminder")).to_contain_text("Shift+Enter")
        assert "model not found" not in notebook.text_content()
        lab.locator(".cl-reminder").click()
        shift_enter(page, lab)
        expect(lab.get_by_role("slider", name="seed")).to_be_visible()

        beside = WORKED.replace(".ipynb", " (new).ipynb")
        expect(switch_to(page, beside, kernel=False)).to_contain_text(CORRECTION)
        assert is_trusted(server, beside) and not is_trusted(server, TAMPERED)
        page.close()

    said = (home / "log").read_text()
    assert f"{FIRST}: updated" in said and beside in said
    subprocess.run(shlex.split(re.search("git -C .*", said)[0]), check=True)
    assert git(clone, "status", "--porcelain") == ""
    assert "A note in the wrong place." in (mine / TAMPERED).read_text("utf-8")
    assert not list(home.rglob("*.jupyterlab-settings")) and not list(home.glob("config/**/*.json"))
