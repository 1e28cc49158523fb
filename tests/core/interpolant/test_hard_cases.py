"""Roots that nearly meet or nearly touch a limit, higher derivatives, and the Lebesgue constant's digits."""

from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from newtonhra import Formula, interpolate, make_nodes
from newtonhra.interpolant import roots
from newtonhra.interpolant.ball_polynomial import BallPolynomial


def holds(found, exact):
    return abs(Fraction(found.value) - exact) <= Fraction(found.error_bound)


@pytest.mark.parametrize("gap", [Fraction(1, 10**25), Fraction(1, 10**80)])
def test_extrema_that_nearly_meet_keep_their_kinds(gap):
    near = Fraction(1, 3) + gap  # p′ = (x − 1/3)(x − near)³
    nodes = range(-2, 4)
    p = interpolate(nodes, [(x - near) ** 5 / 5 + gap * (x - near) ** 4 / 4 for x in nodes])
    assert [turn.kind for turn in p.extrema()] == ["maximum", "minimum"]


@pytest.mark.parametrize(("value", "count"), [("1e-25", 0), ("1e-90", 0), ("0", 1), ("-1e-25", 1)])
def test_a_root_beside_a_limit_is_listed_only_if_it_is_inside(value, count):
    assert len(interpolate([1, 2], [value, 1]).roots()) == count
    assert len(interpolate([1, 2], [1, value]).roots()) == count


@given(
    st.lists(
        st.sampled_from([-1, 0, Fraction(1, 3), Fraction(1, 3) + Fraction(1, 10**30), 2, 3]),
        min_size=1,
        max_size=5,
    )
)
def test_roots_and_multiplicities_of_a_known_product(zeros):
    nodes = [-1, Fraction(-1, 2), 0, 1, Fraction(3, 2), 2]
    found = interpolate(nodes, [np.prod([x - z for z in zeros]) for x in nodes]).roots()
    inside = sorted(set(zeros) - {3})
    assert [root.multiplicity for root in found] == [zeros.count(z) for z in inside]
    assert all(map(holds, found, inside))


def test_double_roots_that_the_data_show_need_no_rationals(monkeypatch):
    monkeypatch.setattr(roots, "RATIONALS", None)
    nodes = make_nodes("chebyshev2", 41, -4, 4)
    found = interpolate(nodes, Formula("x*sin(x)").texts(nodes)).roots()
    assert [(round(root.value, 12), root.multiplicity) for root in found] == [
        (-round(np.pi, 12), 1),
        (0, 2),
        (round(np.pi, 12), 1),
    ]
    touching = interpolate([0, 1, 3], [2, 0, 5], derivatives=[[None, 0, None]]).roots()
    assert [(root.value, root.multiplicity) for root in touching] == [(1, 2)]


@pytest.mark.parametrize("order", [2, 3, 25])
def test_higher_derivatives_are_rounded_once_without_balls(order, monkeypatch):
    monkeypatch.delattr(BallPolynomial, "values")
    nodes = [Fraction(k, 7) for k in range(36)]
    values = np.random.default_rng(order).integers(-99, 99, 36).tolist()
    points = [Fraction(1, 3), Fraction(22, 9), Fraction(47, 10)]
    found = interpolate(nodes, values).evaluate(points, order)
    newton = oracle.newton(nodes, values)
    for x, value, bound in zip(points, found.values, found.error_bounds, strict=True):
        exact = oracle.evaluate(*newton, x, order)
        assert abs(Fraction(value) - exact) <= Fraction(bound) <= abs(exact) * Fraction(1.01 * 2**-53)


def test_many_values_that_cannot_be_told_from_zero_are_zero():
    nodes = np.cos(np.arange(40) * np.pi / 39)
    found = interpolate(nodes, nodes).evaluate(np.linspace(-1e-16, 1e-16, 100))
    assert not found.values.mantissa.any() and (found.error_bounds >= np.abs(found.points.rounded)).all()


def largest_on_a_fine_grid(p):
    t = np.sort(p.problem.nodes.rounded)
    x = np.concatenate([np.linspace(a, b, 200) for a, b in pairwise(t)])
    top = int(p.lebesgue(x).argmax())
    return p.lebesgue(np.linspace(x[max(top - 1, 0)], x[min(top + 1, len(x) - 1)], 2000)).max()


def test_the_lebesgue_constant_of_chebyshev_nodes_is_in_an_outer_gap():
    p = interpolate(make_nodes("chebyshev1", 20, -1, 1), [0] * 20)
    assert p.lebesgue_constant().value == pytest.approx(2.448199, abs=1e-6)


@settings(max_examples=15)
@given(st.sampled_from(["chebyshev1", "chebyshev2", "legendre", "random"]), st.integers(2, 45), st.booleans())
def test_the_lebesgue_constant_has_six_digits(family, count, slopes):
    p = interpolate(make_nodes(family, count, -1, 1, count), [1] * count, derivatives=[[0] * count] * slopes)
    assert p.lebesgue_constant().value >= largest_on_a_fine_grid(p) * (1 - 1e-6)


def test_hermite_weights_may_pass_the_limit_on_the_exponents_of_data():
    def middle(power):
        values, slopes = [f"{k % 3 + 1}e{power}" for k in range(40)], [f"1e{power}"] * 40
        p = interpolate(range(40), values, derivatives=[slopes])
        return Fraction(*p(np.linspace(0.1, 38, 200))[100].as_integer_ratio()) / 10**power

    assert float(middle(9990)) == pytest.approx(float(middle(0)), rel=1e-14)
