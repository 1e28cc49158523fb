import math
from fractions import Fraction

import flint
import mpmath
import numpy as np
import pytest
from hypothesis import given, settings

import oracle
from newtonhra import LimitError, MethodError, NewtonMatrix, WideArray, expand_bd
from newtonhra.arithmetic import balls
from newtonhra.matrices import singular
from newtonhra.matrices.singular import reduced
from newtonhra.progress import silent
from oracle import U, assert_within, awkward_nodes, exact, flat


def check(result, truth, limit=None):
    assert_within(flat(result), flat(truth), flat(result.error_bounds), limit)


def mp_singular_values(nodes, digits):
    with mpmath.workdps(digits):
        rows = [[mpmath.mpf(e.numerator) / e.denominator for e in row] for row in oracle.collocation(nodes)]
        return [exact(value) for value in mpmath.svd_r(mpmath.matrix(rows), compute_uv=False)]


@given(awkward_nodes(sizes=(1, 2, 3, 8, 33)))
@settings(max_examples=40)
def test_bd_and_inverse_for_any_nodes(nodes):
    matrix, entries, limit = NewtonMatrix(nodes), oracle.collocation(nodes), 8 * len(nodes) * U
    check(matrix.entries(), entries, limit)
    bd = oracle.neville_bd(entries)
    for method in ("auto", "plain", "reference"):
        check(matrix.bd(method), bd, limit)
    t = [exact(node) for node in nodes]
    inverse = [
        [Fraction(j <= k) / math.prod(own - x for x in t[: k + 1] if x != own) for j, own in enumerate(t)]
        for k in range(len(t))
    ]
    check(matrix.inverse(), inverse, limit)
    check(matrix.inverse("bidiagonal"), inverse, None if matrix.nodes.order == "unordered" else limit)


@pytest.mark.parametrize("method", ["auto", "bidiagonal", "dense", "reference"])
def test_inverse_against_solving(method):
    nodes = ["0.1", "0.25", "1/3", "2", "7", "7.001"]
    found = NewtonMatrix(nodes).inverse(method)
    check(found, oracle.inverse(nodes), 1e-9)


@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.parametrize("seed", [None, 1, 2])
def test_a_hundred_nodes_reach_1e14(direction, seed):
    nodes = np.linspace(0, 1, 100) if seed is None else np.sort(np.random.default_rng(seed).normal(size=100))
    matrix = NewtonMatrix(nodes[::direction])
    with balls.precision(1500):
        t = [flint.arb(x) for x in nodes[::direction]]
        entries = [[math.prod((x - c for c in t[:j]), start=flint.arb(1)) for j in range(100)] for x in t]
        inverse = flint.arb_mat(entries).inv().tolist()
        bd = oracle.neville_bd(entries)
    lower = np.tri(100, dtype=bool)
    for found, truth in (
        (matrix.bd("bidiagonal"), bd),
        (matrix.inverse("bidiagonal"), inverse),
        (matrix.inverse(), inverse),
    ):
        assert not found.mantissa[~lower].any()
        truth = [balls.midpoint(entry) for i, row in enumerate(truth) for entry in row[: i + 1]]
        assert oracle.worst_error(found[lower], truth) < 1e-14
    truth = map(balls.midpoint, singular.precise_values(matrix.nodes, silent))
    assert oracle.worst_error(matrix.singular_values("bidiagonal"), truth) < 1e-14


def test_theorem_3():
    nodes = np.linspace(0, 1, 30)
    matrix = NewtonMatrix(nodes)
    error = oracle.worst_error(flat(matrix.bd("plain")), flat(oracle.neville_bd(oracle.collocation(nodes))))
    assert 2 * U < error <= matrix.theorem3_bound == pytest.approx(float(111 * U))


def test_total_positivity_and_expansion():
    falling, rising = NewtonMatrix([5, 3, 2, -1]), NewtonMatrix([1, 2, 4, 7])
    tests = [
        m.is_totally_positive(flip)
        for m in (rising, falling, NewtonMatrix([1, 3, 2]))
        for flip in (False, True)
    ]
    assert tests == [True, False, False, True, False, False]
    assert falling.bd(flipped=True).min() == 0
    entries = np.array(oracle.collocation([5, 3, 2, -1]), dtype=float)
    np.testing.assert_allclose(expand_bd(falling.bd()), entries, rtol=1e-15)
    np.testing.assert_allclose(expand_bd(falling.bd(flipped=True)), entries * [1, -1, 1, -1], rtol=1e-15)
    np.testing.assert_allclose(
        expand_bd(rising.vandermonde_bd()), np.vander([1, 2, 4, 7], increasing=True), rtol=1e-15
    )


