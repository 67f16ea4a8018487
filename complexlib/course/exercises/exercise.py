"""What the checker knows of one exercise."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Exercise:
    answer: Any  # a value or, with cases, a function
    why: str
    mistakes: Sequence[tuple[Any, str]]
    cases: Sequence[tuple[Any, ...]] = ()  # arguments to try a function on
    tolerance: float = 1e-3  # relative


def as_arrays(*rows: tuple[Any, ...]) -> list[tuple[Any, ...]]:
    return [tuple(np.array(each, float) if isinstance(each, list) else each for each in row) for row in rows]
