import re

import nbformat
import numpy as np
import pytest

import complexlib as cl
from complexlib.course import check
from complexlib.course.exercises import EXERCISES
from complexlib.course.lessons import bundled_lessons


def exercises_in(path):
    cells = nbformat.read(path, 4).cells
    pairs = zip(cells, cells[1:], strict=False)
    return {
        re.search(r'check\("(.*?)"', cell.source)[1]: (cell.source, following.source)
        for cell, following in pairs
        if "exercise" in cell.metadata.get("tags", [])
    }


BY_LESSON = [exercises_in(path) for path in sorted(bundled_lessons().glob("*.ipynb"))[1:]]
IN_LESSONS = {name: cells for lesson in BY_LESSON for name, cells in lesson.items()}


def verdict(answer, name):
    namespace = {"np": np, "cl": cl, "check": check}
    exec(answer, namespace)
    return eval(IN_LESSONS[name][0].splitlines()[-1], namespace)


def test_every_lesson_has_two_to_four_and_none_is_unused():
    assert all(2 <= len(lesson) <= 4 for lesson in BY_LESSON) and set(IN_LESSONS) == set(EXERCISES)


@pytest.mark.parametrize("name", EXERCISES)
def test_the_worked_solution_passes_and_a_blank_does_not(name):
    blank, help_text = IN_LESSONS[name]
    assert re.findall("<details><summary>(.*?)</summary>", help_text) == ["Hint", "Worked solution"]
    assert verdict(re.search(r"```python\n(.*?)```", help_text, re.DOTALL)[1], name).verdict == "right"
    assert verdict(blank, name).verdict == "blank"


@pytest.mark.parametrize("name", EXERCISES)
def test_each_typical_mistake_fails_with_its_own_explanation(name):
    assert EXERCISES[name].mistakes
    for mistake, explanation in EXERCISES[name].mistakes:
        feedback = check(name, mistake)
        assert not feedback and explanation in feedback.message


@pytest.mark.parametrize("answer", ["<b>", {}, [[1], [2, 3]], np.nan, 1j, object(), lambda *_: 1 / 0, lambda *_: 7])
def test_no_wrong_answer_raises_or_becomes_markup(answer):
    for name in EXERCISES:
        feedback = check(name, answer)
        assert feedback.verdict == "wrong" and feedback._repr_html_().count("<b>") == 1


def test_a_function_that_changes_its_input_does_not_spoil_the_next_check():
    check("best-so-far", lambda values: values.fill(0))
    assert not check("best-so-far", np.zeros_like)
