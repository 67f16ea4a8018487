"""The answer to lesson 0's exercise."""

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "needs-no-derivatives": Exercise(
        "oven",
        "There is no formula to differentiate, and the noise would ruin a finite difference.",
        [
            ("line", "That objective is a smooth formula. Its gradient is easy to write down, and worth using."),
            ("network", "The library supplies the gradient, and direct search cannot cope with so many variables."),
        ],
    ),
}
