"""The rule for a learner's copy of the lessons. Nothing here touches a file.

1. A file that holds no work of yours follows the course, and the one that it replaces goes to replaced/.
2. A file that holds your work is never replaced: a changed lesson arrives beside it, once.
3. Work left in notebooks/ or in git's stash is copied to your folder, once.
4. A lesson under a name that the course has given up goes to replaced/. If it holds your work, it stays.
"""

import re
from collections.abc import Callable, Iterator, Set
from itertools import chain, count
from pathlib import PurePosixPath
from typing import NamedTuple

from complexlib.tools.workspace.originals import fingerprint, is_unedited, stamp_of, typed_parts

REPLACED = "replaced"
# Each name that the course has given up, and the lesson that succeeds it today. No other file is ever retired.
RENAMED = {
    "05_morrisons_stages.ipynb": "05_method_b.ipynb",
    "09_does_it_hold_up.ipynb": "13_does_it_hold_up.ipynb",
    "10_your_own_problem.ipynb": "09_your_own_problem.ipynb",
    "notation.ipynb": "glossary.ipynb",
}


class Version(NamedTuple):
    """A file that may have to go into a learner's folder."""

    name: str
    content: bytes
    work_from: str = ""  # where a learner left it; empty if it is the course's own

    @property
    def key(self) -> str:
        return f"{fingerprint(self.content)} {self.name}"


class WorkingCopy(NamedTuple):
    """All that the rule may know of a learner's folder."""

    read: Callable[[str], bytes | None]  # None if there is no such file
    delivered: Set[str]  # the keys of what has had its one delivery, and the names that have had their one notice
    data: Set[str]  # the keys of the course's data files, which cannot hold a stamp
    server: str = ""  # another JupyterLab, which may hold typing that is not yet saved

    def holds_no_work(self, name: str, content: bytes) -> bool:
        return is_unedited(content) or Version(name, content).key in self.data


class Decision(NamedTuple):
    write_to: str = ""
    message: str = ""
    once: bool = False  # this was the version's one delivery
    waiting: bool = False  # for another JupyterLab to stop
    retire: bool = False  # move the file to replaced/


def decide(version: Version, copy: WorkingCopy) -> Decision:
    return _decide_for_work(version, copy) if version.work_from else _decide_for_course(version, copy)


def _decide_for_course(version: Version, copy: WorkingCopy) -> Decision:
    """Rules 1 and 2."""
    name, typed, held = version.name, fingerprint(version.content), copy.read(version.name)
    if held is None:
        return Decision(name)
    began_as_this_version = (stamp_of(held) or fingerprint(held)) == (stamp_of(version.content) or typed)
    if began_as_this_version:
        return Decision()
    if copy.holds_no_work(name, held):
        if copy.server:
            return Decision("", f"{name}: an update is waiting until you stop {copy.server}.", waiting=True)
        return Decision(name, f"{name}: updated.")
    only_outputs_are_new = stamp_of(held).startswith(typed)
    if only_outputs_are_new or version.key in copy.delivered or version.key in copy.data:
        return Decision()
    places = _labelled_names(name, "new")
    return _deliver(version, copy, places, "the latest version, put beside the one that you have changed.")


def _decide_for_work(version: Version, copy: WorkingCopy) -> Decision:
    """Rule 3."""
    if version.key in copy.delivered:
        return Decision()
    if version.name.endswith(".ipynb") and not typed_parts(version.content):
        places = _labelled_names(f"{REPLACED}/{version.name}", "unreadable")
        return _deliver(version, copy, places, f"copied from {version.work_from}, but it cannot be opened.")
    places = chain([version.name], _labelled_names(version.name, f"from {version.work_from}"))
    return _deliver(version, copy, places, f"your work, copied from {version.work_from}.")


def _labelled_names(name: str, label: str) -> Iterator[str]:
    """For example: a (new).ipynb, a (new 2).ipynb, and so on."""
    path = PurePosixPath(name)
    yield str(path.with_stem(f"{path.stem} ({label})"))
    for number in count(2):
        yield str(path.with_stem(f"{path.stem} ({label} {number})"))


def _deliver(version: Version, copy: WorkingCopy, places: Iterator[str], message: str) -> Decision:
    """Write to the first of the places where nothing would be lost, unless the version is there already."""
    for place in places:
        held = copy.read(place)
        if held is None or (copy.holds_no_work(version.name, held) and not copy.server):
            return Decision(place, f"{place}: {message}", once=True)
        if fingerprint(held) == fingerprint(version.content):
            break
    return Decision(once=True)


def successor(name: str, course: Set[str]) -> str:
    """The lesson that succeeds this file, or the lesson that it was put beside. Empty if there is none."""
    lesson = re.sub(r" \(new( \d+)?\)(?=\.ipynb$)", "", name)
    return RENAMED[lesson] if lesson not in course and RENAMED.get(lesson) in course else ""


def decide_renamed(name: str, new_name: str, copy: WorkingCopy) -> Decision:
    """Rule 4."""
    if not is_unedited(copy.read(name) or b""):
        if name in copy.delivered:
            return Decision(once=True)
        return Decision("", f"{name}: yours stays, but the course now uses {new_name}.", once=True)
    if copy.server:
        return Decision("", f"{name}: the course now uses {new_name}. Yours stays until you stop {copy.server}.")
    return Decision("", f"{name}: the course now uses {new_name}. The old file is in {REPLACED}/.", retire=True)
