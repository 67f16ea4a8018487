"""The complex, reduced to four coordinates that hold its thinnest direction. turn.js projects it."""

from collections.abc import Collection
from dataclasses import replace
from math import ceil
from typing import Any

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.run import Run
from complexlib.solver.trace import State
from complexlib.views.drawing.paint import legend_entries, mark, polyhedron
from complexlib.views.drawing.picture import Picture
from complexlib.views.drawing.still import sheet
from complexlib.views.geometry.backdrop import short
from complexlib.views.geometry.projection import units_of
from complexlib.views.web.embed import LiveView, chosen

MOST_VERTICES = 6000  # over all the states that are sent; a longer run is thinned
RADIUS = 2000  # a vertex is sent in whole numbers, with the farthest this far from the middle
THINNEST = 1e-15  # below this share of its length, a thickness is rounding error


def turn(run: Run, step: int = 0, *, controls: Collection[str] | None = None) -> "Turn":
    """Turn a complex by hand, and look for the direction in which it is degenerate.

    Parameters
    ----------
    run : Run
        From any method or from `record`, in three or more variables. Each is measured in its own scale: as a rule, D.
    step : int
        The index in ``run.trace`` to open at.
    controls : list of str, optional
        Which of "hint", "show", "reset" and "state" to offer. The default is all.

    Examples
    --------
    >>> import complexlib as cl
    >>> view = turn(cl.method_a(cl.problems.rosen_suzuki, seed=1, max_evaluations=400), step=100)
    """
    return Turn(run, step, controls)


class Turn(LiveView):
    """What `turn` returns."""

    _kind = "turn"
    _scripts = ("rotation/turn.js",)

    def __init__(self, run: Run, step: int, controls: Collection[str] | None) -> None:
        if not isinstance(run, Run):
            raise TypeError(f"turn needs a run, such as cl.method_a(problem), not a {type(run).__name__}.")
        problem, trace = run.problem, run.trace
        if (problem.D > 0).sum() < 3:
            raise ValueError(
                f"turn needs three or more free variables, and {problem.name} has {(problem.D > 0).sum()}. "
                "cl.play(run) shows the whole of its complex."
            )
        if not trace:
            raise ValueError(f"There is nothing to turn: the run ended before it had a complex. {run.message}")
        lone = len(trace[step].vertices) == 1
        self._trace, self._free = trace, problem.D > 0
        self._step = step = int(step) % len(trace)
        self._state = self._cloud(step)
        self._units = units_of(problem, self._cloud(min(2 * problem.n, len(trace) - 1) if lone else 0).vertices)
        stride = ceil(len(trace) * len(self._state.vertices) / MOST_VERTICES)
        offered = chosen(controls, ("hint", "show", "reset", "state"))
        shown = sorted({*range(0, len(trace), stride), step, len(trace) - 1}) if offered["state"] else [step]
        names = [name for name, width in zip(problem.variables, problem.D, strict=True) if width > 0]
        notes = [f"{run.method} on {problem.name}. Each state is enlarged to fill the picture."]
        notes += ["The search has one point at a time, so its last few are shown together."] * lone
        notes += ["Each variable is in its own scale."] * bool((self._units != 1).any())
        notes += ["The map turns within four directions, which include the thinnest."] * (len(names) > 4)
        notes += [f"One state in {stride} is shown."] * (stride > 1 and offered["state"])
        self._data = {
            "title": f"A projection of a complex in {len(names)} variables",
            "note": " ".join(notes),
            "names": names if len(names) <= 4 else names[:2],
            "controls": offered,
            "radius": RADIUS,
            "opening": shown.index(step),
            "states": [self._tell(i, self._cloud(i)) for i in shown],
        }

    def _cloud(self, i: int) -> State:
        """State i. A lone point has no shape, so it is joined by those before it."""
        if len((state := self._trace[i]).vertices) > 1:
            return state
        recent = np.vstack([each.vertices for each in self._trace[max(0, i + 1 - 2 * len(self._free)) : i + 1]])
        return replace(state, vertices=recent, best=len(recent) - 1, worst=len(recent) - 1)

    def _measure(self, state: State) -> tuple[Array, Array, float, float]:
        """The vertices about their middle, the principal axes, the length, and its ratio to the thickness."""
        offsets = ((state.vertices - state.vertices[0]) / self._units)[:, self._free]
        offsets -= offsets.mean(axis=0)
        offsets /= abs(offsets).max() or 1  # first, so that the squares cannot overflow
        offsets *= RADIUS / (np.linalg.norm(offsets, axis=1).max() or 1)
        _, widths, axes = np.linalg.svd(offsets, full_matrices=len(offsets) < offsets.shape[1])
        axes *= np.sign(axes[range(len(axes)), abs(axes).argmax(axis=1)])[:, None]  # the SVD leaves each sign open
        length = float(widths[0]) or 1.0
        return offsets, axes, length, float(widths[0]) / max(float(widths[-1]), THINNEST * length) or 1.0

    def _tell(self, i: int, state: State) -> dict[str, Any]:
        offsets, axes, length, ratio = self._measure(state)
        basis = np.eye(n := len(axes))
        if n > 4:  # the first two variables, and then what the thinnest and the widest directions add to them
            columns, triangle = np.linalg.qr(np.vstack([basis[:2], axes[[-1, 0]]]).T)
            basis = (columns * np.where(np.diag(triangle) < 0, -1, 1)).T
        return {
            "i": i,
            "best": state.best,
            "worst": None if state.worst == state.best else state.worst,
            "vertices": np.rint(offsets @ basis.T).astype(int).tolist(),
            "thinnest": (basis @ axes[-1]).round(4).tolist(),
            "length": round(length),
            "ratio": float(f"{ratio:.2g}"),
        }

    def still(self) -> Picture:
        """A matplotlib figure of the opening state: edge on, beside its projection onto the first two variables."""
        offsets, axes, _, ratio = self._measure(self._state)
        first, second = self._data["names"][:2]
        blank = {"window": [-1.1 * RADIUS] * 2 + [1.1 * RADIUS] * 2, "shapes": [], "labels": []}
        backdrops = [
            blank | {"title": "Turned edge on", "axes": ["widest direction", "thinnest direction"]},
            blank | {"title": "Before turning", "axes": [first, second]},
        ]
        caption = f"The complex is about {short(float(f'{ratio:.2g}'))} times longer than it is thick."
        if len(offsets) <= offsets.shape[1]:
            caption = f"It is degenerate: it takes {offsets.shape[1] + 1} points to fill {offsets.shape[1]} dimensions."
        legend, subject = legend_entries(["vertex", "best", "worst"]), "Two projections of one complex."
        with sheet(backdrops, legend, caption, f"State {self._step}", self._data["note"], subject) as (picture, panels):
            for panel, shadow in zip(panels, (offsets @ axes[[0, -1]].T, offsets[:, :2]), strict=True):
                polyhedron(panel, shadow)
                mark(panel, "worst", shadow[[self._state.worst] * (self._state.worst != self._state.best)])
                mark(panel, "best", shadow[self._state.best])
        return picture
