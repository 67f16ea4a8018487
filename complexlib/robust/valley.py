"""Which way the valley of F runs. Where many constraints meet, it is too thin for a random complex to find."""

import numpy as np

from complexlib.arrays import Array
from complexlib.robust.gauge import Gauge

DECIMALS = 9  # rounding hides LAPACK's last bits, which differ between processors and would change the run
LEVEL = 1e-4  # a way down that keeps less than this share of f's slope is taken for no way at all


def valley(gauge: Gauge, fall: float) -> Array:
    """A step along the nearby constraints that would lower f by `fall`, going by finite differences."""
    problem, x, D, axes = gauge.problem, gauge.x, gauge.D, np.eye(gauge.x.size)
    slopes = np.zeros((x.size, gauge.values.size))  # the change in each function across each width
    for j in np.flatnonzero(gauge.span):
        high, low = gauge.clip(x + D * axes[j]), gauge.clip(x - D * axes[j])
        above, below = gauge.read(high), gauge.read(low)
        if high[j] > low[j] and above is not None and below is not None:
            slopes[j] = (above - below) * (D[j] / (high[j] - low[j]))
    of_f, of_g, of_h = np.split(slopes.T, [1, 1 + gauge.probe.inequalities])
    g_is_near = gauge.values[1 : 1 + len(of_g)] > -abs(of_g).sum(axis=1)
    walls = np.vstack([of_g[g_is_near], axes[x + D > problem.upper], -axes[x - D < problem.lower]])
    step = fall * D * downhill(of_f[0], of_h, walls)
    too_long = abs(step) / np.where(gauge.span > 0, gauge.extent, 1)
    return step / max(1.0, float(too_long.max()))


def downhill(slope: Array, rails: Array, walls: Array) -> Array:
    """The steepest way down that keeps the equalities and violates no inequality, sized to lower a linear f by 1.

    `slope` is f's. Each row of `rails` is an equality's, and each row of `walls` a nearby inequality's.
    The result is 0 if there is no way down.
    """
    steepness = np.hypot.reduce(slope, initial=0)
    normals = np.vstack([rails, walls])
    if not (0 < steepness < np.inf and np.isfinite(normals).all()):
        return np.zeros(slope.size)
    normals = normals / np.maximum(np.hypot.reduce(normals, axis=1, keepdims=True, initial=0), np.finfo(float).tiny)
    for _ in range(len(walls) + 1):
        multipliers = np.linalg.lstsq(normals.T, -slope / steepness)[0]
        if multipliers[len(rails) :].min(initial=0) >= 0:
            break
        normals = np.delete(normals, len(rails) + multipliers[len(rails) :].argmin(), axis=0)  # f would rather leave it
    way = np.round(-slope / steepness - multipliers @ normals, DECIMALS)
    length = np.hypot.reduce(way, initial=0)
    return np.asarray(way / length / length / steepness if length > LEVEL else 0 * way)
