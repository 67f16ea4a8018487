"""Which way the valley of F runs. Where many constraints meet, it is too thin for a random complex to find."""

import numpy as np

from complexlib.solver.validate import Array


def downhill(slope: Array, rails: Array, walls: Array) -> Array:
    """The steepest way down that stays on the rails and crosses no wall, sized to lower a linear f by 1.

    `slope` is f's. Each row of `rails` is an equality's, and each row of `walls` a nearby inequality's.
    The result is 0 if there is no way down.
    """
    steepness = np.hypot.reduce(slope, initial=0)
    normals = np.vstack([rails, walls])
    if not (0 < steepness < np.inf and np.isfinite(normals).all()):
        return np.zeros(slope.size)
    normals = normals / np.maximum(np.hypot.reduce(normals, axis=1, keepdims=True, initial=0), 1e-300)
    for _ in range(len(walls) + 1):
        multipliers = np.linalg.lstsq(normals.T, -slope / steepness)[0]
        if multipliers[len(rails) :].min(initial=0) >= 0:
            break
        normals = np.delete(normals, len(rails) + multipliers[len(rails) :].argmin(), axis=0)  # f would rather leave it
    # Rounding hides LAPACK's last bits, which differ between processors and would change the run.
    way = np.round(-slope / steepness - multipliers @ normals, 9)
    length = np.hypot.reduce(way, initial=0)
    return np.asarray(way / length / length / steepness if length > 1e-4 else 0 * way)
