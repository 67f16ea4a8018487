"""What a user of Method B would tune by hand, measured instead: the size of each function, and the widths D."""

from dataclasses import replace
from math import inf, isnan, nan, sqrt

import numpy as np

from complexlib.arrays import Array
from complexlib.robust.penalty import Probe
from complexlib.solver.merit import Merit
from complexlib.solver.methods import RUNAWAY
from complexlib.solver.problem import Problem
from complexlib.solver.recorder import Recorder
from complexlib.solver.run import Stage
from complexlib.solver.status import Status
from complexlib.solver.trace import DRAW

ROUNDING = 1e-14  # a change this small, relative to the number changed, may be rounding error
HEADROOM = 10  # no accuracy is asked for within this factor of the rounding error
POLE = 1e-3  # a rounding error that is this share of f means that f is blowing up
FIRST_WIDTH = 0.2  # as a share of each variable's size
NEAR_ENOUGH = 3  # a width fits if it changes F by F, to within this factor
TOO_WIDE = 30  # a widening is undone if it changes F by this many times F
LARGEST_REFIT = 100  # the most that one try multiplies or divides a width by
IDLE_WIDTH = 10  # a variable with no effect is moved by at most this many times its size
TINY = 1e-150  # the narrowest width, whose square is still above 0
FLAT_START = 1e-6  # a start is flat if f varies by less than this share of what it later does
ABYSS = 1e100  # an f this many times the first is taken to fall for ever
MAX_REFITS, MAX_START_DRAWS = 12, 200


class Record(Recorder):
    """A penalty's best vertex is a poor answer from a run that ends early, so this picks a better one."""

    def __init__(self, problem: Problem, seed: int | None, budget: int, tolerance: float) -> None:
        super().__init__(problem, "solve", seed, budget)
        self.tolerance = tolerance  # the largest violation that counts as feasible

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


