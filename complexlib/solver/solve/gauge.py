"""What a user of Method B would tune by hand, measured instead: the size of each function, and the widths D."""

from collections.abc import Callable
from math import inf, isfinite, nan, sqrt

import numpy as np

from complexlib.solver.merit import NOT_FINITE, Merit, Verdict
from complexlib.solver.problem import Problem
from complexlib.solver.recorder import Recorder
from complexlib.solver.solve.valley import downhill
from complexlib.solver.trace import DRAW
from complexlib.solver.validate import Array

MAX_START_DRAWS = 200
ROUNDING = 1e-14  # a change this small, relative to the number changed, may be rounding error


def read(problem: Problem, x: Array) -> tuple[list[float], list[float], int]:
    """[f, *g, *h] at the nearest point within the bounds, f signed for minimising; each violation; and len(g)."""
    x = np.minimum(np.maximum(x, problem.lower), problem.upper)
    g, h = problem.g(x), problem.h(x)
    return [problem.sign * problem.f(x), *g, *h], [v if v > 0 else 0.0 for v in g] + list(map(abs, h)), len(g)


def _require_count(values: list[float], count: int) -> None:
    if len(values) != count:
        raise ValueError("The constraints must return the same number of values at every point.")


def penalty(problem: Problem, estimate: float, sizes: Array, D: Array | None = None) -> Merit:
    """Eq. 14 with each function divided by its size, and no penalty for an f that beats the estimate.

    Outside the bounds the functions are read at the nearest point inside, and F grows with the
    distance, in widths D. So a bound is no wall for the complex to flatten against.
    """
    divisors = sizes.tolist()

    def merit(x: Array) -> Verdict:
        values, violations, _ = read(problem, x)
        _require_count(values, len(divisors))
        F = 0.0
        for gap, size in zip([max(values[0] - estimate, 0.0), *violations], divisors, strict=True):
            F += (gap / size) * (gap / size)
        if D is not None:
            for j, gap in problem.broken_bounds(x):
                F *= 1 + (gap / D.item(j)) * (gap / D.item(j))
        if not (isfinite(F) and all(map(isfinite, values))):
            return NOT_FINITE
        return F, problem.sign * values[0], max(violations, default=0.0), ""

    return merit


