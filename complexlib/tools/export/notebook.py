"""Reading and cleaning a notebook."""

import json
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat

from complexlib.course.lessons import CourseError

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
WIDGET_STATE = "application/vnd.jupyter.widget-state+json"


def in_cell(path: Path, number: int, problem: str) -> CourseError:
    return CourseError(f"{path}, cell {number}: {problem}")


def tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", []))


def slide_type(cell: Any) -> str:
    return str(cell.metadata.get("slideshow", {}).get("slide_type") or "-")


def language(notebook: Any) -> str:
    named = notebook.metadata.get("kernelspec", {}).get("language") or notebook.metadata.get("language_info", {}).get(
        "name"
    )
    return re.sub(r"^i?python\d*$", "python", str(named or "python").lower())


def without_colour(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", "", text)


def read(path: Path) -> Any:
    if not path.is_file():
        raise CourseError(f"{path}: there is no such file.")
    try:
        # Given bytes, json finds the encoding, with or without a byte-order mark.
        text = json.dumps(json.loads(path.read_bytes()))
    except UnicodeDecodeError as error:
        raise CourseError(f"{path} is not a notebook in UTF-8 ({error}). If it is one, save it as UTF-8.") from None
    except ValueError as error:
        raise CourseError(f"{path} is not a notebook: it is not JSON ({error}).") from None
    try:
        with warnings.catch_warnings(action="ignore"):
            notebook = nbformat.convert(nbformat.reader.reads(text), 4)
            if all("id" in cell for cell in notebook.cells):
                notebook.nbformat_minor = max(5, notebook.nbformat_minor)
            if "kernelspec" in notebook.metadata:  # the format demands these, but JupyterLab does without
                notebook.metadata.kernelspec = {"name": "", "display_name": ""} | notebook.metadata.kernelspec
            nbformat.validate(notebook, relax_add_props=True)
    except Exception as error:  # nbformat lets many kinds through
        where = list(getattr(error, "absolute_path", []))
        reason = str(error).partition("\n")[0][-200:] or "its format version cannot be read"
        if where[:1] == ["cells"] and where[1:]:
            raise in_cell(path, where[1] + 1, f"this is not a valid cell ({reason}).") from None
        raise CourseError(f"{path} is not a notebook ({reason}).") from None
    return notebook


def was_never_run(notebook: Any) -> bool:
    code = [cell for cell in notebook.cells if cell.cell_type == "code" and cell.source.strip()]
    return bool(code) and not any(cell.outputs for cell in code)


def settle(notebook: Any) -> None:
    """Replace each widget by what it was showing. One that showed nothing is left as it is."""
    models = notebook.metadata.pop("widgets", {}).get(WIDGET_STATE, {}).get("state", {})
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = [nbformat.from_dict(still) for output in cell.outputs for still in _stills(output, models)]


def _stills(output: Any, models: dict[str, Any]) -> list[Any]:
    data = output.get("data", {})
    if "text/html" in data:  # a lab carries its own still
        data.pop(WIDGET_VIEW, None)
    shown = _shown_by(data[WIDGET_VIEW].get("model_id"), models) if WIDGET_VIEW in data else []
    return [still for inner in shown for still in _stills(inner, models)] or [output]


def _shown_by(model_id: str, models: dict[str, Any]) -> Iterator[Any]:
    state = models.get(model_id, {}).get("state", {})
    yield from state.get("outputs", [])
    if state.get("_model_name") in ("HTMLModel", "HTMLMathModel") and state.get("value"):
        yield {"output_type": "display_data", "data": {"text/html": state["value"]}, "metadata": {}}
    for child in state.get("children", []):
        yield from _shown_by(child.removeprefix("IPY_MODEL_"), models)


def as_saved(notebook: Any) -> bytes:
    """The file's content, with nothing in it that depends on the machine or the moment."""
    notebook.metadata["language_info"] = {"name": notebook.metadata.get("language_info", {}).get("name", "python")}
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
        for output in cell.get("outputs", []):
            if WIDGET_VIEW in output.get("data", {}):
                output.data = {"text/plain": "(Interactive controls: they need this cell to be run in JupyterLab.)"}
    return str(nbformat.writes(notebook) + "\n").encode()
