import itertools
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import newtonhra
import oracle
from newtonhra import Effects, InputError, PerturbationModel, Problem, pattern_deltas, perturb
from oracle import awkward_nodes, exact, flat


def moved(nodes, deltas):
    return [exact(t) * (1 + exact(d)) for t, d in zip(nodes, deltas, strict=True)]


def exact_changes(nodes, deltas):
    before, after = (flat(oracle.neville_bd(oracle.collocation(t))) for t in (nodes, moved(nodes, deltas)))
    return [new / old - 1 if old else 0 for old, new in zip(before, after, strict=True)]


@given(
    awkward_nodes(sizes=(1, 2, 3, 8)),
    st.sampled_from([1e-290, 1e-18, 1e-9, 1e-3, 0.1]),
    st.sampled_from(newtonhra.PATTERNS),
    st.booleans(),
)
@settings(max_examples=150)
def test_observed_change_is_exact_and_under_the_bound(nodes, theta, pattern, as_text):
    deltas = pattern_deltas(PerturbationModel(nodes), pattern, theta).tolist()
    deltas = [repr(delta) for delta in deltas] if as_text else deltas
    study = perturb(nodes, deltas)
    if len(set(moved(nodes, deltas))) < len(nodes):
        assert study.observed == study.bound == math.inf
        return
    truth = exact_changes(nodes, deltas)
    largest = max(map(abs, truth))
    assert max(abs(exact(a) - b) for a, b in zip(flat(study.changes), truth, strict=True)) <= largest / 10**9
    assert study.observed <= study.bound
    assert study.bound == math.inf or largest <= exact(study.bound)


def test_figures():
    study = perturb([1, 2, 3, 5], ["1e-6", 0, "-2e-6", 0])
    assert (study.kappa, study.rel_gap, study.model.pair, study.theta) == (5, 0.2, (1, 2), 2e-6)
    assert study.condition == pytest.approx(4e-5, rel=1e-15)
    assert study.bound == pytest.approx(4e-5 / (1 - 4e-5), rel=1e-14)


def test_two_nodes_use_the_corrected_bound():
    study = perturb([1, 2], ["-1e-6", "1e-6"])
    assert study.observed == pytest.approx(3e-6, rel=1e-15)
    assert study.bound == pytest.approx(3e-6 / (1 - 3e-6), rel=1e-14)


def test_plain_words():
    study = perturb([0, 1, "1.1"], ["0.1", "0.2", 0])
    assert study.crossing == (1, 2)
    assert study.bound == math.inf
    assert "row 2 and row 3 meet or cross" in study.warnings[0]
    assert "no bound" in study.warnings[1]
    assert "row 1 is 0" in study.notes[0]
    with pytest.raises(InputError, match="row 2"):
        perturb([1, 2], [0])


@pytest.mark.parametrize("seed", range(6))
def test_worst_pattern_and_influence_against_brute_force(seed):
    model = PerturbationModel(np.sort(np.random.default_rng(seed).uniform(-1, 3, 7)))
    corners = 1e-14 * np.array(list(itertools.product([-1.0, 1.0], repeat=7)))
    worst = model.study(pattern_deltas(model, "worst", 1e-14)).observed
    assert worst == pytest.approx(model.observed(corners).max(), rel=1e-8, abs=0)
    np.testing.assert_allclose(
        newtonhra.influence(model).of_nodes * 1e-14, model.observed(1e-14 * np.eye(7)), 1e-8
    )


def test_samples_depend_on_the_seed_alone():
    model = PerturbationModel(np.linspace(0, 1, 200))
    alone = newtonhra.monte_carlo(model, "1e-9", 1200, seed=4, workers=1)
    with ThreadPoolExecutor(3) as pool:
        shared = newtonhra.monte_carlo(pickle.loads(pickle.dumps(model)), "1e-9", 1100, seed=4, executor=pool)
    assert shared.observed.tolist() == alone.observed.tolist()[:1100]
    assert len(set(alone.observed.tolist())) == 1200
    first = model.study(pattern_deltas(model, "random", "1e-9", seed=4))
    assert (alone.observed[0], alone.bound[0], first.theta) == (first.observed, first.bound, 1e-9)
    assert newtonhra.sweep(first, [1e-18]).observed[0] == pytest.approx(
        first.observed * 1e-9, rel=1e-4, abs=0
    )


@pytest.mark.parametrize("theta", [1e-18, 1e-10, 1e-3])
def test_effects(theta):
    nodes, values = [f"{k}.{k * k}" for k in range(1, 9)], ["1", "3", "2.5", "2.1", "4", "7", "1", "0.5"]
    model, effects = PerturbationModel(nodes), Effects(Problem(nodes, values))
    study = model.study(pattern_deltas(model, "random", theta))
    both = nodes, moved(nodes, study.deltas)
    before, after = (oracle.newton(t, values) for t in both)

    found = effects.coefficients(study)
    assert (
        oracle.worst_error(found.changes, [b / a - 1 for a, b in zip(before[1], after[1], strict=True)])
        < 1e-14
    )
    assert (abs(found.changes) <= found.bounds).all()

    x = np.linspace(1, 9, 70)
    truth = [oracle.evaluate(*after, point) - oracle.evaluate(*before, point) for point in x]
    assert oracle.worst_error(effects.curve(study, x).difference, truth) < 1e-9

    with mpmath.workdps(60):
        matrices = (
            [[mpmath.mpf(e.numerator) / e.denominator for e in r] for r in oracle.collocation(t)]
            for t in both
        )
        old, new = (mpmath.svd_r(mpmath.matrix(rows), compute_uv=False) for rows in matrices)
    spectrum = effects.singular_values(study)
    errors = [
        abs(exact(c) - (exact(b) / exact(a) - 1)) for c, a, b in zip(spectrum.changes, old, new, strict=True)
    ]
    assert max(errors) <= spectrum.resolution < Fraction(theta) / 1000


@pytest.mark.parametrize(
    ("nodes", "deltas"),
    [
        ([-1, 0, 1], [1e-30, 1e-3, 0.0]),
        ([-1, 0, 1], ["1e-400", "1", "0"]),
        ([-1, 6e-17], [0.0, 1e-3]),
        ([-1, "1e-200"], [0, "1e-3"]),
        ([1, 2, 4], ["4e-3", "2e-3", "1e-3"]),
        ([1, 2, 4], [4e-3, 2e-3, 1.0000000000001e-3]),
        ([1, 1 + Fraction(1, 10**30)], [Fraction(1, 3 * 10**40), Fraction(10**30 + 1, 3 * 10**70)]),
    ],
)
def test_a_change_far_smaller_than_theta_keeps_its_digits(nodes, deltas):
    largest = max(map(abs, exact_changes(nodes, deltas)))
    assert abs(exact(perturb(nodes, deltas).observed) - largest) <= largest / 10**9
    if all(isinstance(delta, float) for delta in deltas):
        sampled = PerturbationModel(nodes).observed(np.array([deltas]))[0]
        assert abs(exact(sampled) - largest) <= largest / 10**9


def test_a_coefficient_that_feels_only_the_smallest_delta():
    nodes, values, deltas = ["0.1", "0.3", "0.7"], [1, 2, 5], ["1e-60", 0, "1e-3"]
    before, after = (oracle.newton(t, values)[1][1] for t in (nodes, moved(nodes, deltas)))
    change = Effects(Problem(nodes, values)).coefficients(perturb(nodes, deltas)).changes[1]
    assert abs(exact(change) / (after / before - 1) - 1) < 1e-9
