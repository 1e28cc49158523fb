"""A two-way table in the real window, by clicks and keys."""

import contextlib
import io
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QLineEdit, QPlainTextEdit

from newtongui.export.script import python_script
from newtongui.panels.exports import PlotExport
from newtongui.study import Grid, Study, load_study, paste_two_way
from newtonhra import silent
from newtonhra.output import csv_text
from newtonhra.reading import read_two_way
from window_driver import CTRL, SHIFT, choose, paste, pick, press, type_text, will_choose_file

WAVE = "t\\s," + ",".join(str(j / 2) for j in range(10)) + "\n"
WAVE += "".join(
    f"{i / 2}," + ",".join(f"{math.sin(i / 2) * math.cos(j / 2):.6f}" for j in range(10)) + "\n"
    for i in range(12)
)
SMALL = "T\\p\t10\t20\n1\t10\t20\n2\t20\t40\n3\t30\t60\n"


@pytest.fixture
def opened(make_window, settle):
    def open_study(given):
        window = make_window(paste_two_way(given) if isinstance(given, str) else given)
        settle()
        return window, window.workspace.grid_panel

    return open_study


def click(panel, row, column, modifier=Qt.NoModifier):
    view = panel.editor.view
    view.setFocus()
    QTest.mouseClick(
        view.viewport(), Qt.LeftButton, modifier, view.visualRect(view.model().index(row, column)).center()
    )


def enter(window, field, text):
    field.setFocus()
    field.selectAll()
    type_text(window, text + "\n")


def look_up(window, panel, settle, x, y):
    for field, text in zip(panel.look_up.fields, (x, y), strict=True):
        enter(window, field, text)
    settle()
    return panel.look_up.answer.text()


def sheet(window):
    return window.document.study.grid.sheet


def test_the_rotor_s_power_is_looked_up_from_the_unedited_file(make_window, settle, shared_data, monkeypatch):
    window = make_window()
    will_choose_file(monkeypatch, shared_data / "Cp_Ct_Cq.txt")
    choose(window, "File", "Open…")
    settle()
    settle()
    panel = window.workspace.grid_panel
    assert look_up(window, panel, settle, "7.3", "0.4").startswith("0.4634")
    assert "Power coefficient is typically good to" in window.trust.label.text()
    pick(panel.editor.tables, "Thrust coefficient")
    assert look_up(window, panel, settle, "2", "-5").startswith("0.128717")


def test_a_table_is_typed_into_an_empty_grid(make_window, settle):
    window = make_window()
    choose(window, "File", "New Two-Way")
    settle()
    panel = window.workspace.grid_panel
    assert not panel.error_notice.isVisible()
    assert "Type the headings" in window.trust.label.text()
    type_text(window, "10\t20\n1\t10\t20\n2\t20\t40\n")
    assert sheet(window).block(range(3), range(3)) == [["", "10", "20"], ["1", "10", "20"], ["2", "20", "40"]]
    assert look_up(window, panel, settle, "1.5", "15").startswith("⚠")
    assert panel.look_up.remark.text().startswith("Few neighbours")
    assert panel.look_up.task.result.table.cell(0, 2) == 22.5


@pytest.mark.parametrize(
    "text",
    [SMALL, "T,p,h\n1,10,10\n2,10,20\n3,10,30\n1,20,20\n2,20,40\n3,20,60\n", SMALL.replace("T\\p", "0")],
)
def test_a_whole_table_is_pasted_and_undone(opened, settle, text):
    window, panel = opened(Study.of(grid=Grid.empty()))
    panel.editor.view.setFocus()
    paste(window, text)
    settle()
    assert sheet(window).block(range(4), range(3))[::3] == [["", "10", "20"], ["3", "30", "60"]]
    press(window, Qt.Key_Z, CTRL)
    assert window.document.study.grid == Grid.empty()


