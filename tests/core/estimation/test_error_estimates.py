"""The data's and the interpolation's part of the estimate, against functions that are known."""

import math
import pickle
import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest

from newtonhra import Formula, InputError, Interpolant, Problem, WindowedInterpolant, interpolate
from newtonhra.estimation import local_noise, row_errors
from newtonhra.interpolant import OUTSIDE, WEAK


def table(f, t, form=".6f"):
    return Problem([repr(float(x)) for x in t], [format(f(x), form) for x in t])


def curve(problem, window, precision=None):
    if window is None:
        return Interpolant(problem, precision=precision)
    return WindowedInterpolant(problem, window, precision)


@pytest.mark.parametrize(
    ("values", "halves"),
    [
        (["0.4712", "0.5", "0.5213", "0.6", "0.71"], [5e-5] * 5),
        (["0.8234", "1.963", "2.3", "9.112", "61.27"], [5e-5, 5e-4, 5e-4, 5e-4, 5e-3]),
        (
            ["1.0", "1.4", "1.7", "2.0", "2.2", "2.449", "2.646", "2.828", "3.000", "3.162"],
            [5e-2] * 5 + [5e-4] * 5,
        ),
        (["1/3", Fraction(2, 7), "5/9"], [0, 0, 0]),
        (np.array([1.1, 2.3, 300.7], np.float32), [2.0**-24, 2.0**-23, 2.0**-16]),
        (["1.000", "1.400", "1.700", "1.900", "2.000"], [5e-4] * 5),
        ([0, 1, 4, 9, 16], [0] * 5),
        ([7] * 20, [0.5] * 20),
    ],
)
def test_each_row_has_its_own_last_digit(values, halves):
    found = row_errors(Problem(range(len(values)), values))
    assert found.tolist() == pytest.approx(halves, rel=1e-12, abs=0)


def test_floats_that_were_rounded_have_a_last_digit():
    t = np.arange(100.0)
    wave, decay = np.sin(t * np.pi / 6 + 0.3), np.exp(-t / 9)
    digits = np.array([float(f"{f:.4e}") for f in decay])
    for values, halves in (
        (wave.round(9), np.full(100, 5e-10)),
        (wave.round(3).astype(np.float32), np.full(100, 5e-4)),
        (digits, 5e-5 * 10 ** np.floor(np.log10(decay))),
        (t**2 / 10, np.spacing(t**2 / 10) / 2),
    ):
        assert np.median(np.asarray(row_errors(Problem(t, values)))[1:] / halves[1:]) == pytest.approx(
            1, rel=0.5
        )
    found = interpolate(t, wave.round(9), window="auto").evaluate(t[:-1] + 0.4)
    assert (abs(found.values - np.sin((t[:-1] + 0.4) * np.pi / 6 + 0.3)) <= found.error_estimates).all()
    assert row_errors(Problem(t, np.where(t == 51, np.pi, wave.round(9)))).min() < 1e-15


def test_one_row_off_a_polynomial_keeps_the_last_digits():
    values = [k * k + (k == 37) for k in range(100)]
    assert row_errors(Problem(range(100), values)).min() == 0.5


@pytest.mark.parametrize("window", [None, 2, "auto"])
def test_a_stated_precision_replaces_the_last_digit(window):
    problem = Problem([2, 1], ["3.1", "1.7"])
    for precision, expected in ((None, 0.05), ("0.2", 0.2), ([0.4, 0], 0.1), (0, 0)):
        assert curve(problem, window, precision).evaluate("1.25").data_errors[0] == pytest.approx(expected)
    for precision, message in (
        ([1, -1], "row 2 is negative"),
        ([1], "each of the 2 rows"),
        ("wide", "not a number"),
    ):
        with pytest.raises(InputError, match=message):
            curve(problem, window, precision)


def test_noise_is_measured_where_it_is():
    rng, t = np.random.default_rng(0), np.arange(600.0)
    values = np.sin(t / 9) + rng.normal(0, np.where(t < 300, 1e-2, 1e-5))
    values[100] += 5
    order = rng.permutation(600)
    noise = np.asarray(local_noise(Problem(t[order], values[order])))[np.argsort(order)]
    assert np.median(noise[:250]) == pytest.approx(1e-2, rel=0.25)
    assert np.median(noise[350:]) == pytest.approx(1e-5, rel=0.25)
    assert noise.max() < 2e-2


