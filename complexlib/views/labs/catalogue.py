"""The course's labs."""

from collections.abc import Callable, Sequence
from itertools import combinations
from typing import Any

import ipywidgets as widgets
import numpy as np

from complexlib import paper, problems
from complexlib.solver.methods import method_a, method_b
from complexlib.solver.problem import Problem
from complexlib.solver.run import Run
from complexlib.solver.status import Status
from complexlib.views.explorer.view import explore
from complexlib.views.figures.charts import progress, roughly
from complexlib.views.figures.hexagon import hexagons
from complexlib.views.geometry.projection import Axes
from complexlib.views.labs.workbench import Lab, Result
from complexlib.views.player.view import play


def lab(name: str) -> Lab:
    """One of the course's labs.

    Parameters
    ----------
    name : str
        "search", "restarts", "shadows", "landscape", "stages", "trials", "scaling" or "hexagon".

    Examples
    --------
    >>> list(lab("search").controls)
    ['alpha', 'beta', 'N', 'seed']
    """
    if name not in LABS:
        raise ValueError(f"There is no lab called {name!r}. The labs are {', '.join(LABS)}.")
    return LABS[name]()


def _seed(first: int = 0) -> Any:
    return widgets.IntSlider(first, 0, 30, description="seed")


def _slider(description: str, options: Sequence[float], value: float) -> Any:
    return widgets.SelectionSlider(
        options=[(f"{each:g}", each) for each in options], value=value, description=description
    )


def _problem_menu(*options: Problem) -> Any:
    return widgets.Dropdown(options=[(problem.name, problem) for problem in options], description="problem")


def _planes(problem: Problem) -> list[tuple[str, Axes]]:
    return [(" and ".join(pair), pair) for pair in combinations(problem.variables, 2)] or [(problem.variables[0], (0,))]


def _outcome(run: Run) -> str:
    error = abs(run.fun - (run.problem.f_star or 0))
    ending = run.status.replace("_", " ")
    return f"After {run.nfev:,} evaluations ({ending}), f = {run.fun:.9g}: an error of {roughly(error)}."


def _estimates(run: Run) -> str:
    stages = " → ".join(f"{stage.estimate:.9g} ({stage.nfev:,})" for stage in run.stages)
    beyond = run.problem.sign * ((run.stages[-1].estimate or 0) - (run.problem.f_star or 0)) if run.stages else 0
    warning = f" The estimate is past the true optimum, by {roughly(beyond)}." if beyond > 0 else ""
    ending = "" if run.status is Status.STAGES_SPENT else f" {run.message}"
    return (
        f"Method B's estimate after each stage, with the evaluations so far: {stages or 'no stage was finished'}. "
        f"Compare f* = {run.problem.f_star:.9g}.{ending}{warning}"
    )


def _search() -> Lab:
    def experiment(alpha: float, beta: float, N: int, seed: int) -> Result:
        run = method_a(problems.triangle, alpha=alpha, beta=beta, N=N, seed=seed, max_evaluations=300)
        return play(run), _outcome(run)

    return Lab(
        experiment,
        alpha=_slider("alpha", [1, 1.1, 1.3, 1.6, 2, 3], 1.3),
        beta=_slider("beta", [0.1, 0.3, 0.5, 0.7, 0.9], 0.5),
        N=widgets.IntSlider(4, 3, 12, description="N"),
        seed=_seed(1),
    )


def _restarts() -> Lab:
    def experiment(problem: Problem, N: int, restarts: int, seed: int) -> Result:
        run = method_a(problem, N=N, restarts=restarts, seed=seed, max_evaluations=200 * (restarts + 1))
        return play(run), _outcome(run)

    return Lab(
        experiment,
        problem=_problem_menu(problems.disc, problems.obstacle, problems.triangle),
        N=widgets.IntSlider(3, 3, 12, description="N"),
        restarts=widgets.IntSlider(0, 0, 3, description="restarts"),
        seed=_seed(),
    )


def _shadows() -> Lab:
    def experiment(axes: Axes, N: int, seed: int) -> Result:
        run = method_a(problems.rosen_suzuki, N=N, seed=seed, max_evaluations=600)
        offsets = ", ".join(f"{offset:z.2f}" for offset in run.x - np.asarray(run.problem.x_star))
        return play(run, axes, step=-1), f"{_outcome(run)} x − x* = ({offsets})."

    planes = [*_planes(problems.rosen_suzuki), ("principal axes", "principal")]
    return Lab(
        experiment,
        axes=widgets.Dropdown(options=planes, description="plane"),
        N=widgets.IntSlider(8, 5, 16, description="N"),
        seed=_seed(1),
    )


