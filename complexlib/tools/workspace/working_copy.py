"""Carry out the rule: read a learner's folder, write to it, and say what was done."""

import json
import os
from collections.abc import Sequence
from pathlib import Path

from complexlib.files import write_whole
from complexlib.tools.workspace.originals import digest, is_unedited
from complexlib.tools.workspace.rule import REPLACED, Copy, Version, decide, decide_renamed, successor

RECORD = Path(".course", "record.json")


def update(folder: Path, versions: Sequence[Version], server: str = "") -> list[str]:
    """Returns what to tell the learner."""

    def read(name: str) -> bytes | None:
        if (path := folder / name).is_file() and not path.is_symlink():
            return path.read_bytes()
        return b"a link or a folder" if os.path.lexists(path) else None

    try:
        record = json.loads((folder / RECORD).read_bytes())
        carried, data = set(map(str, record["carried"])), set(map(str, record.get("data", [])))
    except (OSError, ValueError, LookupError, TypeError):  # at worst, something is delivered twice
        carried, data = set(), set()
    report, returning = [], (folder / RECORD).exists()
    for version in (*_hidden_work(folder), *versions):
        try:
            decision = decide(version, Copy(read, carried, data, server))
            message = decision.message
            if decision.write_to and _put(folder, Path(decision.write_to), version.content):
                message += f" The old file is in {REPLACED}/."
            elif decision.write_to and not message and returning:
                message = f"{version.name}: here is a fresh copy."
            report.append(message)
        except OSError as error:  # one locked file should not keep a learner from the other lessons
            report.append(f"{version.name}: not copied or updated, because of this: {error}")
            continue
        if decision.once:
            carried.add(version.key)
        if not (version.work_from or decision.waiting or version.name.endswith(".ipynb")):
            data.add(version.key)
    course = {version.name for version in versions if not version.work_from}
    for name in sorted(path.name for path in folder.glob("*.ipynb")):
        if not (new_name := successor(name, course)):
            continue
        try:
            decision = decide_renamed(name, new_name, Copy(read, carried, data, server))
            if decision.retire:
                write_whole(_spare(folder, Path(name)))
                (folder / name).unlink()
        except OSError as error:
            report.append(f"{name}: the course now uses {new_name}. Yours was not moved, because of this: {error}")
            continue
        report.append(decision.message)
        if decision.once:
            carried.add(name)
    try:
        write_whole({folder / RECORD: json.dumps({"carried": sorted(carried), "data": sorted(data)}).encode()})
    except OSError as error:
        report.append(f"{RECORD} could not be saved: {error}")
    return list(filter(None, report))


def _put(folder: Path, name: Path, content: bytes) -> bool:
    """Returns whether a file was replaced."""
    replacing = (folder / name).exists()
    write_whole((_spare(folder, name) if replacing else {}) | {folder / name: content})
    return replacing


def _spare(folder: Path, name: Path) -> dict[Path, bytes]:
    """What to write so that replaced/ has a copy of this file."""
    old = (folder / name).read_bytes()
    kept = folder / REPLACED / f"{name.stem} {digest(old)}{name.suffix}"
    return {} if kept.exists() else {kept: old}


def _hidden_work(folder: Path) -> list[Version]:
    """Version 0.2.0 could put answers beside the record, where JupyterLab does not show them."""
    kept = {path.name: path.read_bytes() for path in sorted((folder / RECORD.parent).glob("*.ipynb"))}
    return [Version(f"{REPLACED}/{name}", old, ".course") for name, old in kept.items() if not is_unedited(old)]
