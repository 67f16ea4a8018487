"""What a player costs, beside the release whose views each called the functions for themselves."""

import json
import subprocess
import sys
from io import BytesIO
from pathlib import Path
from tarfile import open as open_tar
from tempfile import TemporaryDirectory
from time import process_time

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
EARLIER = "5c201a9"
TURNS, REPEATS = 3, 3


def measure():
    """For each run: the player's calls of f, and the seconds to make it with its still. Any release can run this."""
    import complexlib as cl

    calls = 0

    def counted(f):
        def count(x):
            nonlocal calls
            calls += 1
            return f(x)

        return count

    disc = cl.Problem(counted(lambda x: (x[0] - 2) ** 2 + (x[1] - 1) ** 2), [0, 0], lambda x: x @ x - 1)
    valley = cl.Problem(counted(lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2), [-1.2, 1])
    runs = {
        "Method A, a disc": cl.method_a(disc, max_evaluations=300),
        "Method A, Rosenbrock's valley": cl.method_a(valley, max_evaluations=300),
        "Method B, a disc": cl.method_b(disc, estimate=0),
        "solve, a disc": cl.solve(disc),
        "solve, Rosenbrock's valley": cl.solve(valley),
    }
    cl.play(runs["Method A, a disc"])._repr_mimebundle_()  # load the fonts
    results = {}
    for name, run in runs.items():
        calls, start = 0, process_time()
        for _ in range(REPEATS):
            player = cl.play(run)
        built = process_time()
        player._repr_mimebundle_()
        building = (built - start) / REPEATS
        results[name] = calls / REPEATS, building, building + process_time() - built
    return results


def measure_in(folder):
    script = f"import json, runpy; print(json.dumps(runpy.run_path({__file__!r})['measure']()))"
    return json.loads(subprocess.check_output([sys.executable, "-c", script], cwd=folder))


def report():
    with TemporaryDirectory() as earlier:
        archive = subprocess.check_output(["git", "archive", EARLIER, "complexlib"], cwd=ROOT)
        with open_tar(fileobj=BytesIO(archive)) as tar:
            tar.extractall(earlier, filter="data")
        turns = [(measure_in(ROOT), measure_in(earlier)) for _ in range(TURNS)]  # so that both meet the same load
    for name in turns[0][0]:
        now, then = np.median([[ours[name], theirs[name]] for ours, theirs in turns], axis=0)
        calls, building, whole = now / then
        print(f"{name}: {now[0]:,.0f} calls, {calls:.0%} of {EARLIER}'s {then[0]:,.0f}")
        print(f"  play: {now[1]:.2f} s, {building:.0%} of its time; with the still, {now[2]:.2f} s and {whole:.0%}")
