"""The one rule for the ground that a picture shows."""

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.problem import Problem
from complexlib.views.geometry.backdrop import sample
from complexlib.views.geometry.optimum import room
from complexlib.views.geometry.projection import Plane

REACH = 2  # how many of its own widths a window may grow by on each side, for what it need not show
BORDER = 0.08  # of the window, left beyond what it shows


def choose_window(
    problem: Problem, plane: Plane, must_show: Array, should_show: Array | None = None, *, walls: bool = True
) -> Array:
    """[[left, bottom], [right, top]]: the problem's own window if it has one, widened to hold `must_show`.

    Otherwise it is room around x0 and `must_show`, which should hold the optimum. That grows to take in
    `should_show`, the bounds and the ends of the feasible region, wherever they are within reach. It passes a
    bound only by a border. Without `walls`, no function is called.
    """
    shown = plane.project(must_show.reshape(-1, problem.n))
    if problem.window is not None and plane.pair:
        window = plane.project(problem.window)
        border = BORDER * np.ptp(window, axis=0)
        outside = [shown.min(axis=0) < window[0], shown.max(axis=0) > window[1]]
        window = np.where(outside, [shown.min(axis=0) - border, shown.max(axis=0) + border], window)
    elif plane.pair:
        start = np.clip(problem.x0, problem.lower, problem.upper)
        core = room(problem, np.vstack([start, must_show]), 0.25)
        reach = core + REACH * np.ptp(core, axis=0) * [[-1], [1]]
        wanted = [problem.x0, problem.lower, problem.upper] + ([] if should_show is None else [should_show])
        extras = np.vstack(wanted + ([_feasible_ends(problem, reach)] if walls and problem.n == 2 else []))
        extras = np.where((reach[0] <= extras) & (extras <= reach[1]), extras, start)
        window = _squared(_around(plane.project(np.vstack([core, np.clip(extras, problem.lower, problem.upper)]))))
        limits = np.array([problem.lower, problem.upper])[:, list(plane.pair * 2)[:2]]
        window = _around(np.vstack([np.clip(window, *limits), shown]), BORDER)
    else:
        window = _squared(
            _around(shown if should_show is None else np.vstack([shown, plane.project(should_show)]), 0.1)
        )
    if problem.n == 1:
        window[:, 1] = -1, 1
    return window


def _around(points: Array, border: float = 0.0) -> Array:
    low, high = points.min(axis=0), points.max(axis=0)
    flat = (high - low <= 1e-12 * abs(low)) & (border > 0)
    margin = np.where(flat, np.where(low != 0, abs(low), 1) / 2, border * (high - low))
    return np.array([low - margin, high + margin])


def _squared(window: Array) -> Array:
    """Sides of much the same length are in like units, probably: keep the angles true."""
    half = np.ptp(window, axis=0) / 2
    return window.mean(axis=0) + half.max() * np.array([[-1], [1]]) if half.max() < 3 * half.min() else window


def _feasible_ends(problem: Problem, box: Array, side: int = 15) -> Array:
    """The corners of the feasible region, from a coarse grid; or none, if it goes on beyond the box."""
    within = np.clip(box, problem.lower, problem.upper)
    points = np.stack(np.meshgrid(*np.linspace(within[0], within[1], side).T), axis=-1)
    allowed = (sample(problem.g, points) <= 0).all(axis=-1)
    for sign in np.moveaxis(np.sign(sample(problem.h, points)), -1, 0):
        allowed &= (np.abs(np.gradient(sign)) > 0).any(axis=0)
    if not allowed.any() or (points[allowed][:, None] == box).any():
        return np.empty((0, 2))
    return np.asarray(_around(points[allowed]) + np.ptp(within, axis=0) / side * [[-0.7], [0.7]])
