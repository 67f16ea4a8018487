"""The result of a method."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from complexlib.markup import html_table, text_table
from complexlib.solver import summary
from complexlib.solver.problem import Problem
from complexlib.solver.status import Status
from complexlib.solver.trace import Trace
from complexlib.solver.validate import Array


@dataclass(frozen=True, eq=False)
class Stage:
    """How one stage of a penalty method ended, or one start of Method A.

    Attributes
    ----------
    x, fun, maxcv
        The best vertex, with f and the largest violation there.
    value : float
        What the search minimised, at x: F^(k) in Method B.
    nfev : int
        The evaluations of the whole run so far.
    estimate : float or None
        Method B's updated estimate f^(k+1), in the objective's own sign and units.
    """

    x: Array
    fun: float
    maxcv: float
    value: float
    nfev: int
    estimate: float | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """What a method found, and everything that it did on the way.

    Attributes
    ----------
    x, fun, maxcv
        The answer, with f and the largest constraint violation there.
    nfev : int
        The points examined. Centroids and refused points count.
    success, status, message
        Whether the method's stopping test was met, and why the run stopped.
    stages : tuple of Stage
        One for each finished stage, or for each start of Method A.
    trace : sequence of State
        Every state of the complex.

    Examples
    --------
    >>> import complexlib as cl
    >>> run = cl.method_a(cl.problems.rosen_suzuki, seed=0, max_evaluations=200)
    >>> run.nfev, run.success, run.trace[0].vertices.shape
    (200, False, (8, 4))
    """

    problem: Problem
    method: str
    x: Array
    fun: float
    maxcv: float
    nfev: int
    status: Status
    message: str
    stages: tuple[Stage, ...]
    trace: Trace

    @property
    def success(self) -> bool:
        return self.status is Status.CONVERGED

    def history(self) -> Array:
        """f at the best vertex after each evaluation: entry 199 is the result of the first 200."""
        rows = self.trace._best_rows()
        return np.where(rows < 0, np.nan, self.trace._rows["fun"][rows])

    @cached_property
    def active(self) -> tuple[str, ...]:
        """The constraints and bounds that x touches or breaks. Finding them costs 2n + 1 calls of g."""
        return summary.active_constraints(self.problem, self.x)

    def __repr__(self) -> str:
        # A Windows console may have no way to print these two signs.
        return text_table(self._summary(), title=self._title()).replace("≥", ">=").replace("≤", "<=")

    def _repr_html_(self) -> str:
        return html_table(self._summary(), title=self._title(), align="left")

    def _title(self) -> str:
        return f"{self.method} on {self.problem.name}: {'success' if self.success else f'no success ({self.status})'}"

    def _summary(self) -> list[tuple[str, str]]:
        problem, rows = self.problem, []
        if np.isfinite(self.fun):
            point = ", ".join(f"{name} = {value:.6g}" for name, value in zip(problem.variables, self.x, strict=True))
            rows += [("Answer" if self.success else "Best so far", f"f = {self.fun:.9g}"), ("At", point)]
            touching = "Active or violated" if self.maxcv > 0 and not self.success else "Active"
            rows += [(touching, ", ".join(self.active) or "none"), ("Largest violation", f"{self.maxcv:.2g}")]
        advice = summary.ADVICE[self.status]
        return [*rows, ("Why it stopped", self.message), ("Evaluations", f"{self.nfev:,}"), ("What to try", advice)]
