"""The answers to lesson 7's exercises."""

from math import sqrt

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "scaled-penalty": Exercise(
        0.29,
        "The two terms are 0.25 and 0.04: near enough in size for the complex to feel both.",
        [
            (0.2504, "The violation's term is missing its weight, w = 100."),
            (0.65, "Divide the violation by 100,000 first, and then square it."),
            (2.504e11, "Those are the unscaled terms. Divide by the scales first."),
            (2.25, "Square the scaled violation before you multiply by w."),
        ],
        tolerance=1e-4,
    ),
    "update-a-maximum": Exercise(
        lambda estimate, F, scale: estimate - scale * sqrt(F),
        "The estimate comes down towards the maximum, in the objective's own units.",
        [
            (
                lambda estimate, F, scale: estimate + scale * sqrt(F),
                "For a maximum the estimate starts above, so it must come down.",
            ),
            (lambda estimate, F, scale: estimate - sqrt(F), "√F is in scaled units. Multiply it by the scale."),
            (lambda estimate, F, scale: estimate - sqrt(scale * F), "The scale belongs outside the square root."),
        ],
        [(1e7, 21.3, 1e6), (2.0, 1.21, 1.0), (500.0, 0.04, 100.0)],
    ),
    "corner-odds": Exercise(
        1 / 32,
        "Each further wall halves the room, so the complex spends its evaluations on refusals.",
        [
            (1 / 2, "That is the chance for one wall. All five must be respected at once."),
            (1 / 5, "The five chances multiply."),
            (31 / 32, "That is the chance of being refused."),
        ],
        tolerance=0.05,
    ),
}
