"""The type of every vector and matrix in the package."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
