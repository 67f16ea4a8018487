"""`solve`: Method B with the safeguards that a problem of your own needs.

Each stage aims its estimate a known `gap` below the optimum. If F still reaches 0, the estimate was past
the optimum, so the gap grows. If F stays above 0, the stage says where the optimum is, and the gap shrinks.
"""

from collections.abc import Callable
from dataclasses import replace
from math import inf, sqrt

import numpy as np

from complexlib.solver import validate
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.recorder import BudgetSpent, Recorder
from complexlib.solver.run import Run, Stage
from complexlib.solver.search import Rules, search
from complexlib.solver.solve.gauge import Gauge, penalty
from complexlib.solver.status import Status
from complexlib.solver.validate import Array

EPSILON = 1e-4  # eq. 19
FIRST_W = 3.0  # each function is scaled to about 1, so a modest weight will do
SHRINK, GROW = 30, 5  # what a stage does to the gap
SCOUTS = 3  # wide complexes, sent once to look for a better valley
MANY_VARIABLES = 5  # with fewer, a random complex finds the valley by itself, and more cheaply
LEAN = 70  # how far the last complex's shape is blown up for the next
PATIENCE, SCOUT_PATIENCE = 30, 8  # a complex gets this many times n (n + 10) evaluations
MAX_STAGES, MAX_RESTARTS = 200, 30
RUNAWAY = 1e30  # a fall in f, or a rise in x, of this many times its first size counts as unbounded


