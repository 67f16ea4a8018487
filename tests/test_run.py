import subprocess
import sys

import pytest

import run


def test_a_failed_first_set_up_says_why_and_the_next_recovers(tmp_path, monkeypatch):
    venv = tmp_path / ".venv"
    for name, path in {"VENV": venv, "PYTHON": venv / "python", "UNFINISHED": venv / "unfinished"}.items():
        monkeypatch.setattr(run, name, path)
    commands, pip_results = [], [KeyboardInterrupt, 1, 0]

    def pretend(command, **_):
        commands.append(command[2])
        venv.mkdir(exist_ok=True)
        run.PYTHON.touch()
        outcome = pip_results.pop(0) if "install" in command else int("--version" in command)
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


def test_the_set_up_shows_pips_words_and_fills_its_silences(monkeypatch, capfd):
    monkeypatch.setattr(run, "TICK_SECONDS", 0.05)
    silent_pip = "import time; print('Collecting numpy', flush=True); time.sleep(0.5); raise SystemExit(3)"
    assert run.run_with_progress([sys.executable, "-c", silent_pip]) == 3
    shown = capfd.readouterr().out
    assert "Collecting numpy" in shown and "still setting up" in shown
