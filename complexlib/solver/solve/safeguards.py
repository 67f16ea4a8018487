"""`solve`: Method B with five safeguards, each a method of `Solver`.

measure     Probes give the widths and the scales, afresh at every stage.
back_off    If F reaches 0, the estimate was past the optimum, so try a lower one.
aim_short   Otherwise the stage says where the optimum is. Aim a small `gap` below that.
scout       A few wide complexes look for a better valley.
confirm     Success needs a fresh complex to do no better and, at a kink, new searches to come back to the same f.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from complexlib.solver import validate
from complexlib.solver.methods import RUNAWAY
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.recorder import BudgetSpent, Recorder
from complexlib.solver.run import Run, Stage
from complexlib.solver.search import Rules, search
from complexlib.solver.solve.gauge import Gauge
from complexlib.solver.solve.penalty import penalty, walled
from complexlib.solver.solve.roughness import grain, is_smooth
from complexlib.solver.solve.valley import valley
from complexlib.solver.status import Status
from complexlib.solver.validate import Array

# The estimate and the weight
GROW, SHRINK = 5, 30  # what backing off, and aiming short, do to the gap
ZERO = 1e-3  # F counts as 0 below this share of what the gap alone would leave
LONGEST_RISE = 30  # the tangent is trusted up to this many times eq. 17's step
FIRST_W = 3.0  # each function is scaled to about 1, so a modest weight will do
RAISE_W, RETREAT_W, LARGEST_W = 10, 30, 1e12  # w's growth when violations remain, and after a retreat; its limit

# One complex
EPSILON, SCOUT_EPSILON = 1e-4, 1e-2  # eq. 19
PATIENCE, SCOUT_PATIENCE = 30, 8  # it gets this many times n (n + 10) evaluations
LEAN = 70  # how far the last complex's shape is blown up for the next
MANY_VARIABLES = 5  # with fewer, a stage's first complex is left to find the valley by itself, which is cheaper
STRETCH = 10  # it reaches far enough along the valley to lower f by this many gaps
SCOUTS, SCOUT_GAIN = 3, 0.9  # how many are sent, and the share of F that one must get below

# Confirming
NO_BETTER = 0.99  # a fresh complex did no better if it left this share of F
AWAY = 0.1  # a new search starts up to this share of each variable away, and must agree to this share of tol
STRAYED, CLOSER = 1e-3, 5  # one that ends worse by this share of f may be in another valley: start this much closer
WALLED = 1e-3  # it may not cross a bound until the gap is below this share of f
MAX_MISSES = 5  # how many new searches may fail to come back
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
    "There may be several optima, or a very flat valley. Try other seeds, a larger tol, or better scaling.",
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
    optimum, aims each estimate short, scouts for a better valley, and confirms the answer. The start may be
    infeasible. The problem's functions are never called outside its bounds, and a point where one returns NaN or
    infinity is refused.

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
        new searches must also come back to the same f. If they do not, or f is too noisy for `tol`, the status is
        ``unconfirmed``. The optimum may be local. Without success, x is the best point seen: feasible, if any was.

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
    solver = Solver(problem, seed, max_evaluations, tol, callback or (lambda stage: None))
    with solver.record as record:
        try:
            status, message = solver.run()
        except BudgetSpent:
            status, message = Status.BUDGET_SPENT, ""
            if doubt := solver.doubt:
                message = f"{doubt.seen}, and the budget ended before the answer was confirmed. {doubt.advice}"
    return record.finish(status, message)


class _Record(Recorder):
    """A penalty's best vertex is a poor answer from a run that ends early, so this picks a better one."""

    tolerance = 0.0

    def answer(self, status: Status) -> Stage:
        if status is Status.CONVERGED:
            return self.stages[-1]
        best, rows = self.best(), self._table()
        if (usable := np.flatnonzero(rows["reason"] == 0)).size:
            violations = np.maximum(rows["maxcv"][usable], self.tolerance)
            row = rows[usable[np.lexsort([self.problem.sign * rows["fun"][usable], violations])[0]]]
            best = replace(best, x=row["x"], fun=float(row["fun"]), maxcv=float(row["maxcv"]))
        return replace(best, x=np.clip(best.x, self.problem.lower, self.problem.upper))

    def last_called_at(self) -> Array:
        return np.clip(self._point, self.problem.lower, self.problem.upper)