def test_cells_are_cut_pasted_filled_and_cleared(opened, settle):
    window, panel = opened(SMALL)
    click(panel, 2, 0)
    click(panel, 3, 2, SHIFT)
    press(window, Qt.Key_X, CTRL)
    assert QApplication.clipboard().text() == "2\t20\t40\n3\t30\t60\n"
    click(panel, 4, 0)
    press(window, Qt.Key_V, CTRL)
    settle()
    assert (sheet(window).x, sheet(window).cells[4]) == (("1", "", "", "2", "3"), ("30", "60"))
    click(panel, 1, 1)
    click(panel, 1, 2, SHIFT)
    paste(window, "0,5")
    settle()
    assert sheet(window).cells[0] == ("0.5", "0.5")
    press(window, Qt.Key_Delete)
    assert sheet(window).cells[0] == ("", "")


def test_rows_and_columns_are_inserted_deleted_and_swapped(opened, settle):
    window, panel = opened(SMALL)
    click(panel, 2, 2)
    for command in ("insert rows", "insert columns"):
        panel.editor.commands[command].trigger()
    assert (sheet(window).x, sheet(window).y) == (("1", "", "2", "3"), ("10", "", "20"))
    for command in ("delete rows", "delete columns", "swap"):
        panel.editor.commands[command].trigger()
    assert sheet(window) == paste_two_way(SMALL).grid.sheet.transposed()
    enter(window, panel.editor.names[0], "<b>bar")
    settle()
    assert panel.look_up.labels[0].text() == "<b>bar ="


def test_faulty_cells_are_marked_and_the_rest_stays_usable(opened, settle):
    window, panel = opened(WAVE)
    click(panel, 3, 2)
    type_text(window, "oops\n")
    click(panel, 12, 0)
    type_text(window, "0\n")
    assert look_up(window, panel, settle, "1.1", "0.6") == "⚠ No value"
    assert "the cell at t = 1, s = 0.5 is blank" in panel.look_up.remark.text()
    assert panel.editor.model.index(3, 2).data() == "✕ oops"
    assert "Row 12 is left out: its heading repeats that of row 1" in panel.warning_notice.text()
    assert "'oops' is not a number" in panel.warning_notice.text()
    assert look_up(window, panel, settle, "3.3", "2.2").startswith(f"{math.sin(3.3) * math.cos(2.2):.6f}"[:6])
    look_up(window, panel, settle, "abc", "1")
    assert "The t in the crosshair cannot be used" in panel.error_notice.text()


def test_an_empty_cell_is_bridged_where_each_y_has_its_own_x(opened, settle):
    window, panel = opened(SMALL.replace("\t20\t40", "\t\t40"))
    assert look_up(window, panel, settle, "2", "10") == "⚠ No value"
    QTest.mouseClick(panel.editor.own_lists, Qt.LeftButton, pos=panel.editor.own_lists.rect().center())
    settle()
    assert panel.look_up.task.result.table.cell(0, 2) == 20


def test_the_crosshair_moves_with_its_slices(opened, settle):
    window, panel = opened(WAVE)
    view = panel.look_up
    QTest.mouseClick(view.map, Qt.LeftButton, pos=view.map.position_of(1.3, 3.2))
    settle()
    x, y = (float(field.text()) for field in view.fields)
    assert (x, y) == pytest.approx((1.3, 3.2), abs=0.03)
    assert view.task.result.table.cell(0, 2) == pytest.approx(math.sin(x) * math.cos(y), abs=1e-4)
    along_y = view.task.result.figures["slice-y"].content[1]
    assert along_y.y[0] == pytest.approx(math.sin(x), abs=1e-4)
    assert (3, 7) in panel.editor.model.used
    QTest.mouseClick(view.slices[0], Qt.LeftButton, pos=view.slices[0].position_of(4, 0))
    settle()
    assert [float(field.text()) for field in view.fields] == pytest.approx([4, y], abs=0.05)
    click(panel, 2, 1)
    press(window, Qt.Key_Return, CTRL)
    settle()
    assert view.answer.text().startswith("0.479426")
    assert panel.editor.model.used == {(2, 1)}
    assert view.remark.text().startswith("A cell of the table")


