"""The answers to lesson 7's exercises."""

from math import sqrt

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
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
        [(1e7, 21.3, 1e6), (2.0, 1.21, 1.0), (500.0, 0.04, 100.0), (-3.0, 0.0, 10.0)],
    ),
    "scale-and-weight": Exercise(
        10_000,
        "F is then 100 times larger everywhere, and the search is the same. A scale and a weight are one setting.",
        [
            (1000, "The miss is ten times larger, and then it is squared."),
            (1, "The miss has grown, so the fine must grow to keep up with it."),
            (10, "The miss has grown, so the fine must grow to keep up with it. Remember the square, too."),
            (100, "The first term has grown and the fine has not, so the balance has shifted."),
        ],
    ),
    "read-a-plateau": Exercise(
        30.85,
        "It is only a guess: other variables may have been short of their walls too.",
        [(41, "That is the plateau at 5.248 million. This trial ended lower.")],
        tolerance=0.025,
    ),
}
