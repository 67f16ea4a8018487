"""The player's convergence chart."""

from math import ceil, floor, log10
from typing import Any

import numpy as np

from complexlib.solver.run import QUADRATIC, Run
from complexlib.solver.trace import State
from complexlib.views.geometry.backdrop import SIDE, power_of_ten, ticks


def symbol_of(run: Run) -> str:
    """The letter for what the run's complexes minimised."""
    return "Q" if run.method == QUADRATIC else "F" if run.trace.legs[0].penalised else "f"


def convergence(run: Run, states: list[State], f_star: float | None) -> dict[str, Any]:
    """A backdrop, whose `line` has the best value at each state, and then at the end of the run."""
    # solve rescales its F at every stage, so only f can be compared across its run.
    penalised, last = run.trace.legs[0].penalised and run.method != "solve", max(run.nfev, 1)
    spent = [state.nfev for state in states] + [run.nfev]
    if penalised:
        heights = np.array([state.values[state.best] for state in [*states, states[-1]]])
    else:
        known = np.append(np.nan, run.history())
        first = next(iter(known[np.isfinite(known)]), 0.0)  # a recorded search may yield before it has any value
        heights = np.nan_to_num(known[spent], nan=first)
    label, logarithmic = f"best {symbol_of(run) if penalised else 'f'}", heights.min() >= 0
    logarithmic &= penalised or heights.max() > 1000 * heights.min()
    if not penalised and f_star is not None:
        label, logarithmic, heights = "error in f", True, abs(heights - f_star)
    if logarithmic:
        heights = np.log10(np.maximum(heights, heights[heights > 0].min(initial=1) / 2))
        low, high = floor(heights.min()), floor(heights.max()) + 1
        y_ticks = [(float(k), power_of_ten(k)) for k in range(high, low - 1, -ceil((high - low) / 5))]
        bottom, top = float(low), float(high)
    else:
        margin = max(0.05 * np.ptp(heights), 1e-9 * abs(heights).max()) or 1.0
        bottom, top = heights.min() - margin, heights.max() + margin
        y_ticks = ticks(bottom, top)
    digits, x_ticks = ceil(3 - log10(top - bottom)), ticks(0, last)
    starts = [round(SIDE * state.nfev / last) for state in states[1:] if state.draws]
    return {
        "title": "Convergence" if np.isfinite(run.fun) else "No value was found",
        "wide": True,
        "window": [0, bottom, last, top],
        "shapes": [["strut", [[x, 0, x, SIDE] for x in starts]]] if 0 < len(starts) < 10 else [],
        "labels": [],
        "axes": ["evaluations", label],
        "ticks": [x_ticks[:: 2 if len(x_ticks) > 3 else 1], y_ticks],
        "line": [spent, [round(height, digits) for height in heights.tolist()]],
    }
