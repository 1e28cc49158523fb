"""The automatic window: what it keeps clear of, and how it scores on hidden rows."""

import math

import numpy as np
import pytest

from newtonhra import InputError, Problem, WindowedInterpolant, compare_on_hidden_rows, preferred_window
from newtonhra.interpolant import CORNER
from newtonhra.reading import ReadOptions, read_table
from newtonhra.tables import hidden_rows_table
from newtonhra.windows import choose_for_tables


def automatic(t, values, form=".9f", derivatives=()):
    texts = [[format(v, form) for v in column] for column in (values, *derivatives)]
    return WindowedInterpolant(Problem(t, texts[0], texts[1:]), "auto")


def errors_and_estimates(p, f, x):
    found = p.evaluate(x)
    return np.abs(np.asarray(found.values) - f(x)), np.asarray(found.error_estimates)


def test_each_run_holds_its_interval_and_the_curve_passes_through_the_rows():
    rng = np.random.default_rng(0)
    t = rng.permutation(rng.exponential(1, 300).cumsum())
    p = automatic(t, np.sin(t / 4) + (t > 150) * rng.normal(0, 0.1, 300))
    (starts, counts), intervals = p.runs, np.arange(299)
    assert ((starts <= intervals) & (intervals + 2 <= starts + counts)).all()
    assert p(t).tolist() == p.problem.values.rounded.tolist()
    assert np.abs(np.asarray(p(t - 1e-9) - p(t + 1e-9))).max() < 1e-6
    assert np.median(counts[:100]) > 8 > np.median(counts[200:]) + 4


@pytest.mark.parametrize("feature", [lambda x: np.abs(x - 20.3), lambda x: 1.0 * (x > 20.9)])
def test_a_kink_or_a_jump_spoils_only_its_own_interval(feature):
    def f(x):
        return np.sin(x / 6) + feature(x)

    p, x = automatic(np.arange(41.0), f(np.arange(41.0))), np.arange(0.05, 40, 0.1)
    errors, estimates = errors_and_estimates(p, f, x)
    inside = (x > 20) & (x < 21)
    assert (errors <= estimates).all()
    assert estimates[~inside].max() < 1e-6 < estimates[inside].max() < 2
    assert [note == CORNER for note in p.evaluate(x).notes] == inside.tolist()
    assert (
        abs(p.integral(20, 21).value - f(np.arange(20.0005, 21, 0.001)).mean())
        <= p.integral(20, 21).error_estimate
    )


@pytest.mark.parametrize("end", [0, -1])
def test_a_wrong_end_row_shows_in_its_interval(end):
    t = np.linspace(0, 3, 60)
    values = 5 * np.sin(t)
    values[end] += 0.3
    errors, estimates = errors_and_estimates(
        automatic(t, values, ".4f"), lambda x: 5 * np.sin(x), t[1:] - 0.025
    )
    assert (errors <= estimates).all()
    assert np.delete(estimates, end).max() < 0.01


@pytest.mark.parametrize("f", [np.sqrt, np.reciprocal, np.log])
def test_a_few_rows_over_decades_are_covered(f):
    x = np.geomspace(0.1, 1e4, 21)
    errors, estimates = errors_and_estimates(automatic(x[::2], f(x[::2]), ".5g"), f, x[1::2])
    assert np.mean(errors <= estimates) >= 0.9


@pytest.mark.parametrize(("rows", "after"), [(8, 3), (30, 3), (30, 25)])
def test_a_jump_three_rows_from_an_end_leaves_the_end_interval_alone(rows, after):
    def f(x):
        return -0.4 - x / 1000 + (x > after + 0.7)

    t = np.arange(float(rows))
    errors, estimates = errors_and_estimates(automatic(t, f(t), ".7f"), f, t[1:] - 0.5)
    assert (errors <= estimates).all()
    assert np.delete(estimates, after).max() < 1e-5


@pytest.mark.parametrize("period", [6.3, 6.6, 7.0])
def test_a_tide_with_an_overtone_is_no_noise(period):
    def f(x):
        return np.cos(2 * np.pi * x / period) + 0.1 * np.cos(4 * np.pi * x / period + 1)

    t = np.arange(80.0)
    p = automatic(t, f(t), ".5f")
    errors, estimates = errors_and_estimates(p, f, t[1:] - 0.5)
    assert np.asarray(p.row_errors).max() < 1e-5
    assert np.mean(errors <= estimates) >= 0.9
    assert np.median(estimates) < 5 * np.median(errors) < 0.03


def test_nearly_equal_nodes_are_not_used_together():
    t = np.sort(np.append(np.arange(200.0), 101.0001))
    values = (19 + np.sin(t / 40)).round(2) + 0.01 * (t == 101.0001)
    errors, estimates = errors_and_estimates(
        automatic(t, values, ".2f"), lambda x: 19 + np.sin(x / 40), np.arange(97.05, 105, 0.1)
    )
    assert errors.max() < 0.02 and estimates.max() < 0.1


def test_rows_of_a_missing_value_code_are_kept_out():
    t = np.arange(30.0)
    p = automatic(t, np.where((t < 3) | (t == 15), -9999, np.log(t + 10)), ".6f")
    x = np.array([3.5, 13.5, 16.5])
    errors, estimates = errors_and_estimates(p, lambda x: np.log(x + 10), x)
    assert (errors <= estimates).all() and estimates.max() < 1e-4


