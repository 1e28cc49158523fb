from fractions import Fraction

import numpy as np
import pytest

import oracle
from newtonhra import Effects, PerturbationModel, Problem, pattern_deltas
from newtonhra.perturbation.effects import curve_points

NODES = [f"{k}/39" for k in range(40)]
VALUES = {
    "alternating": [(-1) ** k * (k + 3) for k in range(40)],
    "smooth": [Fraction(1, 2 + Fraction(t)) for t in NODES],
    "a parabola": [Fraction(t) ** 2 for t in NODES],
    "constant": [7] * 40,
}


@pytest.mark.parametrize("values", VALUES)
@pytest.mark.parametrize(
    ("pattern", "theta"), [("random", 2.0**-60), ("single", 2.0**-120), ("worst", 2.0**-20)]
)
def test_coefficient_changes_of_many_nodes_have_nine_digits(values, pattern, theta):
    model, effects = PerturbationModel(NODES), Effects(Problem(NODES, VALUES[values]))
    shape = np.round(pattern_deltas(model, pattern, 16, row=20)) / 16  # short, to keep the rationals small
    study = model.study(theta * shape)
    moved = [Fraction(t) * (1 + Fraction(delta)) for t, delta in zip(NODES, theta * shape, strict=True)]
    before, after = (oracle.newton(t, VALUES[values])[1] for t in (NODES, moved))
    for found, old, new in zip(effects.coefficients(study).changes, before, after, strict=True):
        if old == new:
            assert found == 0
        elif old == 0:
            assert abs(found) == np.inf
        else:
            assert abs(Fraction(found) / (new / old - 1) - 1) < 1e-9


def test_curve_points_stay_distinct_where_doubles_would_not():
    start = 1_700_000_000_000_000_000
    points = curve_points(Problem([start, start + 3], [0, 1]), count=7)
    assert list(points) == [start + Fraction(k, 2) for k in range(7)]
    assert list(curve_points(Problem([5], [1]), count=3)) == [4, 5, 6]


def test_a_curve_at_other_points_does_not_reuse_the_last():
    model, effects = PerturbationModel([1, 2]), Effects(Problem([1, 2], [10, 20]))
    study = model.study([0, 0])
    assert [effects.curve(study, [x]).original[0] for x in (3, 4)] == [30, 40]
