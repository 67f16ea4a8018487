"""The landscape explorer: the quadratic penalty Q and Morrison's F, with w and the estimate on sliders."""

import textwrap
from collections.abc import Collection
from math import floor, log10
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from numpy.typing import ArrayLike

from complexlib.arrays import Array
from complexlib.solver import validate
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.run import Run
from complexlib.views.drawing.picture import Picture
from complexlib.views.explorer.landscape import BREACH, HEIGHT, PLACE, Landscape, Readout
from complexlib.views.explorer.still import draw_landscape
from complexlib.views.geometry.backdrop import SIDE, Backdrop, add_constraints, compact, grid, short
from complexlib.views.geometry.cost import affordable
from complexlib.views.geometry.projection import Axes
from complexlib.views.web.embed import LiveView, chosen

DECADES, BANDS_PER_DECADE = 7, 3
COLOURS = [to_hex(colormaps["YlOrBr_r"](shade)) for shade in np.linspace(0.25, 1, DECADES * BANDS_PER_DECADE)]

CAPTIONS = {
    "eq. 12": "A larger w moves the minimiser of Q nearer to the optimum, but makes Q more ill-conditioned.",
    "short": "The estimate is short of the optimum, so min F is above 0.",
    "beyond": "The minimiser lies beyond the picture, so the true minimum is lower than this. Raise w.",
    "exact": "The estimate equals the optimum: F is 0 there, whatever w is.",
    "past": "The estimate is past the optimum. F is 0 at a whole set of false zeros: feasible, but not optimal.",
}


def explore(
    problem: Problem,
    axes: Axes = None,
    *,
    through: ArrayLike | None = None,
    equation: int = 14,
    w: float | None = None,
    estimate: float | None = None,
    run: Run | None = None,
    controls: Collection[str] | None = None,
) -> "Explorer":
    """Show a penalty landscape, with sliders for w and the estimate.

    Parameters
    ----------
    problem : Problem
        Bounds are part of the penalty, so the picture reaches past them.
    axes : pair of names or indices, optional
        The two variables to show. The default is the first two.
    through : array_like, optional
        Where the other variables are held. The default is the optimum.
    equation : 12 or 14
        The penalty, by its number in the paper: 12 is the quadratic penalty Q, and 14 is Morrison's F.
    w, estimate : float, optional
        Where the controls start. The defaults suit the problem's scale, with the estimate short of the optimum.
    run : Run, optional
        A run whose trail of best vertices is drawn over the landscape.
    controls : list of str, optional
        Which of "equation", "w", "estimate" and "step" to offer. The default is all.

    Returns
    -------
    Explorer
        Its minima are those within the picture, and it says when one lies beyond.

    Examples
    --------
    >>> import complexlib as cl
    >>> round(cl.explore(cl.problems.fence, w=1, estimate=-1).readout().min_F, 6)
    2.0
    """
    return Explorer(problem, axes, through, equation, w, estimate, run, controls)


