"""A learner's copy follows the course, and nothing that they typed is lost."""

import json
import shutil
import subprocess
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from complexlib.course.cli import main
from complexlib.course.lab import working_copy
from complexlib.course.lab.originals import FIRST_RELEASE, committed, fingerprint, never_saved
from complexlib.course.lab.working_copy import WorkingCopy

NAME, NEW = "01_lesson.ipynb", "01_lesson (new).ipynb"


def lesson(version, picture=""):
    code = new_code_cell("answer = ...", id="b", outputs=[new_output("stream", text=picture)])
    return nbformat.writes(new_notebook(cells=[new_markdown_cell(f"Version {version}", id="a"), code])).encode()


def changed(content, change):
    notebook = nbformat.reads(content.decode(), 4)
    change(notebook)
    return nbformat.writes(notebook).encode()


def merely_run(notebook):
    notebook.metadata.update(language_info={"name": "python", "version": "3.13"}, widgets={})
    notebook.cells[0].metadata.update(editable=True, tags=[], slideshow={"slide_type": ""})
    notebook.cells[1].update(execution_count=4, outputs=[], metadata={"scrolled": True, "jupyter": {}})
    notebook.cells.append(new_code_cell(id="c"))


EDITS = {
    "an answer": lambda notebook: notebook.cells[1].update(source="answer = 42"),
    "one space": lambda notebook: notebook.cells[0].update(source=notebook.cells[0].source + " "),
    "a new cell": lambda notebook: notebook.cells.append(new_markdown_cell("Mine", id="c")),
    "a deleted cell": lambda notebook: notebook.cells.pop(),
    "a moved cell": lambda notebook: notebook.cells.reverse(),
    "a tag": lambda notebook: notebook.cells[0].metadata.update(tags=["revise"]),
    "a title": lambda notebook: notebook.metadata.update(title="Mine"),
    "a picture": lambda notebook: notebook.cells[0].update(attachments={"a.png": {"image/png": "AA=="}}),
}
ANSWERED = changed(lesson(1), EDITS["an answer"])


@pytest.fixture
def source(tmp_path):
    (tmp_path / "notebooks").mkdir()
    return tmp_path / "notebooks"


@pytest.fixture
def mine(tmp_path):
    (tmp_path / "mine").mkdir()
    return tmp_path / "mine"


@pytest.fixture
def start(source, mine):
    return lambda content, **how: " ".join(WorkingCopy(mine, {NAME: content}, **how).update(source))


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("update", [lesson(2), lesson(1, "a better picture")], ids=["words", "picture"])
def test_a_lesson_that_was_only_run_is_updated(start, mine, update):
    start(lesson(1))
    (mine / NAME).write_bytes(run := changed(lesson(1), merely_run))
    assert start(lesson(1)) == "" and files(mine) == {NAME: run}
    assert "updated" in start(update) and files(mine) == {NAME: update}
    assert run in files(mine / ".course").values()


@pytest.mark.parametrize("theirs", [*(changed(lesson(1), edit) for edit in EDITS.values()), b"", b"\xff{", b"[1]"],
                         ids=[*EDITS, "empty", "garbled", "other JSON"])  # fmt: skip
def test_an_edited_lesson_gets_the_new_version_beside_it_once(start, mine, theirs):
    start(lesson(1))
    (mine / NAME).write_bytes(theirs)
    assert NEW in start(lesson(2)) and files(mine) == {NAME: theirs, NEW: lesson(2)}
    (mine / NEW).unlink()
    assert start(lesson(2)) == "" and files(mine) == {NAME: theirs}


def test_an_edit_alone_brings_no_new_version(start, mine):
    start(lesson(1))
    (mine / NAME).write_bytes(ANSWERED)
    assert start(lesson(1)) == "" and files(mine) == {NAME: ANSWERED}


def test_the_version_beside_is_replaced_only_until_it_is_edited(start, mine):
    (mine / NAME).write_bytes(ANSWERED)
    start(lesson(2))
    start(lesson(3))
    assert files(mine) == {NAME: ANSWERED, NEW: lesson(3)}
    (mine / NEW).write_bytes(again := changed(lesson(3), EDITS["an answer"]))
    start(lesson(4))
    assert files(mine) == {NAME: ANSWERED, NEW: again, "01_lesson (new 2).ipynb": lesson(4)}


def test_a_deleted_lesson_comes_back(start, mine):
    start(lesson(1))
    (mine / NAME).unlink()
    assert "fresh copy" in start(lesson(1)) and files(mine) == {NAME: lesson(1)}


def test_nothing_is_replaced_under_a_running_jupyterlab(start, mine):
    start(lesson(1))
    assert "waiting" in start(lesson(2), in_use=True) and files(mine) == {NAME: lesson(1)}
    assert "updated" in start(lesson(2))