class Gauge:
    """The current point, and what probes say of the problem there. Each probe is counted and recorded."""

    def __init__(self, record: Record, tol: float) -> None:
        self.record, self.problem, self.tol = record, record.problem, tol
        self.probe = Probe(self.problem)
        self.span = self.problem.upper - self.problem.lower
        self.x = self._start = self.clip(self.problem.x0)
        guess = np.where(self.x != 0, abs(self.x), np.where(self.span < inf, self.span, 1))
        self.first_size = np.minimum(guess, self.span)
        self.D = FIRST_WIDTH * self.first_size
        self.f = self.first_f = self._first_change = nan  # f is signed for minimising
        self.values: Array = np.zeros(0)  # [f, *g, *h]
        self.violations: Array = np.zeros(0)
        self.rounding: Array = np.zeros(0)  # how far the last bits of x move each function
        self._largest: Array = np.zeros(1)  # the greatest size yet measured, of each function

    def clip(self, x: Array) -> Array:
        return np.clip(x, self.problem.lower, self.problem.upper)

    def examine(self, merit: Merit, x: Array) -> float:
        self.record.begin("Measuring", merit, 1, penalised=True)
        return self.record.examine(x, DRAW)

    def read(self, x: Array) -> Array | None:
        """[f, *g, *h] at x; None if one is not finite."""
        return np.array(self.probe.values) if self.examine(self.probe, x) < inf else None

    def move_to(self, x: Array) -> bool:
        if (values := self.read(x)) is not None:
            self.x, self.values, self.f = self.clip(x), values, values.item(0)
            self.violations = np.array(self.probe.violations)
        return values is not None

    def point_near(self, centre: Array, widths: Array) -> Array:
        """A random point up to these widths from `centre`. It is drawn within the bounds, not pushed onto them."""
        low, high = self.clip(centre - widths), self.clip(centre + widths)
        return low + (high - low) * self.record.random.random(centre.size)

    def find_start(self) -> bool:
        """Move to x0 or, if a function is not finite there, to a random point where all are."""
        found = any(self.move_to(self.point_near(self._start, k * self.D / 2)) for k in range(MAX_START_DRAWS))
        self.first_f = self.f
        return found

    def step_away(self, home: Array, widths: Array) -> bool:
        """Move to a random point around `home`, and forget the widths that were fitted there."""
        self.D = widths
        return any(self.move_to(self.point_near(home, widths)) for _ in range(MAX_START_DRAWS))

    def far_start(self) -> tuple[Array, Array]:
        """A random point in, and the widths of, a box well beyond the ground covered since x0."""
        reach = 2 * np.max([abs(self.x - self._start), abs(self.x), abs(self._start), self.D], axis=0)
        return self.point_near(self._start, reach), (
            self.clip(self._start + reach) - self.clip(self._start - reach)
        ) / 2

    def point_at_any_scale(self) -> Array:
        """Each variable is kept, multiplied or moved at random, from here or from x0, by up to a thousand times."""
        random, n = self.record.random, self.x.size
        base, size = (self.x, self.extent) if random.random() < 0.5 else (self._start, self.first_size)
        factors = np.ldexp(random.uniform(0.5, 1, n), random.integers(-9, 11, n))  # a power would vary by machine
        choices = [base, base * factors, self.point_near(base, size * np.maximum(factors, 1))]
        return np.choose(random.integers(3, size=n), choices)

    @property
    def began_flat(self) -> bool:
        """Whether f hardly varied at the start, beside what it has done since."""
        return bool(self._first_change < FLAT_START * self._largest[0])

    @property
    def extent(self) -> Array:
        """How large each variable is, or was at the start."""
        return np.asarray(np.minimum(np.max([abs(self.x), self.first_size, self.D], axis=0), self.span))

    @property
    def scale(self) -> float:
        """What a large error in f would be: |f| or 1, unless f has never varied that much."""
        return float(min(self._largest[0] or 1, max(1, abs(self.f))))

    @property
    def allowed(self) -> Array:
        """The error to accept in f, and in each constraint."""
        scales = np.minimum(np.where(self._largest > 0, self._largest, 1), 1)
        scales[0] = self.scale
        return np.maximum(self.tol * scales, HEADROOM * self.rounding)

    @property
    def beside_a_pole(self) -> bool:
        """Whether the last bit of x moves f a long way."""
        return bool(self.rounding[0] > POLE * max(1, abs(self.f)))

    @property
    def ran_off(self) -> bool:
        """Whether x has grown beyond all reason where no bound will stop it, or f is on its way to overflow."""
        unfenced = np.where(self.x > 0, self.problem.upper, -self.problem.lower) == inf
        horizon, abyss = RUNAWAY * max(1, abs(self._start).max()), -ABYSS * max(1, abs(self.first_f))
        return bool((abs(self.x[unfenced]) > horizon).any() or (self.f < abyss and (self.span == inf).any()))

    @property
    def maxcv(self) -> float:
        return float(self.violations.max(initial=0))

    @property
    def feasible(self) -> bool:
        return bool((self.violations <= self.allowed[1:]).all())

    @property
    def probe_is_feasible(self) -> bool:
        """Whether the point last read meets the constraints."""
        return bool((self.probe.violations <= self.allowed[1:]).all())

    def sizes(self, usual: float = 1.0) -> Array:
        """How much f and each constraint change across the widths D. An f that has never changed gets `usual`."""
        problem, x, sizes = self.problem, self.x, np.zeros(self.values.size)
        self.rounding = ROUNDING * abs(self.values)
        for j in np.flatnonzero(self.span):
            # A bound often fences off a pole, so a probe goes at most halfway to it.
            steps = np.clip((np.array([problem.lower[j], problem.upper[j]]) - x[j]) / 2, -self.D[j], self.D[j])
            readings = [self.read(x + step * np.eye(x.size)[j]) for step in steps if step]
            if changes := [abs(values - self.values) for values in readings if values is not None]:
                sizes = np.hypot(sizes, np.max(changes, axis=0))
                gentler = np.min(changes, axis=0)  # a cliff on one side is no rounding error
                self.rounding += ROUNDING * gentler * abs(x[j]) / self.D[j]
        self._largest = np.maximum(self._largest, sizes)
        self._first_change = sizes.item(0) if isnan(self._first_change) else self._first_change
        return np.select([sizes > 0, self._largest > 0], [sizes, self._largest], np.r_[usual, np.ones(sizes.size - 1)])

    def fit_widths(self, merit: Merit) -> None:
        """Make each width a step that changes F by about as much as F itself."""
        F = self.examine(merit, self.x)
        if 0 < F < inf:
            self.D = np.array([self._fitted_width(merit, F, j) if self.span[j] else 0.0 for j in range(self.x.size)])

    def _fitted_width(self, merit: Merit, F: float, j: int) -> float:
        x, axis, width = self.x, np.eye(self.x.size)[j], self.D.item(j)
        last_width, last_change = inf, nan
        for _ in range(MAX_REFITS):
            sides = [self.examine(merit, x + width * axis), self.examine(merit, x - width * axis)]
            change = max([abs(side / F - 1) for side in sides if side < inf], default=inf)
            levelled_off = change < last_change * width / last_width / NEAR_ENOUGH  # as a sine's effect does
            if width > last_width and (levelled_off or change >= TOO_WIDE):
                return last_width
            if 1 / NEAR_ENOUGH < change < NEAR_ENOUGH or change < 1 < last_change:
                return width
            factor = min(max(sqrt(change), 1 / LARGEST_REFIT), LARGEST_REFIT)  # F is about quadratic in the step
            widest = min(self.span[j], inf if change > ROUNDING else IDLE_WIDTH * max(1.0, abs(x[j])))
            narrowest = max(HEADROOM * ROUNDING * abs(x[j]), TINY)
            last_width, last_change = width, change
            width = max(min(width / factor, widest), narrowest)
            if width == last_width:
                break
        return width
