"""Backdrops and marks, painted with matplotlib. canvas.js does the same on a canvas."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch, Polygon
from matplotlib.path import Path

from complexlib.arrays import Array
from complexlib.views.drawing.picture import POINTS_PER_PIXEL, plain
from complexlib.views.drawing.style import COMPLEX, MARKS, PAINTS
from complexlib.views.geometry.backdrop import SIDE, BackdropData, Tick
from complexlib.views.geometry.projection import hull


def paint(axes: Axes, backdrop: BackdropData) -> None:
    left, bottom, right, top = backdrop["window"]
    corner, size = np.array([left, bottom]), np.array([right - left, top - bottom]) / SIDE
    for name, lines in backdrop["shapes"]:
        style = PAINTS[name]
        path = Path.make_compound_path(*(Path(corner + np.reshape(line, (-1, 2)) * size) for line in lines))
        width = style.get("width", 0)
        patch = PathPatch(
            path,
            facecolor=style.get("fill", "none"),
            edgecolor=style.get("line") or style.get("hatch", "none"),
            hatch="///" if "hatch" in style else None,
            linewidth=width * POINTS_PER_PIXEL,
            linestyle=(0, [length / width for length in style["dash"]]) if "dash" in style else "-",
            joinstyle="round",
        )
        axes.add_artist(patch)
    plate = {"facecolor": "#ffffffd9", "edgecolor": "none", "pad": 1}
    for text, *place in backdrop["labels"]:
        x, y = corner + place * size
        axes.text(x, y, plain(text), ha="center", va="center", bbox=plate, zorder=1.5, clip_on=True)
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.spines[:].set_visible(True)
    labels = backdrop.get("axes", ["", ""])
    no_ticks: list[list[Tick]] = [[], []]
    ticks = backdrop.get("ticks", no_ticks)
    for axis, label, marks in zip((axes.xaxis, axes.yaxis), labels, ticks, strict=True):
        axis.set_label_text(plain(label))
        axis.set_ticks([value for value, _ in marks], [text for _, text in marks])


def _mark_style(role: str) -> dict[str, Any]:
    marker, colour, size, _ = MARKS[role]
    return {"marker": marker, "color": colour, "ms": size * POINTS_PER_PIXEL, "mec": "white", "mew": 0.6, "ls": ""}


def mark(axes: Axes, role: str, points: Any) -> None:
    axes.plot(*np.reshape(points, (-1, 2)).T, zorder=3, **_mark_style(role))


def legend_entries(roles: Sequence[str]) -> list[Line2D]:
    return [Line2D([], [], label=MARKS[role][3], **_mark_style(role)) for role in roles]


def polyhedron(axes: Axes, vertices: Array) -> None:
    """The shadow of the complex: its outline, and a faint edge between each pair of vertices."""
    axes.add_artist(Polygon(hull(vertices), facecolor=COMPLEX + "30", edgecolor=COMPLEX, linewidth=1.5, zorder=2))
    if len(vertices) <= 20:
        first, second = np.triu_indices(len(vertices), 1)
        edges = np.stack([vertices[first], vertices[second], np.full((len(first), 2), np.nan)], axis=1)
        axes.plot(*edges.reshape(-1, 2).T, color=COMPLEX + "38", linewidth=0.6)
    mark(axes, "vertex", vertices)
