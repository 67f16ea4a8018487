"""What a picture costs in calls of the user's functions, and what it says of that."""

import re

import numpy as np
import pytest
from scipy import ndimage

import complexlib as cl
from complexlib import problems, views
from complexlib.views.geometry import cost
from complexlib.views.geometry.grids import unit_grid
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.sparse_reading import read_close_up, read_whole_view

disc = problems.disc.replace(x_star=None, f_star=None, window=None)


@pytest.fixture
def timed(monkeypatch):
    """Makes a problem whose f takes the given seconds on a clock of the test's own, and a list of its calls."""
    calls = []
    monkeypatch.setattr(cost, "perf_counter", lambda: sum(calls[-1:]))

    def make(seconds, problem=disc):
        def f(x):
            calls.append(sum(calls[-1:]) + seconds(len(calls)))
            return problem.f(x)

        return problem.replace(f=f), calls

    return make


PICTURES = {
    "play, Method A": (lambda problem: cl.method_a(problem, max_evaluations=300), cl.play),
    "play, Method B": (lambda problem: cl.method_b(problem, estimate=-100, max_evaluations=900), cl.play),
    "play, solve": (lambda problem: cl.solve(problem, max_evaluations=2000), cl.play),
    "explore": (lambda problem: problem, cl.explore),
    "region": (lambda problem: problem, views.region),
}


@pytest.mark.parametrize("picture", PICTURES)
@pytest.mark.parametrize(("problem", "seconds"), [(disc, 0.02), (disc, 1), (problems.rosen_suzuki, 0.005)])
@pytest.mark.slow
def test_a_slow_picture_announces_its_cost_to_within_a_quarter(timed, capsys, picture, problem, seconds):
    problem, calls = timed(lambda _: seconds, problem)
    prepare, draw = PICTURES[picture]
    subject = prepare(problem)
    before = len(calls)
    draw(subject)
    said, made = capsys.readouterr().err, len(calls) - before
    (announced,) = re.findall(r"needs about ([\d,]+) calls", said)
    assert int(announced.replace(",", "")) == pytest.approx(made, rel=0.25)
    assert f"One call takes {seconds} s" in said and f"took {made:,} calls" in said


@pytest.mark.parametrize("method", "AB")
def test_so_does_a_slow_sandbox(timed, capsys, method):
    problem, calls = timed(lambda _: 0.02)
    cl.sandbox(problem, method=method)
    (announced,) = re.findall(r"needs about ([\d,]+) calls", capsys.readouterr().err)
    assert int(announced.replace(",", "")) == pytest.approx(len(calls), rel=0.25)


def test_a_busy_machine_does_not_change_a_cheap_picture(timed, capsys):
    quiet, busy = timed(lambda _: 1e-5)[0], timed(lambda k: 3e-4 + 0.1 * (k % 3 == 0))[0]
    first, second = (cl.play(cl.method_a(problem, max_evaluations=200))._data for problem in (quiet, busy))
    assert first == second and capsys.readouterr().err == ""


def test_a_player_without_contours_calls_nothing(timed):
    problem, calls = timed(lambda _: 0)
    run = cl.method_a(problem, max_evaluations=100)
    before = len(calls)
    cl.play(run, contours=False)
    assert len(calls) == before


@pytest.mark.parametrize(
    "draw", [cl.play, lambda run: views.progress({"A": run}), lambda run: views.trails(run.problem, {"A": run})]
)
def test_a_picture_of_method_a_calls_f_at_feasible_points_only(draw):
    seen = []
    run = cl.method_a(disc.replace(f=lambda x: seen.append(x) or disc.f(x)), max_evaluations=300)
    seen.clear()
    draw(run)
    assert seen and max(map(disc.violation, seen)) == 0


@pytest.mark.parametrize(
    ("f", "most_calls"),
    [
        (lambda x: np.exp(x[0] / 50) + x[1] ** 2, 13),
        (lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, 33),
        (lambda x: abs(x[0] - 0.2) + abs(x[1]), 225),
        (lambda x: np.nan if x[0] > 0.5 else x[1], 225),
    ],
    ids=["nearly quadratic", "quartic", "kinks", "a hole"],
)
def test_a_close_up_interpolates_f_only_where_that_is_accurate(f, most_calls):
    probe, points = ProblemProbe(cl.Problem(f, [0, 0])), 2 * unit_grid(15, 15) - 1
    values = read_close_up(probe, points).f
    assert probe.calls <= most_calls
    assert values == pytest.approx(np.apply_along_axis(f, -1, points), abs=1e-3, nan_ok=True)


@pytest.mark.parametrize(
    ("f", "most_calls"),
    [
        (lambda x: np.exp(x[0]) * np.cos(2 * x[1]), 1300),
        (lambda x: 7.1, 1201),
        (lambda x: abs(x[0] - 0.21) + 3 * abs(x[0] + x[1]), 1600),
        (lambda x: np.nan if x @ x > 0.8 else x[1] ** 2 + x[0], 2200),
        (lambda x: x[0] + (abs(x[1] - 0.125) < 0.01), 1400),
        (lambda x: x[0] - (np.hypot(x[0] - 0.33, x[1] - 0.12) < 0.045), 1400),
        (lambda x: np.floor(5 * x[0]) + x[1], 2401),
        (lambda x: np.sin(40 * x[0]) * np.sin(31 * x[1]), 2401),
    ],
    ids=["smooth", "level", "kinks", "a hole", "a thin wall", "a small pit", "steps", "ripples"],
)
def test_a_whole_view_saves_calls_only_where_f_is_smooth(f, most_calls):
    probe, points = ProblemProbe(cl.Problem(f, [0, 0])), 2 * unit_grid(49, 49) - 1
    values, exact = read_whole_view(probe, points).f, np.apply_along_axis(f, -1, points)
    assert probe.calls <= most_calls
    assert (np.isnan(values) == np.isnan(exact)).all()
    values, exact = np.nan_to_num(values), np.nan_to_num(exact)
    rises = ndimage.morphological_gradient(exact, size=3)  # over two steps of the grid, or about 17 pixels
    assert (abs(values - exact) <= rises / 17).all()  # so no contour moves by more than a pixel
