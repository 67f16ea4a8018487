"""The answers to lesson 11's exercises."""

from math import sqrt

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "diagnose-a-run": Exercise(
        "global",
        "Stage 1 reported F = 1.44, but F was only 1 at the solution. So it stopped above the global minimum.",
        [
            ("low start", "The first estimate was 0, which is below f* = 1. What carried it up to 1.2?"),
            ("bounded", "The run made only two points, and two points are always bounded."),
        ],
    ),
    "which-hypothesis": Exercise(
        "unique",
        "Only step 5 uses it. Without it, the points may jump from one solution to another.",
        [
            ("bounded", "Step 4 needs a subsequence that has a limit. Unbounded points may have none."),
            ("global", "Step 1 compares the minimum of F with its value at x*. A local minimum can be larger."),
            ("low start", "The update never lowers an estimate, so one that starts above f* stays above it."),
        ],
    ),
    "bound-the-points": Exercise(
        2,
        "No stage can end further out than that, so the fifth hypothesis holds.",
        [
            (4, "That is r². Take its square root."),
            (3, "That is the largest violation, r² − 1. Now find r."),
            (sqrt(10), "V is the square of the violation, so V ≤ 9 means that r² − 1 ≤ 3."),
            (sqrt(7), "Divide by the weight, w = 4, before you take the square root."),
            (sqrt(3), "The violation is r² − 1, so add the 1 before you take the square root."),
            (1, "That is the feasible disc. A stage can end outside it."),
        ],
    ),
}
