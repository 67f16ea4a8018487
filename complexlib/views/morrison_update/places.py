"""The objective-violation plane. The image of x is (f, √(w V)), and a stage finds the image nearest the estimate.

Here an image, or `place`, is the complex number `height` + i √w `breach`, which are as in `Landscape`.
`Places.shown` turns it into the user's own sign and units.
"""

from math import sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from scipy.ndimage import map_coordinates

from complexlib.arrays import Array
from complexlib.solver import validate
from complexlib.solver.problem import Problem, require_problem
from complexlib.views.drawing.paint import mark
from complexlib.views.drawing.style import BEST, COMPLEX, ESTIMATE, INK, PAINTS
from complexlib.views.explorer.landscape import FEWEST_CALLS, Landscape, usual_landscape_calls
from complexlib.views.geometry.backdrop import SIDE
from complexlib.views.geometry.contours import tracer
from complexlib.views.geometry.probe import ProblemProbe

LOW, HIGH = -1.15 - 0.3j, 0.5 + 1.35j  # the places at the corners of a picture, in units of the first gap


class Places:
    """The attainable set. A row of one of the `paths` is (across, up, height, breach), as in `Landscape.path`."""

    def __init__(self, problem: Problem, w: float, estimate: float) -> None:
        require_problem(problem)
        self.w, estimate = validate.positive("w", w), validate.number("estimate", estimate)
        if problem.n > 2:
            raise ValueError(f"The compass is drawn for one or two variables, and this problem has {problem.n}.")
        probe = ProblemProbe(problem)
        with probe.budget(usual_landscape_calls(problem), FEWEST_CALLS):
            self.land = land = Landscape(probe)
            share = max(probe.share, 0.1)
        self.unit, self.gap = problem.sign * problem.objective_scale, -land.height_of(estimate)
        if self.gap <= 0:
            side = "above" if problem.maximize else "below"
            raise ValueError(f"The estimate must be {side} the optimum, {land.f_star:.6g}.")
        self.labels = (
            "objective f(x)",
            "violation √(w V(x))" + f" × {problem.objective_scale:g}" * (abs(self.unit) != 1),
        )
        past = np.linspace(0, HIGH.real * self.gap, 1 + round(10 * share))[1:]
        feasible = [bool(zeros) for zeros in land.false_zeros(past)]
        feasible[: np.argmax(feasible)] = [True] * int(np.argmax(feasible))  # a narrow tip slips through the grid
        self.highest = float(np.r_[0, past][[*feasible, False].index(False)])
        if problem.n == 1:
            self.paths = _curve(land, self.gap, round(400 * share))
            self.edges, self.region = [path[:, 2:] for path in self.paths], np.empty((0, 2))
        else:
            lower, upper = _edges(land, past, feasible)
            self.paths, self.edges, self.region = (
                [land.path[:, :4]],
                [np.array(lower)],
                np.array(lower + upper[::-1]),
            )
        self.roof = float(self.region[self.region[:, 0] > 0, 1].max(initial=0))  # the greatest √V just past f*

    def place(self, readings: Array) -> Any:
        return readings[..., -2] + 1j * sqrt(self.w) * readings[..., -1]

    def shown(self, places: Any) -> tuple[Any, Any]:
        return self.land.f_star + self.unit * np.real(places), abs(self.unit) * np.imag(places)

    def window(self, low: complex, high: complex) -> Array:
        """The corners of a picture, from two places in units of the first gap."""
        return np.sort(np.transpose(self.shown(self.gap * np.array([low, high]))), axis=0)

    def nearest(self, aim: float) -> Array:
        """The row nearest an estimate at this height, taking each path as straight between its rows."""
        rows = np.vstack([path[:-1] for path in self.paths])
        steps = np.vstack([np.diff(path, axis=0) for path in self.paths])
        start, step = self.place(rows) - aim, self.place(steps)
        shares = np.clip(-(start * step.conj()).real / (abs(step) ** 2 + 1e-300), 0, 1)
        return np.asarray((rows + shares[:, None] * steps)[abs(start + shares * step).argmin()])

    def draw(self, panel: Axes, swings: int, *, angle: bool = False) -> float:
        """Draws the attainable set and the first updates. Returns the last estimate."""

        def write(words: str, place: complex, right: float, up: float, colour: str = INK) -> None:
            offset = (right * np.sign(self.unit), up)
            style: dict[str, Any] = {"ha": "center", "va": "center", "size": 13, "color": colour}
            panel.annotate(words, self.shown(place), offset, textcoords="offset points", **style)

        def arc(centre: float, arm: complex, to: float, **style: Any) -> None:
            panel.plot(*self.shown(centre + abs(arm) * np.exp(1j * np.linspace(np.angle(arm), to, 40))), **style)

        panel.axhline(0, color=INK, lw=0.8)
        panel.fill(*self.shown(self.place(self.region)), color=PAINTS["attainable"]["fill"], lw=0)
        for edge in self.edges:
            panel.plot(*self.shown(self.place(edge)), color=PAINTS["graph"]["line"])
        if sqrt(self.w) * self.roof > self.gap:
            write("attainable\nset", self.gap * (0.25 + 0.65j), 0, 0)
        aim, labelled = -self.gap, -np.inf
        for k in range(1, swings + 1):
            arm = self.place(self.nearest(aim)) - aim
            arc(aim, arm, 0, color=ESTIMATE, ls="--")
            panel.plot(*self.shown(np.array([aim, aim + arm])), color=COMPLEX, marker="o", markevery=[0])
            mark(panel, "best", self.shown(aim + arm))
            if min(-aim, (aim - labelled) / 2) > 0.06 * self.gap:  # clear of the star and of the last label
                labelled = aim
                write(f"$f^{{({k})}}$", aim, 0, -15, ESTIMATE)
            if k == 1 and arm.imag:
                write("nearest", aim + arm, 36, 6, BEST)
                write("√F", aim + arm / 2, -12, 12, COMPLEX)
            aim += abs(arm)
        if angle and (edge := self.place(self.land.path[2, :4])).imag:
            corner = 0.05 * self.gap * edge / abs(edge)
            arc(0, corner, np.pi, color=INK, lw=1)
            write("θ", 0.09 * self.gap * np.exp(0.5j * (np.angle(corner) + np.pi)), 0, 0)
            start, end = (self.shown(self.gap * (across - 0.14j)) for across in (-1, 0))
            panel.annotate("", start, end, arrowprops={"arrowstyle": "<->"})
            write("gap", self.gap * (-0.5 - 0.14j), 0, 10)
        mark(panel, "optimum", self.shown(0))
        write("$f^*$", 0, 8, -15)
        return float(self.shown(aim)[0])


