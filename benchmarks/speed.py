"""Time and memory."""

import contextlib
import io
import tracemalloc
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import matplotlib
import numpy as np
from matplotlib.animation import FuncAnimation
from matplotlib.figure import Figure
from scipy.optimize import minimize

import complexlib as cl
from complexlib.course.lessons import bundled_lessons
from complexlib.tools.cli import main
from complexlib.tools.export import kernel, notebook
from tests.browser import chromium

REPEATS = 7


def timed(function, *args, **options):
    start = perf_counter()
    result = function(*args, **options)
    return perf_counter() - start, result


def cheap(x):
    return x @ x


def hexagon_run():
    return cl.method_b(cl.problems.hexagon, estimate=2, max_stages=4, max_evaluations=7000)


def search():
    for n in (4, 9, 30):
        problem, pairs = cl.Problem(cheap, np.ones(n)), []
        for _ in range(REPEATS):  # in turns, so that both meet the same load
            ours, run = timed(cl.method_a, problem, epsilon=0, max_evaluations=4000)
            options = {"maxfev": 4000, "xatol": 0, "fatol": 0}
            theirs, result = timed(minimize, cheap, problem.x0, method="Nelder-Mead", options=options)
            guarded, solved = timed(cl.solve, problem, max_evaluations=4000)
            pairs.append((ours / run.nfev, theirs / result.nfev, guarded / solved.nfev))
        ours, theirs, guarded = np.median(pairs, axis=0) * 1e6
        print(f"n = {n}: {ours:.1f} us an evaluation, Nelder-Mead {theirs:.1f} us, ratio {ours / theirs:.2f}")
        print(f"  solve, with its measuring and its penalty: ratio {guarded / theirs:.2f}")


def growth():
    def run(budget):
        # Restarts keep the search going for the whole budget.
        return cl.method_a(
            cl.Problem(cheap, np.ones(9)), epsilon=0, max_evaluations=budget, restarts=budget // 2000 - 1
        )

    def memory(budget):
        tracemalloc.start()
        result = run(budget)
        result.trace[-1]
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert result.nfev == budget
        return peak

    ratio = median(timed(run, 100_000)[0] / timed(run, 10_000)[0] for _ in range(REPEATS))
    small, large = memory(10_000), memory(100_000)
    print(f"10,000 to 100,000 evaluations at n = 9: time x{ratio:.1f}, peak memory x{large / small:.1f}")
    print(f"peak memory: {large / 100_000:.0f} bytes an evaluation")


def plain_animation(run):
    """The usual way: matplotlib redraws the player's three panels for each frame. Returns the figure and the redraw."""
    figure = Figure(figsize=(10, 4), dpi=100)
    scene, zoom, curve = figure.subplots(1, 3)
    across = np.linspace(-1.3, 1.3, 49)
    values = [[run.trace.legs[0].merit(np.array([a, b, *run.x[2:]]))[0] for a in across] for b in across]
    scene.contourf(across, across, np.log(values), 8, cmap="YlOrBr_r")
    curve.plot(run.history())
    shapes, cursor = [axes.plot([], [], "o-")[0] for axes in (scene, zoom)], curve.axvline(0)

    def redraw(i):
        state = run.trace[i]
        for shape in shapes:
            shape.set_data(*state.vertices[:, :2].T)
        zoom.relim()
        zoom.autoscale_view()
        cursor.set_xdata([state.nfev])

    return figure, redraw


def building():
    run = hexagon_run()
    cl.play(cl.method_a(cl.problems.disc, max_evaluations=50))._repr_mimebundle_()  # load the fonts
    builds = [timed(lambda: cl.play(run)._repr_mimebundle_()["text/html"]) for _ in range(REPEATS)]
    ours, html = median(seconds for seconds, _ in builds), builds[0][1]
    figure, redraw = plain_animation(run)
    frames = np.linspace(0, len(run.trace) - 1, 300).astype(int)
    with matplotlib.rc_context({"animation.embed_limit": 500}):
        theirs, movie = timed(FuncAnimation(figure, redraw, frames).to_jshtml)
    print(f"player, all {len(run.trace)} states: {ours:.2f} s, {len(html) / 1e6:.2f} MB")
    print(f"to_jshtml, 300 frames: {theirs:.1f} s, {len(movie) / 1e6:.1f} MB")
    print(f"{theirs / ours:.0f} times faster, {len(movie) / len(html):.0f} times smaller")


def lessons():
    for path in sorted(bundled_lessons().glob("[0-9]*.ipynb")):
        seconds, _ = timed(kernel.execute, notebook.read(path), path, lambda cell: False)
        print(f"{path.stem}, from a fresh kernel: {seconds:.0f} s")


def export():
    with TemporaryDirectory() as folder:
        with contextlib.redirect_stdout(io.StringIO()):
            seconds, code = timed(main, ["slides", "--out", folder])
        assert code == 0
        largest = max(path.stat().st_size for path in Path(folder).iterdir())
        with chromium() as browser:
            decks = Path(folder).glob("[0-9]*.html")
            slowest = max(median(seconds_to_open(browser.new_page(), deck) for _ in range(3)) for deck in decks)
    print(f"all decks: {seconds:.1f} s; the largest is {largest / 1e6:.2f} MB; the slowest is ready in {slowest:.1f} s")


def seconds_to_open(page, deck):
    page.goto(deck.as_uri())
    page.wait_for_function("Reveal.isReady()")
    seconds = page.evaluate("performance.now()") / 1000
    page.close()
    return seconds
