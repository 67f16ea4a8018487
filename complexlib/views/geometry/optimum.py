"""The optimum that a picture may show. It is found by search, and a stated one must pass the same test."""

import warnings
from dataclasses import dataclass
from functools import cache
from math import ceil, inf

import numpy as np
from scipy.optimize import minimize

from complexlib.arrays import Array
from complexlib.robust import solve
from complexlib.solver.problem import Problem
from complexlib.views.geometry.backdrop import sample
from complexlib.views.geometry.cost import affordable

PILOT, SCATTER, DESCENTS = 4000, 300, 3  # `solve`'s budget; random points in a box, and how many are followed down
ROUNDS = 5  # a better point moves the picture, which may then hold a better one still
SAME = 1e-6  # of how much a function varies across the picture: a gain or a violation that counts as none
FINE = 100  # what a violation costs, beside f

DOUBTED = "The functions disagree with x_star or f_star, so the optimum shown is from a search."
NO_OPTIMUM = "A search found no optimum: either no point is feasible, or f improves without limit. See cl.solve."


@dataclass(frozen=True, eq=False)
class Optimum:
    x: Array
    f: float
    stated: bool  # f is the problem's own f_star
    remark: str  # for the reader, if a stated optimum was wrong


def find_optimum(problem: Problem, *seen: Array) -> Optimum | None:
    """The best point that a search can find, or None if no point is feasible, or f goes on improving.

    `seen` are good points, such as a run's answer. Of equal optima, x_star comes first, and then these.
    The functions are called within the bounds only, and may fail. Nothing is cached: they may read a global.
    """
    start = np.clip(problem.x0, problem.lower, problem.upper)
    low, high = room(problem, start[None])
    probes = np.linspace(low, high, 12)[1:-1]
    calls = PILOT * (problem.x_star is None) + 3 * SCATTER + 200 * problem.n
    with affordable(problem.f, probes, calls, least=0.04) as share, warnings.catch_warnings(action="ignore"):
        search = _Search(problem, start, share)
        if (x := search.best(list(seen))) is None:
            return None
        f = problem.f(x)
        claims = [problem.f_star, None if problem.x_star is None else problem.sign * search.read(problem.x_star)[0]]
    slack = search.slack(f)
    remark = DOUBTED * any(claim is not None and not abs(claim - f) <= 1e3 * slack for claim in claims)
    if problem.f_star is not None and abs(problem.f_star - f) <= slack:
        return Optimum(x, problem.f_star, True, remark)
    return Optimum(x, f if abs(f) > 1e-6 * slack else 0.0, False, remark)


def room(problem: Problem, points: Array, margin: float = 0.5) -> Array:
    """[low, high]: a box within the bounds, around the points, that gives each variable its own scale."""
    low, high = points.min(axis=0), points.max(axis=0)
    size, longest = abs(points).max(axis=0), (high - low).max()
    size = np.where(size > 0, size, longest or size.max() or 1)
    span = np.maximum(high - low, np.minimum(size, longest) if longest > SAME * size.min() else size)
    half = (0.5 + margin) * np.minimum(span, problem.upper - problem.lower)
    return np.asarray(np.clip((low + high) / 2 + np.array([-half, half]), problem.lower, problem.upper))


