"""The kernels for the interior of a long table give what the general rules give."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from newtonhra import interpolate
from newtonhra.estimation import SortedTable, differences, find_corners, local_noise
from newtonhra.progress import silent

SHAPES = {
    "rounded": lambda t, rng: np.sin(t / 4).round(rng.integers(3, 12)),
    "exact": lambda t, rng: np.sin(t / 9),
    "noisy": lambda t, rng: np.sin(t / 30) + rng.normal(size=len(t)) * 10 ** (-4 + 2 * np.sin(t / 70)),
    "walk": lambda t, rng: rng.normal(size=len(t)).cumsum(),
    "kinks": lambda t, rng: np.abs(np.sin(t / 17)).round(9),
    "jumps": lambda t, rng: np.sin(t / 11) + np.floor(t / 37.3) % 3,
    "mostly zero": lambda t, rng: rng.exponential(size=len(t)).round(1) * (rng.random(len(t)) < 0.05),
    "huge": lambda t, rng: 1e250 * np.cos(t / 5).round(7),
    "many decades": lambda t, rng: 10 ** (200 * np.sin(t / 300)),
}


def both_ways(compute):
    """With the same blocks, since those at an end are a little more cautious."""
    used = []
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(differences, "_WORTH_COMPILING", 0)
        columns = differences.Block.columns
        patch.setattr(differences.Block, "columns", lambda *given: used.append(1) or columns(*given))
        compiled, count = compute(), len(used)
        patch.setattr(differences.Block, "is_compiled", False)
        general = compute()
    assert 0 < count == len(used)
    return compiled, general


@pytest.mark.parametrize("shape", SHAPES)
@settings(max_examples=6, derandomize=True, deadline=None)
@given(
    seed=st.integers(0, 2**32),
    rows=st.integers(300, 1300),
    unevenness=st.sampled_from([0.0, 0.3, 1.5]),
    window=st.sampled_from([1, 2, 5, 6, 33, 40]),
)
def test_both_ways_agree(shape, seed, rows, unevenness, window):
    rng = np.random.default_rng(seed)
    t = np.exp(unevenness * rng.normal(size=rows)).cumsum()
    f, middles = SHAPES[shape](t, rng), (t[1:] + t[:-1]) / 2
    problem = interpolate(t, f, window=2).problem

    compiled, general = both_ways(lambda: local_noise(problem).to_doubles())
    np.testing.assert_allclose(compiled, general, rtol=1e-14)  # the squares are summed in another order

    errors = interpolate(problem, window=2).row_errors

    def rest():
        chosen, fixed = (interpolate(problem, window=own, precision=errors) for own in ("auto", window))
        corners = find_corners(SortedTable(problem), errors, silent)
        estimates = (curve.errors_at(middles[::3])[0].log10() for curve in (chosen, fixed))
        return *chosen.runs, corners.intervals, corners.errors.log10(), *estimates

    for compiled, general in zip(*both_ways(rest), strict=True):
        np.testing.assert_array_equal(compiled, general)
