"""`record`: someone else's search, seen only through its calls of F and what it yields."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cached_property, partial
from math import inf, nan
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.merit import Merit, Verdict, barrier
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.recorder import MAX_TRACE_BYTES, Recorder
from complexlib.solver.run import Run
from complexlib.solver.search import MAX_VERTICES
from complexlib.solver.status import Status
from complexlib.solver.trace import DRAW, State, Trace, Trial

MAX_IDLE = 1000  # yields, and repeats of the last point, with no new point between them
NOT_KEPT = "it is not in the next state"

Frame = tuple[int, Array]  # the evaluations spent, and the vertices


def record(search: Callable[..., Any], problem: Problem, *, max_evaluations: int = 10_000) -> Run:
    """Run anyone's search, and record it for `play`, the other views and the paper's tables.

    Parameters
    ----------
    search : function
        It is called as ``search(F, x0)``. F(x) is f, or infinity where x is infeasible; lower is
        better, even when maximising. Each call is one evaluation, unless it repeats the last point.
        Each ``yield P`` is one state, with the vertices as rows; P is copied at once.
        If it never yields, each new best point is a state.
    problem : Problem
        With no equality constraint.
    max_evaluations : int
        The search is stopped here.

    Returns
    -------
    Run
        `x` and `history()` follow the best point examined. It never claims success.

    Examples
    --------
    >>> import complexlib as cl
    >>> def walk_left(F, x0):
    ...     while F(x0 - 1) < F(x0):
    ...         x0 = x0 - 1
    ...         yield x0
    >>> run = record(walk_left, cl.Problem(lambda x: abs(x[0]), [3]))
    >>> run.fun, len(run.trace), run.status.value
    (0.0, 3, 'finished')
    """
    if not callable(search) or isinstance(search, Problem):
        raise TypeError("Give the search function itself, with no brackets, then the problem: record(search, problem).")
    require_problem(problem)
    if problem.has_equalities:
        raise ValueError(
            "F would be infinite wherever an equality constraint is violated. Put the equality into f as a penalty."
        )
    name = getattr(getattr(search, "func", search), "__name__", "")
    with _Watcher(problem, name if name.isidentifier() else "Your search", max_evaluations) as watcher:
        try:
            result = search(watcher.F, problem.x0.copy())
            for vertices in result if isinstance(result, Iterator) else ():
                watcher.see(vertices)
        except _Stop as stop:
            return watcher.finish(Status.BUDGET_SPENT, str(stop))
    return watcher.finish(Status.FINISHED)


class _Stop(BaseException):
    """It is no Exception, so that the search's own `except Exception` cannot swallow it."""


def _where_finite(merit: Merit, x: Array) -> Verdict:
    return merit(x) if np.isfinite(x).all() else (inf, nan, nan, "it holds NaN or infinity")


