"""Lagrange multipliers, from finite differences and the first-order (KKT) conditions."""

from collections.abc import Iterable
from contextlib import suppress
from math import isnan, nan
from typing import NamedTuple

import numpy as np
from numpy.linalg import norm

from complexlib.arrays import Array
from complexlib.multipliers.constraints import NEAR, Constraint, values_at
from complexlib.solver.problem import Problem

STEPS = (1e-4, 1e-6, 1e-2)  # for the differences, tried in turn: a short one suits a sharp bend, and a long one noise
OFFSETS = np.array([-1, -0.43, 0.59, 1])  # uneven, or the stairs of a rounded function could pass for a line
MAX_RESIDUAL = 0.02  # the share of f's gradient that the constraints may leave unexplained
MAX_GRADIENT_ERROR = MAX_RESIDUAL / 4  # errors in the gradients must not use up that whole share
X_ERROR = 5 * NEAR  # x is not exact, so gradients this close to 0, or to dependent, may be exactly so
NEGLIGIBLE_GAIN = 1e-5  # the share of f that may be left to gain, at a point that counts as f's own optimum
PROJECTIONS = 1000  # the tries at finding multipliers that are not negative, where they are not unique

ROUGH = "A function has no clear gradient here: look for a kink, noise, rounding or the edge of its domain."
VIOLATED = "This point violates a constraint."
NOT_STATIONARY = "The first-order (KKT) conditions do not hold here, so this point may not be an optimum."
DEPENDENT = "The gradients of the active constraints are linearly dependent, so some multipliers are not unique."
FIXED = "A fixed variable has no multiplier, since it is never moved."


class Multipliers(dict[str, float]):
    """A multiplier for each active constraint. Where there is no true number it is NaN, and `note` says why."""

    note = ""

    @classmethod
    def unknown(cls, names: Iterable[str], note: str = "") -> "Multipliers":
        """NaN for each name."""
        result = cls(dict.fromkeys(names, nan))
        result.note = note
        return result

    def __repr__(self) -> str:
        numbers = super().__repr__()
        return f"{numbers}  # {self.note}" if self.note else numbers

    def describe(self) -> str:
        """The known multipliers and the note, as one line of a run's summary."""
        known = ", ".join(f"{name}: {value:.3g}" for name, value in self.items() if not isnan(value))
        return ". ".join(part for part in (known, self.note) if part)


class Derivatives(NamedTuple):
    """Column 0 is f, and the rest are constraints. Each row is a free variable, in units of its size."""

    values: Array  # at x itself, so it is a single row
    slopes: Array
    curvatures: Array
    errors: Array  # of the slopes


def multipliers(problem: Problem, x: Array, size: Array, constraints: dict[str, Constraint]) -> Multipliers:
    """The multipliers of the active `constraints` at x. `size` says how large each variable is; 0 if it is fixed."""
    result = Multipliers.unknown(constraints)
    fixed = [Constraint("lower", int(j)) for j in np.flatnonzero(size == 0)]
    wanted = {name: constraint for name, constraint in constraints.items() if constraint not in fixed}
    if wanted:
        values, result.note = _estimate(problem, np.clip(x, problem.lower, problem.upper), size, [*wanted.values()])
        result.update(zip(wanted, values.tolist(), strict=True))
    if fixed and not result.note:
        result.note = FIXED
    return result


def _estimate(problem: Problem, x: Array, size: Array, constraints: list[Constraint]) -> tuple[Array, str]:
    """The multipliers, from the first step that gives clear gradients, and why any is NaN."""
    is_equality = np.array([constraint.kind == "h" for constraint in constraints])
    for step in STEPS:
        with suppress(Exception), np.errstate(all="ignore"):  # a function may fail just beyond a constraint
            fit = _fit_parabolas(problem, x, size, step, constraints)
            allowed = MAX_GRADIENT_ERROR * norm(fit.slopes, axis=0) + NEAR * step * norm(fit.curvatures, axis=0)
            if (fit.errors <= allowed).all() and fit.slopes[:, 0].any():
                return _solve_stationarity(fit, is_equality)
    return np.full(len(constraints), nan), ROUGH


