"""What `solve` evaluates. It reads the functions at the nearest point within the bounds, and never outside them."""

from dataclasses import dataclass, field
from math import inf, isfinite, nan

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.merit import NOT_FINITE, Merit, Verdict
from complexlib.solver.problem import Problem


@dataclass(eq=False)
class Evaluator:
    """A merit that only evaluates. It keeps the last usable [f, *g, *h], with f signed for minimising."""

    problem: Problem
    values: list[float] = field(default_factory=list)
    violations: list[float] = field(default_factory=list)
    inequalities: int = 0  # how many of the values are g's
    ceiling: float = inf  # a larger f or violation is read as infinity

    def __call__(self, x: Array) -> Verdict:
        problem = self.problem
        x = np.minimum(np.maximum(x, problem.lower), problem.upper)
        try:
            g, h, f = problem.g(x), problem.h(x), problem.f(x)
        except (ArithmeticError, ValueError) as error:
            on_a_bound = ((x == problem.lower) != (x == problem.upper)).any()  # as where a logarithm reaches 0
            if on_a_bound or (self.values and isinstance(error, OverflowError)):  # math's way to say infinity
                return NOT_FINITE
            raise
        values = [problem.sign * f, *g, *h]
        if not all(map(isfinite, values)):
            return NOT_FINITE
        if self.values and len(values) != len(self.values):
            raise ValueError("The constraints must return the same number of values at every point.")
        violations = [v if v > 0 else 0.0 for v in g] + list(map(abs, h))
        largest = max(violations) if violations else 0.0
        if values[0] > self.ceiling or largest > self.ceiling:
            return NOT_FINITE
        self.values, self.violations, self.inequalities = values, violations, len(g)
        return 0.0, f, largest, ""


def penalty(evaluator: Evaluator, estimate: float, sizes: tuple[float, ...], D: Array | None, x: Array) -> Verdict:
    """Morrison's F with each function divided by its size, and no penalty for an f that beats the estimate.

    Given widths D, F grows with the distance outside the bounds. So a complex does not collapse against a bound.
    """
    F, f, violation, rejected = evaluator(x)
    if rejected:
        return NOT_FINITE
    for residual, size in zip([max(evaluator.values[0] - estimate, 0.0), *evaluator.violations], sizes, strict=True):
        F += (residual / size) * (residual / size)
    if D is not None:
        for j, distance in evaluator.problem.broken_bounds(x):
            F *= 1 + (distance / D.item(j)) * (distance / D.item(j))
    return (F, f, violation, "") if isfinite(F) else NOT_FINITE


def within_bounds(problem: Problem, merit: Merit, x: Array) -> Verdict:
    """`merit`, with each point outside the bounds rejected."""
    return (inf, nan, nan, "it is outside the bounds") if problem.broken_bounds(x) else merit(x)
