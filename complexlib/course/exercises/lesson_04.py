"""The answers to lesson 4's exercises."""

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "fence-minimiser": Exercise(
        0.9,
        "It is 0.1 short of the fence, and no finite w closes the gap.",
        [
            (1, "That is the problem's optimum. F still falls as x moves left from there."),
            (0.8, "The derivative of the square brings a factor of 2."),
            (1.1, "There is no penalty to the right of the fence. Check the sign."),
        ],
    ),
    "squared-violations": Exercise(
        lambda g, h: (np.maximum(g, 0) ** 2).sum() + (h**2).sum(),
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
        as_arrays(([2, -3], [0]), ([-1, -2], [-2, 1]), ([0.5, 3, -4], [0.5])),
    ),
    "false-zero": Exercise(
        [2.5, 0],
        "F is 0, yet x is 1.5 from the optimum. A zero of F proves nothing about optimality.",
        [
            ([1, 2.25], "That is F at the optimum. Is there a feasible x with f equal to 2.5?"),
            ([1, 0], "At x = 1, f misses the estimate by 1.5, so F is not 0 there."),
        ],
    ),
}
