"""Problems in one and two variables, small enough to draw in full.

There is no lambda here, because a lambda does not pickle.
"""

from functools import partial
from math import sqrt
from operator import itemgetter

from complexlib.arrays import Array
from complexlib.solver.problem import Problem

_ROOT_3 = sqrt(3)


def _squared_distance(a: float, b: float, x: Array) -> float:
    across, up = x.item(0) - a, x.item(1) - b
    return across * across + up * up


def _triangle_f(x: Array) -> float:
    x1, x2 = x.item(0), x.item(1)
    return ((x1 - 3) * (x1 - 3) - 9) * x2 * x2 * x2 / (27 * _ROOT_3)


def _triangle_g(x: Array) -> list[float]:
    x1, x2 = x.item(0), x.item(1)
    return [x2 - x1 / _ROOT_3, -x2, x1 + _ROOT_3 * x2 - 6]


def _obstacle_g(x: Array) -> float:
    return 1 - _squared_distance(0, 0, x)


def _disc_g(x: Array) -> float:
    return _squared_distance(0, 0, x) - 1


def _fence_g(x: Array) -> float:
    return 1 - x.item(0)


# Box's problem B, which is number 24 of Hock and Schittkowski (1981). Its bounds follow from g1 and g2.
triangle = Problem(
    _triangle_f,
    [1, 0.5],
    inequalities=_triangle_g,
    name="Triangle",
    x_star=[3, _ROOT_3],
    f_star=-1,
    window=[(0.4, 4), (-0.9, 2.7)],
)

# A bowl behind a round hole, so the feasible region is not convex.
obstacle = Problem(
    partial(_squared_distance, 2, 0),
    [-2, 0],
    inequalities=_obstacle_g,
    name="Obstacle",
    D=3,
    x_star=[2, 0],
    f_star=0,
    window=[(-3.6, 3.6), (-3.6, 3.6)],
)

# A bowl whose bottom lies outside the unit disc, so the optimum is on a curved boundary.
disc = Problem(
    partial(_squared_distance, 1.6, 1.2),
    [-0.5, -0.5],
    inequalities=_disc_g,
    name="Disc",
    x_star=[0.8, 0.6],
    f_star=1,
    window=[(-1.4, 2.2), (-1.6, 2)],
)

# The same bowl, with that boundary as an equality constraint.
circle = disc.replace(inequalities=None, equalities=_disc_g, name="Circle")

# Minimise x subject to x >= 1: every stage can be solved by hand.
fence = Problem(itemgetter(0), [2], inequalities=_fence_g, name="Fence", x_star=[1], f_star=1, window=[(-1.5, 3)])
