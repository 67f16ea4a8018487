"""The geometry of the penalty functions on a line, a plane or a slice, for every w and estimate at once.

Eqs. 12 and 14 see a point only through two numbers: f, and the root of the summed squared violations.
Here these are its `height` (f - f*, scaled, and signed for minimising) and its `breach`.
"""

import warnings
from dataclasses import dataclass
from functools import lru_cache
from math import inf, sqrt
from typing import Any

import numpy as np
from scipy.optimize import minimize

from complexlib.solver.merit import squared_violations
from complexlib.solver.problem import Problem
from complexlib.solver.validate import Array
from complexlib.views.common.backdrop import SIDE, grid, sample, tracer
from complexlib.views.common.cost import affordable, count_call
from complexlib.views.common.projection import Plane, choose_plane, choose_window

GRID_SIDE, LINE_POINTS = 71, 401
PATH_CALLS = 2500  # about what the optimum and the path of minimisers take, however coarse the grid


@dataclass(frozen=True)
class Readout:
    """The minimum of a penalty function. `next_estimate` is eq. 17's, and None for eq. 12."""

    min_F: float
    violation: float
    next_estimate: float | None
    at: tuple[float, float] | None  # None if F is 0 on a whole set


@lru_cache(maxsize=16)
def landscape(problem: Problem, pair: tuple[int, ...], through: tuple[float, ...]) -> "Landscape":
    return Landscape(problem, choose_plane(problem, pair), np.array(through))


