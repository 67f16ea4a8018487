"""The answers to lesson 9's exercises."""

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "first-hit": Exercise(
        lambda errors, target: int(np.argmax(errors <= target)) + 1 if (errors <= target).any() else np.inf,
        "With infinity for a failure, a median over seeds counts the failures and does not drop them.",
        [
            (
                lambda errors, target: int(np.argmax(errors <= target)) if (errors <= target).any() else np.inf,
                "That is the index. The first evaluation is number 1.",
            ),
            (
                lambda errors, target: int(np.argmax(errors < target)) + 1 if (errors < target).any() else np.inf,
                "An error that equals the target counts.",
            ),
            (
                lambda errors, target: int(np.argmax(errors <= target)) + 1,
                "argmax gives 0 when nothing is true. Return np.inf for a run that never gets there.",
            ),
        ],
        as_arrays(([3, 1, 0.1, 0.01], 0.1), ([5, 4, 3], 1.0), ([0.5, 2, 0.1], 1.0), ([2, 1], 1.0)),
    ),
    "spotless-trials": Exercise(
        36,
        "To claim nine in ten, even a spotless record needs seven times the paper's five trials.",
        [
            (35, "With 35, the interval still reaches just below 90%."),
            (29, "That is a one-sided limit. Our interval leaves 2.5% on each side."),
            (10, "Ten of ten gives an interval from 69%. Try it."),
            (6, "Six is enough to clear one half. The question asks for 90%."),
        ],
    ),
}
