"""How a run describes itself to a reader."""

from math import isnan

from complexlib.solver.multipliers import Multipliers
from complexlib.solver.status import Status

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
OVERSHOOT = "An estimate overshoots if a stage stops early. Lower epsilon, or w, and see whether f improves."


def advice(method: str, status: Status) -> str:
    return OVERSHOOT if method == "Method B" and status in (Status.CONVERGED, Status.STALLED) else ADVICE[status]


def prices(multipliers: Multipliers) -> str:
    known = ", ".join(f"{name}: {value:.3g}" for name, value in multipliers.items() if not isnan(value))
    return ". ".join(filter(None, [known, multipliers.note]))
