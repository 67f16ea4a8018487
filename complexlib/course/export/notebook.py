"""Reading, running and cleaning a notebook."""

import json
import re
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import find_kernel_specs
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from complexlib.course.lessons import CourseError

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
WIDGET_STATE = "application/vnd.jupyter.widget-state+json"
CELL_SECONDS = 600


def in_cell(path: Path, number: int, problem: str) -> CourseError:
    return CourseError(f"{path}, cell {number}: {problem}")


def tags(cell: Any) -> list[str]:
    return list(cell.metadata.get("tags", []))


def without_colour(text: str) -> str:
    return re.sub(r"\x1b\[[0-9;]*[A-Za-z]", "", text)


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


def execute(notebook: Any, path: Path) -> None:
    """Run the cells in memory, in the notebook's own folder."""
    started = []
    kernel = notebook.metadata.get("kernelspec", {}).get("name")
    client = NotebookClient(
        notebook,
        kernel_name=kernel if kernel in find_kernel_specs() else "python3",
        timeout=CELL_SECONDS,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        extra_arguments=["--log-level=ERROR"],
        on_cell_start=lambda cell, cell_index: started.append(cell_index + 1),
    )
    try:
        client.execute()
    except CellExecutionError as error:
        raise in_cell(path, started[-1], f"it failed with {error.ename}: {without_colour(error.evalue)}") from None
    except CellTimeoutError:
        raise in_cell(path, started[-1], f"it was still running after {CELL_SECONDS} seconds.") from None
    except DeadKernelError:
        raise in_cell(path, started[-1], "the kernel died while running it.") from None
    except RuntimeError as error:
        raise CourseError(f"{path}: the kernel did not start ({error}).") from None


def settle(notebook: Any, path: Path) -> None:
    """Replace each widget by what it was showing, and refuse any error, even one hidden inside a widget."""
    models = notebook.metadata.pop("widgets", {}).get(WIDGET_STATE, {}).get("state", {})
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type != "code":
            continue
        cell.outputs = [nbformat.from_dict(still) for output in cell.outputs for still in _stills(output, models)]
        for output in cell.outputs:
            if output.output_type == "error" and "raises-exception" not in tags(cell):
                raise in_cell(path, number, f"it failed with {output.ename}: {without_colour(output.evalue)}")


def _stills(output: Any, models: dict[str, Any]) -> Iterator[Any]:
    view = output.get("data", {}).pop(WIDGET_VIEW, None)
    if view is None or "text/html" in output["data"]:  # a lab carries its own still
        yield output
        return
    inner = [still for shown in _shown_by(view["model_id"], models) for still in _stills(shown, models)]
    notice = {"text/plain": "(Interactive controls: run this cell in JupyterLab to use them.)"}
    yield from inner or [{"output_type": "display_data", "data": notice, "metadata": {}}]


def _shown_by(model_id: str, models: dict[str, Any]) -> Iterator[Any]:
    state = models.get(model_id, {}).get("state", {})
    yield from state.get("outputs", [])
    for child in state.get("children", []):
        yield from _shown_by(child.removeprefix("IPY_MODEL_"), models)


def as_saved(notebook: Any) -> bytes:
    """The file's content, with nothing in it that depends on the machine or the moment."""
    notebook.metadata["language_info"] = {"name": notebook.metadata.get("language_info", {}).get("name", "python")}
    for cell in notebook.cells:
        cell.metadata.pop("execution", None)
    return str(nbformat.writes(notebook) + "\n").encode()