@pytest.mark.parametrize(
    ("f", "t"), [(np.sin, np.arange(60.0)), (np.log, 1.3 ** np.arange(40)), (abs, np.arange(-20.3, 20))]
)
def test_a_coarse_table_or_a_kink_is_no_noise(f, t):
    assert row_errors(table(f, t, ".9f")).max() < 2e-9


@pytest.mark.parametrize("window", [None, 2, 5, "auto"])
def test_every_kind_of_result_is_within_its_estimate(window):
    p, x = curve(table(math.sin, np.arange(13) / 2), window), np.linspace(0.1, 5.9, 30)
    for order, truth in enumerate([np.sin(x), np.cos(x), -np.sin(x)]):
        found = p.evaluate(x, order)
        errors, estimates = np.abs(np.asarray(found.values) - truth), np.asarray(found.error_estimates)
        assert (errors <= estimates).all()
        assert np.median(estimates) < 30 * np.median(errors)
    (_, root), (top, _), (_, half) = p.roots(), p.extrema(), p.where("0.5")
    results = [root, top.x, top.value, half, p.integral(1, 4)]
    truths = [math.pi, math.pi / 2, 1, 5 * math.pi / 6, math.cos(1) - math.cos(4)]
    for result, truth in zip(results, truths, strict=True):
        assert abs(result.value - truth) <= result.error_estimate < (0.6 if window == 2 else 0.01)
        parts = result.interpolation_error + result.data_error + result.error_bound
        assert result.error_estimate == pytest.approx(parts)


def test_a_double_root_moves_by_the_square_root_of_the_error():
    (root,) = Interpolant(Problem(range(-2, 3), [4, 1, 0, 1, 4]), precision="1e-6").roots()
    assert root.error_estimate == pytest.approx(1e-3)


@pytest.mark.parametrize("window", [None, 4, "auto"])
@pytest.mark.parametrize(("x_power", "y_power"), [(400, -700), (-300, 900)])
def test_estimates_do_not_depend_on_the_units(window, x_power, y_power):
    def found(a, b):
        problem = Problem([f"{k}e{a}" for k in range(14)], [f"{math.exp(k / 5):.5f}e{b}" for k in range(14)])
        return curve(problem, window).evaluate([f"{k}.3e{a}" for k in range(13)]).error_estimates.log10() - b

    assert found(x_power, y_power) == pytest.approx(found(0, 0), abs=1e-3)


@pytest.mark.parametrize("window", [None, 3, "auto"])
def test_every_point_outside_is_flagged(window):
    p = curve(table(math.exp, np.arange(8) / 8), window)
    found = p.evaluate(["-1e-30", "0", "0.5", "0.875", "0.875000000000000000001"])
    assert found.outside.tolist() == [True, False, False, False, True]
    assert list(found.notes) == [OUTSIDE, "", "", "", OUTSIDE]
    assert "2 of 5 points" in found.warnings[0]
    assert abs(p(1.5) - math.exp(1.5)) <= p.evaluate(1.5).error_estimates[0]


def test_few_rows_give_a_weak_estimate_and_say_so():
    assert list(interpolate([1, 2, 3], ["1.2", "3.1", "2.5"]).evaluate(1.5).notes) == [WEAK]
    assert interpolate([1], ["1.2"]).evaluate([1, 2]).error_estimates.tolist() == [
        pytest.approx(0.05),
        math.inf,
    ]


@pytest.mark.parametrize("window", [None, 2, "auto"])
@pytest.mark.parametrize("count", [3, 4, 5])
def test_a_steep_trend_does_not_raise_the_estimate(window, count):
    def estimates(slope):
        values = [f"{math.exp(k / 3) + slope * k:.3f}" for k in range(count)]
        return curve(Problem(range(count), values), window).evaluate([0.5, 1.5]).error_estimates.tolist()

    assert estimates(1000) == pytest.approx(estimates(0), rel=1e-6)


