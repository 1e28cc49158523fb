import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyqtgraph.Qt import QtCore

from newtongui.plots import LinePlot, Marker, Region, Series, link_x
from newtonhra.arithmetic import ExactVector, exact_text
from newtonhra.arithmetic.wide import Wide, WideArray

Key, Modifier = QtCore.Qt.Key, QtCore.Qt.KeyboardModifier
X = np.linspace(0, 10, 101)


@pytest.fixture
def plot(mouse):
    plot = mouse.show(LinePlot("Squares", "x", "y"))
    nodes = Series("nodes", [1, 5, 9], [Fraction(4, 3), 25, 81], line=None, draggable=True)
    plot.set_series(Series("curve", X, X**2), nodes)
    plot.dragging_enabled = True
    return plot


def record(signal):
    calls = []
    signal.connect(lambda *arguments: calls.append(arguments))
    return calls


def test_data_are_drawn_where_the_axes_say_in_both_themes(plot, mouse):
    for dark in False, True:
        plot.set_dark(dark)
        assert mouse.sees(plot, plot.position_of(7, 49), "blue")
        assert mouse.sees(plot, plot.position_of(5, 25), "vermilion")
        assert not mouse.sees(plot, plot.position_of(7, 20), "blue")
        assert (plot.grab().toImage().pixelColor(1, 1).lightness() < 128) == dark


@pytest.mark.parametrize(("exponent", "note"), [(996, "×10³⁰⁰"), (2442, "×10⁷³⁵"), (-5000, "×10⁻¹⁵⁰⁵")])
def test_a_linear_axis_states_its_power_of_ten(mouse, exponent, note):
    plot, values = mouse.show(LinePlot()), WideArray([1.0, 2.0, 3.0], exponent)
    plot.set_series(Series("wide", [0, 1, 2], values))
    assert mouse.axis_name(plot, 1) == note
    assert mouse.sees(plot, plot.frame.outer.center().toPoint(), "blue")


def test_a_stray_point_shows_among_a_hundred_thousand(mouse):
    plot, y = mouse.show(LinePlot()), np.zeros(100_000)
    y[[30_000, 70_001]] = 1
    plot.set_series(
        Series("points", range(50_000), y[:50_000], line=None), Series("line", range(100_000), -y)
    )
    assert mouse.sees(plot, plot.position_of(30_000, 1), "blue")
    assert mouse.sees(plot, plot.position_of(70_001, -0.9), "vermilion")


def test_timestamps_stay_apart(mouse):
    plot, times = mouse.show(LinePlot()), ExactVector([1700000000000000000 + k for k in range(5)])
    plot.set_series(Series("t", times, [0, 1, 2, 3, 4], line=None))
    mouse.move(plot, plot.position_of(times[3], 3))
    assert "t: 3  at 1700000000000000003" in plot.readout_text()
    assert mouse.axis_name(plot).endswith("+ 1700000000000000000")


def test_zeros_and_infinities_have_strips_of_their_own(mouse):
    plot = mouse.show(LinePlot(log_y=True))
    plot.set_series(Series("error", range(6), [1e-16, 0.0, Wide(-0.5, 3000), math.inf, None, 1.0]))
    assert [label for _, label in plot.frame.y.gutter_labels()] == ["0", "∞"]
    assert plot.position_of(1, 0).y() > plot.frame.inner.bottom()
    assert plot.position_of(3, math.inf).y() < plot.frame.inner.top()
    for x, y, text in (1, 0, "0"), (3, math.inf, "∞"), (2, Wide(0.5, 3000), "-6.1511596e+902"), (5, 1, "1"):
        assert mouse.sees(plot, plot.position_of(x, y), "blue")
        mouse.move(plot, plot.position_of(x, y))
        assert f"error: {text}  at {x}" in plot.readout_text()


def test_markers_regions_and_fixed_ranges(plot, mouse):
    plot.set_markers(Marker("limit", y=300, color="green", line="solid"), Marker("far", x=99, fit=False))
    plot.set_regions(Region("beyond", x=(6.5, None), color="purple"))
    assert mouse.sees(plot, plot.position_of(3, 300), "green")
    assert mouse.sees(plot, plot.position_of(6.3, 222), plot.theme.color("ground"), 0)
    assert not mouse.sees(plot, plot.position_of(6.7, 222), plot.theme.color("ground"), 0)
    assert plot.frame.x.span[1] < 11
    plot.set_range(y=(None, 10))
    assert plot.frame.y.span == (Fraction(-1, 2), Fraction(21, 2))


