"""Columns held in arrays give what the same columns of fractions give."""

import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra import InputError, Problem, interpolate
from newtonhra.arithmetic import ExactVector, decimals, parse_number, vector
from newtonhra.problem import Nodes, matching_rows

magnitudes = st.integers(0, 10**19 - 1) | st.integers(0, 9999) | st.integers(-9, 9).map(lambda k: 2**53 + k)
exponents = st.integers(-270, 270) | st.integers(-28, 24)
texts = st.builds("{}{}e{}".format, st.sampled_from(["", "-", "+"]), magnitudes, exponents)
columns = st.lists(texts, min_size=1, max_size=60)


@given(columns)
def test_rounding_signs_and_last_digits(column):
    held, exact = ExactVector(column), [parse_number(text) for text in column]
    assert held.decimals is not None
    assert [held[row] for row in range(len(held))] == exact == list(held)
    assert held.rounded.tolist() == [float(value) for value in exact]
    assert held.is_double.tolist() == [float(value) == value for value in exact]
    assert held.last_digits.tolist() == [float("1e" + text.partition("e")[2]) for text in column]


def test_ties_round_to_even():
    column = [str(2**53 + 1 + 2 * k) for k in range(40)] + [f"{2**52 + k}.5" for k in range(40)]
    assert ExactVector(column).rounded.tolist() == list(map(float, column))


@given(columns, st.integers(0, 59), st.booleans())
def test_pairs_keep_their_digits_beside_the_origin(column, row, shifted):
    held = ExactVector(column)
    origin = float(held[row % len(held)]) * shifted
    pairs = held.decimals.pairs(origin)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(decimals, "WORTH_COMPILING", 1)
        assert held.decimals.pairs(origin).tolist() == pairs.tolist()
    for value, (high, low) in zip(held, pairs.T.tolist(), strict=True):
        exact = value - Fraction(origin)
        assert abs(Fraction(high) + Fraction(low) - exact) <= abs(exact) / 2**100


@given(st.lists(st.text("0123456789.eE+-/ \n", max_size=6) | texts, min_size=1, max_size=3))
def test_the_compiled_parser_agrees_with_the_general_one(column):
    def outcome(threshold):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(vector, "WORTH_COMPILING", threshold)
            try:
                held = ExactVector(column)
            except InputError as error:
                return str(error)
            return list(held), held.last_digits.tolist()

    assert outcome(1) == outcome(100)


@pytest.mark.parametrize("text", ["1" * 20, "1e271", "1e-400", "1/3"])
def test_what_does_not_fit_takes_the_general_path(text):
    held = ExactVector(["1.50", text])
    assert held.decimals is None and held[1] == parse_number(text)
    assert held.take([0]).last_digits[0] == 0.01


def test_last_digits_of_other_kinds_survive_take_and_append():
    single = ExactVector(np.array([1, 3], dtype=np.float32))
    assert single.take([1]).last_digits.tolist() == [2.0**-22]
    assert single.appended(1.0).last_digits.tolist() == [2.0**-23, 2.0**-22, math.ulp(1.0)]
    assert ExactVector(["1.0"]).appended(Fraction(1, 3)).last_digits.tolist() == [0.1, 0.0]
    assert Nodes(pickle.loads(pickle.dumps(ExactVector(["2.50", "7"])))).last_digits.tolist() == [0.01, 1]


def test_a_point_matches_a_node_only_if_it_is_that_number():
    nodes = Nodes(["0.10", "0.5", "1.000000000000000001", "1.000000000000000002", "-0"])
    for points, rows in (
        (["1e-1", "0.500", "1.000000000000000002", "1", "0e5"], [0, 1, 3, -1, 4]),
        ([0.1, 0.5, 1.0], [-1, 1, -1]),
        (["1/10", "1/3"], [0, -1]),
    ):
        assert matching_rows(nodes, ExactVector(points), np.arange(len(points))).tolist() == rows


def test_a_masked_derivative_is_unknown_and_a_masked_value_is_refused():
    slopes = np.ma.array([0.0, 9.0], mask=[False, True])
    assert Problem([0, 1], [0, 1], [slopes]).derivatives == ((0, None),)
    with pytest.raises(InputError, match=r"row 2.*masked"):
        Problem([0, 1], slopes)
    with pytest.raises(InputError, match="masked"):
        Problem([0, np.ma.masked], [1, 2])


def test_pandas_columns_are_taken_by_position():
    pandas = pytest.importorskip("pandas")
    frame = pandas.DataFrame(
        {"x": [0, 1, 2], "y": np.float32([0, 1, 4]), "dy": [0, None, 4]}, index=[7, 5, 6]
    )
    assert interpolate(frame.x, frame.y)(3) == 9
    assert Problem(frame.x, frame.y).values.last_digits[1] == 2.0**-23
    assert Problem(frame.x, frame.y, [frame.dy.astype("Float64")]).derivatives == ((0, None, 4),)
