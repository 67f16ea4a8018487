"""Set up .venv if need be, then hand over.

python run.py              open your own copy of the lessons, my-lessons, in JupyterLab
python run.py test         run the quick tests, and every lesson
python run.py test --all   run the slow tests too
python run.py ARGS         run `complexlib ARGS`
"""

import hashlib
import io
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
UNFINISHED = VENV / "first-set-up-unfinished"
TICK_SECONDS = 5.0


def finds(*packages: str) -> bool:
    """When the system's Python is upgraded, .venv may still start, but it no longer finds what was installed."""
    probe = f"import sys; from importlib.util import find_spec; sys.exit(not all(map(find_spec, {packages})))"
    try:
        return subprocess.run([PYTHON, "-I", "-c", probe], capture_output=True).returncode == 0
    except OSError:
        return False


def spell_path_in_ascii() -> None:
    """pip records this folder's path in UTF-8, and Python before 3.13 reads it in the locale's encoding."""
    packages = "Lib/site-packages" if os.name == "nt" else "lib/*/site-packages"
    for record in VENV.glob(f"{packages}/*complexlib*.pth"):
        if not record.read_bytes().isascii():
            record.write_text(f"import os, sys; sys.path.append(os.fsdecode({os.fsencode(ROOT)!r}))\n", "ascii")


def run_with_progress(command: list[str]) -> int:
    """pip names what it fetches, but then unpacks it all in silence, for a minute or more."""
    started, finished = time.monotonic(), threading.Event()

    def tick() -> None:
        while not finished.wait(TICK_SECONDS):
            print(f"  ... still setting up ({time.monotonic() - started:.0f} s)", flush=True)

    threading.Thread(target=tick, daemon=True).start()
    try:
        return subprocess.run(command, cwd=ROOT).returncode
    finally:
        finished.set()


def set_up(with_tests: bool) -> None:
    """Once this has succeeded, it needs no network until pyproject.toml, the folder's path or Python changes."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamps = [VENV / "course-installed"]
    if with_tests:
        stamps.append(VENV / "tests-installed")
    spell_path_in_ascii()
    if stamps[-1].is_file() and stamps[-1].read_text() == wanted and finds("complexlib", "numpy"):
        return
    print(f"Setting up {VENV}. This needs the network, and takes a few minutes the first time.", flush=True)
    # An interrupted pip can leave half a package behind, so an unfinished first set-up starts afresh.
    if UNFINISHED.exists() or not finds("pip"):
        print("Making an empty Python environment...", flush=True)
        if subprocess.run([sys.executable, "-m", "venv", "--clear", VENV]).returncode:
            sys.exit("Could not make .venv: see above. On Debian or Ubuntu, install python3-venv. Then run this again.")
        UNFINISHED.touch()
    install = [str(PYTHON), "-m", "pip", "install", "--editable", ".[test]" if with_tests else "."]
    if run_with_progress(install):
        sys.exit(
            "pip could not install the packages: see above. Check the network and disk space, then run this again."
        )
    spell_path_in_ascii()
    for stamp in stamps:
        stamp.write_text(wanted)
    UNFINISHED.unlink(missing_ok=True)
    print("The set-up is done.", flush=True)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"The course needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    if isinstance(sys.stdout, io.TextIOWrapper):  # the folder's name may not fit the console's encoding
        sys.stdout.reconfigure(errors="backslashreplace")
    testing = arguments[:1] == ["test"]
    try:
        set_up(testing)
    except KeyboardInterrupt:
        sys.exit("The set-up was interrupted. Run the same command again to finish it.")
    except OSError as error:
        sys.exit(f"The set-up failed: {error}. Correct that, then run this again.")
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is for the child, which may want to ask first
    if testing:
        pytest = ["-m", "pytest", "--numprocesses", "auto", "--maxprocesses", "4", "--dist", "loadscope"]
        one_thread = {"OPENBLAS_NUM_THREADS": "1"}  # each core already has a worker
        return subprocess.run([PYTHON, *pytest, *arguments[1:]], cwd=ROOT, env=one_thread | dict(os.environ)).returncode
    return subprocess.run([PYTHON, "-m", "complexlib", *arguments]).returncode


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