class _Search:
    """`solve` copes with kinks and bad scales, random points find other valleys, and SLSQP gives the last digits."""

    def __init__(self, problem: Problem, start: Array, share: float) -> None:
        self.problem, self.start, self.share = problem, start, share
        self.random, self.limits = np.random.default_rng(0), np.array([problem.lower, problem.upper])
        self.sizes = np.ones(1)  # how much each of [f, g..., h...] varies across the picture
        self.equal = np.zeros(0, bool)  # which constraints are equalities

    def best(self, seen: list[Array]) -> Array | None:
        problem, stated = self.problem, self.problem.x_star
        if stated is not None and not problem.broken_bounds(stated):
            rival = self._challenge(stated, seen)
            ours, theirs = self.read(stated), self.read(rival)
            bought = 10 * self.sizes[0] * self._breach(theirs) ** 0.5  # at a cusp, a tiny violation gains much
            if self._breach(ours) <= SAME and (
                ours[0] - theirs[0] <= self.slack(ours[0]) + bought or self._breach(theirs) > SAME
            ):
                return stated
        if (x := self._pilot()) is None:
            return None
        others = [*seen, x, self.start]
        for _ in range(ROUNDS):
            last, x = x, self._challenge(x, others)
            if not others and self._score(last) - self._score(x) <= SAME:
                return self._tidied(x) if self._breach(self.read(x)) <= SAME else None
            others = []
        return None

    def slack(self, f: float) -> float:
        return SAME * min(float(self.sizes[0]), max(abs(f), 1))

    def read(self, points: Array) -> Array:
        """[f, g..., h...], with f signed for minimising. NaN stands where a function fails."""

        def every(x: Array) -> list[float]:
            g, h = self.problem.g(x), self.problem.h(x)
            if len(self.equal) < len(g + h):
                self.equal = np.arange(len(g + h)) >= len(g)
            return [self.problem.sign * self.problem.f(x), *g, *h]

        return sample(every, np.clip(points, *self.limits)) * np.ones(1 + len(self.equal))

    def _pilot(self) -> Array | None:
        """Where `solve` gets to, or None if it runs off. A point where a function fails is only rejected."""
        readings = cache(lambda x: self.read(np.array(x)))
        low, high = room(self.problem, self.start[None])
        self.read(self.random.uniform(low, high, (5, self.problem.n)))  # counts g and h
        tolerant = self.problem.replace(
            f=lambda x: readings(tuple(x))[0],
            inequalities=(lambda x: readings(tuple(x))[1:][~self.equal]) if (~self.equal).any() else None,
            equalities=(lambda x: readings(tuple(x))[1:][self.equal]) if self.equal.any() else None,
            maximize=False,
        )
        try:
            run = solve(tolerant, max_evaluations=round(self.share * PILOT))
        except (ArithmeticError, ValueError):  # too few calls for so many variables, say
            return self.start
        return None if run.status == "unbounded" else run.x

    def _challenge(self, x: Array, others: list[Array]) -> Array:
        """The best end of the descents from `others`, from x, and from the best random points of the picture."""
        problem = self.problem
        near = room(problem, np.array([self.start, x]))
        boxes = [near if problem.window is None else np.clip(problem.window, *self.limits)]
        if others and problem.window is None:  # look further afield, once
            boxes.append(np.where(np.isfinite(self.limits), self.limits, room(problem, near, 1)))
        promising = []
        for box in boxes[::-1]:  # the nearer comes last, and sets the sizes
            points = self.random.uniform(box[0], box[1], (ceil(self.share * SCATTER), problem.n))
            values = self.read(points)
            values[:, 0] -= np.nanmedian(values[:, 0])
            self.sizes = np.array([typical(column) for column in values.T])
            costs = values[:, 0] / self.sizes[0] + self._breach(values) * (3 if self.equal.any() else FINE)
            promising += [(point, box) for point in points[costs.argsort()[: ceil(self.share * DESCENTS)]]]
        starts = [(point, self.limits) for point in (*others, x)] + promising
        ends = [self._descend(point, box, np.ptp(near, axis=0)) for point, box in starts]
        scores = np.array([self._score(end) for end in ends])
        return ends[int(np.argmax(scores <= scores.min() + 1e-3 * SAME))]

    def _descend(self, x: Array, box: Array, widths: Array) -> Array:
        """Where SLSQP gets to within the box, or x if that is no better."""
        widths = np.where(widths > 0, widths, 1)
        scaled = cache(lambda step: self.read(x + step * widths) / self.sizes)
        constraints = [
            {"type": kind, "fun": lambda step, which=which: -scaled(tuple(step))[1:][which]}
            for kind, which in (("ineq", ~self.equal), ("eq", self.equal))
            if which.any()
        ]
        if not np.isfinite(self._score(x)):
            return x
        step = minimize(
            lambda step: np.nan_to_num(scaled(tuple(step))[0], nan=1e30),
            np.zeros(len(x)),
            method="SLSQP",
            jac="3-point",
            bounds=((box - x) / widths).T,
            constraints=constraints,
            options={"ftol": 1e-15, "maxiter": ceil(10 + 50 * self.share)},
        ).x
        return min(x, np.clip(x + step * widths, *box), key=self._score)

    def _tidied(self, x: Array) -> Array:
        """A coordinate that is 0 but for rounding would pass for a very small scale."""
        for j in np.flatnonzero((self.limits[0] <= 0) & (self.limits[1] >= 0)):
            zeroed = np.where(np.arange(len(x)) == j, 0.0, x)
            if abs(x[j]) < 1e-5 * abs(np.r_[x, self.start, 1]).max() and self._score(zeroed) <= self._score(x) + SAME:
                x = zeroed
        return x

    def _breach(self, values: Array) -> Array:
        """The largest violation, in its constraint's own size. It is NaN if any function failed."""
        gaps = (values / self.sizes)[..., 1:]
        return np.asarray(np.where(self.equal, abs(gaps), gaps).max(axis=-1, initial=0) + 0 * values[..., 0])

    def _score(self, x: Array) -> float:
        values = self.read(x)
        return float(np.nan_to_num(values[0] / self.sizes[0] + FINE * self._breach(values), nan=inf, posinf=inf))


def typical(values: Array) -> float:
    """The median size of those that are not 0. Unlike a mean, it is not upset by a pole."""
    sizes = abs(values[abs(values) > 0])
    return float(np.median(sizes)) if sizes.size else 1.0
