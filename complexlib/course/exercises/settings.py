"""Judges a learner's own settings for Method B by their runs, and says which step of the recipe to look at."""

from collections.abc import Callable
from typing import Any

import numpy as np

from complexlib.course.exercises.reading import show
from complexlib.course.exercises.tracebacks import explained
from complexlib.robust import solve
from complexlib.solver.run import Run
from complexlib.solver.status import Status

SEEDS = range(3)
TOLERANCE = 1e-3  # of f, relatively

_ADVICE = {
    Status.BAD_ESTIMATE: "the first estimate was already at or past the optimum. Start lower.",
    Status.STAGES_SPENT: (
        "the estimate was still creeping after the last stage, so the penalty term is too small beside the residual. "
        "Are the scales near the typical sizes of f and g? If so, raise w."
    ),
    Status.BUDGET_SPENT: "it ran out of evaluations, so F may be ill-conditioned. Check the scales and the widths.",
    Status.INFEASIBLE: "F fell to 0 at an infeasible point, so a violation counts for too little. Check the scales.",
    Status.STALLED: "the complex stalled. Check the scales and the widths.",
}


def fault_in_settings(run_with: Callable[[int], Any], f_star: float) -> str:
    """`run_with(seed)` returns a run of `method_b`. It must end at the optimal value, for every seed."""
    for seed in SEEDS:
        try:
            run = run_with(seed)
        except Exception as error:
            return f"Your function raised {explained(error)}"
        if not isinstance(run, Run) or run.method != "Method B":
            return f"It returns {show(type(run).__name__)}. Return the run that cl.method_b gives."
        if fault := _fault_in(run, f_star):
            if _is_another_problem(run, f_star):
                return "Check the objective and the constraints first: they do not state the problem that was set."
            return f"With seed {seed}, {fault}"
    return ""


def _is_another_problem(run: Run, f_star: float) -> bool:
    """`solve` needs no settings. If it misses the optimal value too, then the settings are not to blame."""
    try:
        return not np.isclose(solve(run.problem, max_evaluations=20_000).fun, f_star, rtol=TOLERANCE, atol=0)
    except Exception:  # the learner's functions may fail at a point that their own run did not try
        return False


def _fault_in(run: Run, f_star: float) -> str:
    if not run.success:
        return _ADVICE.get(run.status, run.message)
    if np.isclose(run.fun, f_star, rtol=TOLERANCE, atol=0):
        return ""
    if run.problem.sign * (run.fun - f_star) < 0:
        return f"it ends at the infeasible value {run.fun:.5g}, so a violation counts for too little. Check the scales."
    return (
        f"it reports success at f = {run.fun:.5g}, but a better feasible point exists. A stage stopped early, and the "
        "estimate overshot. Check the scales, those of small limits too, and the widths. Then lower epsilon, or w."
    )
