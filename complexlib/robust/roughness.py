"""Tests of the functions at an answer: are they smooth, is f noisy or rounded, and is this a plateau?"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array
from complexlib.robust import settings
from complexlib.robust.probe import LocalProbe


def is_smooth(probe: LocalProbe) -> bool:
    """Whether f and every constraint follow a polynomial along a short line for each variable, and f is not flat."""
    x, f_varies = probe.x, False
    reach = np.maximum(settings.LINE_WIDTHS * probe.D, settings.SHORTEST_LINE * abs(x))
    low, high = probe.clip(x - reach), probe.clip(x + reach)
    centre = x + settings.OFF_CENTRE * (probe.point_near(x, reach) - x)
    for j in np.flatnonzero(probe.span):
        line = [
            np.where(np.arange(x.size) == j, at, centre) for at in np.linspace(low[j], high[j], settings.LINE_POINTS)
        ]
        values = np.array([reading for point in line if (reading := probe.read(point)) is not None])
        if len(values) < settings.LINE_POINTS:
            return False  # the edge of the region where the functions are finite stops a complex as a kink does
        bend = abs(np.diff(values, settings.LINE_POINTS - 1, axis=0)[0])
        if (
            bend
            > settings.NEGLIGIBLE_BEND * probe.allowed + probe.rounding + settings.ROUNDING * abs(values).max(axis=0)
        ).any():
            return False
        f_varies |= np.ptp(values[:, 0]) > 0
    return bool(f_varies)


def smallest_jump(probe: LocalProbe) -> float:
    """The smallest change that f makes on leaving x: its noise, or the step of its rounding.

    Bisection closes in on the nearest point where f differs. For a continuous f, the difference dies away.
    """
    direction = probe.point_near(probe.x, probe.extent) - probe.x
    near, far = [], []  # for each side, the change in f at the end of the bisection, and at its start
    for side in (direction, -direction):  # a jump on one side alone is neither noise nor rounding
        same, different, changes = 0.0, 1.0, []
        for _ in range(settings.BISECTIONS):
            middle = (same + different) / 2
            values = probe.read(probe.x + middle * side)
            if values is not None and values[0] != probe.f:
                changes.append(abs(values.item(0) - probe.f))
            if values is not None and values[0] == probe.f:
                same = middle
            else:
                different = middle
        if changes:
            far.append(changes[0])
            near.append(max(changes[-settings.LAST_CHANGES :]))
    # The last bits of x and of f make steps too, but no function can do better.
    return min(near) if near and min(near) > settings.ROUNDING * (abs(probe.f) + min(far)) else 0.0


class Plateau(NamedTuple):
    """The variables along which f is flat, whether that is cause for doubt, and a better point if one was seen."""

    names: str
    doubtful: bool
    better_point: Array | None


def plateau(probe: LocalProbe) -> Plateau:
    """Find the variables that can move a long way and leave f as it is. Then look far along them, at every scale."""
    flat, wholly_flat = _flat_variables(probe)
    better_point, f_responds = _sample_widely(probe, flat)
    at_its_floor = probe.f == 0 < probe.first_f and not probe.problem.maximize  # an error that has fallen to nothing
    doubtful = better_point is not None or ((wholly_flat or f_responds) and not at_its_floor)
    return Plateau(", ".join(np.compress(flat, probe.problem.variables)), doubtful, better_point)


def _flat_variables(probe: LocalProbe) -> tuple[NDArray[np.bool_], bool]:
    """For each variable, whether f is flat along it. Also whether f is flat along all, with some freedom left."""
    free, noise = probe.span > 0, settings.ROUNDING * abs(probe.f)
    level, level_and_feasible = (
        np.transpose([_is_level(probe, direction, noise) for direction in np.diag(probe.extent)]) & free
    )
    equalities = probe.values.size - 1 - probe.evaluator.inequalities
    wholly_flat = bool((level == free).all() and free.sum() > equalities)
    flat = free if wholly_flat else level_and_feasible
    far = abs(probe.x) > settings.RUNAWAY_GROWTH * probe.first_size
    if far.any() and all(_is_level(probe, probe.x * far, probe.allowed.item(0))):
        flat = flat | far  # f has levelled off as these ran away together
    return flat, wholly_flat


def _sample_widely(probe: LocalProbe, flat: NDArray[np.bool_]) -> tuple[Array | None, bool]:
    """The best distant point that beats the current one, if any, and whether the flat variables ever change f."""
    best, better_point, f_responds = probe.f - probe.rounding[0], None, False
    # A search that began on a plateau was led here by chance, so it samples for every variable.
    suspects = probe.span > 0 if probe.began_flat else flat
    for k in range(settings.PLATEAU_SAMPLES * suspects.sum()):
        only_flat = flat.any() and k % 3 > 0  # every third sample moves the other variables too
        point = probe.point_at_any_scale()
        if only_flat:
            point = np.where(flat, point, probe.x)
        with suppress(ArithmeticError, ValueError):  # it may be far beyond the model's range
            if (values := probe.read(point)) is None:
                continue
            if only_flat and abs(values[0] - probe.f) > probe.allowed[0]:
                f_responds = True
            margin = 0 if only_flat else probe.allowed[0]
            if values[0] < best - margin and probe.last_read_is_feasible:
                best, better_point = values[0], probe.clip(point)
    return better_point, f_responds


def _is_level(probe: LocalProbe, direction: Array, noise: float) -> tuple[bool, bool]:
    """Whether f stays level along `direction` or its opposite, and whether it does so at feasible points."""
    level = False
    for side in (direction, -direction):
        feasible = True
        for point in probe.x + np.outer(settings.FLAT_STEPS, side):
            values = probe.read(point) if (probe.clip(point) == point).all() else None
            if values is None or not -probe.allowed[0] <= values[0] - probe.f <= noise:
                break
            feasible &= probe.last_read_is_feasible
        else:
            if feasible:
                return True, True
            level = True
    return level, False
