import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from newtongui.study import NODE, Dates, Stated, Study, open_text
from window_driver import (
    CTRL,
    SHIFT,
    answer,
    cells,
    choose,
    click_cell,
    give_role,
    nodes,
    paste,
    pick,
    press,
    shown_cells,
    tick_column,
    type_text,
)

TABLE = "t,a,b,c\n0,0,1,9\n1,1,,8\n2,4,5,6\n3,9,7,3\n"
DATED = "when,level\n2024-03-01 06:00,1.5\n2024-03-01 18:00,2.5\n2024-03-02 06:00,4.0\n"


@pytest.fixture
def window(make_window):
    return make_window(open_text(TABLE))


def headings(window):
    model = window.editor.model
    return [model.headerData(place, Qt.Horizontal) for place in range(model.columnCount())]


def test_a_table_brings_all_its_columns_and_the_ticked_ones_are_shown(window):
    assert window.document.study.names == ("t", "a", "b", "c") and headings(window) == ["t", "a"]
    tick_column(window, "c")
    assert headings(window) == ["t", "a", "c"] and window.editor.picker.y_choice.currentText() == "a"
    tick_column(window, "a")
    assert headings(window) == ["t", "c"] and window.editor.picker.y_choice.currentText() == "c"
    tick_column(window, "c")
    assert headings(window) == ["t", "c"] and window.editor.picker.list.item_of(3).checkState(0) == Qt.Checked


def test_another_y_keeps_every_setting_and_uses_its_own_rows(window, settle):
    window.document.set_settings("interpolant", {"window": 2, "points": "1"})
    settings = window.document.study.settings
    pick(window.editor.picker.y_choice, "b")
    settle()
    assert window.document.study.settings == settings and window.document.snapshot.curve()("1") == 3
    assert window.editor.count.text() == "3 of 4 rows used" and not window.editor.fault_notice.text()


def test_typing_clearing_and_pasting_pass_over_hidden_columns(window, settle):
    tick_column(window, "c")
    click_cell(window, 0, 1)
    type_text(window, "10\t20\n")
    click_cell(window, 1, 1)
    paste(window, "11\t21\n")
    settle()
    click_cell(window, 2, 1)
    click_cell(window, 2, 2, SHIFT)
    press(window, Qt.Key_X, CTRL)
    assert cells(window)[:3] == [["0", "10", "1", "20"], ["1", "11", "", "21"], ["2", "", "5", ""]]
    assert QGuiApplication.clipboard().text() == "4\t6"


def test_a_paste_over_the_whole_table_leaves_no_hidden_column_of_the_old_one(window, settle):
    press(window, Qt.Key_A, CTRL)
    paste(window, "5\t6\n8\t9\n")
    settle()
    assert cells(window) == [["5", "6"], ["8", "9"]]


def test_an_arrow_opens_the_list_of_x_and_changes_nothing_until_enter(window, qtbot):
    box = window.editor.picker.x_choice
    qtbot.keyClick(box, Qt.Key_Down)
    qtbot.keyClick(box.view(), Qt.Key_End)
    assert box.view().isVisible() and not window.document.is_modified
    qtbot.keyClick(box.view(), Qt.Key_Return)
    assert headings(window) == ["c", "a"]


def test_roles_are_chosen_from_a_menu(window):
    give_role(window, "b", "Derivative of a")
    give_role(window, "c", "Uncertainty of t")
    snapshot = window.document.snapshot
    assert snapshot.problem().derivatives == ((1, None, 5, 7),) and headings(window) == ["t", "a", "b", "c"]
    assert list(snapshot.uncertainties()[0]) == [9, 8, 6, 3]
    give_role(window, "a", "Not used")
    assert "its last one" in answer(window, "OK")
    give_role(window, "b", "Uncertainty of t")
    assert [role.kind for role in window.document.study.roles] == ["node", "value", "uncertainty", "unused"]


def test_the_list_works_from_the_keyboard(window, qtbot):
    columns = window.editor.picker.list
    columns.setFocus()
    for key in Qt.Key_End, Qt.Key_Space, Qt.Key_Up, Qt.Key_Return:
        press(window, key)
    qtbot.keyClick(columns.menu, Qt.Key_Up)
    qtbot.keyClick(columns.menu, Qt.Key_Return)
    study = window.document.study
    assert study.shown_columns == (1, 3) and study.roles[2].kind == "unused"


def test_swapping_x_and_y_takes_along_what_belongs_to_each(window, qtbot):
    study = window.document.study.with_stated(NODE, Stated("0.1")).with_moves(1, {2: "0.5"})
    study = study.with_settings("interpolant", {"log": "y", "breaks": ["1.5"], "window": 2})
    window.document.apply("prepare", study.with_uncertainty_added(1))
    before = window.document.study
    qtbot.mouseClick(window.editor.picker.swap, Qt.LeftButton)
    study = window.document.study
    assert headings(window) == ["a", "t", "u(a)"] and nodes(window) == ["0", "1", "4", "9"]
    assert (study.stated(1), study.uncertainty_column(NODE), study.deltas[2]) == (Stated("0.1"), 2, "0.5")
    assert study.settings["interpolant"] == {"log": "x", "breaks": [], "window": 2}
    press(window, Qt.Key_Z, CTRL)
    assert window.document.study is before


