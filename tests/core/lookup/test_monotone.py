from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from newtonhra import interpolate


def is_monotone_between_rows(p):
    """By each piece's exact slope, at many points."""
    nodes, values, derivatives = p.problem.nodes, p.problem.values, p.problem.derivatives
    for a, b in pairwise(nodes.ascending.tolist()):
        rows = p.rows_used((nodes[a] + nodes[b]) / 2).tolist()
        form = oracle.newton(
            *([column[row] for row in rows] for column in (nodes, values)),
            [[column[row] for row in rows] for column in derivatives],
        )
        slopes = [
            oracle.evaluate(*form, nodes[a] + (nodes[b] - nodes[a]) * Fraction(k, 24), 1) for k in range(25)
        ]
        if any(slope * (values[b] - values[a]) <= 0 and slope for slope in slopes):
            return False
    return True


@settings(max_examples=30)
@given(
    st.lists(st.tuples(st.integers(1, 6), st.integers(-2, 9)), min_size=3, max_size=10),
    st.sampled_from([None, 3, 4, 7, "auto"]),
)
def test_no_overshoot(steps, window):
    nodes, values = np.cumsum(steps, axis=0).T
    p = interpolate(nodes[::-1], values[::-1], window=window, monotone=True)
    assert is_monotone_between_rows(p)
    assert p(nodes).tolist() == values.tolist()


@pytest.mark.parametrize("window", [None, 6, "auto"])
def test_the_order_is_kept_wherever_it_can_be(window):
    t, x = np.arange(12) / 2, np.linspace(0.01, 5.49, 55)
    values = [f"{v:.9f}" for v in np.sin(t)]
    free, held = (np.asarray(interpolate(t, values, window=window, monotone=m)(x)) for m in (False, True))
    turning = ((x > 1.5) & (x < 2)) | ((x > 4.5) & (x < 5))
    assert held[~turning] == pytest.approx(free[~turning], abs=1e-13)
    assert held.max() <= float(values[3]) < free.max()
    found = interpolate(t, values, window=window, monotone=True).evaluate(x[turning])
    assert (abs(found.values - np.sin(x[turning])) <= found.error_estimates).all()


def test_a_slope_of_exactly_zero_at_a_row_is_no_turn():
    assert interpolate(range(-3, 4), [k**3 for k in range(-3, 4)], window=4, monotone=True)(0.5) == 0.125


def test_on_log_scales():
    p = interpolate([1, 2, 4, 8, 16, 32], [1, 1, 1, 100, 101, 102], window=4, log="xy", monotone=True)
    values = np.asarray(p(np.linspace(1, 32, 400)))
    assert np.diff(values).min() > -1e-11 and values.min() > 1 - 1e-11


def test_derivatives_that_force_a_turn_are_left_out():
    p = interpolate(range(5), [0, 1, 2, 3, 4], derivatives=[[9, 1, 1, "1.2", 1]], window=3, monotone=True)
    assert is_monotone_between_rows(p)
    assert p.derivative(3) == 1.2
    assert "derivatives of 2 rows, the first in row 1" in p.evaluate([0.5]).warnings[-1]


def test_a_long_noisy_table():
    values = np.cumsum(np.random.default_rng(0).exponential(size=5000) ** 3)
    curve = np.asarray(
        interpolate(np.arange(5000.0), values, window=6, monotone=True)(np.arange(0, 4999, 0.125))
    )
    assert np.diff(curve).min() > -1e-9
