"""The landscape explorer: eqs. 12 and 14, with w and the estimate on sliders."""

import textwrap
from math import floor, log10
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import to_hex
from numpy.typing import ArrayLike

from complexlib.solver import validate
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.run import Run
from complexlib.solver.validate import Array
from complexlib.views.common.backdrop import SIDE, Backdrop, add_constraints, power_of_ten, short
from complexlib.views.common.embed import LiveView
from complexlib.views.common.picture import Picture
from complexlib.views.common.projection import Axes, choose_plane
from complexlib.views.explorer.landscape import Readout, landscape
from complexlib.views.explorer.still import draw_landscape

BOXES = {"surface": (76, 30, 290, 290), "scale": (452, 30, 16, 290), "cut": (580, 30, 404, 290)}
DECADES, BANDS_PER_DECADE = 7, 3
COLOURS = [to_hex(colormaps["YlOrBr_r"](shade)) for shade in np.linspace(0.25, 1, DECADES * BANDS_PER_DECADE)]

CAPTIONS = {
    "eq. 12": "Eq. 12 trades f against the violation. A larger w brings its minimiser nearer, in a narrower valley.",
    "short": "The estimate is short of the optimum, so min F is above 0. A Morrison step moves it by √(min F).",
    "exact": "The estimate equals the optimum: F is 0 there, whatever w is.",
    "past": "The estimate is past the optimum. F is 0 at a whole set of false zeros: feasible, but not optimal.",
}


def explore(
    problem: Problem,
    axes: Axes = None,
    *,
    through: ArrayLike | None = None,
    equation: int = 14,
    w: float = 10.0,
    estimate: float | None = None,
    run: Run | None = None,
) -> "Explorer":
    """Show a penalty landscape, with sliders for w and the estimate.

    Parameters
    ----------
    problem : Problem
        Its `window` sets the ground shown. Bounds are part of the penalty, so the picture reaches past them.
    axes : pair of names or indices, optional
        The two variables to show. The default is the first two.
    through : array_like, optional
        Where the other variables are held. The default is the known optimum, or else x0.
    equation : 12 or 14
    w, estimate : float
        Where the controls start. The default estimate is some way short of the optimum.
    run : Run, optional
        A run whose trail of best vertices is drawn over the landscape.

    Returns
    -------
    Explorer
        Its minima are those within the picture.

    Examples
    --------
    >>> import complexlib as cl
    >>> round(cl.explore(cl.problems.fence, w=1, estimate=-1).readout().min_F, 6)
    2.0
    """
    return Explorer(problem, axes, through, equation, w, estimate, run)


