import math
from fractions import Fraction

import numpy as np
import pytest

from newtonhra import InputError, interpolate
from newtonhra.errors import DeclinedWarning

EDGE = [0, 1, 2, 2, 3, 4], [0, 1, 4, 10, 11, 12]
GAPPED = [0, 1, 2, 10, 20, 21, 22], [0, 1, 4, 7, 0, 1, 2]


@pytest.mark.parametrize("window", [None, 3, "auto"])
@pytest.mark.parametrize("step", [1, -1])
def test_two_rows_at_a_break_are_its_two_sides(window, step):
    p = interpolate(EDGE[0][::step], EDGE[1][::step], window=window, breaks=[2], precision=0)
    assert p([2, 2.5, 4]).tolist() == [10, 10.5, 12]
    assert p(2 - Fraction(1, 10**30)) == 4
    assert sorted(p.problem.values[row] for row in p.rows_used(1.5))[-2:] == [1, 4]
    assert [root.value for root in p.where(4)] == [2] and p.where(7) == ()
    assert [(piece.low, piece.high) for piece in p.pieces()][-1][1] == 4
    assert all(piece.high <= 2 or piece.low >= 2 for piece in p.pieces())


def test_each_side_reaches_up_to_a_break_between_rows():
    p = interpolate([0, 1, 2, 3, 4, 5], [0, 1, 4, 13, 14, 15], breaks="2.5")
    found = p.evaluate(["2.4", "2.5"], 1)
    assert found.values.tolist() == [4.8, 1]
    assert not found.outside.any() and not any("outside" in text for text in (*found.notes, *found.warnings))
    area = p.integral()
    assert abs(Fraction(area.value) - Fraction(125, 24) - Fraction(275, 8)) <= area.error_bound < 1e-13
    assert p.integral(5, 0).value == -area.value
    assert p.integral_sensitivities().to_values.sum() == pytest.approx(5)


@pytest.mark.parametrize("nodes", [["0.1", "0.2", "0.3", "0.3", "0.4"], [0.1, 0.2, 0.3, 0.3, 0.4]])
@pytest.mark.parametrize("at", ["0.3", 0.3])
def test_a_float_and_its_decimal_mean_the_same_break_and_end(nodes, at):
    p = interpolate(nodes, [1, 2, 3, 7, 8], window=2, breaks=[at])
    assert np.asarray(p([0.3, "0.3", 0.4, "0.4", "0.1"])) == pytest.approx([7, 7, 8, 8, 1])


def test_a_node_may_stand_twice_only_at_a_break():
    with pytest.raises(InputError, match="repeated, in row 3 and row 4"):
        interpolate(*EDGE, breaks=[3])


def test_no_answer_across_a_long_gap():
    p = interpolate(*GAPPED, max_gap=2)
    with pytest.warns(DeclinedWarning, match="2 of 5 points, such as x = 5: in a gap"):
        values = np.asarray(p([1.5, 5, 10, 15, 20]))
    np.testing.assert_array_equal(values, [2.25, np.nan, 7, np.nan, 0])
    found = p.evaluate([5, 2, 23])
    assert "gap" in found.notes[0] and found.notes[2] == "outside the table"
    assert found.outside.tolist() == [False, False, True] and len(found.warnings) == 2
    assert np.isnan(found.error_estimates).tolist() == [True, False, True]
    assert [len(rows) for rows in p.rows_used([5, 10, 21])] == [0, 1, 3]
    assert [(root.value, root.until) for root in p.where(7)] == [(10, None)]
    assert [root.value for root in p.where(1)] == [1, 21]
    assert p.integral(20, 22).value == 2
    with pytest.warns(DeclinedWarning, match="from 2 to 10"):
        assert math.isnan(p.integral().value)


def test_a_gap_of_just_the_limit_is_answered():
    t = np.arange(50) * 0.1
    assert np.isfinite(interpolate(t, t, window=2, max_gap=0.1)(t[:-1] + 0.05)).all()
    nanoseconds = [10**18 + k for k in (0, 2, 5)]
    found = interpolate(nanoseconds, [0, 2, 5], window=2, max_gap=2).evaluate([10**18 + 1, 10**18 + 3])
    assert np.isnan(found.values).tolist() == [False, True]


def test_outside_the_table_only_if_asked_or_as_released():
    rows = [0, 1, 2], [0, 2, 4]
    assert interpolate(*rows)(3) == interpolate(*rows, window=2)(3) == 6
    assert interpolate(*rows, window="auto", extrapolate=True)(3) == 6
    for options in ({"window": "auto"}, {"extrapolate": False}, {"monotone": True}):
        with pytest.warns(DeclinedWarning, match="x = 3: outside the table"):
            assert math.isnan(interpolate(*rows, **options)(3.0))
    found = interpolate(*rows, breaks=[5], extrapolate=True).evaluate([4, 6])
    assert found.values[0] == 8 and found.notes[0].startswith("outside the table") and found.outside.all()
    assert found.notes[1] == "no rows on this side of the break"


def test_no_points():
    found = interpolate(*GAPPED, max_gap=2, value_uncertainty=1).evaluate([])
    assert len(found.values) == len(found.uncertainties) == len(found.notes) == 0
