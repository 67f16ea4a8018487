"""The frame that the still of a live view is drawn in."""

import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from matplotlib.axes import Axes

from complexlib.views.drawing.paint import paint
from complexlib.views.drawing.picture import Picture, new_picture, plain
from complexlib.views.geometry.backdrop import BackdropData

# 12-point text is then 22 pixels high on a slide, and the hatching repeats exactly, which compresses well.
DOTS_PER_INCH = 108


@contextmanager
def sheet(
    backdrops: Sequence[BackdropData], legend: list[Any], caption: str, facts: str, note: str, subject: str
) -> Iterator[tuple[Picture, list[Axes]]]:
    """One large painted panel, and beside it the words and a small one or two, as a live view has them.

    A backdrop is square unless it says `wide`. Entries may be added to `legend` inside the block.
    """
    with new_picture(f"{subject} {facts}. {caption}", 8.8, 4.6) as picture:
        picture.dpi = DOTS_PER_INCH
        stage, side = picture.subfigures(1, 2, width_ratios=(11, 10), squeeze=False)[0]
        words, row, key = side.subfigures(3, 1, height_ratios=(27, 53, 20))
        widths = [1.15 if backdrop.get("wide") else 1 for backdrop in backdrops[1:]]
        panels = [stage.subplots(), *row.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0]]
        for axes, backdrop in zip(panels, backdrops, strict=True):
            axes.set(title=plain(backdrop["title"]), box_aspect=None if backdrop.get("wide") else 1)
        yield picture, panels
        for axes, backdrop in zip(panels, backdrops, strict=True):
            paint(axes, backdrop)
        words.text(0.02, 0.95, _wrapped(caption, 40, 4), va="top", weight="bold")
        words.text(
            0.02,
            0.0,
            _wrapped(
                " · ".join(fact.replace(" ", "\u00a0") for fact in facts.split(" · ")),
                45,
                2 if len(caption) > 66 else 3,
            ),
            va="bottom",
        )
        spacing = {"handletextpad": 0.3, "handlelength": 1.2, "columnspacing": 0.8, "labelspacing": 0.15}
        key.legend(handles=legend, ncols=3, loc="upper left", borderaxespad=0, borderpad=0.2, **spacing)
        key.text(0.02, 0.04, _wrapped(note, 58, 2), size=9, color="#444444", va="bottom")


def _wrapped(text: str, width: int, lines: int) -> str:
    return plain(textwrap.fill(text, width, max_lines=lines, placeholder=" …"))


def bare(backdrop: BackdropData, title: str) -> BackdropData:
    """A backdrop for a small panel, which has no room for ticks and labels."""
    return backdrop | {"title": title, "labels": [], "axes": ["", ""], "ticks": [[], []]}