def test_upper_factor_holds_divided_differences_of_powers():
    nodes = ["0.1", "-0.1", "0", "0.7", "-0.7"]
    columns = [oracle.newton(nodes, [exact(t) ** j for t in nodes])[1] for j in range(5)]
    check(NewtonMatrix(nodes).upper_factor(), list(zip(*columns, strict=True)), 2 * U)


@pytest.mark.parametrize("size", [2, 5, 8, 9, 17])
@pytest.mark.parametrize("zeros", [0, 0.3])
def test_rotations_keep_the_singular_values_of_any_positive_bd(size, zeros):
    rng = np.random.default_rng(size)
    bd = rng.uniform(0.1, 0.4, (size, size)) * (rng.random((size, size)) >= zeros) + np.eye(size)
    diagonal, above = map(np.asarray, reduced(WideArray(bd), silent))
    spectra = (
        np.linalg.svd(m, compute_uv=False) for m in (np.diag(diagonal) + np.diag(above, 1), expand_bd(bd))
    )
    np.testing.assert_allclose(*spectra, rtol=1e-11)


@given(awkward_nodes(sizes=(1, 2, 3, 7)))
def test_singular_values_for_any_nodes(nodes):
    matrix, truth = NewtonMatrix(nodes), mp_singular_values(nodes, 3000)
    found = matrix.singular_values()
    assert_within(found, truth, found.error_bounds)
    assert oracle.worst_error(found, truth) < 3e-15
    assert (
        oracle.worst_error(map(balls.midpoint, singular.precise_values(matrix.nodes, silent)), truth) < 1e-20
    )


@pytest.mark.parametrize("method", ["bidiagonal", "reference"])
@pytest.mark.parametrize("step", [Fraction(1, 29), Fraction(-(10**15))])
def test_singular_values_against_mpmath(method, step):
    nodes = [step * k for k in range(30)]
    assert (
        oracle.worst_error(NewtonMatrix(nodes).singular_values(method), mp_singular_values(nodes, 600))
        < 4e-15
    )


def test_a_thousand_nodes_leave_the_range_of_doubles():
    n = 999
    matrix = NewtonMatrix([Fraction(k, n) for k in range(n + 1)])
    pivots = [Fraction(math.factorial(k), n**k) for k in range(n + 1)]
    bd = matrix.bd()
    assert oracle.worst_error(bd[np.diag_indices(n + 1)], pivots) < 2e-16
    assert (bd[np.tri(n + 1, k=-1, dtype=bool)] == 1).all()
    last_row = [(-1) ** (n - j) * math.comb(n, j) / pivots[n] for j in range(n + 1)]
    for method in ("auto", "bidiagonal"):
        assert oracle.worst_error(matrix.inverse(method)[n], last_row) < 1e-14

    # The determinant, and the Frobenius norms of L and its inverse, pin the whole spectrum and both its ends.
    values = matrix.singular_values()
    assert (
        oracle.worst_error(
            [values.row_products()[()]], [exact(bd[np.diag_indices(n + 1)].row_products()[()])]
        )
        < 1e-11
    )
    for spectrum, entries in ((values, matrix.entries()), (1 / values, matrix.inverse())):
        assert oracle.worst_error([(spectrum * spectrum).sum()], [exact((entries * entries).sum())]) < 1e-12


def test_orbit_nodes():
    matrix = NewtonMatrix(range(0, 86400, 900))
    truth = map(balls.midpoint, singular.precise_values(matrix.nodes, silent))
    assert oracle.worst_error(matrix.singular_values(), truth) < 1e-14
    with pytest.raises(MethodError, match="overflows"):
        matrix.inverse("dense")


def test_limits_and_refusals():
    with pytest.raises(LimitError, match="2,000 nodes"):
        NewtonMatrix(range(2001))
    with pytest.raises(LimitError, match=r"200 nodes.*Sort"):
        NewtonMatrix([1, 0, *range(2, 201)]).singular_values()
    with pytest.raises(MethodError, match=r"row 3.*Sort"):
        NewtonMatrix([0, 2, 1]).singular_values("bidiagonal")


@pytest.mark.parametrize("fault", [1 + 1e-12, 1 - 1e-12, 1])
def test_sturm_counts_catch_a_wrong_value_of_dqds(monkeypatch, fault):
    dqds, bisection, used = singular._dqds, singular._bisection, []
    monkeypatch.setattr(singular, "_dqds", lambda *given: dqds(*given) * [1, 1, fault, 1, 1, 1])
    monkeypatch.setattr(singular, "_bisection", lambda *given: used.append(1) or bisection(*given))
    nodes = [Fraction(k * k) for k in range(6)]
    found = NewtonMatrix(nodes).singular_values()
    assert_within(found, mp_singular_values(nodes, 60), found.error_bounds)
    assert bool(used) == (fault != 1)
