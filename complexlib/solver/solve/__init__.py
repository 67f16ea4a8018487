"""`solve`: Method B with safeguards. The paper's own methods, one folder up, use none of this."""

from complexlib.solver.solve.safeguards import solve

__all__ = ["solve"]