def solve(
    problem: Problem,
    *,
    seed: int | None = 0,
    max_evaluations: int | None = None,
    tol: float = 1e-6,
    callback: Callable[[Stage], object] | None = None,
) -> Run:
    """Solve a problem with no hand tuning.

    It measures the widths and scales, finds a first estimate, backs off when an estimate passes the optimum,
    and confirms the last stage with fresh complexes. The start may be infeasible. The problem's functions
    are never called outside its bounds, and a point where one returns NaN or infinity is refused.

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
        `success` means that x meets the constraints and fresh complexes found nothing better nearby.
        The optimum may be local. Without success, x is the best point seen: feasible, if any was.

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
    solver = _Solver(problem, seed, max_evaluations, tol)
    with solver.record as record:
        try:
            status = solver.run(callback or (lambda stage: None))
        except BudgetSpent:
            status = Status.BUDGET_SPENT
    confirmed = "The constraints are met, and a fresh complex found nothing better nearby."
    return record.finish(status, confirmed if status is Status.CONVERGED else "")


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


class _Solver:
    """What passes from stage to stage. Here f and the estimate are signed for minimising."""

    def __init__(self, problem: Problem, seed: int | None, max_evaluations: int, tol: float) -> None:
        self.problem = problem
        self.record = _Record(problem, "solve", seed, max_evaluations)
        self.record.tolerance = tol
        self.gauge = Gauge(self.record, tol)
        self.rules = Rules(N=max(2 * problem.n, problem.n + 3))
        self.shape = np.zeros((0, problem.n))  # the directions in which the last complex lay
        self.estimate, self.gap, self.w, self.F = 0.0, 0.0, FIRST_W, inf
        self.scouted = False

    def run(self, callback: Callable[[Stage], object]) -> Status:
        gauge, record, sign = self.gauge, self.record, self.problem.sign
        if not gauge.find_start():
            return Status.NO_COMPLEX
        self.rescale()
        self.gap = self.sizes.item(0)
        self.estimate = gauge.f - self.gap
        floor = gauge.f - RUNAWAY * max(self.gap, abs(gauge.f))
        horizon = RUNAWAY * max(1, abs(gauge.x).max())

        for _ in range(MAX_STAGES):
            status = self.stage()
            still_falling = self.reached_zero
            if status is None:
                self.update_estimate()
            elif status is Status.CONVERGED:
                self.estimate += self.rise
            if still_falling and (self.estimate < floor or abs(gauge.x).max() > horizon):
                status = Status.UNBOUNDED
            record.stages.append(Stage(gauge.x, sign * gauge.f, gauge.maxcv, self.F, record.nfev, sign * self.estimate))
            try:
                callback(record.stages[-1])
            except StopIteration:
                return status or Status.INTERRUPTED
            if status:
                return status
            self.rescale()
        return Status.STALLED

    def stage(self) -> Status | None:
        """Minimise F. A result that would end the run must first be confirmed by a fresh complex."""
        gauge, last_F = self.gauge, inf
        for restart in range(MAX_RESTARTS):
            ending = self.descend(" (fresh complex)" if restart else "")
            if ending is Status.NO_COMPLEX:
                return ending
            if not self.reached_zero and (self.blocked or (not self.scouted and self.rise <= gauge.scale)):
                self.scout()
            finished = self.rise <= gauge.allowed[0] and gauge.feasible
            if self.reached_zero or (ending is Status.CONVERGED and not finished and not self.blocked):
                return None
            if 0.99 * last_F < self.F:  # the fresh complex did no better
                if self.blocked:
                    return self.retreat()
                if finished:
                    return Status.CONVERGED if ending is Status.CONVERGED and gauge.resolved else Status.STALLED
                return None
            last_F = self.F
        return Status.STALLED

    def retreat(self) -> Status | None:
        """The complex is trapped outside the feasible region: go back to the best feasible point, if there is one."""
        refuge = self.record.answer(Status.INFEASIBLE)
        if refuge.maxcv > self.record.tolerance:
            return Status.INFEASIBLE
        self.gauge.move_to(refuge.x)
        self.w, self.F, self.shape = 30 * self.w, 0.0, self.shape[:0]
        self.estimate = self.gauge.f  # F is 0 there, so the estimate will back off from it
        return Status.STALLED if self.w > 1e12 else None

    def update_estimate(self) -> None:
        if self.reached_zero:  # the estimate was past the optimum: back off
            self.gap *= GROW
            self.estimate = min(self.estimate, self.gauge.f) - self.gap
            return
        rise, allowed = self.rise, self.gauge.allowed.item(0)
        if rise <= allowed or self.miss < sqrt(self.F) / 10:  # the violations are what is left to mend
            self.w *= 10 if rise <= allowed else 4
        self.gap = max(rise, min(SHRINK * rise, allowed)) / SHRINK
        self.estimate += rise - self.gap

    @property
    def reached_zero(self) -> bool:
        return self.zero >= self.F

    @property
    def zero(self) -> float:
        """An F so far below what the gap should leave that it counts as 0."""
        return 1e-3 * (self.gap / self.sizes.item(0)) ** 2

    @property
    def miss(self) -> float:
        return (self.gauge.f - self.estimate) / self.sizes.item(0)

    @property
    def blocked(self) -> bool:
        """f beats the estimate, so only the constraints hold F up."""
        return self.miss <= 0

    @property
    def rise(self) -> float:
        """How far the optimum lies above the estimate, by the tangent F / (f - estimate). Eq. 17 says sqrt(F)."""
        return self.sizes.item(0) * self.F / max(self.miss, sqrt(self.F) / 30) if self.F else 0.0

    def rescale(self) -> None:
        self.sizes = self.gauge.measure()
        self.sizes[1:] /= sqrt(self.w)
        self.record.tolerance = min(self.record.tolerance, float(self.gauge.allowed[1:].max(initial=0)))

    def descend(self, note: str) -> Status:
        """One complex from the current point. It is stretched along the valley, and the way that the last one lay."""
        gauge = self.gauge
        gauge.fit_widths(penalty(self.problem, self.estimate, self.sizes))
        directions = np.vstack([np.diag(2 * gauge.D), self.shape])
        if self.problem.n >= MANY_VARIABLES:
            directions = np.vstack([directions, gauge.valley(10 * self.gap)])
        ending = self.search(note, gauge.x, gauge.D, directions, EPSILON, PATIENCE)
        if ending is not Status.NO_COMPLEX:
            vertices = gauge.clip(self.record.latest_vertices(self.rules.N))
            shape = (vertices - vertices.mean(axis=0)) * LEAN / sqrt(len(vertices))
            limit = np.maximum(abs(gauge.x), gauge.D)  # or a variable with no effect would drift without end
            self.shape = np.clip(shape, -limit, limit)
            self.accept(self.record.best())
        return ending

    def scout(self) -> None:
        """The theorem needs F's global minimum, so try a few wide complexes from random starts."""
        self.scouted = True
        for _ in range(SCOUTS):
            start, D = self.gauge.far_start()
            ending = self.search(" (scout)", start, D, D, 0.01, SCOUT_PATIENCE)
            if ending is not Status.NO_COMPLEX and (best := self.record.best()).value < 0.9 * self.F:
                self.shape = self.shape[:0]
                self.accept(best)

    def accept(self, best: Stage) -> None:
        self.F = best.value
        self.gauge.move_to(best.x)

    def search(self, note: str, start: Array, D: Array, spread: Array, epsilon: float, patience: int) -> Status:
        record, n, zero = self.record, self.problem.n, self.zero

        def equation_19(y_L: float, y_H: float) -> Status | None:
            return Status.CONVERGED if y_L <= zero or y_H - y_L <= epsilon * y_H else None

        title = f"Stage {len(record.stages) + 1}{note}, estimate {self.problem.sign * self.estimate:.9g}"
        merit = penalty(self.problem, self.estimate, self.sizes, D)
        record.begin(title, merit, self.rules.N, penalised=True, allowance=patience * n * (n + 10))
        ending = search(record, start, spread, self.rules, equation_19)
        if record.nfev == record.budget:
            raise BudgetSpent
        return ending
