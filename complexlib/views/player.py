"""The player: a run as an animation, a still of any step, or a GIF."""

import textwrap
from collections.abc import Iterator
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
from matplotlib.axes import Axes as Panel
from matplotlib.patches import Rectangle

from complexlib.solver import validate
from complexlib.solver.run import Run
from complexlib.views.embed import LiveView
from complexlib.views.paint import legend_entries, mark, paint, panel, polyhedron
from complexlib.views.picture import Picture, new_picture, plain
from complexlib.views.projection import Axes
from complexlib.views.storyboard import BOXES, Sketch, Storyboard
from complexlib.views.style import BEST, COMPLEX, INK, MARKS


def play(run: Run, axes: Axes = None, *, step: int | None = None, contours: bool = True) -> "Player":
    """Animate a run. Leave the result as the last line of a cell to see it.

    Parameters
    ----------
    run : Run
        From any method, in any number of variables.
    axes : pair of names or indices, or "principal", optional
        The plane to project onto: ``("x1", "x3")``, ``(0, 2)``, or the two directions in which the
        run spreads most, in units of D. The default is the first two variables.
    step : int, optional
        The index in ``run.trace`` to open at. The default is an early step with a refusal in it.
    contours : bool
        Drawing the contours and boundaries calls the problem's functions some thousands of times.
        Pass False if they are slow.

    Returns
    -------
    Player

    Examples
    --------
    >>> import complexlib as cl
    >>> player = cl.play(cl.method_a(cl.problems.triangle, max_evaluations=60))
    >>> len(player.still(3).axes)
    3
    """
    return Player(run, axes, step, contours)


class Player(LiveView):
    """What `play` returns."""

    _kind = "player"

    def __init__(self, run: Run, axes: Axes, step: int | None, contours: bool, sketch: Sketch | None = None) -> None:
        if not isinstance(run, Run):
            raise TypeError(f"play needs a run, such as cl.solve(problem), not a {type(run).__name__}.")
        if not run.trace:
            raise ValueError(f"There is nothing to play: the run ended before it had a complex. {run.message}")
        self._run, self._options = run, (axes, contours, sketch)
        step = None if step is None else self._index(step)
        self._data = Storyboard(run, *self._options, step).data
        states = self._data["states"]
        if step is None:
            telling = (s for s in states[2:30] if [part[0] for part in s["parts"][-2:]] == ["refused", "kept"])
            self._data["opening"] = states.index(next(telling, states[min(2, len(states) - 1)]))
            self._data["rewind"] = True
        else:
            self._data["opening"] = [state["i"] for state in states].index(step)

    def _index(self, step: int) -> int:
        self._run.trace[step]  # raises a clear error if there is no such step
        return int(step) % len(self._run.trace)

    def still(self, step: int | None = None) -> Picture:
        """A matplotlib figure of the whole step taken from ``run.trace[step]``. The default is the opening step."""
        data = self._data
        position = data["opening"]
        if step is not None:
            shown = [state["i"] for state in data["states"]]
            if (step := self._index(step)) not in shown:  # it was thinned out
                axes, contours, sketch = self._options
                return Player(self._run, axes, step, contours, sketch).still()
            position = shown.index(step)
        return _draw(data, position, len(data["states"][position]["parts"]) - 1)

    def save_gif(self, path: str | PathLike[str], *, max_frames: int = 120, fps: float = 4) -> None:
        """Save the run as a looping GIF.

        A short run shows every part of every step. A longer one shows whole steps, at most `max_frames`
        of them, taken more thickly from the start, where most happens. Each frame names its step.
        """
        max_frames, fps = validate.count("max_frames", max_frames, 2), validate.positive("fps", fps)
        target = Path(path)
        if target.suffix.lower() != ".gif" or not target.parent.is_dir():
            raise ValueError(f"Give a name that ends in .gif, in a folder that exists, not {str(target)!r}.")
        first, *rest = (_draw(self._data, *frame).image().quantize(128) for frame in self._frames(max_frames))
        with TemporaryDirectory(dir=target.parent) as scratch:  # an interrupt must not damage an older file
            first.save(Path(scratch, "run.gif"), save_all=True, append_images=rest, duration=1000 / fps, loop=0)
            Path(scratch, "run.gif").replace(target)

    def _frames(self, most: int) -> Iterator[tuple[int, int]]:
        counts = [len(state["parts"]) for state in self._data["states"]]
        if sum(counts) <= most:
            return ((position, part) for position, count in enumerate(counts) for part in range(count))
        along = np.linspace(0, 1, min(most, len(counts)))
        positions = np.arange(len(along)) + np.rint(along**2 * (len(counts) - len(along))).astype(int)
        return ((position, counts[position] - 1) for position in positions.tolist())


