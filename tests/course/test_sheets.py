"""`complexlib sheets`. Releasing and marking them needs nbgrader, and is in .ci/check_sheets.py."""

import runpy

import pytest
from traitlets.config import Config

from complexlib.course.cli import main
from complexlib.course.lessons import bundled_lessons

SHEETS = sorted((bundled_lessons() / "sheets").glob("*.ipynb"))


def test_each_sheet_is_an_assignment_in_a_course_that_can_be_moved(tmp_path):
    assert main(["sheets", "--out", str(tmp_path / "a")]) == 0 and len(SHEETS) == 4
    course = (tmp_path / "a").rename(tmp_path / "my course")
    for sheet in SHEETS:
        assert (course / "source" / sheet.stem / sheet.name).read_bytes() == sheet.read_bytes()
    settings = runpy.run_path(str(course / "nbgrader_config.py"), {"get_config": Config})["c"]
    assert course.samefile(settings.CourseDirectory.root)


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
    monkeypatch.setattr("complexlib.course.sheets.bundled_lessons", lambda: tmp_path.resolve() / "the lessons")
    (tmp_path / "a file").touch()
    assert main(["sheets", "--out", str(tmp_path / place)]) == 1 and cause in capsys.readouterr().err
