"""What is to be optimised: the objective and its constraints (eqs. 9 to 11), with bounds."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from complexlib.arrays import Array
from complexlib.solver import validate

MAX_VARIABLES = 200

Function = Callable[[Array], Any]
Constraints = Function | Sequence[Function] | None
Pairs = Sequence[tuple[float | None, float | None]] | None


class Problem:
    """Minimise (or maximise) f(x) subject to g(x) <= 0, h(x) == 0 and bounds.

    Parameters
    ----------
    f : callable
        The objective. It gets its own copy of x, a float array, and returns one number.
    x0 : array_like
        The starting point, P1 in the paper.
    inequalities, equalities : callable or list of callables, optional
        g and h. Each function returns a number or a vector.
    bounds : list of (low, high), optional
        One pair for each variable. None is no limit.
    maximize : bool
        Look for the largest f. Every value is still shown in f's own sign.
    name : str
        A title for summaries and pictures.
    variables : list of str, optional
        Names for the variables. The default is x1, x2, ...
    D : float or array_like, optional
        The widths of the first complex (eq. 4). The default is 1, or the range of the bounds if that is less.
    objective_scale, constraint_scale : float
        The penalty functions divide f, and every g and h, by these. Bounds are not scaled.
    x_star, f_star : optional
        A known optimum and its value. Pictures mark them; no method reads them.
    window : list of (low, high), optional
        The range of each variable that pictures show.

    Examples
    --------
    >>> problem = Problem(lambda x: x[0] + x[1], [0, 0], inequalities=lambda x: x[0] ** 2 + x[1] ** 2 - 2)
    >>> problem.f([1, 2]), problem.g([1, 2]), problem.violation([1, 2])
    (3.0, [3.0], 3.0)
    """

    def __init__(
        self,
        f: Function,
        x0: ArrayLike,
        inequalities: Constraints = None,
        equalities: Constraints = None,
        bounds: Pairs = None,
        maximize: bool = False,
        *,
        name: str = "Problem",
        variables: Sequence[str] | None = None,
        D: ArrayLike | None = None,
        objective_scale: float = 1.0,
        constraint_scale: float = 1.0,
        x_star: ArrayLike | None = None,
        f_star: float | None = None,
        window: Pairs = None,
    ) -> None:
        self._arguments = {key: value for key, value in locals().items() if key != "self"}
        if not callable(f):
            raise TypeError(f"f must be a function of x, not {f!r}.")
        self._f = f
        self._g, self._h = _functions("inequalities", inequalities), _functions("equalities", equalities)
        self.has_inequalities, self.has_equalities = bool(self._g), bool(self._h)
        self.x0 = validate.vector("x0", x0)
        self.n = n = self.x0.size
        if n > MAX_VARIABLES:
            raise ValueError(
                f"x0 has {n} variables, and the limit is {MAX_VARIABLES}. The complex method is slow beyond "
                "about 20: fix some variables, or use a solver that takes derivatives."
            )
        self.lower, self.upper = validate.limits("bounds", bounds, n)
        pairs = enumerate(zip(self.lower.tolist(), self.upper.tolist(), strict=True))
        self._bounded = [(j, low, high) for j, (low, high) in pairs if low > -math.inf or high < math.inf]
        self.has_bounds, self.has_given_widths = bool(self._bounded), D is not None
        self.maximize = bool(maximize)
        self.sign = -1.0 if maximize else 1.0
        self.name = str(name)
        self.variables = tuple(map(str, variables)) if variables is not None else tuple(f"x{j + 1}" for j in range(n))
        if len(self.variables) != n:
            raise ValueError(f"variables has {len(self.variables)} names but x0 has {n} entries: give one for each.")
        span = self.upper - self.lower
        self.D = np.where(span > 0, validate.vector("D", np.minimum(span, 1) if D is None else D, n), 0.0)
        if ((self.D <= 0) & (span > 0)).any():
            raise ValueError(f"Each width in D must be above 0, not {D!r}.")
        self.objective_scale = validate.positive("objective_scale", objective_scale)
        self.constraint_scale = validate.positive("constraint_scale", constraint_scale)
        self.x_star = None if x_star is None else validate.vector("x_star", x_star, n)
        self.f_star = None if f_star is None else validate.number("f_star", f_star)
        self.window = None if window is None else np.array(validate.limits("window", window, n))
        if self.window is not None and not (np.isfinite(self.window).all() and (np.diff(self.window.T) > 0).all()):
            raise ValueError(f"window must give each variable a finite range with low < high, not {window!r}.")
        # The caller may go on to edit a list or an array, so `replace` works from copies.
        self._arguments |= {"inequalities": self._g, "equalities": self._h, "x0": self.x0, "x_star": self.x_star}
        copies = {"bounds": np.c_[self.lower, self.upper], "variables": self.variables, "D": np.array(D, float)}
        copies |= {} if self.window is None else {"window": self.window.T.copy()}
        self._arguments |= {key: copy for key, copy in copies.items() if self._arguments[key] is not None}

    def replace(self, **changes: Any) -> "Problem":
        """A copy with some of the constructor's arguments changed, such as ``problem.replace(D=2)``."""
        return Problem(**(self._arguments | changes))

    def f(self, x: ArrayLike) -> float:
        """The objective at x, in its own sign and units."""
        values = validate.numbers("f", self._f(np.array(x, float)))
        if len(values) != 1:
            raise ValueError(f"f must return one number, but it returned {len(values)}.")
        return values[0]

    def g(self, x: ArrayLike) -> list[float]:
        """Every inequality constraint at x. A positive entry is a violation."""
        return _gather("inequalities", self._g, x) if self._g else []

    def h(self, x: ArrayLike) -> list[float]:
        """Every equality constraint at x. Any entry but 0 is a violation."""
        return _gather("equalities", self._h, x) if self._h else []

    def broken_bounds(self, x: ArrayLike) -> list[tuple[int, float]]:
        """(j, distance) for each variable outside its bounds. The distance is negative below the lower one."""
        if not self._bounded:
            return []
        at = np.asarray(x, float).tolist()
        return [
            (j, at[j] - (low if at[j] < low else high)) for j, low, high in self._bounded if not low <= at[j] <= high
        ]

    def violation(self, x: ArrayLike) -> float:
        """The largest violation of any constraint or bound at x; 0 where x is feasible."""
        gaps = self.h(x) + [gap for _, gap in self.broken_bounds(x)]
        return float(np.max([0.0, *self.g(x), *map(abs, gaps)]))

    def __repr__(self) -> str:
        goal = "maximise" if self.maximize else "minimise"
        return f"{self.name}: {goal} over {', '.join(self.variables)}"


def require_problem(given: object) -> None:
    if not isinstance(given, Problem):
        raise TypeError(f"The first argument must be a cl.Problem(f, x0, ...), not a {type(given).__name__}.")


def _functions(name: str, given: Constraints) -> tuple[Function, ...]:
    if given is None:
        return ()
    functions = tuple(given) if isinstance(given, list | tuple) else (given,)
    if any(isinstance(each, dict) or hasattr(each, "lb") for each in functions):
        raise TypeError(
            f"{name} takes functions, not SciPy's constraints. SciPy's 'ineq' means fun(x) >= 0, so change its sign "
            "to get g(x) <= 0. Or keep them, and call scipy.optimize.minimize with method=cl.scipy_method."
        )
    if not all(map(callable, functions)):
        raise TypeError(f"{name} must be a function of x or a list of such functions, not {given!r}.")
    return functions


def _gather(name: str, functions: tuple[Function, ...], x: ArrayLike) -> list[float]:
    values: list[float] = []
    for function in functions:
        values += validate.numbers(name, function(np.array(x, float)))
    return values