def test_zoom_keeps_the_point_under_the_mouse_and_resampling_does_not_loop(plot, mouse):
    def resample(view):
        x = np.linspace(*map(float, view or (0, 10)), 50)
        plot.set_series(Series("curve", x, x**2), plot.series["nodes"])

    views, point = record(plot.x_view_changed), plot.position_of(3, 9)
    plot.x_view_changed.connect(resample)
    mouse.scroll(plot, point, 6)
    plot.grab()
    assert views == [(plot.x_view,)]
    assert 2 < plot.x_view[0] < 3 < plot.x_view[1] < 5 and plot.frame.y.span[1] < 25
    assert abs(plot.position_of(3, 9).x() - point.x()) <= 3
    mouse.click(plot.reset_button, QtCore.QPoint(5, 5))
    assert views[1:] == [(None,)] and plot.frame.x.span[1] > 10 and plot.reset_button.isHidden()


def test_pan_box_and_keys(plot, mouse, qtbot):
    mouse.drag(plot, plot.position_of(2, 60), plot.position_of(4, 60))
    assert plot.x_view == pytest.approx((-2.25, 8.25), abs=0.05)
    mouse.drag(plot, plot.position_of(2, 60), plot.position_of(4, 40), Modifier.ShiftModifier)
    assert plot.x_view == pytest.approx((2, 4), abs=0.05)
    assert plot.frame.y.span == pytest.approx((40, 60), abs=0.5)
    qtbot.keyClick(plot, Key.Key_Right)
    assert plot.x_view == pytest.approx((2.2, 4.2), abs=0.05)
    qtbot.keyClick(plot, Key.Key_Home)
    mouse.scroll(plot, plot.position_of(2, 60), 3, Modifier.ControlModifier)
    assert plot.x_view is None and plot.is_zoomed
    qtbot.mouseDClick(plot, mouse.left, pos=plot.position_of(2, 60))
    assert not plot.is_zoomed


def test_zoom_has_limits(plot, mouse):
    for notches in [10] * 20 + [-10] * 40:
        mouse.scroll(plot, plot.position_of(7, 49), notches)
        assert 1e-12 <= plot.x_view[1] - plot.x_view[0] <= 11_000
    assert mouse.sees(plot, plot.position_of(7, 49), "blue")


def test_linked_plots_stay_aligned(plot, mouse):
    below = mouse.show(LinePlot(log_y=True))
    below.set_series(Series("error", [2, 30], [1e-300, 1e-3]))
    link_x(plot, below)
    views = record(plot.x_view_changed)
    assert plot.position_of(30, 1).x() == below.position_of(30, 1).x() < plot.width()
    mouse.scroll(below, below.position_of(4, 1e-9), 2)
    assert views == [(below.x_view,)]
    assert plot.position_of(4, 1).x() == below.position_of(4, 1).x()


def test_dragging_a_point(plot, mouse):
    started, moved, finished = map(record, (plot.drag_started, plot.drag_moved, plot.drag_finished))
    plot.drag_moved.connect(
        lambda _, x, y: plot.set_series(
            plot.series["curve"], Series("nodes", [1, x], [-900, y], line=None, draggable=True)
        )
    )
    mouse.click(plot, plot.position_of(5, 25))
    assert started == finished == []
    mouse.drag(plot, plot.position_of(5, 25), plot.position_of(6, 70))
    assert started == [(1,)] and len(moved) == 2 and finished == moved[-1:]
    _, x, y = finished[0]
    assert abs(x - 6) < 0.03 and abs(y - 70) < 0.5 and len(exact_text(x)) <= 4
    assert not plot.is_zoomed and plot.frame.y.span[0] < -900


def test_a_drag_can_be_constrained_taken_back_or_interrupted(plot, mouse, qtbot):
    finished, start, end = record(plot.drag_finished), plot.position_of(1, 4 / 3), plot.position_of(3, 50)
    mouse.drag(plot, start, end, Modifier.ShiftModifier)
    mouse.drag(plot, start, end, Modifier.ControlModifier)
    assert finished[0][1] == 1 != finished[1][1] and finished[1][2] == Fraction(4, 3) != finished[0][2]
    for interrupt in lambda: qtbot.keyClick(plot, Key.Key_Escape), plot.hide:
        mouse.press(plot, start)
        mouse.move(plot, end, held=True)
        interrupt()
        mouse.release(plot, end)
    assert len(finished) == 4 and finished[2] == (0, 1, Fraction(4, 3))


