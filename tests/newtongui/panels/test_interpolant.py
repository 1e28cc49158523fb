import math
from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest

import newtonhra
from newtongui.panels.base import State
from newtongui.study.contents import Study
from newtongui.study.examples import load_example
from newtongui.study.file_format import load_study, save_study
from newtongui.study.opening import open_file
from newtonhra import csv_text, tables
from newtonhra.output.table import cell_text
from panel_driver import (
    choose_action,
    click,
    control,
    enter,
    export_all,
    open_tab,
    pick,
    same,
    script_output,
    show_view,
    tick,
)
from window_driver import CTRL, SHIFT, cells, press

NODES = ["-2", "-1.0", "0", "1/2", "2", "3"]
VALUES = ["-6", "0.00", "0", "-0.375", "6", "24"]
CUBIC = Study.of(NODES, VALUES, formula="x^3 - x")


@pytest.fixture
def open_panel(make_window):
    return lambda study=CUBIC: open_tab(make_window, "interpolant", study)


def orbit():
    """An evenly spaced table, on which one polynomial is useless."""
    return Study.of([str(900 * k) for k in range(96)], [f"{2e4 * math.sin(k / 7):.3f}" for k in range(96)])


def heights(plot, name):
    series = plot.series[name]
    return dict(zip(series.x, series.y, strict=True))


def open_more(panel):
    click(panel.controls.more)


def choose_plot(panel, name):
    menu = panel.controls.menu
    choose_action(menu, (menu.lower_plots | menu.drawn)[name])


def drag(plot, start, *steps, modifier=Qt.NoModifier, release=True):
    QTest.mousePress(plot, Qt.LeftButton, modifier, start)
    for step in steps:
        QTest.mouseEvent(QTest.MouseMove, plot, Qt.NoButton, modifier, step)
    if release:
        QTest.mouseRelease(plot, Qt.LeftButton, modifier, steps[-1])


def test_the_curve_and_one_click_away_the_newton_coefficients(open_panel, settle):
    panel = open_panel()
    current = {name for name, task in panel.tasks.items() if task.state is State.CURRENT}
    assert current == {"curve", "suspects", "lookup"}
    show_view(panel, "Coefficients")
    settle()
    table = panel.coefficients.table
    assert table.isVisible() and panel.plots.curve.isVisible()
    assert same(table.table, tables.coefficient_table(newtonhra.interpolate(NODES, VALUES)))
    assert list(table.table.column("coefficient")) == [-6, 6, -3, 1, 0, 0]
    curve = heights(panel.plots.curve, "p(x)")
    assert len(curve) > 500
    assert all(y == pytest.approx(float(x**3 - x), abs=1e-12) for x, y in curve.items())
    assert "Route:" in panel.coefficients.note.text()
    assert "does not alternate" in panel.coefficients.note.text()
    assert table.model().headerData(2, Qt.Horizontal).split() == ["relative", "bound", "on", "arithmetic"]


def test_basis_digits_and_method(open_panel, settle):
    panel = open_panel(load_example("exponential"))
    view, problem = panel.coefficients, panel.document.snapshot.problem()
    show_view(panel, "Coefficients")
    pick(panel, "method", "recurrence")
    settle()
    assert same(view.table.table, tables.coefficient_table(newtonhra.Interpolant(problem, "recurrence")))
    assert "fewer than six correct digits" in panel.warning_notice.text()
    assert script_output(panel) == csv_text(view.table.table)

    pick(panel, "basis", "Monomial")
    enter(panel, "digits", "40")
    settle()
    assert (view.method.isEnabled(), view.method.currentText()) == (False, "auto")
    assert same(view.table.table, tables.coefficient_table(newtonhra.Interpolant(problem), "monomial", 40))
    assert script_output(panel) == csv_text(view.table.table)

    for _ in range(2):  # with the focus still in the field
        press(panel.window(), Qt.Key_Z, CTRL)
    settle()
    assert (view.basis.currentText(), view.method.currentText(), view.digits.text()) == (
        "Newton",
        "recurrence",
        "usual",
    )
    assert "recurrence" in view.note.text()


def test_divided_differences_with_derivative_columns(open_panel, settle):
    panel = open_panel(load_example("hermite"))
    show_view(panel, "Differences")
    open_more(panel)
    enter(panel, "derivative", "1")
    settle()
    table = panel.differences.table.table
    assert same(table, tables.difference_table(newtonhra.interpolate(panel.document.snapshot.problem())))
    assert script_output(panel) == csv_text(table)
    slopes = heights(panel.plots.curve, "p′(x)")
    assert all(y == pytest.approx(math.cos(x), abs=1e-3) for x, y in slopes.items())
    assert all(slopes[x] == float(y) for x, y in heights(panel.plots.curve, "given").items())