@pytest.mark.parametrize("window", [None, 4, "auto"])
def test_a_dozen_noisy_rows_are_mostly_covered(window):
    rng, covered = np.random.default_rng(2), []
    for _ in range(20):
        values = np.sqrt(np.arange(5, 28)) + rng.normal(0, 0.05, 23)
        found = curve(Problem(range(0, 23, 2), values[::2]), window).evaluate(range(1, 23, 2))
        covered.append(np.mean(abs(found.values - values[1::2]) <= found.error_estimates))
    assert np.mean(covered) > 0.8


def test_only_inexact_data_are_swamped():
    t = range(40)
    assert interpolate(t, [k * k for k in t]).evaluate("0.5").warnings == ()
    assert interpolate(t, [Fraction(1, k + 1) for k in t]).warnings() == ()
    rounded = [round(1000 * math.sqrt(k)) for k in t]
    assert "--window auto" in interpolate(t, rounded).warnings()[0]
    assert interpolate(t, rounded, precision=0).warnings() == ()


def test_a_window_warns_of_one_swamped_gap_among_many():
    t = np.sort(np.append(np.arange(500.0), 101.00001))
    (warning,) = WindowedInterpolant(table(lambda x: 2 + math.sin(x / 70), t, ".2f"), 4).warnings()
    assert "swamps" in warning and "at x = 10" in warning


def test_estimates_that_wait_are_the_same():
    p, x = curve(table(math.sin, np.arange(50) / 5), "auto"), np.linspace(-1, 9, 6000)
    at_once, later = p.evaluate(x, progress=lambda *_: None), pickle.loads(pickle.dumps(p.evaluate(x)))
    assert later.error_estimates.tolist() == at_once.error_estimates.tolist()
    assert later.notes == at_once.notes


def test_a_small_look_up_loads_no_numba():
    code = (
        "import sys, math, newtonhra\n"
        "values = [f'{math.sin(k / 5):.6f}' for k in range(100)]\n"
        "p = newtonhra.interpolate(range(100), values, window='auto')\n"
        "p.evaluate([k + 0.5 for k in range(99)]), p.evaluate(3.3, 1), p.integral(), p.where('0.5')\n"
        "sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_points_may_be_a_series_but_not_masked():
    pandas, p = pytest.importorskip("pandas"), interpolate([0, 1, 2], [0, 1, 4])
    assert p(pandas.Series([3.0, 0.5], index=[7, 2])).tolist() == [9, 0.25]
    assert p(pandas.Series([3, 2], dtype="Int64")).tolist() == [9, 4]
    hidden = np.ma.masked_array([1.0, 2.0], [False, True])
    for points in (
        [hidden],
        [[hidden], [hidden]],
        [[1.0, np.ma.masked]],
        hidden,
        np.ma.masked_array([1, 2], [0, 1]),
    ):
        with pytest.raises(InputError, match="point in row 2"):
            p(points)


@pytest.mark.parametrize("window", [None, 4, "auto"])
@pytest.mark.parametrize("count", [1, 100, 6000])
def test_a_value_that_cannot_be_told_from_zero_is_zero(window, count):
    t = [Fraction(k, 7) for k in range(-5, 9)]
    p = curve(Problem(t, [(x - Fraction(1, 2)) * (x * x + 1) for x in t]), window)
    assert not np.asarray(p(np.full(count, 0.5))).any()
    assert not np.asarray(p.derivative([Fraction(1, 6)] * min(count, 100), 2)).any()


def test_a_decimal_among_many_ratios_is_exact_and_one_ratio_makes_no_decimal_exact():
    nodes = [Fraction(k, 10) for k in range(-10, 11)]
    values = Formula("1/(1+25*x^2)").texts(nodes)
    assert "0.1" in values and "1/26" in values
    p = interpolate(nodes, values)
    assert not p.row_errors.to_doubles().any() and not p.warnings()
    measured = interpolate(range(5), ["0.10", "0.23", "1/3", "0.41", "0.52"])
    assert measured.row_errors.tolist() == [0.005, 0.005, 0, 0.005, 0.005]