class Gauge:
    """The current point, and what probes along the axes say of the problem there.

    Each probe is an evaluation like any other: counted, recorded, and within the bounds.
    """

    def __init__(self, record: Recorder, tol: float) -> None:
        self._record, self._problem, self._tol = record, record.problem, tol
        self._values: Array = np.zeros(0)
        self._span = self._problem.upper - self._problem.lower
        self.x = self._start = self.clip(self._problem.x0)
        guess = np.where(self.x != 0, abs(self.x), np.where(self._span < inf, self._span, 1))
        self._inequalities = 0
        self.D = self._first_D = np.minimum(guess, self._span) / 5

    def clip(self, x: Array) -> Array:
        return np.clip(x, self._problem.lower, self._problem.upper)

    def find_start(self) -> bool:
        """Move to x0 or, if a function is not finite there, to a random point where all are."""
        for attempt in range(MAX_START_DRAWS):
            offset = self.D * (self._record.random.random(self.x.size) - 0.5) * attempt
            if self.move_to(self._start + offset):
                self._largest = np.zeros(self._values.size)
                return True
        return False

    def far_start(self) -> tuple[Array, Array]:
        """A random point in, and the widths of, a box well beyond the ground covered since x0."""
        reach = 2 * np.max([abs(self.x - self._start), abs(self.x), abs(self._start), self.D], axis=0)
        low, high = self.clip(self._start - reach), self.clip(self._start + reach)
        return low + (high - low) * self._record.random.random(self.x.size), (high - low) / 2

    def move_to(self, x: Array) -> bool:
        if reading := self._read(x):
            self.x, (self._values, self.violations) = self.clip(x), reading
            self.f = self._values.item(0)
        return reading is not None

    @property
    def scale(self) -> float:
        """What a large error in f would be: |f| or 1, unless f has never varied that much."""
        return float(min(self._largest[0] or 1, max(1, abs(self.f))))

    @property
    def allowed(self) -> Array:
        """The error to accept in f, and in each constraint."""
        scales = np.minimum(np.where(self._largest > 0, self._largest, 1), 1)
        scales[0] = self.scale
        return np.maximum(self._tol * scales, 10 * self._noise)

    @property
    def resolved(self) -> bool:
        """False where the last bit of x moves f a long way, as it does beside a pole."""
        return bool(self._noise[0] <= 1e-3 * max(1, abs(self.f)))

    @property
    def maxcv(self) -> float:
        return float(self.violations.max(initial=0))

    @property
    def feasible(self) -> bool:
        return bool((self.violations <= self.allowed[1:]).all())

    def measure(self) -> Array:
        """The size of f and of each constraint: how much it changes across the widths D."""
        sizes, self._noise = np.zeros(self._values.size), ROUNDING * abs(self._values)
        for j in np.flatnonzero(self._span):
            step = self.D * (np.arange(self.x.size) == j)
            readings = filter(None, [self._read(self.x + step), self._read(self.x - step)])
            change = np.max([0 * sizes, *(abs(values - self._values) for values, _ in readings)], axis=0)
            sizes = np.hypot(sizes, change)
            self._noise += ROUNDING * change * abs(self.x[j]) / self.D[j]
        self._largest = np.maximum(self._largest, sizes)
        return np.select([sizes > 0, self._largest > 0], [sizes, self._largest], 1.0)

    def valley(self, fall: float) -> Array:
        """A step along the nearby constraints that would lower f by `fall`, going by the probes."""
        problem, x, D, axes = self._problem, self.x, self.D, np.eye(self.x.size)
        slopes = np.zeros((x.size, self._values.size))  # for each width
        for j in np.flatnonzero(self._span):
            high, low = self.clip(x + D * axes[j]), self.clip(x - D * axes[j])
            if high[j] > low[j] and (above := self._read(high)) and (below := self._read(low)):
                slopes[j] = (above[0] - below[0]) * (D[j] / (high[j] - low[j]))
        of_f, of_g, of_h = np.split(slopes.T, [1, 1 + self._inequalities])
        near = self._values[1 : 1 + len(of_g)] > -abs(of_g).sum(axis=1)
        walls = np.vstack([of_g[near], axes[x + D > problem.upper], -axes[x - D < problem.lower]])
        step = fall * D * downhill(of_f[0], of_h, walls)
        longest = np.max([abs(x), D, self._first_D], axis=0)
        return step / max(1.0, float((abs(step) / np.where(longest > 0, longest, 1)).max()))

    def fit_widths(self, merit: Merit) -> None:
        """Make each width a step that changes F by about as much as F itself."""
        examine = self._probe(merit)
        x, D, span = self.x, self.D.copy(), self._span
        F = examine(x)
        for j in np.flatnonzero(span) if 0 < F < inf else ():
            axis, last_width, last_change = np.eye(x.size)[j], inf, nan
            for _ in range(12):
                sides = [examine(x + D[j] * axis), examine(x - D[j] * axis)]
                change = max([abs(side / F - 1) for side in sides if side < inf], default=inf)
                if last_width < D[j] and not last_change * D[j] / last_width / 3 <= change < 30:
                    D[j] = last_width  # widening went too far, or the effect has levelled off, as a sine's does
                    break
                if 0.3 < change < 3 or (change < 1 < last_change):
                    break
                # Where a variable has no effect, nothing says that a huge step is safe.
                widest = min(span[j], inf if change > ROUNDING else 10 * max(1.0, abs(x[j])))
                narrowest = max(10 * ROUNDING * abs(x[j]), 1e-150)
                last_width, last_change = D[j], change
                D[j] = max(min(D[j] / sqrt(min(max(change, 1e-4), 1e4)), widest), narrowest)
                if D[j] == last_width:
                    break
        self.D = D

    def _read(self, x: Array) -> tuple[Array, Array] | None:
        """The values and the violations at x; None if one is not finite."""
        readings: list[tuple[Array, Array]] = []

        def merit(x: Array) -> Verdict:
            values, violations, self._inequalities = read(self._problem, x)
            if not all(map(isfinite, values)):
                return NOT_FINITE
            if self._values.size:
                _require_count(values, self._values.size)
            readings.append((np.array(values), np.array(violations)))
            return 0.0, self._problem.sign * values[0], max(violations, default=0.0), ""

        self._probe(merit)(x)
        return readings[0] if readings else None

    def _probe(self, merit: Merit) -> Callable[[Array], float]:
        self._record.begin("Measuring", merit, 1, penalised=True)
        return lambda x: self._record.examine(x, DRAW)
