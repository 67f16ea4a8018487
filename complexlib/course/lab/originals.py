"""Tell the course's own lessons from a learner's work."""

import hashlib
import io
import json
import os
import subprocess
import tarfile
from pathlib import Path
from typing import Any

# What Jupyter writes into the metadata when a notebook is only opened, run, folded or scrolled.
_NOT_EDITS = {"kernelspec", "language_info", "widgets", "trusted", "execution", "ExecuteTime", "vscode"}
_NOT_EDITS |= {"collapsed", "scrolled", "jupyter", "jp-MarkdownHeadingCollapsed"}
_DEFAULTS = [("editable", True), ("tags", []), ("slideshow", {"slide_type": ""})]

# Version 0.1.0 kept no record of the copies that it made. These are the fingerprints of its lessons.
FIRST_RELEASE = {
    "cde76b3416f69abc", "df1db829563c4568", "8b6258568c5ec751", "e3787e172f42c8de", "e7ba5b5958d1447f",
    "52d86f590d36ed8f", "f9930205a6e8e83f", "f043bf19079dd8a8", "3816d41d32ad317a", "c19ab33fdb39bb50",
    "88339553ace91f28",
}  # fmt: skip


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _chosen(part: dict[str, Any]) -> dict[str, Any]:
    return {
        key: value for key, value in part["metadata"].items() if key not in _NOT_EDITS and (key, value) not in _DEFAULTS
    }


def typed_parts(content: bytes) -> list[tuple[str, str]]:
    """The kind and digest of all that a person can put into a notebook. Empty if it is no notebook."""
    try:
        notebook = json.loads(content)
        parts: list[tuple[str, list[Any]]] = [("metadata", [_chosen(notebook)])]
        for cell in notebook["cells"]:
            typed = ["".join(cell["source"]), _chosen(cell), cell.get("attachments") or None]
            if any(typed):  # Shift+Enter in the last cell adds an empty one
                parts.append((cell["cell_type"], typed))
    except (ValueError, LookupError, TypeError, AttributeError):
        return []
    return [(kind, digest(json.dumps(typed, sort_keys=True).encode())) for kind, typed in parts]


def fingerprint(content: bytes) -> str:
    """Any edit changes this. Running a notebook does not."""
    return digest(json.dumps(parts).encode() if (parts := typed_parts(content)) else content)


def _git(source: Path, *arguments: str) -> bytes:
    """What git prints in a clone's folder of lessons. Empty if there is no clone or no git, or if it fails."""
    if not (source.parent / ".git").exists():
        return b""
    try:
        return subprocess.run(["git", *arguments], cwd=source, capture_output=True, check=True, timeout=60).stdout
    except (OSError, subprocess.SubprocessError):
        return b""


def stashed(source: Path) -> dict[str, bytes]:
    """The learner's side of each file that `git stash pop` has left full of conflict markers."""
    if _git(source, "rev-parse", "--verify", "MERGE_HEAD"):  # in a merge, that side is not the learner's
        return {}
    names = os.fsdecode(_git(source, "diff", "--name-only", "--relative", "--diff-filter=U", "-z")).split("\0")
    return {name: _git(source, "show", f":3:./{name}") for name in names if name}


def committed(source: Path) -> dict[str, bytes] | None:
    """The notebooks in `source` at git's last commit, or None if git cannot say."""
    if not (archive := _git(source, "archive", "HEAD")):
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        lessons = [name for name in files.getnames() if name.endswith(".ipynb") and "/" not in name]
        return {name: file.read() for name in lessons if (file := files.extractfile(name))}


def never_saved(source: Path) -> dict[str, bytes]:
    """The notebooks that are as `refresh` left them: on saving one, Jupyter adds Python's version."""
    found = {path.name: path.read_bytes() for path in sorted(source.glob("*.ipynb"))}
    return {
        name: content
        for name, content in found.items()
        if typed_parts(content) and "version" not in json.loads(content)["metadata"].get("language_info", {})
    }
