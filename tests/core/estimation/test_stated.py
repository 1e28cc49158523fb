import math
from fractions import Fraction

import numpy as np
import pytest

from newtonhra.arithmetic import ExactVector
from newtonhra.errors import InputError
from newtonhra.estimation.stated import StatedUncertainty, row_uncertainties, standard_uncertainties

DATA = ExactVector(["1.50", "-20", "0.004"])
ROOT3 = math.sqrt(3)


@pytest.mark.parametrize(
    ("stated", "expected"),
    [
        (None, [0, 0, 0]),
        (0.1, [0.1] * 3),
        (Fraction(1, 4), [0.25] * 3),
        (np.array(0.5), [0.5] * 3),
        (" 2 % ", [0.03, 0.4, 0.00008]),
        ("±0.3", [0.3 / ROOT3] * 3),
        ("+-10%", [0.15 / ROOT3, 2 / ROOT3, 0.0004 / ROOT3]),
        (StatedUncertainty([1, 2, 0], limits=True), [1 / ROOT3, 2 / ROOT3, 0]),
        (["0.1", "5%", "+/-3"], [0.1, 1, ROOT3]),
        (np.array([0.1, 0.2, 0.3]), [0.1, 0.2, 0.3]),
        ("last-digit", [0.005 / ROOT3, 0.5 / ROOT3, 0.0005 / ROOT3]),
        (StatedUncertainty(["9", "1", "2", "3"]).take([3, 2, 1]), [3, 2, 1]),
    ],
)
def test_every_way_of_stating(stated, expected):
    np.testing.assert_allclose(standard_uncertainties(stated, DATA), expected, rtol=1e-15)


def test_error_bars_have_the_stated_length():
    found = row_uncertainties(["0.1", "±0.2", "0"], DATA)
    assert found.limited.tolist() == [False, True, False]
    np.testing.assert_allclose(found.as_stated, [0.1, 0.2, 0], rtol=1e-15)


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        ([1, -1, 1], "node in line 8 is negative"),
        (np.array([1, 1, np.nan]), "node in line 9 is missing"),
        (np.ma.array([1.0, 2.0, 3.0], mask=[0, 1, 0]), "node in line 8 is missing"),
        (["", 1, 1], "node in line 7 is missing"),
        ([1, None, 1], "node in line 8 is missing"),
        ([1, "n/a", 1], "node in line 8 cannot be used: 'n/a' is not a number"),
        ([1, math.inf, 1], "node in line 8 cannot be used"),
        ([1, 1], "row 3 has no uncertainty"),
        (np.ones((3, 1)), "one figure or one column"),
        ("-2%", "of the nodes is negative"),
        ("much", "of the nodes cannot be used"),
        ("1e400", "beyond the range of doubles"),
        ("1e-400", "beyond the range of doubles"),
    ],
)
def test_a_fault_names_its_row(stated, message):
    with pytest.raises(InputError, match=message):
        standard_uncertainties(stated, DATA, "node", ["line 7", "line 8", "line 9"])
