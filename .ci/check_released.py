"""Run and export the first release's lessons, unchanged, against today's library. Learners still have them."""

import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
import numpy as np

import complexlib as cl
from complexlib.course import check

ROOT = Path(__file__).resolve().parents[1]
RELEASE = "d9948b6"
CORRECTED = {"stages-needed"}  # that release's solution gives a negative number of stages


def git(*arguments: str) -> bytes:
    return subprocess.check_output(["git", *arguments], cwd=ROOT)


with TemporaryDirectory() as folder:
    verdicts = {}
    for name in git("ls-tree", "--name-only", f"{RELEASE}:notebooks").decode().split():
        Path(folder, name).write_bytes(git("show", f"{RELEASE}:notebooks/{name}"))
        cells = nbformat.read(Path(folder, name), 4).cells
        for cell, hints in zip(cells, cells[1:], strict=False):
            if "exercise" in cell.metadata.get("tags", []):
                namespace = {"np": np, "cl": cl, "check": check}
                exec(hints.source.split("```python")[1].split("```")[0], namespace)
                verdicts[re.search(r'check\("(.*?)"', cell.source)[1]] = eval(cell.source.splitlines()[-1], namespace)
    assert len(verdicts) == 30 and {name for name, verdict in verdicts.items() if not verdict} == CORRECTED, verdicts

    # Each lesson's last cell asserts its results, so this also holds the seeded runs to their released numbers.
    pytest = ["-m", "pytest", "--quiet", "--nbval-lax", "--numprocesses", "2", "--dist", "loadscope"]
    subprocess.run([sys.executable, *pytest], cwd=folder, check=True)
    for command in ("slides", "site"):
        subprocess.run([sys.executable, "-m", "complexlib", command, "."], cwd=folder, check=True)
print("The released lessons still run, check and export.")