def test_the_legend_stands_clear_of_the_data(plot):
    before = plot.frame.outer.top()
    plot.set_series(*(Series(f"a rather long name, number {k}", X, X + k) for k in range(40)))
    assert before < plot.frame.outer.top() < plot.height() / 3


def test_data_table_is_unrounded(plot):
    buffer = np.array([0.1, np.nan])
    plot.set_series(plot.series["nodes"], Series("wide", buffer, WideArray([0.75, 0.0], 4000)))
    plot.set_markers(Marker("here", x=2))
    buffer[0] = 7
    rows = list(plot.data_table().rows())
    assert rows[0] == ("nodes", 1, Fraction(4, 3))
    assert rows[3:] == [("wide", 0.1, Wide(0.75, 4000)), ("wide", None, 0.0), ("here", 2, None)]


def test_mistakes_in_a_series_are_reported_at_once():
    with pytest.raises(ValueError, match="2 x values and 1 y"):
        Series("a", [1, 2], [1])
    with pytest.raises(ValueError, match="not one of blue"):
        Series("a", [1], [1], color="red")


awkward = st.floats() | st.sampled_from([None, 0, 1, Wide(0.5, 9000), Wide(-0.5, -9000), Fraction(1, 3)])


@pytest.mark.filterwarnings("error")
@settings(max_examples=100)
@given(points=st.lists(st.tuples(awkward, awkward), max_size=5), log_x=st.booleans(), log_y=st.booleans())
def test_every_known_point_is_in_view(plot, mouse, points, log_x, log_y):
    plot.reset_view()
    plot.set_log(log_x, log_y)
    plot.set_series(Series("any", [x for x, _ in points], [y for _, y in points]))
    for x, y in points:
        if x is not None and y is not None and x == x and y == y:
            assert plot.frame.outer.contains(QtCore.QPointF(plot.position_of(x, y)))
    mouse.move(plot, plot.rect().center())
    plot.grab()
    mouse.scroll(plot, plot.rect().center(), 3)
    plot.grab()


def test_a_linked_plot_is_painted_again_only_when_the_shared_axis_changes(plot, mouse, qtbot, monkeypatch):
    below, paints = mouse.show(LinePlot()), []
    link_x(plot, below)
    qtbot.waitUntil(lambda: not (plot._paint_is_due or below._paint_is_due))
    mouse.application.processEvents()
    monkeypatch.setattr(plot, "_present_readings", lambda: paints.append(plot.frame.x.span[1]))
    for last, expected in (8, []), (40, [41]):
        below.set_series(Series("error", [0, last], [1, 2]))
        for _ in range(3):
            mouse.application.processEvents()
        assert paints == expected
    assert mouse.sees(plot, plot.position_of(7, 49), "blue")


def test_the_view_box_holds_the_data_or_their_logarithms(plot):
    assert plot.frame and plot._stage.vb.viewRange()[0] == [-0.25, 10.25]
    plot.set_log(y=True)
    plot.set_series(Series("wide", [0, 1], [Fraction(1, 10**5000), Fraction(10**5000)]))
    plot.set_range(y=(Fraction(1, 10**5000), Fraction(10**5000)))
    assert plot.frame and plot._stage.vb.viewRange()[1] == pytest.approx([-5500, 5500])


def test_a_line_stays_in_place_in_the_deepest_zoom(plot, mouse):
    plot.set_series(Series("line", [0, 10], [0, 10]))
    plot.show_span(0, (7 - Fraction(1, 10**11), 7 + Fraction(1, 10**11)))
    plot.show_span(1, (7 - Fraction(1, 10**11), 7 + Fraction(1, 10**11)))
    on, off = 7 + Fraction(1, 2 * 10**11), 7 - Fraction(1, 2 * 10**11)
    assert mouse.sees(plot, plot.position_of(on, on), "blue")
    assert not mouse.sees(plot, plot.position_of(on, off), "blue")


def test_the_wheel_over_the_left_axis_zooms_y(plot, mouse):
    mouse.scroll(plot, QtCore.QPoint(int(plot.frame.outer.left()) - 20, 200), 2)
    assert plot.x_view is None and plot.frame.y.span[1] - plot.frame.y.span[0] < 70


def test_the_axes_hold_still_if_the_plot_is_resized_in_a_drag(plot, mouse):
    start, end = plot.position_of(5, 25), plot.position_of(6, 70)
    mouse.press(plot, start)
    mouse.move(plot, end, held=True)
    plot.resize(640, 300)
    plot.grab()
    assert plot.position_of(6, 70) == end
    mouse.release(plot, end)
    assert plot.frame.outer.bottom() < 300 and plot.position_of(6, 70).y() < end.y()
