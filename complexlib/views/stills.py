"""One frame of a player or an explorer, drawn with matplotlib from the data that its script gets."""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from complexlib.solver.validate import Array
from complexlib.views.landscape import Landscape
from complexlib.views.paint import legend_entries, mark, paint, panel, polyhedron
from complexlib.views.picture import Picture, new_picture, plain
from complexlib.views.style import BEST, COMPLEX, ESTIMATE, INK, MARKS


@contextmanager
def _sheet(
    data: dict[str, Any], backdrops: dict[str, Any], legend: list[Any], caption: str, facts: str, subject: str
) -> Iterator[tuple[Picture, list[Axes]]]:
    """Three painted panels, over a legend and the lines of text that the live view has."""
    with new_picture(f"{subject} {facts}. {caption}", 10, 4.9, tidy=False) as picture:
        panels = [panel(picture, data["boxes"][name], each["title"]) for name, each in backdrops.items()]
        yield picture, panels
        for axes, backdrop in zip(panels, backdrops.values(), strict=True):
            paint(axes, backdrop)
        picture.legend(handles=legend, ncols=7, loc=(0.07, 0.19), handletextpad=0.3, columnspacing=0.9)
        picture.text(0.012, 0.14, plain(textwrap.shorten(caption, 125)), size=12 if len(caption) < 105 else 10.5)
        picture.text(0.012, 0.088, plain(facts), size=10.5)
        picture.text(0.012, 0.07, plain(textwrap.fill(data["note"], 140)), size=9.5, color="#444444", va="top")


def draw_frame(data: dict[str, Any], position: int, part: int) -> Picture:
    state = data["states"][position]
    parts = state["parts"][: part + 1]
    points = np.transpose(data["points"][:2])
    backdrops = {"scene": data["scenes"][state["scene"]], "zoom": data["zooms"][state["zoom"]], "curve": data["curve"]}
    legend = legend_entries([role for role in MARKS if role != "optimum" or data["optimum"]])
    facts = " · ".join(filter(None, [data["title"], data["legs"][state["leg"]], f"state {state['i']}"]))
    subject = "The complex, a close-up and the convergence curve."
    with _sheet(data, backdrops, legend, data["captions"][parts[-1][1]], facts, subject) as (picture, panels):
        scene, zoom, curve = panels
        if not data["sketched"]:
            trail = [earlier["vertices"][earlier["best"]] for earlier in data["states"][: position + 1]]
            scene.plot(*points[trail].T, color=BEST, linewidth=1.1)
            left, bottom, right, top = backdrops["zoom"]["window"]
            scene.add_artist(
                Rectangle((left, bottom), right - left, top - bottom, fill=False, lw=0.7, ls=":", zorder=2)
            )
        for axes in [zoom] if data["sketched"] else [scene, zoom]:
            if data["optimum"]:
                mark(axes, "optimum", data["optimum"])
            _draw_step(axes, points, state, parts)
        spent, heights = data["curve"]["line"]
        curve.plot(spent, heights, color=COMPLEX, linewidth=1.5, drawstyle="steps-post")
        curve.axvline(spent[position], color=INK, linewidth=0.8)
        mark(curve, "best", [spent[position], heights[position]])
    return picture


def _draw_step(axes: Axes, points: Any, state: dict[str, Any], parts: list[Any]) -> None:
    vertices, kind = points[state["vertices"]], parts[-1][0]
    polyhedron(axes, vertices)
    mark(axes, "best", vertices[state["best"]])
    if kind == "start":
        mark(axes, "refused", points[state["misses"]])
    elif state["step"]:
        mark(axes, "worst", vertices[state["worst"]])
        examined = [(role, points[at]) for role, _, at in parts if at >= 0]
        if len(examined) > 1:
            axes.plot(*np.transpose([vertices[state["worst"]], examined[1][1]]), color=INK, linewidth=1, ls="--")
        for role, point in examined:
            mark(axes, role, point)


def draw_landscape(
    data: dict[str, Any], land: Landscape, equation: int, w: float, estimate: float, zeros: list[Any]
) -> Picture:
    found, level = land.readout(equation, w, estimate), land.height_of(estimate)

    def penalty(height: Array, breach: Array) -> Array:
        return w * breach**2 + (height + land.best if equation == 12 else (height - level) ** 2)

    caption = data["captions"]["eq. 12" if equation == 12 else "past" if level > 0 else "short" if level else "exact"]
    facts = f"Eq. {equation} · w = {w:.4g} · min F = {found.min_F:.4g} · violation = {found.violation:.3g}"
    if equation == 14:
        facts += f" · estimate = {estimate:.7g} · next estimate = {found.next_estimate:.7g}"
    backdrops = {"surface": data["surface"], **data["panels"][equation]}
    legend = legend_entries(["optimum", "best"])
    legend[1].set_label("minimiser of F")
    with _sheet(data, backdrops, legend, caption, facts, f"{data['title']}, and a cut through it.") as (
        picture,
        panels,
    ):
        surface, scale, cut = panels
        _, lowest, _, highest = backdrops["scale"]["window"]
        bands = np.linspace(lowest, highest, len(data["colours"]) + 1)
        F = penalty(land.heights, land.breaches) - (found.min_F if equation == 12 else 0)
        shades = np.log10(np.clip(F, 1.01 * 10.0**lowest, 0.99 * 10.0**highest))
        filled = surface.contourf(shades, bands, colors=data["colours"], extent=land.window.T.ravel(), zorder=0)
        filled.set(edgecolor="#7a3c0050", linewidth=0.4)
        scale.pcolormesh([0, 1], bands, bands[1:, None], cmap=ListedColormap(data["colours"]))

        legend += surface.plot(*land.flat(land.path[:, :2]).T, color=BEST, lw=1.6, label="path of minimisers")
        legend += surface.plot(*land.flat(np.array(data["cutEnds"])).T, color=INK, ls=":", lw=1.2, label="cut")
        legend += [Line2D([], [], color=COMPLEX, lw=1.3, label="the run")] * data["trailed"]
        legend += [Line2D([], [], color=ESTIMATE, lw=4, label="false zeros")] * bool(zeros)
        for stretch in zeros:
            surface.plot(*land.flat(np.array(stretch)).T, color=ESTIMATE, lw=4, marker="s" * (len(stretch) == 1), ms=9)
        mark(surface, "optimum", land.flat(land.optimum))
        if found.at:
            mark(surface, "best", found.at)

        across, height, breach = np.array(data["cut"], float)
        cut.plot(across, penalty(height, breach) ** (1 if equation == 12 else 0.5), color=COMPLEX)
        mark(cut, "optimum", [data["cutOptimum"], land.best if equation == 12 else abs(level)])
    return picture
