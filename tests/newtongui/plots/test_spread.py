"""Bands, error bars, samples, and what can be dragged."""

from fractions import Fraction

import numpy as np
import pytest
from pyqtgraph.Qt import QtCore

from newtongui.plots import LinePlot, Marker, Series
from newtonhra.arithmetic import ExactVector

X = np.linspace(0, 10, 101)


@pytest.fixture
def plot(mouse):
    plot = mouse.show(LinePlot())
    plot.set_grid(False)
    return plot


def inked(plot, x, y):
    image, at = plot.grab().toImage(), plot.position_of(x, y)
    return any(image.pixelColor(at.x() + i, at.y() + j).lightness() < 245 for i in (-1, 0) for j in (-1, 0))


@pytest.mark.parametrize("x", [X, np.linspace(0, 10, 50_001)])
def test_a_band_is_filled_between_its_edges_and_breaks_at_gaps(plot, x):
    low = np.where(abs(x - 5) < 1, np.nan, x - 3)
    plot.set_series(Series("band", x, x, band=(low, x + 2), line=None))
    assert inked(plot, 2, 3.5) and inked(plot, 8, 5.5) and plot.frame.y.span[0] < -3
    assert not any(inked(plot, *place) for place in ((2, 4.5), (8, 4.5), (5, 5), (5, 6.5)))


def test_a_wild_band_stays_right_in_a_narrow_view(plot):
    plot.set_series(
        Series("band", [0, 1, 2], [0, 0, 0], band=([-1, -1e200, 1e30], [1, 1, np.inf]), line=None)
    )
    plot.set_range(y=(-5, 5))
    assert inked(plot, 0.5, -4.5) and inked(plot, 1.5, 4.5) and not inked(plot, 0.5, 2)


def test_on_a_log_axis_a_spread_across_zero_runs_off_the_foot(plot):
    band = Series("band", [0, 1], [1, 1], band=([-3, -3], [5, 5]), line=None)
    plot.set_series(band, Series("bar", [2], [1], y_error=4, line=None))
    plot.set_log(y=True)
    plot.set_range(y=(0.01, 100))
    for x in 0.5, 2:
        assert inked(plot, x, 0.02) and inked(plot, x, 4) and not inked(plot, x, 7)


def test_error_bars_reach_as_far_as_stated_even_on_timestamps(plot):
    start = 1700000000000000000
    times = ExactVector([start, start + 10])
    plot.set_series(Series("rows", times, [1, 5], line=None, x_error=2, y_error=[Fraction(1, 2), None]))
    plot.set_range((start - 5, start + 15), (0, 6))
    assert inked(plot, start + Fraction(19, 10), 1) and not inked(plot, start + Fraction(22, 10), 1)
    assert inked(plot, start, 1.45) and not inked(plot, start, 1.6) and not inked(plot, start + 10, 5.3)
    assert list(plot.data_table().rows())[4:] == [
        ("rows, ± of y", start, 0.5),
        ("rows, ± of y", start + 10, None),
    ]


def test_samples_are_separate_curves_and_are_exported(plot):
    plot.set_series(Series("p", [0, 10], [0, 0], samples=np.array([[2.0, 2], [6, 6]])))
    assert inked(plot, 5, 2) and inked(plot, 5, 6) and not inked(plot, 5, 4)
    assert list(plot.data_table().rows())[-1] == ("p, sample 2", 10, 6)
    with pytest.raises(ValueError, match="2 x values and 3"):
        Series("p", [0, 1], [0, 0], band=([0, 0, 0], [1, 1, 1]))


def test_points_move_only_when_that_is_switched_on(plot, mouse):
    plot.set_series(Series("rows", [1, 5, 9], [1, 5, 9], draggable=True))
    plot.drag_started.connect(lambda row: pytest.fail("A point was picked up."))
    mouse.drag(plot, plot.position_of(5, 5), plot.position_of(7, 5))
    assert plot.x_view == pytest.approx((-1.2, 7.2), abs=0.05)


def test_lines_follow_the_mouse_if_movable(plot, mouse, qtbot):
    moves, clicks = [], []
    plot.set_series(Series("p", X, X))
    plot.set_markers(Marker("at", x=2, movable=True, color="green", line="solid"), Marker("fixed", y=9))
    plot.marker_moved.connect(lambda *move: moves.append(move))
    plot.point_clicked.connect(lambda *place: clicks.append(place))
    mouse.drag(plot, plot.position_of(2, 7), plot.position_of(3, 6))
    assert moves[-1] == ("at", pytest.approx(3, abs=0.03)) and mouse.sees(
        plot, plot.position_of(3, 8), "green"
    )
    placed = moves[-1]
    mouse.press(plot, plot.position_of(3, 2))
    mouse.move(plot, plot.position_of(9, 2), held=True)
    assert moves[-1] == ("at", pytest.approx(9, abs=0.03))
    qtbot.keyClick(plot, QtCore.Qt.Key.Key_Escape)
    mouse.release(plot, plot.position_of(9, 2))
    assert moves[-1] == placed and not plot.is_zoomed and not clicks
    count = len(moves)
    mouse.click(plot, plot.position_of(1, 9))
    mouse.drag(plot, plot.position_of(1, 9), plot.position_of(1, 4))
    assert len(moves) == count and clicks == [pytest.approx((1, 9), abs=0.05)]


def test_one_long_error_bar_shows_among_thousands(plot):
    errors = np.full(20_000, 0.1)
    errors[7777] = 5
    plot.set_series(Series("rows", range(20_000), np.zeros(20_000), line=None, y_error=errors))
    assert inked(plot, 7777, 4.5) and inked(plot, 7777, -4.5) and not inked(plot, 9000, 1)


def test_the_readout_gives_a_thin_band_by_its_half_width(plot, mouse):
    low, high = np.array([4.0, 5 - 1e-11]), np.array([6.0, 5 + 1e-11])
    plot.set_series(Series("band", [0, 1], [5, 5], band=(low, high), line=None))
    for x, text in (0, "band: 4 to 6  at 0"), (1, "band: ± 1e-11  at 1"):
        mouse.move(plot, plot.position_of(x, 5))
        assert text in plot.readout_text()
