"""The geometry of the penalty functions on a line, a plane or a slice, for every w and estimate at once.

Both penalties see a point only through two numbers: f, and the root of the summed squared violations.
Here these are its `height` (f - f*, scaled, and signed for minimising) and its `breach`.
"""

import warnings
from dataclasses import dataclass
from math import inf, sqrt
from typing import Any

import numpy as np
from scipy.optimize import minimize

from complexlib.arrays import Array
from complexlib.solver.merit import squared_violations
from complexlib.solver.problem import Problem
from complexlib.views.geometry.backdrop import SIDE, grid, sample, tracer
from complexlib.views.geometry.cost import affordable, count_call
from complexlib.views.geometry.optimum import NO_OPTIMUM, Optimum, find_optimum, typical
from complexlib.views.geometry.projection import Axes, choose_plane
from complexlib.views.geometry.window import choose_window

GRID_SIDE, LINE_POINTS = 71, 401
PATH_CALLS = 2000  # about what the path of minimisers takes, however coarse the grid
PLACE, HEIGHT, BREACH, VIOLATION = slice(0, 2), 2, 3, 4  # the columns of a path or a cut
GAPS = np.r_[
    np.geomspace(2e-3, 0.1, 5), np.geomspace(0.14, 10, 14), 30, 1e3
]  # of the path's knots, as shares of f's fall
KNOT_STEPS = 10  # readings from one knot to the next
# These are shares of the picture.
SHORTEST_STRIDE, LONGEST_STRIDE = 1e-3, 0.1  # of the simplex that looks for the next knot
VISIBLE = 0.01  # a move that gives a direction
NEAR = 0.15  # how far from the optimum the minimiser may open
EDGE = 1e-3  # a minimiser this near the edge was stopped by it


@dataclass(frozen=True)
class Readout:
    """The minimum of a penalty function. `next_estimate` is the update's, and None for the quadratic penalty."""

    min_F: float
    violation: float
    next_estimate: float | None
    at: tuple[float, float] | None  # None if F is 0 on a whole set


def _slice_optimum(problem: Problem, pair: tuple[int, ...], through: Array) -> Optimum | None:
    """The best point with the variables outside `pair` held as in `through`."""
    held = ~np.isin(range(problem.n), pair)
    if any(held[j] for j, _ in problem.broken_bounds(through)):
        return None
    bounds = np.where(held, through, [problem.lower, problem.upper]).T.tolist()
    return find_optimum(
        problem.replace(x0=np.where(held, through, problem.x0), bounds=bounds, x_star=None, f_star=None), through
    )


