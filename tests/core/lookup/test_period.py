import math
from fractions import Fraction

import numpy as np
import pytest

from newtonhra import InputError, interpolate

T = np.arange(40)


@pytest.mark.parametrize("start", [0, -180, 720])
@pytest.mark.parametrize("window", [4, "auto"])
def test_results_are_in_the_range_that_the_data_use(start, window):
    def angle(t):
        return (Fraction("300.1") + 31 * t + t * t / 10 - start) % 360 + start

    p = interpolate(T, [f"{float(angle(Fraction(int(t)))):.4f}" for t in T], window=window, period=360)
    x = [Fraction(k, 7) for k in range(0, 270, 3)]
    found = p.evaluate(x)
    for point, value, bound in zip(x, found.values, found.error_bounds, strict=True):
        assert abs(Fraction(value) - angle(point)) <= bound < 1e-9
    assert p(T).tolist() == p.problem.values.rounded.tolist()
    assert p.derivative(10) == pytest.approx(33)
    places = [root.value for root in p.where(start + 100)]
    assert len(places) >= 3 and [float(angle(Fraction(x))) for x in places] == pytest.approx(
        [start + 100] * len(places)
    )


def test_a_long_table_is_searched_in_stretches(monkeypatch):
    monkeypatch.setattr("newtonhra.lookup.periodic._ROWS_AT_A_TIME", 9)
    p = interpolate(T, 80 * T % 360, window=2, period=360)
    assert [root.value for root in p.where(0)] == [4.5 * k for k in range(9)]


def test_wrapping_leaves_the_estimates_as_they_are():
    angles = np.round(300 + 7.3 * T[:12] + np.sin(T[:12] / 3), 1)
    wrapped = interpolate(T[:12], np.round(angles % 360, 1), window=4, period=360).evaluate([8.5])
    plain = interpolate(T[:12], angles, window=4).evaluate([8.5])
    assert wrapped.data_errors[0] == pytest.approx(plain.data_errors[0]) == pytest.approx(0.0625)


def test_radians_as_floats():
    p = interpolate(T, (0.4 * T + math.pi) % math.tau - math.pi, window=2, period=math.tau)
    assert p(8.5) == pytest.approx(3.4 - math.tau)


def test_a_row_at_the_top_of_the_range_keeps_its_value():
    p = interpolate([0, 1, 2], [11, 12, 1], window=2, period=12)
    assert p([1, 1.5]).tolist() == [12, 0.5]


def test_values_that_run_on_are_not_wrapped():
    assert interpolate(range(9), range(0, 900, 100), window=2, period=360)(7.5) == 750


def test_the_integral_is_that_of_the_wrapped_values():
    p = interpolate([0, 1, 2, 3], [330, 350, 10, 30], window=2, period=360, value_uncertainty=1)
    area = p.integral()
    assert abs(area.value - (345 + 15) * 1.5) <= area.error_bound < 1e-9
    assert p.integral(3, 0).value == -area.value
    # Raising every row by 1 adds 3, and brings the wrap forward by a twentieth.
    assert p.integral_sensitivities().to_values.sum() == pytest.approx(3 - 18)
    assert [root.value for root in p.roots()] == [1.5]


def test_an_extremum_past_the_wrap():
    (turn,) = interpolate([0, 1, 2], [350, 5, 350], period=360).extrema()
    assert (turn.kind, turn.x.value, turn.value.value) == ("maximum", 1, 5)


def test_with_a_log_scale_of_x_but_not_of_y():
    assert interpolate([1, 100], [350, 20], period=360, log="x")(10) == pytest.approx(5)
    with pytest.raises(InputError, match="no logarithm"):
        interpolate([1, 100], [350, 20], period=360, log="y")
