"""A run, turned into the player's payload. `storyboard` names the steps."""

from contextlib import nullcontext
from math import ceil, isfinite, nan

import numpy as np

from complexlib.arrays import Array, significant
from complexlib.custom_search import Snapshots
from complexlib.solver.run import Run
from complexlib.solver.trace import State
from complexlib.views.geometry.contours import note_on_hatching
from complexlib.views.geometry.optimum import Optimum, find_optimum
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.projection import Axes
from complexlib.views.player.curve import convergence, symbol_of
from complexlib.views.player.goal import can_search, stated_optimum, stopped_short
from complexlib.views.player.narration import Part, paper_parts, recorded_parts, rejected_draws
from complexlib.views.player.opening import telling_position
from complexlib.views.player.payload import NO_POINT, PartData, PlayerData, StateData
from complexlib.views.player.points import PointTable
from complexlib.views.player.scenery import Scenery, Sketch, usual_calls
from complexlib.views.web.captions import CAPTIONS

# A page with more than these would be slow to open, so a longer run is thinned to about THINNED_STATES.
MOST_EVALUATIONS, MOST_VERTICES = 12_000, 360_000
THINNED_STATES = 400
MOST_MISSES = 200  # of Step 0's rejected points
FEWEST_CALLS = 150  # for a rough optimum, and one coarse grid
CLOSE_FROM, CLOSE_UNTIL = 4, 2  # the magnifications at which the close-up becomes, and ceases to be, the large picture


def storyboard(run: Run, axes: Axes, contours: bool, sketch: Sketch | None, step: int | None) -> PlayerData:
    """It opens at state `step`, if there is one. Without `contours`, none of the problem's functions is called."""
    stride = _stride(run)
    shown = _shown_states(run, stride, step)
    states = list(shown.values())
    trail = _trail(run, states)

    probe = ProblemProbe.for_runs(run) if contours else None
    advice = "contours=False needs none."
    with probe.budget(usual_calls(run, len(states)), FEWEST_CALLS, advice) if probe else nullcontext():
        goal = find_optimum(probe) if probe and can_search(run.problem) else stated_optimum(run)
        scenery = Scenery(run, states, trail, goal, probe, axes, sketch)
        frames = _Frames(run, scenery, may_swap=sketch is None)
        frames.add_all(shown, _stories(run, shown, goal), trail)
        if probe:
            scenery.fill(probe)
        note = _note(run, goal, probe, stride)

    data = PlayerData(
        title=f"{run.method} on {run.problem.name}",
        note=note,
        symbol=symbol_of(run),
        stepped=run.trace.has_steps,
        legs=[leg.title for leg in run.trace.legs],
        sketched=sketch is not None,
        optimum=None if scenery.optimum is None else scenery.optimum.tolist(),
        states=frames.states,
        points=frames.points.columns(),
        captions=list(frames.captions),
        scenes=scenery.scenes,
        zooms=scenery.zooms,
        curve=convergence(run, states, goal.f if goal else None),
        opening=0,
        rewind=step is None,
    )
    has_window = run.problem.window is not None
    data["opening"] = telling_position(data, has_window) if step is None else list(shown).index(step)
    return data


def _is_too_long(run: Run) -> bool:
    trace = run.trace
    return max(run.nfev, len(trace)) > MOST_EVALUATIONS or len(trace) * len(trace[0].vertices) > MOST_VERTICES


def _stride(run: Run) -> int:
    return ceil(len(run.trace) / THINNED_STATES) if _is_too_long(run) else 1


def _last_states(run: Run) -> set[int]:
    """The index of each complex's last state."""
    return {i - 1 for i in run.trace.first_states() if i} | {len(run.trace) - 1}


def _shown_states(run: Run, stride: int, step: int | None) -> dict[int, State]:
    """By their indices. Thinning never drops `step`, nor the first or last state of a complex."""
    indices = {*range(0, len(run.trace), stride), *run.trace.first_states(), *_last_states(run), step or 0}
    return {i: run.trace[i] for i in sorted(indices)}


def _trail(run: Run, states: list[State]) -> Array:
    """The best point so far, at each state."""
    bests, history = run.trace.best("x"), np.append(nan, run.history())
    return np.array([bests[s.nfev - 1] if isfinite(history[s.nfev]) else s.vertices[s.best] for s in states])