class Explorer(LiveView):
    """What `explore` returns."""

    _kind = "explorer"

    def __init__(
        self,
        problem: Problem,
        axes: Axes,
        through: ArrayLike | None,
        equation: int,
        w: float,
        estimate: float | None,
        run: Run | None,
    ) -> None:
        require_problem(problem)
        if through is None:
            through = np.clip(problem.x0, problem.lower, problem.upper) if problem.x_star is None else problem.x_star
        point = validate.vector("through", through, problem.n)
        self._land = land = landscape(problem, choose_plane(problem, axes).pair, tuple(point.tolist()))
        self._unit = problem.sign * problem.objective_scale
        self._settings = equation, w, land.f_star - self._unit * land.depth if estimate is None else estimate
        self._settings = equation, w, estimate = self._checked(None, None, None)

        surface = Backdrop(land.window, land.plane.labels, keep_clear=land.flat(land.optimum))
        surface.data["title"] = "Penalty landscape" if problem.n <= 2 else "A slice of the penalty landscape"
        add_constraints(surface, problem, land.points, ("hatched",))
        if run is not None:
            rows = np.unique(run.trace._best_rows())
            trail = surface.scaled(land.plane.project(run.trace._rows["x"][rows[rows >= 0]]))
            surface.add("trail", [np.clip(trail, -SIDE, 2 * SIDE)])
        cut = land.cut()
        main = int(np.ptp(cut[:, :2], axis=0).argmax())
        fixed = [f"{problem.variables[j]} = {point[j]:.4g}" for j in range(problem.n) if j not in land.plane.pair]
        notes = [f"{problem.name}. Hatched: infeasible."]
        if fixed:
            notes.append(
                f"A slice at {textwrap.shorten(', '.join(fixed), 90)}: the optimum and minima are the slice’s own."
            )
        if self._unit != 1:
            notes.append(f"In F, f is divided by {short(self._unit)}.")
        self._data = {
            "title": f"Penalty landscape of {problem.name}",
            "note": " ".join(notes),
            "controls": True,
            "trailed": run is not None,
            "boxes": BOXES,
            "colours": COLOURS,
            "captions": CAPTIONS,
            "equation": equation,
            "w": w,
            "estimate": estimate,
            "fStar": land.f_star,
            "best": land.best,
            "unit": self._unit,
            "stops": self._stops(land.height_of(estimate)),
            "surface": surface.data,
            "columns": land.heights.shape[1],
            "heights": _compact(land.heights, 3),
            "breaches": _compact(land.breaches, 3),
            "path": land.path.tolist(),
            "cut": [_compact(column, 5) for column in (land.flat(cut[:, :2])[:, main], cut[:, 2], cut[:, 3])],
            "cutEnds": cut[[0, -1], :2].tolist(),
            "cutOptimum": land.flat(land.optimum)[main],
            "panels": {number: self._panels(number, cut, main) for number in (12, 14)},
        }

    def _without_controls(self) -> "Explorer":
        """For a lab, which has controls of its own."""
        self._data["controls"] = False
        return self

    def _checked(self, equation: int | None, w: float | None, estimate: float | None) -> tuple[int, float, float]:
        own_equation, own_w, own_estimate = self._settings
        if (equation := own_equation if equation is None else equation) not in (12, 14):
            raise ValueError(f"equation must be 12 or 14, not {equation!r}.")
        w = validate.positive("w", own_w if w is None else w)
        return equation, w, validate.number("estimate", own_estimate if estimate is None else estimate)

    def _stops(self, chosen: float) -> list[tuple[float, Any]]:
        """The estimate slider's positions, with the false zeros of each one that is past the optimum."""
        land = self._land
        levels = np.union1d(np.linspace(0, land.depth, 21)[1:], [chosen] if chosen > 0 else [])
        past = {level: zeros for level, zeros in zip(levels.tolist(), land.false_zeros(levels), strict=True) if zeros}
        if chosen > 0 and chosen not in past:
            if chosen > land.depth / 20:
                raise ValueError(
                    f"No feasible point in the picture has f at that estimate. Try one near {land.f_star:.6g}."
                )
            past[chosen] = [land.optimum[None]]  # the set is still smaller than a grid cell
        valid = np.linspace(min(-2 * land.depth, chosen), 0, 41).tolist()
        stops: list[tuple[float, Any]] = [(land.f_star + self._unit * level, []) for level in valid]
        stops += [
            (land.f_star + self._unit * level, [line.round(3).tolist() for line in past[level]]) for level in past
        ]
        return sorted(
            (estimate if abs(estimate) > 1e-9 * abs(land.f_star) else 0.0, zeros) for estimate, zeros in stops
        )

    def _panels(self, equation: int, cut: Array, main: int) -> dict[str, Any]:
        """The colour scale and the cut's frame. Neither moves with the sliders."""
        land = self._land
        lowest = floor(log10(land.depth)) - 3 if equation == 12 else floor(2 * log10(land.depth)) - 3
        low, high = land.best + land.depth * np.array([-1.3, 2]) if equation == 12 else (0, 3 * land.depth)
        ends = land.flat(cut[[0, -1], :2])[:, main]
        frame = Backdrop(np.transpose([ends, [low, high]]), (land.plane.labels[main], "F" if equation == 12 else "√F"))
        frame.data["title"] = f"{frame.data['axes'][1]} along the dotted cut"
        across = np.interp(cut[:, main], cut[[0, -1], main], [0, SIDE])
        outline = np.column_stack([[0, *across, SIDE], [0, *(SIDE * (cut[:, 3] > 1e-9)), 0]])
        frame.add("hatched", [outline[np.r_[True, np.diff(outline[:, 1], 2) != 0, True]]])
        scale = {"title": "", "window": [0, lowest, 1, lowest + DECADES], "shapes": [], "labels": []}
        scale["axes"] = ["", "F − min F" if equation == 12 else "F"]
        scale["ticks"] = [[], [(k, power_of_ten(k)) for k in range(lowest, lowest + DECADES + 1)]]
        return {"scale": scale, "cut": frame.data}

    def readout(self, *, equation: int | None = None, w: float | None = None, estimate: float | None = None) -> Readout:
        """`min_F`, `violation` and `next_estimate`, as the view shows them. Defaults are the opening settings."""
        equation, w, estimate = self._checked(equation, w, estimate)
        self._zeros(estimate)  # raises if the estimate lies beyond every feasible value
        return self._land.readout(equation, w, estimate)

    def _zeros(self, estimate: float) -> list[Any]:
        if (level := self._land.height_of(estimate)) <= 0:
            return []
        return list(min(self._stops(level), key=lambda stop: abs(stop[0] - estimate))[1])

    def still(self, *, equation: int | None = None, w: float | None = None, estimate: float | None = None) -> Picture:
        """A matplotlib figure of the landscape. Defaults are the opening settings."""
        equation, w, estimate = self._checked(equation, w, estimate)
        zeros = self._zeros(estimate) if equation == 14 else []
        return draw_landscape(self._data, self._land, equation, w, estimate, zeros)


def _compact(values: Array, digits: int) -> list[float | None]:
    return [float(f"{value:.{digits}g}") if value == value else None for value in values.ravel().tolist()]
