"""Exact input, wide results and their text."""

import math
import operator
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from newtonhra import InputError, RangeWarning, Table, Wide, WideArray, csv_text, write_csv
from newtonhra.arithmetic import ExactVector, exact_text, parse_number
from newtonhra.arithmetic.wide import make_real, to_real
from newtonhra.output.table import bound_text, cell_text
from oracle import exact

reals = st.builds(make_real, st.floats(-1, 1), st.sampled_from([0, 3, 60, -1070, 1025, 4000, -9000]))


def test_each_kind_of_input_is_taken_exactly():
    given_as = [
        "0.1",
        0.1,
        "1/3",
        10**19 + 1,
        Decimal("1e-400"),
        np.float32(0.5),
        np.int64(2**62 + 1),
        "−2.5E1",
    ]
    meant = [
        Fraction(1, 10),
        Fraction(0.1),
        Fraction(1, 3),
        10**19 + 1,
        Fraction(1, 10**400),
        0.5,
        2**62 + 1,
        -25,
    ]
    assert list(ExactVector(given_as)) == meant


@pytest.mark.parametrize(
    "text", ["", ".", "e5", "1e", "1/0", "1/2/3", "0x10", "1_0", "nan", "1 2", "1e10001"]
)
def test_text_that_is_no_number(text):
    with pytest.raises(InputError):
        parse_number(text)


@given(st.fractions(), st.integers(-400, 400))
def test_exact_text_reads_back(value, power):
    value *= Fraction(10) ** power
    assert parse_number(exact_text(value)) == value


@given(reals)
def test_result_text_reads_back(value):
    assert to_real(Fraction(cell_text(value))) == value


@given(reals, reals, st.sampled_from([operator.add, operator.sub, operator.mul, operator.truediv]))
def test_wide_arithmetic_rounds_correctly(a, b, operation):
    if b != 0:
        found = operation(WideArray.of(a), b)[()]
        assert exact(found) == exact(to_real(operation(exact(a), exact(b))))


mantissas = st.lists(
    st.floats() | st.sampled_from([0.0, 5e-324, 3e-308, 1.0, 1.5e308]), min_size=2, max_size=2
)
powers = st.sampled_from([0, 1, -70, 999, -1000, 5000])


@settings(max_examples=500)
@given(mantissas, mantissas, powers, powers)
def test_one_exponent_for_a_whole_array_changes_no_result(first, second, power, other):
    shared = WideArray(first, power), WideArray(second, other)
    each = WideArray(first, [power, power]), WideArray(second, [other, other])
    for operation in np.add, np.subtract, np.multiply, np.divide, np.maximum, np.less, np.equal, np.not_equal:
        assert repr(operation(*shared).tolist()) == repr(operation(*each).tolist())
    assert shared[0].argmax() == each[0].argmax()


@given(st.lists(reals, min_size=1))
def test_wide_order(values):
    array = WideArray.of(values)
    assert (exact(array.min()), exact(array.max())) == (min(map(exact, values)), max(map(exact, values)))
    assert sorted(map(exact, values)) == list(map(exact, sorted(values)))


def test_leaving_the_range_is_never_silent():
    huge = to_real(Fraction(42 * 10**734))
    assert isinstance(huge, Wide)
    assert (str(huge), f"{huge:.2e}") == ("4.2e+735", "4.20e+735")
    for value, double in ((huge, math.inf), (1 / huge, 0)):
        with pytest.warns(RangeWarning):
            assert float(value) == double


def test_resolution_is_the_last_written_digit():
    assert ExactVector(["1.3000", "1.2999", "2"]).resolution == Fraction(1, 10**4)
    assert ExactVector(["1/3"]).resolution == 0


def test_exported_text_cannot_be_a_formula_and_numbers_stay_numbers():
    table = Table.of(
        {"=name": ["=1+1", "-1.5", "@x", " +cmd", "a.b"], "y": [-0.1, Fraction(-1, 4), None, 3, math.inf]}
    )
    assert csv_text(table) == "'=name,y\n'=1+1,-0.1\n-1.5,-0.25\n'@x,\n' +cmd,3\na.b,inf\n"
    assert csv_text(table, decimal_comma=True).splitlines()[2::3] == ["-1,5;-0,25", "a.b;inf"]


def test_a_failed_write_leaves_the_old_file(tmp_path):
    path = tmp_path / "out.csv"
    path.write_text("old")

    def full_disk(fraction, stage):
        if fraction:
            raise OSError(28, "No space left on device")

    with pytest.raises(OSError, match="No space"):
        write_csv(Table.of({"k": range(10_000)}), path, progress=full_disk)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("out.csv", "old")]


def test_numpy_and_mpmath_take_wide_values():
    array = WideArray([[1.0, -3.0], [2.0, -1.0]], 2000)
    assert np.max(array, axis=1).scaled(-2000).tolist() == [1, 2]
    assert np.min(array, axis=0).scaled(-2000).tolist() == [1, -3]
    assert mpmath.mpf(np.sum(array)) == -(2**2000)


def test_numpy_reductions_and_reshaping_take_their_usual_options():
    plain = np.arange(6.0).reshape(2, 3)
    wide = WideArray(plain, 5000)
    for reduce in (np.sum, np.max, np.min):
        for axis in (None, 0, -1):
            found = reduce(wide, axis=axis, keepdims=True).scaled(-5000)
            assert found.tolist() == reduce(plain, axis=axis, keepdims=True).tolist()
    assert np.sum(WideArray(plain), dtype=float) == 15
    assert np.reshape(wide, (3, 2)).tolist() == wide.reshape(3, 2).tolist() == wide.reshape((3, 2)).tolist()


def test_logarithms_powers_and_tests_keep_the_range():
    huge = make_real(1.0, 5000)
    assert np.log2(WideArray([1.0, 0.0, 1.0], [5000, 0, -5000])).tolist() == [5000, -math.inf, -5000]
    assert np.log(WideArray([1 + 2.0**-40]))[0] == np.log(1 + 2.0**-40)
    assert np.log10(huge) == pytest.approx(5000 * math.log10(2), rel=1e-15)
    assert (exact(huge**3), exact(huge**-2), exact(np.sqrt(huge))) == (
        2**15000,
        Fraction(1, 2**10000),
        2**2500,
    )
    assert np.isfinite(huge) and not np.isinf(huge) and not np.isnan(huge)
    assert np.float64(2) * huge == make_real(1.0, 5001)


def test_a_duration_does_not_lose_its_unit():
    with pytest.raises(InputError, match=r"row 1.*duration"):
        ExactVector(np.array([1, 2], "m8[ns]"))


@given(reals)
def test_a_bound_on_screen_is_never_smaller(value):
    bound = Fraction(cell_text(abs(value)))
    assert bound <= Fraction(bound_text(abs(value))) <= bound * Fraction(11, 10)


@pytest.mark.filterwarnings("error")
def test_nan_is_not_a_value_beyond_doubles():
    assert np.isnan(np.asarray(WideArray([np.nan, 0.5], 3))).tolist() == [True, False]
