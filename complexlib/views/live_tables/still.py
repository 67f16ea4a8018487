"""The opening picture of the tables' view, drawn with matplotlib from the data that its script gets."""

import textwrap
from typing import Any

import numpy as np

from complexlib.views.drawing.paint import legend_entries, mark, paint
from complexlib.views.drawing.picture import Picture, new_picture, plain
from complexlib.views.drawing.style import INK, OURS


def draw_tables(data: dict[str, Any]) -> Picture:
    table = data["tables"][0]
    printed, ours = table["printed"], table["ours"][0]
    verdict = ours["verdict"][1]
    with new_picture(f"{printed['title']}, above {ours['title']}. {verdict}", 10.4, 4.6) as picture:
        panels = picture.subplot_mosaic("pc;oc", width_ratios=(2.5, 1))
        for axes, cells, colour in ((panels["p"], printed, INK), (panels["o"], ours, OURS)):
            columns = [[cells["corner"], *cells["rows"]]]
            columns += [[f"Run {k}", *texts] for k, texts in enumerate(cells["texts"][:5], 1)]
            for (across, down), text in np.ndenumerate(columns):
                size = 9.5 if len(text) > 9 else 10.5
                axes.text(across, -down, text, ha="right", va="center", size=size, linespacing=1, in_layout=False)
            axes.set(xlim=(-0.85, 5.05), ylim=(-len(columns[0]) + 0.5, 0.4))
            axes.set_title(plain(cells["title"]), loc="left", color=colour, weight="bold")
            axes.set_axis_off()
        chart = panels["c"]
        for curve in ours["curves"][:5]:
            chart.plot(*np.reshape([point for point in curve if point], (-1, 2)).T, color=OURS, lw=1, alpha=0.4)
        for cells, role in ((ours, "computed"), (printed, "printed")):
            mark(chart, role, [point for trial in cells["points"] for point in trial if point])
        paint(chart, table["chart"])
        chart.legend(handles=legend_entries(["printed", "computed"]), loc="lower left", handletextpad=0, borderpad=0)
        if words := ": ".join(filter(None, [data["settings"][0], verdict])):
            picture.suptitle(plain(textwrap.fill(words, 110)), x=0.01, ha="left", size=12)
    return picture


def draw_lineup(data: dict[str, Any]) -> Picture:
    table = data["tables"][0]
    lineup = table["ours"][0]["lineups"][0]
    with new_picture(f"{lineup['title']}: six strips of five errors. One is the paper's.", 8, 4.2) as picture:
        axes = picture.add_subplot(title=f"{lineup['title']}. Which strip is the paper's?")
        for k, strip in enumerate(lineup["strips"].values()):
            axes.plot(strip, np.linspace(-0.2, 0.2, 5) - k, "o", color=OURS)
        paint(axes, table["chart"])
        picture.text(0.99, 0.02, f"It is {list(lineup['strips'])[lineup['place']]}.", rotation=180, ha="right", size=10)
    return picture