class Explorer(LiveView):
    """What `explore` returns."""

    _kind = "explorer"
    _scripts = ("explorer/path.js", "explorer/explorer.js")

    def __init__(
        self,
        problem: Problem,
        axes: Axes,
        through: ArrayLike | None,
        equation: int,
        w: float | None,
        estimate: float | None,
        run: Run | None,
        controls: Collection[str] | None,
    ) -> None:
        require_problem(problem)
        offered = chosen(controls, ("equation", "w", "estimate", "step"))
        point = None if through is None else validate.vector("through", through, problem.n)
        self._land = land = Landscape(problem, axes, point)
        self._unit = problem.sign * problem.objective_scale
        below = land.f_star - self._unit * land.depth
        usual = land.usual_power(equation, below)  # the slider reaches three powers of ten each way
        self._settings = equation, 10.0**usual if w is None else w, below if estimate is None else estimate
        self._settings = equation, w, estimate = self._checked(None, None, None)

        surface = Backdrop(land.window, land.plane.labels, keep_clear=land.flat(land.optimum))
        surface.data["title"] = "Penalty landscape" if problem.n <= 2 else "A slice of the penalty landscape"
        # Each of the estimate slider's positions past the optimum has false zeros to find, and a cut of its own.
        with affordable(land._read, land.probes, 2 * land.heights.size + 3000, least=0.15) as share:
            side = max(9, round(land.heights.shape[1] * share**0.5))
            add_constraints(surface, problem, grid(land.plane, land.window, land.through, side), ("hatched",))
            stops = self._stops(land.height_of(estimate), round(20 * share))
            cut = self._cut(land.cut())
        if run is not None:
            trail = surface.scaled(land.plane.project(run.trace.trail()))
            surface.add("trail", [np.clip(trail, -SIDE, 2 * SIDE)])
        fixed = [
            f"{problem.variables[j]} = {land.through[j]:.4g}" for j in range(problem.n) if j not in land.plane.pair
        ]
        notes = [f"{problem.name}. Darker is lower. Hatched: infeasible.", land.remark]
        if fixed:
            notes.append(f"Minima are those of the slice at {textwrap.shorten(', '.join(fixed), 70)}.")
        if land.errors:
            notes.append(f"Blank: a function fails ({textwrap.shorten(str(land.errors[0]), 90)}).")
        notes += ["For a maximum, Q uses −f."] * problem.maximize
        notes += [f"In the penalty, f is divided by {short(problem.objective_scale)}."] * (problem.objective_scale != 1)
        self._data = {
            "title": f"Penalty landscape of {problem.name}",
            "note": " ".join(filter(None, notes)),
            "controls": offered,
            "usual": usual,
            "start": None if run is None else land.plane.project(run.problem.x0).tolist(),
            "colours": COLOURS,
            "captions": {key: "In this slice only. " * (problem.n > 2) + words for key, words in CAPTIONS.items()},
            "equation": equation,
            "w": w,
            "estimate": estimate,
            "fStar": land.f_star,
            "best": land.best,
            "unit": self._unit,
            "stops": stops,
            "surface": surface.data,
            "columns": land.heights.shape[1],
            "heights": compact(land.heights, 3),
            "breaches": compact(land.breaches, 3),
            "path": land.path.tolist(),
            "cut": cut,
            "depth": land.depth,
            "decades": {12: _decades(land.depth), 14: _decades(land.depth**2)},
        }

    def _checked(self, equation: int | None, w: float | None, estimate: float | None) -> tuple[int, float, float]:
        own_equation, own_w, own_estimate = self._settings
        if (equation := own_equation if equation is None else equation) not in (12, 14):
            raise ValueError(f"equation must be 12 or 14 (the quadratic penalty, or Morrison's), not {equation!r}.")
        w = validate.positive("w", own_w if w is None else w)
        return equation, w, validate.number("estimate", own_estimate if estimate is None else estimate)

    def _stops(self, opening: float, count: int) -> list[dict[str, Any]]:
        """The estimate slider's positions."""
        land = self._land
        levels = {*np.linspace(min(-2 * land.depth, opening), 0, 41), *np.linspace(0, land.depth, count + 1)}
        stops = [self._stop(level, required=level == opening) for level in levels | {max(opening, 0)}]
        return sorted(filter(None, stops), key=lambda stop: stop["estimate"])

    def _stop(self, level: float, *, required: bool = False) -> dict[str, Any]:
        """An estimate. If it is past the optimum, also its false zeros and a cut through them; or empty, with none."""
        land = self._land
        estimate = float(land.f_star + self._unit * level)
        stop: dict[str, Any] = {"estimate": estimate if abs(estimate) > 1e-9 * abs(land.f_star) else 0.0}
        if level <= 0:
            return stop
        (zeros,) = land.false_zeros(np.array([level]))
        if not zeros and required:
            if level > land.depth / 20:
                raise ValueError(
                    f"No feasible point in the picture has f at that estimate. Try one near {land.f_star:.6g}."
                )
            zeros = [land.optimum[None]]  # the set is still smaller than a grid cell
        if not zeros:
            return {}
        return stop | {
            "zeros": [line.round(3).tolist() for line in zeros],
            "cut": self._cut(land.cut_through(zeros, level)),
        }

    def _cut(self, rows: Array) -> dict[str, Any]:
        """A cut's places and readings, from left to right, and the frame that its profile is drawn in."""
        land = self._land
        main = np.ptp(rows[:, PLACE], axis=0).argmax()
        rows = rows if rows[0, main] <= rows[-1, main] else rows[::-1]
        if land.problem.n == 1:
            along = land.flat(rows[:, PLACE])[:, 0]
            frame = Backdrop(np.array([[along[0], 0], [along[-1], 1]]), (land.plane.labels[0], ""))
        else:  # the cut may bend, so neither variable can measure it
            along = np.r_[0, np.hypot(*np.diff(rows[:, PLACE], axis=0).T).cumsum()]
            frame = Backdrop(np.array([[0, 0], [along[-1], 1]]))
        across = np.interp(along, along[[0, -1]], [0, SIDE])
        outline = np.column_stack([[0, *across, SIDE], [0, *(SIDE * (rows[:, BREACH] > 1e-9)), 0]])
        frame.add("hatched", [outline[np.r_[True, np.diff(outline[:, 1], 2) != 0, True]]])
        line = [
            compact(along, 7 if land.problem.n == 1 else 4),
            compact(rows[:, HEIGHT], 4),
            compact(rows[:, BREACH], 4),
        ]
        return {"frame": frame.data, "line": line, "places": rows[:, PLACE].round(3).tolist()}

    def readout(self, *, equation: int | None = None, w: float | None = None, estimate: float | None = None) -> Readout:
        """`min_F`, `violation` and `next_estimate`, as the view shows them. Defaults are the opening settings."""
        equation, w, estimate = self._checked(equation, w, estimate)
        self._stop(self._land.height_of(estimate), required=True)  # raises if it lies beyond every feasible value
        return self._land.readout(equation, w, estimate)

    def still(self, *, equation: int | None = None, w: float | None = None, estimate: float | None = None) -> Picture:
        """A matplotlib figure of the landscape. Defaults are the opening settings."""
        equation, w, estimate = self._checked(equation, w, estimate)
        stop = self._stop(self._land.height_of(estimate), required=True) if equation == 14 else {}
        return draw_landscape(self._data | stop, self._land, equation, w, estimate)


def _decades(size: float) -> tuple[int, int]:
    """The powers of ten that the colours span, around a typical size of F."""
    lowest = floor(log10(size)) - 3
    return lowest, lowest + DECADES
