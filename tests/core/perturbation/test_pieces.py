"""Absolute moves, moves of values, and studies that follow a curve's pieces and scales."""

import math
import pickle
from fractions import Fraction
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import newtonhra
import oracle
from moved_curves import CURVES, Case, ln
from newtonhra import Effects, MethodError, PerturbationModel, Problem, interpolate, pattern_deltas, perturb
from newtonhra.perturbation import Moves, curve_points, value_pattern
from newtonhra.tables.perturbations import perturbation_table, piece_table
from oracle import awkward_nodes, exact, flat


def moved(numbers, deltas, absolute):
    pairs = zip(map(exact, numbers), map(exact, deltas), strict=True)
    return [t + delta if absolute else t * (1 + delta) for t, delta in pairs]


def exact_changes(before, after):
    old, new = (flat(oracle.neville_bd(oracle.collocation(t))) for t in (before, after))
    return [b / a - 1 if a else 0 for a, b in zip(old, new, strict=True)]


def assert_nine_digits(study, before, after):
    truth = exact_changes(before, after)
    largest = max(map(abs, truth))
    assert max(abs(exact(a) - b) for a, b in zip(flat(study.changes), truth, strict=True)) <= largest / 10**9
    assert abs(exact(study.observed) - largest) <= largest / 10**9
    for bound in study.bound, study.other_bound:
        assert bound == math.inf or largest <= exact(bound)


@given(
    awkward_nodes(sizes=(1, 2, 3, 7)), st.sampled_from([250, 17, 6, 1, -1]), st.randoms(use_true_random=True)
)
@settings(max_examples=80)
def test_absolute_moves_are_exact_and_under_the_absolute_bound(nodes, digits, rng):
    t = sorted(map(exact, nodes))
    gap = min((b - a for a, b in pairwise(t)), default=Fraction(1))
    deltas = [gap * Fraction(rng.randint(-997, 997), 997) / Fraction(10) ** digits for _ in nodes]
    study, after = perturb(nodes, deltas, absolute=True), moved(nodes, deltas, True)
    if len(set(after)) < len(nodes):
        assert study.observed == math.inf
        return
    assert_nine_digits(study, nodes, after)
    condition = max(2 * len(t) - 4, len(t) - 1) * 2 * max(map(abs, deltas)) / gap
    assert abs(exact(study.condition) - condition) <= condition / 10**15
    order = [sorted(range(len(t)), key=column.__getitem__) for column in (list(map(exact, nodes)), after)]
    assert bool(study.crossing) == (order[0] != order[1])


@given(st.integers(0, 14), st.integers(0, 14), st.booleans(), st.booleans(), st.randoms(use_true_random=True))
@settings(max_examples=120)
def test_the_observed_change_is_right_wherever_the_nodes_land(far, close, absolute, as_doubles, rng):
    nodes = sorted(rng.sample(range(1, 30), rng.randint(2, 5)))
    targets = [10**far + k * Fraction(rng.choice([1, 7, 10**close]), 10**close) for k in range(len(nodes))]
    deltas = [new - t if absolute else new / t - 1 for t, new in zip(nodes, targets, strict=True)]
    deltas = [float(delta) for delta in deltas] if as_doubles else deltas
    after = moved(nodes, deltas, absolute)
    if len(set(after)) == len(nodes):
        assert_nine_digits(perturb(nodes, deltas, absolute=absolute), nodes, after)


def test_nodes_that_land_far_away_and_close_together():
    nodes, targets = [1, 4, 11], ["1e9", "1000000000.00003", "1000000007.00003"]
    study = perturb(nodes, [Fraction(new) / t - 1 for t, new in zip(nodes, targets, strict=True)])
    assert study.observed == pytest.approx(99999, rel=1e-12)


