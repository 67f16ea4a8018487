"""Install from a wheel and from a git URL, each in a clean environment outside the checkout, and use the result."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.request import urlopen

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser import jupyterlab  # noqa: E402

LESSONS = sorted(path.name for path in (ROOT / "notebooks").glob("*.ipynb"))


def check(source: str, folder: Path) -> None:
    subprocess.run([sys.executable, "-m", "venv", folder / "env"], check=True)
    subprocess.run([folder / "env/bin/pip", "install", "--quiet", "--no-compile", source], check=True)
    command = folder / "env/bin/complexlib"

    work = folder / "my lessons"
    work.mkdir()
    (work / LESSONS[1]).write_text("a learner's work")
    with jupyterlab([command], work) as (address, token), urlopen(f"{address}/api/contents?token={token}") as reply:
        beside = LESSONS[1].replace(".ipynb", " (new).ipynb")
        assert {entry["name"] for entry in json.load(reply)["content"]} == {*LESSONS, beside}
    assert (work / LESSONS[1]).read_text() == "a learner's work"

    subprocess.run([command, "sheets", "--out", "homework"], cwd=folder, check=True)  # nbgrader is not installed here
    assert len(list(folder.glob("homework/source/*/*.ipynb"))) == len(list(ROOT.glob("notebooks/sheets/*.ipynb"))) > 0

    subprocess.run([command, "slides", "--out", "decks"], cwd=folder, check=True)
    assert len(list((folder / "decks").glob("*.html"))) == len(LESSONS) + 1
    # Running a lesson shows that the installed package has the live views' scripts.
    subprocess.run([command, "slides", work / LESSONS[0], "--run", "--out", "rerun"], cwd=folder, check=True)
    assert "mountAll(" in (folder / "rerun" / LESSONS[0]).with_suffix(".html").read_text("utf-8")
    print(f"Installed and used: {source}")


with TemporaryDirectory() as scratch:
    subprocess.run([sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", scratch, ROOT], check=True)
    (wheel,) = Path(scratch).glob("*.whl")
    check(str(wheel), Path(scratch, "from-wheel"))
    check(f"git+{ROOT.as_uri()}", Path(scratch, "from-git"))
