"""The answers to lesson 12's exercises."""

from math import inf

import numpy as np

from complexlib.course.exercises.exercise import Exercise, as_arrays

EXERCISES = {
    "choose-a-method": Exercise(
        "Method A",
        "It is the only one of the three that never calls the objective at an infeasible point.",
        [
            ("Method B", "It approaches the optimum from outside, so it would run the unsafe settings."),
            ("COBYQA", "It respects bounds, but it does try points that break other constraints."),
        ],
    ),
    "data-profile": Exercise(
        lambda costs, budget: np.mean(costs <= budget),
        "The failures stay in the count, so a method cannot look good by giving up on the hard problems.",
        [
            (lambda costs, budget: np.mean(costs < budget), "A cost that equals the budget is within it."),
            (lambda costs, budget: np.sum(costs <= budget), "Return a share, from 0 to 1."),
            (
                lambda costs, budget: np.sum(costs <= budget) / max(1, np.isfinite(costs).sum()),
                "Divide by all the problems, the failures too.",
            ),
        ],
        as_arrays(([10, 50, 200, inf], 100.0), ([10, 50], 50.0), ([inf, inf], 100.0), ([30], 5.0)),
    ),
    "compass-at-a-kink": Exercise(
        "stays",
        "No axis goes downhill, though the diagonal does. The guarantee needs a smooth f.",
        [
            ("moves at once", "Change x1 alone by s. The first term gains 2|s|. How much can the second lose?"),
            ("moves after halving", "Both terms are in proportion to the step, so a shorter step changes nothing."),
        ],
    ),
}
