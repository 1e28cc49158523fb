"""First-order figures against derivatives taken in rationals."""

import math
from fractions import Fraction

import numpy as np
import pytest

import oracle
from moved_curves import CURVES, NODES, SLOPES, VALUES, Case
from newtonhra import InputError, LimitError, Problem, csv_text, interpolate
from newtonhra.perturbation import Moves
from newtonhra.tables.uncertainties import budget_table, covariance_table, uncertainty_table
from newtonhra.uncertainty import (
    GapSurvey,
    Propagated,
    Propagation,
    checked_coverage,
    conclude,
    coverage_factor,
)
from oracle import exact


def stated(case):
    count = len(case.data[0])
    return np.linspace(0.01, 0.03, count), np.linspace(0.2, 0.05, count)


def assert_propagates(case, found, result):
    """Each row's part in each result, the total, and the covariance."""
    truth = np.array(case.gradient(result)) * np.array(stated(case))[:, :, None]
    for index in range(len(found)):
        budget, parts = found.budget(index), np.zeros(truth.shape[:2])
        parts[1 - budget.is_node, budget.rows] = np.asarray(budget.sensitivities * budget.stated)
        np.testing.assert_allclose(parts, truth[:, :, index], 1e-9, 1e-13 * np.abs(truth[:, :, index]).max())
        assert budget.shares.sum() == pytest.approx(1) and (np.diff(budget.shares) <= 0).all()
    jacobian = truth.reshape(-1, len(found))
    sizes = np.linalg.norm(jacobian, axis=0)
    np.testing.assert_allclose(np.asarray(found.uncertainties), sizes, 1e-11)
    scale = np.outer(sizes, sizes)
    np.testing.assert_allclose(
        np.asarray(found.covariance()) / scale, jacobian.T @ jacobian / scale, 0, 1e-11
    )
    np.testing.assert_allclose(found.correlation(), jacobian.T @ jacobian / scale, 0, 1e-11)


@pytest.mark.parametrize("name", CURVES)
def test_values_derivatives_and_coefficients(name):
    case = Case(name)
    propagation, points = Propagation(case.curve, *stated(case)), case.points[::2]
    parts = [
        propagation.values(points),
        propagation.values(points[1], 1),
        propagation.coefficients(at=points[1]),
    ]
    rows = range(len(case.data[0])) if name == "unordered" else case.curve.rows_used(points[1])

    def results(data):
        values = [case.value(x, data) for x in points]
        return [*values, case.value(points[1], data, 1), *case.newton(rows, data)[1]]

    assert oracle.worst_error(parts[2].values, results(case.data)[4:]) < 1e-15
    assert_propagates(case, Propagated.joined(parts), results)


@pytest.mark.parametrize("name", ["one polynomial", "window", "slopes", "break"])
def test_integrals_inverse_look_ups_and_monomials(name):
    case = Case(name)
    limits, x = (Fraction("0.8"), Fraction("4.9")), Fraction("2.3")
    found = Propagation(case.curve, *stated(case)).results([x], 2, [limits], ["6.5"], "monomial")
    roots = [exact(found.values[k]) for k, quantity in enumerate(found.quantities) if quantity == "x where"]
    assert roots

    def results(data):
        integral = 0
        for piece in case.curve.pieces(limits):
            centres, newton = case.newton(piece.rows, data)
            series = oracle.taylor(centres, newton, piece.low, len(newton))
            integral += sum(c * (piece.high - piece.low) ** (k + 1) / (k + 1) for k, c in enumerate(series))
        places = [r - (case.value(r, data) - Fraction("6.5")) / case.value(r, data, 1) for r in roots]
        form = case.newton(case.curve.rows_used(x), data)
        return [case.value(x, data, 2), integral, *places, *oracle.taylor(*form, 0, len(form[1]))]

    assert_propagates(case, found, results)


def test_chebyshev_coefficients_of_a_line():
    found = Propagation(interpolate([1, 3], [2, 8]), 0.1, 0.4).coefficients("chebyshev")
    assert found.values.tolist() == [5, 3]
    np.testing.assert_allclose(np.asarray(found.uncertainties), [0.5 / math.sqrt(2)] * 2)


def test_coefficients_beyond_the_range_of_doubles():
    nodes = [f"{k}e-200" for k in range(4)]
    found = Propagation(interpolate(nodes, [1, 2, 4, 9]), None, 1).coefficients()
    assert abs(exact(found.uncertainties[3]) ** 2 / (Fraction(20, 36) * 10**1200) - 1) < 1e-14


def test_coefficients_of_nodes_that_agree_in_seventy_digits():
    found = Propagation(interpolate([1, 1 + Fraction(1, 10**70)], [1, 2]), 1e-72, 0.01).coefficients()
    assert found.uncertainties.tolist() == pytest.approx([0.01, 2e68], rel=1e-14)


