"""An explorer, drawn with matplotlib from the data that its script gets."""

from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from matplotlib.lines import Line2D

from complexlib.solver.validate import Array
from complexlib.views.common.paint import legend_entries, mark
from complexlib.views.common.picture import Picture
from complexlib.views.common.still import sheet
from complexlib.views.common.style import BEST, COMPLEX, ESTIMATE, INK
from complexlib.views.explorer.landscape import Landscape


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
    with sheet(data, backdrops, legend, caption, facts, f"{data['title']}, and a cut through it.") as (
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
