"""The answers to lesson 10's exercises."""

from math import pi

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "constraint-form": Exercise(
        lambda x: [2 * x[0] - x[1], x[0] * x[1] - 12],
        "Both are at most 0 exactly where the rules are kept.",
        [
            (
                lambda x: [x[1] - 2 * x[0], 12 - x[0] * x[1]],
                "Both signs are reversed. That is SciPy's convention; here feasible means g <= 0.",
            ),
            (
                lambda x: [x[1] - 2 * x[0], x[0] * x[1] - 12],
                "The first sign is reversed: 'at least' must be turned round.",
            ),
            (
                lambda x: [x[1] >= 2 * x[0], x[0] * x[1] <= 12],
                "Return numbers, not True or False. The solver needs to know by how much.",
            ),
        ],
        as_arrays(([1, 5],), ([4, 5],), ([3, 2],), ([2, 4],), ([2, 6],)),
    ),
    "predict-a-status": Exercise(
        "unbounded",
        "Nothing stops x1 from growing, as long as x2 grows with it.",
        [
            ("converged", "Try x = (t, t) for a large t. Is it feasible? What is f?"),
            ("infeasible", "x = (0, 0) meets the constraint."),
        ],
    ),
    "tin-can": Exercise(
        [(330 / (2 * pi)) ** (1 / 3), 2 * (330 / (2 * pi)) ** (1 / 3)],
        "The best can is exactly as tall as it is wide.",
        [
            ([(330 / pi) ** (1 / 3)] * 2, "That can has no lid. Count both ends."),
            ([2 * (330 / (2 * pi)) ** (1 / 3), (330 / (2 * pi)) ** (1 / 3)], "Give the radius first."),
        ],
        tolerance=0.01,
    ),
}
