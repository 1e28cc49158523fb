import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra.errors import Cancelled, InputError, LimitError
from newtonhra.problem.families import make_nodes
from newtonhra.problem.nodes import Nodes
from newtonhra.problem.ordering import reordered, row_order
from newtonhra.problem.problem import Problem


def exact_leja(nodes):
    order = [max(nodes, key=lambda node: (abs(node), node))]
    products = dict.fromkeys(nodes, 1)
    while len(order) < len(nodes):
        del products[order[-1]]
        products = {node: product * abs(node - order[-1]) for node, product in products.items()}
        order.append(max(products, key=lambda node: (products[node], node)))
    return [nodes.index(node) for node in order]


def test_plain_orders():
    nodes = ["1700000000000000002", "1700000000000000003", "1700000000000000001"]
    assert row_order(nodes, "given") == [0, 1, 2]
    assert row_order(nodes, "increasing") == [2, 0, 1]
    assert row_order(nodes, "decreasing") == [1, 0, 2]


@given(
    st.lists(st.integers(-30, 30), min_size=1, max_size=25, unique=True),
    st.sampled_from([(0, 1), (1700000000000000000, 1), (0, Fraction(1, 10**5000)), (0, 10**400)]),
)
def test_leja_on_shifted_and_scaled_nodes(integers, frame):
    shift, scale = frame
    expected = exact_leja([shift + k for k in integers])
    assert row_order([(shift + k) * Fraction(scale) for k in integers], "leja") == expected


@given(
    st.lists(st.tuples(st.integers(-3, 3), st.integers(-3, 3), st.sampled_from([1, 30, 400])), max_size=12)
)
def test_leja_on_clusters(triples):
    nodes = list(dict.fromkeys([Fraction(5), *(a + Fraction(b, 10**c) for a, b, c in triples)]))
    assert row_order(nodes, "leja") == exact_leja(nodes)


@pytest.mark.parametrize("family", ["chebyshev2", "equispaced", "random"])
def test_leja_on_families(family):
    nodes = Nodes(make_nodes(family, 90, -1, 1))
    assert row_order(nodes, "leja") == exact_leja(list(nodes))


def test_leja_memory_is_linear():
    nodes = Nodes(np.linspace(0, 1, 2000))
    tracemalloc.start()
    rows = row_order(nodes, "leja")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sorted(rows) == list(range(2000))
    assert peak < 2_000_000


def test_rows_move_whole():
    problem = Problem([1, 3, 2], [10, 30, 20], [[None, 7, None]], ["line 2", "line 3", "line 4"])
    moved = reordered(problem, "decreasing")
    assert moved == Problem([3, 2, 1], [30, 20, 10], [[7, None, None]])
    assert moved.nodes.place(0) == "line 3"
    assert reordered(problem, "given") is problem


def test_refusals_and_cancelling():
    def cancel(fraction, stage):
        raise Cancelled

    with pytest.raises(InputError, match="Choose from given"):
        row_order([1], "sorted")
    with pytest.raises(LimitError, match="10,000"):
        row_order(range(10_001), "leja")
    with pytest.raises(Cancelled):
        row_order(range(100), "leja", cancel)


def test_two_rows_at_a_break_are_its_sides_in_either_direction():
    rising = Problem(["8", "9", "9.0", "10"], [1, 2, 3, 4], breaks=["9"])
    assert rising.nodes.doubled == (9,) and rising.nodes.ascending.tolist() == [0, 1, 2, 3]
    falling = reordered(rising, "decreasing")
    assert [falling.values[row] for row in falling.nodes.ascending] == [1, 2, 3, 4]
    with pytest.raises(InputError, match="two sides of a break"):
        reordered(rising, "leja")
    with pytest.raises(InputError, match="row 2 and row 3"):
        Problem([9, 9, 9], [1, 2, 3], breaks=[9])
