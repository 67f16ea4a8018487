"""Runs, read into the tables and the line-ups that rebuild.js shows."""

from collections.abc import Mapping, Sequence
from math import ceil, floor
from typing import Any

import numpy as np

from complexlib import paper
from complexlib.arrays import Array
from complexlib.paper.experiments import Trial
from complexlib.paper.setups import setup
from complexlib.solver.run import Run
from complexlib.views.drawing.picture import Picture
from complexlib.views.figures.charts import FLOOR
from complexlib.views.geometry.backdrop import power_of_ten, ticks
from complexlib.views.live_tables.still import draw_lineup, draw_tables
from complexlib.views.web.embed import LiveView

Tables = Mapping[str, Sequence[Trial]]

CURVE_POINTS = 80  # every row of a Method A table falls on one of them
STRIPS = "ABCDEF"


def rebuild(
    runs: Tables | Mapping[str, Tables], *, by: str = "", lineup: bool = False, tested: bool | None = None
) -> "Rebuild":
    """The paper's tables beside ours, live. Point at an entry to see its run, and ask for five more runs.

    Parameters
    ----------
    runs : dict
        Each table's number, with its runs, as `paper.computed` takes them. To choose between
        settings, give each setting's name with such a dict.
    by : str
        Whose code made the runs.
    lineup : bool
        Hide the five printed runs among five groups of five of ours, row by row. It needs 25 runs of a Method A table.
    tested : bool, optional
        Give the verdict of `paper.agrees`. By default there is none, unless there are several settings: the aim is
        then to make every table agree. False turns that off too.

    Examples
    --------
    >>> view = rebuild({"1-1": paper.trials("1-1", range(10))}, tested=True)
    >>> fit = rebuild({f"epsilon {e}": {"1-3": paper.trials("1-3", range(2), epsilon=e)} for e in (0.1, 0.01)})
    """
    if not isinstance(runs, Mapping) or not runs:
        raise TypeError('rebuild needs a dict from a table\'s number to its runs, such as {"1-1": runs}.')
    settings: Mapping[str, Any] = runs if all(isinstance(each, Mapping) for each in runs.values()) else {"": runs}
    numbers = list(next(iter(settings.values())))
    if not numbers or any(list(tables) != numbers for tables in settings.values()):
        raise ValueError("Each setting needs runs for the same tables, in the same order.")
    return Rebuild(settings, numbers, str(by), lineup, len(settings) > 1 if tested is None else tested)


class Rebuild(LiveView):
    """What `rebuild` returns."""

    _kind = "rebuild"
    _scripts = ("live_tables/rebuild.js",)

    def __init__(self, settings: Mapping[str, Tables], numbers: list[str], by: str, lineup: bool, tested: bool) -> None:
        tables = [
            [_table(number, runs[number], by, lineup, tested) for runs in settings.values()] for number in numbers
        ]
        self._data = {
            "title": f"{'A line-up for ' * lineup}Table {', '.join(numbers)}",
            "settings": list(map(str, settings)),
            "tested": tested,
            "lineup": lineup,
            "tables": [
                {"number": number, "printed": (printed := _cells(paper.printed(number))), "ours": ours}
                | {"chart": _chart(number, [printed, *ours], lineup)}
                for number, ours in zip(numbers, tables, strict=True)
            ],
        }

    def still(self) -> Picture:
        """A matplotlib figure of the first table, at the first setting."""
        return (draw_lineup if self._data["lineup"] else draw_tables)(self._data)


def _log_errors(values: Array, number: str) -> Array:
    return np.asarray(np.log10(np.maximum(abs(values - (setup(number).problem.f_star or 0)), FLOOR)).round(3))


def _cells(table: paper.Table) -> dict[str, Any]:
    """Each run's column of texts, and of points (evaluations, log error). An entry with no value has no point."""
    rows, header, title = table.layout()
    stated, errors = setup(table.number), _log_errors(table.values, table.number).T
    spent = np.broadcast_to(stated.counts, errors.shape) if table.evaluations is None else table.evaluations.T
    labels, *texts = zip(*rows, strict=True)
    points = [
        [[x, y] if np.isfinite(y) else None for x, y in zip(*each, strict=True)]
        for each in zip(spent.tolist(), errors.tolist(), strict=True)
    ]
    return {"title": title, "corner": header[0], "rows": labels, "texts": texts, "points": points}


def _table(number: str, runs: Sequence[Trial], by: str, lineup: bool, tested: bool) -> dict[str, Any]:
    table, stated = paper.computed(number, runs), setup(number)
    cells, verdict = _cells(table), paper.agrees(table) if tested else None
    cells |= {"verdict": [bool(verdict), repr(verdict) if tested else ""], "curves": cells["points"]}
    if by:
        cells["title"] = cells["title"].replace("here", f"by {by}")
    if lineup:
        return cells | {"lineups": _lineups(table)}
    if not stated.staged:
        counts = np.linspace(0, stated.counts[-1], CURVE_POINTS + 1).astype(int).clip(1)
        histories = [run.history()[counts.clip(max=run.nfev) - 1] for run in runs if isinstance(run, Run)]
        curves = np.dstack(np.broadcast_arrays(counts, _log_errors(np.array(histories), number)))
        cells["curves"] = [curve[np.isfinite(curve[:, 1])].tolist() for curve in curves]
    return cells


def _lineups(table: paper.Table) -> list[dict[str, Any]]:
    """One for each row, the last first. A reader who has seen a row's printed strip would know it again."""
    stated = setup(table.number)
    if stated.staged or table.values.shape[1] < 25 or not np.isfinite(table.values).all():
        raise ValueError("A line-up needs 25 or more runs of a Method A table, with a value in every entry.")
    ours, printed = (_log_errors(each.values, table.number) for each in (table, paper.printed(table.number)))
    random, lineups = np.random.default_rng(list(table.number.encode())), []
    for count, row, theirs in zip(stated.counts, ours, printed, strict=True):
        place = int(random.integers(len(STRIPS)))
        strips = np.insert(random.permutation(row)[:25].reshape(5, 5), place, theirs, axis=0)
        named = dict(zip(STRIPS, np.sort(strips).tolist(), strict=True))
        lineups.append({"title": f"Table {table.number}, after {count:,} evaluations", "place": place, "strips": named})
    return lineups[::-1]


def _chart(number: str, tables: list[dict[str, Any]], lineup: bool) -> dict[str, Any]:
    """One frame for every setting, so that it holds still."""
    spent, errors = np.transpose([point for table in tables for trial in table["points"] for point in trial if point])
    low, high = floor(errors.min() - 0.1), ceil(errors.max() + 0.1)
    powers = [(k, power_of_ten(k)) for k in range(high, low - 1, -ceil((high - low) / 6))]
    label = f"distance of {'estimate' if setup(number).staged else 'best f'} from f*"
    frame: tuple[Any, ...]
    if lineup:
        frame = [low, -5.6, high, 0.6], [label, ""], [powers[::-1], [(-k, name) for k, name in enumerate(STRIPS)]]
    else:
        frame = [0, low, 1.06 * spent.max(), high], ["evaluations", "distance from f*"], [ticks(0, spent.max()), powers]
    alt = f"Table {number}: the {label}, printed and computed."
    return dict(zip(("window", "axes", "ticks"), frame, strict=True)) | {"shapes": [], "labels": [], "alt": alt}
