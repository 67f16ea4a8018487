"""What `complexlib lab` asks of other servers, and what its kernels do for a reopened lesson."""

import json
import os
import socket
from http.server import BaseHTTPRequestHandler, HTTPServer
from threading import Thread

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from nbformat.v4 import new_code_cell, new_notebook

from complexlib.tools.workspace.launch import _other_server


class Jupyter(BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200 if self.headers["Authorization"] == "token right" else 403)
        self.end_headers()


def test_a_server_holds_updates_back_only_if_it_answers(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))

    def found(port, token="right", root=tmp_path):
        about = {"pid": os.getpid(), "url": f"http://127.0.0.1:{port}/", "token": token, "root_dir": str(root)}
        (tmp_path / "jpserver-1.json").write_text(json.dumps(about))
        return _other_server(tmp_path.resolve() / "my-lessons")

    with HTTPServer(("127.0.0.1", 0), Jupyter) as server, socket.socket() as deaf:
        Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        deaf.bind(("127.0.0.1", 0))
        port = server.server_port
        assert (
            found(port)
            == found(port, token="")
            == f"the JupyterLab at http://127.0.0.1:{port}/ (process {os.getpid()})"
        )
        assert found(deaf.getsockname()[1]) == found(port, token="stale") == found(port, root=tmp_path / "other") == ""
        server.shutdown()


CELLS = [
    "import numpy as np\nimport complexlib as cl\nfrom complexlib.course import check\n%time ran = True",
    "def helper():\n    local = 1",
    "the_exercise = ...",
    "later = 1",
]


@pytest.fixture(scope="module")
def run_as_cell(tmp_path_factory):
    path = tmp_path_factory.mktemp("lessons") / "lesson.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(code, id=str(k)) for k, code in enumerate(CELLS)]), path)
    variables = os.environ | {"JPY_SESSION_NAME": str(path)}
    kernel, client = start_new_kernel(120, extra_arguments=["--ext=complexlib.tools.workspace.catch_up"], env=variables)

    def run(code, cell=2):
        client.session.metadata, shown = {"cellId": str(cell)}, []
        reply = client.execute_interactive(code, timeout=120, output_hook=shown.append)
        return reply["content"]["status"], str([out["content"] for out in shown if out["msg_type"] != "execute_input"])

    yield run
    client.stop_channels()
    kernel.shutdown_kernel(now=True)


def test_an_exercise_gets_its_verdict_with_only_the_imports_above_it_run(run_as_cell):
    assert "Right" in run_as_cell('np, cl\ncheck("flat-complex", "a restart")')[1]
    assert "False" in run_as_cell('"ran" in globals()')[1]


def test_a_name_from_a_cell_above_gets_plain_words_until_that_cell_has_run(run_as_cell):
    status, shown = run_as_cell("helper()")
    assert status == "error" and "`helper` comes from" in shown and "Traceback" not in shown
    assert "`helper` comes from" in run_as_cell('check("choose-step", lambda *_: helper())')[1]
    run_as_cell(CELLS[1], cell=1)
    assert "Traceback" in run_as_cell("del helper\nhelper()")[1]


@pytest.mark.parametrize("name", ["misspelt", "local", "later"])
def test_any_other_unknown_name_gets_pythons_own_error(run_as_cell, name):
    status, shown = run_as_cell(name)
    assert status == "error" and "Traceback" in shown and "comes from" not in shown


def test_a_cell_that_is_not_yet_saved_gets_pythons_own_error(run_as_cell):
    status, shown = run_as_cell("later", cell="new")
    assert status == "error" and "Traceback" in shown and "comes from" not in shown
