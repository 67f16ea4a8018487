"""The one rule for the part of the plane that a picture shows."""

import numpy as np

from complexlib.arrays import Array
from complexlib.views.geometry.optimum import room
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.projection import Plane

REACH = 2  # how many of its own widths a window may grow by on each side, for what it need not show
BORDER = 0.08  # of the window, left beyond what it shows
CORE_MARGIN = 0.25  # of the distance between x0 and the optimum, left beyond each
PRINCIPAL_BORDER = 0.1
ALIKE = 3  # sides within this ratio are in like units, probably
SURVEY_SIDE, SLOW_SURVEY_SIDE = 15, 7  # of the grid that looks for the ends of the feasible region


def choose_window(
    probe: ProblemProbe, plane: Plane, must_show: Array, should_show: Array | None = None, *, survey: bool = True
) -> Array:
    """[[left, bottom], [right, top]]: the problem's own window if it has one, widened to hold `must_show`.

    Otherwise it is room around x0 and `must_show`, which should hold the optimum. That grows to take in
    `should_show`, the bounds and the ends of the feasible region, wherever they are within reach. It passes a
    bound only by a border. f is never called; without `survey`, nor are the constraints.
    """
    problem = probe.problem
    shown = plane.project(must_show.reshape(-1, problem.n))
    if not plane.pair:
        everything = shown if should_show is None else np.vstack([shown, plane.project(should_show)])
        window = _squared(_around(everything, PRINCIPAL_BORDER))
    elif problem.window is not None:
        window = _widened(plane.project(problem.window), shown)
    else:
        window = _around(np.vstack([_grown(probe, plane, must_show, should_show, survey), shown]), BORDER)
    if problem.n == 1:
        window[:, 1] = -1, 1
    return window


def _widened(window: Array, shown: Array) -> Array:
    low, high, border = shown.min(axis=0), shown.max(axis=0), BORDER * np.ptp(window, axis=0)
    return np.where([low < window[0], high > window[1]], [low - border, high + border], window)


def _grown(probe: ProblemProbe, plane: Plane, must_show: Array, should_show: Array | None, survey: bool) -> Array:
    """Room around x0 and `must_show`, grown to take in whatever else is within reach, and cut at the bounds."""
    problem = probe.problem
    bounds = np.array([problem.lower, problem.upper])
    start = np.clip(problem.x0, *bounds)
    core = room(problem, np.vstack([start, must_show]), CORE_MARGIN)
    reach = core + REACH * np.ptp(core, axis=0) * [[-1], [1]]
    wanted = [problem.x0, *bounds]
    if should_show is not None:
        wanted.append(should_show)
    if survey and problem.n == 2:
        wanted.append(_feasible_ends(probe, reach))
    extras = np.vstack(wanted)
    extras = np.where((reach[0] <= extras) & (extras <= reach[1]), extras, start)
    window = _squared(_around(plane.project(np.vstack([core, np.clip(extras, *bounds)]))))
    return np.asarray(np.clip(window, *bounds[:, [plane.pair[0], plane.pair[-1]]]))


def _around(points: Array, border: float = 0.0) -> Array:
    low, high = points.min(axis=0), points.max(axis=0)
    flat = (high - low <= 1e-12 * abs(low)) & (border > 0)
    margin = np.where(flat, np.where(low != 0, abs(low), 1) / 2, border * (high - low))
    return np.array([low - margin, high + margin])


def _squared(window: Array) -> Array:
    """Sides of much the same length are made equal, to keep the angles true."""
    half = np.ptp(window, axis=0) / 2
    return window.mean(axis=0) + half.max() * np.array([[-1], [1]]) if half.max() < ALIKE * half.min() else window


def _feasible_ends(probe: ProblemProbe, box: Array) -> Array:
    """The corners of the feasible region, from a coarse grid; or none, if it goes on beyond the box."""
    within = np.clip(box, probe.problem.lower, probe.problem.upper)
    side = SLOW_SURVEY_SIDE if probe.has_slow_constraints else SURVEY_SIDE
    points = np.stack(np.meshgrid(*np.linspace(within[0], within[1], side).T), axis=-1)
    g, h = probe.constraints(points)
    allowed = (g <= 0).all(axis=-1)
    for sign in np.moveaxis(np.sign(h), -1, 0):
        allowed &= (np.abs(np.gradient(sign)) > 0).any(axis=0)
    if not allowed.any() or (points[allowed][:, None] == box).any():
        return np.empty((0, 2))
    most_of_a_cell = 0.7 * np.ptp(within, axis=0) / side  # the region ends somewhere between two grid points
    return np.asarray(_around(points[allowed]) + most_of_a_cell * [[-1], [1]])
