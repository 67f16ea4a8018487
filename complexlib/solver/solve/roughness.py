"""Two tests of the functions at an answer: are they smooth, and is f noisy or rounded?"""

import numpy as np

from complexlib.solver.solve.gauge import ROUNDING, Gauge

POINTS = 7  # their sixth difference is all but 0 for a smooth function, and of the order of a kink's change in slope
WIDTHS = 3  # the points reach this many widths D each way, to cross any kink that the last complex met
SLIGHT = 1e-5  # and at least this share of x. A bend below this share of the allowed error is too slight to matter
OFF_CENTRE = 0.1  # a line through x itself could run along a bound, and miss a kink that ends there
HALVINGS = 60  # enough to reach the last bit of x
LAST_FEW = 5  # one difference of two noisy values may be small by chance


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
