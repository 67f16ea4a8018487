"""The answers to lesson 6's exercises."""

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "active-constraints": Exercise(
        {1, 3},
        "g2 is -1 there, so it is inactive.",
        [
            ({0, 2}, "Those are Python's indices. Use the paper's numbers, from 1."),
            ({1, 2, 3}, "All three are satisfied, but active means exactly 0."),
            ([0, -1, 0], "Those are the three values. Now list the numbers of the constraints that are 0."),
            ({2}, "g2 is the one that is not active."),
        ],
    ),
    "fourth-stage": Exercise(
        2e-9,
        "Each stage divides the gap by about 400.",
        [
            (0, "A stage never closes the whole gap. It multiplies it by the rate."),
            (2.5e-3, "That is the rate. Multiply the last gap by it."),
            (6.4e-13, "The gap is not squared at each stage; it is multiplied by a fixed rate."),
        ],
        tolerance=0.2,
    ),
    "why-it-levels-off": Exercise(
        "restart",
        "A new complex has its full size again, and a width in every direction.",
        [
            ("more evaluations", "The complex is tiny and degenerate, so further steps hardly move it."),
            ("smaller epsilon", "That only delays the stopping test. It does not make the complex larger."),
        ],
    ),
}
