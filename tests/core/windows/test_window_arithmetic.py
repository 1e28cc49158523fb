"""Every route to a window's values, derivatives, integrals and roots, against rational arithmetic."""

import math
import pickle
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from newtonhra import InputError, Interpolant, Problem, WindowedInterpolant, interpolate
from newtonhra.windows import values as routes
from oracle import U, awkward_data, exact

WINDOWS = st.sampled_from([1, 2, 3, 4, 7, "auto", "auto"])


def form_of(problem, rows):
    part = problem.take(rows)
    return oracle.newton(list(part.nodes), list(part.values), part.derivatives)


def problem_of(data, hermite=False):
    slopes = [[None if k % 3 == 1 else Fraction(k - 2, 7) for k in range(len(data[0]))]]
    return Problem(*data, slopes * hermite)


def probes(nodes, as_doubles):
    """Nodes, means of nodes, and points beside those and outside."""
    t = sorted(map(exact, nodes))
    width = t[-1] - t[0] or Fraction(1)
    points = [*t[:9], *((a + b) / 2 for k in (1, 3) for a, b in zip(t[:9], t[k:], strict=False))]
    points += [t[0] + width * Fraction(k, 47) for k in range(-2, 50)]
    points += [t[len(t) // 2] + width / 10**20, t[0] - width * 10**12]
    return np.array([float(x) for x in points]) if as_doubles and abs(points[-1]) < 1e300 else points


def check(p, points, order, values, bounds):
    forms = {}
    for x, rows, value, bound in zip(points, p.rows_used(points), values, bounds, strict=True):
        if (key := tuple(rows)) not in forms:
            form = form_of(p.problem, rows)
            width = form[0][-1] - form[0][0] or Fraction(1)
            sizes = [abs(oracle.evaluate(*form, t, order)) for t in (*form[0], form[0][0] + width / 3)]
            data = max(abs(p.problem.values[row]) for row in rows) / width**order
            forms[key] = form, max(*sizes, data / 10**6)
        form, scale = forms[key]
        truth = oracle.evaluate(*form, x, order)
        assert abs(exact(value) - truth) <= exact(bound) <= 64 * len(form[0]) * U * max(abs(truth), scale), x
        assert value == 0 or abs(value) > bound


@given(
    awkward_data(sizes=(2, 3, 11, 34)), WINDOWS, st.booleans(), st.sampled_from([0, 0, 1, 2]), st.booleans()
)
@settings(max_examples=50)
def test_values_and_derivatives_in_double_doubles(data, window, as_doubles, order, hermite):
    p, points = WindowedInterpolant(problem_of(data, hermite), window), probes(data[0], as_doubles)
    found = p.evaluate(points, order)
    check(p, points, order, found.values, found.error_bounds)
    assert not np.isnan(found.error_estimates).any()


@given(awkward_data(sizes=(2, 3, 11, 34)), WINDOWS, st.booleans(), st.sampled_from([1, 9]))
@settings(max_examples=50)
def test_values_in_doubles_and_their_estimates(data, window, as_doubles, repeats):
    p, points = WindowedInterpolant(problem_of(data), window), probes(data[0], as_doubles)
    expected = p.evaluate(points)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(routes, "_WORTH_COMPILING", 1)
        found = p.evaluate(expected.points.take(np.repeat(np.arange(len(points)), repeats)))
    check(p, points, 0, found.values[::repeats], found.error_bounds[::repeats])
    for name in ("lebesgue", "interpolation_errors", "data_errors"):
        ours, theirs = getattr(found, name)[::repeats], getattr(expected, name)
        floor = expected.error_estimates * 1e-3 + expected.data_errors.max() * 1e-9
        assert ((ours == theirs) | (abs(ours - theirs) <= theirs * 1e-6 + floor)).all(), name


@given(awkward_data(sizes=(2, 11, 34)), WINDOWS, st.sampled_from([0, 0, 1, 3]))
@settings(max_examples=25)
def test_one_point_at_a_time(data, window, order):
    p, points = WindowedInterpolant(problem_of(data), window), probes(data[0], True)[::2]
    if isinstance(points, np.ndarray):
        expected = p.evaluate(points, order)
        assert [p.derivative(x, order) for x in points] == pytest.approx(
            expected.values.tolist(), rel=3e-16, abs=0
        )
        found = [p.evaluate(x) for x in points]
        check(p, points, 0, [e.values[0] for e in found], [e.error_bounds[0] for e in found])
        together = p.evaluate(points)
        for k, alone in enumerate(found):
            assert alone.error_estimates[0] <= together.error_estimates[k] * 1.001 + alone.error_bounds[0]
            assert together.error_estimates[k] <= alone.error_estimates[0] * 1.001 + together.error_bounds[k]
            assert (alone.notes[0], alone.outside[0]) == (together.notes[k], together.outside[k])
        assert pickle.loads(pickle.dumps(p))(points[-2]) == p(points[-2])


@given(awkward_data(sizes=(1, 3, 11, 34)), WINDOWS, st.booleans(), st.booleans())
@settings(max_examples=40)
def test_integrals(data, window, hermite, whole):
    p = WindowedInterpolant(problem_of(data, hermite), window)
    low, high = p.problem.nodes.span
    low, high = (low, high) if whole else (low + (high - low) / 3, high + (high - low) / 9)
    pieces, truth, scale = p.pieces((low, high)), 0, 0
    assert [low, *(piece.high for piece in pieces)] == [*(piece.low for piece in pieces), high]
    for piece in pieces:
        form, width = form_of(p.problem, piece.rows), piece.high - piece.low
        assert list(p.rows_used(piece.low + width / 3)) == list(piece.rows)
        terms = [
            c * width ** (k + 1) / (k + 1)
            for k, c in enumerate(oracle.taylor(*form, piece.low, len(form[0])))
        ]
        truth += sum(terms)
        scale += sum(map(abs, terms)) + width * max(abs(p.problem.values[row]) for row in piece.rows)
    found = p.integral(low, high)
    assert abs(exact(found.value) - truth) <= exact(found.error_bound) <= 4 * U * scale
    assert found.error_estimate >= found.error_bound


@pytest.mark.parametrize("window", [2, 3, 4, 9, "auto"])
@pytest.mark.parametrize(("shift", "hermite"), [("", False), ("24597", False), ("", True)])
def test_roots_and_extrema_are_those_of_each_piece(window, shift, hermite):
    rng = np.random.default_rng(3)
    nodes = [f"{shift}{t:06.3f}" for t in 10 + rng.uniform(0.2, 1, 25).cumsum()]
    problem = Problem(nodes, [f"{f:.4f}" for f in rng.normal(0, 1, 25)], [rng.normal(0, 3, 25)] * hermite)
    p, roots, turns = WindowedInterpolant(problem, window, precision=0), [], []
    for piece in p.pieces():
        own = Interpolant(problem.take(piece.rows))
        roots += own.bounded_crossings(Fraction(1, 10), (piece.low, piece.high), lambda *_: None)
        turns += own.bounded_extrema((piece.low, piece.high), lambda *_: None)
    found = p.where("0.1")
    assert [root.value for root in found] == [root.value for root in roots] != []
    assert all(root.error_bound <= math.ulp(root.value) for root in found)
    borders = {float(piece.low) for piece in p.pieces()}
    inner = [turn for turn in p.extrema() if turn.x.value not in borders]
    assert [(t.kind, t.x.value, t.value.value) for t in inner] == [
        (t.kind, t.x.value, t.value.value) for t in turns
    ]
    assert all(a.kind != b.kind for a, b in pairwise(p.extrema()))


@pytest.mark.parametrize("window", [2, 3, 4, 6, "auto"])
def test_an_extremum_on_a_border_is_found(window):
    t = np.arange(-15, 16)
    turns = WindowedInterpolant(Problem(t, np.cos(t / 4)), window).extrema()
    assert [turn.kind for turn in turns] == ["minimum", "maximum", "minimum"]
    assert turns[1].x.value == pytest.approx(0, abs=1e-12)
    assert turns[1].value.value == pytest.approx(1, abs=1e-15)


@pytest.mark.parametrize("window", [2, "auto"])
def test_a_top_that_rounding_made_level_is_one_extremum(window):
    t = np.arange(300)
    (top,) = WindowedInterpolant(Problem(t, [f"{f:.2f}" for f in np.sin(t / 100)]), window).extrema()
    assert (top.kind, top.value.value) == ("maximum", 1)
    assert abs(top.x.value - 50 * math.pi) < 1 < 9 < top.x.error_estimate < 15


@pytest.mark.parametrize("window", [3, 6, "auto"])
def test_resampling_at_nodes_and_midway_agrees_with_few_points(window):
    problem = Problem([f"{k / 10:.1f}" for k in range(3000)], [f"{math.sin(k / 9):.5f}" for k in range(3000)])
    p, points = WindowedInterpolant(problem, window), [f"{k / 20:.2f}" for k in range(5999)]
    many, few = p.evaluate(points), p.evaluate(points[1000:1200])
    assert many.values[::2].tolist() == problem.values.rounded.tolist()
    check(p, points[1000:1040], 0, many.values[1000:1040], many.error_bounds[1000:1040])
    for name in ("lebesgue", "interpolation_errors", "data_errors"):
        assert getattr(many, name)[1000:1200].tolist() == pytest.approx(
            getattr(few, name).tolist(), rel=1e-8, abs=1e-18
        )


def test_a_loop_over_the_nodes_gives_the_stored_values():
    values = np.random.default_rng(0).normal(0, 1, 30).round(3)
    p = WindowedInterpolant(Problem(range(30), [f"{f:.3f}" for f in values]), 4, precision=0.25)
    assert [p(k) for k in range(30)] == values.tolist()
    assert [p.evaluate(k).error_estimates[0] for k in range(30)] == pytest.approx([0.25] * 30)


def test_a_level_stretch_is_one_answer():
    p = WindowedInterpolant(Problem([1, 2, 3, 4, 7, 8, 9], [1, 5, 5, 5, 9, 5, 6]), 2)
    assert [(root.value, root.until) for root in p.where(5)] == [(2, 4), (8, None)]
    assert [(root.value, root.until) for root in p.where(5, between=("2.5", 7))] == [(2.5, 4)]
    assert [(root.value, root.until) for root in p.where(7)] == [(5.5, None), (7.5, None)]
    assert [(turn.kind, turn.x.value) for turn in p.extrema()] == [("maximum", 7), ("minimum", 8)]
    (whole,) = Interpolant(Problem([1, 2, 3], [4, 4, 4])).where(4)
    assert (whole.value, whole.until) == (1, 3)


@pytest.mark.parametrize("window", [3, 4, "auto"])
def test_a_double_root_on_a_node_is_listed_once(window):
    t = range(-6, 7)
    (root,) = WindowedInterpolant(Problem(t, [x * x for x in t]), window).roots()
    assert (root.value, root.multiplicity) == (0, 2)


def test_long_tables_have_integrals_roots_and_extrema():
    t = np.arange(60_001.0)
    p = WindowedInterpolant(Problem(t, np.sin(t / 64)), 6)
    found = p.integral()
    assert abs(found.value - 64 * (1 - math.cos(60_000 / 64))) <= found.error_estimate < 1e-7
    roots = p.roots()
    assert len(roots) == 299
    assert all(
        abs(r.value - 64 * math.pi * k) <= r.error_estimate + 1e-11 < 1e-9 for k, r in enumerate(roots)
    )
    assert [turn.kind for turn in p.extrema()] == ["maximum", "minimum"] * 149


def test_positive_data_on_uneven_nodes_get_no_root():
    p = WindowedInterpolant(Problem([0, 1, 10, 11], [10, 1, 21, 22]), 2)
    assert (p(5), p.roots()) == (float(1 + Fraction(80, 9)), ())


def test_runs_can_be_given():
    problem = Problem(range(5), [0, 1, 8, 27, 64])
    p = WindowedInterpolant.from_runs(problem, [0, 0, 2, 0], [2, 4, 2, 5])
    assert p([0.5, 1.5, 2.5, 3.5]).tolist() == [0.5, 1.5**3, 17.5, 3.5**3]
    assert WindowedInterpolant(Problem([0, 1, 10, 11, 12], range(5)), 3).runs.starts.tolist() == [0, 0, 2, 2]
    with pytest.raises(InputError, match="both its ends"):
        WindowedInterpolant.from_runs(problem, [0, 0, 0, 0], [2, 2, 2, 2])


@pytest.mark.parametrize(("window", "is_swamped"), [(4, False), (28, True)])
def test_many_points_have_the_same_amplification_and_warnings_now_or_later(window, is_swamped):
    t, x = np.arange(60), np.linspace(0, 59, 70_001)
    p = interpolate(t, [f"{y:.2f}" for y in np.sin(t / 9)], window=window)
    later, now = p.evaluate(x), p.evaluate(x, progress=lambda *_: None)
    assert later.warnings == now.warnings and bool(now.warnings) == is_swamped
    np.testing.assert_array_equal(later.lebesgue.to_doubles(), now.lebesgue.to_doubles())
    np.testing.assert_allclose(later.lebesgue[::7001].to_doubles(), p.lebesgue(x[::7001]).to_doubles(), 1e-12)
