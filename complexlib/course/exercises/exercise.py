"""What the checker knows of one exercise."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Exercise:
    answer: Any  # a number, a list or set of numbers, a choice or, with cases, a function
    why: str
    mistakes: Sequence[tuple[Any, str]]
    cases: Sequence[tuple[Any, ...]] = ()  # arguments to try a function on, boundary cases included
    tolerance: float = 1e-3  # relative
    find_fault: Callable[[Any], str] | None = None  # for a function whose result is not one fixed value

    @property
    def wants_function(self) -> bool:
        return bool(self.cases or self.find_fault)

    @property
    def choices(self) -> list[str]:
        """In an order that does not give the answer away."""
        return sorted([self.answer, *(mistake for mistake, _ in self.mistakes)], key=str.lower)


class Endless(BaseException):
    """A learner's loop has not ended. It is no Exception, so that their own `except` cannot swallow it."""


@dataclass(repr=False)
class Formula:
    """A function to hand to a learner's code. It shows as its text, and stops an endless loop."""

    text: str
    function: Callable[[Any], Any]
    calls_left: int = 10_000

    def __call__(self, x: Any) -> Any:
        self.calls_left -= 1
        if self.calls_left < 0:
            raise Endless
        return self.function(np.asarray(x, float))

    def __repr__(self) -> str:
        return self.text


def as_arrays(*rows: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    return [tuple(np.array(each, float) if isinstance(each, list) else each for each in row) for row in rows]
