import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra import Wide
from newtonhra.tables import plus_minus, rounded_pair


@pytest.mark.parametrize(
    ("value", "error", "text"),
    [
        (0.106143, 0.000118, "0.10614 ± 0.00013"),
        (2.5, 0.05, "2.500 ± 0.050"),
        (2.51234, 0.0999, "2.51 ± 0.11"),
        (-8160.3, 860.0, "-8160 ± 870"),
        (1.6, 2550.0, "0 ± 2600"),
        (-1e-5, 0.3, "0.00 ± 0.31"),
        (1e-13, 2.4e-11, "0 ± 2.5e-11"),
        (123456789.0, 4e4, "1.23457e+08 ± 4.1e+04"),
        (Wide(0.5, 3001), Wide(0.5, 2991), "1.2302e+903 ± 1.3e+900"),
        (2.0, 0.0, "2 ± 0"),
        (2.5, math.inf, "2.5 ± ∞"),
        (math.nan, math.nan, ""),
    ],
)
def test_the_digits_that_mean_something(value, error, text):
    assert plus_minus(value, error) == text


@given(st.floats(-1e30, 1e30), st.floats(1e-30, 1e30))
def test_what_is_shown_covers_what_was_meant(value, error):
    shown, reach = map(Fraction, rounded_pair(value, error))
    assert reach >= abs(shown - Fraction(repr(value))) + Fraction(error) * (1 - Fraction(1, 10**11))
    assert reach <= 1.2 * error + 2e-16 * abs(value)
