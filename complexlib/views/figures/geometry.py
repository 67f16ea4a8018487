"""Still pictures of a problem and of one complex."""

from collections.abc import Mapping
from itertools import combinations
from math import sqrt

import numpy as np
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from complexlib.arrays import Array
from complexlib.solver import validate
from complexlib.solver.merit import barrier
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.trace import State
from complexlib.views.drawing.paint import legend_entries, mark, paint, polyhedron
from complexlib.views.drawing.picture import Picture, new_picture
from complexlib.views.drawing.style import INK, MARKS, PAINTS
from complexlib.views.geometry.backdrop import Backdrop, add_constraints, add_contours, grid, short
from complexlib.views.geometry.cost import affordable
from complexlib.views.geometry.optimum import find_optimum
from complexlib.views.geometry.projection import Axes, Plane, choose_plane
from complexlib.views.geometry.window import choose_window

GRID_SIDE = 81


def terrain(problem: Problem, plane: Plane, marked: Array, should_show: Array | None = None) -> Backdrop:
    """Contours and boundaries, in the slice through the first of the `marked` points. Labels keep clear of those."""
    window = choose_window(problem, plane, marked, should_show)
    backdrop, points = Backdrop(window, plane.labels, plane.project(marked)), grid(plane, window, marked[0], GRID_SIDE)
    with affordable(
        barrier(problem), np.clip(points, problem.lower, problem.upper), 2 * GRID_SIDE**2, least=0.04
    ) as share:
        points = grid(plane, window, marked[0], round(GRID_SIDE * sqrt(share)))
        add_contours(backdrop, barrier(problem), points)
        add_constraints(backdrop, problem, points, ("closed", "hatched"))
    return backdrop


def region(
    problem: Problem,
    vertices: ArrayLike | None = None,
    marks: Mapping[str, ArrayLike] | None = None,
    *,
    axes: Axes = None,
    through: ArrayLike | None = None,
) -> Picture:
    """The feasible region and the contours of f, with a complex over them if one is given.

    Parameters
    ----------
    problem : Problem
    vertices : array_like of shape (N, n), optional
        They are numbered from 1.
    marks : dict, optional
        A point or points for any of "best", "worst", "centroid", "refused", "kept" and "optimum".
        The legend calls a "refused" point rejected, and a "kept" one accepted.
        With no vertices, marks or `through`, it marks the optimum that it finds.
    axes, through
        The slice to show of a larger problem, as in `explore`.

    Examples
    --------
    >>> import complexlib as cl
    >>> picture = region(cl.problems.disc, marks={"optimum": [0.8, 0.6]})
    """
    if unknown := set(marks or {}) - set(MARKS):
        raise ValueError(f"There is no mark called {unknown.pop()!r}. Use {', '.join(MARKS)}.")
    require_problem(problem)
    plane = choose_plane(problem, axes)
    shown = {role: np.reshape(points, (-1, problem.n)).astype(float) for role, points in (marks or {}).items()}
    corners = np.reshape([] if vertices is None else vertices, (-1, problem.n)).astype(float)
    optimum = find_optimum(problem)
    centre = optimum.x if optimum else np.clip(problem.x0, problem.lower, problem.upper)
    centre = centre if through is None else validate.vector("through", through, problem.n)
    plain = marks is None and vertices is None and through is None
    if optimum and plain:
        shown["optimum"] = optimum.x[None]
    backdrop = terrain(problem, plane, np.vstack([centre, corners, *shown.values()]))
    window = backdrop.window

    title = "Contours and boundaries are a slice" * (problem.n > 2)
    if plain:
        title = f"f* = {short(optimum.f, 6)}. {title}".strip(". ") if optimum else "A search found no optimum"
    alt = f"The feasible region of {problem.name}, with contours of f"
    alt += f", and a complex of {len(corners)} vertices" * bool(len(corners))
    with new_picture(alt + "".join(f"; marked: {MARKS[role][3]}" for role in shown) + ".", 7.4, 4.6) as picture:
        panel = picture.add_subplot(title=title, box_aspect=1)
        paint(panel, backdrop.data)
        if len(corners):
            flat = plane.project(corners)
            polyhedron(panel, flat)
            for s, place in enumerate(flat if len(flat) <= 6 else [], 1):
                away = (place - flat.mean(axis=0)) / np.ptp(window, axis=0)
                offset = 15 * away / (np.hypot(*away) or 1)
                panel.annotate(
                    f"P{s}", place, offset, textcoords="offset points", ha="center", va="center", weight="bold"
                )
        ends = [shown[role] for role in ("refused", "kept") if role in shown]
        if "worst" in shown and ends:
            panel.plot(*plane.project(np.array([shown["worst"][0], ends[0][0]])).T, color=INK, lw=1, ls="--")
        for role, marked in shown.items():
            mark(panel, role, plane.project(marked))
        hatched = Patch(fc=PAINTS["closed"]["fill"], ec=PAINTS["hatched"]["hatch"], hatch="///", label="infeasible")
        entries = [
            *legend_entries(["vertex"] * bool(len(corners)) + list(shown)),
            *[hatched] * any(name == "hatched" for name, _ in backdrop.data["shapes"]),
            Patch(facecolor="#ecca80", label="darker is better"),
        ]
        panel.legend(handles=entries, loc="upper left", bbox_to_anchor=(1, 1))
    return picture


def pairs(state: State) -> Picture:
    """One complex projected onto every pair of its variables, all at one scale. It takes 3 to 6 variables.

    Examples
    --------
    >>> import complexlib as cl
    >>> len(pairs(cl.method_a(cl.problems.rosen_suzuki, max_evaluations=50).trace[0]).axes)
    6
    """
    n = state.vertices.shape[1]
    if not 3 <= n <= 6:
        raise ValueError(f"pairs takes 3 to 6 variables, not {n}. Use cl.play(run, axes=...) for one pair at a time.")
    offsets = state.vertices - state.vertices.mean(axis=0)
    exponent = int(np.floor(np.log10(abs(offsets).max() or 1)))
    exponent *= not -2 <= exponent <= 2
    offsets /= 10.0**exponent
    reach, couples = 1.2 * abs(offsets).max() or 1, list(combinations(range(n), 2))
    rows = -(-len(couples) // 3)
    with new_picture(
        f"The {len(couples)} projections of one complex in {n} variables.", 9, 0.5 + 2.2 * rows
    ) as picture:
        for k, (i, j) in enumerate(couples, 1):
            panel = picture.add_subplot(rows, 3, k, xlabel=f"x{i + 1}", ylabel=f"x{j + 1}", box_aspect=1)
            panel.set(xlim=(-reach, reach), ylim=(-reach, reach))
            panel.locator_params(nbins=3)
            polyhedron(panel, offsets[:, [i, j]])
            mark(panel, "best", offsets[state.best, [i, j]])
            mark(panel, "worst", offsets[[state.worst] * (state.worst != state.best)][:, [i, j]])
        unit = f", in units of 1e{exponent}" * bool(exponent)
        picture.suptitle(f"Each variable is measured from the middle of the complex{unit}", size=12)
        picture.legend(handles=legend_entries(["vertex", "best", "worst"]), loc="outside right center")
    return picture