def _fit_parabolas(problem: Problem, x: Array, size: Array, step: float, constraints: list[Constraint]) -> Derivatives:
    """Fit a parabola to each function along each variable. What a parabola cannot explain is the error."""
    values = values_at(problem, x, constraints)
    slopes, curvatures, errors = [], [], []
    for j in np.flatnonzero(size):
        low, high = (problem.lower[j] - x[j]) / size[j], (problem.upper[j] - x[j]) / size[j]
        offsets = OFFSETS + np.clip(0, low / step + 1, high / step - 1)  # slid along, to stay within the bounds
        line = np.clip(x + np.outer(step * size[j] * offsets, np.eye(x.size)[j]), problem.lower, problem.upper)
        changes = np.array([values_at(problem, point, constraints) for point in line]) - values
        powers = np.c_[offsets, offsets * offsets / 2]
        coefficients = np.linalg.pinv(powers) @ changes
        slopes.append(coefficients[0] / step)
        curvatures.append(coefficients[1] / step / step)
        errors.append(norm(changes - powers @ coefficients, axis=0) / step)
    return Derivatives(values, np.array(slopes), np.array(curvatures), np.array(errors))


def _solve_stationarity(fit: Derivatives, is_equality: Array) -> tuple[Array, str]:
    """Write minus the gradient of f as a sum of the constraints' gradients, each scaled to length 1 to compare them."""
    unknown = np.full(is_equality.size, nan)
    lengths, curvatures = norm(fit.slopes, axis=0), norm(fit.curvatures, axis=0)
    violations = np.where(is_equality, abs(fit.values[1:]), fit.values[1:])
    if (violations > NEAR * (lengths + NEAR * curvatures)[1:]).any():
        return unknown, VIOLATED

    vanishes = lengths <= X_ERROR * curvatures
    lengths[1:][vanishes[1:]] = np.inf  # so that such a constraint's normal is exactly 0
    downhill, normals = -fit.slopes[:, 0] / lengths[0], fit.slopes[:, 1:] / lengths[1:]
    weights, null_space = _least_squares(normals, downhill, is_equality)

    residual = abs(normals @ weights - downhill)
    # Stationarity must hold in each variable too, or one with a steep slope would hide the rest.
    from_error_in_x = X_ERROR * (curvatures / lengths) @ np.r_[1, abs(weights)]
    allowed = MAX_RESIDUAL * abs(normals) @ abs(weights) + from_error_in_x + NEAR
    if norm(residual) > MAX_RESIDUAL or (residual > allowed).any():
        if vanishes[0] and lengths[0] ** 2 / curvatures[0] < NEGLIGIBLE_GAIN * max(1, abs(fit.values[0])):
            return np.zeros(is_equality.size), ""  # f is at its own optimum, so no constraint holds it back
        return unknown, NOT_STATIONARY

    unique = norm(null_space, axis=1) < MAX_RESIDUAL
    return np.where(unique, weights * lengths[0] / lengths[1:], nan), "" if unique.all() else DEPENDENT


def _least_squares(normals: Array, downhill: Array, is_equality: Array) -> tuple[Array, Array]:
    """The weights of `normals` that come closest to `downhill`, and the projection onto the normals' null space.

    No inequality gets a negative weight.
    """
    inverse = np.linalg.pinv(normals, X_ERROR / 2)
    weights, null_space = inverse @ downhill, np.eye(is_equality.size) - inverse @ normals
    if round(null_space.trace()) > 0:  # the trace of a projection is its dimension
        for _ in range(PROJECTIONS):
            weights -= null_space @ np.where(is_equality, 0, np.minimum(weights, 0))
    return np.where(is_equality, weights, np.maximum(weights, 0)), null_space
