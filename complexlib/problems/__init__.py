"""The paper's three examples, and small problems to teach with.

They use only +, -, * and /, whose results are the same on every processor, so a seed gives the same run anywhere.
"""

from complexlib.problems.examples import box, hexagon, rosen_suzuki
from complexlib.problems.teaching import circle, disc, fence, obstacle, triangle

__all__ = ["box", "circle", "disc", "fence", "hexagon", "obstacle", "rosen_suzuki", "triangle"]