class Solver:
    """What passes from stage to stage. Here f and the estimate are signed for minimising."""

    def __init__(
        self, problem: Problem, seed: int | None, budget: int, tol: float, callback: Callable[[Stage], object]
    ) -> None:
        self.problem, self.callback = problem, callback
        self.record = _Record(problem, "solve", seed, budget)
        self.record.tolerance = tol
        self.gauge = Gauge(self.record, tol)
        self.rules = Rules(N=max(2 * problem.n, problem.n + 3))
        self.scouted = self.interrupted = False
        self.aimed = self.misled = False  # whether a stage has located the optimum, and a later one has passed it
        self.ravine = np.zeros((0, problem.n))  # the lines between the points where searches have come to rest
        self.doubt: Doubt | None = None  # set while new searches are under way

    def run(self) -> tuple[Status, str]:
        if not self.gauge.find_start():
            return Status.NO_COMPLEX, ""
        status = self.method_b()
        return self.confirm(status) if status in (Status.CONVERGED, Status.STALLED) else (status, "")

    def method_b(self) -> Status:
        """Stage after stage from the current point, until the estimate is within tol of the optimum."""
        gauge, record, sign = self.gauge, self.record, self.problem.sign
        self.w, self.F = FIRST_W, inf
        self.shape = np.zeros((0, self.problem.n))  # the directions in which the last complex lay
        self.measure()
        self.gap: float = self.sizes.item(0)
        self.estimate = gauge.f - self.gap
        floor = gauge.f - RUNAWAY * max(self.gap, abs(gauge.f))
        horizon = RUNAWAY * max(1, abs(gauge.x).max())

        for _ in range(MAX_STAGES):
            status = self.stage()
            if status is Status.CONVERGED:
                self.estimate += self.rise
            elif status is None and self.reached_zero:
                self.back_off()
                if self.estimate < floor or abs(gauge.x).max() > horizon:
                    status = Status.UNBOUNDED
            elif status is None:
                self.aim_short()
            record.stages.append(Stage(gauge.x, sign * gauge.f, gauge.maxcv, self.F, record.nfev, sign * self.estimate))
            try:
                self.callback(record.stages[-1])
            except StopIteration:
                self.interrupted = True
                return status or Status.INTERRUPTED
            if status:
                return status
            self.measure()
        return Status.STALLED

    def stage(self) -> Status | None:
        """Minimise F, and return None to go on. Before a stage ends the run, a fresh complex must do no better."""
        gauge, last_F = self.gauge, inf
        for restart in range(MAX_RESTARTS):
            self.ending = self.descend(fresh=restart > 0)
            if self.ending is Status.NO_COMPLEX:
                return self.ending
            nearly_there = self.rise <= gauge.scale
            if not self.reached_zero and (self.blocked or (nearly_there and not self.scouted)):
                self.scout()
            finished = self.rise <= gauge.allowed[0] and gauge.feasible
            if self.reached_zero or (self.ending is Status.CONVERGED and not finished and not self.blocked):
                return None
            if NO_BETTER * last_F < self.F:
                if self.blocked:
                    return self.retreat()
                return Status.CONVERGED if finished else None
            last_F = self.F
        return Status.STALLED

    # The five safeguards

    def measure(self) -> None:
        """Scale each function by its size here. `descend` then fits the widths to the F that results."""
        self.sizes = self.gauge.sizes()
        self.sizes[1:] /= sqrt(self.w)
        self.record.tolerance = min(self.record.tolerance, float(self.gauge.allowed[1:].max(initial=0)))

    def back_off(self) -> None:
        """F reached 0, so the estimate was past the optimum: put the next one further below."""
        self.misled |= self.aimed
        if self.aimed and not self.gauge.feasible:  # or the scales grow with the gap, and the constraints fade away
            self.w *= RAISE_W
        self.gap *= GROW
        self.estimate = min(self.estimate, self.gauge.f) - self.gap

    def aim_short(self) -> None:
        """Raise the estimate to a small gap below where the optimum seems to be, so that F stays above 0."""
        rise, allowed = self.rise, self.gauge.allowed.item(0)
        if rise <= allowed:  # the violations are what is left to mend
            self.w *= RAISE_W
        self.gap = max(rise, min(SHRINK * rise, allowed)) / SHRINK  # no need to go far below the allowed error
        self.estimate += rise - self.gap
        self.aimed = True

    def scout(self) -> None:
        """The theorem needs F's global minimum, so try a few wide complexes from random starts."""
        self.scouted = True
        for _ in range(SCOUTS):
            start, D = self.gauge.far_start()
            ending = self.search(" (scout)", start, D, D, SCOUT_EPSILON, SCOUT_PATIENCE)
            if ending is not Status.NO_COMPLEX and (best := self.record.best()).value < SCOUT_GAIN * self.F:
                self.shape, self.aimed, self.misled = self.shape[:0], False, False  # those belong to the old valley
                self.accept(best)

    def confirm(self, status: Status) -> tuple[Status, str]:
        """Decide whether a search that has come to rest has earned success, and say why.

        A fresh complex has done no better. That is enough, unless there is a reason to doubt a complex here.
        """
        gauge = self.gauge
        if gauge.beside_a_pole:
            return Status.STALLED, "The last digits of x change f greatly here. Look for a pole, or for heavy noise."
        if not is_smooth(gauge):
            doubt = KINK
        elif self.misled or self.ending is not Status.CONVERGED or status is not Status.CONVERGED:
            doubt = MISLED
        else:
            return status, "The constraints are met, and a fresh complex found nothing better nearby."
        if (jump := grain(gauge)) > AWAY * gauge.tol * gauge.scale:
            enough = 2 * jump / (AWAY * gauge.scale)
            return Status.UNCONFIRMED, (
                f"f is noisy or rounded here: it jumps by about {jump:.1g}, which could hide a slope. "
                f"Compute f more precisely{f', or ask for less with tol={enough:.1g}' if enough < AWAY else ''}."
            )
        if status is Status.STALLED:
            return status, f"{doubt.seen}, and the search did not settle. {doubt.advice}"
        self.doubt = doubt
        return self.come_back(doubt)

    def come_back(self, doubt: Doubt) -> tuple[Status, str]:
        """Step well away, search again, and see whether f comes back to the same value.

        Where a search stops short is a matter of chance, so two such stops differ in f. An optimum does not move.
        The stops lie along the floor of the ravine that caused them, so later complexes are stretched that way.
        """
        gauge, sign = self.gauge, self.problem.sign
        home, best, extent, allowed = gauge.x, self.estimate, gauge.extent, gauge.allowed.item(0)
        stops, ends, away, agreements, misses = [home], [gauge.f], AWAY, 0, 0
        while agreements < doubt.agreements and misses < MAX_MISSES:
            if self.interrupted:
                return Status.INTERRUPTED, ""
            self.ravine = 2 * (np.array(stops) - home)
            if not gauge.step_away(home, away * extent):
                return Status.STALLED, "The functions are not finite around this point. Start somewhere else."
            status = self.method_b()
            if status in (Status.UNBOUNDED, Status.INTERRUPTED):
                return status, ""
            gain = best - self.estimate if status is Status.CONVERGED else -inf
            if abs(gain) <= away * allowed and not self.record.has_reached(sign * (best - allowed)):
                agreements += 1
            elif gain > 0:
                home, best, extent, allowed = gauge.x, self.estimate, gauge.extent, gauge.allowed.item(0)
                agreements, misses = 0, misses + 1
            else:
                misses += 1
                away /= CLOSER if -gain > STRAYED * gauge.scale else 1
            stops.append(gauge.x)
            ends.append(gauge.f)
        if agreements == doubt.agreements:
            return Status.CONVERGED, "The constraints are met, and searching again came back to the same f."
        disagreed = f"{len(ends)} searches did not agree: they ended up to {np.ptp(ends):.1g} apart in f"
        return Status.UNCONFIRMED, f"{doubt.seen}, and {disagreed}. {doubt.advice}"

    # What a stage has shown

    @property
    def zero(self) -> float:
        return ZERO * (self.gap / self.sizes.item(0)) ** 2

    @property
    def reached_zero(self) -> bool:
        return self.zero >= self.F

    @property
    def miss(self) -> float:
        """f's term of eq. 14, before it is squared."""
        return (self.gauge.f - self.estimate) / self.sizes.item(0)

    @property
    def blocked(self) -> bool:
        """f beats the estimate, so only the constraints hold F up."""
        return self.miss <= 0

    @property
    def rise(self) -> float:
        """How far the optimum lies above the estimate, by the tangent F / (f - estimate). Eq. 17 says sqrt(F)."""
        return self.sizes.item(0) * self.F / max(self.miss, sqrt(self.F) / LONGEST_RISE) if self.F else 0.0

    def retreat(self) -> Status | None:
        """The complex is trapped outside the feasible region: go back to the best feasible point, if there is one."""
        refuge = self.record.answer(Status.INFEASIBLE)
        if refuge.maxcv > self.record.tolerance:
            return Status.INFEASIBLE
        self.gauge.move_to(refuge.x)
        self.w, self.F, self.shape = RETREAT_W * self.w, 0.0, self.shape[:0]
        self.estimate = self.gauge.f  # F is 0 there, so the estimate will back off from it
        return Status.STALLED if self.w > LARGEST_W else None

    # One complex

    def descend(self, fresh: bool) -> Status:
        """One complex from the current point. It is stretched along the valley, and the way that the last one lay."""
        gauge = self.gauge
        gauge.fit_widths(partial(penalty, gauge.probe, self.estimate, self.sizes.tolist(), None))
        directions = np.vstack([np.diag(2 * gauge.D), self.shape, self.ravine])
        if fresh or self.problem.n >= MANY_VARIABLES:
            directions = np.vstack([directions, valley(gauge, STRETCH * self.gap)])
        ending = self.search(" (fresh complex)" * fresh, gauge.x, gauge.D, directions, EPSILON, PATIENCE)
        if ending is not Status.NO_COMPLEX:
            vertices = gauge.clip(self.record.latest_vertices(self.rules.N))
            shape = (vertices - vertices.mean(axis=0)) * LEAN / sqrt(len(vertices))
            # Without a limit, a variable with no effect would drift without end.
            limit = np.where(gauge.span > 0, np.maximum(abs(gauge.x), gauge.D), 0)
            self.shape = np.clip(shape, -limit, limit)
            self.accept(self.record.best())
        return ending

    def accept(self, best: Stage) -> None:
        self.F = best.value
        self.gauge.move_to(best.x)

    def search(self, note: str, start: Array, D: Array, spread: Array, epsilon: float, patience: int) -> Status:
        record, n, zero = self.record, self.problem.n, self.zero

        def equation_19(y_L: float, y_H: float) -> Status | None:
            return Status.CONVERGED if y_L <= zero or y_H - y_L <= epsilon * y_H else None

        title = f"Stage {len(record.stages) + 1}{note}, estimate {self.problem.sign * self.estimate:.9g}"
        merit = partial(penalty, self.gauge.probe, self.estimate, self.sizes.tolist(), D)
        if self.doubt is KINK and self.gap > WALLED * self.gauge.scale:
            # All that lies beyond a corner of the bounds reads as the corner, which would draw each new search back.
            merit = partial(walled, self.problem, merit)
        record.begin(title, merit, self.rules.N, penalised=True, allowance=patience * n * (n + 10))
        ending = search(record, start, spread, self.rules, equation_19)
        if record.nfev == record.budget:
            raise BudgetSpent
        return ending
