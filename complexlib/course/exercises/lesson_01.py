"""The answers to lesson 1's exercises."""

import operator
from functools import partial
from math import inf
from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise, Formula, as_arrays
from complexlib.solver.validate import Array


def _others(P: Array, row: Any) -> Any:
    return np.delete(P, row, axis=0).mean(axis=0)


_CUBE = [[0, 0, 0], [2, 0, 0], [0, 1, 0], [0, 0, 3], [1, 1, 1]]

_BOWL = Formula("F = x1² + x2²", lambda x: x @ x)


def contract(
    F: Any, pivot: Array, worst: Array, y_H: float, alpha: float = 1.3, tries: int = 40, accepts: Any = operator.lt
) -> Array:
    trials = (pivot + alpha * 0.5**k * (pivot - worst) for k in range(tries))
    return next(
        (trial for trial in trials if accepts(F(trial), y_H)), worst if tries > 1 else pivot + alpha * (pivot - worst)
    )


EXERCISES = {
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
            ([[1], [4]], [-2, -1], 1.3),
        ),
    ),
    "order-only": Exercise(
        "the same",
        "The search only compares values, and a rising function keeps every comparison. Only eq. 8 sees their sizes.",
        [
            ("longer", "A step's length comes from the vertices' positions and alpha. Where would the values enter?"),
            ("shorter", "The values change, but does any comparison between two of them change?"),
        ],
    ),
    "contract": Exercise(
        contract,
        "Keep it: it is one part of your Method B.",
        [
            (partial(contract, accepts=operator.le), "A trial that only ties with the worst vertex is refused."),
            (partial(contract, tries=1), "After a refusal, halve alpha and try again."),
            (partial(contract, alpha=1.0), "The first trial has alpha = 1.3."),
            (partial(contract, alpha=0.65), "Try alpha = 1.3 before you halve it."),
            (partial(contract, alpha=-1.3), "The trial lies beyond the pivot: the direction is pivot minus worst."),
        ],
        as_arrays(
            (_BOWL, [2, 1], [3, 2], 13.0),
            (_BOWL, [0, 1], [2, 1], 5.0),
            (Formula("F = x1, or inf where x1 < 0", lambda x: x[0] if x[0] >= 0 else inf), [0.5], [2.5], 2.5),
            (Formula("F = 1 where |x1| > 1, else 0", lambda x: float(abs(x[0]) > 1)), [0], [2], 1.0),
            (Formula("F = 7 everywhere", lambda x: 7.0), [1, 1], [2, 3], 7.0),
        ),
    ),
    "first-complex": Exercise(
        lambda start, D, r: np.vstack([start, start + D * (r - 0.5)]),
        "Keep it: it is one part of your Method B.",
        [
            (lambda start, D, r: start + D * (r - 0.5), "The start itself is the first vertex."),
            (lambda start, D, r: np.vstack([start, start + D * r]), "Subtract 0.5, to scatter on both sides."),
            (lambda start, D, r: np.vstack([start, D * (r - 0.5)]), "Scatter around the start, not the origin."),
            (lambda start, D, r: np.vstack([start, start + r - 0.5]), "Multiply by the widths D."),
        ],
        as_arrays(
            ([1, 2], [1, 4], [[0.75, 0.25], [0.1, 0.9], [0.6, 0.6]]),
            ([0, 0, 5], [2, 2, 2], [[0, 0.5, 1]] * 3),
            ([3], [1], [[0.5]]),
        ),
    ),
}
