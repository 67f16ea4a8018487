"""Which constraints and bounds are active at a point."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Literal, NamedTuple

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.problem import Problem

NEAR = 1e-3  # a constraint is active if moving one variable by this share of its size can reach it


class Constraint(NamedTuple):
    """One entry of g or h, or the bound on one variable."""

    kind: Literal["g", "h", "lower", "upper"]
    position: int  # in g, h or x, counted from 0


def values_at(problem: Problem, x: Array, constraints: Sequence[Constraint]) -> Array:
    """f, signed for minimising, and then each of these constraints in the form g <= 0 or h == 0."""
    f, g, h = problem.sign * problem.f(x), problem.g(x), problem.h(x)
    by_kind = {"g": g, "h": h, "lower": (problem.lower - x).tolist(), "upper": (x - problem.upper).tolist()}
    return np.array([f, *(by_kind[kind][position] for kind, position in constraints)])


def active(problem: Problem, x: Array, size: Array) -> dict[str, Constraint]:
    """Each constraint that is active or violated at x, by name. `size` says how large each variable is."""
    steps = NEAR * size
    found: dict[str, Constraint] = {}
    with suppress(Exception):  # a summary must still show after the problem's own functions have failed
        found |= {f"g{p + 1}": Constraint("g", p) for p in _active_inequalities(problem, x, steps)}
        found |= {f"h{q + 1}": Constraint("h", q) for q in range(len(problem.h(x)))}
    for j, (name, low, high) in enumerate(zip(problem.variables, problem.lower, problem.upper, strict=True)):
        if x[j] <= low + steps[j]:
            found[f"{name} ≥ {low:g}"] = Constraint("lower", j)
        elif x[j] >= high - steps[j]:
            found[f"{name} ≤ {high:g}"] = Constraint("upper", j)
    return found


def _active_inequalities(problem: Problem, x: Array, steps: Array) -> list[int]:
    g, *nearby = (
        np.array(problem.g(np.clip(x + step, problem.lower, problem.upper)))
        for step in (0, *np.diag(steps), *np.diag(-steps))
    )
    reach = np.nan_to_num(abs(np.array(nearby) - g)).max(axis=0)
    return [p for p in range(g.size) if g[p] >= -reach[p]]
