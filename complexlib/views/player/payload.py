"""What the player's script and its still both draw from."""

from typing import NamedTuple, TypedDict

from complexlib.views.geometry.backdrop import BackdropData

NO_POINT = -1


class PartData(NamedTuple):
    """One frame of the animation: a part of a step. A long run has thousands, so JSON holds it as a short list."""

    kind: str  # a role in style.MARKS, or "start", "state" or "end"
    caption: int
    point: int  # the one that this part examines, or NO_POINT


class StateData(TypedDict):
    """One state of the complex. Points, captions, scenes and zooms are indices into the lists of `PlayerData`."""

    i: int  # its index in the run's trace
    leg: int
    nfev: int
    f: float | None
    vertices: list[int]
    lead: int  # the best point so far
    best: int | None  # a position in `vertices`, as is `worst`
    worst: int | None
    misses: list[int]  # the points that Step 0 drew and rejected
    parts: list[PartData]
    scene: int
    zoom: int
    close: bool  # whether the close-up is the large picture


class CurveData(BackdropData):
    spent: list[int]  # the evaluations so far at each state, and then at the end of the run
    heights: list[float]  # the best value then, in the chart's own scale


class PlayerData(TypedDict):
    title: str
    note: str
    symbol: str  # f, F or Q: what the complexes minimised
    stepped: bool  # the run has the paper's steps, which a recorded search has not
    legs: list[str]  # the title of each complex
    sketched: bool  # the scenes show the best vertex as a shape, in place of the plane
    optimum: list[float] | None
    states: list[StateData]
    points: list[list[float | None]]  # three columns: x, y and the value
    captions: list[str]
    scenes: list[BackdropData]  # whole views
    zooms: list[BackdropData]  # close-ups
    curve: CurveData
    opening: int  # the position in `states` to open at
    rewind: bool  # Play goes back to the start, because the user did not choose the opening
