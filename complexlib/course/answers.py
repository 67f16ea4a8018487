"""The answer to each exercise, and the wrong answers that deserve an explanation.

The statements, hints and worked solutions are in the notebooks. Learners' saved notebooks use
these names, so an exercise is never renamed or changed: a new question gets a new name.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi, sqrt
from typing import Any

import numpy as np

from complexlib.solver.validate import Array


@dataclass(frozen=True)
class Exercise:
    answer: Any  # a value or, with cases, a function
    why: str
    mistakes: Sequence[tuple[Any, str]]
    cases: Sequence[tuple[Any, ...]] = ()  # arguments to try a function on
    tolerance: float = 1e-3  # relative


def _cases(*rows: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    return [tuple(np.array(each, float) if isinstance(each, list) else each for each in row) for row in rows]


def _others(P: Array, row: Any) -> Any:
    return np.delete(P, row, axis=0).mean(axis=0)


def _widths(P: Array, centre: bool = True) -> Any:
    return np.linalg.svd(P - centre * P.mean(axis=0), compute_uv=False)


def _cross_products(corners: Array) -> Any:
    (x, y), (x_next, y_next) = corners.T, np.roll(corners, -1, axis=0).T
    return x * y_next - x_next * y


_CUBE = [[0, 0, 0], [2, 0, 0], [0, 1, 0], [0, 0, 3], [1, 1, 1]]
_POLYGONS = _cases(
    ([[1, 1], [3, 1], [3, 2], [1, 2]],), ([[2, 1], [5, 1], [2, 5]],), ([[-1, 0], [4, 1], [2, 2], [3, 5], [0, 3]],)
)
_ALL_N = "That is the centroid of all N vertices. Leave the worst one out."

EXERCISES = {
    # Lesson 1
    "centroid": Exercise(
        [3, 1],
        "The worst vertex, with the value 9, has no say in where its replacement goes.",
        [
            ([2.5, 1.5], _ALL_N),
            ([2, 2], "You left out the best vertex. We are minimising, so the worst has the highest value."),
        ],
    ),
    "first-feasible-alpha": Exercise(
        0.1625,
        "Three halvings, so this step costs five evaluations: the centroid and four trials.",
        [
            (0.25, "That alpha lands exactly on the wall, but the search only tries 1.3 and its halves."),
            (0.325, "The trial lies 2 × alpha past the centroid, so this one is at 0.65: still beyond the wall."),
        ],
        tolerance=0.005,
    ),
    "first-trial": Exercise(
        lambda P, y, alpha: _others(P, y.argmax()) * (1 + alpha) - alpha * P[y.argmax()],
        "Nothing in it depends on the number of variables.",
        [
            (
                lambda P, y, alpha: P.mean(axis=0) * (1 + alpha) - alpha * P[y.argmax()],
                "You used the centroid of all N vertices. Leave the worst one out.",
            ),
            (
                lambda P, y, alpha: _others(P, y.argmax()) * alpha + (1 - alpha) * P[y.argmax()],
                "Eq. 6 measures alpha from the centroid, not from the worst vertex.",
            ),
            (
                lambda P, y, alpha: _others(P, y.argmin()) * (1 + alpha) - alpha * P[y.argmin()],
                "You reflected the best vertex. The worst has the highest value.",
            ),
        ],
        _cases(
            ([[0, 0], [2, 0], [0, 2]], [5, 1, 2], 1.0),
            ([[1, 3], [2, 0], [4, 1], [3, 2]], [1, 7, 2, 4], 1.3),
            (_CUBE, [3, 2, 1, 9, 4], 0.65),
        ),
    ),
    # Lesson 2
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
    # Lesson 3
    "count-shadows": Exercise(
        36,
        "That is too many to watch at once, which is why principal axes help.",
        [
            (72, "That counts (x1, x2) and (x2, x1) apart. They are the same shadow."),
            (81, "A variable cannot pair with itself, and order does not matter."),
            (45, "A variable cannot pair with itself."),
        ],
    ),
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
    "rms-radius": Exercise(
        lambda P: sqrt((_widths(P) ** 2).sum() / len(P)),
        "Size and thinness are separate: a complex can be tiny and healthy, or large and flat.",
        [
            (
                lambda P: sqrt((_widths(P, centre=False) ** 2).sum() / len(P)),
                "You measured from the origin. Subtract the mean vertex first.",
            ),
            (
                lambda P: sqrt((_widths(P) ** 2).sum() / P.size),
                "You averaged over the coordinates too. Sum over coordinates, and average over vertices.",
            ),
            (lambda P: (_widths(P) ** 2).sum() / len(P), "The square root is missing."),
            (lambda P: np.linalg.norm(P - P.mean(axis=0), axis=1).mean(), "Square the distances before averaging."),
        ],
        _cases(([[0, 0], [4, 0], [4, 4], [0, 4]],), ([[5, 5], [6, 5], [5, 7]],), (_CUBE,)),
    ),
    # Lesson 4
    "fence-minimiser": Exercise(
        0.9,
        "It is 0.1 short of the fence, and no finite w closes the gap.",
        [
            (1, "That is the problem's optimum. F still falls as x moves left from there."),
            (0.8, "The derivative of the square brings a factor of 2."),
            (1.1, "There is no penalty to the right of the fence. Check the sign."),
        ],
    ),
    "squared-violations": Exercise(
        lambda g, h: (np.maximum(g, 0) ** 2).sum() + (h**2).sum(),
        "An inequality costs nothing on its good side; an equality costs on both.",
        [
            (
                lambda g, h: (g**2).sum() + (h**2).sum(),
                "You squared g without taking its positive part, so a satisfied constraint is penalised too.",
            ),
            (
                lambda g, h: (np.maximum(g, 0) ** 2).sum() + (np.maximum(h, 0) ** 2).sum(),
                "A negative h is a violation too. Only g takes the positive part.",
            ),
            (lambda g, h: (np.maximum(g, 0) ** 2).sum(), "The equalities are missing."),
        ],
        _cases(([2, -3], [0]), ([-1, -2], [-2, 1]), ([0.5, 3, -4], [0.5])),
    ),
    "false-zero": Exercise(
        [2.5, 0],
        "F is 0, yet x is 1.5 from the optimum. A zero of F proves nothing about optimality.",
        [
            ([1, 2.25], "That is F at the optimum. Is there a feasible x with f equal to 2.5?"),
            ([1, 0], "At x = 1, f misses the estimate by 1.5, so F is not 0 there."),
        ],
    ),
    # Lesson 5
    "one-stage": Exercise(
        sqrt(3) - 1,
        "The gap fell from 2 to 0.268.",
        [
            (2, "You added F. Eq. 17 adds its square root."),
            (0.5, "That is the minimiser x, and f there. The estimate is -1 + √F."),
            (sqrt(3), "That is the size of the move. Add it to the old estimate."),
        ],
        tolerance=0.005,
    ),
    "stages-needed": Exercise(
        lambda gap, rate, target: np.ceil(np.log(target / gap) / np.log(rate)),
        "Each stage adds the same number of correct digits.",
        [
            (
                lambda gap, rate, target: np.floor(np.log(target / gap) / np.log(rate)),
                "Round up: one stage fewer leaves the gap above the target.",
            ),
            (lambda gap, rate, target: np.log(target / gap) / np.log(rate), "Stages come in whole numbers. Round up."),
        ],
        [(1.0, 0.5, 0.1), (56.0, 0.0025, 1e-6), (2.0, 0.29, 1e-4)],
    ),
    "early-stop": Exercise(
        "too high",
        "That is the dangerous side: eq. 17 can never bring an estimate back down.",
        [
            ("too low", "The search stopped above the true minimum of F, so √F is too large, not too small."),
            ("unchanged", "The update is √F at the best vertex, and that depends on where the search stopped."),
        ],
    ),
    # Lesson 6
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
        _cases(([5, 3, 4, 1, 2],), ([-1, 2, -3],), ([2, 2, 7, 0],)),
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
    # Lesson 7
    "scaled-penalty": Exercise(
        0.29,
        "The two terms are 0.25 and 0.04: near enough in size for the complex to feel both.",
        [
            (0.2504, "The violation's term is missing its weight, w = 100."),
            (0.65, "Divide the violation by 100,000 first, and then square it."),
            (2.504e11, "Those are the unscaled terms. Divide by the scales first."),
            (2.25, "Square the scaled violation before you multiply by w."),
        ],
        tolerance=1e-4,
    ),
    "update-a-maximum": Exercise(
        lambda estimate, F, scale: estimate - scale * sqrt(F),
        "The estimate comes down towards the maximum, in the objective's own units.",
        [
            (
                lambda estimate, F, scale: estimate + scale * sqrt(F),
                "For a maximum the estimate starts above, so it must come down.",
            ),
            (lambda estimate, F, scale: estimate - sqrt(F), "√F is in scaled units. Multiply it by the scale."),
            (lambda estimate, F, scale: estimate - sqrt(scale * F), "The scale belongs outside the square root."),
        ],
        [(1e7, 21.3, 1e6), (2.0, 1.21, 1.0), (500.0, 0.04, 100.0)],
    ),
    "corner-odds": Exercise(
        1 / 32,
        "Each further wall halves the room, so the complex spends its evaluations on refusals.",
        [
            (1 / 2, "That is the chance for one wall. All five must be respected at once."),
            (1 / 5, "The five chances multiply."),
            (31 / 32, "That is the chance of being refused."),
        ],
        tolerance=0.05,
    ),
    # Lesson 8
    "shoelace": Exercise(
        lambda corners: _cross_products(corners).sum() / 2,
        "With A at the origin and D on the vertical axis, this sum is exactly Example 3's f.",
        [
            (
                lambda corners: _cross_products(corners).sum(),
                "Each cross product is twice a triangle's area. Halve the sum.",
            ),
            (
                lambda corners: _cross_products(corners)[:-1].sum() / 2,
                "The side from the last corner back to the first is missing.",
            ),
            (
                lambda corners: -_cross_products(corners).sum() / 2,
                "The sign is reversed: it is x times the next y, minus the next x times y.",
            ),
        ],
        _POLYGONS,
    ),
    "regular-hexagon": Exercise(
        3 * sqrt(3) / 8,
        "Graham's irregular hexagon beats it by about 4%.",
        [
            (3 * sqrt(3) / 2, "That hexagon has sides of 1, and so a diameter of 2."),
            (sqrt(3) / 2, "That one measures 1 between opposite sides. Its corners are further apart."),
            (pi / 4, "That is the circle."),
            (0.6495, "That is the rounded value. Give an exact expression, using np.sqrt."),
        ],
        tolerance=1e-6,
    ),
    "mend-the-model": Exercise(
        "sides",
        "Nine of the fifteen distances were limited, and the optimiser used the other six.",
        [
            ("tolerance", "A more accurate search would only find 0.866 more accurately."),
            ("method", "Any good method finds 0.866, because the constraints as written allow it."),
        ],
    ),
    # Lesson 9
    "five-of-five": Exercise(
        0.75**5,
        "So a method that fails one time in four still shows a spotless table nearly one time in four.",
        [
            (0.75, "That is the chance for one trial. All five must succeed."),
            (0.25**5, "That is the chance that all five fail."),
            (1 - 0.75**5, "That is the chance of at least one failure."),
        ],
        tolerance=0.015,
    ),
    "first-hit": Exercise(
        lambda errors, target: int(np.argmax(errors <= target)) + 1 if (errors <= target).any() else np.inf,
        "With infinity for a failure, a median over seeds counts the failures and does not drop them.",
        [
            (
                lambda errors, target: int(np.argmax(errors <= target)) if (errors <= target).any() else np.inf,
                "That is the index. The first evaluation is number 1.",
            ),
            (
                lambda errors, target: int(np.argmax(errors <= target)) + 1,
                "argmax gives 0 when nothing is true. Return np.inf for a run that never gets there.",
            ),
        ],
        _cases(([3, 1, 0.1, 0.01], 0.1), ([5, 4, 3], 1.0), ([0.5, 2, 0.1], 1.0)),
    ),
    "choose-a-method": Exercise(
        "Method A",
        "It is the only one of the three that never calls the objective at an infeasible point.",
        [
            ("Method B", "It approaches the optimum from outside, so it would run the unsafe settings."),
            ("COBYQA", "It respects bounds, but it does try points that break other constraints."),
        ],
    ),
    # Lesson 10
    "constraint-form": Exercise(
        lambda x: [2 * x[0] - x[1], x[0] * x[1] - 12],
        "Both are at most 0 exactly where the rules are kept.",
        [
            (
                lambda x: [x[1] - 2 * x[0], 12 - x[0] * x[1]],
                "Both signs are reversed. That is SciPy's convention; here feasible means g <= 0.",
            ),
            (
                lambda x: [x[1] - 2 * x[0], x[0] * x[1] - 12],
                "The first sign is reversed: 'at least' must be turned round.",
            ),
            (
                lambda x: [x[1] >= 2 * x[0], x[0] * x[1] <= 12],
                "Return numbers, not True or False. The solver needs to know by how much.",
            ),
        ],
        _cases(([1, 5],), ([4, 5],), ([3, 2],)),
    ),
    "predict-a-status": Exercise(
        "unbounded",
        "Nothing stops x1 from growing, as long as x2 grows with it.",
        [
            ("converged", "Try x = (t, t) for a large t. Is it feasible? What is f?"),
            ("infeasible", "x = (0, 0) meets the constraint."),
        ],
    ),
    "tin-can": Exercise(
        [(330 / (2 * pi)) ** (1 / 3), 2 * (330 / (2 * pi)) ** (1 / 3)],
        "The best can is exactly as tall as it is wide.",
        [
            ([(330 / pi) ** (1 / 3)] * 2, "That can has no lid. Count both ends."),
            ([2 * (330 / (2 * pi)) ** (1 / 3), (330 / (2 * pi)) ** (1 / 3)], "Give the radius first."),
        ],
        tolerance=0.01,
    ),
}
