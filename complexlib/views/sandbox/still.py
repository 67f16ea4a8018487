"""The sandbox as it opens, for where scripts do not run. The run in it is the library's own."""

import warnings
from contextlib import suppress
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from complexlib.arrays import Array
from complexlib.solver.merit import barrier, morrison
from complexlib.solver.methods import method_a, method_b
from complexlib.solver.problem import Problem
from complexlib.solver.run import Run
from complexlib.views.drawing.paint import legend_entries, mark, polyhedron
from complexlib.views.drawing.picture import Picture
from complexlib.views.drawing.still import sheet
from complexlib.views.drawing.style import BEST, COMPLEX, ESTIMATE, INK
from complexlib.views.geometry.backdrop import short
from complexlib.views.geometry.direct_calls import sample


def draw_opening(problem: Problem, backdrop: dict[str, Any], data: dict[str, Any]) -> Picture:
    settings = data["settings"]
    run = None if settings["placed"] else _run(problem, settings, data["seed"])
    first = run.trace[0].vertices if run and run.trace else np.reshape(settings["placed"], (-1, 2))
    if data["task"] or data["oneStep"] or not (run and run.trace):
        run = None  # it would answer the question, or there is none to show
    step = _first_step(problem, first, settings) if data["oneStep"] and len(first) and not data["turn"] else {}
    caption = "The first complex" + (
        ", and the path of its search." if run else ", and its first step." if step else "."
    )
    outcome = f" · f = {short(run.fun)} after {run.nfev:,} evaluations" if run else ""
    legend = legend_entries(["vertex", *step] + ["best"] * bool(run) + ["optimum"] * bool(data["star"]))
    backdrops = [backdrop | {"title": data["title"]}, data["chart"] | {"title": "", "wide": True}]
    facts = f"N = {settings['N']} · alpha = {settings['alpha']:g} · beta = {settings['beta']:g}{outcome}"
    with sheet(backdrops, legend, caption, facts, data["remark"], f"{data['title']}.") as (picture, (scene, chart)):
        chart.set_visible(bool(run))
        if len(first):
            polyhedron(scene, first)
        if step:
            scene.plot(*np.transpose([step["worst"], [*step.values()][-1]]), "--", color=INK, linewidth=1)
        for role, x in step.items():
            mark(scene, role, x)
        if run:
            scene.plot(*np.transpose([state.vertices[state.best] for state in run.trace]), color=BEST, linewidth=1.5)
            mark(scene, "best", run.x)
            _draw_progress(chart, run, data)
        if data["star"]:
            mark(scene, "optimum", data["star"])
    return picture


def _first_step(problem: Problem, P: Array, settings: dict[str, Any]) -> dict[str, Array]:
    """Its marks by role, as far as the first trial point."""
    merit = morrison(problem, settings["estimate"], settings["w"]) if "w" in settings else barrier(problem)

    def value(x: Array) -> float:
        return float(np.nan_to_num(sample(lambda x: merit(x)[0], x).item(), nan=np.inf))

    best, *_, worst = ranked = sorted(P, key=value)
    centroid = np.mean(ranked[:-1], axis=0)
    pivot = centroid if value(centroid) < value(worst) else best
    trial = pivot + settings["alpha"] * (pivot - worst)
    return {"worst": worst, "centroid": centroid, "kept" if value(trial) < value(worst) else "refused": trial}


def _run(problem: Problem, settings: dict[str, Any], seed: int) -> Run | None:
    options = {name: value for name, value in settings.items() if name not in ("budget", "placed")}
    options |= {"seed": seed, "max_evaluations": settings["budget"]}
    with suppress(Exception), warnings.catch_warnings(action="ignore"):  # in the page, a failure is only a rejection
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
