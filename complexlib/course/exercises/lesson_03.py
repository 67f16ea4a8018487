"""The answers to lesson 3's exercises."""

from math import sqrt
from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays
from complexlib.solver.validate import Array


def _widths(P: Array, centre: bool = True) -> Any:
    return np.linalg.svd(P - centre * P.mean(axis=0), compute_uv=False)


_CUBE = [[0, 0, 0], [2, 0, 0], [0, 1, 0], [0, 0, 3], [1, 1, 1]]


EXERCISES = {
    "read-a-shadow": Exercise(
        "cannot tell",
        "The hatching belongs to the slice, and the vertex is usually not in the slice.",
        [
            ("infeasible", "The hatched point shares only two coordinates with the vertex. The hidden ones differ."),
            (
                "feasible",
                "It might be, but nothing in the picture says so. Only g at the vertex itself can tell.",
            ),
        ],
    ),
    "rms-radius": Exercise(
        lambda P: sqrt((_widths(P) ** 2).sum() / len(P)),
        "Size and thinness are separate: a complex can be tiny and healthy, or large and flat.",
        [
            (
                lambda P: sqrt((_widths(P, centre=False) ** 2).sum() / len(P)),
                "You measured from the origin. Subtract the mean vertex first.",
            ),
            (
                lambda P: sqrt((_widths(P) ** 2).sum() / P.size),
                "You averaged over the coordinates too. Sum over coordinates, and average over vertices.",
            ),
            (lambda P: (_widths(P) ** 2).sum() / len(P), "The square root is missing."),
            (lambda P: np.linalg.norm(P - P.mean(axis=0), axis=1).mean(), "Square the distances before averaging."),
        ],
        as_arrays(
            ([[0, 0], [4, 0], [4, 4], [0, 4]],), ([[5, 5], [6, 5], [5, 7]],), (_CUBE,), ([[2, 3]] * 3,), ([[1], [5]],)
        ),
    ),
    "count-the-widths": Exercise(
        3,
        "N points span at most N − 1 directions. That is why a complex needs at least n + 1 vertices.",
        [
            (4, "Two points make a line, and three a plane. How many directions do four span?"),
            (9, "There are nine variables, but can four points spread in nine independent directions?"),
            (2, "Three points make a plane. A fourth, drawn at random, lies off it."),
        ],
    ),
}
