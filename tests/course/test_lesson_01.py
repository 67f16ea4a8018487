"""Lesson 1 has the learner break their own search. These are the breaks, made in the lesson's own code."""

import nbformat
import numpy as np
import pytest

import complexlib as cl
from complexlib.course.lessons import bundled_lessons
from tests.course.worked import solution

BREAKS = [("np.delete(P, H, axis=0).mean", "P.mean"), ("[1.0, 1.0]", "[1.0, 0.0]")]


@pytest.mark.parametrize("edit", [None, *BREAKS])
def test_the_learners_search_arrives_and_each_break_stops_it_short_in_silence(edit):
    cells = nbformat.read(bundled_lessons() / "01_the_complex.ipynb", 4).cells
    search = next(cell.source for cell in cells if cell.source.startswith("def my_search"))
    source, names = "\n".join([solution("first-complex"), solution("contract"), search]), {"np": np}
    exec(source.replace(*edit) if edit else source, names)
    run = cl.record(names["my_search"], cl.problems.triangle.replace(x0=[2.5, 0.6]), max_evaluations=200)
    assert run.status == "finished" and (run.fun > -0.8 if edit else run.fun < -0.999)
