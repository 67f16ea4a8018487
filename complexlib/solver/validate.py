"""Checks on what the user passes in. Each error says what to change."""

import math
from collections.abc import Callable
from numbers import Integral, Real
from typing import Any

import numpy as np

from complexlib.arrays import Array


def number(name: str, value: Any, wanted: str = "", allowed: Callable[[float], bool] = math.isfinite) -> float:
    if not isinstance(value, Real) or not math.isfinite(value) or not allowed(float(value)):
        raise ValueError(f"{name} must be a finite number{wanted and ' ' + wanted}, not {value!r}.")
    return float(value)


def positive(name: str, value: Any) -> float:
    return number(name, value, "above 0", lambda v: v > 0)


def non_negative(name: str, value: Any) -> float:
    return number(name, value, "of at least 0", lambda v: v >= 0)


def count(name: str, value: Any, least: int, why: str = "") -> int:
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if not whole or isinstance(value, bool) or value < least:
        raise ValueError(f"{name} must be a whole number of at least {least}{why}, not {value!r}.")
    return int(value)


def vector(name: str, value: Any, n: int | None = None) -> Array:
    """A read-only vector of finite numbers. Given n, a single number is repeated n times."""
    try:
        result = np.array(value, dtype=float)
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a flat list of numbers, not {value!r}.") from None
    if result.ndim == 0:
        result = np.full(n or 1, result)
    if result.ndim != 1 or result.size == 0:
        raise ValueError(f"{name} must be a flat list with one number for each variable; its shape is {result.shape}.")
    if n is not None and result.size != n:
        raise ValueError(f"{name} has {result.size} entries but x0 has {n}: give one for each variable.")
    if not np.isfinite(result).all():
        raise ValueError(f"{name} must hold finite numbers, not {value!r}.")
    result.flags.writeable = False
    return result


def limits(name: str, pairs: Any, n: int) -> tuple[Array, Array]:
    """Lower and upper limits from (low, high) pairs, in which None is no limit."""
    try:
        rows = [
            (-math.inf if low is None else float(low), math.inf if high is None else float(high))
            for low, high in ([(None, None)] * n if pairs is None else pairs)
        ]
    except (TypeError, ValueError):
        raise ValueError(f"{name} must be a list of (low, high) pairs, such as [(0, None), (1, 2)].") from None
    if len(rows) != n:
        raise ValueError(f"{name} has {len(rows)} pairs but x0 has {n} entries: give one pair for each variable.")
    for j, (low, high) in enumerate(rows):
        if low > high:
            raise ValueError(f"{name}[{j}] is reversed: write ({high:g}, {low:g}), with the lower limit first.")
        if not (low < math.inf and high > -math.inf):
            raise ValueError(f"{name}[{j}] is ({low}, {high}), which no number meets: use None for no limit.")
    lower, upper = np.array(rows).T.copy()
    lower.flags.writeable = upper.flags.writeable = False
    return lower, upper


def numbers(name: str, returned: Any) -> list[float]:
    """What one of the user's functions returned, as a flat list."""
    # The two common cases skip NumPy, which would take longer than a cheap function does.
    if isinstance(returned, float):
        return [float(returned)]
    if type(returned) is list and set(map(type, returned)) <= {float, np.float64}:
        return list(map(float, returned))
    try:
        values = np.asarray(returned)
    except ValueError:
        raise ValueError(f"{name} must return a number or a flat vector, not the ragged {returned!r}.") from None
    if _holds_a_comparison(returned):
        forms = {"equalities": "write a == b as a - b", "inequalities": "write a <= b as a - b, and a >= b as b - a"}
        raise TypeError(f"{name} returned True or False. Return a number: {forms.get(name, 'say by how much')}.")
    if values.dtype.kind not in "fiu":
        hint = " Is a `return` missing?" if returned is None else ""
        raise TypeError(f"{name} must return real numbers, not {returned!r}.{hint}")
    if values.ndim > 1 and values.size != max(values.shape):
        raise ValueError(f"{name} must return a number or a flat vector, not an array of shape {values.shape}.")
    return list(map(float, values.flat))


def _holds_a_comparison(returned: Any) -> bool:
    if isinstance(returned, list | tuple):  # among numbers, NumPy would read True as 1
        return any(_holds_a_comparison(item) for item in returned if not isinstance(item, float))
    return bool(np.asarray(returned).dtype.kind == "b")
