"""The three examples against independent sources, and a demonstration of each misprint in our copy."""

import numpy as np
import pytest
from scipy.optimize import minimize

from complexlib import problems
from complexlib.problems import box, examples, hexagon, rosen_suzuki


def slsqp(problem, start=None):
    result = minimize(
        lambda x: problem.sign * problem.f(x) / problem.objective_scale,
        problem.x0 if start is None else start,
        method="SLSQP",
        bounds=list(zip(problem.lower, problem.upper, strict=True)),
        constraints=[
            {"type": "ineq", "fun": lambda x: -np.array(problem.g(x)) / problem.constraint_scale},
            {"type": "eq", "fun": problem.h},
        ],
        options={"ftol": 1e-12, "maxiter": 500},
    )
    return problem.f(result.x) if problem.violation(result.x) < 1e-6 * problem.constraint_scale else np.nan


def local_optima(problem):
    return np.array([slsqp(problem, start) for start in np.random.default_rng(0).uniform(-1, 1, (60, 9))])


@pytest.mark.parametrize("name", problems.__all__)
def test_an_independent_solver_confirms_each_optimum(name):
    problem = getattr(problems, name)
    found = np.nanmax(local_optima(problem)) if problem is hexagon else slsqp(problem, problem.x0 + [0.01] * problem.n)
    assert found == pytest.approx(problem.f_star, rel=1e-7, abs=1e-9)
    assert problem.f(problem.x_star) == pytest.approx(problem.f_star, rel=1e-8)
    assert problem.violation(problem.x_star) < 1e-8 * problem.constraint_scale


def test_example_2_agrees_with_hock_and_schittkowskis_problem_84():
    for x in np.random.default_rng(0).uniform([0, *box.lower[1:]], [5, *box.upper[1:]], (200, 5)):
        rate = -8720288.849 + np.dot([150512.5253, -156.6950325, 476470.3222, 729482.8271], x[1:])
        assert box.f(x) == pytest.approx(-24345 + x[0] * rate, abs=0.01)
    assert box.f(box.x0) == pytest.approx(2_351_243.48, abs=0.01)


def test_misprint_the_positive_part_is_missing():
    def minimiser(clip):
        def F(x):
            return rosen_suzuki.f(x) + 1000 * np.sum(clip(np.array(rosen_suzuki.g(x))) ** 2)

        return minimize(F, rosen_suzuki.x_star).x

    assert minimiser(lambda g: np.maximum(g, 0)) == pytest.approx(rosen_suzuki.x_star, abs=0.01)
    assert abs(minimiser(lambda g: g) - rosen_suzuki.x_star).max() > 0.1


def test_misprint_in_example_1():
    as_printed = rosen_suzuki.replace(f=lambda x: rosen_suzuki.f(x) - x[3] ** 2 + 10 * x[0])
    assert as_printed.f(rosen_suzuki.x_star) == -45
    assert slsqp(as_printed) == pytest.approx(-48.761, abs=1e-3)


def test_misprint_in_example_2():
    stated = [4.53743, 2.4, 60, 9.3, 7]
    assert box.f(stated) == pytest.approx(5_280_334, abs=1)
    assert box.f(stated) + (7480 - 7840) * examples._A[6] * stated[0] == pytest.approx(5_270_533, abs=1.5)


def test_misprint_in_example_3():
    def as_printed(x):
        g = hexagon.g(x)
        assert g[2] == pytest.approx(x[4] ** 2 + x[5] ** 2 - 1)
        return [*g[:2], x[4] ** 2 + x[7] ** 2 - 1, *g[3:]]

    assert np.nanmax(local_optima(hexagon.replace(inequalities=as_printed))) == pytest.approx(1, abs=1e-6)


def test_example_3_has_a_poorer_local_optimum():
    assert (abs(local_optima(hexagon) - 0.674981) < 1e-5).any()


def test_few_draws_around_example_3s_start_are_feasible():
    draws = np.random.default_rng(0).uniform(-0.5, 0.5, (5000, 9))
    assert 0.02 < np.mean([hexagon.violation(x) == 0 for x in draws]) < 0.035
