"""What a sandbox needs and a problem may not say: a window, a place to start, and how good f can get."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.merit import barrier
from complexlib.solver.problem import Problem
from complexlib.views.geometry.backdrop import short
from complexlib.views.geometry.optimum import NO_OPTIMUM, Optimum
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.projection import choose_plane
from complexlib.views.geometry.window import choose_window
from complexlib.views.sandbox.surface import CELLS, Surface, mesh

SMALLEST_SHARE = 0.05  # of the window: a narrower first complex is too small to grab


@dataclass(frozen=True)
class Setting:
    problem: Problem  # with the x0 and D that the sandbox uses
    window: Array
    surface: Surface
    optimum: Optimum | None
    level: float  # the optimum's f, or else the best f that was sampled
    gap: float  # a round number: how far a typical f is from `level`
    remark: str


def settle(problem: Problem, optimum: Optimum | None, placed: Array, *, walled: bool, share: float) -> Setting:
    """`share` is the part of the usual calls that a slow function can afford."""
    focus, remarks = (optimum.x, [optimum.remark]) if optimum else (problem.x0, [NO_OPTIMUM])
    chosen = problem.has_given_widths
    scatter = problem.x0 + np.outer([-0.5, 0.5], problem.D) if chosen else None
    window = choose_window(ProblemProbe(problem), choose_plane(problem, None), np.vstack([placed, focus]), scatter)
    surface = Surface(problem, window, walled=walled, cells=round(CELLS * sqrt(share)), focus=focus)

    width = window[1] - window[0]
    if not chosen and (unfit := (SMALLEST_SHARE * width > problem.D) | (width < 2 * problem.D)).any():
        problem = problem.replace(D=np.where(unfit, [float(f"{side / 4:.1g}") for side in width], problem.D))
        remarks.append(f"The widths D are {' and '.join(map(short, problem.D))}, to suit the picture.")
    # The samples crowd together in places, so an even choice of them stands for the window.
    columns, rows = (
        np.searchsorted(nodes, np.linspace(ends[0], ends[1], 40).clip(nodes[0], nodes[-1]))
        for nodes, ends in zip(surface.nodes, window.T, strict=True)
    )
    points, values = (each[np.ix_(rows, columns)] for each in (mesh(surface.nodes), surface.values))
    usable = np.isfinite(values).all(axis=-1)
    feasible = usable & (values[..., 1 : 1 + surface.inequalities] < 0).all(axis=-1)
    if walled and not len(placed) and (reason := barrier(problem)(problem.x0)[-1]):
        if not feasible.any():
            raise ValueError(
                f"Method A needs a feasible start. x0 is rejected ({reason}), and so is every point that was sampled "
                'in the window. Change x0, or use method="B".'
            )
        problem = problem.replace(x0=_central(points[feasible], width))
        remarks.append(f"x0 is rejected ({reason}), so Method A starts elsewhere.")

    f = values[feasible if feasible.any() else usable, 0]
    level = optimum.f if optimum else problem.sign * float((problem.sign * f).min())
    gap = float(f"{np.median(abs(f - level)) / 2:.1g}") or 1.0
    return Setting(problem, window, surface, optimum, level, gap, " ".join(remarks).strip())


def _central(points: Array, width: Array) -> Array:
    return np.array(points[np.hypot(*((points - points.mean(axis=0)) / width).T).argmin()])
