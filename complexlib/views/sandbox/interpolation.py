"""Polynomials through samples on an uneven grid. samples.js interpolates in the same way.

A grid's `nodes` are one array for each of the two axes. A `table` has the shape (rows, columns, functions).
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from complexlib.arrays import Array

FILLED_NODES = 4  # a cubic reads nodes up to two rows and two columns from a known one


def mesh(nodes: Sequence[Array]) -> Array:
    """The points of a grid, with shape (rows, columns, 2)."""
    return np.stack(np.meshgrid(*nodes), axis=-1)


def _lagrange_weights(near: Sequence[Array], at: Array) -> list[Array]:
    """The weight of each of the nodes `near` in the polynomial through them."""
    others = [[other for m, other in enumerate(near) if m != k] for k in range(len(near))]
    return [
        np.prod([(at - other) / (node - other) for other in rest], axis=0)
        for node, rest in zip(near, others, strict=True)
    ]


def stencil(nodes: Array, at: Array) -> tuple[NDArray[np.intp], list[Array]]:
    """The first of the four nodes around each place, and their weights in the cubic through them."""
    first = np.clip(np.searchsorted(nodes, at, "right") - 2, 0, len(nodes) - 4)
    return first, _lagrange_weights([nodes[first + k] for k in range(4)], at)


def interpolate(nodes: Sequence[Array], table: Array, points: Array) -> Array:
    """By cubics through the nearest 4 x 4 samples."""
    (column, across), (row, up) = (stencil(nodes[j], points[..., j]) for j in (0, 1))
    terms = [(across[i] * up[j])[..., None] * table[row + j, column + i] for i, j in np.ndindex(4, 4)]
    return np.asarray(np.sum(terms, axis=0))


def extrapolated(nodes: Sequence[Array], table: Array, degree: int) -> Array:
    """The table, carried a few nodes into its NaNs by polynomials, so that a cubic can be read right up to them."""
    for _ in range(FILLED_NODES):
        guesses = np.array(
            [_from_behind(nodes[1][::way], table[::way], degree)[::way] for way in (1, -1)]
            + [
                _from_behind(nodes[0][::way], table.swapaxes(0, 1)[::way], degree)[::way].swapaxes(0, 1)
                for way in (1, -1)
            ]
        )
        counts = np.isfinite(guesses).sum(axis=0)
        table = np.where(np.isnan(table) & (counts > 0), np.nansum(guesses, axis=0) / np.maximum(counts, 1), table)
    return table


def _from_behind(nodes: Array, table: Array, degree: int) -> Array:
    """Each row of the table, as the rows just before it predict it. `nodes` are the rows' places."""
    behind = [slice(k, k - degree - 1) for k in range(degree + 1)]
    weights = _lagrange_weights([nodes[rows] for rows in behind], nodes[degree + 1 :])
    guesses = np.full_like(table, np.nan)
    guesses[degree + 1 :] = sum(
        weight[:, None, None] * table[rows] for weight, rows in zip(weights, behind, strict=True)
    )
    return guesses
