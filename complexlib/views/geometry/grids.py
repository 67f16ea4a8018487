"""Grids of points over a window, and values on them."""

from functools import cache

import numpy as np
from scipy.interpolate import CubicSpline

from complexlib.arrays import Array
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.projection import Plane

COARSEST_SIDE = 5
EXTENDED_CELLS = 2  # one reaches a boundary that runs along the grid, and two a slanting one
SMOOTH_SIDE = 17  # contours on a coarser grid look angular
STEEP = 30  # times the spread of the middle half of the values: beside a rise this large, a cubic would oscillate


def grid(plane: Plane, window: Array, through: Array, side: int) -> Array:
    """The points of a slice, with shape (rows, columns, n). One variable needs only two rows."""
    fractions = unit_grid(side if through.size > 1 else 2, side)
    return plane.lift(window[0] + fractions * (window[1] - window[0]), through)


@cache
def unit_grid(rows: int, columns: int) -> Array:
    """Places from (0, 0) to (1, 1), with shape (rows, columns, 2)."""
    places = np.stack(np.meshgrid(np.linspace(0, 1, columns), np.linspace(0, 1, rows)), axis=-1)
    places.flags.writeable = False
    return places


def affordable_grid(
    probe: ProblemProbe, plane: Plane, window: Array, through: Array, side: int, *, reserve: float = 0
) -> Array:
    """A grid with this side. For slow functions, it is the one that spends the calls left, less a `reserve`."""
    if not probe.is_slow:
        return grid(plane, window, through, side)
    # A finer grid than usual takes up the calls that were announced, but that earlier stages did not need.
    low, high = COARSEST_SIDE, 4 * side
    while low < high:
        middle = (low + high + 1) // 2
        if probe.cost_of(grid(plane, window, through, middle)) <= probe.calls_left - reserve:
            low = middle
        else:
            high = middle - 1
    return grid(plane, window, through, low)


def extended(values: Array) -> Array:
    """Carry the values straight on into the NaNs, so that contours reach a boundary with no call beyond it."""
    rows, columns = values.shape
    for _ in range(EXTENDED_CELLS):
        missing = np.isnan(values)
        if not missing.any():
            break
        padded = np.full((rows + 4, columns + 4), np.nan)
        padded[2:-2, 2:-2] = values
        across, up = padded[2:-2], padded[:, 2:-2]
        neighbours = np.array([across[:, 1:-3], across[:, 3:-1], up[1:-3], up[3:-1]])
        beyond_them = np.array([across[:, :-4], across[:, 4:], up[:-4], up[4:]])
        guesses = 2 * neighbours - beyond_them
        known = np.isfinite(guesses)
        counts = known.sum(axis=0)
        values = np.where(missing & (counts > 0), guesses.sum(axis=0, where=known) / np.maximum(counts, 1), values)
    return values


def smoothed(values: Array) -> Array:
    """A close-up's few points would give angular contours, so cubics fill in between them."""
    if not 4 <= len(values) < SMOOTH_SIDE or not np.isfinite(values).all():
        return values
    lowest, lower_quartile, upper_quartile, highest = quantiles(values, (0, 0.25, 0.75, 1))
    if highest - lowest > STEEP * (upper_quartile - lower_quartile):
        return values
    weights = _spline_weights(len(values))
    return np.asarray(lowest + weights @ (values - lowest) @ weights.T)


@cache
def _spline_weights(side: int) -> Array:
    return np.asarray(CubicSpline(np.linspace(0, 1, side), np.eye(side))(np.linspace(0, 1, SMOOTH_SIDE)))


def quantiles(values: Array, shares: tuple[float, ...]) -> Array:
    """As `np.quantile`, in a tenth of its time: a player needs these for each of hundreds of close-ups."""
    ordered = np.sort(values, axis=None)
    return np.asarray(np.interp(np.multiply(shares, len(ordered) - 1), np.arange(len(ordered)), ordered))
