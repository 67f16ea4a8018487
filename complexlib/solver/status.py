"""Why a run stopped, and what to try next.

A new status needs a line in `MESSAGES`, one in `ADVICE`, and a row in docs/reference.md. Put it last, because its
position is `scipy_method`'s number.
"""

from enum import StrEnum


class Status(StrEnum):
    """Why a run stopped. Only ``CONVERGED`` counts as success. Each member equals its own lower-case name.

    Examples
    --------
    >>> Status.BUDGET_SPENT == "budget_spent"
    True
    """

    CONVERGED = "converged"
    BUDGET_SPENT = "budget_spent"
    STAGES_SPENT = "stages_spent"
    STALLED = "stalled"
    NO_COMPLEX = "no_complex"
    BAD_ESTIMATE = "bad_estimate"
    INFEASIBLE = "infeasible"
    UNBOUNDED = "unbounded"
    INTERRUPTED = "interrupted"
    ERROR = "error"
    UNCONFIRMED = "unconfirmed"
    FINISHED = "finished"


MESSAGES = {
    Status.CONVERGED: "The stopping test was met.",
    Status.BUDGET_SPENT: "The evaluation budget was spent before the stopping test was met.",
    Status.STAGES_SPENT: "It stopped after the stages that were asked for.",
    Status.STALLED: "The complex stalled: no contraction gave a usable, better point.",
    Status.NO_COMPLEX: "Step 0 could not find enough usable points to make a complex.",
    Status.BAD_ESTIMATE: "The first estimate was already at or past the optimum.",
    Status.INFEASIBLE: "No point that meets all the constraints was found.",
    Status.UNBOUNDED: "The objective seems to improve without limit.",
    Status.INTERRUPTED: "The run was interrupted.",
    Status.ERROR: "One of the problem's functions raised an exception.",
    Status.UNCONFIRMED: "The search settled, but its answer could not be confirmed.",
    Status.FINISHED: "The search ended by its own rule. That does not show an optimum.",
}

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
    Status.ERROR: "Correct the function, add bounds that keep x where it works, or return NaN there.",
    Status.UNCONFIRMED: "This point may still be good. Compare it with the answers from other seeds.",
    Status.FINISHED: "Watch it with cl.play, and compare it with cl.solve.",
}
OVERSHOOT_ADVICE = "An estimate overshoots if a stage stops early. Lower epsilon, or w, and see whether f improves."
