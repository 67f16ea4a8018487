"""`check`: an immediate verdict on a learner's answer, which never raises for a wrong or missing one."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np

from complexlib.course.exercises import EXERCISES
from complexlib.course.exercises.exercise import Endless, Exercise
from complexlib.course.exercises.reading import numbers, same, show

_LOOKS = {"right": ("✓ Right.", "#007F5C"), "wrong": ("✗ Not yet.", "#C9400A"), "blank": ("Not answered yet.", "#888")}
_WHOLE_ARRAYS = " (`max` and `if` take one number at a time. For a whole array, try np.maximum or np.where.)"
CLOSE = 0.03  # a relative error this small is probably rounding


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
    >>> bool(check("flat-complex", "a restart")), bool(check("flat-complex", "alpha"))
    (True, False)
    """
    if name not in EXERCISES:
        raise ValueError(f"There is no exercise called {name!r}. Leave the name as the lesson has it.")
    exercise = EXERCISES[name]
    if answer is None or _is_dots(answer):
        return _BLANK
    if exercise.wants_function:
        return _check_function(exercise, answer)
    if same(answer, exercise.answer, exercise.tolerance):
        return Feedback("right", exercise.why)
    known = (why for mistake, why in exercise.mistakes if same(answer, mistake, exercise.tolerance))
    return Feedback("wrong", next(known, None) or _general_advice(answer, exercise))


def _check_function(exercise: Exercise, function: Any) -> Feedback:
    if not callable(function):
        return Feedback("wrong", "Pass the function itself, with no brackets after its name.")
    if exercise.find_fault:
        fault = exercise.find_fault(function)
        return _BLANK if fault == "..." else Feedback("wrong" if fault else "right", fault or exercise.why)

    theirs = _results(function, exercise)
    if any(map(_is_dots, theirs)):
        return _BLANK
    if all(result is None for result in theirs):
        return Feedback("wrong", "Your function returns nothing. Is a `return` missing?")
    for case, result, expected in zip(exercise.cases, theirs, _results(exercise.answer, exercise), strict=True):
        if isinstance(result, Endless):
            return Feedback("wrong", f"Given {show(*case)}, your function never stops. Put a limit on its loop.")
        if isinstance(result, Exception):
            raised = f"Given {show(*case)}, your function raised {type(result).__name__}: {result}"
            return Feedback("wrong", raised + _WHOLE_ARRAYS * ("truth value of an array" in raised))
        if not same(result, expected, exercise.tolerance):
            known = (why for mistake, why in exercise.mistakes if all(map(same, theirs, _results(mistake, exercise))))
            facts = f"Given {show(*case)}, your function returns {show(result)}, and it should return {show(expected)}."
            return Feedback("wrong", f"{next(known, '')} {facts}".strip())
    return Feedback("right", f"It passes on all {len(theirs)} inputs. {exercise.why}")


def _results(function: Callable[..., Any], exercise: Exercise) -> list[Any]:
    """What the function returns or raises in each case."""
    results = []
    for case in exercise.cases:
        try:
            with np.errstate(all="ignore"):
                results.append(function(*copy.deepcopy(case)))
        except (Exception, Endless) as error:
            results.append(error)
    return results


def _is_dots(answer: Any) -> bool:
    return answer is ... or (isinstance(answer, list | tuple) and any(part is ... for part in answer))


def _general_advice(answer: Any, exercise: Exercise) -> str:
    if isinstance(exercise.answer, str):
        return f"{show(answer)} is not one of the choices: {', '.join(map(repr, exercise.choices))}."
    if same(answer, exercise.answer, CLOSE):
        return "That is close. Check the arithmetic, and give more digits."
    given, any_length = numbers(answer), isinstance(exercise.answer, set)
    if given is not None and (given.ndim < 2 if any_length else given.shape == np.shape(exercise.answer)):
        return f"{show(answer)} is not it. The hint below may help."
    return f"{show(answer)} has the wrong form. The answer is {form_wanted(exercise)}."


def form_wanted(exercise: Exercise) -> str:
    if isinstance(exercise.answer, set):
        return "a list of numbers"
    return f"{len(exercise.answer)} numbers" if np.ndim(exercise.answer) else "one number"
