"""Readings on a grid, from fewer calls. Seen from near enough, a smooth function is a polynomial of low degree.

Values are interpolated only where more calls show that to be accurate. Everywhere else, the function is called.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array
from complexlib.views.geometry.probe import ProblemProbe, Readings

NODES = (3, 5)  # along each side: a quadratic is tried first, and then a quartic
TOLERANCE = 0.005  # of the rise from the lowest node to the median one, which moves a contour by about a pixel
SHIFT = 1 / 2000  # of the picture's side: how far an error at a cell's centre may move a contour
CUBIC_NODES = 4


def read_whole_view(probe: ProblemProbe, points: Array) -> Readings:
    """As `probe.read`, with about half the calls of f. A whole view may have a small feature anywhere."""
    f = _cell_by_cell(lambda at: probe.objective(at)[..., None], points)[..., 0]
    return Readings(f, *probe.constraints(points))


def read_close_up(probe: ProblemProbe, points: Array) -> Readings:
    """As `probe.read`. Usually one polynomial fits the whole of a close-up, and a dozen calls are enough."""
    f = _interpolated_or_read(lambda at: probe.objective(at)[..., None], points)[..., 0]
    g = _interpolated_or_read(probe.inequalities, points)
    h = _interpolated_or_read(probe.equalities, points)
    return Readings(f, g, h)


def _interpolated_or_read(read: Callable[[Array], Array], points: Array) -> Array:
    """The nodes and the four checks are points of the grid, so the next attempt can use most of them again."""
    rows, side = points.shape[:2]
    for count in NODES:
        if rows != side or side < 2 * count - 1:
            break
        nodes, checks, weights = _lattice(side, count)
        known = read(points[nodes][:, nodes])
        if not known.size:  # the problem has no such constraints
            return read(points)
        ordered = np.sort(known.reshape(count * count, -1), axis=0)
        lowest, median = ordered[0], ordered[len(ordered) // 2]
        interpolated = lowest + (weights @ (known - lowest).T @ weights.T).T
        errors = abs(interpolated[checks][:, checks] - read(points[checks][:, checks]))
        if (errors <= TOLERANCE * (median - lowest)).all():  # a NaN anywhere fails this
            return np.asarray(interpolated)
    return _cell_by_cell(read, points)


def _cell_by_cell(read: Callable[[Array], Array], points: Array) -> Array:
    """Read the corners and the centre of each cell of 3 × 3 points. Read its sides too, if cubics miss the centre."""
    rows, side = points.shape[:2]
    if rows != side or side % 2 == 0 or side < 2 * CUBIC_NODES - 1:
        return read(points)
    corners, centres = read(points[::2, ::2]), read(points[1::2, 1::2])
    if corners.shape[-1] != centres.shape[-1]:  # the constraints failed at every corner, so their number was unknown
        return read(points)
    with np.errstate(over="ignore", invalid="ignore"):
        values = _with_midpoints(_with_midpoints(corners).swapaxes(0, 1)).swapaxes(0, 1)
        rises = np.ptp([corners[:-1, :-1], corners[:-1, 1:], corners[1:, :-1], corners[1:, 1:]], axis=0)
        is_accurate = abs(values[1::2, 1::2] - centres) <= SHIFT * len(rises) * rises  # a NaN fails this
    values[1::2, 1::2] = centres

    missed = np.pad(~is_accurate.all(axis=-1), 1)
    doubtful = np.zeros((side, side), bool)  # the middle of each side that has a missed cell beside it
    doubtful[::2, 1::2] = missed[:-1, 1:-1] | missed[1:, 1:-1]
    doubtful[1::2, ::2] = missed[1:-1, :-1] | missed[1:-1, 1:]
    values[doubtful] = read(points[doubtful])
    return values


def _with_midpoints(rows: Array) -> Array:
    """Put a row between each two, from the cubic through the nearest four."""
    values = np.empty((2 * len(rows) - 1, *rows.shape[1:]))
    values[::2] = rows
    # Each value is written as a change from a neighbour, so that a level region stays exactly level.
    steps = np.diff(rows, axis=0)
    values[3:-3:2] = rows[1:-2] + (steps[:-2] + 8 * steps[1:-1] - steps[2:]) / 16
    values[1] = rows[0] + (11 * steps[0] - 4 * steps[1] + steps[2]) / 16
    values[-2] = rows[-1] - (11 * steps[-1] - 4 * steps[-2] + steps[-3]) / 16
    return values


@cache
def _lattice(side: int, count: int) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The indices of the nodes and of the checks, and the matrix that takes values at the nodes to the whole side."""
    nodes = np.rint(np.linspace(0, side - 1, count)).astype(np.intp)
    checks = (nodes[[0, -2]] + nodes[[1, -1]]) // 2  # a polynomial errs most in its outer intervals
    powers = np.vander(np.linspace(-1, 1, side), count)
    return nodes, checks, powers @ np.linalg.inv(powers[nodes])
