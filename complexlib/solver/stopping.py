"""The stopping tests. Before each step, `search` calls its tests in order, and ends when one returns a `Status`.

To add a stopping test:

1. Write a function like `values_agree` here. It takes the test's settings, and returns the test.
2. In methods.py, give the method an argument for it, and add it to the method's `stopping_tests`. Leave it off by
   default, because the lessons quote seeded runs.
3. Add a status for it in status.py. Do not return `CONVERGED`, because its messages name the paper's own tests.
4. Decide what the status ends. As the methods stand, it ends one start of Method A, but the whole of Method B. To end
   only a stage, let it pass `if ending is not Status.CONVERGED` in `method_b`. It counts as success only if you add
   it to `Run.success`.

The sandbox runs in a browser, on its own copy of the loop (views/sandbox/search.js), so a new test does not reach it.
"""

from collections.abc import Callable

from complexlib.arrays import Array
from complexlib.solver.status import Status

RUNAWAY = 1e30  # a value this many times the first complex's counts as unbounded

# A test gets the vertices P as rows, which it must not change, and the best and worst values, y_L and y_H.
# It returns the reason to stop, or None to go on. Each search gets new tests, so a test may remember earlier steps.
StoppingTest = Callable[[Array, float, float], Status | None]


def values_agree(epsilon: float) -> StoppingTest:
    """Eq. 8: the values at the vertices differ by at most epsilon."""

    def test(P: Array, y_L: float, y_H: float) -> Status | None:
        return Status.CONVERGED if y_H - y_L <= epsilon else None

    return test


def values_agree_relatively(epsilon: float) -> StoppingTest:
    """Eq. 19: 1 - y_L / y_H <= epsilon. It is multiplied out, because y_H may be 0."""

    def test(P: Array, y_L: float, y_H: float) -> Status | None:
        return Status.CONVERGED if y_H - y_L <= epsilon * y_H else None

    return test


def reaches_zero(delta: float) -> StoppingTest:
    """Eq. 18: the best value is at most delta. On the way to F = 0, eq. 19 alone would never be met."""

    def test(P: Array, y_L: float, y_H: float) -> Status | None:
        return Status.CONVERGED if y_L <= delta else None

    return test


def falls_without_limit() -> StoppingTest:
    """Not in the paper: the best value is so far below the first one that there seems to be no minimum."""
    floor: float | None = None

    def test(P: Array, y_L: float, y_H: float) -> Status | None:
        nonlocal floor
        if floor is None:
            floor = -RUNAWAY * max(1.0, abs(y_L))
        return Status.UNBOUNDED if y_L < floor else None

    return test