def test_derivative_columns_are_used():
    t, x = np.arange(0, 40.0, 2), np.arange(5.3, 35)
    errors, estimates = errors_and_estimates(automatic(t, np.sin(t), ".12f", [np.cos(t)]), np.sin, x)
    assert (errors <= estimates).all()
    assert estimates.max() < 1e-4 < errors_and_estimates(automatic(t, np.sin(t), ".12f"), np.sin, x)[0].max()


def test_values_over_many_decades_each_keep_their_digits():
    problem = Problem(range(1200), [f"{10 ** (k % 2 / 2):.9f}e{k // 2 - 900}" for k in range(1200)])
    found = WindowedInterpolant(problem, "auto").evaluate([50.5, 600.5, 1150.5])
    truth = np.array([50.5, 600.5, 1150.5]) / 2 - 900
    assert found.values.log10() == pytest.approx(truth, abs=1e-3)
    assert (found.error_estimates.log10() < truth - 2).all()


def test_a_long_table_is_chosen_as_its_parts_are():
    t = np.arange(20_000.0)
    values = np.sin(t / 7).round(8) + (t > 16_382)
    whole, part = (
        automatic(t[rows], values[rows], ".8f").runs for rows in (slice(None), slice(16_192, 16_592))
    )
    assert (whole.counts[16_292:16_492] == part.counts[100:300]).all()
    assert (whole.starts[16_292:16_492] == part.starts[100:300] + 16_192).all()


def test_tables_laid_end_to_end_are_chosen_as_each_alone():
    rng = np.random.default_rng(1)
    columns = [
        np.sin(np.arange(size) / 3) + rng.normal(0, noise, size)
        for size, noise in ((40, 0), (2, 0), (70, 0.01), (5, 0))
    ]

    def chosen(parts):
        values, starts = np.concatenate(parts), np.cumsum([0, *map(len, parts)])
        first, counts, sizes, errors = choose_for_tables(
            np.ones(len(values) - 1), values, np.full(len(values), 1e-9), starts
        )
        lines = np.array([first - np.arange(len(first)), counts, np.asarray(sizes), np.asarray(errors)[:-1]])
        return np.delete(lines, starts[1:-1] - 1, axis=1)

    assert chosen(columns) == pytest.approx(np.hstack([chosen([column]) for column in columns]))


def noisy(x):
    return np.cos(3 * x) + np.random.default_rng(5).normal(0, 0.01, len(x))


@pytest.mark.parametrize(
    ("f", "form"),
    [
        (lambda x: np.sin(90 * x), ".10f"),
        (np.exp, ".3f"),
        (np.sqrt, ".7f"),
        (lambda x: np.abs(np.sin(8 * x)), ".6f"),
        (noisy, ".5f"),
        (lambda x: np.random.default_rng(6).normal(0, 1, len(x)).cumsum(), ".3f"),
    ],
)
def test_generated_tables_meet_the_goals(f, form):
    x = np.linspace(0, 1, 301)
    (score, *peers) = compare_on_hidden_rows(Problem(x, [format(y, form) for y in f(x)]), 3, ["auto"]).scores
    assert score.covered >= 0.9 and score.looseness <= 10 and score.against_best <= 1.5
    assert len(peers) == 6 and min(peer.against_best for peer in peers) == 1


@pytest.mark.parametrize(
    ("file", "column", "stride"),
    [
        ("glonass_r02.csv", 2, 2),
        ("saturated_by_temperature.csv", 2, 5),
        ("saturated_by_temperature.csv", 4, 5),
        ("cu.nff", 3, 2),
        ("DU25_A17.dat", 2, 2),
    ],
)
def test_real_tables_meet_the_goals(shared_data, file, column, stride):
    problem = read_table(shared_data / file, ReadOptions(x="1", y=(str(column),))).problem()
    score = compare_on_hidden_rows(problem, stride, ["auto"]).scores[0]
    assert score.covered >= 0.9 and score.looseness <= 10 and score.against_best <= 1.5
    assert preferred_window(problem) == "auto"


def test_the_scores_are_those_of_their_definition():
    comparison = compare_on_hidden_rows(
        Problem(range(6), ["0.0", "1.2", "2.0", "2.7", "4.0", "9.0"]), windows=[2]
    )
    ours, linear = comparison.scores[:2]
    assert (comparison.kept, comparison.hidden, ours.worst_at) == (3, 2, 3)
    assert ours.typical_error == pytest.approx(math.sqrt(0.25 * 0.35)) == linear.typical_error
    assert hidden_rows_table(comparison).names[:2] == ("method", "typical_error")
    with pytest.raises(InputError, match="at least 3"):
        compare_on_hidden_rows(Problem([1, 2], [1, 2]))


def test_one_polynomial_is_preferred_where_it_serves_as_well():
    t, even = np.cos(np.linspace(0, np.pi, 40)), np.linspace(-1, 1, 40)
    assert preferred_window(Problem(t, np.exp(t))) is None
    assert preferred_window(Problem(range(30), [k * k for k in range(30)])) is None
    assert preferred_window(Problem(even, 1 / (1 + 25 * even**2))) == "auto"
