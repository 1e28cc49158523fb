"""Cardinal functions, and what is carried through them, against rational arithmetic."""

from fractions import Fraction

import numpy as np
import pytest

import oracle
from newtonhra import Interpolant, Problem, WindowedInterpolant

NODES = [Fraction(text) for text in ("3", "-1", "0.25", "1", "1.001", "4.5")]
VALUES = [Fraction(text) for text in ("2", "-1.5", "0.75", "1", "1.002", "-3")]
COLUMNS = [[1, None, -2, 3, None, 1], [None, None, 5, 1, None, None]]
TINY = Fraction(1, 10**30)


def exact_slopes(result, nodes, values, rows):
    """∂result/∂f_j and ∂result/∂t_j, by differences in rationals."""

    def moved(column, row):
        return [entry + TINY * (k == row) for k, entry in enumerate(column)]

    base = result(nodes, values)
    return (
        [float((result(nodes, moved(values, row)) - base) / TINY) for row in rows],
        [float((result(moved(nodes, row), values) - base) / TINY) for row in rows],
    )


@pytest.mark.parametrize("columns", [[], COLUMNS])
@pytest.mark.parametrize("order", [0, 1, 3])
def test_sensitivities_of_one_polynomial(columns, order):
    points = [Fraction(1, 2), NODES[2], Fraction(7)]
    found = Interpolant(Problem(NODES, VALUES, columns)).sensitivities(points, order)
    for line, x in enumerate(points):
        to_values, to_nodes = exact_slopes(
            lambda t, f, x=x: oracle.evaluate(*oracle.newton(t, f, columns), x, order),
            NODES,
            VALUES,
            found.rows[line],
        )
        assert found.to_values[line] == pytest.approx(to_values, rel=1e-8, abs=1e-15)
        assert found.to_nodes[line] == pytest.approx(to_nodes, rel=1e-6, abs=1e-12)


@pytest.mark.parametrize("columns", [[], COLUMNS])
def test_sensitivities_of_an_integral(columns):
    def integral(t, f):
        form = oracle.newton(t, f, columns)
        return sum(c * 2 ** (k + 1) / (k + 1) for k, c in enumerate(oracle.taylor(*form, 0, len(form[0]))))

    p = Interpolant(Problem(NODES, VALUES, columns), precision="0.01")
    found = p.integral_sensitivities(0, 2)
    to_values, to_nodes = exact_slopes(integral, NODES, VALUES, found.rows[0])
    assert found.to_values[0] == pytest.approx(to_values, rel=1e-8)
    assert found.to_nodes[0] == pytest.approx(to_nodes, rel=1e-6)
    assert p.integral_sensitivities(2, 0).to_values[0] == pytest.approx(-found.to_values[0])
    if not columns:
        assert p.integral(0, 2).data_error == pytest.approx(0.01 * np.abs(to_values).sum())


def test_a_window_of_two_has_the_weights_of_the_trapezoid_rule():
    p = WindowedInterpolant(Problem([4, 0, 1, 3], [0, 5, 2, 7]), 2, precision=[1, 2, 3, 4])
    found = p.integral_sensitivities()
    assert found.rows.tolist() == [[1, 2, 3, 0]]
    assert found.to_values[0] == pytest.approx([0.5, 1.5, 1.5, 0.5])
    assert p.integral().data_error == pytest.approx(1 + 4.5 + 6 + 0.5)


def test_the_standard_uncertainty_follows_the_law_of_propagation():
    found = WindowedInterpolant(Problem([30, 40, 50], [30, 60, 90]), 2).sensitivities(45)
    assert found.standard_uncertainty(0.1, [0, 0.4, 0.4]) == pytest.approx([0.5 / 2**0.5])


@pytest.mark.parametrize("window", [None, 4, "auto"])
@pytest.mark.parametrize("count", [3, 200, 30_000])
def test_the_data_error_takes_each_row_s_own_precision(window, count):
    rng = np.random.default_rng(1)
    t, errors = np.cos(np.linspace(0, np.pi, 40)), rng.uniform(0, 1e-9, 40)
    problem, x = Problem(t, np.exp(t)), np.append(rng.uniform(-1, 1, count), t[3])
    p = (
        Interpolant(problem, precision=errors)
        if window is None
        else WindowedInterpolant(problem, window, errors)
    )
    found, expected = p.evaluate(x), []
    for point in x[-4:]:
        rows = p.rows_used(point)
        others = [np.delete(t[rows], j) for j in range(len(rows))]
        cardinals = [
            np.prod((point - rest) / (t[row] - rest)) for row, rest in zip(rows, others, strict=True)
        ]
        expected.append(np.abs(cardinals) @ errors[rows])
    assert found.data_errors[-4:].tolist() == pytest.approx(expected, rel=1e-9, abs=0)
    few = p.evaluate(x[-4:]).interpolation_errors.tolist()
    assert found.interpolation_errors[-4:].tolist() == pytest.approx(few, rel=1e-9, abs=0)
    parts = found.interpolation_errors + found.data_errors + found.error_bounds
    assert np.asarray(found.error_estimates) == pytest.approx(np.asarray(parts), rel=1e-14, abs=0)
