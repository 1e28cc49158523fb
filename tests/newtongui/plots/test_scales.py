import math
import re
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyqtgraph.Qt import QtGui

from newtongui.plots.axis import Axis
from newtongui.plots.column import Column
from newtongui.plots.scale import Frame, Scale
from newtongui.plots.style import Theme
from newtongui.plots.thinning import cut, thinned
from newtonhra.arithmetic import ExactVector, parse_number
from newtonhra.arithmetic.wide import WideArray

PLAIN = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹−", "-0123456789-")
starts = st.integers(-(10**20), 10**20) | st.integers(-300, 300)
powers = st.sampled_from([-5000, -310, -18, -6, -2, 0, 1, 4, 300, 735])


lengths = st.integers(60, 1200)


@pytest.fixture(scope="module", params=["bottom", "left"])
def axis(request, qapp):
    font = QtGui.QFont()
    font.setPixelSize(12)
    return Axis(request.param, Theme(False), font)


def value_of(label, note):
    scale, sign, offset = re.fullmatch(r"(?:×10(\S+))? ?(?:([+-]) (\S+))?", note.translate(PLAIN)).groups()
    shift = parse_number(sign + offset) if offset else 0
    return parse_number(label) * Fraction(10) ** int(scale or 0) + shift


@given(starts, st.integers(1, 10**5), powers, lengths)
def test_each_linear_label_with_its_note_is_the_value_at_its_place(axis, start, width, power, length):
    low, high = (Fraction(end, 7) * Fraction(10) ** power for end in (start, start + width))
    ticks, note = axis.number_ticks(Scale((low, high), False, length))
    assert 2 <= len(ticks) <= length / 10 + 1
    for share, label in ticks:
        value = value_of(label, note)
        assert len(label) <= 7
        assert abs((value - low) / (high - low) - Fraction(share)) < 1e-12


@given(st.floats(-2000, 2000), st.floats(1, 4) | st.floats(1, 5000), lengths)
def test_each_log_label_is_the_value_at_its_place(axis, low, width, length):
    ticks, note = axis.number_ticks(Scale((Fraction(low), Fraction(low + width)), True, length))
    labelled = [tick for tick in ticks if tick[1]]
    assert labelled and not note
    for share, label in labelled:
        power = re.fullmatch(r"(?:(\d)×)?10\^(−?\d+)", label)
        log = (
            np.log10(int(power[1] or 1)) + int(power[2].translate(PLAIN)) if power else np.log10(float(label))
        )
        assert low + share * width == pytest.approx(log, abs=1e-9)


@given(st.floats(-2000, 2000), st.floats(1e-6, 0.99), lengths)
def test_so_is_each_label_within_one_decade(axis, low, width, length):
    ticks, note = axis.number_ticks(Scale((Fraction(low), Fraction(low) + Fraction(width)), True, length))
    assert ticks
    for share, label in ticks:
        value = value_of(label, note)
        log = math.log10(value.numerator) - math.log10(value.denominator)
        assert low + share * width == pytest.approx(log, abs=1e-9)


@given(starts, st.lists(st.integers(0, 1000), min_size=2, max_size=9, unique=True), powers)
def test_exact_values_land_where_rational_arithmetic_puts_them(start, steps, power):
    values = [(start + step) * Fraction(10) ** power for step in steps]
    low, high = min(values), max(values)
    for column in Column(values), Column(ExactVector(values)):
        assert all(
            abs(a - b) <= (high - low) / 10**6 for a, b in zip(column.extent(False), (low, high), strict=True)
        )
        expected = [float((value - low) / (high - low)) for value in values]
        assert column.shares((low, high), False) == pytest.approx(expected, abs=1e-6)


def test_small_values_keep_their_place_beside_huge_ones():
    column = Column(WideArray([1.0, 1.0, -np.inf, np.nan], [-1, 5000, 0, 0]))
    shares = column.shares((Fraction(0), Fraction(2)), False)
    assert shares[0] == 0.25 and 1 < shares[1] < np.inf and shares[2] == -np.inf and np.isnan(shares[3])


def test_clipping_keeps_slopes_and_gaps():
    x, y = np.array([-1e6, 1e6, 5, 2, 3, 4]), np.array([-5e5, 5e5, np.nan, 2, 3, 1e90])
    scale = Scale((Fraction(0), Fraction(10)), False, 100)
    points = cut(x, y, Frame(scale, scale, None)).T
    seen = np.isfinite(points).all(axis=1)
    assert points[seen] == pytest.approx(np.array([[0, 0], [10, 5], [2, 2], [3, 3], [3, 10]]))
    assert np.r_[seen[1:], False][seen].tolist() == [True, False, True, True, False]


def test_thinning_keeps_every_spike():
    x, y = np.linspace(0, 100, 100_001), np.zeros(100_001)
    y[[777, 50_001]] = 9, -4
    x, y = thinned(x, y, Scale((Fraction(0), Fraction(100)), False, 100))
    assert len(x) <= 402 and (y.max(), y.min()) == (9, -4)
    assert abs(x[y.argmax()] - 0.777) < 0.5 and all(a <= b for a, b in pairwise(x))
