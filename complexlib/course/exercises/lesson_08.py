"""The answers to lesson 8's exercises."""

from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays
from complexlib.solver.validate import Array


def _cross_products(corners: Array) -> Any:
    (x, y), (x_next, y_next) = corners.T, np.roll(corners, -1, axis=0).T
    return x * y_next - x_next * y


_POLYGONS = as_arrays(
    ([[1, 1], [3, 1], [3, 2], [1, 2]],),
    ([[2, 1], [5, 1], [2, 5]],),
    ([[-1, 0], [4, 1], [2, 2], [3, 5], [0, 3]],),
    ([[0, 0], [1, 1], [2, 2]],),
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
    "mend-the-model": Exercise(
        "sides",
        "Nine of the fifteen distances were limited, and the optimiser used the other six.",
        [
            ("tolerance", "A more accurate search would only find 0.866 more accurately."),
            ("method", "Any good method finds 0.866, because the constraints as written allow it."),
        ],
    ),
    "test-a-fit": Exercise(
        "a new table",
        "Only data that had no say in a fit can test it. Fresh seeds test our luck, but not the authors' five trials.",
        [
            ("fresh seeds", "That is worth doing, but it is still compared with the same five printed trials."),
            ("a finer scan", "That would raise the best p, whatever the truth. It is more fitting, not a test."),
        ],
    ),
}
