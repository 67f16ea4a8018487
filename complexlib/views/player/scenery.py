"""The player's backdrops: a whole view for each complex, and the close-ups that follow it."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.run import Run
from complexlib.solver.trace import State
from complexlib.views.geometry.backdrop import Backdrop, short
from complexlib.views.geometry.contours import add_constraints, add_contours
from complexlib.views.geometry.grids import grid
from complexlib.views.geometry.optimum import Optimum, find_optimum
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.projection import Axes, choose_plane
from complexlib.views.geometry.window import choose_window

COARSEST_GRID = 5
MOST_SEARCHED = 12  # variables; with more, a picture cannot afford to find the optimum
CLOSE = 1e-4  # of f*: a run that ends this near has arrived

Sketch = Callable[[Array], Backdrop]


class Unfilled(NamedTuple):
    backdrop: Backdrop
    leg: int
    through: Array  # the point that the slice passes through
    side: int  # of the grid that it would like


class Scenery:
    """Ask for each state's `scene` and `zoom`, in order, and then `fill` them."""

    def __init__(
        self, run: Run, axes: Axes, states: list[State], trail: Array, sketch: Sketch | None, contours: bool
    ) -> None:
        problem, self._run, self._sketch = run.problem, run, sketch
        cloud = np.vstack([state.vertices for state in [*states[:: 1 + len(states) // 300], states[-1]]])
        self.plane = choose_plane(problem, axes, cloud)
        self.goal = goal = _goal(run, contours)
        ends = np.array([trail[-1], goal.x if goal else trail[-1]])
        if problem.window is not None:
            ends = np.vstack([ends, trail])
        elif goal and not stopped_short(run, goal):  # its last digits would pass for a very small scale
            ends = goal.x[None]
        self.window = choose_window(
            ProblemProbe(problem), self.plane, ends, trail if self.plane.pair else cloud, survey=contours
        )
        # Where a problem has many optima, a star on just one of them would mislead.
        self.optimum = None
        if goal and sketch is None:
            apart = abs(np.subtract(*self.plane.project(np.array([run.x, goal.x])))) / np.ptp(self.window, axis=0)
            if apart.max() < 0.05 or not abs(run.fun - goal.f) <= _slack(run, goal.f):
                self.optimum = self.plane.project(goal.x)
        self.scenes: list[dict[str, Any]] = []
        self.zooms: list[dict[str, Any]] = []
        self._trail = self.plane.project(trail)
        self._leg_ends = {state.leg: point for state, point in zip(states, trail, strict=True)}
        self._scene_keys: dict[int | bytes, int] = {}
        self._unfilled: list[Unfilled] = []
        self._zoom_leg = -1

    def scene(self, state: State) -> int:
        best = state.vertices[state.best]
        key = best.tobytes() if self._sketch else state.leg
        if key not in self._scene_keys:
            self._scene_keys[key] = len(self.scenes)
            if self._sketch:
                scene = self._sketch(best)
            else:
                scene = Backdrop(self.window, self.plane.labels, self.optimum, self._trail)
                scene.data["title"] = "Whole view" if best.size <= 2 else "Projection, over a slice"
                side = 49 if len(self._leg_ends) == 1 else 35 if len(self._leg_ends) < 5 else 25
                self._unfilled.append(Unfilled(scene, state.leg, self._leg_ends[state.leg], side))
            self.scenes.append(scene.data)
        return self._scene_keys[key]

    def zoom(self, state: State, flat: Array) -> int:
        """The close-up holds still until the points `flat` leave it, or have become small in it."""
        low, high, whole = flat.min(axis=0), flat.max(axis=0), self.window[1] - self.window[0]
        share = max(((high - low) / whole).max(), (1e-13 * abs(low) / whole).max(), 1e-100)
        if self._zoom_leg == state.leg:
            left, bottom, right, top = self.zooms[-1]["window"]
            inside = left < low[0] and high[0] < right and bottom < low[1] and high[1] < top
            if inside and (share * self.zooms[-1]["magnified"] > 0.22 or (low == high).all()):
                return len(self.zooms) - 1
        half = 0.9 * share * whole
        zoom = Backdrop((low + high) / 2 + np.array([-half, half]), keep_clear=self.optimum)
        # The nearer the view, the straighter the boundaries, and the fewer points it takes to draw them.
        side = 15 if share > 0.15 else 11 if share > 0.02 else COARSEST_GRID
        self._unfilled.append(Unfilled(zoom, state.leg, state.vertices[state.best], side))
        magnified, upwards = 1 / (1.8 * share), f" (up: {self.plane.labels[1]})" if self._sketch else ""
        zoom.data |= {
            "magnified": float(f"{magnified:.3g}"),
            "title": f"{'Close-up' if magnified >= 1 else 'Wider view'}, ×{short(float(f'{magnified:.2g}'))}",
            "ticks": [[], []],
            "axes": [f"← {short(float(f'{2 * half[0]:.2g}'))} in {self.plane.labels[0].split(' (')[0]} →{upwards}", ""],
        }
        self.zooms.append(zoom.data)
        self._zoom_leg = state.leg
        return len(self.zooms) - 1

    def fill(self, first: State) -> bool:
        """Draw the contours and boundaries of every backdrop. Returns whether slow functions made them coarse."""
        probe = ProblemProbe.for_runs(self._run)
        for backdrop, k, through, side in self._unfilled:
            leg, points = self._run.trace.legs[k], grid(self.plane, backdrop.window, through, side)
            add_contours(backdrop, probe.merit(leg.merit, points), sparse="magnified" in backdrop.data)
            add_constraints(backdrop, probe, points, ("hatched",) if leg.penalised else ("closed", "hatched"))
        return False


def _goal(run: Run, may_call: bool) -> Optimum | None:
    """The optimum. With no calls to spend, a stated one counts only if the run has borne it out."""
    problem = run.problem
    if may_call and (problem.n <= MOST_SEARCHED or problem.x_star is not None):
        return find_optimum(ProblemProbe.for_runs(run))
    if (
        problem.x_star is None
        or problem.f_star is None
        or not abs(run.fun - problem.f_star) <= _slack(run, problem.f_star)
    ):
        return None
    return Optimum(problem.x_star, problem.f_star, True, "")


def _slack(run: Run, f: float) -> float:
    """An error in f that does not matter."""
    return CLOSE * max(abs(f), min(1.0, float(np.nanmax(abs(run.history() - f), initial=0))))


def stopped_short(run: Run, goal: Optimum | None) -> str:
    """Words for a run that ends with a worse f than the optimum's, or else none."""
    if goal is None or not (miss := run.problem.sign * (run.fun - goal.f)) > _slack(run, goal.f):
        return ""
    return f"It stops {short(float(f'{miss:.2g}'))} short of the optimum, f* = {short(goal.f, 6)}."
