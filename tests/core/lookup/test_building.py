import math
from fractions import Fraction

import numpy as np
import pytest

from newtonhra import InputError, Interpolant, LimitError, WindowedInterpolant, interpolate
from newtonhra.lookup import CurveOptions, grid_points, options_of, step_points


def test_without_new_options_the_curves_are_the_released_ones():
    assert type(interpolate([0, 1], [0, 1])) is type(interpolate([0, 1], [0, 1], precision=0)) is Interpolant
    assert type(interpolate([0, 1], [0, 1], window=2)) is WindowedInterpolant
    assert options_of(interpolate([0, 1], [0, 1], window=2)).window == 2


def test_options_may_be_text():
    typed = CurveOptions("4", "YX", None, ["2", "1"], "0.5", "yes", "exact", "no")
    assert typed == CurveOptions(4, "xy", None, (1, 2), Fraction(1, 2), True, 0, False)
    assert CurveOptions(**typed.keywords()) == typed


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"window": "many"}, "window is a whole number"),
        ({"log": "z"}, "x, y or xy"),
        ({"log": True}, "x, y or xy"),
        ({"period": 0}, "period must be more than zero"),
        ({"period": 1e-30}, "too small"),
        ({"max_gap": "wide"}, "longest gap cannot be used"),
        ({"breaks": [math.nan]}, "break cannot be used"),
        ({"monotone": "perhaps"}, "yes or no"),
        ({"precision": -1}, "zero or more"),
        ({"precision": [1, 2], "log": "x"}, "each of the 3 rows"),
        ({"value_uncertainty": [1, -1, 1]}, "row 2 is negative"),
        ({"window": "auto", "method": "dense"}, "takes no method"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        interpolate([1, 2, 3], [1, 2, 4], **options)


@pytest.mark.parametrize(
    "values",
    [
        [[0, 0], [1, None], [4, 4]],
        [[0, 0], [1, ""], [4, 4]],
        np.array([[0, 0], [1, np.nan], [4, 4]]),
        np.ma.array([[0, 0], [1, 99], [4, 4]], mask=[[0, 0], [0, 1], [0, 0]]),
    ],
)
def test_each_column_has_its_own_rows(values):
    curves = interpolate([0, 1, 2], values, value_uncertainty=[0.3, 7, 0.4])
    found = curves.evaluate([1, 0.5])
    assert found.values.tolist() == [[1, 2], [0.25, 1]]
    assert np.asarray(found.uncertainties[0]) == pytest.approx([7, 0.25])
    assert curves[1].problem.nodes.place(1) == "row 3"


def test_one_column_may_have_blanks_with_a_new_option():
    p = interpolate([0, 1, 2, 3, 4], [0, 1, None, 3, 4], window="auto", max_gap=1)
    assert np.isnan(p.evaluate([0.5, 2]).values).tolist() == [False, True]
    with pytest.raises(InputError, match=r"Column 2: .*no value"):
        interpolate([0, 1], [[0, None], [1, None]])


def test_pandas():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame(
        {"a": np.float32([0.1, 0.2, 0.3]), "b": pd.array([1, None, 5], dtype="Int64")}, index=[10, 20, 30]
    )
    curves = interpolate(frame, window=2)
    assert curves.names == ("a", "b") and curves["b"](20) == 3
    assert curves["a"].problem.values.last_digits[0] == np.spacing(np.float32(0.1))
    assert interpolate(frame["a"])(pd.Series([10]))[0] == np.float32(0.1)
    assert interpolate(frame["a"], frame["b"], window="auto")(frame["a"][30]) == 5
    with pytest.raises(InputError, match="dates or durations"):
        interpolate(pd.Series([1, 2], pd.to_datetime(["2024-01-01", "2024-01-02"])))


def test_uncertainties_reach_every_result():
    p = interpolate([0, 1, 2], [0, 3, 4], node_uncertainty=0, value_uncertainty=[0, "0.1", 0])
    assert p.coefficients.tolist() == [0, 3, -1]
    assert p.evaluate([0.5]).uncertainties[0] == pytest.approx(0.075)
    assert p.evaluate([0.5], 2).uncertainties[0] == pytest.approx(0.2)
    assert p.integral().uncertainty == pytest.approx(0.4 / 3)
    assert p.where(3)[0].uncertainty == pytest.approx(0.05)
    (turn,) = p.extrema()
    assert (turn.x.uncertainty, turn.value.uncertainty) == pytest.approx((0.1, 0))


def test_the_error_is_at_least_twice_a_stated_uncertainty():
    p = interpolate(range(9), [k * (6 - k) for k in range(9)], window=4, value_uncertainty="0.1")
    for order in (0, 1):
        found = p.evaluate([2.5, 4], order)
        assert found.data_errors.tolist() == (found.uncertainties * 2).tolist()
        assert (found.error_estimates >= found.data_errors).all()
    (turn,) = p.extrema()
    for result in (p.integral(), p.where(7)[0], turn.x, turn.value):
        assert result.error_estimate >= result.data_error == 2 * result.uncertainty > 0
    (touch,) = p.where(9)
    assert touch.uncertainty == math.inf and touch.error_estimate == pytest.approx(0.2**0.5)


def test_steps():
    assert step_points(0, 1, 0.1).texts()[-3:] == ["0.8", "0.9", "1"]
    assert step_points("1", "0.4", "0.25").texts() == ["1", "0.75", "0.5"]
    assert list(step_points(0, 1, "1/3")) == [Fraction(k, 3) for k in range(4)]
    assert step_points(10**20, 10**20 + 2, 1)[1] == 10**20 + 1
    assert step_points(0, 10**6, "0.5").decimals is not None
    with pytest.raises(InputError, match="more than zero"):
        step_points(0, 1, 0)
    with pytest.raises(LimitError, match="longer step"):
        step_points(0, 1, "1e-400")


@pytest.mark.parametrize(
    ("low", "high"), [("0", "1"), ("-5.5", "-70"), ("2460000.5", "2460001.5"), ("1/3", "1e-30")]
)
def test_grids_hold_their_ends_and_are_even(low, high):
    points, low, high = grid_points(low, high, 8), Fraction(low), Fraction(high)
    assert (points[0], points[7]) == (low, high)
    assert all(abs(x - low - (high - low) * k / 7) < abs(low + high) / 10**13 for k, x in enumerate(points))
