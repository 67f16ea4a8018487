"""Box's complex method, Morrison's penalty function, and pictures of both.

Importing this package loads NumPy alone. The plotting libraries load with the first picture.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from complexlib import problems
from complexlib.solver.methods import method_a, method_b
from complexlib.solver.problem import Problem
from complexlib.solver.recorder import unfinished_run
from complexlib.solver.run import Run
from complexlib.solver.status import Status

if TYPE_CHECKING:
    from complexlib.views import explore, play

__all__ = ["Problem", "Run", "Status", "explore", "method_a", "method_b", "play", "problems", "unfinished_run"]


def __getattr__(name: str) -> Any:
    if name in ("explore", "play"):
        return getattr(import_module("complexlib.views"), name)
    raise AttributeError(f"module 'complexlib' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
