from fractions import Fraction
from itertools import pairwise

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra.arithmetic.exact import parse_number
from newtonhra.errors import Cancelled, InputError, LimitError
from newtonhra.problem.families import FAMILIES, alternating_values, grid, make_nodes

mp = mpmath.mp.clone()
mp.dps = 50


def numbers(*arguments):
    return [parse_number(text) for text in make_nodes(*arguments)]


def test_equispaced_nodes_are_exact():
    assert make_nodes("equispaced", 7, 0, "1") == ["0", "1/6", "1/3", "0.5", "2/3", "5/6", "1"]
    assert make_nodes("equispaced", 1, 0, 1) == ["0.5"]


@pytest.mark.parametrize("count", [2, 5, 64])
def test_chebyshev_nodes_against_mpmath(count):
    first, second = numbers("chebyshev1", count, 2, 5), numbers("chebyshev2", count, 2, 5)
    for k in range(count):
        assert abs(3.5 - 1.5 * mp.cospi(mp.mpf(2 * k + 1) / (2 * count)) - first[k]) < 1e-17
        assert abs(3.5 - 1.5 * mp.cospi(mp.mpf(k) / (count - 1)) - second[k]) < 1e-17


@pytest.mark.parametrize(("count", "stride"), [(2, 1), (21, 1), (10_000, 3333)])
def test_legendre_polynomial_changes_sign_at_each_node(count, stride):
    def legendre(x):
        x = mp.mpf(x.numerator) / x.denominator
        before, present = 1, x
        for n in range(1, count):
            before, present = present, ((2 * n + 1) * x * present - n * before) / (n + 1)
        return present

    nodes, slack = numbers("legendre", count, -1, 1), Fraction(1, 10**17)
    assert len(set(nodes)) == count
    assert all(legendre(node - slack) * legendre(node + slack) < 0 for node in nodes[::stride])


@given(
    st.sampled_from(list(FAMILIES)),
    st.integers(1, 40),
    st.sampled_from(["0", "-1/3", "1700000000000000001", "-2.5e300"]).map(parse_number),
    st.sampled_from(["1", "2/7", "1e-60", "3e400"]).map(parse_number),
)
def test_shape_on_narrow_and_far_intervals(family, count, low, width):
    nodes = numbers(family, count, low, low + width)
    assert len(nodes) == count
    assert all(a < b for a, b in pairwise(nodes))
    assert low <= nodes[0] and nodes[-1] <= low + width
    if family != "random":
        assert {a + b for a, b in zip(nodes, reversed(nodes), strict=True)} == {2 * low + width}
    if family in ("equispaced", "chebyshev2") and count > 1:
        assert nodes[0] == low


def test_random_nodes_follow_the_seed_and_fill_the_interval():
    nodes = numbers("random", 2000, 0, 1, 5)
    assert nodes == numbers("random", 2000, 0, 1, 5) != numbers("random", 2000, 0, 1, -5)
    assert max(abs(node - Fraction(k, 2000)) for k, node in enumerate(nodes)) < 0.05


def test_alternating_values():
    values = [int(text) * (-1) ** row for row, text in enumerate(alternating_values(20_000, 1))]
    assert set(values) == set(range(1, 1001))
    assert alternating_values(9, 1) == alternating_values(20, 1)[:9] != alternating_values(9, 2)


def test_grid():
    assert grid("0.1", "-0.2", 4).texts() == ["0.1", "0", "-0.1", "-0.2"]
    assert list(grid(0, "1e-5000", 4)) == [Fraction(k, 3 * 10**5000) for k in range(4)]
    assert list(grid(2, 3, 1)) == [2]


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda: make_nodes("even", 3, 0, 1), InputError, "Choose from equispaced"),
        (lambda: make_nodes("random", 0, 0, 1), InputError, "1 or more"),
        (lambda: make_nodes("random", 2.5, 0, 1), InputError, "whole number"),
        (lambda: make_nodes("random", 3, 1, 1), InputError, "below its upper end"),
        (lambda: make_nodes("random", 3, "a", 1), InputError, "'a' is not a number"),
        (lambda: make_nodes("random", 3, 0, 1, "x"), InputError, "seed"),
        (lambda: make_nodes("legendre", 10**12, 0, 1), LimitError, "1,000,000"),
        (lambda: make_nodes("chebyshev1", 3, "1e-2000", 1), LimitError, "1,000 digits"),
        (lambda: alternating_values(10**12), LimitError, "1,000,000"),
        (lambda: grid(0, 1, 10**12), LimitError, "10,000,000"),
    ],
)
def test_refusals(call, kind, message):
    with pytest.raises(kind, match=message):
        call()


def test_cancelling():
    def cancel(fraction, stage):
        if fraction:
            raise Cancelled

    with pytest.raises(Cancelled):
        make_nodes("legendre", 1_000_000, 0, 1, progress=cancel)
