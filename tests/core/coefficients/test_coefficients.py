import math
import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings

import oracle
from newtonhra import (
    InputError,
    LimitError,
    MethodError,
    Problem,
    RangeWarning,
    WideArray,
    diagnose,
    interpolate,
)
from newtonhra.kernels.newton import recurrence as recurrence_kernels
from newtonhra.output.table import cell_text
from newtonhra.tables import coefficient_table, difference_table
from oracle import U, assert_within, awkward_data, exact


def alternating(count, seed=1):
    return (-1.0) ** np.arange(count) * np.random.default_rng(seed).integers(1, 1000, count)


def mp_newton(nodes, values, digits):
    with mpmath.workdps(digits):
        t, row, found = [mpmath.mpf(x) for x in nodes], [mpmath.mpf(f) for f in values], []
        for order in range(1, len(t) + 1):
            found.append(exact(row[0]))
            row = [(b - a) / (y - x) for a, b, x, y in zip(row, row[1:], t, t[order:], strict=False)]
    return found


@given(awkward_data())
@settings(max_examples=150)
def test_auto_keeps_its_promise_also_as_printed(data):
    p, truth = interpolate(*data), oracle.newton(*data)[1]
    assert_within(p.coefficients, truth, p.error_bounds, 8 * len(truth) * U)
    table = coefficient_table(p)
    printed = [
        [cell_text(cell) for cell in table.column(name)] for name in ("coefficient", "rel_error_bound")
    ]
    assert_within(printed[0], truth, map(exact, printed[1]), 8 * len(truth) * U)


@pytest.mark.parametrize("method", ["recurrence", "bidiagonal", "dense", "reference"])
@given(data=awkward_data())
@settings(max_examples=30)
def test_other_methods_have_true_bounds(method, data):
    try:
        p = interpolate(*data, method)
    except MethodError:
        assert method == "dense"
        return
    limit = 1e-15 + 8 * len(p.problem) * U if method == "reference" else None
    assert_within(p.coefficients, oracle.newton(*data)[1], p.error_bounds, limit)


@pytest.mark.parametrize("method", ["recurrence", "bidiagonal"])
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("spacing", ["even", "random", "geometric"])
def test_paper_methods_reach_1e14(method, direction, spacing):
    nodes = {
        "even": np.linspace(0, 1, 100),
        "random": np.sort(np.random.default_rng(3).uniform(-1, 1, 100)),
        "geometric": 10.0 ** np.linspace(-290, 290, 100),
    }[spacing][::direction]
    p = interpolate(nodes, alternating(100), method)
    assert oracle.worst_error(p.coefficients, mp_newton(nodes, alternating(100), 60)) < 1e-14


def test_recurrence_admits_its_error_on_exp():
    x = np.linspace(0, 1, 15)
    truth = oracle.newton(x, np.exp(x))[1]
    plain, auto = interpolate(x, np.exp(x), "recurrence"), interpolate(x, np.exp(x))
    assert plain.error_bounds.max() >= oracle.worst_error(plain.coefficients, truth) > 1e-3
    assert "ball" in auto.route
    assert "row 2" in auto.reason
    assert interpolate(x, alternating(15)).route == "53-bit recurrence"


def test_a_thousand_coefficients_past_the_range_of_doubles():
    x = np.linspace(0, 1, 1000)
    p = interpolate(x, alternating(1000))
    assert_within(p.coefficients, mp_newton(x, alternating(1000), 40), p.error_bounds, 8000 * U)
    with pytest.warns(RangeWarning, match="do not fit"):
        np.asarray(p.coefficients)


def test_smooth_data_of_high_degree():
    x = np.cos(np.pi * np.arange(300) / 299)
    p = interpolate(x, np.sin(3 * x))
    assert_within(p.coefficients, mp_newton(x, np.sin(3 * x), 400), p.error_bounds, 2 * U)


@pytest.mark.parametrize(("parity", "count"), [(np.cos, 200), (np.sin, 201)])
def test_symmetry_gives_exact_zeros_at_high_degree(parity, count):
    half = np.cos(np.pi * np.arange(100) / 200)
    x = np.concatenate([half, [0.0] * (count % 2), -half[::-1]])
    p = interpolate(x, parity(x))
    assert p.coefficients[-1] == 0
    assert p.coefficients[-2] != 0
    for basis in ("monomial", "chebyshev"):
        found = p.coefficients_in(basis).mantissa
        assert not found[1 - count % 2 :: 2].any()
        assert found[count % 2 :: 2].all()


