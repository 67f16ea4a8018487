"""The answers to lesson 13's exercises."""

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "verdict-rule": Exercise(
        lambda low, high: "holds" if low > 0.5 else "fails" if high < 0.5 else "unclear",
        "The rule is now fixed, before any result is seen.",
        [
            (lambda low, high: "holds" if low > 0.5 else "fails", "An interval that contains one half is unclear."),
            (
                lambda low, high: "holds" if low >= 0.5 else "fails" if high <= 0.5 else "unclear",
                "An interval that only touches one half is unclear.",
            ),
        ],
        [(0.6, 0.9), (0.1, 0.4), (0.45, 0.95), (0.1, 0.55), (0.5, 0.8), (0.2, 0.5)],
    ),
    "overshoot-test": Exercise(
        lambda estimate, f_star, maximize: estimate < f_star if maximize else estimate > f_star,
        "Eq. 17 can never bring such an estimate back.",
        [(lambda estimate, f_star, maximize: estimate > f_star, "For a maximum, the estimate comes down from above.")],
        [
            (-43, -44, False),
            (-45, -44, False),
            (0.7, 0.9, True),
            (1, 0.9, True),
            (2, 2, False),
            (2, 2, True),
            (3, 2, False),
        ],
    ),
    "stall-test": Exercise(
        lambda errors: errors[-1] > max(1e-4, errors[len(errors) // 2] / 10),
        "A stall is slow progress while still far away. Run the next two cells for your verdict.",
        [
            (lambda errors: errors[-1] > errors[len(errors) // 2] / 10, "A run that has arrived has not stalled."),
            (lambda errors: errors[-1] > 1e-4, "A run that is still gaining digits has not stalled."),
            (lambda errors: errors[-1] > max(1e-4, errors[0] / 10), "Compare the end with halfway, not the start."),
            (
                lambda errors: 1e-4 < errors[-1] <= errors[len(errors) // 2] / 10,
                "That is a run that did gain a digit. Turn the comparison round.",
            ),
            (
                lambda errors: errors[-1] > 1e-4 or errors[-1] > errors[len(errors) // 2] / 10,
                "Both must be true: use `and`.",
            ),
        ],
        as_arrays(
            ([9, 0.5, 0.5, 0.4, 0.2],),
            ([20, 10, 10, 1, 1],),
            ([9, 0.5, 0.5, 0.03, 0.02],),
            ([9, 2e-5, 2e-5, 1e-5, 1e-5],),
            ([9, 8, 7, 0.002, 0.002, 0.002, 9e-4, 4e-4, 3e-4],),
            ([9, 0.5, 0.5, 0.1, 1e-6],),
        ),
    ),
    "restart-test": Exercise(
        lambda errors, restart: errors[-1] > errors[restart - 1] / 10,
        "It is the ratio that counts, however small the errors are. Run the next two cells for your verdict.",
        [
            (lambda errors, restart: errors[-1] <= errors[restart - 1] / 10, "That says True when it adds a lot."),
            (lambda errors, restart: errors[-1] > errors[0] / 10, "Compare the end with the restart, not the start."),
            (
                lambda errors, restart: errors[-1] > errors[restart] / 10,
                "Indices start at 0, so errors[restart] comes after the restart.",
            ),
            (
                lambda errors, restart: errors[restart - 1] - errors[-1] < 0.1,
                "A digit is a factor of ten, not a difference.",
            ),
        ],
        as_arrays(
            ([9, 0.8, 0.7, 0.2], 2),
            ([20, 10, 5, 1], 2),
            ([9, 0.8, 0.05, 0.04], 2),
            ([9, 1, 2e-6, 2e-6, 1e-9], 3),
            ([9, 1, 1, 0.04, 0.03], 4),
        ),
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
            (37, "That is enough, but one fewer is too."),
            (29, "That is a one-sided limit. Our interval leaves 2.5% on each side."),
            (10, "Ten of ten gives an interval from 69%. Try it."),
            (6, "Six is enough to clear one half. The question asks for 90%."),
        ],
    ),
}
