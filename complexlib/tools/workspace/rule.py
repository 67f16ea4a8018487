"""The rule for a learner's copy of the lessons. Nothing here touches a file.

1. A file that holds no work of yours follows the course, and the one that it replaces goes to replaced/.
2. A file that holds your work is never replaced: a changed lesson arrives beside it, once.
3. Work left in notebooks/ or in git's stash is copied to your folder, once.
4. A lesson under a name that the course has given up goes to replaced/. If it holds your work, it stays.
"""

import re
from collections.abc import Callable, Set
from itertools import count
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
    name: str
    content: bytes
    work_from: str = ""  # where a learner left it; empty if it is the course's own

    @property
    def key(self) -> str:
        return f"{fingerprint(self.content)} {self.name}"


class Copy(NamedTuple):
    read: Callable[[str], bytes | None]  # None if there is no such file
    carried: Set[str]  # the keys of what has had its one delivery, and the names that have had their one notice
    data: Set[str]  # the keys of the course's data files, which cannot hold a stamp
    server: str = ""  # another JupyterLab, which may hold typing that is not yet saved


class Decision(NamedTuple):
    write_to: str = ""
    message: str = ""
    once: bool = False  # this was the version's one delivery
    waiting: bool = False
    retire: bool = False  # move the file to replaced/


def decide(version: Version, copy: Copy) -> Decision:
    name, typed, mine = version.name, fingerprint(version.content), copy.read(version.name)

    def holds_no_work(content: bytes) -> bool:
        return is_unedited(content) or Version(name, content).key in copy.data

    def deliver(label: str, message: str, in_place: bool = False, folder: str = "") -> Decision:
        path = PurePosixPath(folder, name)
        for number in count(0 if in_place else 1):
            place = str(path.with_stem(f"{path.stem} ({label}{f' {number}' * (number > 1)})")) if number else name
            if (held := copy.read(place)) is None or (holds_no_work(held) and not copy.server):
                break
            if fingerprint(held) == typed:
                return Decision(once=True)
        return Decision(place, message.format(place), once=True)

    if version.work_from:
        if version.key in copy.carried:
            return Decision()
        if name.endswith(".ipynb") and not typed_parts(version.content):
            return deliver(
                "unreadable", f"{{}}: copied from {version.work_from}, but it cannot be opened.", folder=REPLACED
            )
        return deliver(f"from {version.work_from}", f"{{}}: your work, copied from {version.work_from}.", in_place=True)
    if mine is None:
        return Decision(name)
    if (stamp_of(mine) or fingerprint(mine)) == (stamp_of(version.content) or typed):
        return Decision()
    if holds_no_work(mine):
        if copy.server:
            return Decision("", f"{name}: an update is waiting until you stop {copy.server}.", waiting=True)
        return Decision(name, f"{name}: updated.")
    if stamp_of(mine).startswith(typed) or version.key in copy.carried or version.key in copy.data:
        return Decision()
    return deliver("new", "{}: the latest version, put beside the one that you have changed.")


def successor(name: str, course: Set[str]) -> str:
    """The lesson that succeeds this file, or the lesson that it was put beside. Empty if there is none."""
    lesson = re.sub(r" \(new( \d+)?\)(?=\.ipynb$)", "", name)
    return RENAMED[lesson] if lesson not in course and RENAMED.get(lesson) in course else ""


def decide_renamed(name: str, new_name: str, copy: Copy) -> Decision:
    if not is_unedited(copy.read(name) or b""):
        told = name in copy.carried
        return Decision("", "" if told else f"{name}: yours stays, but the course now uses {new_name}.", once=True)
    if copy.server:
        return Decision("", f"{name}: the course now uses {new_name}. Yours stays until you stop {copy.server}.")
    return Decision("", f"{name}: the course now uses {new_name}. The old file is in {REPLACED}/.", retire=True)
