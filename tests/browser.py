"""A real JupyterLab and a real Chromium, for the tests and the benchmarks."""

import os
import secrets
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import Request, urlopen

from playwright.sync_api import sync_playwright

from complexlib.tools.export.pdf import OFFLINE_FLAGS, find_browser

COMPLEXLIB = [sys.executable, "-m", "complexlib"]
CANVAS_IMAGE = "view => view.querySelector('canvas').toDataURL()"


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser(), args=list(OFFLINE_FLAGS))
        yield browser
        browser.close()


@contextmanager
def jupyterlab(command, folder=None, home=None, **variables):
    """Serves the lessons with JupyterLab's default settings. `home` has the user's Jupyter files, and the `log`."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    address, token = f"http://127.0.0.1:{port}", secrets.token_hex()
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={token}"]
    options += ["--LabApp.expose_app_in_browser=True", "--LabApp.extension_manager=readonly"]
    with TemporaryDirectory(ignore_cleanup_errors=True) as new_home, Path(home or new_home, "log").open("w") as log:
        home = Path(home or new_home)
        variables |= {"JUPYTER_CONFIG_DIR": str(home / "config"), "JUPYTER_DATA_DIR": str(home / "data")}
        arguments = [*command, "lab", *([folder] if folder else []), *options]
        server = subprocess.Popen(arguments, cwd=home, env=os.environ | variables, stdout=log, stderr=log)
        try:
            for _ in range(480):
                with suppress(OSError):
                    urlopen(f"{address}/api", timeout=5).close()
                    break
                assert server.poll() is None, f"JupyterLab did not start:\n{(home / 'log').read_text()}"
                time.sleep(0.25)
            yield address, token
        finally:
            try:  # as File > Shut Down does; a signal would reach only `command`, and not what that has started
                urlopen(Request(f"{address}/api/shutdown?token={token}", method="POST"), timeout=60).close()
            except OSError:
                server.terminate()
            server.wait(60)


def open_notebook(browser, server, name=None):
    """With no name, this is the page that a learner is first shown."""
    address, token = server
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(120_000)
    page.goto(f"{address}/lab/tree/{name}?token={token}&reset" if name else f"{address}/?token={token}")
    page.wait_for_selector(".jp-Notebook .jp-Cell:visible")
    page.evaluate("jupyterapp.restored.then(() => null)")  # until then, JupyterLab may still change tabs
    return page


def switch_to(page, name, kernel=True):
    options = {"path": name, "kernelPreference": {"shouldStart": kernel}}
    page.evaluate("given => jupyterapp.commands.execute('docmanager:open', given).then(tab => tab.revealed)", options)
    page.wait_for_function("name => jupyterapp.shell.currentWidget.context.path === name", arg=name)
    return current_tab(page)


def current_tab(page):
    """The other tabs are in the page too, and no class marks them as hidden."""
    return page.locator("#" + page.evaluate("jupyterapp.shell.currentWidget.id"))


def scroll_to_cell(page, index):
    """JupyterLab draws only the cells near the screen."""
    page.evaluate("index => jupyterapp.shell.currentWidget.content.scrollToItem(index, 'start')", index)
    return current_tab(page).locator(f".jp-Cell[data-windowed-list-index='{index}']")


def wait_for_kernel(page):
    page.wait_for_function("jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'")


def run_all(page):
    wait_for_kernel(page)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
