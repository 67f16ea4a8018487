"""`solve`, as a custom method for `scipy.optimize.minimize`."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, NonlinearConstraint, OptimizeResult, OptimizeWarning

from complexlib.arrays import Array
from complexlib.robust import settings, solve
from complexlib.solver import validate
from complexlib.solver.problem import Function, Problem
from complexlib.solver.run import Stage
from complexlib.solver.status import Status


def scipy_method(
    fun: Callable[..., Any],
    x0: Any,
    args: tuple[Any, ...] = (),
    *,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    tol: float | None = None,
    seed: int | None = 0,
    maxfev: int | None = None,
    max_evaluations: int | None = None,
    maxiter: int | None = None,
    disp: bool = False,
    **others: Any,
) -> OptimizeResult:
    """Pass this as ``method=`` to `scipy.optimize.minimize`.

    Parameters
    ----------
    fun, x0, args, bounds, constraints, tol
        As in `scipy.optimize.minimize`, where an ``'ineq'`` constraint means ``>= 0``. Derivatives are ignored.
    callback : callable, optional
        Called after each stage, as ``callback(xk)`` or ``callback(intermediate_result)``.
        It may raise StopIteration to end the run.
    seed, maxfev, maxiter, disp
        The ``options``: the seed, the most evaluations (also called `max_evaluations`), the most stages,
        and whether to print a summary.

    Returns
    -------
    scipy.optimize.OptimizeResult
        With x, fun, maxcv, success, message, nfev, nit, an integer status (0 for success), and the whole `run`.

    Examples
    --------
    >>> import complexlib as cl
    >>> from scipy.optimize import minimize
    >>> at_least_one = {"type": "ineq", "fun": lambda x: x[0] - 1}
    >>> result = minimize(lambda x: x[0] ** 2, [3], method=cl.scipy_method, constraints=at_least_one)
    >>> result.success, round(result.fun, 4)
    (True, 1.0)
    """
    # SciPy may pass new keywords in later versions, with the value None when they are not in use.
    if unknown := [key for key, value in others.items() if value is not None and key not in ("jac", "hess", "hessp")]:
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning, stacklevel=3)
    most_stages = np.inf if maxiter is None else validate.count("maxiter", maxiter, 1)
    x0 = validate.vector("x0", x0)
    if isinstance(constraints, dict | LinearConstraint | NonlinearConstraint):
        constraints = [constraints]
    g: list[Function] = []
    h: list[Function] = []
    for constraint in () if constraints is None else constraints:
        _translate(constraint, g, h)
    stages = 0

    def after_stage(stage: Stage) -> None:
        nonlocal stages
        stages += 1
        if callback is not None and set(inspect.signature(callback).parameters) == {"intermediate_result"}:
            callback(intermediate_result=OptimizeResult(x=stage.x.copy(), fun=stage.fun, nfev=stage.nfev, nit=stages))
        elif callback is not None:
            callback(stage.x.copy())
        if stages >= most_stages:
            raise StopIteration

    run = solve(
        Problem(partial(_with_args, fun, args), x0, g, h, _pairs(bounds, x0.size)),
        seed=seed,
        max_evaluations=max_evaluations if maxfev is None else maxfev,
        tol=settings.TOL if tol is None else tol or settings.FINEST_TOL,
        callback=after_stage,
    )
    if run.status is Status.INTERRUPTED and stages >= most_stages:
        run = replace(run, status=Status.STAGES_SPENT, message="maxiter stages have been run.")
    if disp:
        print(run)
    shared = {name: getattr(run, name) for name in ("x", "fun", "maxcv", "success", "message", "nfev")}
    return OptimizeResult(**shared, status=list(Status).index(run.status), nit=stages, run=run)


def _with_args(function: Callable[..., Any], args: tuple[Any, ...], x: Array) -> Any:
    return function(x, *args)


def _pairs(bounds: Any, n: int) -> Any:
    """SciPy's bounds as (low, high) pairs. One pair serves every variable, and a limit may be a one-element array."""
    if isinstance(bounds, Bounds):
        bounds = zip(bounds.lb, bounds.ub, strict=True)
    try:
        pairs = [(np.asarray(low).item(), np.asarray(high).item()) for low, high in bounds]
    except (TypeError, ValueError):
        return bounds  # None, or a mistake that Problem will name
    return pairs * n if len(pairs) == 1 else pairs or None


def _translate(constraint: Any, g: list[Function], h: list[Function]) -> None:
    """Add one of SciPy's constraints to g <= 0 and h == 0."""
    if isinstance(constraint, dict):
        kind = str(constraint.get("type")).lower()
        if kind not in ("eq", "ineq") or not callable(constraint.get("fun")):
            raise ValueError(f"A constraint dict needs a 'type' of 'eq' or 'ineq' and a 'fun', not {constraint!r}.")
        given, args = constraint["fun"], constraint.get("args", ())
        constraint = NonlinearConstraint(partial(_with_args, given, args), 0, 0 if kind == "eq" else np.inf)
    if not isinstance(constraint, LinearConstraint | NonlinearConstraint):
        raise TypeError(f"A constraint must be a dict, LinearConstraint or NonlinearConstraint, not {constraint!r}.")
    if np.any(constraint.keep_feasible):
        warnings.warn("keep_feasible is ignored: only bounds are never crossed.", OptimizeWarning, stacklevel=4)
    function = constraint.A.dot if isinstance(constraint, LinearConstraint) else constraint.fun
    lower, upper = np.broadcast_arrays(np.asarray(constraint.lb, float), np.asarray(constraint.ub, float))
    if (lower > upper).any():
        raise ValueError(f"A constraint's limits are reversed: lb = {lower} must not be above ub = {upper}.")
    values, equal = _Values(function, lower.size), lower == upper
    sides = (g, lower, (lower > -np.inf) & ~equal, -1), (g, upper, (upper < np.inf) & ~equal, 1), (h, lower, equal, 1)
    for functions, limit, used, sign in sides:
        if used.any():
            functions.append(partial(_gaps, values, np.where(used, limit, 0), used, sign))


class _Values:
    """A constraint's function. One call serves its lower limits, its upper limits and its equalities."""

    def __init__(self, function: Function, limits: int) -> None:
        self._function, self._limits, self._point = function, limits, b""

    def __call__(self, x: Array) -> Array:
        if (point := x.tobytes()) != self._point:
            values = np.array(validate.numbers("A constraint", self._function(x)))
            if self._limits not in (1, values.size):
                raise ValueError(f"A constraint returns {values.size} values but has {self._limits} limits.")
            self._point, self._values = point, values
        return self._values


def _gaps(values: _Values, limit: Array, used: Any, sign: int, x: Array) -> Any:
    differences = sign * (values(x) - limit)
    return differences[np.broadcast_to(used, differences.shape)]
