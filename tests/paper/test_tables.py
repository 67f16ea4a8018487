import csv

import numpy as np
import pytest

import complexlib as cl
from complexlib import paper

NUMBERS = [f"{example}-{table}" for example in (1, 2, 3) for table in (1, 2, 3)]
UNSEEN_SEEDS = range(1000, 1040)  # no lesson uses these, and they had no part in the fit


@pytest.mark.parametrize(
    ("number", "changes", "estimates", "tolerances"),
    [
        ("1-3", {"epsilon": 1e-4}, [-44.13, -44 - 3e-4, -44 - 8e-7], [0.01, 1e-4, 3e-7]),
        ("2-3", {}, [5_380_000, 5_283_000, 5_280_385, 5_280_335.5], [6000, 600, 5, 1.5]),
        ("3-3", {}, [0.93023, 0.86966, 0.86622, 0.86603], [2e-3, 3e-4, 5e-5, 3e-5]),
    ],
)
@pytest.mark.parametrize("widths", ["first guess", "fitted"])
@pytest.mark.slow
def test_method_b_medians_match_the_printed_table(widths, number, changes, estimates, tolerances):
    if widths == "fitted":
        runs = paper.trials(number, UNSEEN_SEEDS, problem=paper.fitted(number), **changes)
    else:
        runs = paper.trials(number, range(30), **changes)
    printed, ours = paper.printed(number), paper.computed(number, runs)
    assert np.median(printed.values, axis=1) == pytest.approx(estimates, rel=1e-14)
    assert (abs(np.median(ours.values, axis=1) - estimates) <= tolerances).all()
    costs = np.median(ours.evaluations, axis=1) / np.median(printed.evaluations, axis=1)
    assert ((costs >= 0.75) & (costs <= 1.3)).all()


@pytest.mark.parametrize("number", [number for number in NUMBERS if not number.endswith("3")])
@pytest.mark.slow
def test_method_a_agrees_at_the_fitted_widths(number):
    ours = paper.computed(number, paper.trials(number, UNSEEN_SEEDS, problem=paper.fitted(number)))
    assert paper.rank_test(ours).min() >= 0.05


def test_the_rank_test_can_say_no():
    narrow = cl.problems.rosen_suzuki.replace(D=0.01)
    assert paper.rank_test(paper.computed("1-1", paper.trials("1-1", range(10), problem=narrow))).max() < 0.01


def test_an_example_has_one_set_of_widths_and_fitting_leaves_the_defaults_alone():
    for example, default in {"1": [1] * 4, "2": [5, 1.2, 40, 0.3, 0.5], "3": [1] * 9}.items():
        assert len({tuple(paper.fitted(f"{example}-{table}").D) for table in (1, 2, 3)}) == 1
        assert paper.trials(f"{example}-1", [0], max_evaluations=1)[0].problem.D.tolist() == default


def test_the_printed_tables_keep_their_oddities():
    one, restarted = paper.printed("1-1").values + 44, paper.printed("1-2").values + 44
    assert one[2:, 3] == pytest.approx([4e-5, 6e-5])
    assert [one[2, 2], restarted[0, 2]] == pytest.approx([1.5e-4, 1e-4])
    assert [paper.printed("3-1").values[2, 2], paper.printed("3-2").values[0, 2]] == [0.47643, 0.47638]
    assert paper.printed("3-3").values[3, 3] == 0.86601


@pytest.mark.parametrize("number", NUMBERS)
def test_our_cells_say_their_values_in_the_papers_style(number):
    ours = paper.computed(number, paper.trials(number, [0]))
    for (text,), (value,) in zip(ours.texts, ours.values, strict=True):
        if number.startswith("1") and text[3] in "+-":
            assert float(text[3:]) == pytest.approx(value + 44, rel=0.34)
        else:
            assert float(text) == pytest.approx(value, rel=1e-3)
    assert ours.values.shape[0] == paper.printed(number).values.shape[0]


def test_printed_and_computed_are_labelled_apart_in_every_form(tmp_path):
    ours = paper.computed("1-3", paper.trials("1-3", range(2), epsilon=1e-4))
    both = paper.beside(ours)
    for text in (repr(both), both._repr_html_(), both.to_latex(tmp_path / "table.tex")):
        assert "Table 1-3, as printed" in text and "Table 1-3, computed here" in text
    assert "−44−3×10⁻⁴" in repr(both) and r"$-44-3\times10^{-4}$" in (tmp_path / "table.tex").read_text()
    both.to_csv(tmp_path / "table.csv")
    rows = list(csv.DictReader((tmp_path / "table.csv").read_text().splitlines()))
    computed = [float(r["Trial 2"]) for r in rows if (r["origin"], r["quantity"]) == ("computed", "estimate")]
    assert computed == pytest.approx(ours.values[:, 1], rel=1e-14) and len(rows) == 12


def test_bad_input_is_refused():
    with pytest.raises(ValueError, match="no table '4-1'"):
        paper.printed("4-1")
    with pytest.raises(ValueError, match="no table 2"):
        paper.fitted(2)
    with pytest.raises(ValueError, match="Compare medians"):
        paper.rank_test(paper.printed("1-3"))
    with pytest.raises(ValueError, match="runs of Method B"):
        paper.computed("1-3", paper.trials("1-1", [0]))
