"""The frame that the still of a live view is drawn in."""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib.axes import Axes

from complexlib.views.common.paint import paint, panel
from complexlib.views.common.picture import Picture, new_picture, plain


@contextmanager
def sheet(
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
