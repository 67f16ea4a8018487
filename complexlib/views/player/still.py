"""One frame of a player, drawn with matplotlib from the data that its script gets."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from complexlib.views.drawing.paint import legend_entries, mark, polyhedron
from complexlib.views.drawing.picture import Picture
from complexlib.views.drawing.still import bare, sheet
from complexlib.views.drawing.style import BEST, COMPLEX, INK, MARKS
from complexlib.views.player.storyboard import Told


def draw_frame(data: dict[str, Any], position: int, part: int) -> Picture:
    state = data["states"][position]
    parts = state["parts"][: part + 1]
    points = np.transpose(data["points"][:2])
    whole, near = data["scenes"][state["scene"]], data["zooms"][state["zoom"]]
    if state["close"]:
        backdrops = [near, bare(whole, "Whole view"), data["curve"]]
    else:
        backdrops = [whole, bare(near, near["title"].split(",")[0]), data["curve"]]
    roles = {"best", *["worst"] * (data["stepped"] or state["worst"] is not None)}
    roles |= {*(kind for kind, *_ in parts), *["optimum"] * bool(data["optimum"])}
    roles |= {"refused"} if parts[-1][0] == "start" and state["misses"] else set()
    legend = legend_entries([role for role in MARKS if role in roles])
    facts = " · ".join(filter(None, [data["title"], data["legs"][state["leg"]], f"state {state['i']}"]))
    subject = "The complex, a close-up and the convergence curve."
    with sheet(backdrops, legend, data["captions"][parts[-1][1]], facts, data["note"], subject) as (picture, panels):
        (scene, zoom), curve = panels[1::-1] if state["close"] else panels[:2], panels[2]
        if not data["sketched"]:
            trail = [earlier["lead"] for earlier in data["states"][: position + 1]]
            scene.plot(*points[trail].T, color=BEST, linewidth=1.1)
            left, bottom, right, top = near["window"]
            scene.add_artist(
                Rectangle((left, bottom), right - left, top - bottom, fill=False, lw=0.7, ls=":", zorder=2)
            )
        for axes in [zoom] if data["sketched"] else [scene, zoom]:
            if data["optimum"]:
                mark(axes, "optimum", data["optimum"])
            _draw_step(axes, points, state, parts, data["stepped"])
        spent, heights = data["curve"]["line"]
        curve.plot(spent, heights, color=COMPLEX, linewidth=1.5, drawstyle="steps-post")
        curve.axvline(spent[position], color=INK, linewidth=0.8)
        mark(curve, "best", [spent[position], heights[position]])
    return picture


def _draw_step(axes: Axes, points: Any, state: Told, parts: list[Any], stepped: bool) -> None:
    vertices, kind = points[state["vertices"]], parts[-1][0]
    polyhedron(axes, vertices)
    if state["best"] is not None:
        mark(axes, "best", vertices[state["best"]])
    examined = [(role, points[at]) for role, _, at in parts if at >= 0]
    if kind == "start":
        mark(axes, "refused", points[state["misses"]])
    elif state["worst"] is not None:
        mark(axes, "worst", vertices[state["worst"]])
        if stepped and len(examined) > 1:
            axes.plot(*np.transpose([vertices[state["worst"]], examined[1][1]]), color=INK, linewidth=1, ls="--")
    for role in dict(examined):
        mark(axes, role, [point for each, point in examined if each == role])
