import re

import numpy as np
import pytest
from playwright.sync_api import expect

from complexlib import paper, views

RUNS = paper.trials("1-1", range(25))
ERRORS = paper.computed("1-1", RUNS).values + 44
WON = re.compile("cl-won")


def test_a_cell_leads_to_its_run_and_more_trials_leave_the_printed_ones(show):
    page = show(views.rebuild({"1-1": RUNS[:7]}, by="<b>me</b>"))
    printed, ours = page.locator("table").all()
    before, picture = printed.inner_text(), page.locator("canvas").evaluate("canvas => canvas.toDataURL()")
    ours.get_by_role("button").nth(7).hover()
    expect(page.locator(".cl-status")).to_contain_text(f"run 3 is {ERRORS[1, 2]:.2g} from f* after 400 ")
    assert page.locator("canvas").evaluate("canvas => canvas.toDataURL()") != picture
    page.get_by_role("button", name="Five more runs").click()
    assert ours.get_by_role("button").all_inner_texts()[:2] == [f"−44+{error:.2f}" for error in ERRORS[0, 5:7]]
    assert printed.inner_text() == before and "by <b>me</b>" in ours.inner_text()
    expect(page.locator(".cl-challenge")).to_be_hidden()


def test_a_table_that_is_not_tested_uses_no_statistics(monkeypatch):
    monkeypatch.setattr(paper, "agrees", lambda table: pytest.fail("A verdict was computed."))
    for view in (views.rebuild({"1-1": RUNS}), views.rebuild({k: {"1-1": RUNS} for k in "ab"}, tested=False)):
        assert not view._data["tested"] and "agree" not in view.still().alt


def test_each_curve_passes_through_its_cells():
    runs = views.rebuild({"1-1": RUNS})._data["tables"][0]["ours"][0]["runs"]
    assert all(reading in run["curve"] for run in runs for reading in run["readings"])
    log_errors = [[reading["logError"] for reading in run["readings"]] for run in runs]
    assert 10 ** np.array(log_errors) == pytest.approx(ERRORS.T, rel=2e-3)


def test_a_lineup_hides_the_printed_five_among_ours_and_allows_one_guess(show):
    view = views.rebuild({"1-1": RUNS}, lineup=True)
    last, before_last, *_ = view._data["tables"][0]["ours"][0]["lineups"]
    strips = 10 ** np.array([strip["logErrors"] for strip in last["strips"]])
    assert strips[last["printed"]] == pytest.approx(np.sort(paper.printed("1-1").values[-1] + 44), rel=2e-3)
    assert np.sort(np.delete(strips, last["printed"], 0), None) == pytest.approx(np.sort(ERRORS[-1]), rel=2e-3)
    page = show(view)
    for name in ("ABCDEF"[last["printed"] - 1], "ABCDEF"[last["printed"]]):
        page.get_by_role("button", name=name, exact=True).click()
    expect(page.locator(".cl-view")).not_to_have_class(WON)
    page.get_by_role("button", name="Another row").click()
    page.get_by_role("button", name="ABCDEF"[before_last["printed"]], exact=True).click()
    expect(page.locator(".cl-view")).to_have_class(WON)
    expect(page.locator(".cl-status")).to_contain_text("Found 1 of 2")


def test_a_fit_is_won_only_where_every_table_agrees(show):
    fit = {str(e): {"1-1": RUNS, "1-3": paper.trials("1-3", range(8), epsilon=e)} for e in (0.01, 0.0001)}
    page = show(views.rebuild(fit))
    page.get_by_role("button", name="Table 1-3 ✗").click()
    expect(page.locator(".cl-challenge")).to_contain_text("Table 1-3 does not agree")
    expect(page.locator(".cl-view")).not_to_have_class(WON)
    page.get_by_role("button", name="0.0001", exact=True).click()
    expect(page.locator(".cl-view")).to_have_class(WON)


@pytest.mark.parametrize(
    ("stretch", "cost", "agrees"),
    [(1, 1, True), (4.9, 1.24, True), (5.1, 1, False), (0.19, 1, False), (1, 0.74, False)],
)
def test_method_bs_rule_of_agreement(stretch, cost, agrees):
    theirs = paper.printed("1-3")
    trials = zip(stretch * (theirs.values.T + 44) - 44, cost * theirs.evaluations.T, strict=True)
    assert bool(paper.agrees(paper.computed("1-3", list(trials)))) is agrees


@pytest.mark.parametrize(
    ("runs", "options", "words"),
    [
        (RUNS, {}, "needs a dict"),
        ({"1-4": RUNS}, {}, "no table"),
        ({"1-3": RUNS}, {}, "Method B"),
        ({"1-1": RUNS[:5]}, {"lineup": True}, "25 or more"),
        ({"a": {"1-1": RUNS}, "b": {"1-2": RUNS}}, {}, "same tables"),
    ],
)
def test_bad_input_is_named(runs, options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        views.rebuild(runs, **options)
