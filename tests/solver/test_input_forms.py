"""Whatever shape or numeric type the user's input has, the result is that of the clean form, or a clear refusal."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.optimize import minimize

import complexlib as cl
from complexlib import paper, problems

FORMS = {
    "Fraction": Fraction,
    "Decimal": Decimal,
    "longdouble": np.longdouble,
    "0-d array": np.array,
    "list": lambda value: [value],
    "column": lambda value: np.array([[value]]),
    "object array": lambda value: np.array([Fraction(value)], object),
    "masked array with no mask": lambda value: np.ma.array([value]),
}


def bowl(x):
    return float((x[0] - 1) ** 2 + (x[1] - 3) ** 2)


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_any_real_number_gives_the_same_run_as_a_float(form):
    def run(form):
        problem = cl.Problem(
            lambda x: form(bowl(x)), [0, 0], lambda x: form(float(x.sum() - 3)), bounds=[(form(-1.0), form(0.25))] * 2
        )
        return cl.method_a(problem, max_evaluations=form(150.0), alpha=form(1.5)).trace.points()

    assert np.array_equal(run(form), run(float))


def test_a_huge_whole_number_is_a_number():
    run = cl.solve(cl.Problem(lambda x: 10**20 if x[0] < 0 else (x[0] - 1) ** 2, [0.1]))
    assert run.success and run.fun < 1e-6


@pytest.mark.parametrize("method", [cl.solve, cl.method_a])
def test_a_masked_value_is_not_read_as_zero(method):
    assert method(cl.Problem(lambda x: x[0] - np.ma.log(x[0]), [0.3])).fun == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("huge", [1e10, 1e300, np.inf])
def test_a_huge_value_is_as_good_a_barrier_as_infinity(huge):
    run = cl.solve(cl.Problem(lambda x: huge if x[0] > 0.5 else bowl(x), [0, 0]))
    assert run.status != "no_complex" and run.fun == pytest.approx(0.25, abs=1e-3)


def test_multipliers_that_are_read_after_a_loop_are_right_or_say_why_not():
    runs = []
    for price in (1, 2, 3):
        runs.append(cl.solve(cl.Problem(lambda x: price * x[0], [3], lambda x: 1 - x[0])))  # noqa: B023
    *stale, last = (run.multipliers for run in runs)
    assert last["g1"] == pytest.approx(3)
    assert all(np.isnan(each["g1"]) and "changed since this run" in each.note for each in stale)


def test_active_constraints_that_are_read_after_a_loop_come_with_a_warning():
    runs = []
    for limit in (1, 2):
        runs.append(cl.solve(cl.Problem(lambda x: x[0], [3], lambda x: limit - x[0])))  # noqa: B023
    with pytest.warns(UserWarning, match="changed since this run"):
        _ = runs[0].active


@pytest.mark.parametrize(
    ("name", "value", "x"),
    [
        ("maximize", True, 2),
        ("sign", -1, 2),
        ("bounds", [(0.5, 2)], 0.5),
        ("lower", [0.5], 0.5),
        ("inequalities", lambda x: 0.7 - x[0], 0.7),
        ("g", lambda x: [0.7 - x[0]], 0.7),
        ("equalities", lambda x: x[0] - 1.5, 1.5),
        ("f", lambda x: (x[0] - 1.2) ** 2, 1.2),
    ],
)
def test_an_assignment_to_a_problem_takes_effect(name, value, x):
    problem = cl.Problem(lambda x: x[0], [1], bounds=[(0, 2)])
    setattr(problem, name, value)
    for each in (problem, problem.replace(name="A copy")):
        assert cl.solve(each).x == pytest.approx([x], abs=2e-3)


def test_a_bad_assignment_is_refused_and_a_misspelt_one_is_named():
    problem = cl.Problem(bowl, [0, 0])
    with pytest.raises(ValueError, match="above 0"):
        problem.D = -1
    with pytest.warns(UserWarning, match="Did you mean problem.maximize"):
        problem.maximise = True
    problem.remark = "Any other attribute is the user's own."
    assert problem.D.tolist() == [1, 1] and not problem.maximize


def test_a_constraint_with_a_pole_near_the_answer_is_not_active():
    run = cl.solve(cl.Problem(lambda x: (x[0] - 1) ** 2 + x[1] ** 2, [2, 1], lambda x: -1 / abs(x[0] - 1 + 1e-9) - 1))
    assert run.problem.g(run.x)[0] < -100 and run.active == ()


def test_a_search_that_has_the_constraints_itself_can_be_given_f_everywhere():
    def slsqp(F, x0):
        minimize(F, x0, method="SLSQP", constraints={"type": "ineq", "fun": lambda x: 1 - x @ x})

    assert cl.record(slsqp, problems.disc, barrier=False).fun == pytest.approx(problems.disc.f_star, abs=1e-5)
    with np.errstate(invalid="ignore"):
        message = cl.record(slsqp, problems.disc).message
    assert "F was infinite" in message and "barrier=False" in message


def test_a_table_refuses_runs_that_were_made_for_another():
    with pytest.raises(ValueError, match="restart"):
        paper.computed("1-2", paper.trials("1-1", [0]))


def test_an_error_at_an_infeasible_point_says_to_return_nan():
    def f(x):
        if x[0] < 1:
            raise ValueError("out of range")
        return x[0]

    with pytest.raises(ValueError, match="out of range") as caught:
        cl.solve(cl.Problem(f, [3], lambda x: 1 - x[0]))
    assert "return NaN" in caught.value.__notes__[0]
