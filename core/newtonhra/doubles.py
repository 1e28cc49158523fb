"""What the compiled kernels and the rest of the engine both know about doubles."""

import numpy as np
from numpy.typing import NDArray

U = 2.0**-53
"""The unit roundoff."""

ZERO_EXPONENT = -(2**40)
"""The exponent that zero is given, so that it never sets the scale of a sum."""

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
