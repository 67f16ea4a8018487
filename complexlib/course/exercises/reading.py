"""Reading an answer as the learner meant it, however they spelled it."""

import re
from typing import Any

import numpy as np

from complexlib.solver.validate import Array

_FILLERS = re.compile(r"an?|the|it|is|its|on|of|too|step|method|status|larger|tighter|better|constraints?|we|you|i")
_COUNTING = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_SYNONYMS = {
    r"can ?n?[o'’]?t (tell|say|know)|unknown": "cannot tell",
    r"not feasible": "infeasible",
    r"no change|same|identical": "unchanged",
    r"(high|low)er": r"\1",
    r"(restart)(s|ing)": r"\1",
    r"2|two": "ii",
    r"3|three": "iii",
    r"α": "alpha",
    r"true": "yes",
    r"false": "no",
}


def words(given: Any) -> list[str]:
    """The words that matter: "a restart" is "restart", and "Step 2" is "II"."""
    text = " ".join(str(given).lower().split())
    for spellings, meaning in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{spellings})\b", meaning, text)
    found = re.findall(r"\w+", text)
    return [word.removesuffix("s") for word in found if not _FILLERS.fullmatch(word)] or found[-1:]


def numbers(given: Any) -> Array | None:
    """Numbers from a number, a collection, or text such as "1/32", "24%" and "g1, g3". None if there are none."""
    try:
        if isinstance(given, str):
            parts = re.split(r"[\s,;]+", re.sub(r"\s*([/%])\s*", r"\1", given).replace(" and ", " ").strip("[](){} "))
            return np.squeeze([_number(part) for part in parts])
        if isinstance(given, set | frozenset):
            given = sorted(given)
        if isinstance(given, list | tuple) and all(isinstance(part, str) for part in given):
            given = list(map(_number, given))
        return None if given is None or np.iscomplexobj(given) else np.squeeze(np.asarray(given, float))
    except (TypeError, ValueError, ArithmeticError):
        return None


def _number(text: str) -> float:
    if text.lower() in _COUNTING:
        return _COUNTING.index(text.lower())
    top, slash, bottom = text.replace("−", "-").lstrip("g").removesuffix("%").partition("/")
    return float(top) / (float(bottom) if slash else 1) / (100 if text.endswith("%") else 1)


def same(given: Any, expected: Any, tolerance: float = 1e-6) -> bool:
    if isinstance(expected, str):
        return words(given) == words(expected)
    ours, theirs = numbers(expected), numbers(given)
    if ours is None or theirs is None:
        return False
    if isinstance(expected, set):
        theirs = np.squeeze(np.sort(theirs, axis=None))
    return theirs.shape == ours.shape and bool(np.allclose(theirs, ours, tolerance, 1e-14))


def show(*values: Any) -> str:
    """Values as a learner would write them: 4 and not 4.0, a list and not an array."""

    def written(value: Any) -> str:
        if isinstance(value, np.ndarray | np.generic):
            value = value.tolist()
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(written, value[:20]))}{', ...' * (len(value) > 20)}]"
        return f"{value:.6g}" if isinstance(value, float) else " ".join(repr(value).split())

    return ", ".join(written(value)[:200] for value in values)
