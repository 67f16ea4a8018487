"""Every state of the complex, rebuilt on demand from one table row for each evaluation.

A step changes one vertex, so storing each complex whole would waste memory. The recorder stores each point once, and
notes which rows were kept as vertices, and at which place. A state is then the latest row kept at each place.
"""

from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from operator import index as as_index
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array
from complexlib.solver.merit import Merit
from complexlib.solver.problem import Problem

Indices = NDArray[np.int64]

DRAW, CENTROID, STEP_II, STEP_III = range(4)  # why a point was examined
ROLES = ("draw", "centroid", "II", "III")
NOT_BETTER = "it is no better than the worst vertex"

ROW_FORMAT = "=4d2i"  # the fields of `row_type` that come before x


def row_type(n: int) -> np.dtype[np.void]:
    """One evaluation: the merit's value, f, the largest violation, alpha, the role, why it was rejected, and x."""
    numbers = [(name, "f8") for name in ("value", "fun", "maxcv", "alpha")]
    return np.dtype([*numbers, ("role", "i4"), ("reason", "i4"), ("x", "f8", (n,))])


@dataclass(frozen=True)
class Leg:
    """The life of one complex, from its Step 0 on. A restart or a new stage begins a new leg."""

    title: str
    merit: Merit
    N: int
    penalised: bool  # the values are a penalty function F, not f itself
    first_row: int


@dataclass(frozen=True, eq=False)
class Trial:
    """A point that was examined. `refused` says why it was rejected, and is empty if it was not."""

    x: Array
    value: float  # NaN if the point was rejected before it had a value
    alpha: float | None
    refused: str


@dataclass(frozen=True, eq=False)
class State:
    """One state of the complex, and the step that was taken from it.

    Attributes
    ----------
    vertices, values : ndarray
        Shapes (N, n) and (N,). The values are f, in its own sign, for Method A, and F otherwise.
    best, worst : int
        The rows of P_L and P_H.
    centroid : ndarray
        The centroid of every vertex but the worst.
    centroid_refused : str
        Why the centroid sent the search to Step III; empty if it did not.
    step : "II", "III" or None
        None if the search stopped here.
    trials : tuple of Trial
        The trial points: the reflection and each contraction, in order.
    draws : tuple of Trial
        What Step 0 examined, if this is the first state of a complex.
    nfev : int
        The evaluations spent on reaching this state.
    leg : int
        A number that rises whenever Step 0 makes a new complex, at a restart or a new stage.
    """

    vertices: Array
    values: Array
    best: int
    worst: int
    centroid: Array
    centroid_refused: str
    step: str | None
    trials: tuple[Trial, ...]
    draws: tuple[Trial, ...]
    nfev: int
    leg: int


