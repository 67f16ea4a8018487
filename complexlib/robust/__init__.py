"""`solve` and `scipy_method`: Method B with safeguards, which are not in the paper. Start at safeguards.py."""

from complexlib.robust.safeguards import solve

__all__ = ["solve"]
