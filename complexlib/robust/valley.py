"""Which direction the valley of F runs. Where many constraints meet, it is too thin for a random complex to find."""

import numpy as np

from complexlib.arrays import Array
from complexlib.robust import settings
from complexlib.robust.probe import LocalProbe


def valley(probe: LocalProbe, fall: float) -> Array:
    """A step along the nearby constraints that would lower f by `fall`, going by finite differences."""
    problem, x, D, axes = probe.problem, probe.x, probe.D, np.eye(probe.x.size)
    slopes = np.zeros((x.size, probe.values.size))  # the change in each function across each width
    for j in np.flatnonzero(probe.span):
        high, low = probe.clip(x + D * axes[j]), probe.clip(x - D * axes[j])
        above, below = probe.read(high), probe.read(low)
        if high[j] > low[j] and above is not None and below is not None:
            slopes[j] = (above - below) * (D[j] / (high[j] - low[j]))
    of_f, of_g, of_h = np.split(slopes.T, [1, 1 + probe.evaluator.inequalities])
    g_is_near = probe.values[1 : 1 + len(of_g)] > -abs(of_g).sum(axis=1)
    inequalities = np.vstack([of_g[g_is_near], axes[x + D > problem.upper], -axes[x - D < problem.lower]])
    step = fall * D * steepest_descent(of_f[0], of_h, inequalities)
    too_long = abs(step) / np.where(probe.span > 0, probe.extent, 1)
    return step / max(1.0, float(too_long.max()))


def steepest_descent(slope: Array, equalities: Array, inequalities: Array) -> Array:
    """The steepest descent that keeps the equalities and violates no inequality, sized to lower a linear f by 1.

    `slope` is the gradient of f, and each row of the other two is the gradient of a nearby constraint.
    The result is 0 if there is no descent.
    """
    steepness = np.hypot.reduce(slope, initial=0)
    normals = np.vstack([equalities, inequalities])
    if not (0 < steepness < np.inf and np.isfinite(normals).all()):
        return np.zeros(slope.size)
    normals = normals / np.maximum(np.hypot.reduce(normals, axis=1, keepdims=True, initial=0), np.finfo(float).tiny)
    for _ in range(len(inequalities) + 1):
        multipliers = np.linalg.lstsq(normals.T, -slope / steepness)[0]
        if multipliers[len(equalities) :].min(initial=0) >= 0:
            break
        # A negative multiplier means that f falls on moving away from that inequality, so it is dropped.
        normals = np.delete(normals, len(equalities) + multipliers[len(equalities) :].argmin(), axis=0)
    direction = np.round(-slope / steepness - multipliers @ normals, settings.VALLEY_DECIMALS)
    length = np.hypot.reduce(direction, initial=0)
    return np.asarray(direction / length / length / steepness if length > settings.LEAST_DESCENT else 0 * direction)
