"""Flat views of n dimensions: a projection casts points onto a plane, and a slice lifts the plane back."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.problem import Problem

UNLIKE = 20  # a ratio of scales that is no accident of the random draws

Axes = str | Sequence[int | str] | None


@dataclass(frozen=True, eq=False)
class Plane:
    """Two directions to look along. With one variable, the second is zero."""

    labels: tuple[str, str]
    origin: Array
    basis: Array  # (2, n), orthonormal once each variable is divided by its unit
    units: Array
    pair: tuple[int, ...] = ()  # the variables shown, if the directions are coordinate axes

    def project(self, points: Array) -> Array:
        return (points - self.origin) / self.units @ self.basis.T

    def lift(self, flat: Array, through: Array) -> Array:
        """The points of the slice through `through` whose projections are `flat`."""
        return through + (flat - self.project(through)) @ self.basis * self.units


def units_of(problem: Problem, early: Array) -> Array:
    """Each variable's scale: its D, unless a run's `early` points spread quite otherwise, as `solve`'s may."""
    widths, units = np.ptp(early, axis=0), np.where(problem.D > 0, problem.D, 1.0)
    shares = (widths / units)[widths > 0]
    return np.where(widths > 0, widths, units) if shares.size and shares.max() > UNLIKE * shares.min() else units


def choose_plane(problem: Problem, axes: Axes, cloud: Array | None = None) -> Plane:
    """The plane of two variables, given by name or index, or the principal axes of `cloud`, a run's points in order."""
    n = problem.n
    if n == 1:
        return Plane((problem.variables[0], ""), np.zeros(1), np.array([[1.0], [0.0]]), np.ones(1), (0,))
    if isinstance(axes, str) and axes == "principal" and cloud is not None:
        units, centre = units_of(problem, cloud[: 2 * n + 2]), cloud.mean(axis=0)
        _, spreads, directions = np.linalg.svd((cloud - centre) / units, full_matrices=False)
        basis = directions[:2]
        basis *= np.sign(basis[[0, 1], abs(basis).argmax(axis=1)])[:, None]  # the SVD leaves each sign open
        first, second = spreads[:2] ** 2 / ((spreads**2).sum() or 1)
        return Plane((f"principal axis 1 ({first:.0%})", f"principal axis 2 ({second:.0%})"), centre, basis, units)

    given: list[Any] = [0, 1] if axes is None else list(axes) if np.iterable(axes) else []
    pair = [problem.variables.index(axis) if axis in problem.variables else axis for axis in given]
    if len(pair) != 2 or pair[0] == pair[1] or not all(isinstance(j, Integral) and 0 <= int(j) < n for j in pair):
        principal = "" if cloud is None else ', or "principal"'
        raise ValueError(
            f"axes must be two different variables, by name ({', '.join(problem.variables)}) "
            f"or by index (0 to {n - 1}){principal}; not {axes!r}."
        )
    labels = (problem.variables[pair[0]], problem.variables[pair[1]])
    return Plane(labels, np.zeros(n), np.eye(n)[pair], np.ones(n), tuple(pair))


def hull(flat: Array) -> Array:
    """The corners of the convex hull, anticlockwise. Unlike Qhull, it accepts a collapsed complex."""
    ordered = sorted(set(map(tuple, flat.tolist())))
    corners = []
    for sweep in (ordered, ordered[::-1]):
        side: list[tuple[float, ...]] = []
        for x, y in sweep:
            while len(side) > 1:
                (ax, ay), (bx, by) = side[-2:]
                if (bx - ax) * (y - ay) > (by - ay) * (x - ax):
                    break
                side.pop()
            side.append((x, y))
        corners += side[:-1]
    return np.array(corners or ordered)
