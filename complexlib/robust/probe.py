"""What a user of Method B would tune by hand, measured instead: the size of each function, and the widths D."""

from math import inf, isnan, nan, sqrt

import numpy as np

from complexlib.arrays import Array
from complexlib.robust import settings
from complexlib.robust.penalty import Evaluator
from complexlib.robust.recorder import SolveRecorder
from complexlib.solver.merit import Merit
from complexlib.solver.stopping import RUNAWAY
from complexlib.solver.trace import DRAW


class LocalProbe:
    """The current point of `solve`, and what has been measured around it. Each evaluation is counted and recorded.

    The properties and `sizes` only report. The other methods spend evaluations or random numbers.
    """

    def __init__(self, recorder: SolveRecorder, tol: float) -> None:
        self.recorder, self.problem, self.tol = recorder, recorder.problem, tol
        self.evaluator = Evaluator(self.problem)
        self.span = self.problem.upper - self.problem.lower
        self.x = self._start = self.clip(self.problem.x0)
        guess = np.where(self.x != 0, abs(self.x), np.where(self.span < inf, self.span, 1))
        self.first_size = np.minimum(guess, self.span)
        self.D = settings.FIRST_WIDTH * self.first_size
        self.f = self.first_f = self._first_change = nan  # f is signed for minimising
        self.values: Array = np.zeros(0)  # [f, *g, *h]
        self.violations: Array = np.zeros(0)
        self.rounding: Array = np.zeros(0)  # how far the last bits of x move each function
        self._changes: Array = np.zeros(1)  # how much each function changed, at the latest `measure`
        self._largest: Array = np.zeros(1)  # the greatest size yet measured, of each function

    def clip(self, x: Array) -> Array:
        """The nearest point within the bounds."""
        return np.clip(x, self.problem.lower, self.problem.upper)

    def examine(self, merit: Merit, x: Array) -> float:
        """Spend one evaluation outside any complex."""
        self.recorder.begin("Measuring", merit, 1, penalised=True)
        return self.recorder.examine(x, DRAW)

    def read(self, x: Array) -> Array | None:
        """[f, *g, *h] at x; None if one is not finite."""
        return np.array(self.evaluator.values) if self.examine(self.evaluator, x) < inf else None

    def move_to(self, x: Array) -> bool:
        """Make x the current point, if every function is finite there."""
        if (values := self.read(x)) is not None:
            self.x, self.values, self.f = self.clip(x), values, values.item(0)
            self.violations = np.array(self.evaluator.violations)
        return values is not None

    def point_near(self, centre: Array, widths: Array) -> Array:
        """A random point up to these widths from `centre`. It is drawn within the bounds, not pushed onto them."""
        low, high = self.clip(centre - widths), self.clip(centre + widths)
        return low + (high - low) * self.recorder.random.random(centre.size)

    def find_start(self) -> bool:
        """Move to x0 or, if a function is not finite there, to a random point where all are.

        A constant such as 1e300 stands for infinity. A huge value that varies is taken to be the function's real size.
        """
        huge_values = set()
        for k in range(settings.MAX_START_DRAWS):
            if not self.move_to(self.point_near(self._start, k * self.D / 2)):
                continue
            largest = max(self.f, self.maxcv)
            if largest > settings.HUGE:
                huge_values.add(largest)
            if largest <= settings.HUGE or len(huge_values) > 1:
                self.first_f = self.f
                self.evaluator.ceiling = max(settings.HUGE, RUNAWAY * max(abs(self.f), self.maxcv))
                return True
        return False

    def step_away(self, home: Array, widths: Array) -> bool:
        """Move to a random point around `home`, and forget the widths that were fitted there."""
        self.D = widths
        return any(self.move_to(self.point_near(home, widths)) for _ in range(settings.MAX_START_DRAWS))

    def far_start(self) -> tuple[Array, Array]:
        """A random point in, and the widths of, a box well beyond the region searched since x0."""
        reach = 2 * np.max([abs(self.x - self._start), abs(self.x), abs(self._start), self.D], axis=0)
        low, high = self.clip(self._start - reach), self.clip(self._start + reach)
        return self.point_near(self._start, reach), (high - low) / 2

    def point_at_any_scale(self) -> Array:
        """Each variable is kept, multiplied or moved at random, from here or from x0, by up to a thousand times."""
        random, n = self.recorder.random, self.x.size
        base, size = (self.x, self.extent) if random.random() < 0.5 else (self._start, self.first_size)
        factors = np.ldexp(random.uniform(0.5, 1, n), random.integers(-9, 11, n))  # a power would vary by machine
        choices = [base, base * factors, self.point_near(base, size * np.maximum(factors, 1))]
        return np.choose(random.integers(3, size=n), choices)

    @property
    def began_flat(self) -> bool:
        """Whether f hardly varied at the start, beside what it has done since."""
        return bool(self._first_change < settings.FLAT_START * self._largest[0])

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
        return np.maximum(self.tol * scales, settings.ROUNDING_MARGIN * self.rounding)

    @property
    def beside_a_pole(self) -> bool:
        """Whether the last bit of x moves f a long way."""
        return bool(self.rounding[0] > settings.POLE * max(1, abs(self.f)))

    @property
    def has_diverged(self) -> bool:
        """Whether x has become huge where no bound will stop it, or f is on its way to overflow."""
        has_no_bound_ahead = np.where(self.x > 0, self.problem.upper, -self.problem.lower) == inf
        x_is_huge = (abs(self.x[has_no_bound_ahead]) > RUNAWAY * max(1, abs(self._start).max())).any()
        f_is_huge = self.f < -settings.UNBOUNDED_F * max(1, abs(self.first_f))
        return bool(x_is_huge or (f_is_huge and (self.span == inf).any()))

    @property
    def maxcv(self) -> float:
        """The largest violation at the current point."""
        return float(self.violations.max(initial=0))

    @property
    def feasible(self) -> bool:
        """Whether the current point meets the constraints."""
        return bool((self.violations <= self.allowed[1:]).all())

    @property
    def last_read_is_feasible(self) -> bool:
        """Whether the point last read meets the constraints."""
        return bool((self.evaluator.violations <= self.allowed[1:]).all())

    def sizes(self, usual: float = 1.0) -> Array:
        """What to divide f and each constraint by: its change at the latest `measure`, or else its largest so far.

        An f that has never changed gets `usual`, and such a constraint gets 1.
        """
        defaults = np.r_[usual, np.ones(self._changes.size - 1)]
        return np.select([self._changes > 0, self._largest > 0], [self._changes, self._largest], defaults)

    def measure(self) -> None:
        """Find how much each function changes across the widths D. This updates `sizes`, `scale` and `allowed`."""
        problem, x, sizes = self.problem, self.x, np.zeros(self.values.size)
        self.rounding = settings.ROUNDING * abs(self.values)
        for j in np.flatnonzero(self.span):
            # A bound often has a pole just behind it, so a step goes at most halfway to it.
            steps = np.clip((np.array([problem.lower[j], problem.upper[j]]) - x[j]) / 2, -self.D[j], self.D[j])
            readings = [self.read(x + step * np.eye(x.size)[j]) for step in steps if step]
            if changes := [abs(values - self.values) for values in readings if values is not None]:
                sizes = np.hypot(sizes, np.max(changes, axis=0))
                smaller = np.min(changes, axis=0)  # a jump on one side is no rounding error
                self.rounding += settings.ROUNDING * smaller * abs(x[j]) / self.D[j]
        self._changes, self._largest = sizes, np.maximum(self._largest, sizes)
        if isnan(self._first_change):
            self._first_change = sizes.item(0)

    def fit_widths(self, merit: Merit) -> None:
        """Make each width a step that changes F by about as much as F itself."""
        F = self.examine(merit, self.x)
        if 0 < F < inf:
            self.D = np.array([self._fitted_width(merit, F, j) if self.span[j] else 0.0 for j in range(self.x.size)])

    def _fitted_width(self, merit: Merit, F: float, j: int) -> float:
        """Widen or narrow variable j's width until a step of it, either way, changes F by about F."""
        x, axis, width = self.x, np.eye(self.x.size)[j], self.D.item(j)
        last_width, last_change = inf, nan
        for _ in range(settings.MAX_REFITS):
            sides = [self.examine(merit, x + width * axis), self.examine(merit, x - width * axis)]
            change = max([abs(side / F - 1) for side in sides if side < inf], default=inf)
            # The change can level off as the width grows, as a sine's does.
            levelled_off = change < last_change * width / last_width / settings.WIDTH_TOLERANCE
            if width > last_width and (levelled_off or change >= settings.TOO_WIDE):
                return last_width
            if 1 / settings.WIDTH_TOLERANCE < change < settings.WIDTH_TOLERANCE or change < 1 < last_change:
                return width
            # F is about quadratic in the step, hence the square root.
            factor = min(max(sqrt(change), 1 / settings.LARGEST_REFIT), settings.LARGEST_REFIT)
            widest = min(
                self.span[j], inf if change > settings.ROUNDING else settings.UNUSED_WIDTH * max(1.0, abs(x[j]))
            )
            narrowest = max(settings.ROUNDING_MARGIN * settings.ROUNDING * abs(x[j]), settings.TINY)
            last_width, last_change = width, change
            width = max(min(width / factor, widest), narrowest)
            if width == last_width:
                break
        return width
