"""Which constraints an answer touches, and what each of them costs."""

from contextlib import suppress
from math import nan

import numpy as np
from numpy.linalg import norm

from complexlib.arrays import Array
from complexlib.solver.problem import Problem

NEAR = 1e-3  # a constraint is active if moving each variable by this share of its size can reach it
STEPS = (1e-4, 1e-6, 1e-2)  # for the differences, tried in turn: a short one suits a sharp bend, and a long one noise
OFFSETS = np.array([-1, -0.43, 0.59, 1])  # uneven, or the stairs of a rounded function could pass for a line
BALANCED = 0.02  # the share of f's gradient that may be left over, or be in doubt
BLUR = 5 * NEAR  # x is not exact, so gradients this close to 0, or to dependent, may be exactly so
LITTLE = 1e-5  # the share of f that may be left to gain, at a point that counts as f's own optimum

ROUGH = "A function has no clear gradient here: look for a kink, noise, rounding or the edge of its domain."
UNBALANCED = "The first-order (KKT) conditions do not hold here, so this point may not be an optimum."
DEPENDENT = "The gradients of the active constraints are linearly dependent, so some multipliers are not unique."


class Multipliers(dict[str, float]):
    """A multiplier for each active constraint. Where there is no true number it is NaN, and `note` says why."""

    note = ""

    def __repr__(self) -> str:
        return super().__repr__() + (self.note and f"  # {self.note}")


def active(problem: Problem, x: Array, size: Array) -> dict[str, int]:
    """The name of each constraint that x touches or breaks, and its place in `_reading`."""
    steps = NEAR * size
    places: dict[str, int] = {}
    with suppress(Exception):  # a summary must still show after the problem's own functions have failed
        g, *nearby = (
            np.array(problem.g(np.clip(x + step, problem.lower, problem.upper)))
            for step in (0, *np.diag(steps), *np.diag(-steps))
        )
        reach = np.nan_to_num(abs(np.array(nearby) - g)).max(axis=0)
        places |= {f"g{p + 1}": 1 + p for p in range(g.size) if g[p] >= -reach[p]}
        places |= {f"h{q + 1}": 1 + g.size + q for q in range(len(problem.h(x)))}
    for j, (name, low, high) in enumerate(zip(problem.variables, problem.lower, problem.upper, strict=True)):
        if x[j] <= low + steps[j]:
            places[f"{name} ≥ {low:g}"] = j - 2 * problem.n
        elif x[j] >= high - steps[j]:
            places[f"{name} ≤ {high:g}"] = j - problem.n
    return places


def multipliers(problem: Problem, x: Array, size: Array, places: dict[str, int]) -> Multipliers:
    """Solve KKT stationarity for the multipliers of the constraints at `places`."""
    result, x = Multipliers(dict.fromkeys(places, nan)), np.clip(x, problem.lower, problem.upper)
    fixed = [j - 2 * problem.n for j in np.flatnonzero(size == 0)]
    if loose := {name: place for name, place in places.items() if place not in fixed}:
        equalities = np.array([place > 0 and name[0] == "h" for name, place in loose.items()])
        result.note = ROUGH
        for step in STEPS:
            with suppress(Exception), np.errstate(all="ignore"):  # a function may fail just beyond a constraint
                here, slopes, bends, errors = _parabolas(problem, x, size, step, [0, *loose.values()])
                clear = errors <= BALANCED / 4 * norm(slopes, axis=0) + NEAR * step * norm(bends, axis=0)
                if clear.all() and slopes[:, 0].any():
                    values, result.note = _balance(here, slopes, bends, equalities)
                    result.update(zip(loose, values.tolist(), strict=True))
                    break
    if fixed and not result.note:
        result.note = "A fixed variable has no multiplier, since it is never moved."
    return result


def values_at(problem: Problem, x: Array, constraints: list[int]) -> Array:
    """f, signed for minimising, and then each of these constraints in the form g <= 0 or h == 0."""
    return _reading(problem, x)[[0, *constraints]]


def _reading(problem: Problem, x: Array) -> Array:
    """f, signed for minimising, and then every constraint and bound in the form g <= 0 or h == 0."""
    return np.hstack([problem.sign * problem.f(x), problem.g(x), problem.h(x), problem.lower - x, x - problem.upper])


def _parabolas(problem: Problem, x: Array, size: Array, step: float, places: list[int]) -> tuple[Array, ...]:
    """Each function's value and, along each variable in units of its size, its slope, bend and the slope's error."""
    here, fits = _reading(problem, x)[places], []
    for j in np.flatnonzero(size):
        low, high = (problem.lower[j] - x[j]) / size[j], (problem.upper[j] - x[j]) / size[j]
        offsets = OFFSETS + np.clip(0, low / step + 1, high / step - 1)  # slid along, to stay within the bounds
        line = np.clip(x + np.outer(step * size[j] * offsets, np.eye(x.size)[j]), problem.lower, problem.upper)
        changes = np.array([_reading(problem, point)[places] for point in line]) - here
        powers = np.c_[offsets, offsets * offsets / 2]
        slope, bend = fit = np.linalg.pinv(powers) @ changes
        fits.append((slope / step, bend / step / step, norm(changes - powers @ fit, axis=0) / step))
    return here, *np.swapaxes(fits, 0, 1)


def _balance(here: Array, slopes: Array, bends: Array, equalities: Array) -> tuple[Array, str]:
    """The multipliers, and why any is NaN. Column 0 is f. Each gradient is scaled to length 1 to compare them."""
    unknown, lengths, bends = np.full(equalities.size, nan), norm(slopes, axis=0), norm(bends, axis=0)
    level = lengths <= BLUR * bends
    if (np.where(equalities, abs(here[1:]), here[1:]) > NEAR * (lengths + NEAR * bends)[1:]).any():
        return unknown, "This point violates a constraint."
    lengths[1:][level[1:]] = np.inf
    downhill, normals = -slopes[:, 0] / lengths[0], slopes[:, 1:] / lengths[1:]
    inverse = np.linalg.pinv(normals, BLUR / 2)
    shares, free = inverse @ downhill, np.eye(equalities.size) - inverse @ normals
    for _ in range(1000 if free.trace() > 0.5 else 0):  # among the many solutions, look for one with no share below 0
        shares -= free @ np.where(equalities, 0, np.minimum(shares, 0))
    shares = np.where(equalities, shares, np.maximum(shares, 0))
    left_over = abs(normals @ shares - downhill)
    # Stationarity must hold in each variable too, or one with a steep slope would hide the rest.
    slack = BALANCED * abs(normals) @ abs(shares) + BLUR * (bends / lengths) @ np.r_[1, abs(shares)] + NEAR
    if norm(left_over) > BALANCED or (left_over > slack).any():
        at_rest = level[0] and lengths[0] ** 2 / bends[0] < LITTLE * max(1, abs(here[0]))  # f needs no holding back
        return (np.zeros(equalities.size), "") if at_rest else (unknown, UNBALANCED)
    unique = norm(free, axis=1) < BALANCED
    return np.where(unique, shares * lengths[0] / lengths[1:], nan), "" if unique.all() else DEPENDENT