@given(st.lists(st.integers(-70, 0), min_size=6, max_size=6), st.booleans())
@settings(max_examples=40)
@pytest.mark.parametrize("values", [[1, 3, 2], [2, 2, 7]])
def test_coefficient_changes_are_right_however_small_the_moves(values, powers, absolute):
    nodes = [Fraction(10) ** powers[0] / 3, 1, 2 + Fraction(10) ** powers[1]]
    deltas = [Fraction(10) ** powers[2] / 9, 0, Fraction(10) ** powers[3] / 9 * (powers[4] % 2)]
    before, after = (oracle.newton(t, values)[1] for t in (nodes, moved(nodes, deltas, absolute)))
    found = Effects(Problem(nodes, values)).coefficients(perturb(nodes, deltas, absolute=absolute))
    truth = [b / a - 1 if a != b else 0 for a, b in zip(before, after, strict=True)]
    assert oracle.worst_error(found.changes, truth) < 1e-14


def test_a_tiny_node_changes_a_coefficient_by_its_tiny_move():
    nodes = ["1e-45", 1, 2]
    change = Effects(Problem(nodes, [1, 3, 2])).coefficients(perturb(nodes, ["1e-10", 0, 0])).changes[1]
    assert change == pytest.approx(1e-55, rel=1e-14, abs=0)


def test_a_shift_of_all_nodes_changes_neither_bd_nor_coefficients():
    nodes = [0, "0.1", "0.3", 2]
    study = perturb(nodes, ["1/7"] * 4, absolute=True)
    assert (study.observed, study.other_bound, study.notes) == (0, math.inf, ())
    assert Effects(Problem(nodes, [1, 5, 2, 4])).coefficients(study).changes.tolist() == [0] * 4


def study_of(case, absolute, theta):
    model = PerturbationModel(case.curve, absolute)
    size = theta / 1e18 if case.data[0][0] > 1e15 and not absolute else theta
    values = Moves(value_pattern(len(model.nodes), "random", theta), not absolute)
    study = model.study(pattern_deltas(model, "random", size, seed=3))
    return (
        study,
        values,
        (moved(case.data[0], study.deltas, absolute), moved(case.data[1], values.deltas, not absolute)),
    )


@pytest.mark.parametrize(("absolute", "theta"), [(False, 1e-20), (True, 1e-3)])
@pytest.mark.parametrize("name", CURVES)
def test_a_study_follows_the_curve(name, absolute, theta):
    case = Case(name)
    study, values, data = study_of(case, absolute, theta)
    runs, scale = study.model.runs, ln if "x" in case.log else exact

    def largest(rows):
        return max(
            map(abs, exact_changes(*([scale(t[row]) for row in rows] for t in (case.data[0], data[0]))))
        )

    pieces = [runs.rows(0)] if runs.is_whole else [piece.rows for piece in case.curve.pieces()]
    truth, rows = max(map(largest, pieces)), runs.rows(study.piece_index)
    assert abs(exact(study.observed) / truth - 1) < 1e-9
    assert truth == largest(rows) <= exact(min(study.bound, study.other_bound))
    assert piece_table(study.model, study.theta).column("bound").max() == pytest.approx(
        study.bound, rel=1e-13, abs=0
    )

    effects, points = Effects(case.curve), case.points
    truth = [case.value(x, data) - case.value(x, case.data) for x in case.points]
    for rough in False, True:
        change = effects.curve(study, points, values=values, rough=rough)
        assert oracle.worst_error(change.difference, truth) < (1e-9 if rough else 1e-11)  # 106 bits, less θ
        for found, bound, true in zip(change.difference, change.error_bounds, truth, strict=True):
            assert abs(exact(found) - true) <= exact(bound)

    before, after = (case.newton(rows, numbers)[1] for numbers in (case.data, data))
    found = effects.coefficients(study, values=values)
    assert oracle.worst_error(found.changes, [b / a - 1 for a, b in zip(before, after, strict=True)]) < 1e-13
    assert (abs(found.changes) <= found.bounds).all()

    # The singular values multiply to the determinant, and so do the pivots.
    logs = np.log1p(np.asarray(effects.singular_values(study).changes)).sum()
    assert logs == pytest.approx(np.log1p(np.diagonal(np.asarray(study.changes))).sum(), rel=1e-4, abs=0)


