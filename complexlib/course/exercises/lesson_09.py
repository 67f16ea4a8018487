"""The answers to lesson 9's exercises."""

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "five-of-five": Exercise(
        0.75**5,
        "So a method that fails one time in four still shows a spotless table nearly one time in four.",
        [
            (0.75, "That is the chance for one trial. All five must succeed."),
            (0.25**5, "That is the chance that all five fail."),
            (1 - 0.75**5, "That is the chance of at least one failure."),
        ],
        tolerance=0.015,
    ),
    "first-hit": Exercise(
        lambda errors, target: int(np.argmax(errors <= target)) + 1 if (errors <= target).any() else np.inf,
        "With infinity for a failure, a median over seeds counts the failures and does not drop them.",
        [
            (
                lambda errors, target: int(np.argmax(errors <= target)) if (errors <= target).any() else np.inf,
                "That is the index. The first evaluation is number 1.",
            ),
            (
                lambda errors, target: int(np.argmax(errors <= target)) + 1,
                "argmax gives 0 when nothing is true. Return np.inf for a run that never gets there.",
            ),
        ],
        as_arrays(([3, 1, 0.1, 0.01], 0.1), ([5, 4, 3], 1.0), ([0.5, 2, 0.1], 1.0)),
    ),
    "choose-a-method": Exercise(
        "Method A",
        "It is the only one of the three that never calls the objective at an infeasible point.",
        [
            ("Method B", "It approaches the optimum from outside, so it would run the unsafe settings."),
            ("COBYQA", "It respects bounds, but it does try points that break other constraints."),
        ],
    ),
}
