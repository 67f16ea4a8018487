"""The answers to lesson 4's exercises."""

from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays
from complexlib.solver.validate import Array


def _V(g: Array, h: Array) -> Any:
    return (np.maximum(g, 0) ** 2).sum() + (h**2).sum()


EXERCISES = {
    "squared-violations": Exercise(
        _V,
        "An inequality costs nothing on its good side; an equality costs on both.",
        [
            (
                lambda g, h: (g**2).sum() + (h**2).sum(),
                "You squared g without taking its positive part, so a satisfied constraint is penalised too.",
            ),
            (
                lambda g, h: (np.maximum(g, 0) ** 2).sum() + (np.maximum(h, 0) ** 2).sum(),
                "A negative h is a violation too. Only g takes the positive part.",
            ),
            (lambda g, h: (np.maximum(g, 0) ** 2).sum(), "The equalities are missing."),
        ],
        as_arrays(([2, -3], [0]), ([-1, -2], [-2, 1]), ([0.5, 3, -4], [0.5]), ([0, 2], []), ([], [-3]), ([], [])),
    ),
    "false-zero": Exercise(
        [2.5, 0],
        "F is 0, yet x is 1.5 from the optimum. A zero of F proves nothing about optimality.",
        [
            ([1, 2.25], "That is F at the optimum. Is there a feasible x with f equal to 2.5?"),
            ([0, 2.5], "Give x first, and then F."),
            ([1, 0], "At x = 1, f misses the estimate by 1.5, so F is not 0 there."),
        ],
    ),
    "morrison-penalty": Exercise(
        lambda f, g, h, estimate, w: (f - estimate) ** 2 + w * _V(g, h),
        "Keep it: it is one part of your Method B.",
        [
            (lambda f, g, h, estimate, w: f + w * _V(g, h), "That is eq. 12. Eq. 14 squares f minus the estimate."),
            (lambda f, g, h, estimate, w: f - estimate + w * _V(g, h), "Square the miss, f minus the estimate."),
            (lambda f, g, h, estimate, w: (f - estimate) ** 2 + _V(g, h), "The weight w is missing."),
            (lambda f, g, h, estimate, w: (f - estimate) ** 2 + _V(w * g, w * h), "w goes outside the squares."),
            (
                lambda f, g, h, estimate, w: (f - estimate) ** 2 + w * (g @ g + h @ h),
                "Take the positive part of g, or a satisfied constraint is fined too.",
            ),
        ],
        as_arrays(
            (3.0, [2, -3], [1], 1.0, 10.0),
            (-1.0, [-1], [-2, 1], 2.0, 0.5),
            (4.0, [0, -1], [], 4.0, 100.0),
            (2.0, [], [], 0.0, 3.0),
        ),
    ),
    "free-bowl": Exercise(
        "no",
        "The narrowness comes from a wall that is pressed on. Here V is 0 all round the optimum, so w plays no part.",
        [("yes", "Is the minimiser of F outside the disc now? What is V near it?")],
    ),
}
