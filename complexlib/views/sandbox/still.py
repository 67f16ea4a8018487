"""The sandbox as it opens, for where scripts do not run. The run in it is the library's own."""

import textwrap
import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from complexlib.solver.methods import method_a, method_b
from complexlib.solver.problem import Problem
from complexlib.solver.run import Run
from complexlib.views.common.paint import legend_entries, mark, paint, panel, polyhedron
from complexlib.views.common.picture import Picture, new_picture, plain
from complexlib.views.common.style import BEST, COMPLEX, ESTIMATE


def draw_opening(problem: Problem, backdrop: dict[str, Any], data: dict[str, Any]) -> Picture:
    settings = data["settings"]
    run = None if settings["placed"] else _run(problem, settings, data["seed"])
    first = run.trace[0].vertices if run and run.trace else np.reshape(settings["placed"], (-1, 2))
    if data["task"] or data["turn"] or not (run and run.trace):
        run = None  # it would answer the question, or it is not the run from these vertices
    outcome = f"After {run.nfev:,} evaluations, f = {run.fun:.4g}." if run else ""
    words = f"A first complex of {settings['N']} vertices. {outcome}".strip()
    with new_picture(f"{data['title']}. {words} {data['note']}".strip(), 9 if run else 5.4, 4.9, tidy=False) as picture:
        scene = panel(picture, (80, 30, 370, 370), data["title"])
        if len(first):
            polyhedron(scene, first)
        if data["star"]:
            mark(scene, "optimum", data["star"])
        if run:
            scene.plot(*np.transpose([state.vertices[state.best] for state in run.trace]), color=BEST, linewidth=1.5)
            mark(scene, "best", run.x)
            _draw_progress(picture, run, data)
            roles = ["vertex", "best", "optimum"] if data["star"] else ["vertex", "best"]
            picture.legend(handles=legend_entries(roles), ncols=3, loc=(0.57, 0.3), handletextpad=0.2, columnspacing=1)
            picture.text(0.56, 0.26, plain(textwrap.fill(words, 42)), va="top")
        paint(scene, backdrop)
        picture.text(0.012, 0.01, plain(textwrap.fill(data["note"], 125 if run else 80)), size=8.5, color="#444444")
    return picture


def _run(problem: Problem, settings: dict[str, Any], seed: int) -> Run | None:
    options = {name: value for name, value in settings.items() if name not in ("budget", "placed")}
    options |= {"seed": seed, "max_evaluations": settings["budget"]}
    with suppress(Exception), warnings.catch_warnings(action="ignore"):  # in the page, a failure is only a refusal
        return method_b(problem, **options) if "w" in settings else method_a(problem, **options)
    return None


def _draw_progress(picture: Picture, run: Run, data: dict[str, Any]) -> None:
    chart = panel(picture, (570, 30, 310, 210), "")
    if "w" in data["settings"]:
        estimates = [data["settings"]["estimate"], *(stage.estimate for stage in run.stages)]
        spent = [0, *(stage.nfev for stage in run.stages), run.nfev]
        chart.plot(spent, np.array([*estimates, estimates[-1]]), color=ESTIMATE, drawstyle="steps-post")
    else:
        best = run.history()
        heights = np.log10(np.maximum(abs(best - data["optimum"]), 1e-300)) if data["chart"]["errors"] else best
        chart.plot(heights, color=COMPLEX, drawstyle="steps-post")
    paint(chart, data["chart"])