def test_a_drag_is_one_undo_step_on_the_editors_row(open_panel, settle):
    study = CUBIC.with_excluded([range(1)], True)
    panel = open_panel(study)
    plot, window = panel.plots.curve, panel.window()
    start = plot.position_of(2, 6)
    drag(plot, start, start + QPoint(-10, -10), start + QPoint(-20, -40))
    assert panel.document.study is study  # until the mode is on, a drag only pans
    plot.reset_view()
    click(panel.controls.move_points)
    settle()
    drag(plot, start, start + QPoint(-10, -10), start + QPoint(-20, -40), plot.position_of(1.5, 15))
    settle()
    node, value = map(Fraction, cells(window)[4])
    assert (node, value) == (pytest.approx(1.5, abs=0.03), pytest.approx(15, abs=0.2))
    assert heights(plot, "p(x)")[node] == float(value)
    assert "moved" not in plot.series and len(plot.series["p(x)"].x) > 500
    press(window, Qt.Key_Z, CTRL)
    assert panel.document.study is study and panel.document.undo_text is None


def test_a_drag_keeps_the_text_of_what_it_does_not_move(open_panel, settle):
    panel = open_panel()
    plot = panel.plots.curve
    click(panel.controls.move_points)
    start = plot.position_of(-1, 0)
    drag(plot, start, start + QPoint(15, -30), release=False)
    QTest.keyClick(plot, Qt.Key_Escape)
    QTest.mouseRelease(plot, Qt.LeftButton, pos=start)
    settle()
    assert panel.document.study is CUBIC and panel.document.undo_text is None
    drag(plot, start, start + QPoint(15, -30), modifier=SHIFT)
    node, value = cells(panel.window())[1]
    assert node == "-1.0" and Fraction(value) > 1


def test_zoom_resamples_the_linked_plots_and_the_crosshair_reads_them(open_panel, settle):
    panel = open_panel()
    choose_plot(panel, "lebesgue")
    plots = panel.plots
    for _ in range(12):
        QTest.keyClick(plots.curve, Qt.Key_Plus)
    settle()
    low, high = plots.curve.x_view
    assert high - low < 0.1 and plots.lebesgue.x_view == plots.error.x_view == (low, high)
    for plot, name in (plots.curve, "p(x)"), (plots.error, "|p − f|"), (plots.lebesgue, "Λ(x)"):
        assert sum(low <= x <= high for x in plot.series[name].x) > 500
    QTest.mouseMove(plots.curve, plots.curve.position_of(0.5, -0.375))
    assert "p(x): -0.37" in plots.curve.readout_text()
    panel.document.open(CUBIC)
    assert plots.curve.x_view is None


def test_overlays_show_what_each_method_gives(open_panel, settle):
    study = orbit()
    panel = open_panel(study)
    show_view(panel, "Coefficients")
    menu = panel.controls.menu
    for name in "dense", "recurrence":
        choose_action(menu.overlay_menu, menu.overlays[name])
    settle()
    assert "No overlay for dense" in panel.warning_notice.text()
    drawn = panel.plots.curve.series["recurrence"]
    own = newtonhra.Interpolant(panel.document.snapshot.problem(), "recurrence").newton_form(drawn.x)
    assert list(drawn.y) == list(own)
    errors = panel.plots.error.series
    assert errors["recurrence"].y.max() > 1e6 * errors["arithmetic"].y.max()
    assert script_output(panel) == csv_text(panel.coefficients.table.table)


def test_the_error_is_against_the_formula_only_where_there_is_one(open_panel, settle):
    panel = open_panel(load_example("runge-equispaced"))
    choose_plot(panel, "formula")
    settle()
    curve = heights(panel.plots.curve, "p(x)")
    for x, error in heights(panel.plots.error, "|p − f|").items():
        assert error == float(abs(Fraction(curve[x]) - 1 / (1 + 25 * x * x)))
    panel.document.set_formula("")
    settle()
    assert panel.controls.menu.lower_plot == "reference"
    assert "|p − f|" not in panel.plots.error.series
    choose_plot(panel, "none")
    assert not panel.plots.error.isVisible()


