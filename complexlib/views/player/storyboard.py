"""A run, turned into everything that the player shows: projected points, captions and backdrops."""

from math import ceil, isfinite
from typing import Any, TypedDict

import numpy as np

from complexlib.arrays import Array
from complexlib.custom_search import Snapshots
from complexlib.solver.run import Run
from complexlib.views.geometry.projection import Axes
from complexlib.views.player.curve import convergence, symbol_of
from complexlib.views.player.narration import Part, guest_parts, paper_parts, refused_draws
from complexlib.views.player.scenery import Scenery, Sketch, stopped_short
from complexlib.views.web.captions import CAPTIONS

THIN_ABOVE = 12_000  # evaluations
THINNED_STATES = 400
CLOSE_FROM, CLOSE_UNTIL = 4, 2  # the magnifications at which the close-up becomes, and ceases to be, the large picture
FARTHEST = 1e100  # a runaway point is drawn no farther out, so that the arithmetic stays finite


class Told(TypedDict):
    """One state. Points, captions, scenes and zooms are indices into the storyboard's lists."""

    i: int
    leg: int
    nfev: int
    f: float | None
    vertices: list[int]
    lead: int  # the best point so far
    best: int | None
    worst: int | None
    misses: list[int]
    parts: list[tuple[str, int, int]]  # kind, caption, and point or -1
    scene: int
    zoom: int
    close: bool  # whether the close-up is the large picture


def storyboard(run: Run, axes: Axes, contours: bool, sketch: Sketch | None, include: int | None) -> dict[str, Any]:
    """What the script and the still both draw from. State `include` is never thinned out."""
    trace, firsts = run.trace, run.trace.first_states()
    too_long = max(run.nfev, len(trace)) > THIN_ABOVE or len(trace) * len(trace[0].vertices) > 30 * THIN_ABOVE
    stride = ceil(len(trace) / THINNED_STATES) if too_long else 1
    lasts = {i - 1 for i in firsts if i} | {len(trace) - 1}
    shown = sorted({*range(0, len(trace), stride), *firsts, *lasts, include or 0})
    states = [trace[i] for i in shown]

    most = THIN_ABOVE // len(shown) if too_long else THIN_ABOVE
    stories = [guest_parts(s, trace.yielded, most) if isinstance(trace, Snapshots) else paper_parts(s) for s in states]
    bests, history = trace.best("x"), np.append(np.nan, run.history())
    trail = np.array([bests[s.nfev - 1] if isfinite(history[s.nfev]) else s.vertices[s.best] for s in states])
    scenery = Scenery(run, axes, states, trail, sketch, contours)
    miss = stopped_short(run, scenery.goal)
    ending = CAPTIONS["end"].format(message=f"{miss} {run.message}".strip())
    for i, parts in zip(shown, stories, strict=True):
        if i in lasts:
            parts.append(Part("end", ending if i == shown[-1] else CAPTIONS["next"]))

    points, close = _Points(scenery), False
    captions: dict[str, int] = {}
    told: list[Told] = []
    extents = [
        points.flat(np.vstack([s.vertices, *_examined(parts)])) for s, parts in zip(states, stories, strict=True)
    ]
    for k, (i, state, parts) in enumerate(zip(shown, states, stories, strict=True)):
        # A lone point's steps may differ a millionfold, as finite differences do, so its close-up takes in several.
        reach = run.problem.n + 1 if len(state.vertices) == 1 else 0
        zoom = scenery.zoom(state, np.vstack(extents[max(0, k - reach) : k + reach + 1]))
        close = not sketch and scenery.zooms[zoom]["magnified"] >= (CLOSE_UNTIL if close else CLOSE_FROM)
        ranked, f = not np.isnan(state.values).all(), history[state.nfev]
        has_worst = state.step or (ranked and not trace.has_steps and state.worst != state.best)
        told.append(
            Told(
                i=i,
                leg=state.leg,
                nfev=state.nfev,
                f=float(f"{f:.10g}") if isfinite(f) else None,
                vertices=points.add(state.vertices, state.values.tolist(), zoom),
                lead=points.add(trail[[k]], [state.values[state.best]], zoom)[0],
                best=state.best if ranked else None,
                worst=state.worst if has_worst else None,
                misses=[points.add(x[None], [np.nan], zoom)[0] for x in refused_draws(state)[:200]],
                parts=[
                    (kind, captions.setdefault(words, len(captions)), -1 if x is None else points.add(x, [y], zoom)[0])
                    for kind, words, x, y in parts
                ],
                scene=scenery.scene(state),
                zoom=zoom,
                close=close,
            )
        )

    # A learner may be asked how their own search will end, so only its last frame says.
    symbol = symbol_of(run)
    notes = [miss * trace.has_steps, scenery.goal.remark if scenery.goal else ""]
    if contours:
        sliced = " in a slice through a best vertex" * (run.problem.n > 2)
        notes.append(f"Contours of {symbol}{sliced}: darker is better.")
        notes += ["Hatched: infeasible."] * (run.problem.has_inequalities or run.problem.has_bounds)
        notes += ["The functions are slow, so contours are coarse or left out."] * scenery.fill(states[0])
    notes += [f"This long run is thinned: one step in {stride} is shown."] * (stride > 1)
    return {
        "title": f"{run.method} on {run.problem.name}",
        "note": " ".join(filter(None, notes)),
        "symbol": symbol,
        "stepped": trace.has_steps,
        "legs": [leg.title for leg in trace.legs],
        "sketched": sketch is not None,
        "optimum": None if scenery.optimum is None else scenery.optimum.tolist(),
        "states": told,
        "points": points.columns(),
        "captions": list(captions),
        "scenes": scenery.scenes,
        "zooms": scenery.zooms,
        "curve": convergence(run, states, scenery.goal.f if scenery.goal else None),
    }


def _examined(parts: list[Part]) -> list[Array]:
    return [part.x for part in parts if part.x is not None]


class _Points:
    """Each projected point is sent once, with just the digits that its closest close-up can show."""

    def __init__(self, scenery: Scenery) -> None:
        self._scenery = scenery
        self._indices: dict[tuple[float, float, float | None], int] = {}
        self._magnified: dict[int, float] = {}

    def flat(self, points: Array) -> Array:
        return self._scenery.plane.project(np.atleast_2d(points).clip(-FARTHEST, FARTHEST))

    def add(self, points: Array, values: list[float], zoom: int) -> list[int]:
        keys = [
            (x, y, v if isfinite(v) else None) for (x, y), v in zip(self.flat(points).tolist(), values, strict=True)
        ]
        indices = [self._indices.setdefault(key, len(self._indices)) for key in keys]
        magnified = self._scenery.zooms[zoom]["magnified"]
        self._magnified |= {k: max(self._magnified.get(k, 1.0), magnified) for k in indices}
        return indices

    def columns(self) -> list[list[float | None]]:
        """x, y and value."""
        finest = np.ptp(self._scenery.window, axis=0) / np.array(list(self._magnified.values()))[:, None]
        digits = np.ceil(3.3 - np.log10(finest)).astype(int).tolist()
        rows = [
            (round(x, across), round(y, up), value and float(f"{value:.7g}"))
            for (x, y, value), (across, up) in zip(self._indices, digits, strict=True)
        ]
        return [list(column) for column in zip(*rows, strict=True)]
