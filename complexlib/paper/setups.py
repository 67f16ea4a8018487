"""How the paper set up each of its nine tables."""

from dataclasses import dataclass
from typing import NotRequired, TypedDict

from complexlib import problems
from complexlib.solver.problem import Problem


class ArgumentsA(TypedDict):
    max_evaluations: int
    restarts: NotRequired[int]


class ArgumentsB(TypedDict):
    estimate: float
    w: float
    epsilon: float
    max_stages: int


@dataclass(frozen=True)
class Setup:
    """One table's problem, the arguments of its method, and the labels of its rows."""

    problem: Problem
    arguments: ArgumentsA | ArgumentsB
    rows: tuple[str, ...]
    staged: bool = False  # it is Method B, with a row for each stage
    restarted: bool = False  # it is Method A, with a row for each of two starts

    @property
    def counts(self) -> list[int]:
        """The evaluations at each row of a Method A table."""
        counts = list(map(int, self.rows))
        return [counts[0], sum(counts)] if self.restarted else counts

    @property
    def method(self) -> str:
        if self.staged:
            return "Method B"
        return "Method A with a restart" if self.restarted else "Method A"


def _example(number: int, problem: Problem, counts: list[int], restart: int, method_b: ArgumentsB) -> dict[str, Setup]:
    """An example's three tables: Method A at `counts`, Method A with a restart after `restart`, and Method B."""
    two_starts = ArgumentsA(max_evaluations=2 * restart, restarts=1)
    stages = range(1, method_b["max_stages"] + 1)
    return {
        f"{number}-1": Setup(problem, ArgumentsA(max_evaluations=counts[-1]), tuple(map(str, counts))),
        f"{number}-2": Setup(problem, two_starts, (f"{restart}", f"+{restart}"), restarted=True),
        f"{number}-3": Setup(problem, method_b, tuple(map(str, stages)), staged=True),
    }


_METHOD_B = {
    1: ArgumentsB(estimate=-100, w=1000, epsilon=1e-3, max_stages=3),
    2: ArgumentsB(estimate=1e7, w=100, epsilon=1e-5, max_stages=4),
    3: ArgumentsB(estimate=2, w=1, epsilon=1e-3, max_stages=4),
}
_SETUPS = (
    _example(1, problems.rosen_suzuki, [200, 400, 800, 1600], 800, _METHOD_B[1])
    | _example(2, problems.box, [500, 1000, 2000, 4000], 3000, _METHOD_B[2])
    | _example(3, problems.hexagon, [1000, 2000, 3000, 4000], 3000, _METHOD_B[3])
)


def setup(number: str) -> Setup:
    """The setup of a table, such as "1-1"."""
    if number not in _SETUPS:
        raise ValueError(f"The paper has no table {number!r}. Its tables are {', '.join(map(repr, _SETUPS))}.")
    return _SETUPS[number]