class _Watcher(Recorder):
    """To the recorder, the search is a complex of one vertex: the best point so far."""

    def __init__(self, problem: Problem, name: str, max_evaluations: int) -> None:
        super().__init__(problem, name, 0, max_evaluations)
        self.begin("", partial(_where_finite, barrier(problem)), 1, penalised=False)
        self._frames: list[Frame] = []
        self.make_trace = partial(Snapshots, self._frames)
        self._last, self._value, self._lowest = b"", inf, inf
        self._idle = self._stored = self._broken = 0

    def F(self, x: Any) -> float:
        point = _as_array(x)
        if point is None or point.size != self.problem.n:
            hint = " For several, write [F(x) for x in P]." if point is not None and point.ndim > 1 else ""
            raise ValueError(f"F takes one point of {self.problem.n} numbers, but it got {_described(x)}.{hint}")
        point = point.ravel()
        if point.tobytes() == self._last:
            self._wait("asked for the same point")
        elif self.nfev >= self.budget:
            raise _Stop(f"The search was stopped after its budget of {self.budget:,} evaluations.")
        else:
            self._last, self._value, self._idle = point.tobytes(), self.examine(point, DRAW), 0
            self._broken += not np.isfinite(point).all()
            if self._value < self._lowest:
                self._lowest = self._value
                self.keep(0)
        return self._value

    def see(self, given: Any) -> None:
        P, n, which = _as_array(given), self.problem.n, f"Yield number {len(self._frames) + 1}"
        if P is not None and P.ndim < 2:
            P = P.reshape((-1, 1) if n == 1 else (1, -1))
        if P is None or P.shape[1:] != (n,) or not 0 < len(P) <= MAX_VERTICES:
            raise ValueError(
                f"{which} gave {_described(given)}. Yield only the vertices: up to {MAX_VERTICES:,} rows, "
                f"each of {n} numbers."
            )
        if not np.isfinite(P).all():
            raise ValueError(f"{which} holds NaN or infinity. Look for a division by 0, or for sums of infinite Fs.")
        self._frames.append((self.nfev, P))
        self._stored += P.nbytes + 200
        if self._stored > MAX_TRACE_BYTES:
            raise _Stop(
                f"The search was stopped when its states filled {MAX_TRACE_BYTES / 1e9:g} GB. Yield less often."
            )
        self._wait("yielded")

    def _wait(self, deed: str) -> None:
        self._idle += 1
        if self._idle > MAX_IDLE:
            raise _Stop(f"The search was stopped: it {deed} again and again, and gave F no new point.")

    def finish(self, status: Status, message: str = "") -> Run:
        self.stages = [self.best()]
        notes = {
            "The search, or one of the problem's functions, raised an exception.": status is Status.ERROR,
            message: message,
            "The search never called F, so nothing was counted.": not self.nfev,
            "Every point that it examined was rejected.": self.nfev and self._lowest == inf,
            f"{self._broken:,} of the points given to F held NaN or infinity.": self._broken,
        }
        return super().finish(status, " ".join(note for note, applies in notes.items() if applies))


def _as_array(given: Any) -> Array | None:
    try:
        return None if given is None else np.array(given, float)
    except (TypeError, ValueError):
        return None


def _described(given: Any) -> str:
    array = _as_array(given)
    if array is None:
        return "nothing" if given is None else f"a {type(given).__name__} that is not an array of numbers"
    return f"an array of shape {array.shape}"


def _key(x: Array) -> bytes:
    return (x + 0.0).tobytes()  # the sum turns -0 into 0


class Snapshots(Trace):
    """A recorded search's states. Nothing is known of its steps but the points that it examined between them.

    A vertex that was rejected, or never given to F, has the value NaN. With no valued vertex, `best` and `worst` are 0.
    """

    has_steps = False

    def __init__(self, frames: list[Frame], *recorded: Any) -> None:
        super().__init__(*recorded)
        self.yielded = bool(frames)
        self._frames = frames or [(int(row) + 1, self._rows["x"][[row]]) for row in self._kept]

    def __len__(self) -> int:
        return len(self._frames)

    def first_states(self) -> set[int]:
        return {0}

    @cached_property
    def _rows_at(self) -> dict[bytes, list[int]]:
        rows: dict[bytes, list[int]] = {}
        for row, x in enumerate(self._rows["x"]):
            rows.setdefault(_key(x), []).append(row)
        return rows

    def _value_at(self, x: Array, nfev: int) -> float:
        """The latest value before the yield. A search may also yield its points first, and examine them after."""
        rows = self._rows_at.get(_key(x))
        return float(self._rows["fun"][rows[max(0, bisect_left(rows, nfev) - 1)]]) if rows else nan

    def _state(self, i: int) -> State:
        nfev, P = self._frames[i]
        end, following = self._frames[i + 1] if i + 1 < len(self) else (len(self._rows), P[:0])
        values = np.array([self._value_at(x, nfev) for x in P])
        y = self._sign * values
        best, worst = (0, 0) if np.isnan(y).all() else (int(np.nanargmin(y)), int(np.nanargmax(y)))
        kept = set(map(_key, following))
        trials = tuple(
            Trial(trial.x, trial.value, None, trial.refused or ("" if _key(trial.x) in kept else NOT_KEPT))
            for trial in self._trials(nfev, end, inf, self._sign)
        )
        centroid = np.delete(P, worst, axis=0).mean(axis=0) if len(P) > 1 else P[0].copy()
        draws = () if i else self._trials(0, nfev, inf, self._sign)
        return State(P.copy(), values, best, worst, centroid, "", None, trials, draws, nfev, 0)
