"""The sandbox as it opens, for where scripts do not run. The run in it is the library's own."""

import warnings
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from complexlib.solver.methods import method_a, method_b
from complexlib.solver.problem import Problem
from complexlib.solver.run import Run
from complexlib.views.common.backdrop import short
from complexlib.views.common.paint import legend_entries, mark, polyhedron
from complexlib.views.common.picture import Picture
from complexlib.views.common.still import sheet
from complexlib.views.common.style import BEST, COMPLEX, ESTIMATE


def draw_opening(problem: Problem, backdrop: dict[str, Any], data: dict[str, Any]) -> Picture:
    settings = data["settings"]
    run = None if settings["placed"] else _run(problem, settings, data["seed"])
    first = run.trace[0].vertices if run and run.trace else np.reshape(settings["placed"], (-1, 2))
    if data["task"] or data["turn"] or not (run and run.trace):
        run = None  # it would answer the question, or there is none to show
    caption = "The first complex" + (", and the path of its search." if run else ".")
    outcome = f" · f = {short(run.fun)} after {run.nfev:,} evaluations" if run else ""
    legend = legend_entries(["vertex"] + ["best"] * bool(run) + ["optimum"] * bool(data["star"]))
    backdrops = [backdrop | {"title": data["title"]}, data["chart"] | {"title": "", "wide": True}]
    facts = f"N = {settings['N']} · alpha = {settings['alpha']:g} · beta = {settings['beta']:g}{outcome}"
    with sheet(backdrops, legend, caption, facts, data["remark"], f"{data['title']}.") as (picture, (scene, chart)):
        chart.set_visible(bool(run))
        if len(first):
            polyhedron(scene, first)
        if run:
            scene.plot(*np.transpose([state.vertices[state.best] for state in run.trace]), color=BEST, linewidth=1.5)
            mark(scene, "best", run.x)
            _draw_progress(chart, run, data)
        if data["star"]:
            mark(scene, "optimum", data["star"])
    return picture


def _run(problem: Problem, settings: dict[str, Any], seed: int) -> Run | None:
    options = {name: value for name, value in settings.items() if name not in ("budget", "placed")}
    options |= {"seed": seed, "max_evaluations": settings["budget"]}
    with suppress(Exception), warnings.catch_warnings(action="ignore"):  # in the page, a failure is only a refusal
        return method_b(problem, **options) if "w" in settings else method_a(problem, **options)
    return None


def _draw_progress(chart: Axes, run: Run, data: dict[str, Any]) -> None:
    if "w" in data["settings"]:
        estimates = [data["settings"]["estimate"], *(stage.estimate for stage in run.stages)]
        spent = [0, *(stage.nfev for stage in run.stages), run.nfev]
        chart.plot(spent, np.array([*estimates, estimates[-1]]), color=ESTIMATE, drawstyle="steps-post")
    else:
        best = run.history()
        heights = np.log10(np.maximum(abs(best - data["optimum"]), 1e-300)) if data["chart"]["errors"] else best
        chart.plot(heights, color=COMPLEX, drawstyle="steps-post")
