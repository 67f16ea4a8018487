"""A problem in two variables as numbers, for a script that cannot call its functions."""

from math import isfinite
from typing import Any

import numpy as np

from complexlib.solver.problem import Problem
from complexlib.solver.validate import Array
from complexlib.views.common.backdrop import _extended, sample, short

CELLS = 20  # of the grid, in each third of its side
PROBES = 200
MARGIN = 0.2  # of the window, sampled beyond each of its edges
ROUNDING = 1e-11  # of a function's size: an error that counts as none


class Surface:
    """f, g and h on a grid around the window. `data` is for `interpolant` in search.js.

    A function that is a cubic in each variable, as the teaching problems are, is sent as just 4 x 4 samples.
    With `walled`, nothing is called outside the bounds.
    """

    def __init__(
        self, problem: Problem, window: Array, *, walled: bool, cells: int = CELLS, probes: int = PROBES
    ) -> None:
        self._problem, width, size = problem, window[1] - window[0], 3 * cells + 1
        limits = (problem.lower, problem.upper) if walled else (-np.inf, np.inf)
        self._low, self._high = np.clip(window + MARGIN * np.array([-width, width]), *limits)
        self.points = np.stack(np.meshgrid(*np.linspace(self._low, self._high, size).T), axis=-1)
        self.values, self.inequalities = self._read(self.points)
        if np.isnan(self.values).any(axis=-1).all():
            for function in (problem.f, problem.g, problem.h):
                function(self.points[size // 2, size // 2])  # if it raises, its own error says most
            raise ValueError(f"The functions of {problem.name} give no finite value anywhere in the window.")

        random = np.random.default_rng(0)
        boxes = np.clip([window, window + np.array([-width, width])], *limits)
        near, far = (random.uniform(low, high, (probes, 2)) for low, high in boxes)
        probed = self._read(near)[0]
        table = self.values[::cells, ::cells]
        checks = ((self.points, self.values), (near, probed), (far, None))
        tolerance = ROUNDING * abs(table).max(axis=(0, 1))
        exact = all(
            (abs(self._interpolate(table, at) - (self._read(at)[0] if true is None else true)) <= tolerance).all()
            for at, true in checks
        )
        self.caveat = ""
        if not exact:
            filled = np.dstack([_extended(layer) for layer in np.moveaxis(self.values, -1, 0)])
            table = np.vectorize(lambda value: float(f"{value:.7g}"))(filled)
            self.caveat = _caveat(size, abs(self._interpolate(table, near) - probed))
        self.data: dict[str, Any] = {
            "low": self._low.tolist(),
            "high": self._high.tolist(),
            "size": len(table),
            "exact": exact,
            "layers": [_for_json(layer.T.ravel()) for layer in table.T],
            "holes": [np.flatnonzero(np.isnan(layer.T)).tolist() for layer in self.values.T],
        }

    def _read(self, points: Array) -> tuple[Array, int]:
        """[f, g..., h...] at each point, and the number of g's. A function that fails gives NaN."""
        problem = self._problem

        def every(x: Array) -> list[float]:
            return [*problem.g(x), *problem.h(x)]

        f, constraints = sample(problem.f, points), sample(every, points)
        usable = points[np.isfinite(constraints).all(axis=-1)]
        return np.concatenate([f, constraints], axis=-1), len(problem.g(usable[0])) if len(usable) else 0

    def _interpolate(self, table: Array, points: Array) -> Array:
        along = (points - self._low) / (self._high - self._low) * (len(table) - 1)
        first = np.clip(np.floor(along).astype(int) - 1, 0, len(table) - 4)
        t = along - first
        weights = [np.prod([(t - m) / (k - m) for m in range(4) if m != k], axis=0) for k in range(4)]
        terms = [
            weights[i][..., :1] * weights[j][..., 1:] * table[first[..., 1] + j, first[..., 0] + i]
            for i, j in np.ndindex(4, 4)
        ]
        return np.asarray(np.sum(terms, axis=0))


def _caveat(size: int, errors: Array) -> str:
    groups = {"f": errors[:, 0], "the constraints": errors[:, 1:]}
    measured = [
        f"{name} by {short(float(f'{np.nanmedian(each):.1g}'))} (at worst {short(float(f'{np.nanmax(each):.1g}'))})"
        for name, each in groups.items()
        if np.isfinite(each).any()
    ]
    return f"An approximation from {size} × {size} samples. It typically misses {' and '.join(measured) or 'a lot'}."


def _for_json(values: Array) -> list[float | None]:
    return [value if isfinite(value) else None for value in values.tolist()]


def describe(problem: Problem, surface: Surface) -> dict[str, Any]:
    """What search.js needs to know of a problem."""
    return {
        "surface": surface.data,
        "inequalities": surface.inequalities,
        "x0": problem.x0.tolist(),
        "D": problem.D.tolist(),
        "bounds": [_for_json(pair) for pair in np.column_stack([problem.lower, problem.upper])],
        "variables": problem.variables,
        "sign": problem.sign,
        "scales": [problem.objective_scale, problem.constraint_scale],
    }


def generator_state(seed: int) -> list[str]:
    """Where a seed starts NumPy's generator, as text, since the numbers have 128 bits."""
    state = np.random.PCG64(seed).state["state"]
    return [str(state["state"]), str(state["inc"])]
