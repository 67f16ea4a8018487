"""Carry out the rule: read a learner's folder, write to it, and say what was done."""

import json
import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Self

from complexlib.files import write_whole
from complexlib.tools.workspace.originals import digest, is_unedited
from complexlib.tools.workspace.rule import REPLACED, Decision, Version, WorkingCopy, decide, decide_renamed, successor

RECORD = Path(".course", "record.json")


@dataclass
class _Record:
    """What earlier starts have done to a folder. `WorkingCopy` explains the fields."""

    delivered: set[str] = field(default_factory=set)
    data: set[str] = field(default_factory=set)

    @classmethod
    def load(cls, folder: Path) -> Self:
        try:
            saved = json.loads((folder / RECORD).read_bytes())
            return cls(set(map(str, saved["carried"])), set(map(str, saved.get("data", []))))
        except (OSError, ValueError, LookupError, TypeError):  # at worst, something is delivered twice
            return cls()

    def save(self, folder: Path) -> None:
        saved = {"carried": sorted(self.delivered), "data": sorted(self.data)}
        write_whole({folder / RECORD: json.dumps(saved).encode()})


def update(folder: Path, versions: Sequence[Version], server: str = "") -> list[str]:
    """Bring the folder up to date, and return what to tell the learner. One locked file does not stop the rest."""
    record = _Record.load(folder)
    copy = WorkingCopy(partial(_read, folder), record.delivered, record.data, server)
    report = [_apply(version, folder, copy, record) for version in (*_hidden_work(folder), *versions)]
    course = {version.name for version in versions if not version.work_from}
    for name in sorted(path.name for path in folder.glob("*.ipynb")):
        if new_name := successor(name, course):
            report.append(_retire(name, new_name, folder, copy, record))
    try:
        record.save(folder)
    except OSError as error:
        report.append(f"{RECORD} could not be saved: {error}")
    return [line for line in report if line]


def _read(folder: Path, name: str) -> bytes | None:
    path = folder / name
    if path.is_file() and not path.is_symlink():
        return path.read_bytes()
    return b"a link or a folder" if os.path.lexists(path) else None


def _apply(version: Version, folder: Path, copy: WorkingCopy, record: _Record) -> str:
    """Do what the rule decides for one version, and return the message, if any."""
    try:
        decision = decide(version, copy)
        message = _write(version, decision, folder) if decision.write_to else decision.message
    except OSError as error:
        return f"{version.name}: not copied or updated, because of this: {error}"
    if decision.once:
        record.delivered.add(version.key)
    is_data_of_the_course = not version.work_from and not version.name.endswith(".ipynb")
    if is_data_of_the_course and not decision.waiting:
        record.data.add(version.key)
    return message


def _write(version: Version, decision: Decision, folder: Path) -> str:
    name = Path(decision.write_to)
    if (folder / name).exists():
        write_whole(_spare(folder, name) | {folder / name: version.content})
        return f"{decision.message} The old file is in {REPLACED}/."
    write_whole({folder / name: version.content})
    is_first_start = not (folder / RECORD).exists()
    if decision.message or is_first_start:
        return decision.message
    return f"{version.name}: here is a fresh copy."


def _retire(name: str, new_name: str, folder: Path, copy: WorkingCopy, record: _Record) -> str:
    """Do what the rule decides for a lesson that has been renamed, and return the message, if any."""
    try:
        decision = decide_renamed(name, new_name, copy)
        if decision.retire:
            write_whole(_spare(folder, Path(name)))
            (folder / name).unlink()
    except OSError as error:
        return f"{name}: the course now uses {new_name}. Yours was not moved, because of this: {error}"
    if decision.once:
        record.delivered.add(name)
    return decision.message


def _spare(folder: Path, name: Path) -> dict[Path, bytes]:
    """What to write so that replaced/ has a copy of this file."""
    old = (folder / name).read_bytes()
    kept = folder / REPLACED / f"{name.stem} {digest(old)}{name.suffix}"
    return {} if kept.exists() else {kept: old}


def _hidden_work(folder: Path) -> list[Version]:
    """Version 0.2.0 could put answers beside the record, where JupyterLab does not show them."""
    kept = {path.name: path.read_bytes() for path in sorted((folder / RECORD.parent).glob("*.ipynb"))}
    return [Version(f"{REPLACED}/{name}", old, ".course") for name, old in kept.items() if not is_unedited(old)]
