"""Where the lessons are, and what the commands share."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_IN_WHEEL = _PACKAGE / "lessons"

# Tests, exports and `refresh` set this variable for their kernels: see saved_code/folder.py.
PUBLISHING = "COMPLEXLIB_PUBLISHING"

LAST_CORE_LESSON = 9


class CourseError(Exception):
    """Something that the user can correct. The command line shows the message without a traceback."""


def bundled_lessons() -> Path:
    return _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parent / "notebooks"


def is_in_the_course(path: Path) -> bool:
    """Whether a notebook is among the lessons of this course, or of any clone of it."""
    return any(
        folder == bundled_lessons() or (folder.name == "notebooks" and (folder.parent / _PACKAGE.name).is_dir())
        for folder in path.resolve().parents
    )


def part_of_the_course(lesson: Path) -> str:
    number = lesson.name.partition("_")[0]
    if not number.isdecimal():
        return "For reference"
    return "The core path" if int(number) <= LAST_CORE_LESSON else "Optional lessons"


def default_folder() -> Path:
    """A learner's working copy. In a clone, git ignores it."""
    return Path("complex-method-lessons") if _IN_WHEEL.is_dir() else _PACKAGE.parent / "my-lessons"


def make_folder(folder: Path) -> None:
    if folder.exists() and not folder.is_dir():
        raise CourseError(f"{folder} is a file. Name a folder.")
    folder.mkdir(parents=True, exist_ok=True)
