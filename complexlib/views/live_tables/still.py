"""The opening picture of the tables' view, drawn with matplotlib from the data that its script gets."""

import textwrap
from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes

from complexlib.arrays import Array
from complexlib.views.drawing.paint import legend_entries, mark, paint
from complexlib.views.drawing.picture import Picture, new_picture, plain
from complexlib.views.drawing.style import INK, OURS
from complexlib.views.live_tables.payload import GROUP, Reading, RebuildData, TableData

LONG_ENTRY = 9  # characters: a longer entry is written smaller


def draw_tables(data: RebuildData) -> Picture:
    table = data["tables"][0]
    printed, ours = table["printed"], table["ours"][0]
    verdict = ours["verdict"]["text"] if ours["verdict"] else ""
    with new_picture(f"{printed['title']}, above {ours['title']}. {verdict}", 10.4, 4.6) as picture:
        panels = picture.subplot_mosaic("pc;oc", width_ratios=(2.5, 1))
        _write_table(panels["p"], printed, INK)
        _write_table(panels["o"], ours, OURS)
        chart = panels["c"]
        for run in ours["runs"][:GROUP]:
            chart.plot(*_places(run["curve"]).T, color=OURS, lw=1, alpha=0.4)
        for entries, role in ((ours, "computed"), (printed, "printed")):
            mark(chart, role, _places(reading for run in entries["runs"] for reading in run["readings"]))
        paint(chart, table["chart"])
        chart.legend(handles=legend_entries(["printed", "computed"]), loc="lower left", handletextpad=0, borderpad=0)
        if words := ": ".join(filter(None, [data["settings"][0], verdict])):
            picture.suptitle(plain(textwrap.fill(words, 110)), x=0.01, ha="left", size=12)
    return picture


def _write_table(axes: Axes, table: TableData, colour: str) -> None:
    columns = [[table["corner"], *table["rows"]]]
    columns += [[f"Run {k}", *run["texts"]] for k, run in enumerate(table["runs"][:GROUP], 1)]
    for (across, down), text in np.ndenumerate(columns):
        size = 9.5 if len(text) > LONG_ENTRY else 10.5
        axes.text(across, -down, text, ha="right", va="center", size=size, linespacing=1, in_layout=False)
    axes.set(xlim=(-0.85, 5.05), ylim=(-len(columns[0]) + 0.5, 0.4))
    axes.set_title(plain(table["title"]), loc="left", color=colour, weight="bold")
    axes.set_axis_off()


def _places(readings: Iterable[Reading | None]) -> Array:
    return np.reshape([(each["evaluations"], each["logError"]) for each in readings if each], (-1, 2))


def draw_lineup(data: RebuildData) -> Picture:
    table = data["tables"][0]
    lineup = table["ours"][0]["lineups"][0]
    with new_picture(f"{lineup['title']}: six strips of five errors. One is the paper's.", 8, 4.2) as picture:
        axes = picture.add_subplot(title=f"{lineup['title']}. Which strip is the paper's?")
        for k, strip in enumerate(lineup["strips"]):
            axes.plot(strip["logErrors"], np.linspace(-0.2, 0.2, GROUP) - k, "o", color=OURS)
        paint(axes, table["chart"])
        answer = lineup["strips"][lineup["printed"]]["name"]
        picture.text(0.99, 0.02, f"It is {answer}.", rotation=180, ha="right", size=10)
    return picture
