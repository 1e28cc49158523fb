"""The engine against rationals and mpmath on the formed Kronecker product."""

from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from newtonhra import Cancelled, InputError, LimitError
from newtonhra.surface import NewtonMatrix2D, interpolate2d
from oracle import U, assert_within, exact, flat

AXES = {
    "increasing": (["0.1", "0.25", "0.7", "1.3", "2"], ["-1", "1/3", "0.5", "4"]),
    "mixed directions": ([9.5, 4.25, 0.1, -3.0], ["2460000.5", "2460000.51", "2460000.53"]),
    "unordered": (["3", "1", "2", "0.5"], ["1e-3", "-2", "7"]),
}


def formed(x, y):
    a, b = oracle.collocation(x), oracle.collocation(y)
    return [[p * q for p in row_a for q in row_b] for row_a in a for row_b in b]


def substituted(matrix, column):
    solved = []
    for row, value in zip(matrix, column, strict=True):
        solved.append((value - sum(a * d for a, d in zip(row, solved, strict=False))) / row[len(solved)])
    return solved


def chessboard(rows, columns, seed=1):
    return np.random.default_rng(seed).uniform(0.1, 9, (rows, columns)) * (-1.0) ** np.indices(
        (rows, columns)
    ).sum(0)


def check_coefficients(x, y, values):
    d = interpolate2d(x, y, values).coefficients
    truth = substituted(formed(x, y), [exact(value) for value in flat(values)])
    assert d.shape == (len(x), len(y))
    assert_within(d.ravel(), truth, d.error_bounds.ravel(), 8 * (len(x) + len(y)) * U)
    return d


@pytest.mark.parametrize("axes", AXES)
def test_chessboard_values_take_the_53_bit_route_where_the_headings_are_ordered(axes):
    x, y = AXES[axes]
    d = check_coefficients(x, y, [[f"{v:.5f}" for v in row] for row in chessboard(len(x), len(y))])
    assert ("53-bit" in d.route) == (axes != "unordered")


def test_smooth_values_take_more_precision_and_the_reason_names_the_cell():
    x, y = np.linspace(0, 1, 13), np.linspace(1, 2, 11)
    d = check_coefficients(x, y, np.exp(np.outer(x, y)))
    assert "ball" in d.route
    assert "the cell at x = 0, y = 1.1 breaks the chessboard" in d.reason


def test_the_coefficients_of_a_polynomial_of_low_degree_are_exact_zeros():
    x, y = [Fraction(k, 7) for k in range(6)], [Fraction(k * k, 3) for k in range(5)]
    d = check_coefficients(x, y, [[a * a * b + 1 for b in y] for a in x])
    assert not d.mantissa[3:].any()
    assert not d.mantissa[:, 2:].any()


@pytest.mark.parametrize("signs", [True, False])
def test_long_axes_agree_with_divided_differences_in_rationals(signs):
    x, y = [k / 8192 for k in range(130)], [0.5, 0.75, 2.0]
    values = chessboard(130, 3) if signs else np.abs(chessboard(130, 3))
    table = [[flint.fmpq(*value.as_integer_ratio()) for value in row] for row in values]
    for nodes in (x, y):
        t, firsts = [flint.fmpq(*node.as_integer_ratio()) for node in nodes], [table[0]]
        for k in range(1, len(t)):
            pairs = zip(table, table[1:], t, t[k:], strict=False)
            table = [[(q - p) / (b - a) for p, q in zip(low, high, strict=True)] for low, high, a, b in pairs]
            firsts.append(table[0])
        table = list(zip(*firsts, strict=True))
    d = interpolate2d(x, y, values).coefficients
    assert d.log10().max() > 309
    truth = [Fraction(int(value.p), int(value.q)) for value in flat(table)]
    assert_within(d.ravel(), truth, d.error_bounds.ravel(), 8 * 133 * U)


@settings(max_examples=40)
@given(oracle.awkward_nodes((1, 2, 5)), oracle.awkward_nodes((1, 3, 4)), st.booleans(), st.integers(0, 999))
def test_no_bound_on_a_coefficient_is_false(x, y, signs, seed):
    values = chessboard(len(x), len(y), seed) * 10.0 ** np.random.default_rng(seed).integers(
        -9, 9, (len(x), len(y))
    )
    values[values.round(1) == 0] = 0
    check_coefficients(x, y, values if signs else np.abs(values))


@pytest.mark.parametrize("axes", AXES)
def test_entries_inverse_and_solve(axes):
    matrix, truth = NewtonMatrix2D(*AXES[axes]), formed(*AXES[axes])
    size = len(truth)
    columns = [substituted(truth, [int(i == j) for i in range(size)]) for j in range(size)]
    for result, exact_rows in ((matrix.entries(), truth), (matrix.inverse(), zip(*columns, strict=True))):
        assert_within(result.ravel(), flat(exact_rows), result.error_bounds.ravel(), 64 * U)
    part = matrix.inverse([size - 1, 2], [1])
    assert_within(part.ravel(), [columns[1][-1], columns[1][2]], part.error_bounds.ravel(), 64 * U)
    values = list(range(3, size + 3))
    d = matrix.solve(values)
    assert_within(d, substituted(truth, values), d.error_bounds, 64 * U)


@pytest.mark.parametrize("axes", AXES)
def test_singular_values(axes):
    context = mpmath.mp.clone()
    context.dps = 80
    rows = [[context.mpf(a.numerator) / a.denominator for a in row] for row in formed(*AXES[axes])]
    found = sorted(context.svd_r(context.matrix(rows), compute_uv=False), reverse=True)
    truth = [Fraction(int(value.man)) * Fraction(2) ** int(value.exp) for value in found]
    matrix = NewtonMatrix2D(*AXES[axes])
    values = matrix.singular_values()
    assert_within(values, truth, values.error_bounds, 1e-12)
    assert oracle.worst_error(values, truth) < 2e-15
    assert matrix.condition_number() == pytest.approx(float(truth[0] / truth[-1]), rel=1e-14)


def test_theorem_4_holds_for_each_axis():
    x, y = AXES["increasing"]
    bounds = NewtonMatrix2D(x, y).theorem4_bounds("1e-6", "1e-4")
    for nodes, bound in zip((x, y), bounds, strict=True):
        moved = [exact(t) * (1 + (-1) ** k * exact(bound.theta)) for k, t in enumerate(nodes)]
        before, after = (flat(oracle.neville_bd(oracle.collocation(t))) for t in (nodes, moved))
        worst = max(abs(b / a - 1) for a, b in zip(before, after, strict=True) if a)
        assert bound.bound / 20 < worst <= bound.bound
    assert NewtonMatrix2D(x, y).theorem4_bounds(0.5)[0].bound == np.inf


def test_refusals():
    with pytest.raises(InputError, match="the cell at x = 2, y = 3 has none"):
        _ = interpolate2d([1, 2], [3, 4], [[1, 2], [None, 4]]).coefficients
    with pytest.raises(InputError, match="log scale"):
        _ = interpolate2d([1, 2], [3, 4], [[1, 2], [3, 4]], log="x").coefficients
    with pytest.raises(LimitError, match="Name the rows and columns"):
        NewtonMatrix2D(range(100), range(100)).inverse()
    with pytest.raises(InputError, match="from 0 to 3"):
        NewtonMatrix2D([1, 2], [3, 4]).inverse([4])


def test_it_can_be_cancelled():
    def cancel(fraction, stage):
        raise Cancelled

    with pytest.raises(Cancelled):
        interpolate2d(range(9), range(9), np.ones((9, 9))).newton_coefficients(cancel)
