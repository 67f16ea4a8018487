"""The answers to lesson 8's exercises."""

from math import pi, sqrt
from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays
from complexlib.solver.validate import Array


def _cross_products(corners: Array) -> Any:
    (x, y), (x_next, y_next) = corners.T, np.roll(corners, -1, axis=0).T
    return x * y_next - x_next * y


_POLYGONS = as_arrays(
    ([[1, 1], [3, 1], [3, 2], [1, 2]],), ([[2, 1], [5, 1], [2, 5]],), ([[-1, 0], [4, 1], [2, 2], [3, 5], [0, 3]],)
)

EXERCISES = {
    "shoelace": Exercise(
        lambda corners: _cross_products(corners).sum() / 2,
        "With A at the origin and D on the vertical axis, this sum is exactly Example 3's f.",
        [
            (
                lambda corners: _cross_products(corners).sum(),
                "Each cross product is twice a triangle's area. Halve the sum.",
            ),
            (
                lambda corners: _cross_products(corners)[:-1].sum() / 2,
                "The side from the last corner back to the first is missing.",
            ),
            (
                lambda corners: -_cross_products(corners).sum() / 2,
                "The sign is reversed: it is x times the next y, minus the next x times y.",
            ),
        ],
        _POLYGONS,
    ),
    "regular-hexagon": Exercise(
        3 * sqrt(3) / 8,
        "Graham's irregular hexagon beats it by about 4%.",
        [
            (3 * sqrt(3) / 2, "That hexagon has sides of 1, and so a diameter of 2."),
            (sqrt(3) / 2, "That one measures 1 between opposite sides. Its corners are further apart."),
            (pi / 4, "That is the circle."),
            (0.6495, "That is the rounded value. Give an exact expression, using np.sqrt."),
        ],
        tolerance=1e-6,
    ),
    "mend-the-model": Exercise(
        "sides",
        "Nine of the fifteen distances were limited, and the optimiser used the other six.",
        [
            ("tolerance", "A more accurate search would only find 0.866 more accurately."),
            ("method", "Any good method finds 0.866, because the constraints as written allow it."),
        ],
    ),
}
