"""A close-up's readings from a few calls. Seen from near enough, a smooth function is a polynomial of low degree."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array
from complexlib.views.geometry.probe import ProblemProbe, Readings

NODES = (3, 5)  # along each side: a quadratic is tried first, and then a quartic
TOLERANCE = 0.005  # of the rise from the lowest node to the median one, which moves a contour by about a pixel


def read_sparsely(probe: ProblemProbe, points: Array) -> Readings:
    """As `probe.read`, on a grid. Values are interpolated only where more calls show that to be accurate."""
    f = _interpolated_or_read(lambda at: probe.objective(at)[..., None], points)[..., 0]
    g = _interpolated_or_read(probe.inequalities, points)
    h = _interpolated_or_read(probe.equalities, points)
    return Readings(f, g, h)


def _interpolated_or_read(read: Callable[[Array], Array], points: Array) -> Array:
    """The nodes and the four checks are points of the grid, so a failed attempt wastes no call."""
    rows, side = points.shape[:2]
    for count in NODES:
        if rows != side or side < 2 * count - 1:
            break
        nodes, checks, weights = _lattice(side, count)
        known = read(points[nodes][:, nodes])
        if not known.size:  # the problem has no such constraints
            break
        ordered = np.sort(known.reshape(count * count, -1), axis=0)
        lowest, median = ordered[0], ordered[len(ordered) // 2]
        interpolated = lowest + (weights @ (known - lowest).T @ weights.T).T
        errors = abs(interpolated[checks][:, checks] - read(points[checks][:, checks]))
        if (errors <= TOLERANCE * (median - lowest)).all():  # a NaN anywhere fails this
            return np.asarray(interpolated)
    return read(points)


@cache
def _lattice(side: int, count: int) -> tuple[NDArray[np.intp], NDArray[np.intp], Array]:
    """The indices of the nodes and of the checks, and the matrix that takes values at the nodes to the whole side."""
    nodes = np.rint(np.linspace(0, side - 1, count)).astype(np.intp)
    checks = (nodes[[0, -2]] + nodes[[1, -1]]) // 2  # a polynomial errs most in its outer intervals
    powers = np.vander(np.linspace(-1, 1, side), count)
    return nodes, checks, powers @ np.linalg.inv(powers[nodes])
