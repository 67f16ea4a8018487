import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

from complexlib import views
from complexlib.course import predict
from complexlib.course.lessons import bundled_lessons
from complexlib.course.prediction.questions import QUESTIONS, Question

REPLIES = {"Up": "It cannot rise.", "Level": "It never rests.", "<i>Down</i>": "It <b>falls</b>."}


@pytest.fixture
def question(tmp_path):
    result = views.chart({"f": ([0, 1], [1, 0])}, "x", "f", "A falling line.")
    asked = predict(REPLIES, right="<i>Down</i>", result=result)
    assert "fall" not in repr(asked)
    (tmp_path / "page.html").write_text("<meta charset=utf-8>" + asked._repr_html_(), "utf-8")
    return tmp_path / "page.html"


def test_nothing_shows_before_a_choice_and_each_wrong_one_gets_its_own_reply(open_offline, question):
    page = open_offline(question)
    root = page.locator(".cl-predict")
    expect(page.locator("img")).to_be_hidden()
    assert not any(word in root.aria_snapshot() for word in ("fall", "rise", "Right"))
    page.get_by_role("button", name="Up").click()
    expect(root).to_contain_text("Not right. It cannot rise.<i>Down</i>. It <b>falls</b>.")
    expect(page.locator("img")).to_be_visible()
    page.get_by_role("button", name="Level").press("Enter")
    expect(root).to_contain_text("It never rests.")
    assert "rise" not in root.inner_text() and page.locator("i").count() == 0


def test_with_scripts_off_it_is_a_question_with_folded_answers(browser, question):
    page = browser.new_page(java_script_enabled=False)
    page.goto(question.as_uri())
    assert page.locator("body").inner_text().split("\n") == [*REPLIES, "The result"]
    page.get_by_text("Up").click()
    page.get_by_text("The result").click()
    expect(page.get_by_text("It cannot rise.")).to_be_visible()
    expect(page.locator("img")).to_be_visible()
    page.close()


def test_every_predict_in_the_lessons_asks_first_with_its_code_folded():
    asked = 0
    for path in bundled_lessons().glob("*.ipynb"):
        cells = nbformat.read(path, 4).cells
        for cell, following in zip(cells[1:], cells[2:], strict=False):
            if "**Predict.**" in cell.source and "?" in cell.source:
                asked += 1
                (output,) = following.outputs
                assert "cl-result" in output.data["text/html"] and "image/png" not in output.data
                assert following.metadata.jupyter.source_hidden and following.source.startswith("# Predict")
    assert asked


def test_numbers_are_choices_and_a_pyplot_figure_or_its_axes_is_a_result():
    figure, axes = plt.subplots()
    axes.set_title("Height <b>")
    for result in (figure, axes):
        asked = predict({1: "Too few.", 2.5: "Just so."}, right=2.5, result=result)
        assert repr(asked) == "Choose one: 1 / 2.5" and "data-right><summary>2.5<" in asked.html
        assert '<img src="data:image/png;base64,iVBOR' in asked.html and "Height &lt;b&gt;" in asked.html
    assert not plt.fignum_exists(figure.number)  # an open figure would be shown beneath the question
    assert repr(views.table(np.array([1, 2.5]), [(3, 4)])) == "1  2.5\n3  4"


@pytest.mark.parametrize("right", [np.argmax([0, 5, 2]), np.float32(1), np.array(1), np.array([1]), np.True_])
@pytest.mark.parametrize("choices", [range(3), np.arange(3)], ids=["int", "numpy"])
def test_the_right_choice_may_be_computed_with_numpy(choices, right):
    assert predict(dict.fromkeys(choices, "So."), right).html == predict(dict.fromkeys(range(3), "So."), 1).html


def test_a_name_asks_the_same_as_its_choices(monkeypatch):
    monkeypatch.setitem(QUESTIONS, "cost", Question({"Low": "Not {{0}}.", "High": "It is {cost:,.0f}."}, "High"))
    table = views.table(["cost"], [(1234.2,)])
    written_out = predict({"Low": "Not {0}.", "High": "It is 1,234."}, "High", table)
    assert predict("cost", result=table, cost=1234.2).html == written_out.html
    for wrong in ({}, {"cost": 1, "reslut": table}):
        with pytest.raises(TypeError, match=r"takes values for \['cost'\]"):
            predict("cost", **wrong)


def test_each_named_question_has_its_right_choice_and_does_not_tell_it():
    assert QUESTIONS
    for name, (replies, right) in QUESTIONS.items():
        assert len(replies) > 1 and right in replies and right.lower() not in name.replace("-", " "), name


def test_bad_input_says_what_to_change():
    with pytest.raises(ValueError, match="among them"):
        predict(REPLIES, right="Sideways")
    with pytest.raises(TypeError, match="each choice with its reply"):
        predict(["Up", "Down"], right="Up")
    with pytest.raises(ValueError, match="among them"):
        predict({0: "No.", 1: "Yes."}, right=np.array([0, 1]))
    with pytest.raises(ValueError, match="No lesson has a Predict called 'Up or down'"):
        predict("Up or down")
    with pytest.raises(TypeError, match="reslut"):
        predict(REPLIES, right="Up", reslut=3)
    with pytest.raises(TypeError, match="figure or a table"):
        predict(REPLIES, right="Up", result=3)