class Landscape:
    """Places are given as fractions of the window, from (0, 0) to (1, 1). A slice is through the optimum by default."""

    def __init__(self, problem: Problem, axes: Axes = None, through: Array | None = None) -> None:
        self.problem, self.plane = problem, (plane := choose_plane(problem, axes))
        if through is None or problem.n <= 2:
            found, failure = find_optimum(problem), NO_OPTIMUM
        else:
            found = _slice_optimum(problem, plane.pair, through)
            failure = "No feasible optimum was found in this slice. Leave `through` out, to slice through the optimum."
        if found is None:
            self._read(np.clip(problem.x0, problem.lower, problem.upper))  # if it raises, its own error says most
            raise ValueError(failure)
        self.through, self.remark = found.x, found.remark
        self.f_star = float(f"{found.f:.12g}")  # rounded, so that an estimate typed as the optimum counts as exact
        self.best = problem.sign * found.f / problem.objective_scale
        self.window = choose_window(problem, plane, found.x[None])
        self.optimum = (plane.project(found.x) - self.window[0]) / np.ptp(self.window, axis=0)
        self._corner, self._edges = self.point(np.zeros(2)), np.ptp(self.window, axis=0)[:, None] * plane.basis

        self.errors: list[Exception] = []
        self.probes = self.point(np.linspace(0.31, 0.69, 10)[:, None] * np.ones(2))
        finest = GRID_SIDE**2 if problem.n > 1 else 2 * LINE_POINTS
        least = (PATH_CALLS + finest / 10) / (PATH_CALLS + finest)
        with affordable(self._read, self.probes, PATH_CALLS + finest, least=least) as share:
            nodes = share * (PATH_CALLS + finest) - PATH_CALLS
            with warnings.catch_warnings(action="ignore"):  # the picture may hold a pole
                self._survey(round(sqrt(nodes) if problem.n > 1 else nodes / 2))

    def _survey(self, side: int) -> None:
        self.points = grid(self.plane, self.window, self.through, side)
        readings = sample(self._read, self.points, self.errors)
        if np.isnan(readings).any(axis=-1).all():
            if self.errors:
                raise self.errors[0]
            raise ValueError("The problem's functions are not finite anywhere in the picture: change its window.")
        readings[np.isnan(readings).any(axis=-1)] = np.nan
        values, self.breaches, _ = np.moveaxis(readings, -1, 0)
        rows, columns = values.shape
        self._places = np.stack(np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 1, rows)), axis=-1)
        self.heights = values - self.best
        # How far f falls if the constraints are dropped sets the scale of the path. The sliders and axes share it,
        # unless the picture is of our own choosing, when its far corners say little, and may hold a pole.
        nearby, below = np.nanquantile(abs(self.heights), 0.1), (self.heights < 0) & (self.breaches > 0)
        fall = max(-np.nanmin(self.heights), nearby)
        framed = self.problem.window is not None
        self.depth, self._fall = (
            float(f"{size:.1g}") or 1.0 for size in (fall if framed else nearby, min(fall, 30 * nearby))
        )
        self.fair_w = typical(self.heights[below] / self.breaches[below]) ** 2  # it weighs f and √V alike
        self.path = self._trace_path()

    def point(self, place: Array) -> Array:
        return self.plane.lift(self.window[0] + place * np.ptp(self.window, axis=0), self.through)

    def flat(self, place: Array) -> Array:
        return np.asarray(self.window[0] + place * np.ptp(self.window, axis=0))

    def _read(self, x: Array) -> tuple[float, float, float]:
        squares, largest = squared_violations(self.problem, x)
        return self.problem.sign * self.problem.f(x) / self.problem.objective_scale, sqrt(squares), largest

    def along(self, places: Array) -> Array:
        """Rows of (across, up, height, breach, largest violation)."""
        return np.hstack([places, sample(self._read, self.point(places)) * np.ones(3) - [self.best, 0, 0]])

    def _trace_path(self) -> Array:
        """The minimisers of Morrison's F as the estimate falls away from f*. Those of Q lie on the same path."""
        w = self.fair_w

        def distance(place: Array, gap: float) -> float:
            count_call.get()()
            try:
                value, breach, _ = self._read(self._corner + place @ self._edges)
            except Exception:
                return inf
            length = sqrt(max(value - self.best + gap, 0) ** 2 + w * breach**2)
            return length if length == length else inf

        knots, stride = [self.optimum], SHORTEST_STRIDE
        for gap in self._fall * GAPS:
            on_grid = np.nanargmin((self.heights + gap) ** 2 + w * self.breaches**2)
            start = min(knots[-1], self._places.reshape(-1, 2)[on_grid], key=lambda place: distance(place, gap))
            simplex = start + np.array([[0, 0], [1, 0], [0, 1]]) * np.where(start > 0.5, -stride, stride)
            options = {"initial_simplex": simplex, "xatol": stride / 300, "fatol": inf, "maxfev": 200}
            found = minimize(distance, start, (gap,), "Nelder-Mead", bounds=[(0, 1)] * 2, options=options).x
            if self.problem.n == 1:
                found[1] = 0.5
            stride = float(np.clip(abs(found - knots[-1]).max(), SHORTEST_STRIDE, LONGEST_STRIDE))
            knots.append(found)
        # The points between knots are evaluated too, so every point of the path can really be attained.
        steps = np.r_[0, 1e-3, 1e-2, np.arange(1, KNOT_STEPS * len(GAPS) + 1) / KNOT_STEPS]
        path = self.along(np.transpose([np.interp(steps, range(len(knots)), column) for column in np.transpose(knots)]))
        path[0, HEIGHT:] = 0
        path = path[np.isfinite(path).all(axis=1)]
        # A straight line between readings may promise more than the functions give, as it does across a pole.
        # There the path goes by a corner that is no better than either end.
        chords = (path[:-1] + path[1:]) / 2
        excess = (self.along(chords[:, PLACE]) - chords)[:, [HEIGHT, BREACH]] * [1, sqrt(w)]
        broken = np.flatnonzero(~(excess.max(axis=1) < 0.02 * self.depth + 0.05 * sqrt(w) * chords[:, BREACH]))
        corners = np.hstack([path[broken + 1, PLACE], np.maximum(path[broken], path[broken + 1])[:, HEIGHT:]])
        return np.insert(path, broken + 1, corners, axis=0)

    def height_of(self, estimate: float) -> float:
        return self.problem.sign * (estimate - self.f_star) / self.problem.objective_scale

    def readout(self, equation: int, w: float, estimate: float) -> Readout:
        """The least F along the path, taken as straight between its points. path.js does the same."""
        level = self.height_of(estimate)
        if equation == 14 and level > 0:
            return Readout(0.0, 0.0, estimate, None)
        start, step = self.path[:-1], np.diff(self.path, axis=0)
        (height, breach), (rise, growth) = start.T[[HEIGHT, BREACH]], step.T[[HEIGHT, BREACH]]
        slope = w * breach * growth + (rise / 2 if equation == 12 else (height - level) * rise)
        curvature = w * growth**2 + (0 if equation == 12 else rise**2)
        nearest = start + step * np.clip(-slope / (curvature + 1e-300), 0, 1)[:, None]
        height, breach = nearest.T[[HEIGHT, BREACH]]
        F = w * breach**2 + (height + self.best if equation == 12 else (height - level) ** 2)
        k = F.argmin()
        following = estimate + self.problem.sign * self.problem.objective_scale * sqrt(F[k]) if equation == 14 else None
        across, up = self.flat(nearest[k, PLACE]).tolist()
        return Readout(float(F[k]), float(nearest[k, VIOLATION]), following, (across, up))

    def usual_power(self, equation: int, estimate: float) -> int:
        """The power of ten for a w that shows the minimiser near the optimum, yet apart from it. 1 if that will do."""

        def distance(power: int) -> float:
            at = self.readout(equation, 10.0**power, estimate).at or self.flat(self.optimum)
            return float(abs((at - self.flat(self.optimum)) / np.ptp(self.window, axis=0)).max())

        if self.problem.window is not None and distance(1) < 2 * NEAR or distance(-30) < VISIBLE:
            return 1
        near = min(NEAR, 0.7 * distance(-30))
        return next(power + 1 for power in range(30, -31, -1) if distance(power) > near)

    def is_cut_off(self, found: Readout) -> bool:
        """Whether the picture's edge, and not the penalty, has stopped the minimiser. explorer.js does the same."""
        places = (np.array(found.at or self.flat(self.optimum)) - self.window[0]) / np.ptp(self.window, axis=0)
        return bool((abs(places - 0.5) > 0.5 - EDGE).any() and found.violation > 0)

    def cut(self) -> Array:
        """Readings along the path, and straight on from each of its ends. So every minimiser is on the cut."""
        places = self.path[:, PLACE]
        moved = places[abs(places - self.optimum).max(axis=1) > VISIBLE]
        if not len(moved):
            moved = self.optimum + np.array([[VISIBLE, 0.0]])
        before = self._ray(self.optimum, self.optimum - moved[0], 100)
        return np.vstack([before[::-1], self.path, self._ray(places[-1], moved[-1] - self.optimum, 60)])

    def cut_through(self, stretches: list[Array], level: float) -> Array:
        """Readings along a line through a false zero, and through a second if there are several stretches."""
        zeros = np.array([stretch[len(stretch) // 2] for stretch in (stretches[0], stretches[-1])])
        direction = np.array([1.0, 0.0])
        for towards in (self.optimum, zeros[1]):
            direction = towards - zeros[0] if abs(towards - zeros[0]).max() > EDGE and self.problem.n > 1 else direction
        # F is 0 there by construction. A reading would miss by the grid's error, which w magnifies.
        exact = np.column_stack([zeros, [[level, 0, 0]] * 2])
        rows = np.vstack([exact, *(self._ray(zeros[0], way * direction, 60) for way in (-1, 1))])
        return rows[np.argsort(rows[:, PLACE] @ direction, kind="stable")]

    def _ray(self, start: Array, direction: Array, steps: int) -> Array:
        """Readings from just past `start` to the picture's edge, `steps` to the picture's width."""
        places = start + np.arange(1, steps + 1)[:, None] / steps * direction / abs(direction).max()
        places = places[(abs(places - 0.5) <= 0.5 + 1e-9).all(axis=1)]
        return self.along(places) if len(places) else np.empty((0, 5))

    def false_zeros(self, levels: Array) -> list[list[Array]]:
        """For each height above f*, the feasible stretches of that contour of f. F is 0 all along them."""
        contours, problem = tracer(self.heights), self.problem
        zeros = []
        for level in levels:
            stretches = []
            for line in contours.lines(level):
                x = self.point(line / SIDE)
                allowed: Any = ((x >= problem.lower) & (x <= problem.upper)).all(axis=1) & (
                    sample(problem.g, x) <= 0
                ).all(axis=1)
                if problem.has_equalities:  # only the points where every h changes sign are left
                    h = sample(problem.h, x)
                    for k in np.flatnonzero(allowed[:-1] & (h[:-1] * h[1:] <= 0).all(axis=1)):
                        share = abs(h[k]).sum() / (abs(h[k : k + 2]).sum() or 1)
                        stretches.append((line[k] + share * (line[k + 1] - line[k]))[None] / SIDE)
                else:
                    pieces = np.split(np.arange(len(line)), np.flatnonzero(np.diff(allowed)) + 1)
                    stretches += [line[piece] / SIDE for piece in pieces if allowed[piece[0]]]
            zeros.append(stretches)
        return zeros