def _stories(run: Run, shown: dict[int, State], goal: Optimum | None) -> list[list[Part]]:
    """The parts of each state."""
    trace, lasts = run.trace, _last_states(run)
    most_trials = MOST_EVALUATIONS // len(shown) if _is_too_long(run) else MOST_EVALUATIONS
    ending = CAPTIONS["end"].format(message=f"{stopped_short(run, goal)} {run.message}".strip())
    stories = []
    for i, state in shown.items():
        parts = (
            recorded_parts(state, trace.yielded, most_trials) if isinstance(trace, Snapshots) else paper_parts(state)
        )
        if i in lasts:
            parts.append(Part("end", ending if i == len(trace) - 1 else CAPTIONS["next"]))
        stories.append(parts)
    return stories


def _note(run: Run, goal: Optimum | None, probe: ProblemProbe | None, stride: int) -> str:
    problem, notes = run.problem, []
    if run.trace.has_steps:  # a learner may be asked how their own search will end, so only its last frame says
        notes.append(stopped_short(run, goal))
    if goal:
        notes.append(goal.remark)
    if probe:
        where = " in a slice through a best vertex" if problem.n > 2 else ""
        notes.append(f"Contours of {symbol_of(run)}{where}: darker is better.")
        notes.append(note_on_hatching(problem))
        if probe.is_slow:
            notes.append("The functions are slow, so contours are coarse or left out.")
    if stride > 1:
        notes.append(f"This long run is thinned: one step in {stride} is shown.")
    return " ".join(filter(None, notes))


class _Frames:
    """Builds the payload's `states`, and the `points` and `captions` that they refer to."""

    def __init__(self, run: Run, scenery: Scenery, *, may_swap: bool) -> None:
        self._run, self._scenery, self._may_swap = run, scenery, may_swap
        self._history = np.append(nan, run.history())
        self.points = PointTable(scenery.plane, scenery.window)
        self.captions: dict[str, int] = {}
        self.states: list[StateData] = []

    def add_all(self, shown: dict[int, State], stories: list[list[Part]], trail: Array) -> None:
        # For each state: its vertices, and then the points that its parts examine.
        projected = [
            self.points.project(np.vstack([state.vertices, *(part.x for part in parts if part.x is not None)]))
            for state, parts in zip(shown.values(), stories, strict=True)
        ]
        leads = self.points.project(trail)
        for k, (i, state) in enumerate(shown.items()):
            in_view = projected[k]
            if len(state.vertices) == 1:
                # A lone point's steps may differ a millionfold, as finite differences do. So take in several.
                reach = self._run.problem.n + 1
                in_view = np.vstack(projected[max(0, k - reach) : k + reach + 1])
            self._add(i, state, stories[k], projected[k], leads[k], self._scenery.zoom(state, in_view))

    def _add(self, i: int, state: State, parts: list[Part], projected: Array, lead: Array, zoom: int) -> None:
        magnified, N, f = self._scenery.zooms[zoom]["magnified"], len(state.vertices), self._history[state.nfev]
        values = [*state.values.tolist(), *(part.value for part in parts if part.x is not None)]
        indices = self.points.add(projected, values, magnified)
        examined = iter(indices[N:])
        misses = rejected_draws(state)[:MOST_MISSES]
        is_ranked = not np.isnan(state.values).all()
        has_worst = state.step or (is_ranked and not self._run.trace.has_steps and state.worst != state.best)
        data = StateData(
            i=i,
            leg=state.leg,
            nfev=state.nfev,
            f=significant(f, 10) if isfinite(f) else None,
            vertices=indices[:N],
            lead=self.points.add(lead[None], [values[state.best]], magnified)[0],
            best=state.best if is_ranked else None,
            worst=state.worst if has_worst else None,
            misses=self.points.add(self.points.project(np.array(misses)), [nan] * len(misses), magnified)
            if misses
            else [],
            parts=[
                PartData(part.kind, self._caption(part), NO_POINT if part.x is None else next(examined))
                for part in parts
            ],
            scene=self._scenery.scene(state),
            zoom=zoom,
            close=self._is_close(magnified),
        )
        self.states.append(data)

    def _caption(self, part: Part) -> int:
        return self.captions.setdefault(part.caption, len(self.captions))

    def _is_close(self, magnified: float) -> bool:
        """There are two thresholds, so that the pictures do not swap back and forth."""
        was_close = bool(self.states) and self.states[-1]["close"]
        return self._may_swap and magnified >= (CLOSE_UNTIL if was_close else CLOSE_FROM)
