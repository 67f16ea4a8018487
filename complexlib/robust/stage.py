"""One stage of `solve`: what it aims at, the complex that it sends, and what that shows. f is signed for minimising."""

from dataclasses import dataclass, replace
from functools import partial
from math import sqrt

import numpy as np

from complexlib.arrays import Array
from complexlib.robust.gauge import Gauge
from complexlib.robust.penalty import penalty, walled
from complexlib.robust.valley import valley
from complexlib.solver.merit import Merit
from complexlib.solver.recorder import BudgetSpent
from complexlib.solver.search import Rules, search
from complexlib.solver.status import Status

ZERO = 1e-3  # F counts as 0 below this share of what the gap alone would leave
LONGEST_RISE = 30  # the tangent is trusted up to this many times eq. 17's step
FIRST_W = 3.0  # each function is scaled to about 1, so a modest weight will do
EPSILON, PATIENCE = 1e-4, 30  # a complex stops by eq. 19, or after this many times n (n + 10) evaluations
LEAN = 70  # how far the last complex's shape is blown up for the next
MANY_VARIABLES = 5  # with fewer, a stage's first complex is left to find the valley by itself, which is cheaper
STRETCH = 10  # it reaches far enough along the valley to lower f by this many gaps
WALLED = 1e-3  # at a kink, it may not cross a bound until the gap is below this share of f


@dataclass(frozen=True)
class Aim:
    """What a stage minimises, and what the stages before it have learnt."""

    estimate: float
    gap: float  # how far below the optimum the estimate is meant to be
    shape: Array  # rows: the directions in which the last complex lay
    ravine: Array  # rows: the lines between the points where earlier searches came to rest
    at_a_kink: bool
    w: float = FIRST_W
    sizes: tuple[float, ...] = ()  # what f and each constraint are divided by
    zero: float = 0.0  # the F that counts as 0
    back_offs: int = 0  # how many in a row led here
    located: bool = False  # a stage has said where the optimum is
    misled: bool = False  # and a later one has passed it

    def merit(self, gauge: Gauge, D: Array | None) -> Merit:
        return partial(penalty, gauge.probe, self.estimate, self.sizes, D)


@dataclass(frozen=True)
class Outcome:
    """f and F at the best vertex, and why the last complex stopped."""

    aim: Aim
    f: float
    F: float
    ending: Status

    @property
    def reached_zero(self) -> bool:
        return self.aim.zero >= self.F

    @property
    def blocked(self) -> bool:
        """f beats the estimate, so only the constraints hold F up."""
        return self.f <= self.aim.estimate

    @property
    def rise(self) -> float:
        """How far the optimum lies above the estimate, by the tangent F / (f - estimate). Eq. 17 says sqrt(F)."""
        miss = (self.f - self.aim.estimate) / self.aim.sizes[0]
        return self.aim.sizes[0] * self.F / max(miss, sqrt(self.F) / LONGEST_RISE) if self.F else 0.0


def descend(gauge: Gauge, aim: Aim, fresh: bool) -> Outcome:
    """One complex from the current point. It is stretched along the valley, and the way that the last one lay."""
    gauge.fit_widths(aim.merit(gauge, None))
    directions = np.vstack([np.diag(2 * gauge.D), aim.shape, aim.ravine])
    if fresh or gauge.x.size >= MANY_VARIABLES:
        directions = np.vstack([directions, valley(gauge, STRETCH * aim.gap)])
    ending = send(gauge, aim, " (fresh complex)" * fresh, gauge.x, gauge.D, directions, EPSILON, PATIENCE)
    if ending is Status.NO_COMPLEX:
        return Outcome(aim, gauge.f, np.inf, ending)
    vertices, best = gauge.clip(gauge.record.latest_vertices(_rules(gauge).N)), gauge.record.best()
    shape = (vertices - vertices.mean(axis=0)) * LEAN / sqrt(len(vertices))
    limit = np.where(gauge.span > 0, np.maximum(abs(gauge.x), gauge.D), 0)  # or an idle variable would drift for ever
    gauge.move_to(best.x)
    return Outcome(replace(aim, shape=np.clip(shape, -limit, limit)), gauge.f, best.value, ending)


def send(
    gauge: Gauge, aim: Aim, note: str, start: Array, D: Array, spread: Array, epsilon: float, patience: int
) -> Status:
    """Grow a complex around `start`, and run the paper's search."""
    record, problem, rules = gauge.record, gauge.problem, _rules(gauge)

    def equation_19(y_L: float, y_H: float) -> Status | None:
        return Status.CONVERGED if y_L <= aim.zero or y_H - y_L <= epsilon * y_H else None

    title = f"Stage {len(record.stages) + 1}{note}, estimate {problem.sign * aim.estimate:.9g}"
    merit = aim.merit(gauge, D)
    if aim.at_a_kink and aim.gap > WALLED * gauge.scale:
        # All that lies beyond a corner of the bounds reads as the corner, which would draw each new search back.
        merit = partial(walled, problem, merit)
    record.begin(title, merit, rules.N, penalised=True, allowance=patience * problem.n * (problem.n + 10))
    ending = search(record, start, spread, rules, equation_19)
    if record.nfev == record.budget:
        raise BudgetSpent
    return ending if record.latest_vertices(1).size else Status.NO_COMPLEX


def _rules(gauge: Gauge) -> Rules:
    return Rules(N=max(2 * gauge.x.size, gauge.x.size + 3))
