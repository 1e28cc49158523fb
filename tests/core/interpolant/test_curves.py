"""Sampling for plots, and the roots, extrema and integrals of a curve between limits or through a window."""

import pickle
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest

import newtonhra
from newtonhra.comparison.growth import generated_problems, leading_problems
from newtonhra.comparison.outcomes import yardstick
from newtonhra.interpolant.sampling import deviations, plot_points
from newtonhra.problem.nodes import Nodes
from newtonhra.progress import silent


def within(estimate, exact):
    return abs(Fraction(estimate.value) - exact) <= Fraction(estimate.error_bound) < 1e-12


@pytest.mark.parametrize("window", [None, 4, 5, 20])
def test_a_cubic_has_the_same_features_through_any_window(window):
    # Uneven gaps make some windows serve beyond their own nodes; the root 3 is on a border of two.
    nodes = [-40, -4, -3, -1, 0, 1, 3, 5, 6, 7, 30]
    p = newtonhra.interpolate(nodes, [x**3 - 9 * x for x in nodes], window=window)
    assert all(within(root, x) for root, x in zip(p.roots(), (-3, 0, 3), strict=True))
    assert [turn.kind for turn in p.extrema()] == ["maximum", "minimum"]
    assert [turn.x.value for turn in p.extrema(between=(0, None))] == [pytest.approx(3**0.5, rel=1e-15)]
    assert [root.value for root in p.roots(between=("1/2", 20))] == [3]
    assert within(p.integral(-1, 6), 162 + Fraction(17, 4))
    assert within(p.integral(6, -1), -162 - Fraction(17, 4))


def test_a_window_of_two_integrates_by_the_trapezoid_rule():
    assert within(newtonhra.interpolate(range(4), ["0.1", 1, 4, 9], window=2).integral(), Fraction("9.55"))


def test_roots_are_found_beyond_the_nodes_when_asked():
    p = newtonhra.interpolate([0, 1, 2], [-25, -24, -21])
    assert p.roots() == ()
    assert [root.value for root in p.roots(between=(-10, 10))] == [-5, 5]


def test_a_window_says_what_it_cannot_list():
    with pytest.raises(newtonhra.InputError, match="zero from 1 to 2"):
        newtonhra.interpolate(range(4), [1, 0, 0, 1], window=2).roots()
    with pytest.raises(newtonhra.LimitError, match="shorter interval"):
        newtonhra.interpolate(np.arange(2e4), np.ones(20_000), window=41).integral()


@pytest.mark.parametrize(
    "texts", [["0", "1e-30", "1/3", "1"], ["1e-900", "3e-900"], [str(10**18 + k) for k in range(3)], ["7"]]
)
def test_plot_points_hold_every_node_and_visit_every_gap(texts):
    nodes = Nodes(texts)
    points = list(plot_points(nodes))
    assert all(a < b for a, b in pairwise(points))
    places = [points.index(node) for node in nodes]
    assert all(b - a > 1 for a, b in pairwise(places))


def test_plot_points_do_not_fall_in_step_with_many_nodes():
    points = plot_points(Nodes(np.arange(6001.0)))
    assert len(points) < 700
    assert sum(point.denominator == 1 for point in points) < 30


def test_deviations_are_exact_below_the_last_bit():
    found = deviations(newtonhra.WideArray([0.1, 1.0]), [Fraction(1, 10), None])
    assert found[0] == float(Fraction(0.1) - Fraction(1, 10))
    assert np.isnan(found[1])


def test_the_errors_of_l_itself_are_measured():
    problem = newtonhra.Problem(["0", "0.1", "0.3"], [1, 2, 3])
    entries = newtonhra.NewtonMatrix(problem.nodes).entries()
    errors = yardstick(problem, "entries", silent).errors(entries)[0]
    assert errors[2, 2] == pytest.approx(abs(Fraction(entries[2, 2]) / Fraction("0.06") - 1), rel=1e-9, abs=0)


def test_problems_of_growing_size():
    problems = generated_problems("equispaced", 40, 0, 1, "x^2", "decreasing")
    assert (len(problems[0]), len(problems[-1])) == (2, 40)
    assert all(p.nodes.order == "decreasing" and p.values[1] == p.nodes[1] ** 2 for p in problems)
    assert [len(p) for p in leading_problems(problems[1], 100)] == [2, 3, 4, 5]


def test_hermite_data_with_zero_values_keep_relative_accuracy_beside_a_root():
    p = newtonhra.interpolate([0, 1], [0, 0], derivatives=[[1, 1]])
    points = [Fraction(1, 10**90), Fraction(1, 2) + Fraction(1, 10**70), Fraction(1, 2)]
    found = p.evaluate(points)
    for x, value, bound in zip(points, found.values, found.error_bounds, strict=True):
        truth = x * (x - 1) * (2 * x - 1)
        assert abs(Fraction(value) - truth) <= Fraction(bound) <= abs(truth) / 2**50


@pytest.mark.parametrize("values", [[1, 3, 2], [[1, 0], [3, 0], [2, 1]]])
def test_an_interpolant_can_be_pickled_after_use(values):
    p = newtonhra.interpolate([0, 1, 2], values)
    before = p([0.5, 1.5]).tolist()
    assert pickle.loads(pickle.dumps(p))([0.5, 1.5]).tolist() == before


@pytest.mark.filterwarnings("error")
def test_a_window_takes_many_points_beyond_the_range_of_doubles():
    values = newtonhra.interpolate([0, 1], [-1, 1], window=2)(["1e400"] * 70 + ["0.25"])
    assert (f"{values[0]:.13e}", values[-1]) == ("2.0000000000000e+400", -0.5)
