"""Steps 0 to III of the paper: the one search loop that every method uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from complexlib.arrays import Array
from complexlib.solver import validate
from complexlib.solver.recorder import BudgetSpent, Recorder
from complexlib.solver.status import Status
from complexlib.solver.stopping import StoppingTest
from complexlib.solver.trace import CENTROID, DRAW, STEP_II, STEP_III

SMALLEST_ALPHA = 1e-12  # as printed, Steps II and III may contract for ever
MAX_DRAWS = 2000  # for each vertex in Step 0
MAX_VERTICES = 2000


@dataclass(frozen=True)
class Rules:
    """The settings of the search, in the paper's letters."""

    N: int  # the number of vertices
    alpha: float = 1.3  # the length of the first reflection
    beta: float = 0.5  # each contraction multiplies alpha by this
    halvings: int = 5  # how often Step 0 moves a rejected draw halfway in

    @classmethod
    def checked(cls, n: int, N: int | None, alpha: float, beta: float, halvings: int = 5) -> "Rules":
        """The rules for n variables, from a user's arguments."""
        N = max(2 * n, 3) if N is None else validate.count("N", N, n + 1, " (n + 1)")
        if N > MAX_VERTICES:
            raise ValueError(f"N is {N}, and the limit is {MAX_VERTICES}. The usual choice is 2n = {2 * n}.")
        return cls(
            N,
            validate.number("alpha", alpha, "of at least 1", lambda a: a >= 1),
            validate.number("beta", beta, "strictly between 0 and 1", lambda b: 0 < b < 1),
            validate.count("halvings", halvings, 0),
        )


def search(recorder: Recorder, start: Array, D: Array, rules: Rules, stopping_tests: Sequence[StoppingTest]) -> Status:
    """Grow one complex around `start` and move it downhill until one of the tests from stopping.py ends it.

    `D` has the first complex's width in each variable. The rows of P are the vertices, and y has their values.

    `recorder.examine` spends one evaluation on a point and returns its value, which is infinite if the
    point is rejected. So `y < y_H` means "feasible and better". It ends the loop when the budget is spent.
    """
    examine, N = recorder.examine, rules.N
    try:
        P, y = first_complex(recorder, start, D, rules)  # Step 0
        if len(P) < N:
            return Status.NO_COMPLEX

        while True:
            # Step I: the best vertex L, the worst vertex H (eq. 5), and the centroid of all but H.
            L, H = y.argmin(), y.argmax()
            P_H, y_L, y_H = P[H], y.item(L), y.item(H)
            for test in stopping_tests:
                if status := test(P, y_L, y_H):
                    return status
            # The mean of the others, since H's own row of P - P_H is 0. Measured so, a fixed variable stays exact.
            centroid = P_H + np.add.reduce(P - P_H) / (N - 1)

            if examine(centroid, CENTROID) < y_H:
                step, pivot = STEP_II, centroid  # Step II reflects through the centroid (eq. 6).
            else:
                step, pivot = STEP_III, P[L]  # Step III reflects through the best vertex (eq. 7).

            alpha, direction = rules.alpha, pivot - P_H
            while True:
                P_new = pivot + alpha * direction
                y_new = examine(P_new, step, alpha)
                if y_new < y_H:
                    break
                alpha *= rules.beta  # a contraction
                if alpha < SMALLEST_ALPHA:
                    return Status.STALLED

            P[H], y[H] = P_new, y_new
            recorder.keep(H)
    except BudgetSpent:
        return Status.BUDGET_SPENT


def first_complex(recorder: Recorder, start: Array, D: Array, rules: Rules) -> tuple[Array, Array]:
    """Step 0: the start, and random points around it (eq. 4). Fewer than N come back if there is no room.

    The paper does not say what to do with a rejected draw. We halve its distance to the centroid of
    the vertices so far, at most `rules.halvings` times, and then draw again.
    """
    P: list[Array] = []
    y: list[float] = []
    point, halvings_left, rejections = start, 0, 0
    while len(P) < rules.N and rejections < MAX_DRAWS:
        value = recorder.examine(point, DRAW)
        if value < inf:
            recorder.keep(len(P))
            P.append(point)
            y.append(value)
            rejections = 0
        elif P and halvings_left:
            point, halvings_left = point + np.mean(np.array(P) - point, axis=0) / 2, halvings_left - 1
            continue
        else:
            rejections += 1
        point, halvings_left = start + scatter(D, recorder.random), rules.halvings
    return np.array(P), np.array(y)


def scatter(D: Array, random: np.random.Generator) -> Array:
    """Eq. 4's random offset. `solve` passes a matrix: its rows are slanted directions, each with its width."""
    r = random.random(len(D)) - 0.5
    return D * r if D.ndim == 1 else np.add.reduce(D * r[:, None])
