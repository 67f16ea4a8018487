"""Tests of the functions at an answer: are they smooth, is f noisy or rounded, and is this a plateau?"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from complexlib.arrays import Array
from complexlib.robust.gauge import ROUNDING, Gauge

POINTS = 7  # their sixth difference is all but 0 for a smooth function, and of the order of a kink's change in slope
WIDTHS = 3  # the points reach this many widths D each way, to cross any kink that the last complex met
SLIGHT = 1e-5  # and at least this share of x. A bend below this share of the allowed error is too slight to matter
OFF_CENTRE = 0.1  # a line through x itself could run along a bound, and miss a kink that ends there
HALVINGS = 60  # enough to reach the last bit of x
LAST_FEW = 5  # one difference of two noisy values may be small by chance
STRIDES = (0.17, 0.47)  # f is flat if it stays level at these shares of a variable's extent
FAR = 1000  # a variable has run away if it has grown this many times
LOOKS = 200  # the points tried from a plateau, for each flat variable


def is_smooth(gauge: Gauge) -> bool:
    """Whether f and every constraint follow a polynomial along a short line for each variable, and f is not flat."""
    x, f_varies = gauge.x, False
    reach = np.maximum(WIDTHS * gauge.D, SLIGHT * abs(x))
    low, high = gauge.clip(x - reach), gauge.clip(x + reach)
    centre = x + OFF_CENTRE * (gauge.point_near(x, reach) - x)
    for j in np.flatnonzero(gauge.span):
        line = [np.where(np.arange(x.size) == j, at, centre) for at in np.linspace(low[j], high[j], POINTS)]
        values = np.array([reading for point in line if (reading := gauge.read(point)) is not None])
        if len(values) < POINTS:  # the edge of the region where the functions are finite stops a complex as a kink does
            return False
        bend = abs(np.diff(values, POINTS - 1, axis=0)[0])
        if (bend > SLIGHT * gauge.allowed + gauge.rounding + ROUNDING * abs(values).max(axis=0)).any():
            return False
        f_varies |= np.ptp(values[:, 0]) > 0
    return bool(f_varies)


def grain(gauge: Gauge) -> float:
    """The smallest change that f makes on leaving x: its noise, or the step of its rounding.

    Bisection closes in on the nearest point where f differs. For a continuous f, the difference dies away.
    """
    way, near, far = gauge.point_near(gauge.x, gauge.extent) - gauge.x, [], []
    for side in (way, -way):  # a cliff on one side alone is no grain
        same, different, changes = 0.0, 1.0, []
        for _ in range(HALVINGS):
            middle = (same + different) / 2
            values = gauge.read(gauge.x + middle * side)
            if values is not None and values[0] != gauge.f:
                changes.append(abs(values.item(0) - gauge.f))
            same, different = (middle, different) if values is not None and values[0] == gauge.f else (same, middle)
        if changes:
            far.append(changes[0])
            near.append(max(changes[-LAST_FEW:]))
    # The last bits of x and of f make steps too, but no function can do better.
    return min(near) if near and min(near) > ROUNDING * (abs(gauge.f) + min(far)) else 0.0


class Plateau(NamedTuple):
    """The variables along which f is flat, whether that is cause for doubt, and a better point if one was seen."""

    names: str
    doubtful: bool
    way_off: Array | None


def plateau(gauge: Gauge) -> Plateau:
    """Find the variables that can move a long way and leave f as it is. Then look far along them, at every scale."""
    problem, x, f = gauge.problem, gauge.x, gauge.f
    free, noise = gauge.span > 0, ROUNDING * abs(f)
    level, feasible = np.transpose([_is_level(gauge, way, noise) for way in np.diag(gauge.extent)]) & free
    wholly = (level == free).all() and free.sum() > gauge.values.size - 1 - gauge.probe.inequalities
    along = free if wholly else feasible
    if (far := abs(x) > FAR * gauge.first_size).any() and all(_is_level(gauge, x * far, gauge.allowed.item(0))):
        along = along | far  # f has levelled off as these ran away together
    best, way_off, responds = f - gauge.rounding[0], None, wholly
    # A search that began on a plateau was led here by chance, so it looks around too.
    for look in range(LOOKS * (free if gauge.began_flat else along).sum()):
        only_flat = along.any() and look % 3 > 0
        point = np.where(along | (not only_flat), gauge.point_at_any_scale(), x)
        with suppress(ArithmeticError, ValueError):  # it may be far beyond the model's range
            if (values := gauge.read(point)) is not None:
                responds |= only_flat and abs(values[0] - f) > gauge.allowed[0]
                if values[0] < best - (0 if only_flat else gauge.allowed[0]) and gauge.probe_is_feasible:
                    best, way_off = values[0], gauge.clip(point)
    spent = f == 0 < gauge.first_f and not problem.maximize  # an error that has fallen to nothing is at its floor
    names = ", ".join(np.compress(along, problem.variables))
    return Plateau(names, way_off is not None or (responds and not spent), way_off)


def _is_level(gauge: Gauge, way: Array, noise: float) -> tuple[bool, bool]:
    """Whether f stays level along `way` or its opposite, and whether it does so at feasible points."""
    level = False
    for side in (way, -way):
        feasible = True
        for point in gauge.x + np.outer(STRIDES, side):
            values = gauge.read(point) if (gauge.clip(point) == point).all() else None
            if values is None or not -gauge.allowed[0] <= values[0] - gauge.f <= noise:
                break
            feasible &= gauge.probe_is_feasible
        else:
            if feasible:
                return True, True
            level = True
    return level, False
