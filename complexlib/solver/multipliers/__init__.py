"""What a run says about its answer.

constraints.py  Which constraints are active.
kkt.py          Their Lagrange multipliers.
changes.py      Whether the problem's functions are still those of the run.
"""

from complexlib.solver.multipliers.constraints import Constraint, active, values_at
from complexlib.solver.multipliers.kkt import Multipliers, multipliers

__all__ = ["Constraint", "Multipliers", "active", "multipliers", "values_at"]
