"""Problems in one and two variables, small enough to draw in full."""

from math import sqrt

from complexlib.solver.problem import Problem
from complexlib.solver.validate import Array

_ROOT_3 = sqrt(3)


def _squared_distance(x: Array, a: float, b: float) -> float:
    across, up = x.item(0) - a, x.item(1) - b
    return across * across + up * up


# Box's problem B, which is number 24 of Hock and Schittkowski (1981). Its bounds follow from g1 and g2.
triangle = Problem(
    lambda x: ((x[0] - 3) * (x[0] - 3) - 9) * x[1] * x[1] * x[1] / (27 * _ROOT_3),
    [1, 0.5],
    inequalities=lambda x: [x[1] - x[0] / _ROOT_3, -x[1], x[0] + _ROOT_3 * x[1] - 6],
    name="Triangle (Box's problem B)",
    x_star=[3, _ROOT_3],
    f_star=-1,
    window=[(0.4, 4), (-0.9, 2.7)],
)

# A bowl behind a round hole, so the feasible region is not convex.
obstacle = Problem(
    lambda x: _squared_distance(x, 2, 0),
    [-2, 0],
    inequalities=lambda x: 1 - _squared_distance(x, 0, 0),
    name="Obstacle",
    D=3,
    x_star=[2, 0],
    f_star=0,
    window=[(-3.6, 3.6), (-3.6, 3.6)],
)

# A bowl whose bottom lies outside the unit disc, so the optimum is on a curved wall.
disc = Problem(
    lambda x: _squared_distance(x, 1.6, 1.2),
    [-0.5, -0.5],
    inequalities=lambda x: _squared_distance(x, 0, 0) - 1,
    name="Disc",
    x_star=[0.8, 0.6],
    f_star=1,
    window=[(-1.4, 2.2), (-1.6, 2)],
)

# The same bowl, with the wall as an equality constraint.
circle = disc.replace(inequalities=None, equalities=lambda x: _squared_distance(x, 0, 0) - 1, name="Circle")

# Minimise x subject to x >= 1: every stage can be solved by hand.
fence = Problem(
    lambda x: x[0], [2], inequalities=lambda x: 1 - x[0], name="Fence", x_star=[1], f_star=1, window=[(-1.5, 3)]
)
