"""Runs a learner's search, Method A and Method B on problems that no lesson shows, and names what is wrong.

Each `fault_in_...` returns "" if there is no fault, and "..." if the exercise has not been attempted.
"""

from collections.abc import Callable
from functools import wraps
from math import inf
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.course.exercises import course_methods, method_b_faults
from complexlib.course.exercises.course_methods import Function
from complexlib.course.exercises.exercise import Endless, Formula, is_blank
from complexlib.course.exercises.reading import numbers, show
from complexlib.course.exercises.tracebacks import explained

MAX_CALLS = 50_000  # on one problem. A sound run needs under a thousand.


class _Fault(Exception):
    """The message is for the learner."""


def _reporting(examine: Callable[[Function], None]) -> Callable[[Function], str]:
    @wraps(examine)
    def find_fault(function: Function) -> str:
        try:
            examine(function)
        except _Fault as fault:
            return str(fault)
        except Endless:
            return "It does not stop. Leave the loop when `should_stop` says so, or when a step finds no better point."
        except Exception as error:
            return f"Your function raised {explained(error)}"
        return ""

    return find_fault


class _Watched(Formula):
    """A function that remembers its points. As in the paper's tables, a repeat of the last point does not count."""

    def __init__(self, function: Callable[[Array], Any]) -> None:
        super().__init__("F", function, MAX_CALLS)
        self.points: list[list[float]] = []

    def __call__(self, x: Any) -> Any:
        if self.points[-1:] != [point := np.asarray(x, float).tolist()]:
            self.points.append(point)
        return super().__call__(x)


def _point_and_value(result: Any, n: int) -> tuple[Array, float]:
    if is_blank(result):
        raise _Fault("...")
    x, value = map(numbers, result) if isinstance(result, tuple | list) and len(result) == 2 else (None, None)
    if x is None or value is None or x.shape != (n,) or value.ndim:
        raise _Fault(f"It returns {show(result)}. Return two things: the best vertex, and its value.")
    return x, float(value)


def _bowl_behind_a_ball(x: Array) -> float:
    return float(np.sum(x * x * [1, 2, 3])) if np.sum(x * x) >= 1 else inf


@_reporting
def fault_in_search(search: Function) -> None:
    start, D = np.array([2.0, 1.0, -1.0]), np.array([0.2, 2.0, 0.5])

    def should_stop(y_L: float, y_H: float) -> bool:
        if y_L > y_H:
            raise _Fault("Give `should_stop` the best value first, and then the worst.")
        return y_H - y_L <= 0.01

    def run(function: Function, seed: int, **parts: Any) -> tuple[Array, float, Array]:
        F = _Watched(_bowl_behind_a_ball)
        result = function(F, start.copy(), D.copy(), np.random.default_rng(seed), should_stop, **parts)
        return *_point_and_value(result, 3), np.array(F.points)

    x, value, points = run(search, 1)
    first = points[:6]
    if len(first) < 6 or start.tolist() not in first.tolist() or (abs(first - start) > D / 2).any():
        raise _Fault("Begin with Step 0: evaluate F at each of the 2n rows of first_complex(start, D, r).")
    if np.array_equal(run(search, 2)[2][:6], first):
        raise _Fault("Take Step 0's random numbers from the argument `random`, so that each seed gives its own run.")

    right_x, right_value, needed = run(course_methods.search, 1, first_complex=lambda *_: first.copy())
    if not np.isclose(value, _bowl_behind_a_ball(x)):
        raise _Fault("The value that it returns is not F at the point that it returns. Update y[H] with P[H].")
    if not np.allclose(x, right_x):
        raise _Fault(
            f"From your first complex, the search should end at the value {right_value:.6g}, and yours returns "
            f"{value:.6g}. Until should_stop(y_L, y_H) is true, replace the worst vertex with new_vertex(F, P, y), and "
            "its value with F there. Then return the best vertex."
        )
    if len(points) > len(needed) + 2 * len(first):  # it may evaluate the last complex again
        raise _Fault(
            f"The steps are right, but it makes {len(points)} evaluations where {len(needed)} are enough. "
            "Keep the values in y, and evaluate only the new vertex."
        )
    level = Formula("F", lambda x: 7.0, calls_left=1000)  # no step can find a better point
    search(level, start.copy(), D.copy(), np.random.default_rng(0), lambda y_L, y_H: False)


