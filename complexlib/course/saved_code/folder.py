"""The folder `my_code/`, beside the lessons: one Python file for each saved function."""

import os
from collections.abc import Callable
from hashlib import sha256
from pathlib import Path
from types import FrameType
from typing import Any

from complexlib.course.exercises.tracebacks import explained
from complexlib.course.lessons import PUBLISHING, is_in_the_course
from complexlib.course.saved_code.extract import CannotSave, module_text
from complexlib.course.saved_code.part import SLOTS
from complexlib.files import write_whole

FOLDER = "my_code"


def folder_here() -> Path | None:
    """None while the course's own lessons are tested or published, which must not depend on anyone's answers."""
    folder = Path.cwd() / FOLDER
    return None if os.environ.get(PUBLISHING) and is_in_the_course(folder) else folder


def shown(path: Path) -> str:
    return f"{path.parent.name}/{path.name}"


def function_in(content: bytes, path: Path) -> Any:
    """Runs a file's text afresh, since an import would keep the version that it saw first."""
    namespace = {"__name__": f"{FOLDER}.{path.stem}", "__file__": str(path)}
    exec(compile(content, str(path), "exec"), namespace)
    if path.stem not in namespace:
        raise NameError(f"the file has no function called {path.stem}")
    return namespace[path.stem]


def save(exercise: str, function: Any, caller: FrameType, fault_in: Callable[[Any], str]) -> str:
    """Save a function that has passed its check. Returns what to tell the learner."""
    if (folder := folder_here()) is None:
        return ""
    path = folder / f"{SLOTS[exercise].name}.py"
    try:
        content = module_text(exercise, function, caller).encode()
        _try_alone(content, path, fault_in)
        old = path.read_bytes() if path.exists() else content
        kept = {} if old == content else {folder / "replaced" / f"{path.stem} {sha256(old).hexdigest()[:8]}.py": old}
        write_whole(kept | {path: content})
    except (CannotSave, OSError) as reason:
        return f"But it was NOT saved for later lessons, because {_because(reason, path)}."
    earlier = f" The earlier version is in {FOLDER}/replaced." if kept else ""
    return f"It is saved in {shown(path)}, for later lessons.{earlier}"


def _try_alone(content: bytes, path: Path, fault_in: Callable[[Any], str]) -> None:
    try:
        fault = fault_in(function_in(content, path))
    except Exception as error:
        fault = explained(error)
    if fault:
        raise CannotSave(f"it fails when it is taken out of this notebook. {fault.rstrip('.')}")


def _because(reason: Exception, path: Path) -> str:
    return f"{shown(path)} could not be written ({reason.strerror})" if isinstance(reason, OSError) else str(reason)