def _landscape() -> Lab:
    def experiment(problem: Problem, axes: Axes, w: float, shortfall: float, seed: int) -> Result:
        f_star = problem.f_star or 0
        estimate = f_star - problem.sign * shortfall * abs(f_star)
        run = method_b(problem, estimate=estimate, w=w, epsilon=1e-4, max_stages=3, seed=seed)
        return explore(problem, axes, w=w, estimate=estimate, run=run, controls=()), _estimates(run)

    menu = _problem_menu(problems.rosen_suzuki, problems.fence, problems.circle, problems.box, problems.disc)
    slices = widgets.Dropdown(options=_planes(menu.value), description="slice")

    def offer_slices(_: object) -> None:
        with slices.hold_trait_notifications():
            slices.options = _planes(menu.value)
            slices.index = 0

    menu.observe(offer_slices, "value")
    return Lab(
        experiment,
        problem=menu,
        axes=slices,
        w=_slider("w", [0.1, 1, 10, 100, 1000], 10),
        shortfall=_slider("shortfall", [-0.05, 0.05, 0.2, 0.5, 1, 2], 0.2),
        seed=_seed(),
    )


def _stages() -> Lab:
    def experiment(w: float, estimate: float, epsilon: float, seed: int) -> Result:
        run = method_b(problems.disc, estimate=estimate, w=w, epsilon=epsilon, max_stages=3, seed=seed)
        return play(run), _estimates(run)

    return Lab(
        experiment,
        w=_slider("w", [0.1, 1, 10, 100, 1000], 10),
        estimate=_slider("first estimate", [-10, -1, 0, 0.5, 0.9, 1.5, 3], 0),
        epsilon=_slider("epsilon", [1e-6, 1e-4, 1e-3, 0.01, 0.1, 0.3], 1e-3),
        seed=_seed(),
    )


def _trials() -> Lab:
    def experiment(epsilon: float, w: float, seed: int) -> Result:
        (plain,), (restarted,) = paper.trials("1-1", [seed]), paper.trials("1-2", [seed])
        (staged,) = paper.trials("1-3", [seed], epsilon=epsilon, w=w)
        return progress({"Method B": staged, "Method A": plain, "Method A, restarted": restarted}), _estimates(staged)

    return Lab(
        experiment,
        epsilon=_slider("Method B's epsilon", [1e-6, 1e-5, 1e-4, 1e-3, 0.01], 1e-4),
        w=_slider("Method B's w", [1, 10, 100, 1000, 10000], 1000),
        seed=_seed(),
    )


def _scaling() -> Lab:
    def experiment(objective_scale: float, constraint_scale: float, seed: int) -> Result:
        problem = problems.box.replace(objective_scale=objective_scale, constraint_scale=constraint_scale)
        (run,) = paper.trials("2-3", [seed], problem=problem, max_evaluations=8000)
        verdict = f"{_estimates(run)} At the last point, the largest violation is {roughly(run.maxcv)}."
        return progress({"Method B": run}), verdict

    return Lab(
        experiment,
        objective_scale=_slider("divide f by", [1, 1e4, 1e5, 3e5, 1e6, 3e6, 1e7, 3e7, 1e8], 1e6),
        constraint_scale=_slider("divide g by", [1, 1e3, 1e4, 1e5, 1e6, 1e7], 1e5),
        seed=_seed(),
    )


def _hexagon() -> Lab:
    def experiment(stages: int, seed: int) -> Result:
        (by_method_a,) = paper.trials("3-1", [seed], max_evaluations=2000)
        (staged,) = paper.trials("3-3", [seed], max_stages=stages)
        shapes = {"Method A, 2000 evaluations": by_method_a.x, f"Method B, stage {len(staged.stages)}": staged.x}
        return hexagons(shapes, names="123456"), f"{_estimates(staged)} A dashed line is longer than 1."

    return Lab(experiment, stages=widgets.IntSlider(2, 1, 3, description="Method B's stages"), seed=_seed())


LABS: dict[str, Callable[[], Lab]] = {
    "search": _search,
    "restarts": _restarts,
    "shadows": _shadows,
    "landscape": _landscape,
    "stages": _stages,
    "trials": _trials,
    "scaling": _scaling,
    "hexagon": _hexagon,
}
