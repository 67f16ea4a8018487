"""Whether the problem's functions still return what they did during a run.

Active constraints and multipliers are found when they are first read, which may be long after the run. By then a
variable that the functions use may have a new value, as it does after a loop. A few points of the run will show that.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array, are_within
from complexlib.solver.problem import Problem
from complexlib.solver.trace import Trace

CHANGED = (
    "The problem's functions have changed since this run. If they use a loop's variable, "
    "read `active` and `multipliers` inside the loop."
)
FEW_POINTS = 2  # the first and the last: a change may happen to leave one value as it was
INFEASIBLE_POINTS = 8  # a point's row holds only one violation, so it takes several to see each constraint
ROUNDING = 1e-9  # a relative difference that a function may show from call to call, as a parallel sum does
REPEATS, NOISE_MARGIN = 5, 20  # a difference must be this many times the spread of so many calls, or it may be noise


def objective_has_changed(trace: Trace) -> bool:
    """It calls f only at points where the run did."""
    points, f = trace.points(), trace.column("fun")
    rows = _sample(trace, np.isfinite(f), FEW_POINTS)
    return any(_differs(partial(trace.problem.f, points[row]), f[row]) for row in rows)


def constraints_have_changed(trace: Trace) -> bool:
    """It calls g and h only, at points where the run did."""
    problem, points, violations = trace.problem, trace.points(), trace.column("maxcv")
    if not (problem.has_inequalities or problem.has_equalities):
        return False
    rows = [*_sample(trace, violations > 0, INFEASIBLE_POINTS), *_sample(trace, violations == 0, FEW_POINTS)]
    return any(_differs(partial(_violation, problem, points[row], violations[row]), violations[row]) for row in rows)


def _sample(trace: Trace, wanted: NDArray[np.bool_], most: int) -> list[int]:
    """Some of the wanted rows, evenly spread. They are within the bounds, where every method calls the functions."""
    points, problem = trace.points(), trace.problem
    rows = np.flatnonzero(wanted & are_within(points, problem.lower, problem.upper))
    return [rows.item(k) for k in np.linspace(0, rows.size - 1, min(most, rows.size), dtype=int)]


def _violation(problem: Problem, x: Array, recorded: float) -> float:
    """The violation at x that is nearest to the recorded one. Method A records the first, and not the largest."""
    if recorded == 0:
        return problem.violation(x)
    return min([0.0, *problem.g(x), *map(abs, problem.h(x))], key=lambda value: abs(value - recorded))


def _differs(evaluate: Callable[[], float], recorded: float) -> bool:
    try:
        difference = abs(evaluate() - recorded)
        if difference <= ROUNDING * abs(recorded):
            return False
        noise = np.ptp([evaluate() for _ in range(REPEATS)])
    except Exception:  # it did not fail here during the run
        return True
    return not difference <= NOISE_MARGIN * noise  # NaN differs too
