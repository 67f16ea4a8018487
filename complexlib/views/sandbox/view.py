"""The sandbox: its arguments, checked, and everything that its scripts are sent."""

from collections.abc import Collection
from math import ceil, floor, log10, sqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from complexlib.arrays import Array
from complexlib.solver import validate
from complexlib.solver.merit import barrier, morrison
from complexlib.solver.problem import Problem, require_problem
from complexlib.solver.search import Rules
from complexlib.solver.status import MESSAGES
from complexlib.views.drawing.picture import Picture
from complexlib.views.geometry import direct_calls as cost
from complexlib.views.geometry.backdrop import Backdrop, power_of_ten, ticks
from complexlib.views.geometry.contours import add_constraints, add_contours
from complexlib.views.geometry.grids import grid
from complexlib.views.geometry.optimum import find_optimum
from complexlib.views.geometry.probe import ProblemProbe
from complexlib.views.geometry.projection import choose_plane
from complexlib.views.sandbox.setting import Setting, settle
from complexlib.views.sandbox.still import draw_opening
from complexlib.views.sandbox.surface import describe, generator_state
from complexlib.views.web.captions import CAPTIONS
from complexlib.views.web.embed import LiveView

MOST_VERTICES, MOST_EVALUATIONS = 30, 20_000  # beyond these, a drag would stutter
SEEDS = 20  # how many "New seed" goes through
CALLS = 12_000  # about how often the functions are called for a sandbox and its still

# name: (the methods that it suits, its words)
CHALLENGES = {
    "step-iii": ("AB", "Place the vertices so that the very first step is a Step III."),
    "collapse": ("A", "Make the complex degenerate, so that the search stops far from the optimum."),
    "overshoot": ("B", "Make a stage carry the estimate more than {margin:g} past the optimum."),
}
CONTROLS = (
    "vertices",
    "alpha",
    "beta",
    "N",
    "w",
    "estimate",
    "epsilon",
    "steps",
    "your_turn",
    "pin",
    "seed",
    "reset",
    "chart",
)
CONVERGED = {
    "A": "The values at the vertices agree, so the stopping test (eq. 8) ends the search.",
    "B": "F reached 0, so the final test (eq. 18) ends the search.",
}


def sandbox(
    problem: Problem,
    *,
    method: str = "A",
    vertices: ArrayLike | None = None,
    seed: int = 0,
    N: int | None = None,
    alpha: float = 1.3,
    beta: float = 0.5,
    w: float = 1.0,
    estimate: float | None = None,
    epsilon: float | None = None,
    max_evaluations: int | None = None,
    challenge: str | None = None,
    your_turn: bool = False,
    one_step: bool = False,
    controls: Collection[str] | None = None,
) -> "Sandbox":
    """A complex to grab: drag it, and the whole search runs again. It needs no kernel once it is shown.

    The page works from samples of the functions, and says so where they cannot be trusted. They are
    sampled on both sides of each constraint; for Method A, never outside the bounds.

    Parameters
    ----------
    problem : Problem
        In two variables. If x0 is infeasible, Method A's sandbox starts from a feasible point, and says so.
    method : "A" or "B"
    vertices : array_like, optional
        The first complex, with one row for each vertex. The default is Step 0's.
    seed, N, alpha, beta, w, epsilon
        The opening settings, as in `method_a` and `method_b`.
    estimate : float, optional
        Method B's first estimate. The default is a round number on the safe side of the optimum.
    max_evaluations : int, optional
        The budget of each run: by default 300 for Method A, and 4,000 for Method B.
    challenge : "step-iii", "collapse" or "overshoot", optional
        Something to bring about by hand. The view states it, and says when it is met.
    your_turn : bool
        Open by asking where the next trial point will land. Three close guesses in a row win.
    one_step : bool
        Show only the first step, beside its equation.
    controls : list of str, optional
        Which to offer, of "vertices"; the sliders "alpha", "beta", "N", "w", "estimate" and "epsilon"; "steps" (Play,
        Back and Next), "your_turn", "pin", "seed", "reset" and "chart". The default is all, or with `one_step`
        the first two.

    Returns
    -------
    Sandbox

    Examples
    --------
    >>> import complexlib as cl
    >>> view = cl.sandbox(cl.problems.obstacle, challenge="step-iii")
    >>> view.still().alt
    'Method A on Obstacle. N = 4 · alpha = 1.3 · beta = 0.5. The first complex.'
    """
    _require_suitable(problem, method, challenge)
    walled, placed = method == "A", _first_complex(vertices, N)
    rules = Rules.checked(2, len(placed) or N, alpha, beta)
    budget = (300 if walled else 4000) if max_evaluations is None else max_evaluations
    settings: dict[str, Any] = {
        "N": rules.N,
        "alpha": rules.alpha,
        "beta": rules.beta,
        "epsilon": (1e-10 if walled else 1e-3) if epsilon is None else validate.positive("epsilon", epsilon),
        "budget": validate.count("max_evaluations", budget, min(rules.N, MOST_VERTICES), " (N)"),
        "placed": placed.tolist(),
    }
    if rules.N > MOST_VERTICES or settings["budget"] > MOST_EVALUATIONS:
        raise ValueError(
            f"A sandbox runs its search at every move, so it takes at most {MOST_VERTICES} vertices and "
            f"{MOST_EVALUATIONS:,} evaluations. For more, use cl.play(cl.method_{method.lower()}(...))."
        )
    if walled and (estimate is not None or w != 1):
        raise ValueError('w and estimate belong to Method B: add method="B".')
    if not walled:
        settings["w"] = validate.positive("w", w)
        settings["estimate"] = None if estimate is None else validate.number("estimate", estimate)
    for k, x in enumerate(placed, 1):
        if reason := (barrier(problem) if walled else morrison(problem, 0, w))(x)[-1]:
            raise ValueError(f"Method {method} rejects vertex {k}, {x.tolist()}: {reason}.")
    if one_step and challenge not in (None, "step-iii"):
        raise ValueError(f'The challenge "{challenge}" is about a whole run. Leave one_step out.')
    offered = _controls(controls, walled) if controls is not None else CONTROLS[: 2 if one_step else None]
    task = {"challenge": challenge, "turn": bool(your_turn), "oneStep": bool(one_step), "controls": offered}
    return Sandbox(problem, settings, validate.count("seed", seed, 0), task)


