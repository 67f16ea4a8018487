"""Running a notebook, so that it neither stalls nor leaves a kernel behind."""

import asyncio
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from copy import deepcopy
from pathlib import Path
from threading import Event
from typing import Any

from jupyter_client.kernelspec import find_kernel_specs
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbclient.output_widget import OutputWidget
from nbformat import NotebookNode

from complexlib.course.lessons import PUBLISHING, CourseError
from complexlib.tools.export.notebook import error_in_cell, language, without_colour
from complexlib.tools.export.widgets import freeze_widgets

CELL_SECONDS = 600


class _OutputListener(OutputWidget):
    """Plays the browser's part for an Output widget, but never writes to the kernel."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self._known_to_kernel = deepcopy(self.outputs)

    def sync_state(self) -> None:
        """Tell the kernel nothing. Sending on the socket that awaits a cell's reply can make the client miss it."""

    def set_state(self, state: dict[str, Any]) -> None:
        """The kernel's list lacks what `with widget:` captured. So if that list has only grown, add the new part."""
        super().set_state(state)
        if "outputs" not in state:
            return
        known, sent = self._known_to_kernel, state["outputs"]
        self._known_to_kernel = deepcopy(sent)
        if sent[: len(known)] != known:
            self.outputs = sent
        elif self.clear_before_next_output:
            self.outputs = sent[len(known) :]
        else:
            self.outputs = self.outputs + sent[len(known) :]
        self.clear_before_next_output = False
        self.executor.widget_state[self.comm_id]["outputs"] = self.outputs


def execute(notebook: NotebookNode, path: Path, may_fail: Callable[[NotebookNode], bool]) -> None:
    """Run the cells in memory, in the notebook's own folder, and freeze their widgets."""
    started = []

    def refuse(errors: list[NotebookNode], cell_index: int) -> None:
        if errors and not may_fail(notebook.cells[cell_index]):
            cause = f"{errors[0]['ename']}: {without_colour(errors[0]['evalue'])}"
            raise error_in_cell(path, cell_index + 1, f"it failed with {cause}")

    def check_cell(cell: NotebookNode, cell_index: int, execute_reply: NotebookNode) -> None:
        refuse(_error_outputs(cell), cell_index)
        if execute_reply["content"]["status"] == "error":  # a mistyped magic, for one, leaves no error output
            refuse([execute_reply["content"]], cell_index)

    client = NotebookClient(
        notebook,
        kernel_name=_kernel_name(notebook, path),
        timeout=CELL_SECONDS,
        allow_errors=True,
        record_timing=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
        # Jupyter interrupts a kernel before it shuts it down, and the kernel sometimes logs that as an error.
        extra_arguments=["--log-level=CRITICAL"] if language(notebook) == "python" else [],
        on_cell_start=lambda cell, cell_index: started.append(cell_index + 1),
        on_cell_executed=check_cell,
    )
    client.widget_registry = {"@jupyter-widgets/output": {"OutputModel": _OutputListener}}
    try:
        _run_until_interrupted(client)
    except CellTimeoutError:
        raise error_in_cell(path, started[-1], f"it was still running after {CELL_SECONDS} seconds.") from None
    except DeadKernelError:
        raise error_in_cell(path, started[-1], "the kernel died while running it.") from None
    except RuntimeError as error:
        raise CourseError(f"{path}: the kernel did not start ({error}).") from None
    freeze_widgets(notebook)
    for index, cell in enumerate(notebook.cells):  # a widget may have been hiding one
        refuse(_error_outputs(cell), index)


def _error_outputs(cell: NotebookNode) -> list[NotebookNode]:
    return [output for output in cell.get("outputs", []) if output.output_type == "error"]


def _kernel_name(notebook: NotebookNode, path: Path) -> str:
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

    def run_in_own_loop() -> None:
        # zmq needs a selector loop. On Windows the default loop is of another kind, and zmq would warn of it.
        with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            runner.run(run())

    with ThreadPoolExecutor(1) as pool:
        try:
            job = pool.submit(run_in_own_loop)
            while wait([job], 0.1).not_done:  # on Windows, only a timed wait can be interrupted
                pass
        finally:
            stop.set()
    job.result()
