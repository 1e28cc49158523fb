import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

import table_oracle as oracle
from newtonhra import InputError, LimitError, interpolate
from table_oracle import mp, real

NODES = ["0.5", "1.1", "2", "3.7", "6", "10", "17", "31", "50", "90"]
SCALES = pytest.mark.parametrize("log", ["x", "y", "xy"])
WINDOWS = pytest.mark.parametrize("window", [None, 3, "auto"])


def truth(x):
    return (2 + math.sin(2 * math.log(x))) / x**0.25


def curve(log, window, **more):
    nodes = NODES if "x" in log else [f"{2 + 1.3 * k + 0.02 * k * k:.2f}" for k in range(10)]
    return interpolate(nodes, [f"{truth(float(t)):.6f}" for t in nodes], window=window, log=log, **more)


@SCALES
@WINDOWS
@pytest.mark.parametrize("count", [4, 80])
def test_values_and_derivatives_are_within_their_bounds(log, window, count):
    p = curve(log, window)
    x = np.random.default_rng(count).uniform(2, 15, count)
    for order in (0, 1, 3):
        found = p.evaluate(x, order)
        for k in range(0, count, count // 4):
            exact = oracle.derivative(p, x[k], order)
            if abs(exact) > 1e-30:
                limit = 1e-15 if count == 4 else 1e-11 * 64**order
                assert oracle.holds(found.values[k], found.error_bounds[k], exact, limit)


@settings(max_examples=25)
@given(
    st.integers(0, 10**6), st.sampled_from(["x", "y", "xy"]), st.sampled_from([2, 5, 12]), st.integers(0, 2)
)
def test_no_false_bound_on_rough_data(seed, log, window, order):
    rng = np.random.default_rng(seed)
    t = 10.0 ** rng.integers(-8, 8) * (
        1 + np.cumsum(10.0 ** rng.uniform(-3, 0, 14)) / 10.0 ** rng.integers(0, 9)
    )
    values = [f"{v:.5e}" for v in 10.0 ** rng.integers(-30, 30) * (1 + rng.uniform(0, 1e-4, 14))]
    p = interpolate([f"{node:.16e}" for node in t], values, window=window, log=log)
    x = rng.uniform(t[0], t[-1], 70)
    found = p.estimates(x, order)
    for k in range(0, 70, 18):
        exact = oracle.derivative(p, x[k], order)
        assert abs(real(found.values[k]) - exact) <= real(found.bounds[k]) + abs(exact) * 1e-30 + 1e-90


def test_a_polynomial_that_magnifies_roundings_keeps_a_true_bound():
    nodes = [str(k) for k in range(1, 71)]
    p = interpolate(nodes, [Fraction(1, k**3) for k in range(1, 71)], log="xy")
    found = p.evaluate(["1.5"])
    assert found.lebesgue[0] > 1e30
    assert oracle.holds(found.values[0], found.error_bounds[0], real("1.5") ** -3, 1e-15)


@SCALES
@WINDOWS
def test_integrals_roots_and_extrema(log, window):
    p = curve(log, window)
    area = p.integral("2.5", "14")
    assert oracle.holds(area.value, area.error_bound, oracle.integral(p, "2.5", "14"))
    assert abs(area.value - quad(truth, 2.5, 14)[0]) <= area.error_estimate < 8
    assert p.integral("14", "2.5").value == -area.value

    (place,) = p.where("1.2", between=(3, 9))
    exact = mp.findroot(lambda x: oracle.through(p, p.rows_used(place.value))(x) - real("1.2"), place.value)
    assert oracle.holds(place.value, place.error_bound, exact)
    moved = p.evaluate([place.value]).error_estimates[0] / abs(p.derivative(place.value))
    assert place.error_estimate == pytest.approx(moved, rel=0.3)

    turn = next(turn for turn in p.extrema(between=(8, 14)) if turn.kind == "minimum")
    piece = oracle.through(p, p.rows_used(turn.x.value))
    exact = mp.findroot(lambda x: mp.diff(piece, x), turn.x.value)
    assert oracle.holds(turn.x.value, turn.x.error_bound, exact)
    assert oracle.holds(turn.value.value, turn.value.error_bound, piece(exact))
    assert p.roots() == ()


@SCALES
def test_estimates_cover_the_function_in_its_own_units(log):
    nodes, x = np.geomspace(1, 20, 25), np.linspace(2.1, 15, 40)
    p = interpolate(nodes, [f"{1e6 * truth(t):.0f}" for t in nodes], window="auto", log=log)
    for order in (0, 1):
        found = p.evaluate(x, order)
        exact = [(truth(t + 1e-6) - truth(t - 1e-6)) / 2e-6 if order else truth(t) for t in x]
        errors = np.abs(np.asarray(found.values) - 1e6 * np.array(exact))
        assert np.mean(errors <= np.asarray(found.error_estimates)) >= 0.9
        assert np.median(found.error_estimates) < 20


@SCALES
@pytest.mark.parametrize("order", [0, 2, "integral"])
def test_sensitivities_are_the_derivatives_by_each_row(log, order):
    p = curve(log, None)
    found = p.integral_sensitivities(3, 5) if order == "integral" else p.sensitivities(["4.2"], order)
    data = [[real(number) for number in column] for column in (p.problem.nodes, p.problem.values)]

    def result(column, row, move):
        moved = [list(part) for part in data]
        moved[column][row] += move
        at = oracle.lagrange(*moved, log)
        return mp.quad(at, [3, 5], maxdegree=3) if order == "integral" else mp.diff(at, real("4.2"), order)

    for k in (1, 4):
        for column, slopes in enumerate((found.to_nodes, found.to_values)):
            row, step = int(found.rows[0, k]), mp.mpf(10) ** -20
            exact = (result(column, row, step) - result(column, row, -step)) / (2 * step)
            assert slopes[0, k] == pytest.approx(float(exact), rel=1e-8)


def test_derivative_columns_are_carried_to_the_scales():
    # y = x^(ln x) is a parabola on log scales, so one row and its two derivatives settle it.
    slopes = [[mp.nstr(mp.diff(lambda x: x ** mp.log(x), 2, k), 50)] for k in (1, 2)]
    p = interpolate([2], [mp.nstr(2 ** mp.log(2), 50)], derivatives=slopes, log="xy", extrapolate=True)
    assert p(7) == float(7 ** mp.log(7))


def test_rows_come_back_and_are_found_again():
    p = curve("xy", "auto")
    values = p.problem.values
    assert p(NODES * 8).tolist() == values.rounded.tolist() * 8
    assert [root.value for root in p.where(values[9])][-1] == 90
    assert p.where(0) == p.where(-1) == ()
    assert pickle.loads(pickle.dumps(p))(3) == p(3)


def test_a_level_stretch_ends_at_its_nodes():
    (stretch,) = interpolate(["1", "2.1", "3.3", "7"], [1, 5, 5, 9], window=2, log="xy").where(5)
    assert (stretch.value, stretch.until) == (2.1, 3.3)


def test_a_level_top_and_a_corner_are_extrema():
    top, corner = interpolate([1, 2, 3, 5, 8, 9], [1, 5, 5, 5, 2, 3], window=2, log="xy").extrema()[:2]
    assert 2 < top.x.value < 5 and (top.value.value, corner.x.value, corner.value.value) == (5, 8, 2)
    assert max(top.x.error_bound, corner.x.error_bound) < 1e-14


def test_numbers_beyond_doubles_and_nodes_too_close_for_them():
    assert str(interpolate([1, 3], ["1e-500", "1e-700"], window=2, log="y")(2)) == "1e-600"
    t = [10**18 + k for k in range(4)]
    assert interpolate(t, [0, 1, 4, 9], window=2, log="x")(t[1] + Fraction(1, 2)) == 2.5


def test_what_has_no_logarithm():
    with pytest.raises(InputError, match="value in row 2 is 0, and a log scale of y"):
        interpolate([1, 2, 3], [1, 0, 2], log="y")
    with pytest.raises(InputError, match="node in row 3 is -1"):
        interpolate([1, 2, -1], [1, 1, 2], log="xy")
    found = interpolate([1, 10], [1, 2], log="x", extrapolate=True).evaluate([0, 100])
    assert np.isnan(found.values[0]) and "not positive" in found.notes[0]
    assert found.values[1] == 3 and found.outside[1]


def test_a_wild_polynomial_ends_in_a_result_or_a_clear_refusal():
    p = interpolate(range(60), [f"{1 + k % 2}.0" for k in range(60)], log="y")
    found = p.evaluate([0.5, 1.5])
    assert all(math.isinf(e) or e >= v for v, e in zip(found.values, found.error_estimates, strict=True))
    assert found.warnings
    with pytest.raises(LimitError, match="window auto"):
        p.integral()


@pytest.mark.parametrize("log", ["x", "y", "xy"])
@pytest.mark.parametrize("power", [400, -400])
def test_the_estimate_of_an_integral_scales_with_nodes_beyond_doubles(log, power):
    def relative_estimate(power):
        nodes, values = [f"{k}e{power}" for k in range(1, 9)], [f"{k**0.5 + 1:.3f}" for k in range(1, 9)]
        found = interpolate(nodes, values, window=4, log=log).integral()
        return float(found.error_estimate / found.value)

    assert relative_estimate(power) == pytest.approx(relative_estimate(0), rel=1e-3)
