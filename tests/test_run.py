import os
import subprocess
import sys
import venv

import pytest

import run

# It stays silent until the file that it is given exists, or for a minute at most.
SILENT_PIP = """import os, sys, time
print("Collecting numpy", flush=True)
for _ in range(6000):
    if os.path.exists(sys.argv[1]):
        sys.exit(3)
    time.sleep(0.01)
"""


def test_a_failed_first_set_up_says_why_and_the_next_recovers(tmp_path, monkeypatch):
    folder = tmp_path / ".venv"
    for name, path in {"VENV": folder, "PYTHON": folder / "python", "UNFINISHED": folder / "unfinished"}.items():
        monkeypatch.setattr(run, name, path)
    commands, pip_results = [], [KeyboardInterrupt, 1, 0]

    def pretend(command, **_):
        commands.extend(command[2:3] if command[1] == "-m" else [])
        folder.mkdir(exist_ok=True)
        run.PYTHON.touch()
        outcome = pip_results.pop(0) if "install" in command else int("('pip',)" in str(command[-1]))
        if outcome is KeyboardInterrupt:
            raise outcome
        return subprocess.CompletedProcess(command, outcome)

    monkeypatch.setattr(run.subprocess, "run", pretend)
    monkeypatch.setattr(run.signal, "signal", lambda *_: None)
    for cause in ("interrupted", "pip could not"):
        with pytest.raises(SystemExit, match=cause):
            run.main([])
    assert run.main([]) == 0 and commands[-3:] == ["venv", "pip", "complexlib"]
    commands.clear()
    assert run.main(["slides"]) == 0 and commands == ["complexlib"]  # no network is needed now


def test_the_set_up_shows_pips_words_and_fills_its_silences(monkeypatch, capfd, tmp_path):
    monkeypatch.setattr(run, "TICK_SECONDS", 0.02)
    ticked = tmp_path / "ticked"

    def print_and_tell(*words, **options):
        print(*words, **options)
        ticked.touch()

    monkeypatch.setattr(run, "print", print_and_tell, raising=False)
    assert run.run_with_progress([sys.executable, "-c", SILENT_PIP, str(ticked)]) == 3
    shown = capfd.readouterr().out
    assert "Collecting numpy" in shown and "still setting up" in shown


@pytest.fixture
def packages(tmp_path, monkeypatch):
    """The site-packages of a real, empty .venv, in a folder with an accent."""
    root = tmp_path / "José"
    python = root / ".venv" / run.PYTHON.relative_to(run.VENV)
    for name, path in {"ROOT": root, "VENV": root / ".venv", "PYTHON": python, "UNFINISHED": root / "x"}.items():
        monkeypatch.setattr(run, name, path)
    venv.create(run.VENV, symlinks=os.name != "nt")
    for name in ("pyproject.toml", "complexlib.py", "numpy.py"):
        (root / name).touch()
    return next(run.VENV.rglob("site-packages"))


def test_an_accent_in_the_path_and_then_an_upgraded_python(packages, monkeypatch):
    installs = []

    def pip(command):
        installs.append(command)
        (packages / "_editable_impl_complexlib.pth").write_text(str(run.ROOT), "utf-8")
        return 0

    def make_venv(command, really=subprocess.run, **options):  # the same, but spared the seconds that pip takes
        return really([*command, "--without-pip"] if "venv" in command else command, **options)

    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.setattr(run, "run_with_progress", pip)
    monkeypatch.setattr(run.subprocess, "run", make_venv)
    run.set_up(False)
    run.set_up(False)
    assert len(installs) == 1 and run.finds("complexlib")

    old = packages.rename(packages.with_name("for the old Python"))
    run.set_up(False)
    assert len(installs) == 2 and run.finds("complexlib") and not old.exists()
