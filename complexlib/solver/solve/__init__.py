"""`solve`: Method B with five safeguards. Start at safeguards.py. The paper's own methods use none of this folder."""

from complexlib.solver.solve.safeguards import solve

__all__ = ["solve"]
