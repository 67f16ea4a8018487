"""What a run says about its answer: the active constraints (constraints.py), and their multipliers (kkt.py)."""

from complexlib.solver.multipliers.constraints import Constraint, active, values_at
from complexlib.solver.multipliers.kkt import Multipliers, multipliers

__all__ = ["Constraint", "Multipliers", "active", "multipliers", "values_at"]