def _controls(given: Any, walled: bool) -> tuple[str, ...]:
    names = tuple(given) if np.iterable(given) and not isinstance(given, str) else (given,)
    known = [name for name in CONTROLS if not walled or name not in ("w", "estimate", "epsilon")]
    if unknown := [name for name in names if name not in known]:
        raise ValueError(f"Method {'BA'[walled]}'s sandbox has no control {unknown[0]!r}. It has {', '.join(known)}.")
    return names


def _require_suitable(problem: Problem, method: str, challenge: str | None) -> None:
    require_problem(problem)
    if problem.n != 2:
        raise ValueError(f"A sandbox needs two variables, and {problem.name} has {problem.n}. Use cl.play instead.")
    if (problem.lower == problem.upper).any():
        raise ValueError(f"A sandbox needs two free variables, but the bounds of {problem.name} fix one.")
    if method not in ("A", "B"):
        raise ValueError(f'method must be "A" or "B", not {method!r}.')
    if method == "A" and problem.has_equalities:
        raise ValueError('Method A cannot take an equality constraint: a random point never meets one. Use method="B".')
    if challenge not in (None, *CHALLENGES):
        raise ValueError(f"There is no challenge called {challenge!r}. The challenges are {', '.join(CHALLENGES)}.")
    if challenge and method not in CHALLENGES[challenge][0]:
        raise ValueError(f'The challenge "{challenge}" needs method="{CHALLENGES[challenge][0]}".')


def _first_complex(vertices: Any, N: int | None) -> Array:
    if vertices is None:
        return np.empty((0, 2))
    rows = [validate.vector("Each vertex", row) for row in vertices] if np.iterable(vertices) else []
    if len(rows) < 3 or any(row.size != 2 for row in rows):
        raise ValueError(f"vertices must be three or more pairs, such as [(0, 0), (1, 0), (0, 1)], not {vertices!r}.")
    if N not in (None, len(rows)):
        raise ValueError(f"N is {N!r}, but there are {len(rows)} vertices. Leave N out.")
    return np.array(rows)


