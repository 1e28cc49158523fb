"""Monte Carlo against exact curves of the same draws, an independent run, and the truth."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from numpy.polynomial import Polynomial

import oracle
from moved_curves import CURVES, NODES, VALUES, Case
from newtonhra import Cancelled, InputError, csv_text, interpolate
from newtonhra.parallel import open_pool
from newtonhra.tables.uncertainties import sampled_curves_table, simulation_table
from newtonhra.uncertainty import Propagation, coverage_factor, simulate


def draws(seed, kind, count, size):
    return [
        Fraction(size * np.random.default_rng([seed, 0, kind, row]).standard_normal()) for row in range(count)
    ]


@pytest.mark.parametrize("name", CURVES)
@pytest.mark.parametrize("size", [0.02, 1e-9])
def test_a_sample_is_the_exact_curve_through_its_draws(name, size):
    case = Case(name)
    run = simulate(Propagation(case.curve, size, 3 * size), case.points, 3, seed=5)
    data = [
        [number + step for number, step in zip(column, draws(5, kind, len(column), u), strict=True)]
        for kind, (column, u) in enumerate(zip(case.data, (size, 3 * size), strict=True))
    ]
    truth = [case.value(x, data) - case.value(x, case.data) for x in case.points]
    assert oracle.worst_error(run.kept[0], truth) < (1e-5 if name == "log-log with slopes" else 1e-11)


@pytest.mark.parametrize("nodes", [np.linspace(0, 1, 100), np.cos(np.linspace(0, np.pi, 300))])
def test_high_degree_and_uncertainties_below_the_last_bit(nodes):
    propagation = Propagation(interpolate(nodes, np.exp(nodes)), 1e-20, 1e-20)
    run = simulate(propagation, [0.003, 0.21, 0.5, 0.9], 2000)
    np.testing.assert_allclose(run.uncertainties, np.asarray(run.first_order.uncertainties), 0.06)
    assert run.warnings == ()


def test_first_order_and_monte_carlo_agree_with_an_independent_run():
    t, f, x = np.array(NODES[:5], float), np.array(VALUES[:5], float), np.array([0.7, 1.9, 2.8])
    rng, count = np.random.default_rng(1), 60_000
    nodes, values = t + 0.002 * rng.standard_normal((count, 5)), f + rng.uniform(-0.01, 0.01, (count, 5))
    powers = np.linalg.solve(nodes[:, :, None] ** np.arange(5), values[:, :, None])[:, :, 0]
    curves = powers @ (x[:, None] ** np.arange(5)).T
    propagation = Propagation(interpolate(t, f), 0.002, "±0.01")
    first, run = propagation.values(x), simulate(propagation, x, 45_001, "90%")
    np.testing.assert_allclose(np.asarray(first.uncertainties), curves.std(axis=0), 0.012)
    np.testing.assert_allclose(first.correlation(), np.corrcoef(curves.T), atol=0.015)
    np.testing.assert_allclose(run.uncertainties, curves.std(axis=0), 0.02)
    ends = np.quantile(curves, [0.05, 0.95], axis=0) - np.asarray(first.values)
    np.testing.assert_allclose([run.below, run.above], ends, 0.03)
    assert (run.warnings, run.counts.tolist()) == ((), [45_001] * 3)


@pytest.mark.parametrize("window", [None, 3])
def test_a_95_percent_band_holds_the_true_curve_95_percent_of_the_time(window):
    truth, rng = Polynomial([1, 2, -0.4]), np.random.default_rng(7)
    t, x, held = np.linspace(0, 4, 5), np.array([0.4, 1.3, 2.7, 3.6]), []
    for trial in range(300):
        measured = t + 0.03 * rng.standard_normal(5), truth(t) + 0.1 * rng.standard_normal(5)
        run = simulate(Propagation(interpolate(*measured, window=window), 0.03, 0.1), x, 1000, seed=trial)
        error = truth(x) - np.asarray(run.first_order.values)
        reach = coverage_factor(0.95) * np.asarray(run.first_order.uncertainties)
        held.append([np.abs(error) <= reach, (run.below <= error) & (error <= run.above)])
    np.testing.assert_allclose(np.mean(held, axis=(0, 2)), 0.95, atol=0.022)


def test_it_says_when_the_methods_disagree_and_when_nodes_cross():
    parabola = interpolate([-1, 0, 1], [1, 0, 1])
    run = simulate(Propagation(parabola, [0, 0.1, 0], 0), [0])
    assert run.first_order.uncertainties[0] == 0 and run.shifts[0] == pytest.approx(-0.0103, rel=0.05)
    assert run.disagrees[0] and "disagree. At x = 0" in run.warnings[0] and not run.crossed

    run = simulate(Propagation(interpolate([0, 1, "1.1", 3], [0, 1, 2, 2], window=2), 0.05, 0), [0.5, 1.05])
    assert run.crossing == (1, 2) and run.crossed == pytest.approx(786, rel=0.12)  # P(z > √2)
    assert "nodes crossed, such as those in row 2 and row 3" in run.warnings[0]

    run = simulate(Propagation(parabola, 0, "±0.1"), [1], 20_000)
    assert (run.below[0], run.above[0], run.warnings) == (
        pytest.approx(-0.095, 0.01),
        pytest.approx(0.095, 0.01),
        (),
    )


def test_samples_without_a_value_and_points_without_a_curve():
    run = simulate(Propagation(interpolate([1, 2], [1, 5], log="y"), 0, 0.5), [1.5, 3], 500, keep=2)
    assert 470 < run.counts[0] < 500 and np.isfinite(run.below[0])
    assert [
        sum(word in text for text in run.warnings) for word in ("gives no value", "no logarithm", "rough")
    ] == [1] * 3
    assert csv_text(simulation_table(run)).splitlines()[2] == "value,3" + "," * 10
    assert sampled_curves_table(run).names == ("x", "value", "sample_1", "sample_2")
    assert not simulate(Propagation(interpolate([1, 2], [1, 5], log="y")), [3]).counts.any()
    for wrong, message in ({"samples": 0}, "samples"), ({"seed": -1}, "seed"), ({"keep": -1}, "keep"):
        with pytest.raises(InputError, match=message):
            simulate(Propagation(interpolate([1, 2], [1, 5])), [1], **wrong)


WINDOWED = Propagation(interpolate(NODES, VALUES, window=4), 0.1, "±2%")
POINTS = np.linspace(0.5, 7, 70)


def test_the_seed_alone_decides():
    alone = simulate(WINDOWED, POINTS, 21_000, seed=2, workers=1)
    with ThreadPoolExecutor(3) as pool:
        shared = simulate(WINDOWED, POINTS, 21_000, seed=2, executor=pool)
    assert csv_text(simulation_table(shared)) == csv_text(simulation_table(alone))
    one = simulate(WINDOWED, POINTS[66:67], 21_000, seed=2, keep=21_000)
    assert (one.above[0], one.kept[:20, 0].tolist()) == (alone.above[66], alone.kept[:, 66].tolist())
    assert one.uncertainties[0] == pytest.approx(one.kept.std(ddof=1), rel=1e-12)
    assert simulate(WINDOWED, POINTS[66:67], 21_000, seed=3).above[0] != one.above[0]


def test_dask_gives_the_same_result():
    distributed = pytest.importorskip("distributed")
    settings = {
        "n_workers": 2,
        "processes": False,
        "host": "127.0.0.1",
        "protocol": "tcp",
        "dashboard_address": None,
    }
    with distributed.LocalCluster(**settings) as cluster, open_pool(cluster.scheduler_address) as pool:
        far = simulate(WINDOWED, POINTS, 12_000, 0.9, 2, pool.progress, pool.workers, pool.executor)
    near = simulate(WINDOWED, POINTS, 12_000, 0.9, 2)
    assert csv_text(simulation_table(far)) == csv_text(simulation_table(near))
    assert (far.crossed, far.kept.tolist()) == (near.crossed, near.kept.tolist())


def test_memory_does_not_grow_with_the_samples():
    def peak(samples):
        tracemalloc.start()
        simulate(WINDOWED, POINTS[:20], samples, workers=1)
        found = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return found

    simulate(WINDOWED, POINTS[:1], 10)
    assert peak(200_000) < 1.2 * peak(10_000)


@pytest.mark.parametrize("workers", [1, 2])
def test_it_can_be_cancelled(workers):
    calls = []

    def progress(fraction, stage):
        calls.extend([fraction] * stage.startswith("Sampling"))
        if len(calls) > 2:
            raise Cancelled

    with pytest.raises(Cancelled):
        simulate(WINDOWED, POINTS, 10_000_000, progress=progress, workers=workers)
    assert len(calls) == 3 and max(calls) < 0.01
