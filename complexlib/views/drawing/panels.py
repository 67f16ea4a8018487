"""A row of panels, with room for their titles, ticks and labels.

matplotlib's own layout is slow, because it measures everything in the figure. A backdrop lists its ticks, and only
they need measuring. All lengths are in points.
"""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from matplotlib.transforms import Bbox, offset_copy

from complexlib.views.drawing.picture import plain
from complexlib.views.geometry.backdrop import BackdropData, Tick

LINE, TICK, GAP = 13, 7, 4  # a line of text; a tick, with the space before its text; and any other space
WIDE = 1.15  # a wide panel's width, over a square one's
NARROWEST = 80  # about the width of a small panel beside very long ticks


def add_panels(picture: Figure, backdrops: Sequence[BackdropData], room: Bbox) -> list[Axes]:
    """One panel for each backdrop, side by side. A panel is square unless its backdrop says `wide`."""
    margins = [(_to_label(backdrop, 1) + _label_room(backdrop, 1), _right_margin(backdrop)) for backdrop in backdrops]
    below = [_to_label(backdrop, 0) + _label_room(backdrop, 0) for backdrop in backdrops]
    bottom = room.y0 + max(*below, LINE / 2 + GAP)  # half of the lowest tick's text may hang below a panel
    height = room.y1 - (LINE + 2 * GAP) - bottom
    shares = [WIDE if backdrop.get("wide") else 1 for backdrop in backdrops]
    unit = (room.width - sum(map(sum, margins))) / sum(shares)

    panels, left = [], room.x0
    for backdrop, (before, after), share in zip(backdrops, margins, shares, strict=True):
        panels.append(_add_panel(picture, backdrop, Bbox.from_bounds(left + before, bottom, share * unit, height)))
        left += before + share * unit + after
    return panels


def _add_panel(picture: Figure, backdrop: BackdropData, place: Bbox) -> Axes:
    width, height = 72 * picture.get_size_inches()
    axes = picture.add_axes(
        (place.x0 / width, place.y0 / height, place.width / width, place.height / height),
        box_aspect=None if backdrop.get("wide") else 1,
    )
    axes.set_title(plain(backdrop["title"]), y=1)
    below = offset_copy(axes.transAxes, picture, y=-_to_label(backdrop, 0), units="points")
    beside = offset_copy(axes.transAxes, picture, x=-_to_label(backdrop, 1), units="points")
    axes.xaxis.set_label_coords(0.5, 0, below)
    axes.yaxis.set_label_coords(0, 0.5, beside)
    return axes


def _to_label(backdrop: BackdropData, axis: int) -> float:
    """The distance from the horizontal axis (0) or the vertical axis (1) to its label, past the ticks."""
    texts = [text for _, text in _ticks(backdrop, axis)]
    if not texts:
        return GAP
    return TICK + (max(map(_width, texts)) if axis else LINE) + GAP


def _label_room(backdrop: BackdropData, axis: int) -> float:
    return LINE + GAP if backdrop.get("axes", ["", ""])[axis] else 0


def _right_margin(backdrop: BackdropData) -> float:
    """The text of a tick that is near the end of its axis reaches beyond the panel."""
    left, _, right, _ = backdrop["window"]
    overhangs = [_width(text) / 2 - NARROWEST * (right - x) / (right - left) for x, text in _ticks(backdrop, 0)[-1:]]
    return GAP + max([0, *overhangs])


def _ticks(backdrop: BackdropData, axis: int) -> list[Tick]:
    return backdrop["ticks"][axis] if "ticks" in backdrop else []


def _width(text: str) -> float:
    return float(text_to_path.get_text_width_height_descent(text, FontProperties(), ismath=False)[0])
