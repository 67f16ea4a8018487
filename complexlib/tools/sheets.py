"""Lay out the problem sheets as an nbgrader course. Only the teacher's later commands need nbgrader."""

import os
from pathlib import Path

from complexlib.course.lessons import CourseError, bundled_lessons, make_folder
from complexlib.files import write_whole

_NEXT = """source/ holds the keys: do not hand it out. nbgrader's feedback pages show the hidden tests.
Activate an environment that has nbgrader (the extra `grading`). Then, in the course's folder:
  nbgrader generate_assignment NAME    writes the students' version to release/NAME/
  nbgrader autograde NAME              marks the code in each submitted/STUDENT/NAME/NAME.ipynb"""


def lay_out_sheets(folder: Path) -> None:
    """Add the files that `folder` lacks. One that is already there is never touched."""
    if folder.resolve().is_relative_to(bundled_lessons()):
        raise CourseError(f"{folder} is among the lessons, so the keys would reach learners. Name another folder.")
    make_folder(folder)
    sheets = bundled_lessons() / "sheets"
    files = {Path("source", sheet.stem, sheet.name): sheet for sheet in sorted(sheets.glob("*.ipynb"))}
    print(f"An nbgrader course in {folder}:")
    for name, original in (files | {Path("nbgrader_config.py"): sheets / "nbgrader_config.py"}).items():
        content = original.read_bytes()
        if not os.path.lexists(path := folder / name):
            write_whole({path: content})
            print(f"  {name}: written")
        elif path.is_file() and path.read_bytes() == content:
            print(f"  {name}: already there")
        else:
            print(f"  {name}: left alone. It differs from the course's, which you get if you move yours away.")
    print(_NEXT)