def test_wampler2():
    x = range(21)
    p = interpolate(x, [f"{sum(t**k * 10 ** (5 - k) for k in range(6))}e-5" for t in x])
    assert p.coefficients_in("monomial").tolist() == [1, 0.1, 0.01, 1e-3, 1e-4, 1e-5] + [0] * 15
    assert p.coefficients.tolist()[6:] == [0] * 15


@given(awkward_data(sizes=(1, 2, 5, 9)))
def test_monomial_and_chebyshev(data):
    p, form = interpolate(*data), oracle.newton(*data)
    count = len(data[0])
    found = p.coefficients_in("monomial")
    assert_within(found, oracle.taylor(*form, 0, count), found.error_bounds, 8 * count * U)

    low, high = min(form[0]), max(form[0])
    radius = (high - low) / 2 or Fraction(1)
    powers = [c * radius**k for k, c in enumerate(oracle.taylor(*form, (low + high) / 2, count))]
    truth = [
        sum(powers[n] * math.comb(n, (n - k) // 2) / Fraction(2) ** (n - bool(k)) for n in range(k, count, 2))
        for k in range(count)
    ]
    found = p.coefficients_in("chebyshev")
    assert_within(found, truth, found.error_bounds, 8 * count * U)


def test_chebyshev_on_another_interval():
    p = interpolate([0, "0.5", 1], [-1, "-0.5", 1])
    assert p.coefficients_in("chebyshev", interval=(-1, 1)).tolist() == [0, 0, 1]


@pytest.mark.parametrize("digits", [1, 17, 1000])
@pytest.mark.parametrize("basis", ["newton", "monomial"])
def test_digits(digits, basis):
    data = ["0.1", "0.7", "1/3", "2", "5"], ["1", "3", "2.5", "-1e-3", "7"]
    form = oracle.newton(*data)
    truth = form[1] if basis == "newton" else oracle.taylor(*form, 0, 5)
    found = interpolate(*data).coefficients_in(basis, digits)
    assert_within(found.decimals, truth, found.error_bounds, Fraction(10) ** (1 - digits))


@given(awkward_data(sizes=(1, 2, 4, 7)))
def test_hermite_coefficients_and_whole_table(data):
    nodes, values = data
    slopes = [None if k == 1 else k % 3 for k in range(len(nodes))]
    columns = [slopes, [None if k % 2 else "0.3" for k in range(len(nodes))]]
    for derivatives in ([], columns):
        centres, truth = oracle.newton(nodes, values, derivatives)
        for method in ("auto", "recurrence"):
            p = interpolate(nodes, values, method, derivatives=derivatives)
            limit = 8 * len(truth) * U if method == "auto" else None
            assert_within(p.coefficients, truth, p.error_bounds, limit)
            table, row = p.divided_differences(), truth
            for i, centre in enumerate(centres):
                assert_within(table[i, : len(row)], row, table.error_bounds[i, : len(row)], limit)
                row = [a + b * (t - centre) for a, b, t in zip(row, row[1:], centres[i + 1 :], strict=False)]


def test_difference_table_has_empty_cells_past_the_end():
    rows = list(difference_table(interpolate([0, 1, 3], [0, 1, 27])).rows())
    assert rows == [(0, 0, 1, 4), (1, 1, 13, None), (3, 27, None, None)]


@pytest.mark.parametrize("hermite", [False, True])
def test_condition_numbers(hermite):
    nodes, columns = (
        ["0.3", "-1", "2", "0.5"],
        [["1", "2.5", "3", "-4"], ["2", "-1", "0.5", "3"]][: 1 + hermite],
    )
    sums = [0] * (4 * len(columns))
    for c in range(len(columns)):
        for j in range(4):
            alone = [
                [v if (k, i) == (c, j) else 0 for i, v in enumerate(col)] for k, col in enumerate(columns)
            ]
            sums = [
                s + abs(d) for s, d in zip(sums, oracle.newton(nodes, alone[0], alone[1:])[1], strict=True)
            ]
    truth = [s / abs(d) for s, d in zip(sums, oracle.newton(nodes, columns[0], columns[1:])[1], strict=True)]
    assert (
        oracle.worst_error(interpolate(nodes, columns[0], derivatives=columns[1:]).condition_numbers, truth)
        < 1e-13
    )


def test_condition_of_zeros():
    assert interpolate([0, 1, 2], [1, 2, 3]).condition_numbers.tolist() == [1, 3, math.inf]
    assert interpolate([0, 1, 2], [1, -2, 3]).condition_numbers.tolist() == [1, 1, 1]


def test_adding_nodes_does_not_redo_the_table(monkeypatch):
    nodes, values = [f"{k}.{k % 7}" for k in range(45)], alternating(45)
    p = interpolate(nodes[:40], values[:40])
    monkeypatch.delattr(recurrence_kernels, "on_one_scale")
    for node, value in zip(nodes[40:], values[40:], strict=True):
        p = p.add_node(node, value)
    assert_within(p.coefficients, oracle.newton(nodes, values)[1], p.error_bounds, 8 * 45 * U)
    p = p.add_node("-1", "2")
    assert_within(p.coefficients, oracle.newton([*nodes, -1], [*values, 2])[1], p.error_bounds, 8 * 46 * U)


def test_several_columns_share_their_nodes():
    both = interpolate([0, 1, 2], np.array([[0, 1], [1, 3], [4, 5]]))
    assert both.coefficients.tolist() == [[0, 1], [1, 2], [1, 0]]
    assert both([3, 4]).tolist() == [[9, 7], [16, 9]]
    assert both[0].problem.nodes is both[1].problem.nodes


@pytest.mark.parametrize(
    ("nodes", "values", "row", "words"),
    [
        ([3, 2, 1], [1, 0, 2], None, "decreasing"),
        ([1, 2, 3], [1, 0, -2], 3, "value in row 3"),
        ([1, 3, 2], [1, -1, 1], 3, "node in row 3"),
    ],
)
def test_diagnosis(nodes, values, row, words):
    found = diagnose(Problem(nodes, values))
    assert (found.holds, found.row) == (row is None, row)
    assert words in found.message


@pytest.mark.parametrize(
    ("nodes", "values", "message"),
    [
        ([], [], "no rows"),
        ([1, 2, "1.0"], [1, 2, 3], "repeated, in row 1 and row 3"),
        ([0.0, -0.0], [1, 2], "repeated"),
        ([1, "abc"], [1, 2], "node in row 2.*'abc' is not a number"),
        ([1, 2], np.array([1, np.nan]), "value in row 2.*not a finite"),
        ([1, math.inf], [1, 2], "node in row 2.*not a finite"),
        ([1, 2], [1, 2j], "value in row 2.*not a real"),
        ([1, 2], np.ma.array([1.0, 2.0], mask=[0, 1]), "value in row 2"),
        ([1, 2, 3], [1, 2], "row 3 has no value"),
        ([1, 2], None, "values must be a sequence"),
        ([1, "1e999999999"], [1, 2], "exponent beyond"),
        ([1, "1" * 1001], [1, 2], "1,000 digits"),
        (np.arange(10_001.0), np.arange(10_001.0), "10,000 nodes.*window"),
    ],
)
def test_bad_input(nodes, values, message):
    with pytest.raises(InputError, match=message):
        interpolate(nodes, values)


def test_bad_options():
    p = interpolate([0, 1], [1, 2])
    with pytest.raises(LimitError, match="1,000 digits"):
        p.coefficients_in(digits=1001)
    with pytest.raises(InputError, match="Choose from auto, recurrence"):
        interpolate([0], [1], "fast")
    with pytest.raises(MethodError, match="derivatives"):
        interpolate([0], [1], "dense", derivatives=[[1]])


def test_results_pickle_with_their_bounds():
    found = interpolate([0, 1, 3], ["0.1", "0.2", "0.7"], "dense").coefficients
    copy = pickle.loads(pickle.dumps(found))
    assert (copy.tolist(), copy.error_bounds.tolist()) == (found.tolist(), found.error_bounds.tolist())


def test_both_compiled_recurrences_give_the_same_bits():
    frame = Problem([f"{k}.1" for k in range(700)], alternating(700)).nodes.frame
    values = WideArray(alternating(700)).parts()
    *fast, in_range = recurrence_kernels.on_one_scale(frame.parts, frame.scale, True, *values)
    assert in_range
    assert (
        WideArray(*fast)
        == WideArray(*recurrence_kernels.divided_differences(frame.parts, frame.scale, *values))
    ).all()


def test_an_order_that_spans_more_than_the_range_of_doubles():
    x = 1.6 ** np.arange(120)
    p = interpolate(x, alternating(120))
    assert_within(p.coefficients, mp_newton(x, alternating(120), 40), p.error_bounds, 8 * 120 * U)
