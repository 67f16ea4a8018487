"""`check`: an immediate verdict on a learner's answer, which never raises for a wrong or missing one."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from complexlib.course.exercises import EXERCISES
from complexlib.course.exercises.exercise import Exercise

_LOOKS = {"right": ("✓ Right.", "#007F5C"), "wrong": ("✗ Not yet.", "#C9400A"), "blank": ("Not answered yet.", "#888")}


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer. It is true only if the answer is right."""

    verdict: str  # "right", "wrong" or "blank"
    message: str

    def __bool__(self) -> bool:
        return self.verdict == "right"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.verdict][0].lstrip('✓✗ ')} {self.message}"

    def _repr_html_(self) -> str:
        headline, colour = _LOOKS[self.verdict]
        style = f"border-left:5px solid {colour};padding:4px 10px"
        return f'<div class="mathjax_ignore" style="{style}"><b>{headline}</b> {escape(self.message)}</div>'


_BLANK = Feedback("blank", "Put your answer in place of the three dots, and run the cell again.")


def check(name: str, answer: Any) -> Feedback:
    """Check the answer to one of the lessons' exercises.

    Parameters
    ----------
    name : str
        The exercise, as its cell names it.
    answer : number, list, str or function
        A function is tried on several inputs. ``...`` means that there is no answer yet.

    Examples
    --------
    >>> bool(check("count-shadows", 36)), bool(check("count-shadows", 72))
    (True, False)
    """
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise called {name!r}. Leave the name as the lesson has it.")
    exercise = EXERCISES[name]
    if _is_blank(answer):
        return _BLANK
    if exercise.cases:
        return _check_function(exercise, answer)
    if _same(answer, exercise.answer, exercise.tolerance):
        return Feedback("right", exercise.why)
    known = (why for mistake, why in exercise.mistakes if _same(answer, mistake, exercise.tolerance))
    return Feedback("wrong", next(known, None) or _general_advice(answer, exercise))


def _check_function(exercise: Exercise, function: Any) -> Feedback:
    if not callable(function):
        return Feedback("wrong", "Pass the function itself, with no brackets after its name.")

    def results(candidate: Callable[..., Any]) -> list[Any]:
        return [candidate(*copy.deepcopy(case)) for case in exercise.cases]

    theirs = []
    for case in exercise.cases:
        try:
            theirs.append(function(*copy.deepcopy(case)))
        except Exception as error:
            return Feedback("wrong", f"Given {_show(*case)}, your function raised {type(error).__name__}: {error}")
    if any(result is ... for result in theirs):
        return _BLANK
    if all(result is None for result in theirs):
        return Feedback("wrong", "Your function returns nothing. Is a `return` missing?")
    for case, result, expected in zip(exercise.cases, theirs, results(exercise.answer), strict=True):
        if not _same(result, expected, exercise.tolerance):
            known = (why for mistake, why in exercise.mistakes if all(map(_same, theirs, results(mistake))))
            facts = (
                f"Given {_show(*case)}, your function returns {_show(result)}, and it should return {_show(expected)}."
            )
            return Feedback("wrong", f"{next(known, '')} {facts}".strip())
    return Feedback("right", f"It passes on all {len(theirs)} inputs. {exercise.why}")


def _is_blank(answer: Any) -> bool:
    return answer is ... or answer is None or (isinstance(answer, list | tuple) and any(part is ... for part in answer))


def _same(given: Any, expected: Any, tolerance: float = 1e-6) -> bool:
    if isinstance(expected, str):
        return isinstance(given, str) and given.strip().lower() == expected.lower()
    try:
        numbers = np.squeeze(np.asarray(sorted(given) if isinstance(given, set) else given, float))
    except (TypeError, ValueError):
        return False
    return numbers.shape == np.shape(np.squeeze(expected)) and np.allclose(numbers, expected, tolerance, 1e-14)


def _general_advice(answer: Any, exercise: Exercise) -> str:
    if isinstance(exercise.answer, str):
        choices = sorted([exercise.answer, *(mistake for mistake, _ in exercise.mistakes)])
        return f"Answer with one of {', '.join(map(repr, choices))}, in quotes."
    if _same(answer, exercise.answer, 0.03):
        return "That is close. Check the arithmetic, and give more digits."
    if _same(answer, exercise.answer, 1e100):  # the right shape, at least
        return f"{_show(answer)} is not it. The hint below may help."
    wanted = "one number" if np.ndim(exercise.answer) == 0 else "a list of numbers"
    return f"{_show(answer)} has the wrong form or length. The answer is {wanted}."


def _show(*values: Any) -> str:
    with np.printoptions(precision=4, suppress=True, legacy="1.25"):
        return ", ".join(" ".join(repr(value).split())[:200] for value in values)