def _curve(land: Landscape, gap: float, count: int) -> list[Array]:
    """One variable attains a curve. It is followed far past the window, where a minimiser may run off to."""
    tail = np.geomspace(0.01, 1e4, count // 2)
    across = np.unique([*-tail, *np.linspace(0, 1, count), *land.path[:, 0], *1 + tail])
    rows = land.along(np.column_stack([across, np.full(len(across), 0.5)]))[:, :4]
    joined = rows[:-1, 2] * rows[1:, 2] >= -gap * gap  # and not across a pole, or where a function fails
    return [path for path in np.split(rows, np.flatnonzero(~joined) + 1) if len(path) > 1]


def _edges(land: Landscape, past: Array, feasible: list[bool]) -> tuple[list[Any], list[Any]]:
    """The least and the greatest √V at each height. Below f*, the least is on the path of minimisers."""
    contours, cells = tracer(land.heights), (np.array(land.heights.shape) - 1) / SIDE
    lower, upper = land.path[::-1, 2:4].tolist(), []
    below = np.nanmin(land.heights) * (1 - np.linspace(0, 1, 30)[1:] ** 2)
    for level, reached in zip([*below, *past], [False] * len(below) + feasible, strict=True):
        places = np.vstack([np.empty((0, 2)), *contours.lines(level)])
        breaches = map_coordinates(land.violations, (places[:, ::-1] * cells).T, order=1, mode="nearest")
        if (breaches := breaches[np.isfinite(breaches)]).size:
            upper.append([level, breaches.max()])
            lower += [[level, 0 if reached else breaches.min()]] * int(level > 0)
    return lower, upper
