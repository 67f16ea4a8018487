"""The answers to lesson 2's exercises."""

from functools import partial
from math import inf
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.course.exercises.exercise import Exercise, Formula, as_arrays
from complexlib.course.exercises.lesson_01 import contract
from complexlib.course.exercises.whole_methods import fault_in_method_a, fault_in_search

_OBSTACLE = Formula("F = −x1, or inf inside the unit disc", lambda x: -x[0] if x @ x >= 1 else inf)


def _new_vertex(
    F: Any, P: Array, y: Array, good: Any = lambda y_centroid, y: y_centroid < y.max(), leave_out: bool = True
) -> Array:
    centroid = (np.delete(P, y.argmax(), axis=0) if leave_out else P).mean(axis=0)
    return contract(F, centroid if good(F(centroid), y) else P[y.argmin()], P[y.argmax()], y.max())


EXERCISES = {
    "flat-complex": Exercise(
        "restart",
        "Only Step 0 brings in a direction that the vertices have lost.",
        [
            ("alpha", "A longer reflection goes further along the same line."),
            ("step III", "Step III also moves along a line through two vertices, so it stays on their line."),
        ],
    ),
    "new-vertex": Exercise(
        _new_vertex,
        "That is Steps I, II and III.",
        [
            (partial(_new_vertex, good=lambda y_centroid, y: True), "Step III is missing: examine the centroid first."),
            (partial(_new_vertex, good=lambda y_centroid, y: False), "A good centroid is the pivot, in Step II."),
            (partial(_new_vertex, good=lambda y_centroid, y: y_centroid <= y.max()), "A tie goes to Step III."),
            (
                partial(_new_vertex, good=lambda y_centroid, y: y_centroid < y.min()),
                "The centroid need only beat the worst vertex, not the best.",
            ),
            (
                partial(_new_vertex, good=lambda y_centroid, y: y_centroid < inf),
                "A feasible centroid is not enough: it must also beat the worst vertex.",
            ),
            (partial(_new_vertex, leave_out=False), "The centroid leaves the worst vertex out."),
        ],
        as_arrays(
            (Formula("F = x1² + x2²", lambda x: x @ x), [[1, 0], [3, 1], [2, 2], [0, 2]], [1, 10, 8, 4]),
            (Formula("F = x1²", lambda x: x[0] ** 2), [[-2], [1], [3]], [4, 1, 9]),
            (_OBSTACLE, [[-2, 0], [0, 2], [0.5, -1.5]], [2, 0, -0.5]),
            (Formula("F = |x1² − 4|", lambda x: abs(x[0] ** 2 - 4)), [[-2], [2.5], [1]], [0, 2.25, 3]),
            (Formula("F = |x1² − 4|", lambda x: abs(x[0] ** 2 - 4)), [[0], [-2], [1], [1]], [4, 0, 3, 3]),
        ),
    ),
    "search": Exercise(None, "It takes the paper's steps, and wastes no evaluation.", find_fault=fault_in_search),
    "own-method-a": Exercise(
        None, "It never calls f at an infeasible point. You have built Method A.", find_fault=fault_in_method_a
    ),
}