def _require_seed_and_widths(points_of: Callable[[int, float], list[list[float]]], n: int) -> None:
    """`points_of(seed, width)` lists the points that a run gives to f. The start is far from any boundary."""
    first, again, other = (np.array(points_of(seed, 0.01)[: 2 * n]) for seed in (1, 1, 2))
    if not np.array_equal(first, again) or np.array_equal(first, other):
        raise _Fault("Use np.random.default_rng(seed), so that a seed repeats its run, and another seed gives another.")
    if np.ptp(first, axis=0).max() > 0.01:
        raise _Fault("Pass the widths D on to `search`.")


@_reporting
def fault_in_method_a(method_a: Function) -> None:
    def bowl(x: Array) -> float:
        return float(5 + (x[0] - 2) ** 2 + (x[1] - 1) ** 2)

    def run(g: Callable[[Array], list[float]], seed: int, width: float = 1) -> tuple[float, list[list[float]]]:
        f, constraints = _Watched(bowl), Formula("g", lambda x: np.array(g(x), float), 10 * MAX_CALLS)
        x, value = _point_and_value(method_a(f, constraints, np.zeros(2), np.full(2, float(width)), seed), 2)
        for point in f.points:
            if max(g(np.array(point)), default=0) > 0:
                raise _Fault(f"It calls f at {show(point)}, where g is {show(g(np.array(point)))}. Test every g first.")
        if not np.isclose(value, bowl(x)):
            raise _Fault(f"It returns the value {show(value)}, but f at its point is {show(bowl(x))}.")
        return value, f.points

    def half_planes(x: Array) -> list[float]:
        return [-x[1] - 3, x[0] - 1]

    # Method A can stop short of a boundary, so the best of a few seeds is judged.
    if (lowest := min(run(half_planes, seed)[0] for seed in range(3))) > 6.01:
        raise _Fault(
            f"On a problem whose optimal value is 6, it returns {show(lowest)}. F must be f where every g is at "
            "most 0, and infinity elsewhere. Stop when y_H - y_L <= 1e-10."
        )
    try:
        lowest = run(lambda x: [], 0)[0]
    except (ValueError, IndexError) as error:
        raise _Fault(f"With no constraints, g(x) is an empty array, and it raised {explained(error)}") from error
    if lowest > 5 + 1e-8:
        raise _Fault(
            f"With no constraints, it stops {lowest - 5:.1g} above the minimum. Use 1e-10 in the stopping test."
        )
    _require_seed_and_widths(lambda seed, width: run(half_planes, seed, width)[1], 2)


@_reporting
def fault_in_method_b(function: Function) -> None:
    def with_usual_settings(f: Any, g: Any, h: Any, x0: Array, estimate: float, w: float) -> Any:
        return function(f, g, h, x0, np.ones(len(x0)), estimate, w, 1e-6, 0, 30)

    if fault := method_b_faults.find_fault(with_usual_settings):
        raise _Fault(fault)

    def one_stage(seed: int, width: float = 1, epsilon: float = 1e-3) -> list[list[float]]:
        f = _Watched(lambda x: (x[0] - 3) ** 2 + x[1] ** 2)
        g, h = Formula("g", lambda x: x[:1] - 1, MAX_CALLS), Formula("h", lambda x: x[:0], MAX_CALLS)
        _, estimates = function(f, g, h, np.zeros(2), np.full(2, float(width)), -1.0, 10.0, epsilon, seed, 1)
        if len(estimates) != 1:
            raise _Fault(
                f"With max_stages=1, it lists {len(estimates)} estimates. Run at most max_stages stages, and list "
                "only the new estimate from each."
            )
        return f.points

    if len(one_stage(0, epsilon=0.1)) >= len(one_stage(0, epsilon=1e-8)):
        raise _Fault("A stage takes just as long whatever epsilon is. Use the argument epsilon in `should_stop`.")
    _require_seed_and_widths(one_stage, 2)

    # From an estimate of f*, the minimum of F is 0. The stage test is relative, so it is not met on the way there.
    f, none = _Watched(lambda x: abs(x[0] - 0.3) + abs(x[1])), Formula("no constraint", lambda x: x[:0], 10 * MAX_CALLS)
    function(f, none, none, np.zeros(2), np.ones(2), 0.0, 10.0, 1e-6, 0, 1)
    if min(map(f.function, np.array(f.points))) ** 2 < 1e-20:
        raise _Fault("A stage goes on long after F has fallen below delta. Line 2 also stops when y_L <= delta.")