class Trace(Sequence[State]):
    """The states of a run, in order: ``trace[i]``, ``trace[-1]``, ``len(trace)``, ``for state in trace``."""

    has_steps = True  # whether the states follow each other by the paper's Steps I to III

    def __init__(
        self, rows: NDArray[Any], kept: Indices, places: Indices, legs: list[Leg], reasons: list[str], problem: Problem
    ) -> None:
        """Row `kept[i]` became the vertex at `places[i]`. A row's reason is an index into `reasons`."""
        self._rows, self._kept, self._places = rows, kept, places
        self.legs, self._reasons = legs, reasons
        self.problem = copy(problem)  # as it was during the run, whatever is assigned to it later
        self._leg_ends = [leg.first_row for leg in legs[1:]] + [len(rows)]
        # A state begins with each vertex that is kept, once its leg has N of them.
        first_kept = np.searchsorted(kept, [leg.first_row for leg in legs] + [len(rows)])
        by_leg = [kept[first_kept[k] + leg.N - 1 : first_kept[k + 1]] for k, leg in enumerate(legs)]
        self._last_rows = np.concatenate([kept[:0], *by_leg])  # for each state, the row that completed it
        self._first_states = np.cumsum([0, *map(len, by_leg)])  # for each leg, the index of its first state

    def __len__(self) -> int:
        return len(self._last_rows)

    def __iter__(self) -> Iterator[State]:
        return map(self.__getitem__, range(len(self)))

    def __repr__(self) -> str:
        return f"Trace of {len(self)} states and {len(self._rows)} evaluations"

    @overload
    def __getitem__(self, index: int) -> State: ...
    @overload
    def __getitem__(self, index: slice) -> list[State]: ...
    def __getitem__(self, index: int | slice) -> State | list[State]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if not -len(self) <= as_index(index) < len(self):
            raise IndexError(f"There is no state {index}: this run has {len(self)} states, counted from 0.")
        return self._state(index % len(self))

    def first_states(self) -> set[int]:
        """The index of each complex's first state."""
        return set(self._first_states.tolist()) - {len(self)}

    def points(self) -> Array:
        """Every point that was examined, in order, as rows."""
        return self.column("x")

    def column(self, name: str) -> Array:
        """One field of `row_type`, such as "fun" or "maxcv", for every point that was examined."""
        return np.asarray(self._rows[name])

    def best(self, column: str) -> Array:
        """The best vertex's "x" or "fun" just after each evaluation; NaN before there is one."""
        entries = self._rows[column][self._best_rows]
        entries[self._best_rows < 0] = np.nan
        return np.asarray(entries)

    def trail(self) -> Array:
        """Each point that was the best vertex, in order."""
        return np.asarray(self._rows["x"][np.unique(self._best_rows[self._best_rows >= 0])])

    def _state(self, i: int) -> State:
        k = int(self._first_states.searchsorted(i, "right")) - 1
        leg, nfev = self.legs[k], int(self._last_rows[i]) + 1
        sign = 1.0 if leg.penalised else self.problem.sign
        is_first, is_last = i == self._first_states[k], i + 1 == self._first_states[k + 1]

        members = self._vertex_rows(nfev, leg.N)
        P, y = self._rows["x"][members], self._rows["value"][members]
        H = int(y.argmax())
        end = self._leg_ends[k] if is_last else self._last_rows[i + 1] + 1
        examined = self._trials(nfev, end, y[H], sign)  # the centroid, then the reflections
        return State(
            vertices=P,
            values=sign * y,
            best=int(y.argmin()),
            worst=H,
            centroid=examined[0].x if examined else np.delete(P, H, axis=0).mean(axis=0),
            centroid_refused=examined[0].refused if examined else "",
            step=ROLES[self._rows["role"][nfev + 1]] if len(examined) > 1 else None,
            trials=examined[1:],
            draws=self._trials(leg.first_row, nfev, np.inf, sign) if is_first else (),
            nfev=nfev,
            leg=k,
        )

    @cached_property
    def _keys(self) -> Indices:
        """One number for each kept row, sorted by place and then by row, for a binary search."""
        return np.sort(self._places * len(self._rows) + self._kept)

    def _vertex_rows(self, nfev: int, N: int) -> Indices:
        """For each of the N places in the complex, the last row before `nfev` that was kept there."""
        offsets = np.arange(N) * len(self._rows)
        return self._keys[self._keys.searchsorted(offsets + nfev) - 1] - offsets

    def _trials(self, start: int, end: int, y_H: float, sign: float) -> tuple[Trial, ...]:
        """The rows from `start` up to `end`, each judged against the worst value, y_H."""
        return tuple(
            Trial(
                x,
                np.nan if reason else sign * value,
                alpha if role in (STEP_II, STEP_III) else None,
                self._reasons[reason] or (NOT_BETTER if value >= y_H else ""),
            )
            for value, _, _, alpha, role, reason, x in self._rows[start:end].tolist()
        )

    @cached_property
    def _best_rows(self) -> Indices:
        """After each evaluation, the row of the best vertex; -1 before there is one."""
        best = np.full(len(self._rows), -1)
        for leg, end in zip(self.legs, self._leg_ends, strict=True):
            kept = self._kept[(self._kept >= leg.first_row) & (self._kept < end)]
            values = self._rows["value"][kept]
            improvements = kept[values == np.minimum.accumulate(values)]
            best[improvements] = improvements
        return np.maximum.accumulate(best)
