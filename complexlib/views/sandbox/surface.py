"""A problem in two variables as numbers, for a script that cannot call its functions."""

import warnings
from math import isfinite
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.problem import Problem
from complexlib.views.geometry.direct_calls import sample
from complexlib.views.geometry.grids import extended

CELLS = 16  # of the grid, in each third of its side
FIRST_CELLS = 4
PROBES = 200
MARGIN = 0.2  # of the window, sampled beyond each of its edges
ROUNDING = 1e-11  # of a function's size: an error that counts as none


class Surface:
    """f, g and h on a grid around the window. `data` is for `interpolant` in search.js.

    A function that is a cubic in each variable, as the teaching problems are, is sent as just 4 x 4 samples.
    For others, the grid is finest where cubics do worst, above all near the `focus`, and each cell carries its error.
    With `walled`, nothing is called outside the bounds.
    """

    def __init__(
        self,
        problem: Problem,
        window: Array,
        *,
        walled: bool,
        cells: int = CELLS,
        probes: int = PROBES,
        focus: Array | None = None,
    ) -> None:
        self._problem, beyond = problem, np.outer([-1, 1], window[1] - window[0])
        limits = (problem.lower, problem.upper) if walled else (-np.inf, np.inf)
        low, high = np.clip(window + MARGIN * beyond, *limits)
        self.nodes = list(np.linspace(low, high, 3 * min(cells, FIRST_CELLS) + 1).T)
        for nodes, at in zip(self.nodes, [] if focus is None else focus, strict=False):
            if 0 < (k := abs(nodes - at).argmin()) < len(nodes) - 1:
                nodes[k] = at
        self.values = self._read(mesh(self.nodes))
        usable = mesh(self.nodes)[np.isfinite(self.values).all(axis=-1)]
        if not len(usable):
            for function in (problem.f, problem.g, problem.h):
                function((low + high) / 2)  # if it raises, its own error says most
            raise ValueError(f"The functions of {problem.name} give no finite value anywhere in the window.")
        self.inequalities = len(problem.g(usable[0]))

        with warnings.catch_warnings(action="ignore"):  # NaN marks a hole
            self._refine(3 * cells + 1)
            nodes, doubts = list(np.linspace(low, high, 4).T), None
            table = self._read(mesh(nodes))
            lowest, highest = np.clip(window + beyond, *limits)
            far = np.random.default_rng(0).uniform(lowest, highest, (probes, 2))
            self.exact = all(
                (abs(_interpolate(nodes, table, at) - true) <= ROUNDING * abs(table).max(axis=(0, 1))).all()
                for at, true in ((mesh(self.nodes), self.values), (far, self._read(far)))
            )
            if not self.exact:
                filled = np.dstack([extended(layer) for layer in np.moveaxis(self.values, -1, 0)])
                nodes, table = self.nodes, np.vectorize(lambda value: float(f"{value:.9g}"))(filled)
                doubts = self._doubts(table).tolist()
        self.data: dict[str, Any] = {
            "nodes": [each.tolist() for each in nodes],
            "layers": [_for_json(layer.T.ravel()) for layer in table.T],
            "holes": [np.flatnonzero(np.isnan(layer.T)).tolist() for layer in self.values.T],
            "doubts": doubts,
        }

    def _read(self, points: Array) -> Array:
        """[f, g..., h...] at each point. A function that fails gives NaN."""
        problem = self._problem
        constraints = sample(lambda x: [*problem.g(x), *problem.h(x)], points)
        if hasattr(self, "values"):  # if every call failed, nothing says how many constraints there are
            constraints = np.broadcast_to(constraints, (*points.shape[:-1], self.values.shape[-1] - 1))
        return np.concatenate([sample(problem.f, points), constraints], axis=-1)

    def _refine(self, size: int) -> None:
        """Halve one gap after another, first those whose last halving was the greatest surprise."""
        # An error matters most where f is near its best, and where a constraint is near 0.
        level, sign = np.zeros(self.values.shape[-1]), self._problem.sign
        feasible = (self.values[..., 1 : 1 + self.inequalities] <= ROUNDING).all(axis=-1)
        level[0] = sign * np.nanmin(sign * self.values[feasible | ~feasible.any(), 0])
        floor = np.nanmedian(abs(self.values - level), axis=(0, 1)) / 1000
        floor[0] /= 100
        for j, axis in enumerate((1, 0)):
            surprises = np.ones(len(self.nodes[j]) - 1)
            while len(nodes := self.nodes[j]) < size:
                k = int((np.diff(nodes) * surprises**0.25).argmax())  # a cubic's error goes as the gap to the fourth
                at = nodes[k : k + 2].mean(keepdims=True)
                true = self._read(mesh([at, self.nodes[1]] if axis else [self.nodes[0], at])).squeeze(axis)
                first, weights = _stencil(nodes, at[0])
                guess = np.sum([weight * self.values.take(first + i, axis) for i, weight in enumerate(weights)], axis=0)
                surprise = np.nanmax([ROUNDING, *(abs(guess - true) / (abs(true - level) + floor)).flat])
                surprises = np.concatenate([surprises[:k], [min(surprise, 1)] * 2, surprises[k + 1 :]])
                self.nodes[j], self.values = np.insert(nodes, k + 1, at), np.insert(self.values, k + 1, true, axis)

    def _doubts(self, table: Array) -> Array:
        """For each cell, as a power of ten, how far f may be off: by its own error, or because a wall is misplaced."""
        middles = mesh([(nodes[1:] + nodes[:-1]) / 2 for nodes in self.nodes])
        errors = abs(_interpolate(self.nodes, table, middles) - self._read(middles))
        corners = np.array([table[1:, 1:], table[1:, :-1], table[:-1, 1:], table[:-1, :-1]])
        spans = np.ptp(corners, axis=0)
        shifts = np.where(abs(corners).min(axis=0) <= spans + errors, np.minimum(errors / spans, 1), 0)[..., 1:]
        total = np.nansum([errors[..., 0], spans[..., 0] * np.nansum(shifts, axis=-1)], axis=0)
        return np.asarray(np.round(np.log10(np.clip(2 * total, 1e-99, 1e99))), int)


def mesh(nodes: list[Array]) -> Array:
    return np.stack(np.meshgrid(*nodes), axis=-1)


def _stencil(nodes: Array, at: Array) -> tuple[Any, list[Array]]:
    """The first of the four nodes around each place, and their weights in the cubic through them."""
    first = np.clip(np.searchsorted(nodes, at, "right") - 2, 0, len(nodes) - 4)
    near = [nodes[first + k] for k in range(4)]
    return first, [
        np.prod([(at - near[m]) / (near[k] - near[m]) for m in range(4) if m != k], axis=0) for k in range(4)
    ]


def _interpolate(nodes: list[Array], table: Array, points: Array) -> Array:
    (column, across), (row, up) = (_stencil(nodes[j], points[..., j]) for j in (0, 1))
    terms = [(across[i] * up[j])[..., None] * table[row + j, column + i] for i, j in np.ndindex(4, 4)]
    return np.asarray(np.sum(terms, axis=0))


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
