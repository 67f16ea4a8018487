"""What lies behind the complex: contours, boundaries and ticks, as shapes that a canvas or matplotlib can paint."""

import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from contourpy import contour_generator
from matplotlib.ticker import MaxNLocator
from scipy.interpolate import RectBivariateSpline

from complexlib.arrays import Array
from complexlib.markup import superscript
from complexlib.solver.merit import Merit
from complexlib.solver.problem import Problem
from complexlib.views.geometry.cost import count_call
from complexlib.views.geometry.projection import Plane

SIDE = 500  # shapes use whole coordinates from 0 to SIDE across their window
SMOOTH_SIDE = 17

_CONTOUR_QUANTILES = (0.88, 0.72, 0.55, 0.38, 0.23, 0.11, 0.04, 0.01)


class Backdrop:
    """Shapes and labels over a window. `data` is plain enough for JSON."""

    def __init__(
        self,
        window: Array,
        axis_labels: tuple[str, str] | None = None,
        keep_clear: Array | None = None,
        trail: Array | None = None,
    ) -> None:
        self.window = window
        self._trail = np.empty((0, 2)) if trail is None else self.scaled(trail)
        self._taken = [] if keep_clear is None else [("ab", x, y) for x, y in self.scaled(keep_clear.reshape(-1, 2))]
        self.data: dict[str, Any] = {"window": window.ravel().tolist(), "shapes": [], "labels": []}
        if axis_labels:
            x_ticks, y_ticks = (ticks(low, high) for low, high in window.T)
            self.data |= {"axes": list(axis_labels), "ticks": [x_ticks, y_ticks if axis_labels[1] else []]}

    def scaled(self, points: Array) -> Array:
        return np.asarray((points - self.window[0]) / (self.window[1] - self.window[0]) * SIDE)

    def add(self, paint: str, lines: Iterable[Array]) -> None:
        """One shape, made of lines in scaled coordinates."""
        if rounded := [np.rint(line).astype(int).ravel().tolist() for line in lines]:
            self.data["shapes"].append([paint, rounded])

    def label(self, text: str, places: Iterable[Array]) -> None:
        """Write at the first of the scaled `places` that is clear of the edges and of other labels.

        Places on the trail come last: a crossed label is better than none.
        """
        half_width = 8 * len(text) + 6
        for x, y in sorted(places, key=lambda place: (abs(self._trail - place) < (half_width, 24)).all(axis=1).any()):
            inside = 10 < x < SIDE - 10 and 20 < y < SIDE - 20
            x = np.clip(x, half_width, SIDE - half_width)
            others = self.data["labels"] + self._taken
            if inside and all(abs(x - u) > half_width + 8 * len(t) + 6 or abs(y - v) > 36 for t, u, v in others):
                self.data["labels"].append([text, round(x), round(y)])
                return


def ticks(low: float, high: float) -> list[tuple[float, str]]:
    """A few round values in a range, each with its text."""
    values = [float(v) for v in MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high) if low <= v <= high]
    for digits in range(3, 17):
        texts = [short(value, digits) for value in values]
        if all(
            abs(float(text.replace("−", "-")) - v) < (high - low) / 1e3 for text, v in zip(texts, values, strict=True)
        ):
            break
    pairs = list(zip(values, texts, strict=True))
    return pairs[:: 2 if max(map(len, texts), default=0) > 6 else 1]


def short(value: float, digits: int = 3) -> str:
    mantissa, _, exponent = f"{value + 0.0:.{max(digits, 4) if abs(value) < 1e4 else digits}g}".partition("e")
    return (f"{mantissa}e{int(exponent)}" if exponent else mantissa).replace("-", "−")


def power_of_ten(exponent: int) -> str:
    return "10" + superscript(exponent)


def compact(values: Array, digits: int) -> list[float | None]:
    return [float(f"{value:.{digits}g}") if value == value else None for value in values.ravel().tolist()]


def grid(plane: Plane, window: Array, through: Array, size: int) -> Array:
    """The points of a slice, with shape (rows, columns, n). One variable needs only two rows."""
    (left, bottom), (right, top) = window
    across, up = np.linspace(left, right, size), np.linspace(bottom, top, size if through.size > 1 else 2)
    return plane.lift(np.stack(np.meshgrid(across, up), axis=-1), through)


def sample(function: Callable[[Array], Any], points: Array, errors: list[Exception] | None = None) -> Array:
    """The function's values at each point, along a new last axis. NaN stands wherever it fails or is not finite.

    The first exception goes into `errors`.
    """
    results: list[Any] = []
    with warnings.catch_warnings(action="ignore"):
        for point in points.reshape(-1, points.shape[-1]):
            count_call.get()()
            try:
                results.append(function(point))
            except Exception as error:  # a picture looks at places that the search never went to
                if errors == []:
                    errors.append(error)
                results.append(None)
    blank = np.full(next((np.shape(result) for result in results if result is not None), ()), np.nan)
    values = np.array([blank if result is None else result for result in results], float)
    return np.where(np.isfinite(values), values, np.nan).reshape(*points.shape[:-1], blank.size)


