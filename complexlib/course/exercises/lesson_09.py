"""The answers to lesson 9's exercises."""

from collections.abc import Callable
from functools import partial
from math import pi
from typing import Any

import numpy as np

from complexlib.course.exercises.exercise import Exercise
from complexlib.course.exercises.settings import fault_in_settings
from complexlib.course.exercises.tracebacks import explained

_PANELS = np.array(
    [[1, 5], [4, 5], [3, 2], [2, 7], [2, 3.99], [2, 4.01], [1, 11.99], [1, 12.01], [2.4, 4.9], [0.5, 0.9]]
)
_RADIUS = (330 / (2 * pi)) ** (1 / 3)  # of the best can, in cm
_AREA = 6 * pi * (_RADIUS / 100) ** 2  # in m²


def _rules_fault(rules: Callable[[Any], Any]) -> str:
    """Any form will do, if its sign is right on both sides of each limit."""
    try:
        given = np.array([rules(panel.copy()) for panel in _PANELS], object)
        if ... in given.ravel().tolist():
            return "..."
        if any(isinstance(value, bool | np.bool_) for value in given.flat):
            return "Return numbers, not True or False. The solver needs to know by how much."
        g = given.astype(float).reshape(len(_PANELS), 2)
    except Exception as error:
        return f"Your function should return two numbers. Trying it raised {explained(error)}"
    width, height = _PANELS.T
    wrong = (g > 0) != np.c_[2 * width > height, width * height > 12]
    if wrong.all():
        return "Both signs are reversed. That is SciPy's convention; here feasible means g <= 0."
    for k, rule in enumerate(["first", "second"]):
        if wrong[:, k].all():
            return f"The {rule} sign is reversed. Write it as small side - large side."
        for row in np.flatnonzero(wrong[:, k]):
            verb = "meets" if g[row, k] > 0 else "breaks"
            return f"x = {_PANELS[row].tolist()} {verb} the {rule} rule, but your g is {g[row, k]:.3g}."
    return ""


EXERCISES = {
    "constraint-form": Exercise(None, "Both are at most 0 exactly where the rules are met.", find_fault=_rules_fault),
    "tin-can": Exercise(
        [_RADIUS, 2 * _RADIUS],
        "The best can is exactly as tall as it is wide.",
        [
            ([(330 / pi) ** (1 / 3)] * 2, "That can has no lid. Count both ends."),
            ([2 * _RADIUS, _RADIUS], "Give the radius first."),
        ],
        tolerance=0.01,
    ),
    "price-of-a-can": Exercise(
        2 / _RADIUS,
        "That is two thirds of what the first 330 cost on average: a big can is cheaper for its size.",
        [
            (-2 / _RADIUS, "A bigger can needs more metal, so the answer is positive. Change the sign."),
            (3 / _RADIUS, "That is the area over the volume, an average. What does the next cm³ cost?"),
        ],
        tolerance=0.01,
    ),
    "method-b-by-hand": Exercise(
        None,
        "All three seeds reach the optimum with your settings.",
        find_fault=partial(fault_in_settings, f_star=_AREA),
    ),
    "judge-an-answer": Exercise(
        "an overshoot",
        "If f always improves in some direction, then a constraint must be active at the optimum.",
        [
            ("the optimum", "Nothing stops the beam from being a little thinner, and so cheaper."),
            ("a local optimum", "That is as good as any feasible point near it. Is a thinner beam feasible?"),
        ],
    ),
}