class Landscape:
    """Places are given as fractions of the window, from (0, 0) to (1, 1)."""

    def __init__(self, problem: Problem, plane: Plane, through: Array) -> None:
        self.problem, self.plane, self.through = problem, plane, through
        reach = np.maximum(abs(through - problem.x0), np.where(through != 0, abs(through), 1))
        low, high = (np.clip(through + way * 1.5 * reach, problem.lower, problem.upper) for way in (-1, 1))
        self.window = choose_window(problem, plane, np.array([through]), np.array([low, high, problem.x0]))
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
        problem = self.problem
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
        self.optimum, self.best = self._find_optimum(values)
        self.heights = values - self.best
        # Rounded, so that an estimate typed as the optimum counts as exact.
        self.f_star = float(f"{problem.sign * problem.objective_scale * self.best:.12g}")
        # How far f falls if the constraints are dropped sets the scale of every slider and axis.
        self.depth = float(f"{max(-np.nanmin(self.heights), np.nanquantile(abs(self.heights), 0.1)):.1g}") or 1.0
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

    def _find_optimum(self, values: Array) -> tuple[Array, float]:
        """The best feasible place: the `through` point, a grid point, or where SLSQP gets to from the best of them."""
        problem, spread, breach_scale = self.problem, _typical(values - np.nanmedian(values)), _typical(self.breaches)
        bounds = [(0.0, 1.0), (0.0, 1.0) if problem.n > 1 else (0.5, 0.5)]
        for axis, j in enumerate(self.plane.pair):
            limits = (np.array([problem.lower[j], problem.upper[j]]) - self.window[0, axis]) / self._edges[axis, j]
            bounds[axis] = tuple(np.clip(limits, 0, 1))
        constraints = [
            {"type": kind, "fun": lambda place, c=c: -np.array(c(self.point(place))) / problem.constraint_scale}
            for kind, c in (("ineq", problem.g), ("eq", problem.h))
        ]

        def polish(start: Array) -> Array:
            def objective(place: Array) -> float:
                return self._read(self.point(place))[0] / spread

            return np.array(
                minimize(objective, start, method="SLSQP", bounds=bounds, constraints=constraints, tol=1e-13).x
            )

        # Only points within the bounds make good starts. Last comes the best that is feasible, if one is.
        outside = ((self.points < problem.lower) | (self.points > problem.upper))[..., self.plane.pair].any(axis=-1)
        costs = [values / spread + w * (self.breaches / breach_scale + outside) for w in (3, 1e3, 1e12)]
        starts = self._places.reshape(-1, 2)[[np.nanargmin(cost) for cost in costs]]
        given = (self.plane.project(self.through) - self.window[0]) / np.ptp(self.window, axis=0)
        places = np.vstack([given, sample(polish, np.vstack([starts, given])) * np.ones(2), starts])
        value, breach, _ = sample(self._read, self.point(places)).T
        if not (feasible := (breach <= 1e-6 * breach_scale) & np.isfinite(value)).any():
            raise ValueError(
                "No feasible point was found in this picture. Give the problem a window that holds one, "
                "or take the slice through one, such as through=cl.solve(problem).x."
            )
        chosen = np.where(feasible, value - 1e-6 * spread * (np.arange(len(value)) == 0), inf).argmin()
        return places[chosen], float(value[chosen]) if abs(value[chosen]) > 1e-12 * spread else 0.0

    def _trace_path(self) -> Array:
        """The minimisers of eq. 14 as the estimate falls away from f*. Those of eq. 12 lie on the same path."""
        lowest = np.unravel_index(np.nanargmin(self.heights), self.heights.shape)
        w = (self.depth / (self.breaches[lowest] or 1)) ** 2

        def distance(place: Array, gap: float) -> float:
            count_call.get()()
            try:
                value, breach, _ = self._read(self._corner + place @ self._edges)
            except Exception:
                return inf
            return (
                sqrt(max(value - self.best + gap, 0) ** 2 + w * breach**2)
                if value == value and breach == breach
                else inf
            )

        knots, stride = [self.optimum], 1e-3
        for gap in self.depth * np.concatenate([np.geomspace(2e-3, 0.1, 5), np.geomspace(0.16, 10, 11), [30, 1e3]]):
            on_grid = np.nanargmin((self.heights + gap) ** 2 + w * self.breaches**2)
            start = min(knots[-1], self._places.reshape(-1, 2)[on_grid], key=lambda place: distance(place, gap))
            simplex = start + np.array([[0, 0], [1, 0], [0, 1]]) * np.where(start > 0.5, -stride, stride)
            options = {"initial_simplex": simplex, "xatol": stride / 300, "fatol": inf, "maxfev": 200}
            found = minimize(distance, start, (gap,), "Nelder-Mead", bounds=[(0, 1)] * 2, options=options).x
            if self.problem.n == 1:
                found[1] = 0.5
            stride = float(np.clip(abs(found - knots[-1]).max(), 1e-3, 0.1))
            knots.append(found)
        # The points between knots are evaluated too, so every point of the path can really be attained.
        steps = np.concatenate([[0], np.geomspace(1e-3, 0.1, 3), np.arange(2, 10 * len(knots) - 9) / 10])
        path = self.along(np.transpose([np.interp(steps, range(len(knots)), column) for column in np.transpose(knots)]))
        path[0, 2:] = 0
        return path[np.isfinite(path).all(axis=1)]

    def height_of(self, estimate: float) -> float:
        return self.problem.sign * (estimate - self.f_star) / self.problem.objective_scale

    def readout(self, equation: int, w: float, estimate: float) -> Readout:
        """The least F along the path, taken as straight between its points. path.js does the same."""
        level = self.height_of(estimate)
        if equation == 14 and level > 0:
            return Readout(0.0, 0.0, estimate, None)
        start, step = self.path[:-1], np.diff(self.path, axis=0)
        (height, breach), (rise, growth) = start[:, 2:4].T, step[:, 2:4].T
        slope = w * breach * growth + (rise / 2 if equation == 12 else (height - level) * rise)
        curvature = w * growth**2 + (0 if equation == 12 else rise**2)
        nearest = start + step * np.clip(-slope / (curvature + 1e-300), 0, 1)[:, None]
        height, breach = nearest[:, 2:4].T
        F = w * breach**2 + (height + self.best if equation == 12 else (height - level) ** 2)
        k = F.argmin()
        following = estimate + self.problem.sign * self.problem.objective_scale * sqrt(F[k]) if equation == 14 else None
        across, up = self.flat(nearest[k, :2]).tolist()
        return Readout(float(F[k]), float(nearest[k, 4]), following, (across, up))

    def cut(self) -> Array:
        """Readings along the path, and straight on from each of its ends. So every minimiser is on the cut."""
        places = self.path[:, :2]
        moved = places[abs(places - self.optimum).max(axis=1) > 0.01]
        if not len(moved):
            moved = self.optimum + np.array([[0.01, 0.0]])
        before = self._ray(self.optimum, self.optimum - moved[0], 100)
        return np.vstack([before[::-1], self.path, self._ray(places[-1], moved[-1] - self.optimum, 60)])

    def cut_through(self, stretches: list[Array], level: float) -> Array:
        """Readings along a line through a false zero, and through a second if there are several stretches."""
        zeros = np.array([stretch[len(stretch) // 2] for stretch in (stretches[0], stretches[-1])])
        direction = np.array([1.0, 0.0])
        for towards in (self.optimum, zeros[1]):
            direction = towards - zeros[0] if abs(towards - zeros[0]).max() > 1e-3 and self.problem.n > 1 else direction
        # F is 0 there by construction. A reading would miss by the grid's error, which w magnifies.
        exact = np.column_stack([zeros, [[level, 0, 0]] * 2])
        rows = np.vstack([exact, *(self._ray(zeros[0], way * direction, 60) for way in (-1, 1))])
        return rows[np.argsort(rows[:, :2] @ direction, kind="stable")]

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


def _typical(values: Array) -> float:
    """The median size of those that are not 0. Unlike a mean, it is not upset by a pole."""
    sizes = abs(values[abs(values) > 0])
    return float(np.median(sizes)) if sizes.size else 1.0