def tracer(values: Array) -> Any:
    across, up = np.linspace(0, SIDE, values.shape[1]), np.linspace(0, SIDE, values.shape[0])
    return contour_generator(across, up, values, line_type="Separate", fill_type="OuterOffset")


def _region(contours: Any, low: float, high: float) -> list[Array]:
    return [
        ring
        for points, starts in zip(*contours.filled(low, high), strict=True)
        for ring in np.split(points, starts[1:-1])
    ]


def add_contours(backdrop: Backdrop, merit: Merit, points: Array, *, sparse: bool = False) -> None:
    """Nested translucent regions, so that a darker place is a better one."""
    values = sample(lambda x: merit(x)[0], points)[..., 0]
    known = values[np.isfinite(values)]
    if not known.size or known.min() == known.max():
        return
    contours = tracer(_smoothed(_extended(values)))
    for level in np.quantile(known, _CONTOUR_QUANTILES[1:6:2] if sparse else _CONTOUR_QUANTILES):
        backdrop.add("level", _region(contours, -np.inf, level))
    if points.shape[-1] == 1:
        heights = SIDE * (0.05 + 0.9 * (values[0] - known.min()) / np.ptp(known))
        graph = np.column_stack([np.linspace(0, SIDE, len(heights)), heights])
        backdrop.add("graph", [graph[np.isfinite(heights)]])


def _smoothed(values: Array) -> Array:
    """A close-up's few points would give angular contours, so cubics fill in between them."""
    if not 4 <= len(values) < SMOOTH_SIDE or not np.isfinite(values).all():
        return values
    if np.ptp(values) > 30 * np.ptp(np.quantile(values, [0.25, 0.75])):  # a cubic would ring beside so steep a bank
        return values
    coarse, fine = np.linspace(0, 1, len(values)), np.linspace(0, 1, SMOOTH_SIDE)
    return np.asarray(RectBivariateSpline(coarse, coarse, values)(fine, fine))


def _extended(values: Array) -> Array:
    """Carry the values two cells past a boundary, so that contours reach it without f being called beyond it."""
    for _ in range(2 * np.isnan(values).any()):
        padded = np.pad(values, 2, constant_values=np.nan)
        guesses = np.array(
            [2 * np.roll(padded, way, axis) - np.roll(padded, 2 * way, axis) for way in (1, -1) for axis in (0, 1)]
        )[:, 2:-2, 2:-2]
        counts = np.isfinite(guesses).sum(axis=0)
        values = np.where(np.isnan(values) & (counts > 0), np.nansum(guesses, axis=0) / np.maximum(counts, 1), values)
    return values


def add_constraints(backdrop: Backdrop, problem: Problem, points: Array, paints: tuple[str, ...]) -> None:
    """Each labelled boundary, with the infeasible side in `paints`. g and h are read within the bounds only."""
    inside = np.clip(points, problem.lower, problem.upper)
    walls = [(f"g{p}", g) for p, g in enumerate(np.moveaxis(sample(problem.g, inside), -1, 0), 1)]
    for j in np.flatnonzero(problem.lower > -np.inf):
        walls.append((f"{problem.variables[j]} ≥ {problem.lower[j]:g}", problem.lower[j] - points[..., j]))
    for j in np.flatnonzero(problem.upper < np.inf):
        walls.append((f"{problem.variables[j]} ≤ {problem.upper[j]:g}", points[..., j] - problem.upper[j]))
    broken = [(name, tracer(values)) for name, values in walls if (values > 0).any()]
    # Holes wind the other way round, so one shape made of all the rings fills as their union.
    infeasible = [ring for _, contours in broken for ring in _region(contours, 0, np.inf)]
    for paint in paints:
        backdrop.add(paint, infeasible)
    edges = [("boundary", *wall) for wall in broken]
    if problem.has_equalities:
        equalities = np.moveaxis(sample(problem.h, inside), -1, 0)
        edges += [("equality", f"h{q}", tracer(h)) for q, h in enumerate(equalities, 1)]
    for paint, name, contours in edges:
        if lines := contours.lines(0):
            backdrop.add(paint, lines)
            longest = max(lines, key=len)
            along = np.array([0.12, 0.88, 0.3, 0.7, 0.5]) * (len(longest) - 1)
            backdrop.label(name, np.transpose([np.interp(along, range(len(longest)), c) for c in longest.T]))
