"""What the compiled kernels and the rest of the engine both know about doubles."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

U = 2.0**-53
"""The unit roundoff."""

ROUND_UP = 1 + 2.0**-20
"""A factor on every bound that covers the roundings made in computing the bound itself."""

ZERO_EXPONENT = -(2**40)
"""The exponent that zero is given, so that it never sets the scale of a sum."""

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]


def two_sum(a: Any, b: Any) -> tuple[Any, Any]:
    """a + b, and exactly what its rounding left out."""
    total = a + b
    from_b = total - a
    return total, (a - (total - from_b)) + (b - from_b)
