"""Tell the course's own lessons from a learner's work, by the stamp that `refresh` puts in their metadata."""

import hashlib
import json
from typing import Any

STAMP = "complexlib_original"  # two digests: of what was typed, and of the whole notebook

# What Jupyter writes into the metadata when a notebook is only opened, run, folded or scrolled.
_NOT_EDITS = {"kernelspec", "language_info", "widgets", "trusted", "execution", "ExecuteTime", "vscode"}
_NOT_EDITS |= {"collapsed", "scrolled", "jupyter", "jp-MarkdownHeadingCollapsed", STAMP}
_DEFAULTS = [("editable", True), ("tags", []), ("slideshow", {"slide_type": ""})]

# The fingerprints of the lessons of versions 0.1.0 and 0.2.0, which have no stamp.
_RELEASED = {
    "cde76b3416f69abc", "df1db829563c4568", "8b6258568c5ec751", "e3787e172f42c8de", "e7ba5b5958d1447f",
    "52d86f590d36ed8f", "f9930205a6e8e83f", "f043bf19079dd8a8", "3816d41d32ad317a", "c19ab33fdb39bb50",
    "88339553ace91f28", "0c842f3208d7add5", "7fd9fc0bfc39386d", "31c44004b4f55488", "5565eb38c299fd7e",
    "fdc4312cc5bf7623", "c5bf201fe06b01bd", "74810718f9c90449", "8737ea999cf76721", "8db44248a8632b2d",
    "3f8ff945bf832847", "b5d5dbf9db5ec159", "df4bc932cda56764", "dbbdb5a679116201", "266776b321bb32e3",
}  # fmt: skip


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _edited_metadata(part: dict[str, Any]) -> dict[str, Any]:
    """The metadata of a notebook or a cell, without what Jupyter writes by itself."""
    return {
        key: value for key, value in part["metadata"].items() if key not in _NOT_EDITS and (key, value) not in _DEFAULTS
    }


def typed_parts(content: bytes) -> list[tuple[str, str]]:
    """The kind and digest of all that a person can put into a notebook. Empty if it is no notebook."""
    try:
        notebook = json.loads(content)
        parts: list[tuple[str, list[Any]]] = [("metadata", [_edited_metadata(notebook)])]
        for cell in notebook["cells"]:
            typed = ["".join(cell["source"]), _edited_metadata(cell), cell.get("attachments") or None]
            if any(typed):  # Shift+Enter in the last cell adds an empty one
                parts.append((cell["cell_type"], typed))
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return []
    return [(kind, digest(json.dumps(typed, sort_keys=True).encode())) for kind, typed in parts]


def fingerprint(content: bytes) -> str:
    """Any edit changes this. Running a notebook does not."""
    return digest(json.dumps(parts).encode() if (parts := typed_parts(content)) else content)


def stamped(content: bytes) -> bytes:
    """The notebook, marked as one of the course's own."""
    notebook = json.loads(content)
    notebook["metadata"].pop(STAMP, None)
    whole = digest(json.dumps(notebook, sort_keys=True).encode())
    notebook["metadata"][STAMP] = f"{fingerprint(content)} {whole}"
    return (json.dumps(notebook, indent=1, sort_keys=True, ensure_ascii=False) + "\n").encode(errors="replace")


def stamp_of(content: bytes) -> str:
    """Which original a notebook began as. Editing it leaves the stamp alone."""
    return str(json.loads(content)["metadata"].get(STAMP, "")) if typed_parts(content) else ""


def is_original(content: bytes) -> bool:
    """Just as `refresh` left it, outputs and all."""
    return bool(stamp := stamp_of(content)) and stamp == stamp_of(stamped(content))


def is_unedited(content: bytes) -> bool:
    """An original, though it may have been run."""
    return (typed := fingerprint(content)) in _RELEASED or stamp_of(content).startswith(typed)
