"""Lesson 0's game: its hidden landscapes, and a still that shows none of them."""

from math import cos, pi, sin
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.solver import validate
from complexlib.solver.problem import Problem
from complexlib.views.drawing.paint import mark, paint
from complexlib.views.drawing.picture import Picture, new_picture
from complexlib.views.drawing.still import DOTS_PER_INCH
from complexlib.views.geometry.backdrop import Backdrop
from complexlib.views.sandbox.surface import Surface, describe, generator_state
from complexlib.views.web.embed import LiveView

FIELD = np.array([[0.0, 0.0], [10.0, 10.0]])
LANDSCAPES = 30
MIST = "#dfe4ea"


def fog(*, max_evaluations: int = 20, seed: int = 0) -> "Fog":
    """A game: find the lowest ground in a fog, and then watch Method A try with the same start and budget.

    Parameters
    ----------
    max_evaluations : int
        Each player's budget, from 5 to 100. The start costs one.
    seed : int
        Seeds the first landscape and its complex. "Play again" takes the next, and comes round after 30.

    Examples
    --------
    >>> fog().still().alt
    'A field in fog. Only the start is known. Find the lowest ground in 20 evaluations.'
    """
    if (budget := validate.count("max_evaluations", max_evaluations, 5)) > 100:
        raise ValueError(f"max_evaluations is {budget}, and the limit is 100: each one is a click.")
    return Fog(budget, validate.count("seed", seed, 0))


def landscape(seed: int) -> Problem:
    """A slanting valley, with an obstacle near its bottom and a linear constraint. The start is across the field."""
    random = np.random.default_rng([seed, 1])  # not the numbers that the complex will draw
    slant, facing, bearing = random.uniform(0, 2 * pi, 3).tolist()
    narrowness, floor, radius = random.uniform([3, 10, 1.1], [9, 60, 1.9]).tolist()
    bottom = 5 + random.uniform(1.5, 3.5) * np.array([cos(bearing), sin(bearing)])
    pond = bottom + random.uniform(-1.2, 1.2, 2)

    def height(x: Array) -> float:
        u, v = (x - bottom).tolist()
        along, across = u * cos(slant) + v * sin(slant), v * cos(slant) - u * sin(slant)
        return float(floor + along * along + narrowness * across * across)

    def walls(x: Array) -> list[float]:
        u, v = (x - pond).tolist()
        return [radius * radius - u * u - v * v, (x[0] - 5) * cos(facing) + (x[1] - 5) * sin(facing) - 3.5]

    # This is within 3.5 of the middle and over 3 from the obstacle's, so it is feasible.
    start = 5 - 3.4 * np.array([cos(bearing), sin(bearing)])
    return Problem(height, start, walls, bounds=FIELD.T.tolist(), D=5)


class Fog(LiveView):
    """What `fog` returns."""

    _kind = "fog"
    _scripts = ("sandbox/search.js", "sandbox/terrain.js", "fog_game/fog.js")

    def __init__(self, budget: int, seed: int) -> None:
        self._data = {
            "title": "Find the lowest ground in a fog",
            "backdrop": Backdrop(FIELD, ("x1", "x2")).data,
            "mist": MIST,
            "settings": {"N": 4, "alpha": 1.3, "beta": 0.5, "epsilon": 0, "budget": budget},
            "rounds": [_round(seed + k) for k in range(LANDSCAPES)],
        }

    def still(self) -> Picture:
        """A matplotlib figure of the field before the first click."""
        task = f"Find the lowest ground in {self._data['settings']['budget']} evaluations."
        with new_picture(f"A field in fog. Only the start is known. {task}", 4.8, 4.6) as picture:
            picture.dpi = DOTS_PER_INCH
            field, start = picture.subplots(), self._data["rounds"][0]["problem"]["x0"]
            paint(field, self._data["backdrop"])
            field.set(title=task, facecolor=MIST, box_aspect=1)
            mark(field, "best", start)
            field.annotate("start", start, (0, 9), textcoords="offset points", ha="center")
        return picture


def _round(seed: int) -> dict[str, Any]:
    problem = landscape(seed)
    surface = Surface(problem, FIELD, walled=True, cells=1, probes=4)  # quadratics need no more
    return {"problem": describe(problem, surface), "random": generator_state(seed)}