def test_a_correction_survives_an_old_tab_saving_over_it(start, mine):
    start(lesson(1))
    start(lesson(2))
    (mine / NAME).write_bytes(ANSWERED)
    assert NEW in start(lesson(2)) and files(mine) == {NAME: ANSWERED, NEW: lesson(2)}


@pytest.mark.parametrize("record", ["", "[]", '{"known": [], "carried": [], "given": {"01_lesson.ipynb": 1}}'])
def test_a_broken_record_loses_nothing(start, mine, record):
    start(lesson(1))
    (mine / NAME).write_bytes(ANSWERED)
    (mine / ".course/record.json").write_text(record)
    start(lesson(2))
    assert files(mine) == {NAME: ANSWERED, NEW: lesson(2)}


def test_a_locked_file_is_reported_and_tried_again(start, mine, monkeypatch):
    def refuse(*_):
        raise PermissionError("locked")

    start(lesson(1))
    with monkeypatch.context() as patch:
        patch.setattr(working_copy, "write_whole", refuse)
        assert "locked" in start(lesson(2)) and files(mine) == {NAME: lesson(1)}
    assert "updated" in start(lesson(2))


def test_work_done_in_the_source_comes_along_once_but_no_sheet_does(start, source, mine):
    work = {NAME: ANSWERED, "Untitled.ipynb": lesson("of my own"), "data.csv": b"1,2"}
    for name, content in work.items():
        (source / name).write_bytes(content)
    (source / "sheets").mkdir()
    (source / "sheets/key.ipynb").write_bytes(lesson("key"))
    assert "your work" in start(lesson(1)) and files(mine) == work == files(source)
    assert not list(mine.rglob("key*"))
    (mine / NAME).write_bytes(more := changed(ANSWERED, EDITS["a new cell"]))
    assert start(lesson(1)) == "" and files(mine) == work | {NAME: more}
    assert NEW in start(lesson(2)) and files(mine)[NAME] == more


def test_work_in_both_places_is_all_kept(start, source, mine):
    start(lesson(1))
    (mine / NAME).write_bytes(ANSWERED)
    (source / NAME).write_bytes(other := changed(lesson(1), EDITS["a new cell"]))
    start(lesson(1))
    assert files(mine) == {NAME: ANSWERED, "01_lesson (from notebooks).ipynb": other}


def test_old_work_put_back_in_the_source_does_not_hide_the_new_version(start, source, mine):
    (source / NAME).write_bytes(ANSWERED)
    start(lesson(2))
    assert files(mine) == {NAME: ANSWERED, NEW: lesson(2)}


def test_a_merge_conflict_does_not_take_the_lessons_place(start, source, mine):
    (source / NAME).write_bytes(conflict := b"<<<<<<< Updated upstream\n" + ANSWERED)
    start(lesson(2))
    assert files(mine) == {NAME: lesson(2), "01_lesson (unreadable).ipynb": conflict}


@pytest.mark.skipif(not shutil.which("git"), reason="This test needs git.")
def test_work_is_rescued_from_a_stash_that_clashed_with_the_update(start, source, mine):
    def git(*arguments):
        user = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
        return subprocess.run(["git", *user, *arguments], cwd=source.parent, capture_output=True).returncode

    annotated = lesson("1, with my note")
    git("init")
    for content, keep in (lesson(1), "commit"), (annotated, "stash"), (lesson(2), "commit"):
        (source / NAME).write_bytes(content)
        assert git("add", "notebooks") == git(keep, "-m", "A version") == 0
    assert git("stash", "pop") != 0 and committed(source) == {NAME: lesson(2)}
    start(lesson(2))
    assert files(mine) == {NAME: annotated, NEW: lesson(2)}


def test_without_git_a_lesson_that_jupyter_saved_is_not_the_courses_own(source):
    (source / NAME).write_bytes(lesson(1))
    (source / "02_lesson.ipynb").write_bytes(changed(ANSWERED, merely_run))
    assert committed(source) is None and never_saved(source) == {NAME: lesson(1)}


def test_the_first_releases_copies_are_recognised(start, mine):
    show = ["show", "d9948b6:notebooks/01_the_complex.ipynb"]
    found = (
        shutil.which("git") and subprocess.run(["git", *show], cwd=Path(__file__).parent, capture_output=True).stdout
    )
    if not found:
        pytest.skip("This test needs the project's history.")
    run = json.loads(found)
    run["cells"][2].update(execution_count=99)
    (mine / NAME).write_text(json.dumps(run))
    assert fingerprint(found) in FIRST_RELEASE and "updated" in start(lesson(2)) and files(mine) == {NAME: lesson(2)}


def test_a_file_is_no_folder_for_the_lessons(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine")
    assert main(["lab", str(tmp_path / "notes")]) == 1 and "is a file" in capsys.readouterr().err
