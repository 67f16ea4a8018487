"""Why a run stopped."""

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