def test_a_wild_curve_is_framed_and_one_click_takes_a_window(open_panel, settle):
    panel = open_panel(orbit())
    plot = panel.plots.curve
    assert "leaves the view" in plot.title and max(map(abs, plot.frame.y.span)) < 5e4
    assert "swamps" in panel.warning_notice.text() and "--window" not in panel.warning_notice.text()
    choose_plot(panel, "framed")
    settle()
    assert max(map(abs, plot.frame.y.span)) > 1e18

    tick(panel.controls.rows.automatic)
    settle()
    assert (
        panel.document.study.settings["interpolant"]["window"] == "auto"
        and panel.controls.rows.automatic.isChecked()
    )
    assert not panel.warning_notice.isVisible()
    assert panel.window().trust.level == "good"
    assert all(
        y == pytest.approx(2e4 * math.sin(x / 6300), abs=0.01) for x, y in heights(plot, "p(x)").items()
    )

    tick(panel.controls.rows.fixed)
    show_view(panel, "Coefficients")
    enter(panel, "piece_at", "100")
    settle()
    assert list(panel.coefficients.table.table.column("node")) == list(range(0, 7200, 900))
    assert len(plot.series["these rows"].x) == 8
    assert script_output(panel) == csv_text(panel.coefficients.table.table)
    tick(panel.controls.rows.all)
    assert panel.document.study.settings["interpolant"]["window"] is None


def test_a_long_table_needs_a_window_and_then_works(open_panel, settle):
    rows = range(100_000)
    panel = open_panel(Study.of(map(str, rows), [str(k * k) for k in rows]))
    assert "at most 10,000 nodes" in panel.error_notice.text() and panel.plots.curve.is_empty
    tick(panel.controls.rows.automatic)
    settle()
    assert not panel.error_notice.isVisible() and "Zoom in" in panel.plots.curve.title
    curve = heights(panel.plots.curve, "p(x)")
    assert all(y == pytest.approx(float(x * x), rel=1e-12) for x, y in curve.items())


def test_typed_and_pasted_points(open_panel, settle):
    panel = open_panel()
    show_view(panel, "Bounds")
    view = panel.evaluation
    enter(panel, "points", "1/3 -1.5")
    settle()
    p = newtonhra.interpolate(NODES, VALUES)
    assert same(view.table.table, tables.evaluation_table(p.evaluate(["1/3", "-1.5"])))
    assert script_output(panel) == csv_text(view.table.table)
    assert list(panel.plots.curve.series["evaluated"].y) == [-8 / 27, -1.875]
    press(panel.window(), Qt.Key_Z, CTRL)
    assert view.points.toPlainText() == "" and panel.document.undo_text is None

    QGuiApplication.clipboard().setText("\n".join(f"{k}e-3" for k in range(3000)))
    press(panel.window(), Qt.Key_V, CTRL)
    open_more(panel)
    enter(panel, "derivative", "2")
    settle()
    assert not panel.warning_notice.isVisible()
    assert len(view.table.table) == 3000 and view.table.table.column("value")[500] == 3

    enter(panel, "points", "0 7")
    settle()
    assert "x = 7 lies outside" in panel.warning_notice.text()
    enter(panel, "points", "<b>one</b>")
    settle()
    assert view.table.table is None and panel.error_notice.isVisible()
    assert not panel.plots.curve.is_empty and "evaluated" not in panel.plots.curve.series


def test_dates_are_points_where_the_nodes_are_dates(open_panel, settle, tmp_path):
    path = tmp_path / "days.csv"
    path.write_text("day,level\n2024-02-27,1\n2024-02-28,2\n2024-03-01,10\n")
    panel = open_panel(open_file(path, {}))
    show_view(panel, "Bounds")
    enter(panel, "points", "2024-02-29")
    settle()
    assert list(panel.evaluation.table.table.column("value")) == [5]
    assert script_output(panel) == csv_text(panel.evaluation.table.table)
    assert panel.plots.curve.data_table().column("x")[0] == "2024-02-27T00:00:00"
    show_view(panel, "Roots and Integral")
    enter(panel, "to", "2024-02-29")
    settle()
    assert (
        panel.features.integral_task.result.table.column("to")[0]
        == panel.evaluation.table.table.column("x")[0]
    )
    assert script_output(panel).startswith(csv_text(panel.features.integral_task.result.table))


