"""Problems in two variables, side by side: KKT stationarity at an optimum, and where a method looked."""

from collections.abc import Mapping
from itertools import cycle

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from numpy.typing import ArrayLike
from scipy.optimize import approx_fprime

from complexlib.arrays import Array
from complexlib.solver import multipliers
from complexlib.solver.merit import barrier
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.run import Run
from complexlib.views.drawing.paint import mark, paint
from complexlib.views.drawing.picture import Picture, new_picture, plain
from complexlib.views.drawing.style import BEST, COMPLEX, ESTIMATE, INK
from complexlib.views.figures.geometry import terrain
from complexlib.views.geometry.backdrop import Backdrop, sample, short
from complexlib.views.geometry.optimum import NO_OPTIMUM, Optimum, find_optimum
from complexlib.views.geometry.projection import choose_plane
from complexlib.views.geometry.window import choose_window

SHORTEST, LONGEST = 0.15, 0.7  # shares of the picture: arrows outside this range are drawn to another scale


def _optimum(problem: Problem) -> Optimum | None:
    require_problem(problem)
    if problem.n != 2:
        raise ValueError(f"This figure needs two variables, and {problem.name} has {problem.n}.")
    return find_optimum(problem)


def _map(picture: Picture, place: tuple[int, int, int], title: str, backdrop: Backdrop) -> Axes:
    width, height = np.ptp(backdrop.window, axis=0)
    panel = picture.add_subplot(*place, title=plain(title), box_aspect=height / width if _alike(backdrop.window) else 1)
    paint(panel, backdrop.data)
    return panel


def _alike(window: Array) -> bool:
    """Whether both variables can be drawn to one scale."""
    return bool(np.ptp(window, axis=0).max() < 2 * np.ptp(window, axis=0).min())


def gradients(problem: Problem) -> Picture:
    """KKT stationarity at the optimum: −∇f, and the multiples of the active constraints' gradients that sum to it.

    Examples
    --------
    >>> import complexlib as cl
    >>> gradients(cl.problems.disc).alt
    'At the optimum of Disc, −∇f = 1 ∇g1.'
    """
    if (optimum := _optimum(problem)) is None:
        raise ValueError(NO_OPTIMUM)
    x, plane = optimum.x, choose_plane(problem, None)
    window = choose_window(problem, plane, x[None])
    widths = np.ptp(window, axis=0)
    size = np.minimum(np.where(x == 0, widths, abs(x)), problem.upper - problem.lower)
    places = multipliers.active(problem, x, size)
    found = multipliers.multipliers(problem, x, size, places)
    if found.note or not any(found.values()):
        raise ValueError(found.note or f"No constraint limits the optimum of {problem.name}: every multiplier is 0.")
    sizes = {name: value for name, value in found.items() if value}
    names = [f"∇({name})" if " " in name else f"∇{name}" for name in sizes]
    terms = [f"{short(float(f'{value:.4g}'))} {name}" for name, value in zip(names, sizes.values(), strict=True)]
    pulled = "∇f" if problem.maximize else "−∇f"
    balance = f"{pulled} = {' + '.join(terms)}".replace("+ −", "− ")

    steps = 1e-7 * size * np.where(x + 1e-7 * size > problem.upper, -1, 1)
    limiting = [places[name] for name in sizes]
    slopes = approx_fprime(x, lambda x: multipliers.values_at(problem, x, limiting), steps)
    stretch = np.ones(2) if _alike(window) else widths  # an arrow must cross the contours squarely, as they are drawn
    pull, normals = -slopes[0] * stretch**2, slopes[1:] * stretch**2
    parts = np.array([*sizes.values()])[:, None] * normals
    length = abs(np.vstack([pull, parts]) / widths).max()
    scale = 1.0 if problem.window is not None and SHORTEST < length < LONGEST else 0.3 / length
    pull, parts = scale * pull, scale * parts
    turn = 1.0 if np.linalg.det([parts[0], pull] / widths) >= -1e-6 else -1.0  # keeps labels outside
    if len(parts) == 1:  # the part would hide −∇f, so show the gradient itself, if it fits
        fits = SHORTEST / 2 < abs(scale * normals / widths).max() < LONGEST
        parts, terms = (
            (scale * normals, names) if fits else (0.6 * parts * np.sign([*sizes.values()]), [f"along {names[0]}"])
        )
    with new_picture(f"At the optimum of {problem.name}, {balance}.", 5.6, 4.8) as picture:
        marked = np.vstack([x + np.outer([0, 0.5, 1], pull), x + parts.cumsum(axis=0)])
        panel = _map(picture, (1, 1, 1), balance, terrain(problem, plane, marked))

        def arrow(tail: Array, step: Array, colour: str, width: float, text: str, side: float) -> None:
            look = {"arrowstyle": "-|>", "color": colour, "lw": width, "shrinkA": 0, "shrinkB": 0, "mutation_scale": 20}
            panel.annotate("", tuple(tail + step), tuple(tail), arrowprops=look)
            offset = 36 * side * (step / stretch)[::-1] * [-1, 0.6] / np.hypot(*step / stretch)
            label = panel.annotate(text, tuple(tail + 0.55 * step), offset, textcoords="offset points", color=colour)
            label.set(ha="center", va="center", size=14, weight="bold")
            label.set_path_effects([withStroke(linewidth=5, foreground="white")])

        arrow(x, pull, INK, 3, pulled, turn)
        for tail, part, term, colour in zip(x + parts.cumsum(axis=0) - parts, parts, terms, cycle([COMPLEX, ESTIMATE])):
            arrow(tail, part, colour, 3.5, term, -turn)
        mark(panel, "optimum", x)
    return picture


def trails(problem: Problem, searches: Mapping[str, ArrayLike | Run]) -> Picture:
    """One panel for each search: a dot at each point that it examined, and a line through its best so far.

    A search is a run, or its points in order.

    Examples
    --------
    >>> import complexlib as cl
    >>> picture = trails(cl.problems.disc, {"By hand": [[0, 0], [-0.5, 0], [0.5, 0.5]]})
    """
    alt = f"The points examined on {problem.name}, and the trail of the best, for: {'; '.join(searches)}."
    optimum, looks, bests = _optimum(problem), [], []
    for given in searches.values():
        looks.append(given.trace.points() if isinstance(given, Run) else np.reshape(given, (-1, 2)).astype(float))
        values = np.nan_to_num(sample(lambda x: barrier(problem)(x)[0], looks[-1])[:, 0], nan=np.inf)
        bests.append(looks[-1][(values == np.minimum.accumulate(values)) & (values < np.inf)])
    if not looks:
        raise ValueError("trails needs at least one search.")
    ends = [best[-1:] for best in bests if problem.window is None]
    marked = np.vstack([optimum.x if optimum else problem.x0, *ends])
    backdrop = terrain(problem, choose_plane(problem, None), marked, np.vstack(looks))
    with new_picture(alt, 0.6 + 4.4 * len(searches), 4.4) as picture:
        picture.set_layout_engine("compressed")  # the panels have a fixed shape
        for k, (title, points, best) in enumerate(zip(searches, looks, bests, strict=True), 1):
            panel = _map(picture, (1, len(searches), k), title, backdrop)
            panel.plot(*points.T, "o", color=COMPLEX, ms=4, alpha=0.7, mew=0, label="examined")
            panel.plot(*best.T, color=BEST, lw=2, label="best so far")
            mark(panel, "optimum", optimum.x if optimum else [])
            mark(panel, "best", best[-1:])
        picture.legend(handles=panel.get_legend_handles_labels()[0], loc="outside lower center", ncols=2)
    return picture
