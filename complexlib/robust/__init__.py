"""`solve` and `scipy_method`: Method B with safeguards, which are not in the paper.

safeguards.py    `solve`, and the order of events. Start here.
stage.py         One stage: its subproblem, the complex that minimises it, and the outcome.
penalty.py       The penalty function that a stage minimises.
probe.py         The current point, and the scales and widths that are measured there.
valley.py        The direction in which to stretch a new complex.
roughness.py     Tests at an answer: for a kink, for noise, and for a plateau.
recorder.py      Which point to report if a run ends early.
settings.py      Every constant, with its reason.
scipy_bridge.py  SciPy's conventions, translated for `solve`.
"""

from complexlib.robust.safeguards import solve

__all__ = ["solve"]
