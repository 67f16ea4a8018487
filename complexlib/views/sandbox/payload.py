"""What the sandbox's scripts are sent. The fog sends its problems and settings in the same form."""

from math import isfinite
from typing import NotRequired, TypedDict

import numpy as np

from complexlib.solver.problem import Problem
from complexlib.views.geometry.backdrop import BackdropData
from complexlib.views.sandbox.surface import Surface


class Settings(TypedDict):
    """The settings of one run, named as in `method_a` and `method_b`."""

    method: str  # "A" or "B"
    N: int
    alpha: float
    beta: float
    epsilon: float
    budget: int
    placed: list[list[float]]  # the first complex, if it is placed by hand
    w: NotRequired[float]  # this and the estimate are Method B's
    estimate: NotRequired[float]


class GeneratorState(TypedDict):
    """Where a seed starts NumPy's generator. The numbers have 128 bits, so they are sent as text."""

    state: str
    increment: str


class Layer(TypedDict):
    """The samples of one function, row by row."""

    values: list[float | None]
    holes: list[int]  # the nodes that stand for places where it is not finite


class SurfaceData(TypedDict):
    nodes: list[list[float]]  # along each of the two axes
    layers: list[Layer]  # f, each g, and each h
    exact: bool
    doubts: list[int]  # for each cell, row by row: how far f may be off, as a power of ten
    cellsNearHoles: list[int]


class Bounds(TypedDict):
    low: float | None
    high: float | None


class ProblemData(TypedDict):
    surface: SurfaceData
    inequalities: int  # how many of the layers are a g
    x0: list[float]
    D: list[float]
    bounds: list[Bounds]
    variables: list[str]
    sign: float
    objectiveScale: float
    constraintScale: float


class SliderData(TypedDict):
    name: str  # of the setting
    min: float
    max: float
    step: float
    logarithmic: bool  # then min, max and step are of the power of ten


class OptimumData(TypedDict):
    x: list[float]
    f: float


class SandboxData(TypedDict):
    title: str
    note: str
    task: str  # the words above the picture
    challenge: str | None
    opensWithQuiz: bool
    oneStep: bool
    controls: list[str]
    sliders: list[SliderData]
    problem: ProblemData
    settings: Settings
    seed: int
    generators: list[GeneratorState]  # for that seed, and those that follow it
    window: list[float]
    backdrop: BackdropData
    chart: BackdropData
    chartShowsError: bool
    optimum: OptimumData | None
    realEnding: float | None  # the opening run's f on the real functions, if the samples could give another
    margin: float  # an error in f that matters
    tolerance: float  # an error in f that is not worth a mention
    noise: float  # the least overshoot that can be told from none
    balancedW: float  # with a smaller w, Method B is slow
    captions: dict[str, str]  # for each part of a step
    endings: dict[str, str]  # for each status


def generator_state(seed: int) -> GeneratorState:
    state = np.random.PCG64(seed).state["state"]
    return GeneratorState(state=str(state["state"]), increment=str(state["inc"]))


def problem_data(problem: Problem, surface: Surface) -> ProblemData:
    limits = zip(problem.lower.tolist(), problem.upper.tolist(), strict=True)
    return ProblemData(
        surface=surface_data(surface),
        inequalities=surface.samples.inequalities,
        x0=problem.x0.tolist(),
        D=problem.D.tolist(),
        bounds=[Bounds(low=_finite_or_none(low), high=_finite_or_none(high)) for low, high in limits],
        variables=list(problem.variables),
        sign=problem.sign,
        objectiveScale=problem.objective_scale,
        constraintScale=problem.constraint_scale,
    )


def surface_data(surface: Surface) -> SurfaceData:
    layers = [
        Layer(values=list(map(_finite_or_none, values.ravel().tolist())), holes=np.flatnonzero(holes).tolist())
        for values, holes in zip(np.moveaxis(surface.table, -1, 0), np.moveaxis(surface.holes, -1, 0), strict=True)
    ]
    return SurfaceData(
        nodes=[each.tolist() for each in surface.nodes],
        layers=layers,
        exact=surface.exact,
        doubts=surface.doubts.ravel().tolist(),
        cellsNearHoles=np.flatnonzero(surface.near_holes).tolist(),
    )


def _finite_or_none(value: float) -> float | None:
    return value if isfinite(value) else None
