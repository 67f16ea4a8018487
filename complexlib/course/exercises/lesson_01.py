"""The answers to lesson 1's exercises."""

from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays
from complexlib.solver.validate import Array


def _others(P: Array, row: Any) -> Any:
    return np.delete(P, row, axis=0).mean(axis=0)


_CUBE = [[0, 0, 0], [2, 0, 0], [0, 1, 0], [0, 0, 3], [1, 1, 1]]
_ALL_N = "That is the centroid of all N vertices. Leave the worst one out."

EXERCISES = {
    "centroid": Exercise(
        [3, 1],
        "The worst vertex, with the value 9, has no say in where its replacement goes.",
        [
            ([2.5, 1.5], _ALL_N),
            ([2, 2], "You left out the best vertex. We are minimising, so the worst has the highest value."),
        ],
    ),
    "first-feasible-alpha": Exercise(
        0.1625,
        "Three halvings, so this step costs five evaluations: the centroid and four trials.",
        [
            (0.25, "That alpha lands exactly on the wall, but the search only tries 1.3 and its halves."),
            (0.325, "The trial lies 2 × alpha past the centroid, so this one is at 0.65: still beyond the wall."),
        ],
        tolerance=0.005,
    ),
    "first-trial": Exercise(
        lambda P, y, alpha: _others(P, y.argmax()) * (1 + alpha) - alpha * P[y.argmax()],
        "Nothing in it depends on the number of variables.",
        [
            (
                lambda P, y, alpha: P.mean(axis=0) * (1 + alpha) - alpha * P[y.argmax()],
                "You used the centroid of all N vertices. Leave the worst one out.",
            ),
            (
                lambda P, y, alpha: _others(P, y.argmax()) * alpha + (1 - alpha) * P[y.argmax()],
                "Eq. 6 measures alpha from the centroid, not from the worst vertex.",
            ),
            (
                lambda P, y, alpha: _others(P, y.argmin()) * (1 + alpha) - alpha * P[y.argmin()],
                "You reflected the best vertex. The worst has the highest value.",
            ),
        ],
        as_arrays(
            ([[0, 0], [2, 0], [0, 2]], [5, 1, 2], 1.0),
            ([[1, 3], [2, 0], [4, 1], [3, 2]], [1, 7, 2, 4], 1.3),
            (_CUBE, [3, 2, 1, 9, 4], 0.65),
        ),
    ),
}
