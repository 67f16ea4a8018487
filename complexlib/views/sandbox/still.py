"""The sandbox as it opens, for where scripts do not run. The run in it is the library's own."""

import numpy as np
from matplotlib.axes import Axes

from complexlib.arrays import Array
from complexlib.solver.run import Run
from complexlib.solver.trace import State
from complexlib.views.drawing.paint import legend_entries, mark, polyhedron
from complexlib.views.drawing.picture import Picture
from complexlib.views.drawing.still import sheet
from complexlib.views.drawing.style import BEST, COMPLEX, ESTIMATE, INK
from complexlib.views.geometry.backdrop import BackdropData, short
from complexlib.views.sandbox.payload import SandboxData


def draw_opening(data: SandboxData, backdrop: BackdropData, run: Run, remark: str) -> Picture:
    """A still that sets a task shows neither the step nor the run, which would answer it."""
    settings, optimum = data["settings"], data["optimum"]
    has_complex = len(run.trace) > 0
    shows_run = has_complex and not (data["task"] or data["oneStep"] or settings["placed"])
    shows_step = has_complex and data["oneStep"] and not data["opensWithQuiz"] and bool(run.trace[0].trials)
    step = _marks_of_step(run.trace[0]) if shows_step else {}

    caption, roles = "The first complex.", ["vertex", *step]
    facts = f"N = {settings['N']} · alpha = {settings['alpha']:g} · beta = {settings['beta']:g}"
    if shows_run:
        caption = "The first complex, and the path of its search."
        facts += f" · f = {short(run.fun)} after {run.nfev:,} evaluations"
        roles.append("best")
    elif shows_step:
        caption = "The first complex, and its first step."
    if optimum:
        roles.append("optimum")

    backdrops = [backdrop | {"title": data["title"]}, data["chart"] | {"title": "", "wide": True}]
    with sheet(backdrops, legend_entries(roles), caption, facts, remark, f"{data['title']}.") as (picture, panels):
        scene, chart = panels
        chart.set_visible(shows_run)
        if has_complex:
            polyhedron(scene, run.trace[0].vertices)
        if shows_step:
            scene.plot(*np.transpose([step["worst"], run.trace[0].trials[0].x]), "--", color=INK, linewidth=1)
        for role, x in step.items():
            mark(scene, role, x)
        if shows_run:
            scene.plot(*np.transpose([state.vertices[state.best] for state in run.trace]), color=BEST, linewidth=1.5)
            mark(scene, "best", run.x)
            _draw_progress(chart, run, data)
        if optimum:
            mark(scene, "optimum", optimum["x"])
    return picture


def _marks_of_step(state: State) -> dict[str, Array]:
    """By role, as far as the first trial point."""
    trial = state.trials[0]
    role = "refused" if trial.refused else "kept"
    return {"worst": state.vertices[state.worst], "centroid": state.centroid, role: trial.x}


def _draw_progress(chart: Axes, run: Run, data: SandboxData) -> None:
    if data["settings"]["method"] == "B":
        estimates = [data["settings"]["estimate"], *(stage.estimate for stage in run.stages)]
        spent = [0, *(stage.nfev for stage in run.stages), run.nfev]
        chart.plot(spent, np.array([*estimates, estimates[-1]]), color=ESTIMATE, drawstyle="steps-post")
        return
    heights = run.history()
    if data["chartShowsError"] and data["optimum"]:
        heights = np.log10(np.maximum(abs(heights - data["optimum"]["f"]), 1e-300))
    chart.plot(heights, color=COMPLEX, drawstyle="steps-post")
