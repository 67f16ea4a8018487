"""A stand-in for f that lets a search cross a constraint, where the real f must not be called."""

from math import nan

import numpy as np
from scipy.optimize import brentq

from complexlib.arrays import Array
from complexlib.solver.problem import Problem


def feasible_extension(problem: Problem, points: Array) -> Problem:
    """The same problem, but f is called at feasible points only. `points` are some to look for an inner one among.

    At an infeasible point, f is continued from its values on the way there from that inner point, or is NaN.
    """
    if not problem.has_inequalities:
        return problem

    def breach(x: Array) -> float:
        return float(np.max(problem.g(x), initial=-np.inf))

    def inside(x: Array) -> float:
        return problem.f(x) if problem.violation(x) == 0 else nan

    inner = min(points, key=lambda x: np.nan_to_num(problem.violation(x) or breach(x), nan=np.inf))

    def f(x: Array) -> float:
        if not (beyond := breach(x)) > 0:
            return inside(x)
        if not breach(inner) < 0:
            return nan
        share = brentq(lambda t: breach(inner + t * (x - inner)), 0, 1, xtol=1e-13, disp=False) - 1e-11
        wall = inner + share * (x - inner)
        if breach((wall + x) / 2) > beyond:  # the way there passes through an obstacle
            return nan
        back = min(1, share / (1 - share))  # how much of the way out can be mirrored inside
        return inside(wall) + (inside(wall) - inside(wall - back * (x - wall))) / back

    return problem.replace(f=f)
