"""One stage of `solve`: its subproblem, the complex that minimises it, and the outcome. f is signed for minimising."""

from dataclasses import dataclass, replace
from functools import partial
from math import sqrt

import numpy as np

from complexlib.arrays import Array
from complexlib.robust import settings
from complexlib.robust.penalty import penalty, within_bounds
from complexlib.robust.probe import LocalProbe
from complexlib.robust.valley import valley
from complexlib.solver.merit import Merit
from complexlib.solver.recorder import BudgetSpent
from complexlib.solver.search import Rules, search
from complexlib.solver.status import Status
from complexlib.solver.stopping import reaches_zero, values_agree_relatively


@dataclass(frozen=True)
class Subproblem:
    """What a stage minimises, and what the stages before it have learned."""

    estimate: float
    gap: float  # how far below the optimum the estimate is meant to be
    shape: Array  # rows: the directions in which the last complex lay
    valley_lines: Array  # rows: the lines between the points where earlier searches came to rest
    at_a_kink: bool  # this search is to confirm an answer at a kink
    w: float = settings.FIRST_W
    sizes: tuple[float, ...] = ()  # what f and each constraint are divided by
    zero: float = 0.0  # the F that counts as 0
    back_offs: int = 0  # how many in a row led here
    located: bool = False  # a stage has said where the optimum is
    misled: bool = False  # and a later one has passed it

    def merit(self, probe: LocalProbe, D: Array | None) -> Merit:
        """This stage's F. With widths D, it also grows outside the bounds."""
        return partial(penalty, probe.evaluator, self.estimate, self.sizes, D)


@dataclass(frozen=True)
class Outcome:
    """f and F at the best vertex, and why the last complex stopped."""

    subproblem: Subproblem
    f: float
    F: float
    ending: Status

    @property
    def reached_zero(self) -> bool:
        """F counts as 0, so the estimate is at or past the optimum."""
        return self.F <= self.subproblem.zero  # noqa: SIM300

    @property
    def beats_estimate(self) -> bool:
        """f is at or below the estimate, so F comes from the violations alone."""
        return self.f <= self.subproblem.estimate

    @property
    def rise(self) -> float:
        """How far the optimum lies above the estimate, by the tangent F / (f - estimate). Eq. 17 says sqrt(F)."""
        if self.F == 0:
            return 0.0
        size_of_f = self.subproblem.sizes[0]
        residual = (self.f - self.subproblem.estimate) / size_of_f
        return size_of_f * self.F / max(residual, sqrt(self.F) / settings.LONGEST_RISE)


def descend(probe: LocalProbe, subproblem: Subproblem, fresh: bool) -> Outcome:
    """One complex from the current point. It is stretched along the valley, and the way that the last one lay."""
    probe.fit_widths(subproblem.merit(probe, None))
    directions = np.vstack([np.diag(2 * probe.D), subproblem.shape, subproblem.valley_lines])
    if fresh or probe.x.size >= settings.MANY_VARIABLES:
        directions = np.vstack([directions, valley(probe, settings.VALLEY_REACH * subproblem.gap)])
    note = " (fresh complex)" if fresh else ""
    ending = run_complex(probe, subproblem, note, probe.x, probe.D, directions, settings.EPSILON, settings.PATIENCE)
    if ending is Status.NO_COMPLEX:
        return Outcome(subproblem, probe.f, np.inf, ending)
    vertices, best = probe.clip(probe.recorder.latest_vertices(_rules(probe).N)), probe.recorder.best()
    shape = (vertices - vertices.mean(axis=0)) * settings.SHAPE_ENLARGEMENT / sqrt(len(vertices))
    limit = np.where(probe.span > 0, np.maximum(abs(probe.x), probe.D), 0)  # or an unused variable would drift
    probe.move_to(best.x)
    return Outcome(replace(subproblem, shape=np.clip(shape, -limit, limit)), probe.f, best.value, ending)


def run_complex(
    probe: LocalProbe,
    subproblem: Subproblem,
    note: str,
    start: Array,
    D: Array,
    spread: Array,
    epsilon: float,
    patience: int,
) -> Status:
    """Grow a complex around `start`, and run the paper's search.

    `spread` is what Step 0 draws from: widths, or directions as rows. D scales the penalty outside the bounds.
    `note` is added to the stage's title.
    """
    recorder, problem, rules = probe.recorder, probe.problem, _rules(probe)
    title = f"Stage {len(recorder.stages) + 1}{note}, estimate {problem.sign * subproblem.estimate:.9g}"
    merit = subproblem.merit(probe, D)
    if subproblem.at_a_kink and subproblem.gap > settings.HARD_BOUNDS_GAP * probe.scale:
        # All that lies beyond a corner of the bounds reads as the corner, which would draw each new search back.
        merit = partial(within_bounds, problem, merit)
    recorder.begin(title, merit, rules.N, penalised=True, allowance=patience * problem.n * (problem.n + 10))
    ending = search(recorder, start, spread, rules, [reaches_zero(subproblem.zero), values_agree_relatively(epsilon)])
    if recorder.nfev == recorder.budget:
        raise BudgetSpent
    return ending if recorder.latest_vertices(1).size else Status.NO_COMPLEX


def _rules(probe: LocalProbe) -> Rules:
    """The paper's 2n vertices, but at least n + 3, because a smaller complex soon becomes degenerate."""
    return Rules(N=max(2 * probe.x.size, probe.x.size + 3))