def test_it_agrees_with_the_curve_and_defaults_to_the_last_digit():
    curve = interpolate(NODES, VALUES, window=4, node_uncertainty="±0.05", value_uncertainty="2%")
    found = Propagation(curve).values([1.2, 4])
    np.testing.assert_allclose(
        np.asarray(found.uncertainties), np.asarray(curve.evaluate([1.2, 4]).uncertainties)
    )
    assert not found.sources.notes
    found = Propagation(interpolate(NODES, VALUES)).values(1)
    assert (found.uncertainties[0], found.from_nodes[0]) == (pytest.approx(0.1 / math.sqrt(12)), 0)
    assert "last written digit" in uncertainty_table(found).notes[1]
    assert (
        "derivatives are taken as exact"
        in Propagation(interpolate(Problem(NODES, VALUES, [SLOPES])), 1).sources.notes[0]
    )


def test_points_without_a_figure():
    propagation = Propagation(interpolate([0, 1, 2, 3, 9], [1, 0, 1, 4, 64], window=3, max_gap=2), 0, 0.1)
    found = propagation.results([0.5, 5], where=[0, -3])
    assert csv_text(uncertainty_table(found)).splitlines()[2:] == [
        "value,5,,,,,",
        "x where,0,1.0,inf,0.0,inf,inf",
    ]
    assert [
        word in text for word, text in zip(["no value", "level", "not reach"], found.warnings, strict=True)
    ] == [True] * 3
    assert csv_text(covariance_table(propagation.values([0.5, 5, 0.5]))).splitlines()[::2] == [
        "result,value at 0.5,value at 5,value at 0.5 (2)",
        "value at 5,,,",
    ]
    for call, message in (
        (lambda: found.budget(1), "no value at this point"),
        (propagation.coefficients, "Give a point"),
        (propagation.results, "Nothing is asked for"),
        (lambda: Propagation(propagation.curve, [0, 0, -1, 0, 0]), "node in row 3 is negative"),
        (
            lambda: Propagated.joined([found, Propagation(propagation.curve).values(1)]),
            "the same propagation",
        ),
    ):
        with pytest.raises(InputError, match=message):
            call()
    with pytest.raises(LimitError, match="at most 2,000 results"):
        propagation.values(np.linspace(0, 1, 2001)).covariance()


def test_the_budget_says_what_to_measure_better():
    budget = Propagation(interpolate([0, 1], [0, 4]), [0.1, 0], [0.3, 0]).values(0.5).budget()
    table = budget_table(budget)
    assert [row[:3] for row in table.rows()] == [("row 1", 0, "x"), ("row 1", 0, "y")]
    assert (
        table.notes[0]
        == "x makes 64% of the variance and y 36%. Measure x in row 1 better first: it alone makes 64%."
    )


def test_coverages():
    assert [checked_coverage(c) for c in (0.9, 90, "90 %", "0.999")] == [0.9, 0.9, 0.9, 0.999]
    assert coverage_factor(0.95) == pytest.approx(1.959963984540054)
    for wrong in 1, 0, "most", "0.9%", None, math.nan:
        with pytest.raises(InputError, match="between 50% and 99"):
            checked_coverage(wrong)


T = np.linspace(0, 6, 31)
CLOSE = np.r_[np.arange(3000.0), 1717 + 1e-7]


@pytest.mark.parametrize(
    ("nodes", "values", "options", "level", "words"),
    [
        (T, np.sin(T), {"window": 4, "value_uncertainty": 0.01}, "good", "about ±0.017, and by ±0.022"),
        (T, np.sin(T), {"window": 4, "node_uncertainty": 0.01}, "good", "because of x."),
        (T, np.sin(T), {"value_uncertainty": 0.01}, "poor", "useless there. Use fewer neighbouring rows."),
        (T, np.sin(T), {"window": 2, "value_uncertainty": 0.2}, "caution", "20% of the range"),
        (T, np.sin(T), {"window": 2, "node_uncertainty": 0.08}, "caution", "row 1 and row 2 may swap"),
        (T, np.sin(T), {"window": 2, "value_uncertainty": 1e-9}, "caution", "interpolation adds"),
        (T, np.exp(3 * T), {"window": 2, "log": "y", "value_uncertainty": 0.7}, "poor", "±140% near x = 0"),
        (T, np.sin(T), {"value_uncertainty": 0}, "caution", "stated as exact"),
        (CLOSE, np.sin(CLOSE / 99), {"window": 4, "value_uncertainty": 1e-3}, "poor", "near x = 171"),
    ],
)
def test_a_useless_band_is_never_called_good(nodes, values, options, level, words):
    conclusion = conclude(Propagation(interpolate(nodes, values, **options)))
    assert (conclusion.level, words in conclusion.sentence) == (level, True), conclusion.sentence


def test_moves_are_judged_by_what_they_do_to_the_curve():
    moves = Moves(1e-6 * (-1.0) ** np.arange(31), absolute=True)
    calm, wild = (GapSurvey(interpolate(T, np.sin(T), window=k)).of_moves(moves) for k in (2, None))
    assert (calm.level, wild.level) == ("good", "poor")
