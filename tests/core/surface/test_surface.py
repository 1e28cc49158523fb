"""Look-ups against the same blend of polynomials in rationals, and against the functions tabulated."""

import math
import pickle
import subprocess
import sys
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import oracle
from newtonhra import InputError, LimitError
from newtonhra.errors import DeclinedWarning
from newtonhra.reading import read_two_way
from newtonhra.surface import GridProblem, interpolate2d, sums
from oracle import exact

X, Y = np.arange(20) / 2, np.arange(16) / 2


def wave(x, y):
    return np.sin(x + 0.3) * np.cos(y - 0.2)


def written(values, places=6):
    return [["" if np.isnan(v) else f"{v:.{places}f}" for v in row] for row in values]


@pytest.fixture(params=["numpy", "compiled"])
def route(request, monkeypatch):
    monkeypatch.setattr(sums, "_WORTH_COMPILING", math.inf if request.param == "numpy" else 0)


def true_value(s, x, y, order):
    """The surface's definition in rationals. Only the choice of neighbours is taken from the engine."""
    work, (a, b) = s.patchwork(), order
    xs, ys = (list(axis.headings) for axis in work.axes)
    placed = tuple(
        axis.place(GridProblem([p], [0], [[0]]).x) for axis, p in zip(work.axes, (x, y), strict=True)
    )
    placed, _, moved = work.settled(placed, order)
    i, j = (int(p.slots[0]) for p in placed)
    if len(moved):
        return None
    x, y = exact(x), exact(y)

    def headings(runs, run):
        return runs.heading[runs.first[run] :][: runs.length[run]].tolist()

    def across(row, k):
        columns, values = headings(work.rows, work.rows.of_slot[j, row]), []
        for column in columns:
            rows = headings(work.columns, work.columns.of_slot[i, column])
            cells = [s.problem.values[int(work.indices[r, column])] for r in rows]
            values.append(oracle.evaluate(*oracle.newton([xs[r] for r in rows], cells), x, k))
        return oracle.evaluate(*oracle.newton([ys[c] for c in columns], values), y, b)

    if i % 2 == 0:
        return across(i // 2, 0)
    low, high = i // 2, i // 2 + 1
    share, width = (x - xs[low]) / (xs[high] - xs[low]), xs[high] - xs[low]
    value = (1 - share) * across(low, a) + share * across(high, a)
    return value + (a * (across(high, a - 1) - across(low, a - 1)) / width if a else 0)


@settings(max_examples=60)
@given(
    oracle.awkward_nodes((2, 3, 6)),
    oracle.awkward_nodes((1, 3, 6)),
    st.sampled_from(["auto", 2, 3, None]),
    st.sampled_from([(0, 0), (0, 0), (1, 0), (0, 1), (2, 1)]),
    st.sampled_from(["full", "holes", "lists"]),
    st.integers(0, 9999),
)
def test_no_bound_is_false(route, x, y, window, order, kind, seed):
    random = np.random.default_rng(seed)
    numbers = (
        random.normal(size=(len(x), len(y))) * 10.0 ** random.integers(-3, 4, (len(x), len(y)))
        + seed % 2 * 1e4
    )
    values = [[f"{v:.9f}e{(seed % 3 - 1) * 400}" if seed % 5 else v for v in row] for row in numbers]
    if kind != "full":
        values[seed % len(x)][seed % len(y)] = None
    s = interpolate2d(GridProblem(x, y, values, own_lists=kind == "lists"), window=window)
    try:
        s.patchwork()
    except InputError as error:
        assert "too close to tell apart" in str(error)
        return

    def points(nodes):
        t = sorted(map(exact, nodes))
        ks, shares = random.integers(0, max(len(t) - 1, 1), 4), ["0", "1/3", "1e-25", "0.9"]
        return [
            t[k] + Fraction(share) * (t[min(k + 1, len(t) - 1)] - t[k])
            for k, share in zip(ks, random.permutation(shares), strict=True)
        ]

    found = s.evaluate(points(x), points(y), order)
    for k in np.flatnonzero(~found.declined).tolist():
        truth = true_value(s, found.x[k], found.y[k], order)
        assert truth is None or abs(exact(found.values[k]) - truth) <= exact(found.error_bounds[k])


@pytest.mark.parametrize("order", [(0, 0), (1, 0), (0, 2), (2, 1), (3, 3)])
def test_all_headings_give_the_tensor_product_polynomial(route, order):
    def f(x, y):
        return 3 * x**3 * y**2 - x * y**3 + 7

    x, y = [Fraction(k * k, 10) for k in (3, 0, 1, 2)], [Fraction(k, 3) for k in range(5)]
    found = interpolate2d(x, y, [[f(a, b) for b in y] for a in x], window="all").evaluate(
        "0.55", "1.1", order
    )
    terms = [(3, 3, 2), (-1, 1, 3), (7, 0, 0)]
    truth = sum(
        c
        * math.perm(p, order[0])
        * math.perm(q, order[1])
        * Fraction("0.55") ** (p - order[0])
        * Fraction("1.1") ** (q - order[1])
        for c, p, q in terms
    )
    assert abs(exact(found.values[0]) - truth) <= found.error_bounds[0] < 1e-12 * 10 ** sum(order)


@pytest.mark.parametrize("order", [(0, 0), (1, 0), (1, 2)])
def test_both_routes_give_the_same_values(monkeypatch, order):
    values = wave(X[:, None], Y)
    values[7, 5] = values[8, 9] = np.nan
    s = interpolate2d(X, Y, written(values))
    x, y = np.random.default_rng(0).integers(0, 60, (2, 400)) / 8
    found = []
    for threshold in (0, math.inf):
        monkeypatch.setattr(sums, "_WORTH_COMPILING", threshold)
        found.append(s.evaluate(x, y, order))
    np.testing.assert_array_equal(*(np.asarray(e.values) for e in found))
    for name in ("error_bounds", "data_errors", "interpolation_errors"):
        np.testing.assert_allclose(*(np.asarray(getattr(e, name)) for e in found), rtol=1e-9, atol=1e-100)


def test_it_passes_through_every_cell_exactly():
    values = np.exp(np.random.default_rng(1).normal(size=(20, 16)) * 9)
    for log in ("", "z"):
        found = interpolate2d(X, Y, values, log=log).on_grid(X, Y)
        np.testing.assert_array_equal(np.asarray(found.values), values.ravel())
        assert not found.error_bounds.mantissa.any()


@pytest.mark.parametrize("own_lists", [False, True])
@pytest.mark.parametrize("window", ["auto", 5])
def test_it_is_continuous_among_kinks_and_holes(window, own_lists):
    random = np.random.default_rng(2)
    values = np.abs(X[:, None] - Y - 0.2) + wave(X[:, None], Y) + random.normal(size=(20, 16)) * 0.01
    values[random.random((20, 16)) < 0.08] = np.nan
    s = interpolate2d(GridProblem(X, Y, written(values), own_lists), window=window)
    for step in ((1e-9, 0), (0, 1e-9)):
        x, y = (X, Y + 0.2) if step[0] else (X + 0.2, Y)
        sides = np.array([s.on_grid(x + k * step[0], y + k * step[1]).values for k in (-1, 0, 1)])
        jumps = np.abs(np.diff(sides, axis=0))
        assert np.isfinite(jumps).mean() > 0.5
        assert np.nanmax(jumps) < 1e-6


@pytest.mark.parametrize(
    ("order", "limit"), [((0, 0), 1e-6), ((1, 0), 1e-5), ((0, 1), 1e-5), ((1, 1), 1e-4), ((2, 0), 1e-4)]
)
def test_estimates_cover_the_function_and_its_derivatives(order, limit):
    x, y = np.random.default_rng(3).random((2, 1500)) * [[9.5], [7.5]]
    found = interpolate2d(X, Y, written(wave(X[:, None], Y), 7)).evaluate(x, y, order)
    errors = np.abs(np.asarray(found.values) - wave(x + order[0] * np.pi / 2, y + order[1] * np.pi / 2))
    assert np.median(errors) < limit
    assert (errors <= np.asarray(found.error_estimates)).mean() > 0.95
    assert np.median(np.asarray(found.error_estimates)) < 10 * limit


@pytest.mark.parametrize("shape", [(41, 41), (41, 1), (1, 41)])
def test_estimates_cover_noise_in_cells_rows_or_columns(shape):
    t = np.linspace(0, 1, 41)
    truth = np.sin(3 * t[:, None] + 2 * t)
    noisy = truth + np.random.default_rng(5).normal(0, 0.01, shape)
    found = interpolate2d(t[::2], t[::2], written(noisy[::2, ::2])).on_grid(t, t)
    estimates = np.asarray(found.error_estimates)
    assert (np.abs(np.asarray(found.values) - truth.ravel()) <= estimates).mean() > 0.9
    assert np.median(estimates) < 0.1


def test_the_estimate_holds_on_the_rotor_s_hidden_cells(shared_data):
    for table in read_two_way(shared_data / "Cp_Ct_Cq.txt").tables:
        kept = interpolate2d(table.x[::2], table.y[::2], [row[::2] for row in table.cells[::2]])
        found = kept.on_grid(table.x[:-1], table.y[:-1])
        hidden = (np.indices((25, 35)) % 2).any(axis=0).ravel()
        errors = np.abs(np.asarray(found.values) - np.array(table.cells, float)[:-1, :-1].ravel())[hidden]
        estimates = np.asarray(found.error_estimates)[hidden] + 5e-7
        assert (errors <= estimates).mean() >= 0.9
        assert np.exp(np.log(estimates / (errors + 5e-7)).mean()) <= 20


def test_estimates_cover_floats_that_were_rounded():
    t, (x, y) = np.arange(60) / 2, np.random.default_rng(6).uniform(0, 29.5, (2, 1000))
    found = interpolate2d(t, t, wave(t[:, None], t).round(9)).evaluate(x, y)
    assert (np.abs(np.asarray(found.values) - wave(x, y)) <= np.asarray(found.error_estimates)).mean() > 0.95


def test_windows_keep_clear_of_a_diagonal_kink():
    s = interpolate2d(X, Y, np.abs(X[:, None] - Y))
    assert s(5.25, 3.75) == pytest.approx(1.5, abs=1e-12)
    assert s(2.25, 3.75) == pytest.approx(1.5, abs=1e-12)


def test_a_long_polynomial_has_an_estimate_too():
    t = np.cos(np.pi * np.arange(60) / 59)
    found = interpolate2d(t, t, wave(3 * t[:, None], 2 * t), window=None).evaluate(0.123, -0.4)
    assert abs(found.values[0] - wave(0.369, -0.8)) <= found.error_estimates[0] < 1e-11


@pytest.mark.parametrize("order", [(0, 0), (1, 0), (0, 2), (2, 1)])
@pytest.mark.parametrize("log", ["x", "y", "z", "xyz"])
def test_log_scales_against_mpmath(route, log, order):
    x, y = ["0.001", "0.02", "0.3", "40"], ["100.1", "100.2", "100.5"]
    values = [[f"{v:.4f}" for v in row] for row in np.random.default_rng(4).uniform(1, 3, (4, 3))]
    if "x" not in log:
        x = ["0.01", "0.1", "0.3", "0.4"]
    mp = mpmath.mp.clone()
    mp.dps = 60

    def scaled(name, number):
        return mp.log(mp.mpf(number)) if name in log else mp.mpf(number)

    def cardinal(name, nodes, node, point):
        t = scaled(name, node)
        return mp.fprod(
            (scaled(name, point) - scaled(name, o)) / (t - scaled(name, o)) for o in nodes if o != node
        )

    def surface(p, q):
        total = mp.fsum(
            cardinal("x", x, a, p) * cardinal("y", y, b, q) * scaled("z", values[i][j])
            for i, a in enumerate(x)
            for j, b in enumerate(y)
        )
        return mp.exp(total) if "z" in log else total

    s = interpolate2d(x, y, values, window=None, log=log)
    for point in (("0.05", "100.33"), ("0.3", "100.20000000001"), ("0.29999999999", "100.5")):
        found, truth = s.evaluate(*point, order), mp.diff(surface, tuple(map(mp.mpf, point)), order)
        assert abs(found.values[0] - truth) <= found.error_bounds[0] < 1e-9 * abs(truth)


def test_a_power_law_is_exact_in_logarithms():
    x, y = 10.0 ** np.arange(-40, 41, 10), np.array([1.0, 10, 100])
    found = interpolate2d(x, y, np.outer(x**-3, y**2), log="xyz").evaluate(3e-17, 30.0)
    assert found.values[0] == pytest.approx(900 / 27e-51, rel=1e-12)


def test_points_in_holes_and_outside_are_declined_with_their_reason():
    values = wave(X[:, None], Y)
    values[6, 4] = np.nan
    s = interpolate2d(GridProblem(X, Y, values, names=("T", "p", "h")))
    found = s.evaluate([2.9, 3.0, -1, 1, 3.6, 2.9], [2.1, 2.0, 1, 8, 2.1, 2.5])
    assert list(found.notes) == [
        *["in a hole: the cell at T = 3, p = 2 is blank"] * 2,
        "outside the table, which starts at T = 0",
        "outside the table, which ends at p = 7.5",
        "",
        "",
    ]
    assert found.declined.tolist() == np.isnan(found.values).tolist() == [True] * 4 + [False] * 2
    assert abs(found.values[4] - wave(3.6, 2.1)) < found.error_estimates[4] < 1e-2
    with pytest.warns(DeclinedWarning, match="in a hole"):
        assert math.isnan(s(2.9, 2.1))
    assert s.derivative(2.5, 2.1, (1, 0)) == pytest.approx(wave(2.5 + np.pi / 2, 2.1), abs=0.02)


def test_the_double_nearest_to_the_last_heading_is_inside():
    s = interpolate2d(["0", "0.05", "0.1"], ["0.3", "0.7"], [[1, 2], [3, 4], [5, 6]])
    assert s(0.1, 0.3) == 5
    assert s.evaluate("0.1000000000000000001", "0.3").declined.all()


def test_headings_that_doubles_cannot_tell_apart():
    x = [f"170000000000000000{k}" for k in range(5)]
    s = interpolate2d(x, [0, 1], [[k * k, k * k + 1] for k in range(5)], window=3)
    assert s("1700000000000000002.5", "0.5") == pytest.approx(6.75, abs=1e-13)


def test_each_y_has_its_own_list_of_x():
    y = np.arange(8) / 4
    x = [np.arange(0.13 * j, 6, 0.3 + 0.01 * j) for j in range(8)]
    s = interpolate2d(x, y, [wave(own, b) for own, b in zip(x, y, strict=True)])
    found = s.evaluate([3.0, 0.05, 0.05], [0.9, 0.0, 0.1])
    errors = np.abs(np.asarray(found.values) - wave(np.array([3.0, 0.05, 0]), np.array([0.9, 0, 0])))
    assert (errors[:2] <= np.asarray(found.error_estimates)[:2]).all()
    assert errors[0] < 1e-6
    assert found.notes[2] == "outside the list of y = 0.25, which starts at x = 0.13"


def test_the_long_form_gives_the_same_surface():
    x, y = (part.ravel()[::-1] for part in np.meshgrid(X, Y))
    assert interpolate2d(x, y, wave(x, y))(1.1, 2.2) == interpolate2d(X, Y, wave(X[:, None], Y))(1.1, 2.2)


def test_a_surface_can_be_sent_to_another_process():
    s = interpolate2d(X, Y, wave(X[:, None], Y))
    assert s(1.1, 2.2) == pickle.loads(pickle.dumps(s))(1.1, 2.2)


def test_shapes_broadcast():
    s = interpolate2d(X, Y, X[:, None] + 10 * Y)
    np.testing.assert_allclose(s([[1.1], [2.2]], [0.1, 0.2, 0.3]), [[2.1, 3.1, 4.1], [3.2, 4.2, 5.2]])
    assert s([], []).shape == (0,)


def test_precision_and_exact_tables():
    t = range(1, 9)
    products = [[a * b for b in t] for a in t]
    assert interpolate2d(t, t, products).evaluate(2.5, 3.5).error_estimates[0] < 1e-12
    assert interpolate2d(t, t, products, precision="0.1").evaluate(2, 3).error_estimates[0] == pytest.approx(
        0.1
    )


def test_where_finds_every_x():
    roots = interpolate2d(X, Y, written(wave(X[:, None], Y))).where("0.2", "0.5")
    truth = [math.pi / 6 - 0.3, 5 * math.pi / 6 - 0.3, 13 * math.pi / 6 - 0.3, 17 * math.pi / 6 - 0.3]
    assert len(roots) == 4
    for root, x in zip(roots, truth, strict=True):
        assert root.error_bound < 1e-11
        assert abs(root.value - x) <= root.error_estimate < 1e-3


def test_where_encloses_close_roots_touches_ends_and_level_stretches():
    t = [Fraction(k) for k in range(6)]
    s = interpolate2d(t, [0, 1], [[(a - Fraction(7, 3)) ** 2] * 2 for a in t], window=3)
    close = s.where("0.5", "1e-8")
    for root, sign in zip(close, (-1, 1), strict=True):
        assert abs(exact(root.value) - Fraction(7, 3) - sign * Fraction("1e-4")) <= root.error_bound < 1e-8
    (touch,) = s.where("0.5", 0)
    assert (touch.multiplicity, touch.value) == (2, pytest.approx(7 / 3))
    assert s.where("0.5", -1) == ()
    assert [(root.value, root.error_bound < 1e-14) for root in s.where(1, Fraction(64, 9))] == [(5, True)]
    assert [root.value for root in s.where("0.5", Fraction(1, 9))] == pytest.approx([2, 8 / 3])
    (level,) = interpolate2d(t, [0, 1], [[v, v] for v in (0, 1, 1, 1, 2, 3)], window=2).where("0.5", 1)
    assert (level.value, level.until) == (1, 3)
    with pytest.raises(InputError, match="ends at y = 1"):
        s.where(2, 0)


@settings(max_examples=15)
@given(st.integers(0, 9999), st.sampled_from(["auto", 4]))
def test_where_misses_no_crossing_and_has_no_false_bound(seed, window):
    random = np.random.default_rng(seed)
    x, values = np.cumsum(random.uniform(0.1, 1, 9)), random.normal(size=(9, 5)).round(1)
    values[seed % 9, seed % 5] = np.nan
    s, y = interpolate2d(x, range(5), written(values, 1), window=window), random.choice([1.0, 2.3])
    roots = s.where(y, "0.1")
    for root in roots:
        if root.multiplicity == 1 and root.until is None and root.error_bound < math.inf:
            ends = (exact(root.value) + sign * exact(root.error_bound) for sign in (-1, 1))
            ends = [end for end in ends if not s.evaluate(end, y).declined[0]]
            heights = [true_value(s, end, y, (0, 0)) - Fraction("0.1") for end in ends]
            assert len(heights) < 2 or heights[0] * heights[1] <= 0
    fine = np.linspace(x[0], x[-1], 400)
    heights = np.asarray(s.evaluate(fine, y).values) - 0.1
    for k in np.flatnonzero(heights[1:] * heights[:-1] < -1e-20):
        assert any(root.value <= fine[k + 1] and fine[k] <= (root.until or root.value) for root in roots)


def test_where_in_logarithms():
    x, y = 10.0 ** np.arange(5), np.array([1.0, 2, 4])
    (root,) = interpolate2d(x, y, np.outer(x**2, y), log="xyz").where(3, 2700)
    assert abs(root.value - 30) <= root.error_bound < 1e-9


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        (([1, 2], [1, 2, 3], [[1, 2], [3, 4], [5, 6]]), {}, "2 values of x and 3 rows"),
        (([1, 2], [1, 2], [[1, 2], [3]]), {}, "row 2 has 1 values"),
        (([1, 2], [5, 5], [[1, 2], [3, 4]]), {}, "column 1 and column 2"),
        (([1, 2], [3, 4], [[1, 2], [3, "a"]]), {}, "the cell at x = 2, y = 4"),
        (([1, 2], [3, 4], np.array([[1, 2], [np.inf, 4]])), {}, "the cell at x = 2, y = 3"),
        (([1, 1], [3, 3], [1, 2]), {}, "Rows 1 and 2 have the same x and y"),
        (([1], [3], [[None]]), {}, "holds no value"),
        (([0, 2], [3, 4], [[1, 2], [3, 4]]), {"log": "x"}, "x = 0"),
        (([1, 2], [3, 4], [[1, -2], [3, 4]]), {"log": "z"}, "x = 1, y = 4"),
        (([1, 2], [3, 4], [[1, 2], [3, 4]]), {"log": "w"}, "log scale"),
        (([1, 2], [3, 4], [[1, 2], [3, 4]]), {"window": 1}, "at least 2"),
        ((range(201), [3], [[1]] * 201), {"window": "all"}, "at most 200"),
    ],
)
def test_bad_input_is_named(arguments, options, message):
    with pytest.raises(InputError, match=message):
        interpolate2d(*arguments, **options)(1, 3)


def test_a_table_past_the_limit_is_refused_before_its_cells_are_read():
    with pytest.raises(LimitError, match="4,000,000 cells"):
        interpolate2d(range(2001), range(2000), np.broadcast_to(np.inf, (2001, 2000)))


def test_a_small_table_loads_no_compiler():
    code = (
        "import sys, numpy as np; from newtonhra.surface import interpolate2d; t = np.arange(30.0);"
        "s = interpolate2d(t, t, np.sin(np.outer(t, t) / 99)); s(1.5, 2.5); assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
