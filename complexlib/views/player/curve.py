"""The player's convergence chart."""

from math import ceil, floor, log10

import numpy as np

from complexlib.arrays import Array
from complexlib.solver.run import QUADRATIC, Run
from complexlib.solver.trace import State
from complexlib.views.geometry.backdrop import SIDE, Tick, power_ticks, ticks
from complexlib.views.player.payload import CurveData

WIDE_RANGE = 1000  # positive values that span this factor get a logarithmic axis
MOST_DIVIDERS = 9  # lines between one complex and the next; more would hide the curve


def symbol_of(run: Run) -> str:
    """The letter for what the run's complexes minimised."""
    return "Q" if run.method == QUADRATIC else "F" if run.trace.legs[0].penalised else "f"


def convergence(run: Run, states: list[State], f_star: float | None) -> CurveData:
    """The best value against the evaluations spent."""
    spent, last = [state.nfev for state in states] + [run.nfev], max(run.nfev, 1)
    label, values, is_logarithmic = _values(run, states, spent, f_star)
    heights, (bottom, top), y_ticks = _on_log_axis(values) if is_logarithmic else _on_linear_axis(values)
    digits, x_ticks = ceil(3 - log10(top - bottom)), ticks(0, last)
    dividers = [round(SIDE * state.nfev / last) for state in states[1:] if state.draws]
    return CurveData(
        title="Convergence" if np.isfinite(run.fun) else "No value was found",
        wide=True,
        window=[0, bottom, last, top],
        shapes=[("strut", [[x, 0, x, SIDE] for x in dividers])] if 0 < len(dividers) <= MOST_DIVIDERS else [],
        labels=[],
        axes=["evaluations", label],
        ticks=[x_ticks[::2] if len(x_ticks) > 3 else x_ticks, y_ticks],
        spent=spent,
        heights=[round(height, digits) for height in heights.tolist()],
    )


def _values(run: Run, states: list[State], spent: list[int], f_star: float | None) -> tuple[str, Array, bool]:
    """What to plot: its name, its values, and whether they suit a logarithmic axis."""
    # solve rescales its F at every stage, so only f can be compared across its run.
    if run.trace.legs[0].penalised and run.method != "solve":
        merits = np.array([state.values[state.best] for state in [*states, states[-1]]])
        return f"best {symbol_of(run)}", merits, bool(merits.min() >= 0)
    known = np.append(np.nan, run.history())
    first = next(iter(known[np.isfinite(known)]), 0.0)  # a recorded search may yield before it has any value
    values = np.nan_to_num(known[spent], nan=first)
    if f_star is not None:
        return "error in f", abs(values - f_star), True
    return "best f", values, bool(values.min() >= 0 and values.max() > WIDE_RANGE * values.min())


def _on_log_axis(values: Array) -> tuple[Array, tuple[float, float], list[Tick]]:
    heights = np.log10(np.maximum(values, values[values > 0].min(initial=1) / 2))  # 0 goes just below the rest
    low, high = floor(heights.min()), floor(heights.max()) + 1
    return heights, (float(low), float(high)), power_ticks(low, high, 5)


def _on_linear_axis(values: Array) -> tuple[Array, tuple[float, float], list[Tick]]:
    margin = max(0.05 * np.ptp(values), 1e-9 * abs(values).max()) or 1.0
    bottom, top = values.min() - margin, values.max() + margin
    return values, (bottom, top), ticks(bottom, top)
