"""The answers to lesson 6's exercises."""

from collections.abc import Callable

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays


def _first(is_enough: Callable[[int], bool]) -> int:
    return next(filter(is_enough, range(100)))


EXERCISES = {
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
        as_arrays(([5, 3, 4, 1, 2],), ([-1, 2, -3],), ([2, 2, 7, 0],), ([4],)),
    ),
    "stages-needed": Exercise(
        lambda gap, rate, target: _first(lambda k: gap * rate**k <= target),
        "Each stage adds the same number of correct digits.",
        [
            (
                lambda gap, rate, target: _first(lambda k: gap * rate**k < target),
                "A gap that equals the target is good enough.",
            ),
            (
                lambda gap, rate, target: np.ceil(np.log(target / gap) / np.log(rate)),
                "A gap that is already small enough needs 0 stages, never fewer.",
            ),
            (
                lambda gap, rate, target: np.floor(np.log(target / gap) / np.log(rate)),
                "Round up: one stage fewer leaves the gap above the target.",
            ),
            (lambda gap, rate, target: np.log(target / gap) / np.log(rate), "Stages come in whole numbers. Round up."),
        ],
        [(1.0, 0.5, 0.1), (56.0, 0.0025, 1e-6), (2.0, 0.29, 1e-4), (1.0, 0.5, 0.25), (1.0, 0.5, 1.0), (1.0, 0.5, 10.0)],
    ),
    "count-the-wins": Exercise(
        lambda theirs, ours: (theirs[:, None] < ours).sum() + (theirs[:, None] == ours).sum() / 2,
        "That count is the U of the Mann-Whitney test.",
        [
            (lambda theirs, ours: (theirs[:, None] < ours).sum(), "A tie counts as half a win."),
            (lambda theirs, ours: (theirs[:, None] <= ours).sum(), "A tie counts as half a win, not a whole one."),
            (
                lambda theirs, ours: (theirs[:, None] > ours).sum() + (theirs[:, None] == ours).sum() / 2,
                "Those are our wins. The lower error wins, and we count theirs.",
            ),
        ],
        as_arrays(([1, 4], [2, 3, 5]), ([1, 2], [2, 3, 0]), ([9], [1, 2]), ([3, 3], [3, 3])),
    ),
    "read-a-p-value": Exercise(
        "not told apart",
        "A large p is a failure to find a difference. With five trials, many real differences go unfound.",
        [
            ("the same", "The test also passed most tables whose errors we had made ten times larger."),
            ("70% likely the same", "p is computed by assuming that they are the same. It is no chance that they are."),
        ],
    ),
}
