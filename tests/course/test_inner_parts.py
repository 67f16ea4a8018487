"""What we use of other packages that they do not promise. If one of these fails, change the use or lower the cap."""

import inspect
import re
import tomllib
from importlib.metadata import distribution
from pathlib import Path

import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_server.services.contents.filemanager import AsyncFileContentsManager, FileContentsManager
from jupyter_server.services.sessions import sessionmanager
from jupyterlab.labapp import LabApp
from jupyterlab_server import handlers
from nbclient import NotebookClient
from nbclient.output_widget import OutputWidget

from complexlib.tools.export import deck, maths


@pytest.mark.parametrize("name", ["sphinx-revealjs", "sphinx-mathjax-offline", "nbclient", "jupyter_server"])
def test_each_such_package_is_capped(name):
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))["project"]
    assert any(re.fullmatch(rf"{name}>=[\d.]+,<[\d.]+", each) for each in project["dependencies"])


def test_reveal_js_is_where_the_decks_read_it():
    names = re.findall(r"""_reveal\(["'](.*?)["']\)""", inspect.getsource(deck))
    folder = distribution("sphinx-revealjs").locate_file(deck.REVEAL)
    assert names and [name for name in names if not (folder / name).is_file()] == [], "sphinx-revealjs has moved these"


def test_mathjax_is_where_the_exports_read_it():
    file = distribution("sphinx-mathjax-offline").locate_file(maths.MATHJAX)
    assert file.is_file(), "sphinx-mathjax-offline has moved the file that maths.py reads"
    assert "defaultPageReady" in maths.source() and "preFilters" in maths.source(), "maths.js needs MathJax 3"


def test_nbclient_has_what_the_kernel_runner_uses():
    client = NotebookClient(nbformat.v4.new_notebook())
    client.reset_execution_trackers()
    for name in ("code_cells_executed", "shutdown_kernel", "widget_registry", "async_execute"):
        assert hasattr(client, name), f"kernel.py uses NotebookClient.{name}, which has gone"
    assert "OutputModel" in client.widget_registry["@jupyter-widgets/output"], "kernel.py replaces this widget"
    assert "self.sync_state()" in inspect.getsource(OutputWidget), "kernel.py silences OutputWidget.sync_state"


@pytest.mark.parametrize("manager", [FileContentsManager, AsyncFileContentsManager])
def test_jupyter_server_opens_a_notebook_through_the_method_that_the_lab_replaces(manager):
    advice = "The lab replaces mark_trusted_cells(nb, path), to show a saved lab's picture"
    assert list(inspect.signature(manager.mark_trusted_cells).parameters) == ["self", "nb", "path"], advice
    assert re.search(r"(?<!await )self\.mark_trusted_cells\(nb, path\)", inspect.getsource(manager)), advice


def test_jupyter_has_the_other_hooks_that_the_lab_uses():
    used = {FileContentsManager: "notary register_pre_save_hook", KernelSpecManager: "get_kernel_spec"}
    for owner, names in (used | {LabApp: "initialize_server"}).items():
        assert [name for name in names.split() if not hasattr(owner, name)] == [], f"{owner.__name__} has lost these"
    for module, name in ((handlers, "page_config_hook"), (sessionmanager, "JPY_SESSION_NAME")):
        assert name in inspect.getsource(module), f"{module.__name__} no longer has {name}, which the lab relies on"
