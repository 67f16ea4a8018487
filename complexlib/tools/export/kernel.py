"""Running a notebook, so that it neither stalls nor leaves a kernel behind."""

import asyncio
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event
from typing import Any

from jupyter_client.kernelspec import find_kernel_specs
from jupyter_core.utils import run_sync
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbclient.output_widget import OutputWidget

from complexlib.course.lessons import PUBLISHING, CourseError
from complexlib.tools.export.notebook import in_cell, language, settle, without_colour

CELL_SECONDS = 600


class _Listener(OutputWidget):
    def sync_state(self) -> None:
        """Tell the kernel nothing. Sending on the socket that awaits a cell's reply can make the client miss it."""


def execute(notebook: Any, path: Path, may_fail: Callable[[Any], bool]) -> None:
    """Run the cells in memory, in the notebook's own folder, and settle their widgets."""
    started = []

    def refuse_errors(cell: Any, cell_index: int, **_: Any) -> None:
        for error in (output for output in cell.get("outputs", []) if output.output_type == "error"):
            if not may_fail(cell):
                raise in_cell(path, cell_index + 1, f"it failed with {error.ename}: {without_colour(error.evalue)}")

    client = NotebookClient(
        notebook,
        kernel_name=_kernel(notebook, path),
        timeout=CELL_SECONDS,
        allow_errors=True,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        extra_arguments=["--log-level=ERROR"] if language(notebook) == "python" else [],
        on_cell_start=lambda cell, cell_index: started.append(cell_index + 1),
        on_cell_executed=refuse_errors,
    )
    client.widget_registry = {"@jupyter-widgets/output": {"OutputModel": _Listener}}
    try:
        _run_until_interrupted(client)
    except CellTimeoutError:
        raise in_cell(path, started[-1], f"it was still running after {CELL_SECONDS} seconds.") from None
    except DeadKernelError:
        raise in_cell(path, started[-1], "the kernel died while running it.") from None
    except RuntimeError as error:
        raise CourseError(f"{path}: the kernel did not start ({error}).") from None
    settle(notebook)
    for index, cell in enumerate(notebook.cells):  # a widget may have been hiding one
        refuse_errors(cell, index)


def _kernel(notebook: Any, path: Path) -> str:
    name = notebook.metadata.get("kernelspec", {}).get("name", "")
    if name in find_kernel_specs():
        return str(name)
    if language(notebook) != "python":
        raise CourseError(
            f"{path} needs the {language(notebook).title()} kernel {name!r}, which is not installed. "
            "Install it, or run and save the notebook where it is."
        )
    return "python3"


def _run_until_interrupted(client: NotebookClient) -> None:
    """In the main thread, nbclient would take Ctrl-C for itself and report a dead kernel."""
    stop = Event()

    async def run() -> None:
        task = asyncio.ensure_future(client.async_execute(env=os.environ | {PUBLISHING: "1"}))
        while not task.done():
            if stop.is_set() and client.code_cells_executed and client.shutdown_kernel != "immediate":
                client.shutdown_kernel = "immediate"
                task.cancel()
            await asyncio.wait([task], timeout=0.1)
        pollers = asyncio.all_tasks() - {asyncio.current_task()}  # nbclient abandons these when it is stopped
        await asyncio.gather(*(poller for poller in pollers if poller.cancel()), return_exceptions=True)
        await task

    with ThreadPoolExecutor(1) as pool:
        try:
            job = pool.submit(run_sync(run))
            while wait([job], 0.1).not_done:  # on Windows, only a timed wait can be interrupted
                pass
        finally:
            stop.set()
    job.result()
