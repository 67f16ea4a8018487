"""Morrison's compass: as a figure, and live beside the x plane."""

from collections.abc import Sequence
from typing import Any

from complexlib.solver import validate
from complexlib.solver.merit import exterior
from complexlib.solver.problem import Problem
from complexlib.views.drawing.paint import mark
from complexlib.views.drawing.picture import Picture, new_picture
from complexlib.views.drawing.still import bare, sheet
from complexlib.views.geometry.backdrop import Backdrop, compact
from complexlib.views.geometry.contours import add_constraints, add_contours
from complexlib.views.morrison_update.places import HIGH, LOW, Places
from complexlib.views.web.embed import LiveView

CONTROLS = ("swing", "estimate", "w", "x")
# Each challenge's controls, and its task.
CHALLENGES = {
    "nearest": (["x"], "Do the search yourself: drag x until its image is as near the estimate as it can be."),
    "overshoot": (["x", "swing"], "The compass opens to the image of your x. Choose x so that the update passes f*."),
}


def compass(problem: Problem, *, w: float, estimate: float, swings: int = 3) -> Picture:
    """Morrison's update, drawn with a compass in the objective-violation plane.

    It takes the problem, w and estimate of `swing`. `swings` is the number of updates. With one, it also marks
    the gap, and the angle at which the boundary of the attainable set meets the axis.

    Examples
    --------
    >>> import complexlib as cl
    >>> compass(cl.problems.fence, w=1, estimate=-1, swings=1).alt
    'The compass touches the attainable set, and moves the estimate from -1 to 0.4142. f* = 1.'
    """
    swings, places = min(validate.count("swings", swings, 1), 20), Places(problem, w, estimate)
    with new_picture("", 7.4, 4.6) as picture:
        (xlim, ylim), (xlabel, ylabel) = places.window(LOW + 0.1j, HIGH - 0.45j).T, places.labels
        panel = picture.add_subplot(xlabel=xlabel, ylabel=ylabel, xlim=xlim, ylim=ylim, aspect="equal")
        last = places.draw(panel, swings, angle=swings == 1)
    picture.alt = f"The compass touches the attainable set, and moves the estimate from {estimate:.4g} to {last:.4g}."
    picture.alt += f" f* = {places.land.f_star:.4g}."
    return picture


def swing(
    problem: Problem, *, w: float, estimate: float, controls: Sequence[str] | None = None, challenge: str | None = None
) -> "Swing":
    """Morrison's update as a compass to work by hand, beside the x plane.

    Parameters
    ----------
    problem : Problem
        Of one or two variables.
    w, estimate : float
        Where the controls start. The estimate must be below the minimum, or above the maximum.
    controls : list of str, optional
        Any of "swing" (the Update button), "estimate", "w" and "x"; the default is all four. Or ["wall"], which
        has no compass: it relaxes the constraints, and shows how much the optimal f improves.
    challenge : "nearest" or "overshoot", optional
        The compass opens to an x of your choosing. Find the nearest image, or make the update pass the optimum.

    Examples
    --------
    >>> import complexlib as cl
    >>> view = swing(cl.problems.disc, w=0.5, estimate=-1, controls=["swing"])
    """
    if challenge not in (None, *CHALLENGES):
        raise ValueError(f'challenge must be "nearest" or "overshoot", not {challenge!r}.')
    needed, task = CHALLENGES[challenge] if challenge else ([], "")
    chosen = {*needed, *([controls] if isinstance(controls, str) else controls or ())}
    if chosen != {"wall"} and not chosen <= set(CONTROLS):
        raise ValueError(f'controls must be some of {list(CONTROLS)}, or ["wall"] with no challenge; not {controls!r}.')
    return Swing(Places(problem, w, estimate), CONTROLS if controls is challenge is None else chosen, challenge, task)


class Swing(LiveView):
    """What `swing` returns."""

    _kind = "swing"
    _scripts = ("explorer/path.js", "morrison_update/swing.js")

    def __init__(self, places: Places, controls: Any, challenge: str | None, task: str) -> None:
        self._places, land, problem = places, places.land, places.land.problem
        plane = Backdrop(land.window, land.plane.labels, keep_clear=land.flat(land.optimum))
        add_contours(plane, land.probe.merit(exterior(problem, 0), land.points[:: 2 if problem.n > 1 else 1, ::2]))
        add_constraints(plane, land.probe, land.points[:: 2 if problem.n > 1 else 1, ::2], ("hatched",))
        frame = Backdrop(places.window(LOW, HIGH), places.labels)
        self._data = {
            "title": f"{'Relaxing a constraint' if 'wall' in controls else 'Morrison’s compass'} on {problem.name}",
            "note": land.remark or "Hatched: infeasible. The attainable set holds the images of all the x shown.",
            "controls": dict.fromkeys(sorted(controls), True),
            "challenge": challenge,
            "task": task,
            "w": places.w,
            "gap": places.gap,
            "unit": places.unit,
            "fStar": land.f_star,
            "reach": [1.01 * places.gap * HIGH.real, 1.01 * places.gap * HIGH.imag],
            "roof": places.roof,
            "highest": places.highest,
            "frame": frame.data | {"title": "The objective-violation plane"},
            "plane": bare(plane.data, "The x plane" if problem.n > 1 else "The x axis"),
            "variables": problem.n,
            "columns": land.heights.shape[1],
            "heights": compact(land.heights, 4),
            "breaches": compact(land.violations, 4),
            "path": _rounded(land.path[:, :4]),
            "paths": [_rounded(path) for path in places.paths],
            "edges": [_rounded(edge) for edge in places.edges],
            "region": _rounded(places.region),
        }

    def still(self) -> Picture:
        """A matplotlib figure of the first update. A challenge's does not give the answer away."""
        data, places, land = self._data, self._places, self._places.land
        caption = data["task"] or "Open the compass to the nearest point of the attainable set. Turn it to the axis."
        if wall := "wall" in data["controls"]:
            caption = "Relax the constraint, and the optimum moves along the boundary of the attainable set."
        swings = int(not (wall or data["task"]))
        facts = f"w = {places.w:.4g} · estimate = {places.shown(-places.gap)[0]:.4g} · " * (not wall)
        facts += f"f* = {land.f_star:.4g}"
        with sheet([data["frame"], data["plane"]], [], caption, facts, data["note"], data["title"] + ".") as drawn:
            picture, (panel, side) = drawn
            places.draw(panel, swings, angle=swings > 0 and "w" in data["controls"] and "x" not in data["controls"])
            mark(side, "optimum", land.flat(land.optimum))
            mark(side, "best", [land.flat(places.nearest(-places.gap)[:2])] * swings)
        return picture


def _rounded(rows: Any) -> list[Any]:
    return [compact(row, 7) for row in rows]
