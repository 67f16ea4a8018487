"""The optimum that the player measures a run against."""

import numpy as np

from complexlib.arrays import significant
from complexlib.solver.problem import Problem
from complexlib.solver.run import Run
from complexlib.views.geometry.backdrop import short
from complexlib.views.geometry.optimum import Optimum

MOST_SEARCHED = 12  # variables; with more, a picture cannot afford to find the optimum
CLOSE = 1e-4  # of f*: a run that ends this near has arrived


def can_search(problem: Problem) -> bool:
    return problem.n <= MOST_SEARCHED or problem.x_star is not None


def stated_optimum(run: Run) -> Optimum | None:
    """With no calls to spend on a search, the problem's own optimum counts only if the run has reached its value."""
    problem = run.problem
    if problem.x_star is None or problem.f_star is None or not has_arrived(run, problem.f_star):
        return None
    return Optimum(problem.x_star, problem.f_star, True, "")


def has_arrived(run: Run, f_star: float) -> bool:
    return abs(run.fun - f_star) <= _slack(run, f_star)


def stopped_short(run: Run, goal: Optimum | None) -> str:
    """Words for a run that ends with a worse f than the optimum's, or else none."""
    if goal is None or not (miss := run.problem.sign * (run.fun - goal.f)) > _slack(run, goal.f):
        return ""
    return f"It stops {short(significant(miss, 2))} short of the optimum, f* = {short(goal.f, 6)}."


def _slack(run: Run, f: float) -> float:
    """An error in f that does not matter."""
    return CLOSE * max(abs(f), min(1.0, float(np.nanmax(abs(run.history() - f), initial=0))))
