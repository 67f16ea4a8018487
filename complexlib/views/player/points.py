"""The player's table of points. A vertex belongs to many states, so each point is sent only once."""

from math import isfinite

import numpy as np

from complexlib.arrays import Array, significant
from complexlib.views.geometry.projection import Plane

FARTHEST = 1e100  # a runaway point is drawn no farther out, so that the arithmetic stays finite
DIGITS_ACROSS = 3.3  # 2,000 places across a picture are more than its pixels


class PointTable:
    """Projects points, and gives each an index. Each keeps just the digits that its closest close-up can show."""

    def __init__(self, plane: Plane, window: Array) -> None:
        self._plane, self._window = plane, window
        self._indices: dict[tuple[float, float, float | None], int] = {}
        self._magnifications: dict[int, float] = {}

    def project(self, points: Array) -> Array:
        return self._plane.project(np.atleast_2d(points).clip(-FARTHEST, FARTHEST))

    def add(self, projected: Array, values: list[float], magnification: float) -> list[int]:
        indices = []
        for (x, y), value in zip(projected.tolist(), values, strict=True):
            index = self._indices.setdefault((x, y, value if isfinite(value) else None), len(self._indices))
            self._magnifications[index] = max(self._magnifications.get(index, 1.0), magnification)
            indices.append(index)
        return indices

    def columns(self) -> list[list[float | None]]:
        """x, y and value."""
        finest = np.ptp(self._window, axis=0) / np.array(list(self._magnifications.values()))[:, None]
        digits = np.ceil(DIGITS_ACROSS - np.log10(finest)).astype(int).tolist()
        rows = [
            (round(x, across), round(y, up), None if value is None else significant(value, 7))
            for (x, y, value), (across, up) in zip(self._indices, digits, strict=True)
        ]
        return [list(column) for column in zip(*rows, strict=True)]
