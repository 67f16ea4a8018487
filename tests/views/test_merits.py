"""A picture's contours are those of the merit that the search really minimised."""

from functools import partial

import numpy as np
import pytest

import complexlib as cl
from complexlib import paper
from complexlib.robust.penalty import within_bounds
from complexlib.views.geometry.merits import merit_values
from complexlib.views.geometry.probe import ProblemProbe


def f(x):
    return np.nan if x[0] < -1.5 else 3 - (x[0] - 2) ** 2 - abs(x[1] - 1) + x[2]


PROBLEMS = {
    "unconstrained": cl.Problem(lambda x: x @ x, [1, 1, 1]),
    "scaled, with holes": cl.Problem(
        f,
        [0, 0, 0.5],
        lambda x: [x[0] ** 2 + x[1] ** 2 - 2, np.inf if x[1] > 1.7 else x[0] - 1],
        bounds=[(None, 1.5), (-1, None), (-1, 1)],
        maximize=True,
        objective_scale=10,
        constraint_scale=0.3,
    ),
    "a fixed variable": cl.Problem(lambda x: x @ x, [1, 1, 1], bounds=[(0.5, 2), (None, None), (1, 1)]),
    "an equality": cl.Problem(lambda x: x @ x, [1, 1, 1], lambda x: 0.2 - x[0], lambda x: x[1] - x[2]),
}


def runs_of(problem):
    def stay(F, x0):
        F(x0)

    yield cl.solve(problem, max_evaluations=600)
    yield cl.method_b(problem, estimate=-20 * problem.sign, w=7, max_evaluations=300)
    yield paper.growing_penalty(problem, [7], epsilon=1e-3, seed=0)
    yield cl.record(stay, problem, barrier=False)
    if not problem.has_equalities:
        yield cl.method_a(problem, max_evaluations=50)
        yield cl.record(stay, problem)


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_merit_on_a_grid_equals_the_merit_at_each_point(name):
    points = np.random.default_rng(0).uniform(-2, 2, (10, 12, 3))
    points[:5, :, 2] = 1  # these keep to the fixed variable's value,
    points[:2, :, 1] = 1  # and these to the equality
    for run in runs_of(PROBLEMS[name]):
        probe, last = ProblemProbe.for_runs(run), run.trace.legs[run.trace[-1].leg].merit
        readings = probe.read(probe.as_the_runs_read(points))
        for merit in (last, partial(within_bounds, run.problem, last)):
            expected = np.array([value_or_nan(merit, x) for x in points.reshape(-1, 3)])
            assert np.isfinite(expected).any()
            assert merit_values(merit, points, readings).ravel() == pytest.approx(expected, rel=1e-12, nan_ok=True)


def value_or_nan(merit, x):
    try:
        value = merit(x)[0]
    except ZeroDivisionError:  # beside a fixed variable, where no search goes
        return np.nan
    return value if np.isfinite(value) else np.nan
