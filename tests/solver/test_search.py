import numpy as np
import pytest

import complexlib as cl
from complexlib import problems
from complexlib.solver import search as search_module


def one_step(monkeypatch, problem, vertices, evaluations):
    """Method A from a given complex, with just enough budget for one step."""

    def given_complex(record, *_):
        values = []
        for place, vertex in enumerate(np.array(vertices, float)):
            values.append(record.examine(vertex, 0))
            record.keep(place)
        return np.array(vertices, float), np.array(values)

    monkeypatch.setattr(search_module, "first_complex", given_complex)
    return cl.method_a(problem, N=len(vertices), max_evaluations=len(vertices) + evaluations).trace


def test_step_ii_against_hand_worked_numbers(monkeypatch):
    # The values are 10, 4, 4 and 1. The centroid of the last three is (1, 2/3), and the direction is (-2, -1/3).
    problem = cl.Problem(lambda x: x @ x, [3, 1], inequalities=lambda x: -1 - x[0])
    before, after = one_step(monkeypatch, problem, [[3, 1], [2, 0], [0, 2], [1, 0]], 3)
    assert (before.step, before.worst, before.best) == ("II", 0, 3)
    assert before.centroid == pytest.approx([1, 2 / 3])
    assert [(t.alpha, t.refused) for t in before.trials] == [(1.3, "g1 is violated"), (0.65, "")]
    assert before.trials[0].x == pytest.approx([-1.6, 0.7 / 3])
    assert after.vertices == pytest.approx(np.array([[-0.3, 0.45], [2, 0], [0, 2], [1, 0]]))
    assert after.values == pytest.approx([0.2925, 4, 4, 1])
    assert (before.nfev, after.nfev) == (4, 7)


def test_step_iii_against_hand_worked_numbers(monkeypatch):
    # The values are 16, 13, 13 and 1. The centroid (1/3, 0) is in the hole, so (-2, 0) reflects through (3, 0).
    before, after = one_step(monkeypatch, problems.obstacle, [[-2, 0], [-1, 2], [-1, -2], [3, 0]], 4)
    assert (before.step, before.centroid_refused) == ("III", "g1 is violated")
    assert before.centroid == pytest.approx([1 / 3, 0])
    assert [t.x[0] for t in before.trials] == pytest.approx([9.5, 6.25, 4.625])
    assert [t.value for t in before.trials] == pytest.approx([56.25, 18.0625, 6.890625])
    assert ["no better" in t.refused for t in before.trials] == [True, True, False]
    assert after.vertices[0] == pytest.approx([4.625, 0])


def test_a_feasible_centroid_on_a_hill_leads_to_step_iii(monkeypatch):
    state = one_step(monkeypatch, cl.Problem(lambda x: -(x[0] ** 2), [1]), [[1], [-2], [2.5]], 2)[0]
    assert state.step == "III" and "no better" in state.centroid_refused
    assert state.trials[0].x == pytest.approx([2.5 + 1.3 * 1.5])


@pytest.mark.parametrize("name", ["triangle", "obstacle", "rosen_suzuki", "box", "hexagon"])
def test_each_step_replaces_only_the_worst_vertex_with_a_better_feasible_one(name):
    problem = getattr(problems, name)
    traces = [list(cl.method_a(problem, seed=seed, max_evaluations=500).trace) for seed in range(20)]
    assert sum(map(len, traces)) > 1000
    for states in traces:
        for before, after in zip(states, states[1:], strict=False):
            signed, worst = problem.sign * before.values, before.worst
            assert signed[worst] == signed.max() and signed[before.best] == signed.min()
            assert np.flatnonzero((before.vertices != after.vertices).any(axis=1)).tolist() == [worst]
            assert problem.sign * after.values[worst] < signed[worst]
            assert problem.violation(after.vertices[worst]) == 0
            assert after.values[worst] == problem.f(after.vertices[worst])


def test_the_trace_holds_every_point_examined_through_restarts():
    seen = []
    problem = problems.disc.replace(inequalities=lambda x: seen.append(x) or problems.disc.g(x))
    run = cl.method_a(problem, restarts=2, max_evaluations=300)
    traced = []
    for state in run.trace:
        traced += [draw.x for draw in state.draws] + [state.centroid] * bool(state.step) + [t.x for t in state.trials]
    examined = {tuple(x) for x in seen}
    assert {tuple(x) for x in traced} <= examined
    assert run.nfev - 3 <= len(traced) <= run.nfev == len(seen) - 1  # each start may end on a lone centroid
    firsts = [state for state in run.trace if state.draws]
    assert [state.leg for state in firsts] == [0, 1, 2]
    assert [state.vertices[0].tolist() for state in firsts[1:]] == [stage.x.tolist() for stage in run.stages[:2]]


def test_the_trace_is_a_sequence():
    trace = cl.method_a(problems.disc, max_evaluations=50).trace
    assert trace[-1].nfev == trace[len(trace) - 1].nfev
    assert [state.nfev for state in trace[1:4]] == [trace[i].nfev for i in (1, 2, 3)]
    with pytest.raises(IndexError, match="no state 999"):
        trace[999]


def test_history_is_the_best_vertex_after_each_evaluation():
    run = cl.method_a(problems.box, max_evaluations=300, restarts=1)
    history = run.history()
    assert len(history) == run.nfev and history[-1] == run.fun
    assert all(history[state.nfev - 1] == state.values.max() for state in run.trace)


def test_a_seed_gives_the_same_run_on_every_machine():
    # The lessons describe particular runs. If this changes, so does every one of them.
    assert cl.method_a(problems.rosen_suzuki, seed=0, max_evaluations=1600).fun == -43.999105107663155
    assert cl.method_b(problems.hexagon, estimate=2, max_stages=1, seed=0).stages[0].estimate == 0.9304047194735667