class Sandbox(LiveView):
    """What `sandbox` returns."""

    _kind = "sandbox"
    _scripts = tuple(
        f"sandbox/{name}.js"
        for name in ("search", "terrain", "scenes", "charts", "verdicts", "challenges", "state", "hands", "sandbox")
    )

    def __init__(self, problem: Problem, settings: dict[str, Any], seed: int, task: dict[str, Any]):
        method, challenge, optimum = (
            "B" if "w" in settings else "A",
            task["challenge"],
            find_optimum(ProblemProbe(problem)),
        )
        if challenge in ("collapse", "overshoot") and not optimum:
            raise ValueError(f'The challenge "{challenge}" needs an optimum, and a search found none.')
        placed = np.reshape(settings["placed"], (-1, 2))
        start = np.clip(problem.x0, problem.lower, problem.upper)
        nearby = np.clip(start + np.linspace(-0.1, 0.1, 5)[:, None] * problem.D, problem.lower, problem.upper)
        with cost.affordable(lambda x: (problem.f(x), problem.g(x), problem.h(x)), nearby, CALLS, least=0.1) as share:
            setting = settle(problem, optimum, placed, walled=method == "A", share=share)
            if settings.get("estimate", 0) is None:
                place = 10 ** floor(log10(setting.gap))
                settings["estimate"] = float(
                    f"{round((setting.level - problem.sign * setting.gap) / place) * place:.12g}"
                )
            self._problem, self._backdrop = setting.problem, _backdrop(setting, settings, round(41 * sqrt(share)))

        margin = 10.0 ** round(log10(setting.gap) - 2)
        banner = f"Challenge. {CHALLENGES[challenge][1].format(margin=margin)}" if challenge else ""
        caveat = "" if setting.surface.exact else "An approximation, from samples of the functions."
        self._data = task | {
            "title": f"Method {method} on {problem.name}",
            "note": f"{caveat} {setting.remark}".strip(),
            "remark": setting.remark,  # the still's whole note: its run is no approximation
            "problem": describe(setting.problem, setting.surface),
            "settings": settings,
            "seed": seed,
            "seeds": [generator_state(seed + k) for k in range(SEEDS)],
            "sliders": {name: ends for name, ends in _sliders(setting, settings).items() if name in task["controls"]},
            "window": setting.window.ravel().tolist(),
            "backdrop": self._backdrop | {"shapes": []},  # the script traces its own, at any scale and any w
            "chart": _chart(setting, settings),
            "star": optimum and optimum.x.tolist(),
            "optimum": optimum and optimum.f,
            "margin": margin,  # an error that matters
            "noise": margin if caveat else margin / 1000,  # an error that can be told from none
            "task": banner or "Your turn. Predict three trial points in a row." * task["turn"],
            "captions": CAPTIONS | {"placed": "Step 0: the first complex, of {N} vertices, is placed by hand."},
            "endings": MESSAGES | {"converged": CONVERGED[method], "stages_spent": "20 stages did not bring F to 0."},
        }

    def still(self) -> Picture:
        """A matplotlib figure of the first complex, and of the library's own run from it."""
        return draw_opening(self._problem, self._backdrop, self._data)


def _backdrop(setting: Setting, settings: dict[str, Any], size: int) -> dict[str, Any]:
    problem, plane = setting.problem, choose_plane(setting.problem, None)
    taken = np.array([problem.x0, setting.optimum.x if setting.optimum else problem.x0, *settings["placed"]])
    backdrop, points = Backdrop(setting.window, plane.labels, taken), grid(plane, setting.window, problem.x0, size)
    penalised = "w" in settings
    probe = ProblemProbe(problem, feasible_only=not penalised)
    if penalised:
        add_contours(backdrop, probe.merit(morrison(problem, settings["estimate"], settings["w"]), points))
    else:
        add_contours(backdrop, probe.barrier(points))
    add_constraints(backdrop, probe, points, ("hatched",) if penalised else ("closed", "hatched"))
    return backdrop.data


def _estimates(setting: Setting, estimate: float) -> tuple[float, float]:
    """A range that holds the first estimate, and both sides of the optimum."""
    reach = setting.problem.sign * max(setting.gap, abs(estimate - setting.level))
    low, high = sorted([setting.level - 1.25 * reach, setting.level + 0.75 * reach])
    return low, high


def _sliders(setting: Setting, settings: dict[str, Any]) -> dict[str, Any]:
    ranges = {"alpha": (1.0, 3.0, 0.05), "beta": (0.05, 0.95, 0.05), "N": (3, 12, 1)}
    if "w" in settings:
        low, high = _estimates(setting, settings["estimate"])
        step = 10.0 ** floor(log10((high - low) / 20))
        ends = (float(f"{round(end / step) * step:.12g}") for end in (low, high))
        ranges |= {"w": (-2, 4, 0.1), "estimate": (next(ends), next(ends), step), "epsilon": (-6, -0.3, 0.1)}
    sliders = {}
    for name, (low, high, step) in ranges.items():
        logarithmic = name in ("w", "epsilon")
        at = log10(settings[name]) if logarithmic else settings[name]
        sliders[name] = {"min": min(low, at), "max": max(high, at), "step": step, "logarithmic": logarithmic}
    return sliders


def _chart(setting: Setting, settings: dict[str, Any]) -> dict[str, Any]:
    """Its axes are fixed, so that they hold still during a drag."""
    errors = "w" not in settings and bool(setting.optimum and setting.optimum.stated) and setting.surface.exact
    if errors:
        top = ceil(log10(setting.gap)) + 1
        label, low, high = "error in f", top - 12.5, top + 0.5
        marks = [(float(k), power_of_ten(k)) for k in range(top - 1, top - 13, -5)]
    elif "w" in settings:
        label, (low, high) = "estimate", _estimates(setting, settings["estimate"])
        marks = ticks(low, high)
    else:
        label, (low, high) = "best f", sorted(setting.level + setting.problem.sign * setting.gap * np.array([-0.3, 3]))
        marks = ticks(low, high)
    return {
        "window": [0, low, 1.03 * settings["budget"], high],
        "axes": ["evaluations", label],
        "ticks": [ticks(0, settings["budget"]), marks],
        "alt": f"The {label} against evaluations. Drag across it to step through the run.",
        "errors": errors,
        "shapes": [],
        "labels": [],
    }
