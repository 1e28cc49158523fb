"""Exact answers by textbook rational arithmetic. Nothing here comes from the engine."""

import math
from fractions import Fraction

from hypothesis import strategies as st

U = Fraction(1, 2**53)


def exact(number):
    return Fraction(number) if isinstance(number, str) else Fraction(*number.as_integer_ratio())


def newton(nodes, values, derivatives=()):
    """The repeated nodes and the Newton coefficients, by fitting one condition at a time."""
    centres, coefficients = [], []
    for node, *known in zip(nodes, values, *derivatives, strict=True):
        for order, datum in enumerate(item for item in known if item is not None):
            t = exact(node)
            basis = evaluate(centres, [0] * len(centres) + [1], t, order)
            coefficients.append((exact(datum) - evaluate(centres, coefficients, t, order)) / basis)
            centres.append(t)
    return centres, coefficients


def taylor(centres, coefficients, x, count):
    series = [Fraction(0)] * count
    for k in reversed(range(len(coefficients))):
        h = x - centres[k] if k < len(centres) else 0
        series = [term * h + lower for term, lower in zip(series, [coefficients[k], *series], strict=False)]
    return series


def evaluate(centres, coefficients, x, order=0):
    return taylor(centres, coefficients, exact(x), order + 1)[order] * math.factorial(order)


def collocation(nodes):
    t = [exact(node) for node in nodes]
    return [[math.prod((x - c for c in t[:j]), start=Fraction(1)) for j in range(len(t))] for x in t]


def inverse(nodes):
    columns = [newton(nodes, [int(i == j) for i in range(len(nodes))])[1] for j in range(len(nodes))]
    return [list(row) for row in zip(*columns, strict=True)]


def neville_bd(matrix):
    """The multipliers and pivots of Neville elimination on a lower triangular matrix."""
    rows, size = [list(row) for row in matrix], len(matrix)
    bd = [[Fraction(0)] * size for _ in range(size)]
    for j in range(size):
        for i in range(size - 1, j, -1):
            bd[i][j] = rows[i][j] / rows[i - 1][j]
            rows[i] = [a - bd[i][j] * b for a, b in zip(rows[i], rows[i - 1], strict=True)]
        bd[j][j] = rows[j][j]
    return bd


def flat(rows):
    return [entry for row in rows for entry in row]


def assert_within(computed, truth, bounds, limit=None):
    """Each entry is within its relative bound, zeros are zeros, and no bound is above the limit."""
    for k, (value, true, bound) in enumerate(zip(computed, truth, bounds, strict=True)):
        if bound != math.inf:
            assert abs(exact(value) - true) <= exact(bound) * abs(true), (k, value, bound)
        assert limit is None or bound <= limit, (k, bound)


def worst_error(computed, truth):
    pairs = zip(computed, truth, strict=True)
    return float(max(abs(exact(v) / t - 1) if t else (math.inf if exact(v) else 0) for v, t in pairs))


@st.composite
def awkward_nodes(draw, sizes=(1, 2, 3, 6, 11, 34, 37)):
    """Distinct nodes that are clustered, shifted, shuffled or badly scaled, as doubles or as fractions."""
    count, rng = draw(st.sampled_from(sizes)), draw(st.randoms(use_true_random=True))
    nodes = [Fraction(k, 10) for k in sorted(rng.sample(range(-2 * count, 2 * count), count))]
    if count > 2 and (gap := draw(st.sampled_from([0, 0, 9, 14, 70]))):
        nodes[count // 2] = nodes[count // 2 - 1] + Fraction(1, 10**gap)
    shift = draw(st.sampled_from([0, 0, 2459740, 17 * 10**17]))
    scale = Fraction(10) ** draw(st.sampled_from([0, 0, -9, 12, -200, 350] if count < 12 else [0, -9, 12]))
    nodes = [(node + shift) * scale for node in nodes]
    if draw(st.booleans()) and scale < 1e100 and len(set(map(float, nodes))) == count:
        nodes = [float(node) for node in nodes]
    order = draw(st.sampled_from(["increasing", "decreasing", "shuffled"]))
    return rng.sample(nodes, count) if order == "shuffled" else nodes[:: 1 if order == "increasing" else -1]


@st.composite
def awkward_data(draw, sizes=(1, 2, 3, 6, 11, 34, 37)):
    nodes, rng = draw(awkward_nodes(sizes)), draw(st.randoms(use_true_random=True))
    low, high = min(map(exact, nodes)), max(map(exact, nodes))
    s = [(exact(node) - low) / (high - low or 1) for node in nodes]
    kind = draw(st.sampled_from(["alternating", "smooth", "polynomial", "nearly", "noise", "step"]))
    values = {
        "alternating": lambda: [(-1) ** k * rng.randint(0, 99) / 10 for k in range(len(s))],
        "smooth": lambda: [math.exp(x) for x in s],
        "polynomial": lambda: [x**3 - x / 7 for x in s],
        "nearly": lambda: [x**2 + Fraction(rng.randint(-1, 1), 10**60) for x in s],
        "noise": lambda: [f"{rng.uniform(-9, 9):.3f}e{rng.choice([0, 0, -30, 320])}" for _ in s],
        "step": lambda: [int(x > 0.5) for x in s],
    }[kind]()
    return nodes, values