def _draw(data: dict[str, Any], position: int, part: int) -> Picture:
    state = data["states"][position]
    parts = state["parts"][: part + 1]
    points = np.transpose(data["points"][:2])
    where = " · ".join(filter(None, [data["title"], data["legs"][state["leg"]], f"step {state['i']}"]))
    caption = data["captions"][parts[-1][1]]
    with new_picture(
        f"The complex, a close-up and the convergence curve. {where}. {caption}", 10, 4.9, tidy=False
    ) as picture:
        backdrops = {
            "scene": data["scenes"][state["scene"]],
            "zoom": data["zooms"][state["zoom"]],
            "curve": data["curve"],
        }
        scene, zoom, curve = (panel(picture, BOXES[name], backdrop["title"]) for name, backdrop in backdrops.items())
        for axes, backdrop in zip((scene, zoom, curve), backdrops.values(), strict=True):
            paint(axes, backdrop)
        if not data["sketched"]:
            trail = [earlier["vertices"][earlier["best"]] for earlier in data["states"][: position + 1]]
            scene.plot(*points[trail].T, color=BEST, linewidth=1.1)
            left, bottom, right, top = backdrops["zoom"]["window"]
            scene.add_artist(Rectangle((left, bottom), right - left, top - bottom, fill=False, linewidth=0.7, ls=":"))
        for axes in [zoom] if data["sketched"] else [scene, zoom]:
            if data["optimum"]:
                mark(axes, "optimum", data["optimum"])
            _draw_step(axes, points, state, parts)
        spent, heights = data["curve"]["line"]
        curve.plot(spent, heights, color=COMPLEX, linewidth=1.5, drawstyle="steps-post")
        curve.axvline(spent[position], color=INK, linewidth=0.8)
        mark(curve, "best", [spent[position], heights[position]])

        roles = [role for role in MARKS if role != "optimum" or data["optimum"]]
        picture.legend(handles=legend_entries(roles), ncols=7, loc=(0.07, 0.19), handletextpad=0, columnspacing=1)
        picture.text(0.012, 0.14, plain(textwrap.shorten(caption, 125)), size=12 if len(caption) < 105 else 10.5)
        picture.text(0.012, 0.088, plain(where), size=10.5)
        picture.text(0.012, 0.07, textwrap.fill(data["note"], 140), size=9.5, color="#444444", va="top")
    return picture


def _draw_step(axes: Panel, points: Any, state: dict[str, Any], parts: list[Any]) -> None:
    vertices, kind = points[state["vertices"]], parts[-1][0]
    polyhedron(axes, vertices)
    mark(axes, "best", vertices[state["best"]])
    if kind == "start":
        mark(axes, "refused", points[state["misses"]])
    elif state["step"]:
        mark(axes, "worst", vertices[state["worst"]])
        examined = [(role, points[at]) for role, _, at in parts if at >= 0]
        if len(examined) > 1:
            axes.plot(*np.transpose([vertices[state["worst"]], examined[1][1]]), color=INK, linewidth=1, ls="--")
        for role, point in examined:
            mark(axes, role, point)
