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


def fault_in_settings(run_with: Callable[[int], Any]) -> str:
    """`run_with(seed)` returns a run of `method_b`. It must end where `solve` does, for every seed."""
    if ... in _constants(getattr(run_with, "__code__", None)):
        return "..."
    reference = None
    for seed in SEEDS:
        try:
            run = run_with(seed)
        except Exception as error:
            return f"Your function raised {explained(error)}"
        if not isinstance(run, Run) or run.method != "Method B":
            return f"It returns {show(type(run).__name__)}. Return the run that cl.method_b gives."
        reference = reference or solve(run.problem)
        if not reference.success:
            return f"The problem itself has changed: the safeguarded solver ends as {reference.status} on it."
        if fault := _fault_in(run, reference.fun):
            return f"With seed {seed}, {fault}"
    return ""


def _fault_in(run: Run, f_star: float) -> str:
    if not run.success:
        return _ADVICE.get(run.status, run.message)
    if np.isclose(run.fun, f_star, rtol=TOLERANCE, atol=0):
        return ""
    if run.problem.sign * (run.fun - f_star) < 0:
        return f"it ends at the infeasible value {run.fun:.5g}, so a violation counts for too little. Check the scales."
    return (
        f"it reports success at f = {run.fun:.5g}, but a better feasible point exists. A stage stopped early, and the "
        "estimate overshot. Check that the widths suit the variables. Then lower epsilon, or w."
    )


def _constants(code: Any) -> list[Any]:
    """Those of a function, of the lambdas in it, and of its literal lists."""
    parts = code if isinstance(code, tuple) else getattr(code, "co_consts", ())
    return [each for part in parts for each in (part, *_constants(part))]
