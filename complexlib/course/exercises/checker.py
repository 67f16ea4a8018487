"""`check`: an immediate verdict on a learner's answer, which never raises for a wrong or missing one."""

import copy
import inspect
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from html import escape
from typing import Any

import numpy as np

from complexlib.course.exercises import EXERCISES, quiz
from complexlib.course.exercises.exercise import Endless, Exercise, has_gaps, is_blank
from complexlib.course.exercises.reading import is_whole, meant, numbers, rounding_among, same, show, without_commas
from complexlib.course.exercises.tracebacks import explained
from complexlib.course.saved_code import folder
from complexlib.course.saved_code.part import SLOTS, Part

_LOOKS = {"right": ("✓ Right.", "#007F5C"), "wrong": ("✗ Not yet.", "#C9400A"), "blank": ("Not answered yet.", "#888")}
_WHOLE_ARRAYS = " (`max` and `if` take one number at a time. For a whole array, try np.maximum or np.where.)"


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer. It is true only if the answer is right."""

    verdict: str  # "right", "wrong" or "blank"
    message: str
    question: str | None = None  # a teacher's own exercise, kept in the saved output for an export to make its form

    def __bool__(self) -> bool:
        return self.verdict == "right"

    def __repr__(self) -> str:
        return f"{_LOOKS[self.verdict][0].lstrip('✓✗ ')} {self.message}"

    def _repr_html_(self) -> str:
        headline, colour = _LOOKS[self.verdict]
        style = f"border-left:5px solid {colour};padding:4px 10px"
        kept = "" if self.question is None else f' data-cl-{self.verdict}="{escape(self.question)}"'
        return f'<div class="mathjax_ignore" style="{style}"{kept}><b>{headline}</b> {escape(self.message)}</div>'


_BLANK = Feedback("blank", "Put your answer in place of the three dots, and run the cell again.")


def check(
    exercise: Exercise | str | None = None, answer: Any = ..., *, name: str | None = None, save: bool = False
) -> Feedback:
    """Check an answer. The verdict is true only if the answer is right.

    Parameters
    ----------
    exercise : Exercise or str
        One of your own, or the name of one of the lessons' exercises, which may also be given as `name`.
    answer : number, list, str or function
        A function is tried on several inputs. ``...`` means that there is no answer yet.
    save : bool
        For a part of Method A or B: once it passes, write it to the folder `my_code`, with its helpers.
        Later lessons get it from `yours_or_ours`.

    Examples
    --------
    >>> bool(check("flat-complex", "a restart")), bool(check(Exercise(36, "Six sixes."), 35))
    (True, False)
    """
    named = name if exercise is None else exercise
    if save and named not in SLOTS:
        raise ValueError(f"Only the parts of Methods A and B can be saved: {', '.join(map(repr, SLOTS))}.")
    if isinstance(exercise, Exercise):
        return replace(_verdict(exercise, answer, own=True), question=quiz.question(exercise, hint=False))
    if isinstance(named, str) and named in EXERCISES:
        feedback = _verdict(EXERCISES[named], answer, own=False)
        if save and feedback and not isinstance(answer, Part):
            learners_cell = inspect.stack(context=0)[1].frame
            saved = folder.save(named, answer, learners_cell, partial(_fault_in, named))
            return replace(feedback, message=f"{feedback.message} {saved}".strip())
        return feedback
    if isinstance(answer, Exercise):
        raise TypeError("The exercise comes first: check(exercise, answer).")
    raise ValueError(
        f"There is no exercise called {show(named)}. In a lesson, leave the name as it was. "
        "For one of your own, use check(Exercise(answer, why), your_answer), with Exercise from complexlib.course."
    )


def _fault_in(name: str, function: Any) -> str:
    feedback = check(name, function)
    return "" if feedback else feedback.message


def _verdict(exercise: Exercise, answer: Any, own: bool) -> Feedback:
    if answer is None or is_blank(answer):
        return _BLANK
    if exercise.wants_function:
        feedback = _check_function(exercise, answer, own)
        return _BLANK if not feedback and has_gaps(answer) else feedback
    known = [(exercise.answer, exercise.why), *exercise.mistakes]
    is_known = any(same(answer, value, exercise.tolerance) for value, _ in known)  # a mistake may have more numbers
    if isinstance(exercise.answer, str):
        answer = meant(answer, exercise.choices or [exercise.answer]) or answer
    elif numbers(exercise.answer) is not None and not isinstance(exercise.answer, set) and not is_known:
        answer, doubt = without_commas(answer, exercise.answer, exercise.tolerance)
        if doubt:
            return Feedback("wrong", doubt)
    for k, (value, reply) in enumerate(known):
        if same(answer, value, exercise.tolerance, rounding_among([exercise.answer])):
            return Feedback("wrong" if k else "right", reply)
    return Feedback("wrong", _general_advice(answer, exercise, hint=not own))


def _check_function(exercise: Exercise, function: Any, own: bool) -> Feedback:
    if not callable(function):
        return Feedback("wrong", "Pass the function itself, with no brackets after its name.")
    if exercise.find_fault:
        fault = exercise.find_fault(function)
        return _BLANK if fault == "..." else Feedback("wrong" if fault else "right", fault or exercise.why)

    ours, theirs = _results(exercise.answer, exercise), _results(function, exercise)
    for case, expected in zip(exercise.cases, ours, strict=True):
        if isinstance(expected, Exception):
            slip = f"The exercise's own answer fails on the case {show(*case)}. A case is a tuple of its arguments."
            raise ValueError(slip) from expected
    if any(map(is_blank, theirs)):
        return _BLANK
    if all(result is None for result in theirs):
        return Feedback("wrong", "Your function returns nothing. Is a `return` missing?")
    rounding = rounding_among(ours)

    def agree(result: Any, expected: Any) -> bool:
        if isinstance(expected, str) and not own:  # the lessons' functions name a choice; a teacher's may make text
            return meant(result, [expected]) is not None
        return same(result, expected, exercise.tolerance, rounding)

    for case, result, expected in zip(exercise.cases, theirs, ours, strict=True):
        if isinstance(result, Endless):
            return Feedback("wrong", f"Given {show(*case)}, your function never stops. Put a limit on its loop.")
        if isinstance(result, Exception):
            raised = f"Given {show(*case)}, your function raised {explained(result)}"
            return Feedback("wrong", raised + _WHOLE_ARRAYS if "truth value of an array" in raised else raised)
        if not agree(result, expected):
            known = (why for mistake, why in exercise.mistakes if all(map(agree, theirs, _results(mistake, exercise))))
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


def _general_advice(answer: Any, exercise: Exercise, hint: bool) -> str:
    if exercise.choices:
        return f"{show(answer)} is not one of the choices: {', '.join(map(repr, exercise.choices))}."
    given, wanted = numbers(answer), numbers(exercise.answer)
    if wanted is not None and not isinstance(exercise.answer, str):
        if given is None or not (given.ndim < 2 if isinstance(exercise.answer, set) else given.shape == wanted.shape):
            return f"{show(answer)} has the wrong form. The answer is {quiz.form_wanted(exercise)}."
        if same(answer, exercise.answer, quiz.CLOSE):
            # Another whole number is a slip. The answer's nearest is only rounding.
            slip = is_whole(exercise.answer) or np.any((given % 1 == 0) & (abs(given - wanted) > 0.5))
            return f"That is close. Check the arithmetic{'' if slip else ', and give more digits'}."
    return f"{show(answer)} is not it.{quiz.HINT if hint else ''}"
