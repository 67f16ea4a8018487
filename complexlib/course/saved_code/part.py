"""The functions that add up to Methods A and B, and what makes them fit together."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from types import CodeType
from typing import Any, NamedTuple

import numpy as np

from complexlib.course.exercises import course_methods
from complexlib.course.exercises.tracebacks import OPENING, where

YOURS, OURS, BOTH = "your code", "the course's code", "your code and the course's"


class Slot(NamedTuple):
    """An exercise whose answer later lessons use."""

    lesson: int
    ours: Callable[..., Any]
    needs: tuple[str, ...] = ()  # the exercises whose answers ours calls
    returns_pair: bool = False

    @property
    def name(self) -> str:
        """Of the function, and of its file."""
        return self.ours.__name__


SLOTS = {
    "first-complex": Slot(1, course_methods.first_complex),
    "contract": Slot(1, course_methods.contract),
    "new-vertex": Slot(2, course_methods.new_vertex, ("contract",)),
    "search": Slot(2, course_methods.search, ("first-complex", "new-vertex"), returns_pair=True),
    "own-method-a": Slot(2, course_methods.method_a, ("search",), returns_pair=True),
    "morrison-penalty": Slot(4, course_methods.penalty),
    "own-method-b": Slot(5, course_methods.method_b, ("search", "morrison-penalty"), returns_pair=True),
}


@dataclass(repr=False, eq=False)
class Part:
    """A learner's function, or the course's in its place.

    The checks accept a list where an array is meant. So whatever goes in or comes out is made a new array of
    floats, and an answer written with lists works with one written with NumPy.
    """

    exercise: str
    function: Callable[..., Any]
    is_yours: bool
    calls: list["Part"]

    def __post_init__(self) -> None:
        self.__name__ = SLOTS[self.exercise].name

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        try:
            result = self.function(*map(_argument, arguments), **{key: _argument(named[key]) for key in named})
        except Exception as error:
            _note_the_place(error)
            raise
        return tuple(map(_array, result)) if SLOTS[self.exercise].returns_pair else _array(result)

    def __repr__(self) -> str:
        return f"{self.__name__} ({self.whose})"

    def all_parts(self) -> Iterator["Part"]:
        yield self
        for part in self.calls:
            yield from part.all_parts()

    @property
    def whose(self) -> str:
        owners = {part.is_yours for part in self.all_parts()}
        return BOTH if len(owners) > 1 else YOURS if self.is_yours else OURS


def _note_the_place(error: Exception) -> None:
    """The traceback grows as it leaves each part, so an outer part's note replaces an inner one's."""
    if place := where(error):
        error.__notes__ = [*(note for note in getattr(error, "__notes__", []) if not note.startswith(OPENING)), place]


def _on_arrays(given: Callable[..., Any]) -> Callable[..., Any]:
    """A function that is handed to a part, such as F or g, takes and gives arrays too."""

    def on_arrays(*arguments: Any) -> Any:
        return _array(given(*map(_array, arguments)))

    # Each part hands F on to the next, and one layer of conversion is enough.
    return given if getattr(given, "__code__", None) is on_arrays.__code__ else on_arrays


def _array(value: Any) -> Any:
    return np.array(value, float) if isinstance(value, (list, tuple, np.ndarray)) else value


def _argument(value: Any) -> Any:
    return _on_arrays(value) if callable(value) else _array(value)


def parts_called_by(function: Callable[..., Any]) -> list[Part]:
    """Those that it names, itself or through its helpers."""
    namespace = getattr(inspect.unwrap(function), "__globals__", {})
    waiting: list[Any] = [function]
    seen, parts = set(), []
    while waiting:
        value = waiting.pop()
        if id(value) in seen or not callable(value):
            continue
        seen.add(id(value))
        if isinstance(value, Part):
            parts.append(value)
        elif inspect.isfunction(helper := inspect.unwrap(value)) and helper.__globals__ is namespace:
            waiting += [namespace.get(name) for name in _names_in(helper.__code__)]
    return parts


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)
