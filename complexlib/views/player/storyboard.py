"""A run, turned into everything that the player shows: projected points, captions and backdrops.

Each state of the complex is told in parts. A part is [kind, caption, point], the last two as indices.
"""

from collections.abc import Callable
from math import ceil, floor, isfinite, log10
from typing import Any

import numpy as np

from complexlib.problems import hexagon
from complexlib.solver.run import Run
from complexlib.solver.trace import State, Trial
from complexlib.solver.validate import Array
from complexlib.views.common.backdrop import (
    SIDE,
    Backdrop,
    add_constraints,
    add_contours,
    grid,
    power_of_ten,
    short,
    ticks,
)
from complexlib.views.common.captions import CAPTIONS
from complexlib.views.common.cost import affordable
from complexlib.views.common.projection import Axes, choose_plane, choose_window

THIN_ABOVE = 12_000  # evaluations
THINNED_STATES = 400

CLOSE_FROM, CLOSE_UNTIL = 4, 2  # the magnifications at which the close-up becomes, and ceases to be, the large picture
COARSEST_GRID = 5

Sketch = Callable[[Array], Backdrop]


class Storyboard:
    """`data` is what the script and the still both draw from."""

    def __init__(self, run: Run, axes: Axes, contours: bool, sketch: Sketch | None, include: int | None) -> None:
        self._run, self._contours, self._sketch = run, contours, sketch
        problem, trace = run.problem, run.trace
        too_long = run.nfev > THIN_ABOVE or len(trace) * len(trace[0].vertices) > 30 * THIN_ABOVE
        stride = ceil(len(trace) / THINNED_STATES) if too_long else 1
        self._firsts = set(trace._first_states[:-1].tolist()) - {len(trace)}
        ends = {i - 1 for i in self._firsts if i} | {len(trace) - 1}
        shown = sorted({*range(0, len(trace), stride), *self._firsts, *ends, include or 0})
        states = [trace[i] for i in shown]

        cloud = np.vstack([state.vertices for state in states[:: ceil(len(states) / 300)]] + [states[-1].vertices])
        self.plane = choose_plane(problem, axes, cloud)
        trail = np.array([state.vertices[state.best] for state in states])
        self._window = choose_window(problem, self.plane, trail, cloud)
        # Example 3 has many optima, and a star on just one of them would mislead.
        unique = problem.name != hexagon.name
        self._optimum = self.plane.project(problem.x_star) if problem.x_star is not None and unique else None
        self._trail = self.plane.project(trail)
        self._leg_ends = {state.leg: point for state, point in zip(states, trail, strict=True)}

        self._points: dict[tuple[float, float, float | None], int] = {}
        self._captions: dict[str, int] = {}
        self._scene_keys: dict[int | bytes, int] = {}
        self._scenes: list[dict[str, Any]] = []
        self._zooms: list[dict[str, Any]] = []
        self._unfilled: list[tuple[Backdrop, State, Array, int]] = []
        self._history, self._close = run.history(), False
        told = [self._tell(i, state) for i, state in zip(shown, states, strict=True)]
        self._coarse = contours and self._fill(states[0])
        self.data: dict[str, Any] = {
            "title": f"{run.method} on {problem.name}",
            "note": self._note(stride),
            "symbol": "F" if trace._legs[0].penalised else "f",
            "legs": [leg.title for leg in trace._legs],
            "sketched": sketch is not None,
            "optimum": None if self._optimum is None else self._optimum.tolist(),
            "states": told,
            "points": self._rounded_points(told),
            "captions": list(self._captions),
            "scenes": self._scenes,
            "zooms": self._zooms,
            "curve": self._curve(states),
        }

    def _tell(self, i: int, state: State) -> dict[str, Any]:
        flat = self.plane.project(np.vstack([state.vertices, state.centroid, *(t.x for t in state.trials)]))
        N, places = len(state.vertices), flat.tolist()
        told: dict[str, Any] = {
            "i": i,
            "leg": state.leg,
            "nfev": state.nfev,
            "f": float(f"{self._history[state.nfev - 1]:.10g}"),
            "vertices": [self._point(place, y) for place, y in zip(places, state.values.tolist(), strict=False)],
            "best": state.best,
            "worst": state.worst,
            "step": state.step,
            "scene": self._scene(state),
            "zoom": self._zoom(state, flat),
        }
        magnified = self._zooms[told["zoom"]]["magnified"]
        told["close"] = self._close = not self._sketch and magnified >= (CLOSE_UNTIL if self._close else CLOSE_FROM)
        parts = []
        if i in self._firsts:
            refused = [draw.x for draw in state.draws if draw.refused]
            told["misses"] = [self._point(self.plane.project(x).tolist()) for x in refused[:200]]
            names = ["start", "misses" if len(refused) > 1 else "miss"] if refused else ["start"]
            parts.append(("start", " ".join(CAPTIONS[name] for name in names).format(N=N, count=len(refused)), -1))
        if state.step:
            parts.append(("worst", CAPTIONS["worst"], -1))
            parts.append(("centroid", _centroid_caption(state), self._point(places[N])))
            for trial, place in zip(state.trials, places[N + 1 :], strict=True):
                kind = "kept" if not trial.refused else "no better" if isfinite(trial.value) else "refused"
                parts.append((kind, _trial_caption(state.step, trial), self._point(place, trial.value)))
        if i == len(self._run.trace) - 1:
            parts.append(("end", CAPTIONS["end"].format(message=self._run.message), -1))
        elif i + 1 in self._firsts:
            parts.append(("end", CAPTIONS["next"], -1))
        told["parts"] = [[kind, self._captions.setdefault(text, len(self._captions)), at] for kind, text, at in parts]
        return told

    def _point(self, place: list[float], value: float = np.nan) -> int:
        x, y = place
        return self._points.setdefault((x, y, value if isfinite(value) else None), len(self._points))

    def _rounded_points(self, told: list[dict[str, Any]]) -> list[list[float | None]]:
        """Columns x, y and value. Each point keeps just the digits that its closest close-up can show."""
        finest = np.full(len(self._points), np.inf)
        for state in told:
            used = state["vertices"] + [at for *_, at in state["parts"] if at >= 0] + state.get("misses", [])
            finest[used] = np.minimum(finest[used], 1 / self._zooms[state["zoom"]]["magnified"])
        digits = np.ceil(3.3 - np.log10(np.minimum(finest, 1)[:, None] * np.ptp(self._window, axis=0))).astype(int)
        rows = [
            (round(x, across), round(y, up), value and float(f"{value:.7g}"))
            for (x, y, value), (across, up) in zip(self._points, digits.tolist(), strict=True)
        ]
        return [list(column) for column in zip(*rows, strict=True)]

    def _scene(self, state: State) -> int:
        best = state.vertices[state.best]
        key = best.tobytes() if self._sketch else state.leg
        if key not in self._scene_keys:
            self._scene_keys[key] = len(self._scenes)
            if self._sketch:
                scene = self._sketch(best)
            else:
                scene = Backdrop(self._window, self.plane.labels, self._optimum, self._trail)
                scene.data["title"] = "Whole view" if best.size <= 2 else "Projection, over a slice"
                size = 49 if len(self._leg_ends) == 1 else 35 if len(self._leg_ends) < 5 else 25
                self._unfilled.append((scene, state, self._leg_ends[state.leg], size))
            self._scenes.append(scene.data)
        return self._scene_keys[key]

    def _zoom(self, state: State, flat: Array) -> int:
        """The close-up holds still until the step leaves it, or has become small in it."""
        low, high, whole = flat.min(axis=0), flat.max(axis=0), self._window[1] - self._window[0]
        share = max(((high - low) / whole).max(), (1e-13 * abs(low) / whole).max(), 1e-100)
        if self._zooms and self._zoom_leg == state.leg:
            left, bottom, right, top = self._zooms[-1]["window"]
            inside = left < low[0] and high[0] < right and bottom < low[1] and high[1] < top
            if inside and share * self._zooms[-1]["magnified"] > 0.22:
                return len(self._zooms) - 1
        half = 0.9 * share * whole
        zoom = Backdrop((low + high) / 2 + np.array([-half, half]), keep_clear=self._optimum)
        self._unfilled.append((zoom, state, state.vertices[state.best], _zoom_grid(share)))
        magnified, upwards = 1 / (1.8 * share), f" (up: {self.plane.labels[1]})" if self._sketch else ""
        zoom.data |= {
            "magnified": float(f"{magnified:.3g}"),
            "title": f"{'Close-up' if magnified >= 1 else 'Wider view'}, ×{short(float(f'{magnified:.2g}'))}",
            "ticks": [[], []],
            "axes": [f"← {short(float(f'{2 * half[0]:.2g}'))} in {self.plane.labels[0].split(' (')[0]} →{upwards}", ""],
        }
        self._zooms.append(zoom.data)
        self._zoom_leg: int = state.leg
        return len(self._zooms) - 1

    def _fill(self, first: State) -> bool:
        """Draw the contours and walls of every backdrop. Returns whether slow functions made them coarse."""
        problem, legs = self._run.problem, self._run.trace._legs
        fineness = 1.0 if problem.n <= 4 else 2 / 3  # such slices cost more, and tell less
        passes = 1 + bool(problem._g) + problem.has_equalities

        def sides(scale: float) -> list[int]:
            """On a coarse drawing, close-ups lose their backdrops, but a whole view keeps a third of its side."""
            wanted = [
                size * (scale if "magnified" in backdrop.data else max(scale, 1 / 3))
                for backdrop, *_, size in self._unfilled
            ]
            return [max(round(fineness * side), COARSEST_GRID) * (side >= COARSEST_GRID) for side in wanted]

        def calls(scale: float) -> int:
            return passes * sum(side * (side if problem.n > 1 else 2) for side in sides(scale))

        # Near the best vertex f may be called, and these points are new to any cache that it has.
        best = first.vertices[first.best]
        probes = best + np.linspace(0.001, 0.01, 10)[:, None] * (first.centroid - best)
        advice = "contours=False needs none."
        with affordable(legs[0].merit, probes, calls(1), least=calls(0) / calls(1), advice=advice) as share:
            scale = next((scale for scale in np.linspace(1, 0, 21) if calls(scale) <= share * calls(1)), 0)
            for (backdrop, state, through, _), side in zip(self._unfilled, sides(scale), strict=True):
                if not side:
                    continue
                leg, points = legs[state.leg], grid(self.plane, backdrop.window, through, side)
                add_contours(backdrop, leg.merit, points, sparse="magnified" in backdrop.data)
                add_constraints(backdrop, problem, points, ("hatched",) if leg.penalised else ("closed", "hatched"))
        return share < 1

    def _curve(self, states: list[State]) -> dict[str, Any]:
        run = self._run
        spent = [state.nfev for state in states]
        heights = np.array([state.values[state.best] for state in states])
        penalised = run.trace._legs[0].penalised
        label, logarithmic = f"best {'F' if penalised else 'f'}", penalised and heights.min() >= 0
        if not penalised and run.problem.f_star is not None:
            label, logarithmic, heights = "error in f", True, abs(heights - run.problem.f_star)
        if logarithmic:
            heights = np.log10(np.maximum(heights, heights[heights > 0].min(initial=1) / 2))
            low, high = floor(heights.min()), floor(heights.max()) + 1
            y_ticks = [(float(k), power_of_ten(k)) for k in range(high, low - 1, -ceil((high - low) / 5))]
            bottom, top = float(low), float(high)
        else:
            margin = max(0.05 * np.ptp(heights), 1e-9 * abs(heights).max()) or 1.0
            bottom, top = heights.min() - margin, heights.max() + margin
            y_ticks = ticks(bottom, top)
        digits = ceil(3 - log10(top - bottom))
        x_ticks = ticks(0, run.nfev)
        starts = [round(SIDE * state.nfev / run.nfev) for state in states[1:] if state.draws]
        return {
            "title": "Convergence",
            "wide": True,
            "window": [0, bottom, run.nfev, top],
            "shapes": [["strut", [[x, 0, x, SIDE] for x in starts]]] if 0 < len(starts) < 10 else [],
            "labels": [],
            "axes": ["evaluations", label],
            "ticks": [x_ticks[:: 2 if len(x_ticks) > 3 else 1], y_ticks],
            "line": [spent, [round(height, digits) for height in heights.tolist()]],
        }

    def _note(self, stride: int) -> str:
        problem, penalised = self._run.problem, self._run.trace._legs[0].penalised
        notes = []
        if self._contours:
            sliced = " in a slice through a best vertex" * (problem.n > 2)
            notes.append(f"Contours of {'F' if penalised else 'f'}{sliced}: darker is better. Hatched: infeasible.")
        if self._coarse:
            notes.append("The functions are slow, so contours are coarse or left out.")
        if stride > 1:
            notes.append(f"This long run is thinned: one step in {stride} is shown.")
        return " ".join(notes)


def _zoom_grid(share: float) -> int:
    """The nearer the view, the straighter the boundaries, and the fewer points it takes to draw them."""
    return 15 if share > 0.15 else 11 if share > 0.02 else 5


def _centroid_caption(state: State) -> str:
    return CAPTIONS["centroid refused" if state.centroid_refused else "centroid"].format(reason=state.centroid_refused)


def _trial_caption(step: str, trial: Trial) -> str:
    return CAPTIONS["trial refused" if trial.refused else "trial"].format(
        step=step, alpha=trial.alpha, reason=trial.refused
    )
