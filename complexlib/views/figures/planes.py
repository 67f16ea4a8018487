"""Problems in two variables, side by side: the balance of gradients at an optimum, and where a method looked."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike
from scipy.optimize import approx_fprime

from complexlib.solver.merit import wall
from complexlib.solver.problem import Problem
from complexlib.solver.validate import Array
from complexlib.views.common.backdrop import Backdrop, add_constraints, add_contours, grid, short
from complexlib.views.common.paint import mark, paint
from complexlib.views.common.picture import Picture, new_picture, plain
from complexlib.views.common.projection import choose_plane
from complexlib.views.common.style import BEST, COMPLEX, ESTIMATE, INK

ACTIVE = 1e-6  # a constraint this near 0 is active


def _map(picture: Picture, place: tuple[int, int, int], title: str, problem: Problem, keep_clear: Array) -> Axes:
    if problem.n != 2 or problem.window is None or problem.x_star is None:
        raise ValueError(f"This figure needs two variables, a window and an x_star. Check {problem.name}.")
    plane = choose_plane(problem, None)
    backdrop, points = Backdrop(problem.window, plane.labels, keep_clear), grid(plane, problem.window, problem.x0, 81)
    add_contours(backdrop, wall(problem), points)
    add_constraints(backdrop, problem, points, ("closed", "hatched"))
    panel = picture.add_subplot(*place, title=plain(title), aspect="equal")
    paint(panel, backdrop.data)
    return panel


def gradients(problem: Problem) -> Picture:
    """At `x_star`: the pull −∇f, and the multiples of the active constraints' gradients that add up to it.

    Examples
    --------
    >>> import complexlib as cl
    >>> gradients(cl.problems.disc).alt
    'At the optimum of Disc, −∇f = 1 ∇g1.'
    """
    x = problem.x0 if problem.x_star is None else problem.x_star
    names = [f"g{p + 1}" for p in range(len(problem.g(x)))] + [f"h{q + 1}" for q in range(len(problem.h(x)))]
    slopes = approx_fprime(x, lambda x: np.array([problem.sign * problem.f(x), *problem.g(x), *problem.h(x)]))
    active = np.flatnonzero(np.abs(problem.g(x) + problem.h(x)) < ACTIVE)
    if not active.size:
        raise ValueError(f"No g or h of {problem.name} is active at its x_star, so there is nothing to balance.")
    pull, normals = -slopes[0], slopes[1:][active]
    multipliers = np.linalg.lstsq(normals.T, pull)[0]
    terms = [f"{short(round(size, 4))} ∇{names[k]}" for size, k in zip(multipliers, active, strict=True)]
    balance = f"−∇f = {' + '.join(terms)}".replace("+ −", "− ")
    with new_picture(f"At the optimum of {problem.name}, {balance}.", 5.6, 4.8) as picture:
        panel = _map(picture, (1, 1, 1), balance, problem, x + np.outer([0, 0.5, 1], pull))

        def arrow(tail: Array, step: Array, colour: str, width: float, text: str, side: float) -> None:
            look = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 20}
            panel.annotate("", tuple(tail + step), tuple(tail), arrowprops=look)
            offset = 36 * side * np.array([-step[1], 0.6 * step[0]]) / np.hypot(*step)
            label = panel.annotate(text, tuple(tail + 0.55 * step), offset, textcoords="offset points", color=colour)
            label.set(ha="center", va="center", size=14, weight="bold")
            label.set_path_effects([withStroke(linewidth=5, foreground="white")])

        parts = multipliers[:, None] * normals
        turn = 1.0 if parts[0, 0] * pull[1] - parts[0, 1] * pull[0] >= -ACTIVE else -1.0  # keeps labels outside
        arrow(x, pull, INK, 3, "−∇f", turn)
        if len(parts) == 1:  # the part would hide the pull, so show the gradient itself
            parts, terms = normals, [f"∇{names[active[0]]}"]
        for tail, part, term, colour in zip(x + parts.cumsum(axis=0) - parts, parts, terms, cycle([COMPLEX, ESTIMATE])):
            arrow(tail, part, colour, 3.5, term, -turn)
        mark(panel, "optimum", x)
    return picture


def trails(problem: Problem, searches: Mapping[str, ArrayLike]) -> Picture:
    """One panel for each search: a dot at each point that it examined, and a line through its best so far.

    Examples
    --------
    >>> import complexlib as cl
    >>> picture = trails(cl.problems.disc, {"By hand": [[0, 0], [-0.5, 0], [0.5, 0.5]]})
    """
    alt = f"The points examined on {problem.name}, and the trail of the best, for: {'; '.join(searches)}."
    with new_picture(alt, 0.6 + 4.4 * len(searches), 4.4) as picture:
        picture.set_layout_engine("compressed")  # the panels have a fixed shape
        for k, (title, given) in enumerate(searches.items(), 1):
            points = np.reshape(given, (-1, 2)).astype(float)
            values = np.array([wall(problem)(x)[0] for x in points])
            best = points[(values == np.minimum.accumulate(values)) & (values < np.inf)]
            panel = _map(picture, (1, len(searches), k), title, problem, best)
            panel.plot(*points.T, "o", color=COMPLEX, ms=4, alpha=0.7, mew=0, label="examined")
            panel.plot(*best.T, color=BEST, lw=2, label="best so far")
            mark(panel, "optimum", problem.x_star)
            mark(panel, "best", best[-1:])
        picture.legend(handles=panel.get_legend_handles_labels()[0], loc="outside lower center", ncols=2)
    return picture
