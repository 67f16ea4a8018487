"""The answers to lesson 3's exercises."""

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "read-a-shadow": Exercise(
        "cannot tell",
        "The hatching belongs to the slice, and the vertex is usually not in the slice.",
        [
            ("infeasible", "The hatched point shares only two coordinates with the vertex. The hidden ones differ."),
            (
                "feasible",
                "It might be, but nothing in the picture says so. Only g at the vertex itself can tell.",
            ),
        ],
    ),
    "count-the-widths": Exercise(
        3,
        "N points have a width in at most N − 1 directions. That is why a complex needs at least n + 1 vertices.",
        [
            (4, "Two points make a line, and three a plane. How many directions do four give?"),
            (9, "There are nine variables, but can four points spread in nine independent directions?"),
            (2, "Three points make a plane. A fourth, drawn at random, lies off it."),
        ],
    ),
    "hidden-plane": Exercise(
        "no",
        "Every vertex has x3 = x1 + x2, so every trial point has too. The complex is degenerate.",
        [("yes", "Compare x3 with x1 + x2 at each vertex. Can a centroid or a reflection change that relation?")],
    ),
}