@pytest.mark.parametrize("window", [None, 4])
def test_roots_extrema_and_the_integral(open_panel, settle, window):
    panel = open_panel(CUBIC.with_settings("interpolant", {"window": window}))
    show_view(panel, "Roots and Integral")
    settle()
    view = panel.features
    assert view.table.table.column("kind") == ("root", "maximum", "root", "minimum", "root")
    assert view.table.table.column("x") == pytest.approx([-1, -(3**-0.5), 0, 3**-0.5, 1], rel=1e-15)
    assert view.integral_task.result.table.column("integral")[0] == pytest.approx(13.75, rel=1e-15)
    enter(panel, "from", "1/2")
    enter(panel, "to", "4")
    settle()
    assert "1 root and 1 minimum or maximum" in view.note.text()
    assert "beyond the nodes" in panel.warning_notice.text()
    assert script_output(panel) == csv_text(view.integral_task.result.table) + csv_text(view.table.table)
    enter(panel, "to", "four")
    settle()
    assert "“To”" in panel.error_notice.text() and view.integral.shown[0].reading.text() == "No answer"


@pytest.mark.parametrize("count", [1, 2, 6])
def test_everything_is_exported(open_panel, settle, tmp_path, count):
    panel = open_panel(Study.of(NODES[:count], VALUES[:count]))
    assert not panel.error_notice.isVisible()
    show_view(panel, "Coefficients")
    settle()
    found = export_all(panel, tmp_path)
    assert len(found) == 10
    assert same(found["coefficients"], panel.coefficients.table.table)
    assert same(found["curve"], panel.plots.curve.data_table())
    assert found["curve"].column("series").count("rows") == count


def test_settings_come_back_with_the_study_and_odd_ones_are_passed_over(open_panel, settle, tmp_path):
    panel = open_panel()
    show_view(panel, "Coefficients")
    enter(panel, "window", "3")
    pick(panel, "basis", "Chebyshev")
    choose_plot(panel, "lebesgue")
    settle()
    before = panel.coefficients.table.table
    save_study(panel.document.study, tmp_path / "a.newton")
    odd = {"basis": "?", "digits": "x", "window": -1, "derivative": -5, "overlays": [{}], "method": "gone"}
    odd |= {"error": "?", "log": "z", "breaks": [1], "language": "cobol"}
    panel.document.open(CUBIC.with_settings("interpolant", odd))
    settle()
    assert len(panel.coefficients.table.table) == 6 and not panel.error_notice.isVisible()
    assert not panel.document.is_modified
    panel.document.open(load_study(tmp_path / "a.newton"))
    settle()
    assert same(panel.coefficients.table.table, before) and not panel.plots.lebesgue.is_empty


def on_screen(view, name):
    model, column = view.model(), view.table.names.index(name)
    return [Fraction(model.index(row, column).data()) for row in range(model.rowCount())]


@pytest.mark.parametrize("origin", [0, 1_700_000_000_000_000_000])
def test_roots_and_extrema_are_within_their_bounds_as_both_are_shown(open_panel, settle, origin):
    steps = [-2, -1, 1, 3]
    panel = open_panel(Study.of([str(origin + 3000 * k) for k in steps], [str(k**3 - 2 * k) for k in steps]))
    show_view(panel, "Roots and Integral")
    tick(control(panel, "every_digit"))
    settle()
    root, turn = (Fraction(math.isqrt(2 * 10**80 // n), 10**40) for n in (1, 3))
    places, view = [-root, -turn, 0, turn, root], panel.features.table
    for name, bound, exact in (
        ("x", "x_error_bound", [origin + 3000 * k for k in places]),
        ("value", "abs_error_bound", [0, turn * 4 / 3, 0, -turn * 4 / 3, 0]),
    ):
        for number, limit, truth in zip(on_screen(view, name), on_screen(view, bound), exact, strict=True):
            assert abs(number - truth) <= limit < 1000
    assert len(set(on_screen(view, "x"))) == 5
    integral = panel.features.integral_task.result.table.column("integral")[0]
    assert f"Every digit: {cell_text(integral)}." in panel.features.integral.shown[0].details.text()


def test_a_number_beside_a_bound_of_one_rounding_is_not_rounded_again(open_panel, settle):
    panel = open_panel(load_example("damped-wave"))
    for title, view, name in (
        ("Coefficients", panel.coefficients.table, "coefficient"),
        ("Bounds", panel.evaluation.table, "value"),
    ):
        show_view(panel, title)
        settle()
        assert on_screen(view, name) == [Fraction(cell_text(cell)) for cell in view.table.column(name)]