@pytest.mark.parametrize("absolute", [False, True])
@pytest.mark.parametrize("name", ["window", "monotone", "break", "log x", "unordered"])
def test_influence_and_the_worst_pattern_of_pieces(name, absolute):
    model = PerturbationModel(Case(name).curve, absolute)
    count = len(model.nodes)
    alone = np.asarray(model.observed(1e-14 * np.eye(count)))
    np.testing.assert_allclose(newtonhra.influence(model).of_nodes * 1e-14, alone, 1e-8)
    corners = 1e-14 * (2.0 * np.array(list(np.ndindex((2,) * count))) - 1)
    worst = model.study(pattern_deltas(model, "worst", 1e-14)).observed
    assert worst == pytest.approx(model.observed(corners).max(), rel=1e-8, abs=0)
    copy = pickle.loads(pickle.dumps(model))
    assert copy.observed(corners[:3]).tolist() == model.observed(corners[:3]).tolist()


def test_pieces_in_balls_name_the_piece_that_changes_most():
    case = Case("window")
    deltas = [Fraction(1, 7) + Fraction(k == 8, 10**60) for k in range(10)]
    study = perturb(case.curve, deltas, absolute=True)
    after = moved(case.data[0], deltas, True)
    sizes = [max(map(abs, exact_changes(case.data[0][k : k + 4], after[k : k + 4]))) for k in range(7)]
    assert abs(exact(study.observed) / max(sizes) - 1) < 1e-12
    assert sizes[study.piece_index] == max(sizes)


def test_a_long_table_is_studied_piece_by_piece():
    t = np.arange(30_000.0)
    t[20_001] = 20_000.125
    model = PerturbationModel(interpolate(t, np.sin(t / 50), window=4), absolute=True)
    study = model.study(pattern_deltas(model, "alternating", "1e-6"))
    assert (model.kappa, model.pair, study.condition) == (16, (20_000, 20_001), pytest.approx(64e-6))
    row = dict(zip((table := perturbation_table(study)).names, next(table.rows()), strict=True))
    assert row["worst_piece"] == "row 20000 to row 20003"
    assert 16e-6 < study.observed < study.bound
    with pytest.raises(newtonhra.LimitError, match="Use a window"):
        PerturbationModel(t)


@pytest.mark.parametrize("pattern", ["random", "single"])
def test_rough_changes_of_a_wild_polynomial_keep_within_their_bounds(pattern):
    problem = Problem([f"{k}/59" for k in range(60)], np.exp(np.linspace(0, 1, 60)))
    model, effects, points = (
        PerturbationModel(problem.nodes),
        Effects(problem),
        curve_points(problem, count=70),
    )
    study = model.study(pattern_deltas(model, pattern, 1e-9, row=59))
    rough, fine = (effects.curve(study, points, rough=rough) for rough in (True, False))
    assert (abs(rough.difference - fine.difference) <= rough.error_bounds + fine.error_bounds).all()
    allowed = np.maximum(abs(fine.difference) * 3e-4, abs(fine.difference).max() * 3e-9)
    assert (rough.error_bounds <= allowed).all()


def test_rough_singular_values_follow_a_slider_within_their_resolution():
    nodes = [f"{k}.{k * k}" for k in range(1, 13)]
    model, effects = PerturbationModel(nodes), Effects(Problem(nodes, nodes))
    shape, one = pattern_deltas(model, "random", 1), np.eye(12)
    drags = [shape * 1e-12, shape * 1e-30, shape * 2e-7, shape * 1e-3, (shape + one[3]) * 1e-9]
    for deltas in (
        *drags,
        shape * 1e-12 * (1 - one[np.abs(shape).argmax()]),
        one[3] * 1e-10,
        shape[::-1] * 1e-11,
    ):
        rough, fine = (effects.singular_values(model.study(deltas), rough=rough) for rough in (True, False))
        assert abs(rough.changes - fine.changes).max() <= rough.resolution + fine.resolution
        assert rough.resolution < abs(fine.changes).max() / 400


def test_moves_that_leave_a_log_scale_are_refused_with_their_row():
    curve = interpolate([1, 2, 3], [4, 5, 7], log="xy")
    study = perturb(curve, [-2, 0, 0], absolute=True)
    assert (study.observed, study.bound) == (math.inf, math.inf)
    with pytest.raises(MethodError, match="node in row 1 is not positive"):
        Effects(curve).curve(study, [2], rough=True)
    with pytest.raises(MethodError, match="value in row 2 is not positive"):
        Effects(curve).coefficients(perturb(curve, [0, 0, 0]), values=[0, -1, 0])
