"""An explorer, drawn with matplotlib from the data that its script gets."""

from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from complexlib.arrays import Array
from complexlib.views.drawing.paint import legend_entries, mark
from complexlib.views.drawing.picture import Picture
from complexlib.views.drawing.still import sheet
from complexlib.views.drawing.style import BEST, COMPLEX, ESTIMATE, INK
from complexlib.views.explorer.landscape import PLACE, Landscape
from complexlib.views.geometry.backdrop import Backdrop


def draw_landscape(data: dict[str, Any], land: Landscape, equation: int, w: float, estimate: float) -> Picture:
    found, level = land.readout(equation, w, estimate), land.height_of(estimate)

    def penalty(height: Array, breach: Array) -> Array:
        return w * breach**2 + (height + land.best if equation == 12 else (height - level) ** 2)

    caption = data["captions"]["eq. 12" if equation == 12 else "past" if level > 0 else "short" if level else "exact"]
    caption = data["captions"]["beyond"] if land.is_cut_off(found) else caption
    name, symbol = ("Quadratic penalty", "Q") if equation == 12 else ("Morrison’s penalty", "F")
    facts = f"{name} · w = {w:.4g} · min {symbol} = {found.min_F:.4g}"
    if equation == 14:
        facts += f" · estimate {estimate:.6g} → {found.next_estimate:.6g}"
    facts += f" · violation = {found.violation:.3g}"
    cut, zeros = data["cut"], data.get("zeros", [])
    along, height, breach = np.array(cut["line"], float)
    profile = penalty(height, breach) ** (1 if equation == 12 else 0.5)
    low, high = (
        land.best + land.depth * np.array([-1.6, 2]) if equation == 12 else (0, max(3 * land.depth, -1.5 * level))
    )
    frame = Backdrop(
        np.transpose([cut["frame"]["window"][::2], [low, high]]), ("", "Q" if equation == 12 else "√F")
    ).data
    frame |= {"title": f"{frame['axes'][1]} along the dotted line", "shapes": cut["frame"]["shapes"], "wide": True}
    frame["axes"][0], frame["ticks"][0] = cut["frame"].get("axes", [""])[0], cut["frame"].get("ticks", [[]])[0]
    legend = legend_entries(["optimum", "best"])
    legend[1].set_label("minimiser")
    subject = f"{data['title']}, and a cut through it."
    with sheet([data["surface"], frame], legend, caption, facts, data["note"], subject) as (picture, (surface, side)):
        lowest, highest = data["decades"][equation]
        bands = np.linspace(lowest, highest, len(data["colours"]) + 1)
        F = penalty(land.heights, land.breaches) - (found.min_F if equation == 12 else 0)
        shades = np.log10(np.clip(F, 1.01 * 10.0**lowest, 0.99 * 10.0**highest))
        filled = surface.contourf(shades, bands, colors=data["colours"], extent=land.window.T.ravel(), zorder=0)
        filled.set(edgecolor="#7a3c0050", linewidth=0.4, antialiased=False)

        if zeros:
            legend[1] = Line2D([], [], color=ESTIMATE, lw=4, label="false zeros")
        legend += surface.plot(*land.flat(land.path[:, PLACE]).T, color=BEST, lw=1.6, label="path")
        legend += surface.plot(*land.flat(np.array(cut["places"])).T, color=INK, ls=":", lw=1.2, label="cut")
        legend += [Line2D([], [], color=COMPLEX, lw=1.3, label="the run")] * bool(data["start"])
        for stretch in zeros:
            surface.plot(*land.flat(np.array(stretch)).T, color=ESTIMATE, lw=4, marker="s" * (len(stretch) == 1), ms=9)
        mark(surface, "optimum", land.flat(land.optimum))
        side.plot(along, profile, color=COMPLEX)
        mark(side, "optimum", np.column_stack([along, profile])[(breach == 0) & (height == 0)][:1])
        if found.at:
            mark(surface, "best", found.at)
            mark(side, "best", [along[np.nanargmin(profile)], np.nanmin(profile)])
    return picture