def test_the_error_map_and_the_options(opened, settle):
    window, panel = opened(WAVE)
    enter(window, panel.look_up.colours[0], "0")
    settle()
    assert (panel.look_up.map.field.low, panel.look_up.map.field.beyond[0]) == (0, True)
    pick(panel.look_up.shown, "Estimated error")
    settle()
    automatic = panel.look_up.map.field.matrix.max()
    pick(panel.neighbours, "2 (straight lines)")
    settle()
    assert automatic < 0.01 < panel.look_up.map.field.matrix.max()
    assert window.trust.level == "caution"
    panel.logs["log_x"].click()
    settle()
    assert "needs positive headings" in panel.error_notice.text()


def test_many_points_slopes_and_x_for_a_value(opened, settle):
    window, panel = opened(WAVE)
    view = panel.points
    panel.tabs.setCurrentWidget(view)
    view.points.setFocus()
    paste(window, "1.2\t0.5\n9\t0\n")
    pick(view.question, "∂/∂x at x, y")
    settle()
    assert view.table.table.cell(0, 2) == pytest.approx(math.cos(1.2) * math.cos(0.5), abs=1e-4)
    assert view.table.table.cell(1, 4) == "outside the table, which ends at t = 5.5"
    enter(window, view.points, "0 0.5")
    pick(view.question, "x for y, value")
    settle()
    assert view.table.table.column("x") == pytest.approx([math.pi / 6, 5 * math.pi / 6], abs=1e-4)


def test_a_resampled_grid_is_exported(opened, settle, tmp_path, monkeypatch):
    window, panel = opened(SMALL)
    panel.tabs.setCurrentWidget(panel.resample)
    enter(window, panel.resample.fields["y_step"], "2.5")
    will_choose_file(monkeypatch, tmp_path / "fine.csv")
    QTest.mouseClick(panel.resample.export, Qt.LeftButton)
    settle()
    table = read_two_way(tmp_path / "fine.csv").table
    assert (table.x, table.y[1], table.names[:2]) == (("1", "1.5", "2", "2.5", "3"), "12.5", ("T", "p"))
    assert float(table.cells[1][1]) == 18.75


def test_a_study_is_saved_whole(opened, settle, tmp_path, monkeypatch):
    window, panel = opened(SMALL)
    look_up(window, panel, settle, "1.5", "11")
    click(panel, 1, 1)
    type_text(window, "1/3")
    will_choose_file(monkeypatch, tmp_path / "two.newton")
    press(window, Qt.Key_S, CTRL)
    settle()
    study = load_study(tmp_path / "two.newton")
    assert (study.grid, study.settings["surface"]["y"]) == (window.document.study.grid, "11")
    assert study.grid.sheet.cells[0][0] == "1/3"


def test_every_script_prints_its_view_s_table_and_every_export_works(opened, settle):
    window, panel = opened(WAVE)
    panel.set_settings({"points": "1.2 0.5\n3 1", "window": "4"})
    for view in panel.views.values():
        panel.tabs.setCurrentWidget(view)
        settle()
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            exec(python_script(window.document.snapshot, panel.script_lines()), {})
        assert printed.getvalue().splitlines() == csv_text(view.task.result.table).splitlines()
    for export in panel.exports():
        result = export.work(silent)
        assert len(export.draw(result).data_table() if isinstance(export, PlotExport) else result) > 0


def test_it_fits_a_small_screen_and_every_control_has_a_name(opened, settle):
    window, panel = opened(WAVE.replace("t\\s", "a long name " * 9 + "\\" + "another " * 9))
    for view in panel.views.values():
        panel.tabs.setCurrentWidget(view)
        settle()
        assert window.minimumSizeHint().width() <= 1090
        assert window.minimumSizeHint().height() <= 610
    for kind in (QLineEdit, QComboBox, QPlainTextEdit, QAbstractButton):
        for control in panel.findChildren(kind):
            named = control.accessibleName() or (kind is QAbstractButton and control.text())
            assert named or control.focusPolicy() == Qt.NoFocus, control


def test_an_ordinary_table_can_follow(opened, settle):
    window, _ = opened(SMALL)
    choose(window, "File", "New")
    settle()
    assert window.editor.view.isVisible()
