"""The answers to lesson 2's exercises."""

from complexlib.course.exercises.exercise import Exercise

EXERCISES = {
    "step-three": Exercise(
        [4.6, 0.7],
        "The trial lies beyond the best vertex, on the side away from the worst.",
        [
            ([2.6, 1.7], "You started from the worst vertex. Eq. 7 starts from the best one."),
            ([-0.6, 3.3], "The direction is reversed: it is best minus worst."),
            ([-2.6, 4.3], "You swapped the best and the worst vertex."),
        ],
    ),
    "choose-step": Exercise(
        lambda feasible, y_centroid, y_worst: "II" if feasible and y_centroid < y_worst else "III",
        "A tie goes to Step III, because contracting towards that centroid might never give a better point.",
        [
            (
                lambda feasible, y_centroid, y_worst: "II" if feasible else "III",
                "A feasible centroid is not enough: it must also beat the worst vertex.",
            ),
            (
                lambda feasible, y_centroid, y_worst: "II" if y_centroid < y_worst else "III",
                "A low value is not enough: the centroid must also be feasible.",
            ),
            (
                lambda feasible, y_centroid, y_worst: "II" if feasible and y_centroid <= y_worst else "III",
                "The test is strict: a tie is not better.",
            ),
        ],
        [(True, 1.0, 2.0), (False, 1.0, 2.0), (True, 3.0, 2.0), (True, 2.0, 2.0), (False, 3.0, 2.0)],
    ),
    "flat-complex": Exercise(
        "restart",
        "Only Step 0 brings in a direction that the vertices do not already span.",
        [
            ("alpha", "A longer reflection goes further along the same line."),
            ("step III", "Step III also moves along a line through two vertices, so it stays on their line."),
        ],
    ),
}
