"""`complexlib sheets`. Releasing and marking them needs nbgrader, and is in .ci/check_sheets.py."""

import copy
import runpy

import nbformat
import pytest
from traitlets.config import Config

from complexlib.course.lessons import bundled_lessons
from complexlib.tools.cli import main

SHEETS = sorted((bundled_lessons() / "sheets").glob("*.ipynb"))


def test_each_sheet_is_an_assignment_in_a_course_that_can_be_moved(tmp_path):
    assert main(["sheets", "--out", str(tmp_path / "a")]) == 0 and len(SHEETS) == 4
    course = (tmp_path / "a").rename(tmp_path / "my course")
    for sheet in SHEETS:
        assert (course / "source" / sheet.stem / sheet.name).read_bytes() == sheet.read_bytes()
    settings = runpy.run_path(str(course / "nbgrader_config.py"), {"get_config": Config})["c"]
    assert course.samefile(settings.CourseDirectory.root)


def test_split_copied_and_deleted_cells_are_mended_and_named(tmp_path, capsys):
    main(["sheets", "--out", str(tmp_path)])
    settings = runpy.run_path(str(tmp_path / "nbgrader_config.py"), {"get_config": Config})
    label, script = settings["label"], nbformat.read(SHEETS[1], 4)
    labels = list(map(label, script.cells))
    answer = script.cells[at := labels.index("thinness")]
    script.cells.insert(at + 1, blank := copy.deepcopy(answer))
    blank.source = "raise NotImplementedError()"
    script.cells = [cell for cell in script.cells if label(cell) not in ("set-up", "test_thinness", "break_even")]
    about = {"student": "student-7", "assignment": SHEETS[1].stem, "notebook": SHEETS[1].stem}
    settings["mend_cells"](script, {"nbgrader": about})
    assert list(filter(None, map(label, script.cells))) == labels
    assert label(answer) == "thinness" and blank in script.cells
    assert [cell.source for cell in script.cells if label(cell) == "break_even"] == [""]  # not the key's answer
    assert capsys.readouterr().err.count("student-7") == 4


def test_a_teachers_changes_are_never_overwritten(tmp_path, capsys):
    main(["sheets", "--out", str(tmp_path)])
    edited, deleted, *_ = sorted(tmp_path.glob("source/*/*.ipynb"))
    mine = [edited, tmp_path / "nbgrader_config.py"]
    for path in mine:
        path.write_text("mine")
    deleted.unlink()
    assert main(["sheets", "--out", str(tmp_path)]) == 0 and deleted.exists()
    assert [path.read_text() for path in mine] == ["mine", "mine"] and capsys.readouterr().out.count("left alone") == 2


@pytest.mark.parametrize(("place", "cause"), [("a file", "is a file"), ("the lessons", "among the lessons")])
def test_a_bad_folder_is_refused(place, cause, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("complexlib.tools.sheets.bundled_lessons", lambda: tmp_path.resolve() / "the lessons")
    (tmp_path / "a file").touch()
    assert main(["sheets", "--out", str(tmp_path / place)]) == 1 and cause in capsys.readouterr().err