def test_another_x_leaves_y_and_drops_the_derivatives_by_the_old_x(window):
    give_role(window, "b", "Derivative of a")
    pick(window.editor.picker.x_choice, "c")
    assert headings(window) == ["c", "a"] and not window.document.snapshot.problem().is_hermite
    assert "derivatives were by t" in window.announcement.text()


def test_dates_are_shown_typed_copied_and_pasted_as_dates(make_window, settle):
    window = make_window(open_text(DATED))
    dates = ["2024-03-01T06:00:00", "2024-03-01T18:00:00", "2024-03-02T06:00:00"]
    assert [row[0] for row in shown_cells(window)] == dates
    click_cell(window, 1, 0)
    press(window, Qt.Key_Return)
    assert window.focusWidget().text() == dates[1]
    press(window, Qt.Key_Return)
    assert not window.document.is_modified
    press(window, Qt.Key_C, CTRL)
    assert QGuiApplication.clipboard().text() == dates[2]
    click_cell(window, 3, 0)
    paste(window, "2024-03-02 18:00\t7\n2024-03-03 06:00\t9\n")
    settle()
    assert shown_cells(window)[3:] == [["2024-03-02T18:00:00", "7"], ["2024-03-03T06:00:00", "9"]]
    for _ in range(2):
        choose(window, "Data", "Swap")
    assert [row[0] for row in shown_cells(window)[:3]] == dates


def test_a_node_that_no_calendar_holds_is_shown_as_its_number(make_window):
    far = ["1e300", "-1e9", "1e9000", "1/3e-5000"]
    study = Study.of(far, "1234", time_axis={"origin": "2024-03-01", "unit": "days"})
    assert list(Dates(study.axis, far)) == far
    assert [row[0] for row in shown_cells(make_window(study))] == far


def test_a_further_column_of_dates_can_become_x(make_window):
    window = make_window(open_text("seconds,level,when\n0,5,2024-03-01T06:00\n90,6,2024-03-01T06:01:30\n"))
    assert window.document.study.value_columns == (1,)
    pick(window.editor.picker.x_choice, "when")
    assert shown_cells(window) == [["2024-03-01T06:00:00", "5"], ["2024-03-01T06:01:30", "6"]]


def test_a_column_of_uncertainties_is_typed_or_pasted_and_a_bad_cell_is_marked(make_window, settle):
    window = make_window(Study.of(["0", "1", "2"], ["10", "20", "40"]))
    choose(window, "Data", "Add a Column for the Uncertainty of y")
    type_text(window, "0.5\n")
    paste(window, "10%\n-1\n")
    settle()
    assert [row[2] for row in shown_cells(window)] == ["0.5", "10%", "✕ -1"]
    assert "row 3 is negative" in window.trust.label.text() and window.trust.level == "poor"
    click_cell(window, 2, 2)
    type_text(window, "0\n")
    assert list(window.document.snapshot.uncertainties()[1]) == [0.5, 2, 0]


@pytest.mark.parametrize(("cell", "kind"), [("0.2", "uncertainty"), ("-0.2", "unused"), ("", "unused")])
def test_a_column_named_like_an_uncertainty_is_one_if_it_can_be(cell, kind):
    study = open_text(f"x,y,y_err\n0,1,0.1\n1,2,{cell}\n2,5,0.3\n")
    assert study.roles[2].kind == kind and "y_err" in study.notes[-1]
    assert ("row 2" in study.notes[-1]) == (kind == "unused")


def test_a_table_pasted_into_a_blank_study_is_read_like_a_file(make_window, settle):
    window = make_window()
    paste(window, DATED.replace(",", "\t"))
    settle()
    assert headings(window) == ["when", "level"] and window.document.study.axis is not None
    press(window, Qt.Key_Z, CTRL)
    paste(window, "1\t2\n2\t3..5\n3\t4\n")
    settle()
    assert shown_cells(window) == [["1", "2"], ["2", "✕ 3..5"], ["3", "4"]]


def test_a_node_that_stands_twice_becomes_a_break_with_one_click(make_window, qtbot, settle):
    window = make_window(open_text("x,y\n0,0\n1,1\n2,2\n2,12\n3,13\n4,14\n"))
    assert "Row 4 is left out" in window.editor.fault_notice.text()
    qtbot.mouseClick(window.editor.make_break, Qt.LeftButton)
    settle()
    assert not window.editor.fault_notice.text() and window.editor.count.text() == "6 rows"
    assert list(window.document.snapshot.curve()(["1.5", "2.5"]).to_doubles()) == [1.5, 12.5]


def test_a_ratio_is_copied_as_a_decimal_for_spreadsheets_and_pasted_back_exactly(make_window, settle):
    window = make_window(Study.of(["1", "2"], ["1/3", "5"]))
    click_cell(window, 0, 1)
    press(window, Qt.Key_C, CTRL)
    assert QGuiApplication.clipboard().text() == "0.3333333333333333"
    click_cell(window, 1, 1)
    press(window, Qt.Key_V, CTRL)
    settle()
    assert cells(window)[1] == ["2", "1/3"]
