"""The answers to lesson 6's exercises."""

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "active-constraints": Exercise(
        [1, 3],
        "g2 is -1 there, so it has room to spare and its multiplier is 0.",
        [
            ([0, 2], "Those are Python's indices. Use the paper's numbers, from 1."),
            ([1, 2, 3], "All three are satisfied, but active means exactly 0."),
            ([0, -1, 0], "Those are the three values. Now list the numbers of the constraints that are 0."),
            ([2], "g2 is the one that is not active."),
            ([3, 1], "Those are the two. List them in rising order."),
        ],
    ),
    "best-so-far": Exercise(
        np.minimum.accumulate,
        "Such a list can never rise, which is why trial 4 of the printed Table 1-1 cannot be quite right.",
        [
            (np.maximum.accumulate, "We are minimising, so the best is the lowest."),
            (np.min, "Return a list with one entry for each position."),
            (
                lambda y: np.sort(y)[::-1],
                "Sorting mixes up the order of events. Entry k may use only the first k values.",
            ),
        ],
        as_arrays(([5, 3, 4, 1, 2],), ([-1, 2, -3],), ([2, 2, 7, 0],)),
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
}
