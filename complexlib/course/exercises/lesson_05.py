"""The answers to lesson 5's exercises."""

from math import sqrt

import numpy as np

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "one-stage": Exercise(
        sqrt(3) - 1,
        "The gap fell from 2 to 0.268.",
        [
            (2, "You added F. Eq. 17 adds its square root."),
            (0.5, "That is the minimiser x, and f there. The estimate is -1 + √F."),
            (sqrt(3), "That is the size of the move. Add it to the old estimate."),
        ],
        tolerance=0.005,
    ),
    "stages-needed": Exercise(
        lambda gap, rate, target: np.ceil(np.log(target / gap) / np.log(rate)),
        "Each stage adds the same number of correct digits.",
        [
            (
                lambda gap, rate, target: np.floor(np.log(target / gap) / np.log(rate)),
                "Round up: one stage fewer leaves the gap above the target.",
            ),
            (lambda gap, rate, target: np.log(target / gap) / np.log(rate), "Stages come in whole numbers. Round up."),
        ],
        [(1.0, 0.5, 0.1), (56.0, 0.0025, 1e-6), (2.0, 0.29, 1e-4)],
    ),
    "early-stop": Exercise(
        "too high",
        "That is the dangerous side: eq. 17 can never bring an estimate back down.",
        [
            ("too low", "The search stopped above the true minimum of F, so √F is too large, not too small."),
            ("unchanged", "The update is √F at the best vertex, and that depends on where the search stopped."),
        ],
    ),
}
