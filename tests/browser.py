"""A real JupyterLab and a real Chromium, for the tests and the benchmarks."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen

from playwright.sync_api import sync_playwright

from complexlib.course.export.pdf import OFFLINE_FLAGS, find_browser

COMPLEXLIB = [sys.executable, "-m", "complexlib"]
CANVAS_IMAGE = "view => view.querySelector('canvas').toDataURL()"


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=list(OFFLINE_FLAGS))
        yield browser
        browser.close()


@contextmanager
def jupyterlab(command, folder):
    """Serves the lessons in `folder` on this machine, as a new user who has trusted no notebook."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, token = f"http://127.0.0.1:{port}", secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={token}"]
    options += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    with TemporaryDirectory(ignore_cleanup_errors=True) as home, Path(home, "log").open("w") as log:
        # Keep every cell in the page, not only those on screen.
        settings = Path(home, "lab/user-settings/@jupyterlab/notebook-extension/tracker.jupyterlab-settings")
        settings.parent.mkdir(parents=True)
        settings.write_text(json.dumps({"windowingMode": "none"}))
        environment = os.environ | {"JUPYTER_CONFIG_DIR": home, "JUPYTER_DATA_DIR": home}
        server = subprocess.Popen(
            [*command, "lab", folder, *options], cwd=home, env=environment, stdout=log, stderr=log
        )
        try:
            for _ in range(240):
                try:
                    urlopen(f"{address}/api", timeout=5).close()
                    break
                except OSError:
                    time.sleep(0.25)
            else:
                raise RuntimeError(f"JupyterLab did not start:\n{Path(home, 'log').read_text()}")
            yield address, token
        finally:
            server.terminate()
            server.wait(60)


def open_notebook(browser, server, name):
    address, token = server
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(120_000)
    page.goto(f"{address}/lab/tree/{name}?token={token}&reset")
    page.wait_for_selector(".jp-Notebook .jp-Cell")
    return page


def run_all(page):
    page.wait_for_function("jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
