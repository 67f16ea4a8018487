"""The answers to lesson 8's exercises."""

from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.course.exercises.exercise import Exercise, as_arrays
from complexlib.course.exercises.tracebacks import explained


def _cross_products(corners: Array) -> Any:
    (x, y), (x_next, y_next) = corners.T, np.roll(corners, -1, axis=0).T
    return x * y_next - x_next * y


def _distances(corners: Array, apart: int = 1) -> Array:
    first, second = np.triu_indices(len(corners), apart)
    return np.asarray(np.linalg.norm(corners[first] - corners[second], axis=1))


def _keep_apart(corners: Array) -> Array:
    return corners[[1, 2, 4, 5], 0] * [-1, -1, 1, 1]


def _fault_in_keeping_apart(function: Any) -> str:
    """Any g will do that allows the right shapes, so it is tried with each corner in turn on the wrong side."""
    for wrong in (0, 1, 2, 4, 5):
        corners = np.array([[0, 0], [0.4, -0.2], [0.1, 0.8], [0, 1], [-0.5, 0.7], [-0.2, -0.3]])
        corners[wrong, 0] *= -1
        try:
            if (g := function(corners)) is ...:
                return "..."
            if np.asarray(g).dtype.kind != "f" or np.ndim(g) > 1 or not np.isfinite(g).all():
                return "Return one flat list of numbers, not of True and False: each is at most 0 if its rule is met."
            allowed = np.max(g) <= 0
        except Exception as error:
            return f"Your function raised {explained(error)}"
        if allowed == bool(wrong):
            refused = "It refuses a shape with no overlap. Each number must be at most 0 if its rule is met."
            return f"It lets corner {wrong + 1}, in row {wrong}, cross to the other side." if wrong else refused
    return ""


_POLYGONS = as_arrays(
    ([[1, 1], [3, 1], [3, 2], [1, 2]],),
    ([[2, 1], [5, 1], [2, 5]],),
    ([[-1, 0], [4, 1], [2, 2], [3, 5], [0, 3]],),
    ([[0, 0], [1, 1], [2, 2]],),
)


EXERCISES = {
    "local-or-global": Exercise(
        "the best known",
        "It is the better of two local optima. Further seeds might still find a third.",
        [
            ("the global optimum", "It may be. But no run has looked everywhere, so there may be a better one."),
            ("premature convergence", "Runs that stop too early stop at different values. These three agree."),
        ],
    ),
    "shoelace": Exercise(
        lambda corners: _cross_products(corners).sum() / 2,
        "With corner 1 at the origin and corner 4 on the vertical axis, this sum is exactly Example 3's f.",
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
            (
                lambda corners: abs(_cross_products(corners).sum()) / 2,
                "Do not take the absolute value. A clockwise outline has a negative area, and the model needs that.",
            ),
        ],
        [*_POLYGONS, *as_arrays(([[0, 0], [0, 2], [3, 0]],))],
    ),
    "all-distances": Exercise(
        _distances,
        "Six corners make 15 pairs.",
        [
            (lambda corners: _distances(corners) ** 2, "Those are the squares of the distances."),
            (lambda corners: _distances(corners, 0), "Leave out each corner's distance from itself."),
            (lambda corners: _distances(corners).repeat(2), "Count each pair once."),
            (lambda corners: np.sort(_distances(corners)), "Keep them in the order of the pairs: do not sort them."),
        ],
        _POLYGONS,
    ),
    "keep-apart": Exercise(
        _keep_apart,
        "The two halves now lie on opposite sides of the line from corner 1 to corner 4.",
        [(lambda corners: -_keep_apart(corners), "It refuses a shape with no overlap.")],
        find_fault=_fault_in_keeping_apart,
    ),
}
