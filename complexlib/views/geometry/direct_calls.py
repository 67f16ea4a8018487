"""For views that do not yet use `ProblemProbe`. Delete this file with its last user."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from statistics import median
from time import perf_counter, process_time
from typing import Any

import numpy as np

from complexlib.arrays import Array

PATIENCE = 10.0  # seconds that a picture may take in silence
SLOW_CALL = 0.001  # seconds: so far above a cheap call that a busy machine does not change the picture
PROBES = 5

# Whatever calls the functions for a picture also calls this, which shows progress if they are slow.
count_call: ContextVar[Callable[[], None]] = ContextVar("count_call", default=lambda: None)


@contextmanager
def affordable(
    function: Callable[[Array], Any], points: Array, calls: int, *, least: float = 1.0, advice: str = ""
) -> Iterator[float]:
    """Time `function` at a few of the points, and yield the share of about `calls` calls to make, `least` or more."""
    rows = points.reshape(-1, points.shape[-1])
    each = median(_seconds(function, rows[(2 * k + 1) * len(rows) // (2 * PROBES)]) for k in range(PROBES))
    slow = each >= SLOW_CALL and each * calls >= PATIENCE
    share = max(least, PATIENCE / (each * calls)) if slow else 1.0
    planned, done, said, start = round(share * calls), 0, perf_counter(), process_time()
    if slow:
        coarser = "is drawn more coarsely, and " * (share < 1)
        cost = f"needs about {planned:,} calls: {_duration(planned * each)}"
        print(f"One call takes {each:.2g} s, so this picture {coarser}{cost}. {advice}".strip(), file=sys.stderr)

    def count() -> None:
        nonlocal done, said, slow
        done += 1
        if perf_counter() - said > 1:
            said = perf_counter()
            # The probes can miss the slow places. Processor time, unlike the clock, ignores other programs.
            if slow := slow or process_time() - start > PATIENCE:
                print(f"\r{done:,} calls of about {max(planned, done):,}", end="", file=sys.stderr, flush=True)

    token = count_call.set(count)
    try:
        yield share
        if slow:
            print(f"\rThe picture took {done:,} calls.".ljust(40), file=sys.stderr)
    finally:
        count_call.reset(token)


def _seconds(function: Callable[[Array], Any], x: Array) -> float:
    with warnings.catch_warnings(action="ignore"):
        start = perf_counter()
        with suppress(Exception):  # the picture itself deals with failures
            function(x)
        return perf_counter() - start


def _duration(seconds: float) -> str:
    unit, name = (3600, "hours") if seconds > 7200 else (60, "minutes") if seconds > 120 else (1, "seconds")
    return f"{seconds / unit:.0f} {name}"


def sample(function: Callable[[Array], Any], points: Array) -> Array:
    """The function's values at each point, along a new last axis. NaN stands wherever it fails or is not finite."""
    results: list[Any] = []
    with warnings.catch_warnings(action="ignore"):
        for point in points.reshape(-1, points.shape[-1]):
            count_call.get()()
            try:
                results.append(function(point))
            except Exception:
                results.append(None)
    blank = np.full(next((np.shape(result) for result in results if result is not None), ()), np.nan)
    values = np.array([blank if result is None else result for result in results], float)
    return np.where(np.isfinite(values), values, np.nan).reshape(*points.shape[:-1], blank.size)
