"""How a run describes itself to a reader."""

from contextlib import suppress

import numpy as np

from complexlib.solver.problem import Problem
from complexlib.solver.status import Status
from complexlib.solver.validate import Array

NEAR = 1e-3  # a constraint is active if moving each variable by this fraction of its size can reach it

ADVICE = {
    Status.CONVERGED: "The optimum may be local. Try another seed or start, and compare.",
    Status.BUDGET_SPENT: "Raise max_evaluations, or start again from this point.",
    Status.STAGES_SPENT: "Allow more stages, or raise w so that each gains more.",
    Status.STALLED: "Look for noise or jumps in the functions near this point. Try another seed or start.",
    Status.NO_COMPLEX: "Start further inside the region where the functions are finite and feasible, or reduce D.",
    Status.BAD_ESTIMATE: "Use an estimate below the minimum (or above the maximum), or let solve find one.",
    Status.INFEASIBLE: "Check that each constraint reads g(x) <= 0, and that those listed can hold together.",
    Status.UNBOUNDED: "Look for a missing bound or constraint, and check maximize.",
    Status.INTERRUPTED: "Start again from this point: problem.replace(x0=run.x).",
    Status.ERROR: "Mend the function, add bounds that keep x where it works, or return NaN there.",
    Status.UNCONFIRMED: "This point may still be good. Compare it with the answers from other seeds.",
}


def active_constraints(problem: Problem, x: Array) -> tuple[str, ...]:
    span = problem.upper - problem.lower
    size = np.maximum(abs(x), abs(problem.x0))
    steps = NEAR * np.minimum(np.where(size > 0, size, 1), span)
    names = []
    # A summary must still show after the problem's own functions have failed.
    with suppress(Exception):
        g, *nearby = (
            np.array(problem.g(np.clip(x + step, problem.lower, problem.upper)))
            for step in (0, *np.diag(steps), *np.diag(-steps))
        )
        reach = np.nan_to_num(abs(np.array(nearby) - g)).max(axis=0)
        names += [f"g{p + 1}" for p in np.flatnonzero(g >= -reach)]
        names += [f"h{q + 1}" for q in range(len(problem.h(x)))]
    for name, at, step, low, high in zip(problem.variables, x, steps, problem.lower, problem.upper, strict=True):
        if at <= low + step or at >= high - step:
            names.append(f"{name} ≥ {low:g}" if at <= low + step else f"{name} ≤ {high:g}")
    return tuple(names)
