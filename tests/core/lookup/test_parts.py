import numpy as np
import pytest

from newtonhra import Cancelled, interpolate, silent, tables
from newtonhra.interpolant import as_points
from newtonhra.lookup import parts


@pytest.fixture
def small_parts(monkeypatch):
    monkeypatch.setattr(parts, "ROWS_AT_A_TIME", 1024)
    monkeypatch.setattr(parts, "POINTS_AT_A_TIME", 500)


def rough_table():
    rng = np.random.default_rng(1)
    t = np.cumsum(rng.integers(1, 4, 3073))
    y = np.sin(t / 20) + (t > t[1024]) + abs(t - t[2047]) / 50 + rng.normal(0, 1e-3, len(t)) * (t > t[1900])
    return t[::-1], [f"{value:.6f}" for value in y[::-1]]


@pytest.mark.parametrize("window", ["auto", 5])
def test_stretches_of_a_long_table_answer_as_the_whole_does(small_parts, window):
    t, y = rough_table()
    x = np.random.default_rng(2).permutation(np.arange(-3, t[0] + 3, 1.25))
    curve = interpolate(t, y, window=window, extrapolate=False, node_uncertainty="1e-3")
    assert len({len(own.problem) for own, _, _ in parts.in_parts(curve, as_points(x)[0], silent)}) > 1
    table, whole = tables.lookup_table({"y": curve}, x), tables.look_up(curve, x)
    values, errors, uncertainties = (np.asarray(column.cells) for column in table.columns[1:4])
    np.testing.assert_allclose(values, np.asarray(whole.values), rtol=0, atol=1e-12)
    np.testing.assert_allclose(uncertainties, np.asarray(whole.uncertainties), rtol=1e-9)
    # The kernel for many points rounds its estimates up a little.
    np.testing.assert_allclose(errors, np.asarray(whole.error_estimates), rtol=1e-4)
    assert table.column("note") == whole.notes


def test_a_long_look_up_can_be_cancelled(small_parts):
    def cancel(fraction, stage):
        if fraction > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        tables.lookup_table(
            {"y": interpolate(*rough_table(), window="auto")}, np.arange(5000), progress=cancel
        )
