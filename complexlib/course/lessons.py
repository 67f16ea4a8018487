"""Where the lessons are, and how a learner gets a copy to work in."""

import os
from pathlib import Path
from tempfile import TemporaryDirectory

_PACKAGE = Path(__file__).resolve().parents[1]
_IN_WHEEL = _PACKAGE / "lessons"
DEFAULT_FOLDER = Path("complex-method-lessons")


class CourseError(Exception):
    """Something that the user can mend. The command line shows the message without a traceback."""


def bundled_lessons() -> Path:
    return _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "notebooks"


def write_whole(path: Path, content: bytes) -> None:
    """Either the file gets all of the content, or it stays as it was."""
    path = path.resolve()
    with TemporaryDirectory(dir=path.parent, prefix=".writing-") as scratch:
        (draft := Path(scratch, "draft")).write_bytes(content)
        draft.replace(path)


def copy_lessons(folder: Path) -> None:
    """Add the lessons that `folder` lacks. A file that is already there is never touched."""
    if folder.exists() and not folder.is_dir():
        raise CourseError(f"{folder} is a file. Name a folder for the lessons.")
    folder.mkdir(parents=True, exist_ok=True)
    lessons = sorted(bundled_lessons().glob("*.ipynb"))
    missing = [lesson for lesson in lessons if not os.path.lexists(folder / lesson.name)]
    for lesson in missing:
        write_whole(folder / lesson.name, lesson.read_bytes())
    print(f"Lessons in {folder}: {len(missing)} copied, {len(lessons) - len(missing)} already there and left alone.")


def open_lab(folder: Path | None, options: list[str]) -> int:
    if folder is None and not _IN_WHEEL.is_dir():
        folder = bundled_lessons()
    else:
        copy_lessons(folder := folder or DEFAULT_FOLDER)
    first = min(bundled_lessons().glob("*.ipynb")).name
    defaults = {
        "--LabApp.default_url": f"/lab/tree/{first}",
        # A classroom may have no network.
        "--LabApp.check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
        "--LabApp.news_url": "None",
    }
    given = {option.partition("=")[0] for option in options}
    from jupyterlab.labapp import main

    os.chdir(folder)
    main([*(f"{key}={value}" for key, value in defaults.items() if key not in given), *options])
    return 0
