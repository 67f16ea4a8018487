"""`solve`: Method B with five safeguards.

measure     Probes give the widths and the scales, afresh at every stage.
back_off    If F reaches 0, the estimate was past the optimum, so try a lower one.
aim_short   Otherwise the stage says where the optimum is. Aim a small `gap` below that.
scout       A few wide complexes look for a better local optimum.
confirm     Success needs a fresh complex to do no better and, at a kink, new searches to come back to the same f.

Each stage turns a frozen `Aim` into a frozen `Outcome`. The current point is the `Gauge`'s.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from complexlib.arrays import Array
from complexlib.robust.gauge import TINY, Gauge, Record
from complexlib.robust.roughness import Plateau, grain, is_smooth, plateau
from complexlib.robust.stage import ZERO, Aim, Outcome, descend, send
from complexlib.solver import validate
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.recorder import BudgetSpent
from complexlib.solver.run import Run, Stage
from complexlib.solver.status import Status

GROW, SHRINK = 5, 30  # what backing off, and aiming short, do to the gap
RAISE_W, RETREAT_W, LARGEST_W = 10, 30, 1e12  # w's growth when violations remain, and after a retreat; its limit
STRICT = (8, 20)  # after this many back-offs in a row, F counts as 0 only where the constraints are truly met
SCOUTS, SCOUT_GAIN = 3, 0.9  # how many are sent, and the share of F that one must get below
SCOUT_EPSILON, SCOUT_PATIENCE = 1e-2, 8
NO_BETTER = 0.99  # a fresh complex did no better if it left this share of F
AWAY = 0.1  # a new search starts up to this share of each variable away, and must agree to this share of tol
STRAYED, CLOSER = 1e-3, 5  # one that ends worse by this share of f may be in another valley: start this much closer
MAX_MISSES, MAX_PLATEAUS = 5, 4  # how many new searches may fail to come back, and how many plateaus may be left
MAX_STAGES, MAX_RESTARTS = 200, 30  # for each search, and for each stage


class Doubt(NamedTuple):
    """A reason not to trust a fresh complex, and how many new searches must then come back to the same f."""

    seen: str
    agreements: int
    advice: str


KINK = Doubt(
    "A function has a kink, an edge or a flat spot here",
    2,
    "A complex can stop short at a kink. Try a larger tol, or remove the kinks: "
    "to minimise max(a, b), minimise a new variable t with a - t <= 0 and b - t <= 0. |a| is max(a, -a).",
)
MISLED = Doubt(
    "A stage stalled or misjudged the optimum",
    1,
    "There may be several optima, or ill-conditioning. Try other seeds, a larger tol, or better scaling.",
)


def solve(
    problem: Problem,
    *,
    seed: int | None = 0,
    max_evaluations: int | None = None,
    tol: float = 1e-6,
    callback: Callable[[Stage], object] | None = None,
) -> Run:
    """Solve a problem with no hand tuning.

    This is Method B with five safeguards: it measures the widths and scales, backs off when an estimate passes the
    optimum, aims each estimate short, looks for a better local optimum, and confirms the answer. The start may be
    infeasible. The problem's functions are never called outside its bounds, and a point where one returns NaN or
    infinity is rejected. So is a point on a bound where one raises a maths error, as log(0) does.

    Parameters
    ----------
    problem : Problem
        Its D and scales are not used.
    seed : int or None
        Seeds the random complexes. None gives a different run each time.
    max_evaluations : int, optional
        A hard limit on the points examined. The default is 20,000 (n + 1), and at most a million.
    tol : float
        The accuracy to aim for in f (relative, once |f| is above 1) and in each constraint.
    callback : callable, optional
        Called with each finished `Stage`. It may raise StopIteration to end the run.

    Returns
    -------
    Run
        `success` means that x meets the constraints and a fresh complex found nothing better nearby. At a kink, two
        new searches must also come back to the same f. If they do not, or f is flat or too noisy for `tol`, the status
        is ``unconfirmed``. The optimum may be local. Without success, x is the best point seen: feasible, if any was.

    Examples
    --------
    >>> import complexlib as cl
    >>> run = cl.solve(cl.problems.circle)
    >>> run.success, run.x.round(2).tolist()
    (True, [0.8, 0.6])
    """
    require_problem(problem)
    if max_evaluations is None:
        max_evaluations = min(20_000 * (problem.n + 1), 10**6)
    tol = validate.number("tol", tol, "between 0 and 1", lambda t: 0 < t < 1)
    # A point that gives infinity or NaN is rejected, so NumPy need not warn of it.
    with Record(problem, seed, max_evaluations, tol) as record, np.errstate(all="ignore"):
        solver = Solver(Gauge(record, tol), callback or (lambda stage: None))
        try:
            status, message = solver.run()
        except BudgetSpent:
            status, message = Status.BUDGET_SPENT, ""
            if doubt := solver.doubt:
                message = f"{doubt.seen}, and the budget ended before the answer was confirmed. {doubt.advice}"
    return record.finish(status, message)


@dataclass
class Solver:
    """The order of events, and the little that outlasts one search."""

    gauge: Gauge
    callback: Callable[[Stage], object]
    scouted: bool = False
    interrupted: bool = False
    doubt: Doubt | None = None  # set while new searches are under way

    def run(self) -> tuple[Status, str]:
        gauge = self.gauge
        if not gauge.find_start():
            return Status.NO_COMPLEX, ""
        for plateaus_left in reversed(range(MAX_PLATEAUS)):
            status, last = self.method_b(np.zeros((0, gauge.x.size)))
            if status not in (Status.CONVERGED, Status.STALLED):
                return status, ""
            if (flat := plateau(gauge)).way_off is None or self.interrupted or not plateaus_left:
                break
            gauge.move_to(flat.way_off)
            gauge.D = AWAY * gauge.extent
        return self.confirm(status, last, flat)

    def method_b(self, ravine: Array) -> tuple[Status, Outcome]:
        """Stage after stage from the current point, until the estimate is within tol of the optimum."""
        gauge, record, sign = self.gauge, self.gauge.record, self.gauge.problem.sign
        sizes = gauge.sizes()
        aim = Aim(gauge.f - sizes.item(0), sizes.item(0), ravine[:0], ravine, self.doubt is KINK)
        for _ in range(MAX_STAGES):
            status, outcome = self.stage(measure(gauge, aim, sizes))
            aim = outcome.aim
            if status is Status.CONVERGED:
                aim = replace(aim, estimate=aim.estimate + outcome.rise)
            elif status is None and outcome.reached_zero:
                aim = back_off(gauge, aim)
                status = Status.UNBOUNDED if gauge.ran_off and gauge.feasible else None
            elif status is None:
                aim = aim_short(gauge, outcome)
            record.stages.append(
                Stage(gauge.x, sign * gauge.f, gauge.maxcv, outcome.F, record.nfev, sign * aim.estimate)
            )
            try:
                self.callback(record.stages[-1])
            except StopIteration:
                self.interrupted, status = True, status or Status.INTERRUPTED
            if status:
                break
            sizes = gauge.sizes(aim.gap)
        return status or Status.STALLED, replace(outcome, aim=aim)

    def stage(self, aim: Aim) -> tuple[Status | None, Outcome]:
        """Minimise F. The status is None to go on. Before a stage ends the run, a fresh complex must do no better."""
        gauge, last_F = self.gauge, inf
        for restart in range(MAX_RESTARTS):
            outcome = descend(gauge, aim, fresh=restart > 0)
            if outcome.ending is Status.NO_COMPLEX:
                return outcome.ending, outcome
            if not outcome.reached_zero and (outcome.blocked or (outcome.rise <= gauge.scale and not self.scouted)):
                outcome, self.scouted = scout(gauge, outcome), True
            finished = outcome.rise <= gauge.allowed[0] and gauge.feasible
            if outcome.reached_zero or (outcome.ending is Status.CONVERGED and not finished and not outcome.blocked):
                return None, outcome
            if NO_BETTER * last_F < outcome.F:
                return retreat(gauge, outcome) if outcome.blocked else (Status.CONVERGED if finished else None, outcome)
            aim, last_F = outcome.aim, outcome.F
        return Status.STALLED, outcome

    def confirm(self, status: Status, last: Outcome, flat: Plateau) -> tuple[Status, str]:
        """Decide whether a search that has come to rest has earned success, and say why.

        A fresh complex has done no better. That is enough, unless there is a reason to doubt a complex here.
        """
        gauge = self.gauge
        if gauge.beside_a_pole:
            return Status.STALLED, "The last digits of x change f greatly here. Look for a pole, or for heavy noise."
        if flat.way_off is not None and not flat.names:
            return Status.UNCONFIRMED, "The search keeps finding better points far away. Start again from this one."
        if flat.doubtful:
            return Status.UNCONFIRMED, (
                f"f is flat here along {flat.names}, so this may be a plateau and no optimum. Start where f responds "
                "to each variable, or give tighter bounds. If f is meant to be flat here, this point is an answer."
            )
        if not is_smooth(gauge):
            doubt = KINK
        elif last.aim.misled or last.ending is not Status.CONVERGED or status is not Status.CONVERGED:
            doubt = MISLED
        else:
            unused = flat.names and f" f is flat here along {flat.names}."
            return status, f"The constraints are met, and a fresh complex found nothing better nearby.{unused}"
        if (jump := grain(gauge)) > AWAY * gauge.tol * gauge.scale:
            enough = 2 * jump / (AWAY * gauge.scale)
            return Status.UNCONFIRMED, (
                f"f is noisy or rounded here: it jumps by about {jump:.1g}, which could hide a slope. "
                + ("If it counts whole things, use a measure that varies smoothly. " * (jump % 1 == 0))
                + f"Compute f more precisely{f', or ask for less with tol={enough:.1g}' if enough < AWAY else ''}."
            )
        if status is Status.STALLED:
            return status, f"{doubt.seen}, and the search did not settle. {doubt.advice}"
        self.doubt = doubt
        return self.come_back(doubt, last.aim.estimate)

    def come_back(self, doubt: Doubt, best: float) -> tuple[Status, str]:
        """Step well away, search again, and see whether f comes back to `best`.

        Where a search stops short is a matter of chance, so two such stops differ in f. An optimum does not move.
        The stops lie along the floor of the ravine that caused them, so later complexes are stretched that way.
        """
        gauge, sign = self.gauge, self.gauge.problem.sign
        home, extent, allowed = gauge.x, gauge.extent, gauge.allowed.item(0)
        stops, ends, away, agreements, misses = [home], [gauge.f], AWAY, 0, 0
        while agreements < doubt.agreements and misses < MAX_MISSES:
            if self.interrupted:
                return Status.INTERRUPTED, ""
            if not gauge.step_away(home, away * extent):
                return Status.STALLED, "The functions are not finite around this point. Start somewhere else."
            status, last = self.method_b(2 * (np.array(stops) - home))
            if status in (Status.UNBOUNDED, Status.INTERRUPTED):
                return status, ""
            gain = best - last.aim.estimate if status is Status.CONVERGED else -inf
            if abs(gain) <= away * allowed and not gauge.record.has_reached(sign * (best - allowed)):
                agreements += 1
            elif gain > 0:
                home, best, extent, allowed = gauge.x, last.aim.estimate, gauge.extent, gauge.allowed.item(0)
                agreements, misses = 0, misses + 1
            else:
                misses += 1
                away /= CLOSER if -gain > STRAYED * gauge.scale else 1
            stops.append(gauge.x)
            ends.append(gauge.f)
        if agreements == doubt.agreements:
            return Status.CONVERGED, "The constraints are met, and searching again came back to the same f."
        how = f"ended up to {np.ptp(ends):.1g} apart in f" if np.ptp(ends) else "did not settle at the best point seen"
        return Status.UNCONFIRMED, f"{doubt.seen}, and {len(ends)} searches {how}. {doubt.advice}"


def measure(gauge: Gauge, aim: Aim, sizes: Array) -> Aim:
    """Scale each function by its size here. `descend` then fits the widths to the F that results."""
    of_f, of_rest = max(sizes.item(0), aim.gap * sqrt(TINY)), np.maximum(sizes[1:] / sqrt(aim.w), TINY)
    zero, allowed = ZERO * (aim.gap / of_f) ** 2, gauge.allowed[1:]
    gauge.record.tolerance = min(gauge.record.tolerance, float(allowed.max(initial=0)))
    if aim.back_offs in STRICT or gauge.ran_off:  # the scales grow with the gap, so violations can hide in them
        zero = min(zero, float((allowed / of_rest).min(initial=1)) ** 2)
    return replace(aim, sizes=(of_f, *of_rest.tolist()), zero=zero)


def back_off(gauge: Gauge, aim: Aim) -> Aim:
    """F reached 0, so the estimate was past the optimum: put the next one further below."""
    gap = max(GROW * aim.gap, aim.estimate - gauge.f)
    w = aim.w * (RAISE_W if aim.located and not gauge.feasible else 1)  # or the constraints would fade away
    estimate = min(aim.estimate, gauge.f) - gap
    return replace(aim, estimate=estimate, gap=gap, w=w, back_offs=aim.back_offs + 1, misled=aim.located)


def aim_short(gauge: Gauge, outcome: Outcome) -> Aim:
    """Raise the estimate to a small gap below where the optimum seems to be, so that F stays above 0."""
    aim, rise, allowed = outcome.aim, outcome.rise, gauge.allowed.item(0)
    gap = max(rise, min(SHRINK * rise, allowed)) / SHRINK  # no need to go far below the allowed error
    w = aim.w * (RAISE_W if rise <= allowed else 1)  # then the violations are what is left to mend
    return replace(aim, estimate=aim.estimate + (rise - gap), gap=gap, w=w, back_offs=0, located=True)


def scout(gauge: Gauge, outcome: Outcome) -> Outcome:
    """The theorem needs F's global minimum, so try a few wide complexes from random starts."""
    for _ in range(SCOUTS):
        start, D = gauge.far_start()
        ending = send(gauge, outcome.aim, " (scout)", start, D, D, SCOUT_EPSILON, SCOUT_PATIENCE)
        if ending is not Status.NO_COMPLEX and (best := gauge.record.best()).value < SCOUT_GAIN * outcome.F:
            gauge.move_to(best.x)
            aim = replace(outcome.aim, shape=outcome.aim.shape[:0], located=False, misled=False)  # a new valley
            outcome = Outcome(aim, gauge.f, best.value, outcome.ending)
    return outcome


def retreat(gauge: Gauge, outcome: Outcome) -> tuple[Status | None, Outcome]:
    """The complex is trapped outside the feasible region: go back to the best feasible point, if there is one."""
    refuge, aim = gauge.record.answer(Status.INFEASIBLE), outcome.aim
    if refuge.maxcv > gauge.record.tolerance:
        return Status.INFEASIBLE, outcome
    gauge.move_to(refuge.x)
    aim = replace(aim, estimate=gauge.f, w=RETREAT_W * aim.w, shape=aim.shape[:0])
    return Status.STALLED if aim.w > LARGEST_W else None, Outcome(aim, gauge.f, 0.0, outcome.ending)  # so it backs off
