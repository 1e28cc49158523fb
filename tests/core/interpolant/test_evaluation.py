import math
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from newtonhra import InputError, Problem, assess, interpolate
from newtonhra.output.table import cell_text
from newtonhra.tables import evaluation_table
from oracle import U, awkward_data, exact


def probes(nodes, count, as_doubles):
    """Points between, at, beside and far outside the nodes."""
    t = sorted(map(exact, nodes))
    width = t[-1] - t[0] or Fraction(1)
    points = [t[0] + width * Fraction(k, count - 1) for k in range(count)]
    points += [t[len(t) // 2], t[0] + width / 10**25, t[-1] + width / 3, t[0] - width * 10**12]
    return np.array([float(x) for x in points]) if as_doubles and abs(points[-1]) < 1e300 else points


def check(found, truths, scale, count):
    table = evaluation_table(found)
    for row, truth in enumerate(truths):
        allowed = 64 * count * U * max(abs(truth), scale)
        assert abs(exact(found.values[row]) - truth) <= exact(found.error_bounds[row]) <= allowed, row
        value, bound = (exact(cell_text(table.cell(row, column))) for column in (1, 2))
        assert abs(value - truth) <= bound <= allowed, row


@given(awkward_data(), st.sampled_from([3, 66]), st.booleans(), st.sampled_from([0, 0, 0, 1, 2, 5]))
@settings(max_examples=120)
def test_values_and_derivatives(data, count, as_doubles, order):
    form, points = oracle.newton(*data), probes(data[0], count, as_doubles)
    picked = [*range(0, count, count // 3), *range(count, count + 4)]
    found = interpolate(*data).evaluate(points, order)
    found = type(found)(
        found.points.take(picked), *(a[picked] for a in (found.values, found.error_bounds, found.lebesgue))
    )
    scale = max(abs(oracle.evaluate(*form, t, order)) for t in form[0])
    check(found, [oracle.evaluate(*form, points[k], order) for k in picked], scale, len(data[0]))


@given(awkward_data(sizes=(1, 3, 6)), st.sampled_from([3, 66]), st.sampled_from([0, 1, 3]))
@settings(max_examples=40)
def test_hermite(data, count, order):
    columns = [[None if k == 1 else k - 2 for k in range(len(data[0]))], [1] + [None] * (len(data[0]) - 1)]
    form, points = oracle.newton(*data, columns), probes(data[0], count, False)
    truths = [oracle.evaluate(*form, x, order) for x in points]
    scale = max(map(abs, truths[:count]))
    check(interpolate(*data, derivatives=columns).evaluate(points, order), truths, scale, len(form[0]))


@given(
    awkward_data(sizes=(1, 3, 11)),
    st.sampled_from([3, 66]),
    st.booleans(),
    st.integers(1, 6),
    st.integers(0, 1),
)
def test_window_uses_the_nodes_around_x_and_then_the_nearest(data, count, as_doubles, size, order):
    points, truths, scale = probes(data[0], count, as_doubles), [], 0
    for x in points:
        below, above = [t for t in data[0] if t <= exact(x)], [t for t in data[0] if t >= exact(x)]
        around = {max(below), min(above)} if below and above and size > 1 else set()
        rows = sorted(
            zip(*data, strict=True),
            key=lambda row: (row[0] not in around, abs(exact(row[0]) - exact(x)), row[0]),
        )[:size]
        form = oracle.newton(*zip(*rows, strict=True))
        truths.append(oracle.evaluate(*form, x, order))
        scale = max(scale, *(abs(oracle.evaluate(*form, t, order)) for t in form[0]))
    check(interpolate(*data, window=size).evaluate(points, order), truths, scale, len(rows))


def test_a_million_rows_through_a_window():
    t, x = np.arange(10.0**6), np.random.default_rng(0).uniform(0, 10**6 - 1, 50_000)
    found = interpolate(t, t * t, window=4).evaluate(x)
    assert np.abs(np.asarray(found.values) / (x * x) - 1).max() < 1e-14
    assert found.lebesgue.max() < 1.7


@pytest.mark.parametrize("window", [None, 5])
@pytest.mark.parametrize("count", [5, 80])
def test_stored_values_come_back_at_the_nodes(window, count):
    nodes, values = [f"0.{k:02}" for k in range(count)], [f"{k % 7}.1e-{k}" for k in range(count)]
    assert interpolate(nodes, values, window=window)(nodes).tolist() == [float(v) for v in values]


def test_shapes():
    p = interpolate([0, 1, 2], [0, 1, 4])
    assert (p(3), p("0.5"), p.derivative(3), p.derivative(3, 2), p.derivative(3, 3)) == (9, 0.25, 6, 2, 0)
    assert np.asarray(p(np.array([[1, 2], [3, 4]]))).tolist() == [[1, 4], [9, 16]]
    assert len(p([])) == len(p.evaluate([]).lebesgue) == 0
    assert str(p("1e400")) == "1e+800"
    with pytest.raises(InputError, match="point in row 2"):
        p([1.0, math.nan])


def test_many_points_on_many_nodes():
    t, x = np.cos(np.pi * np.arange(2000) / 1999), np.linspace(-1, 1, 20_001)
    p = interpolate(t, np.exp(t))
    assert np.abs(np.asarray(p(x)) - np.exp(x)).max() < 1e-13
    assert np.abs(np.asarray(p.derivative(x[2000:-2000:50])) - np.exp(x[2000:-2000:50])).max() < 1e-11


def test_newton_form_in_sorted_order_is_shown_to_fail():
    t = np.cos(np.pi * np.arange(100) / 99)
    p = interpolate(t, np.exp(t), "recurrence")
    assert p.newton_form(0.99) == pytest.approx(math.exp(0.99), rel=1e-13)
    assert abs(p.newton_form(-0.99)) > 1e6
    assert p(-0.99) == pytest.approx(math.exp(-0.99), rel=1e-15)


@given(oracle.awkward_nodes(sizes=(1, 2, 6)), st.sampled_from([3, 66]), st.booleans())
@settings(max_examples=30)
def test_lebesgue_function(nodes, count, hermite):
    slopes, points = [[0] * len(nodes)] * hermite, probes(nodes, count, False)
    forms = [oracle.newton(nodes, [int(t == own) for t in nodes], slopes) for own in nodes]
    truth = [sum(abs(oracle.evaluate(*form, x)) for form in forms) for x in points]
    assert oracle.worst_error(interpolate(nodes, nodes, derivatives=slopes).lebesgue(points), truth) < 1e-10


@pytest.mark.parametrize("shift", [0, 17 * 10**20])
def test_lebesgue_constant(shift):
    assert interpolate([shift + k for k in range(3)], [0] * 3).lebesgue_constant().value == pytest.approx(
        1.25
    )
    p = interpolate([shift + k for k in range(41)], [0] * 41)
    dense = p.lebesgue([shift + Fraction(k, 4000) for k in range(4000)]).max()
    assert p.lebesgue_constant().value == pytest.approx(dense, rel=1e-6)


def test_a_useless_interpolant_is_called_so():
    nodes, values = range(60), [f"{1.3 + math.sin(k / 9) / 50:.4f}" for k in range(60)]
    (warning,) = interpolate(nodes, values).evaluate("0.5").warnings
    assert "±5e-05" in warning
    assert "window" in warning
    assert interpolate(nodes, values, window=4).evaluate("0.5").warnings == ()
    assert [assess(Problem(nodes, values), window).level for window in (None, 4)] == ["poor", "good"]


@given(awkward_data(sizes=(1, 2, 6, 11)))
@settings(max_examples=30)
def test_integral(data):
    form = oracle.newton(*data)
    low, high = min(form[0]), max(form[0])
    truth = sum(
        c * (high - low) ** (k + 1) / (k + 1) for k, c in enumerate(oracle.taylor(*form, low, len(form[0])))
    )
    found = interpolate(*data).integral()
    scale = max(abs(truth), (high - low) * max(abs(exact(v)) for v in data[1]))
    assert abs(exact(found.value) - truth) <= exact(found.error_bound) <= 2 * U * scale


@given(st.lists(st.sampled_from(["-3", "-1", "0", "1/3", "0.5", "0.5000000000001", "2", "7"]), max_size=7))
def test_roots_with_multiplicities(texts):
    roots, nodes = [Fraction(text) for text in texts], [Fraction(k, 3) for k in range(-3, 7)]
    found = interpolate(nodes, [(x * x + 1) * math.prod(x - r for r in roots) for x in nodes]).roots()
    inside = sorted({r for r in roots if -1 <= r <= 2})
    assert [root.multiplicity for root in found] == [roots.count(r) for r in inside]
    for root, truth in zip(found, inside, strict=True):
        assert abs(exact(root.value) - truth) <= exact(root.error_bound) <= 2 * U * max(abs(truth), 1e-20)


def test_roots_and_extrema_of_a_wave():
    t = 10 * np.cos(np.pi * np.arange(60) / 59)
    p = interpolate(t, [float(mpmath.cos(x)) for x in t])
    assert [r.value for r in p.roots()] == pytest.approx(
        [(k + 0.5) * math.pi for k in range(-3, 3)], rel=1e-14
    )
    turns = p.extrema()
    assert [e.kind for e in turns] == ["minimum", "maximum"] * 3 + ["minimum"]
    assert [e.x.value for e in turns] == pytest.approx([k * math.pi for k in range(-3, 4)], abs=1e-13)
    assert [e.value.value for e in turns] == pytest.approx([-1, 1] * 3 + [-1], rel=1e-14)
    assert max(e.value.error_bound for e in turns) < 2e-16


def test_an_inflection_is_no_extremum():
    assert interpolate([-1, 0, 1, 2], [-1, 0, 1, 8]).extrema() == ()
    (flat,) = interpolate(range(-2, 3), [16, 1, 0, 1, 16]).extrema()
    assert (flat.kind, flat.x.value, flat.value.value) == ("minimum", 0, 0)


@pytest.mark.parametrize("x", [1e150, 3e307, -1.7e308])
def test_points_at_the_edge_of_the_range(x):
    data = [0, "0.25", "0.5"], [1, 3, 2]
    for slopes in ([], [[1, 0, 0]]):
        form = oracle.newton(*data, slopes)
        check(interpolate(*data, derivatives=slopes).evaluate([x] * 70), [oracle.evaluate(*form, x)], 3, 3)
