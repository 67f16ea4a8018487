"""What a run says about its answer. This is not in the paper.

answer.py       What `Run` calls. Start here.
constraints.py  Which constraints are active.
kkt.py          Their Lagrange multipliers.
changes.py      Whether the problem's functions are still those of the run.
"""

from complexlib.multipliers.answer import Answer
from complexlib.multipliers.constraints import Constraint, active, values_at
from complexlib.multipliers.kkt import Multipliers, multipliers

__all__ = ["Answer", "Constraint", "Multipliers", "active", "multipliers", "values_at"]
