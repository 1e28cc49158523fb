from fractions import Fraction

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog

from newtongui.editor.generator import FAMILY_TITLES, ORDER_TITLES, GeneratorDialog
from newtongui.editor.model import CellModel
from newtongui.study.contents import Study
from window_driver import (
    CTRL,
    SHIFT,
    answer,
    cells,
    choose,
    click_cell,
    nodes,
    open_dialog,
    paste,
    press,
    type_text,
)

START = [["0", "1"], ["2", "5"], ["1", "2"], ["4", "17"]]


@pytest.fixture
def window(make_window):
    return make_window(Study.of(*zip(*START, strict=True)))


def test_typing_a_table_from_nothing_keeps_the_text_as_typed(make_window, settle):
    window = make_window()
    assert window.trust.level == "muted" and window.trust.label.text().startswith("Type or paste")
    type_text(window, "0.10\t1/3\n1e-400\t-2.50\n")
    assert cells(window) == [["0.10", "1/3"], ["1e-400", "-2.50"]]
    settle()
    assert list(window.document.snapshot.problem().nodes) == [Fraction(1, 10), Fraction(1, 10**400)]
    assert window.editor.count.text() == "2 rows" and window.trust.level == "caution"
    for _ in range(4):
        press(window, Qt.Key_Z, CTRL)
    assert cells(window) == []
    press(window, Qt.Key_Z, CTRL | SHIFT)
    assert cells(window) == [["0.10", ""]]


def test_a_date_typed_among_dated_nodes_becomes_its_number(make_window):
    window = make_window(Study.of(time_axis={"origin": "2009-04-01T00:00:00", "unit": "hours"}))
    type_text(window, "2009-04-02 01:30\n2009-13-45\n")
    assert nodes(window) == ["25.5", "2009-13-45"]


def test_a_drag_repaints_the_cell_that_it_moves_and_no_other(window, settle, monkeypatch):
    settle()
    asked, fault = set(), CellModel.fault
    monkeypatch.setattr(CellModel, "fault", lambda model, *cell: asked.add(cell) or fault(model, *cell))
    window.document.move_node(2, value="2.5")
    settle()
    assert (2, 1) in asked and (0, 0) not in asked


def test_escape_abandons_what_was_typed(window):
    click_cell(window, 1, 1)
    type_text(window, "99")
    press(window, Qt.Key_Escape)
    assert cells(window) == START and not window.document.is_modified


def test_a_bad_cell_is_marked_with_its_reason_and_the_rest_stays_in_use(window, qtbot, settle):
    click_cell(window, 1, 1)
    type_text(window, "<b>5\n")
    click_cell(window, 3, 0)
    type_text(window, "1.0\n")
    settle()
    model = window.editor.model
    assert "&lt;b&gt;5" in model.index(1, 1).data(Qt.ToolTipRole)
    assert "repeats that of row 3" in model.index(3, 0).data(Qt.ToolTipRole)
    assert [model.index(row, 0).data(Qt.BackgroundRole) is not None for row in range(4)] == [0, 0, 0, 1]
    assert window.editor.count.text() == "2 of 4 rows used" and window.trust.level == "caution"
    assert "Row 2 is left out: '<b>5' is not a number" in window.editor.fault_notice.text()
    for place in (1, 1), (3, 0), (1, 1):
        qtbot.mouseClick(window.editor.next_fault, Qt.LeftButton)
        assert window.editor.view.currentIndex() == model.index(*place)


def test_rows_are_inserted_deleted_and_excluded_with_their_deltas(window, qtbot):
    window.document.set_deltas({3: "1e-9"})
    buttons = window.editor.buttons
    click_cell(window, 1, 0)
    qtbot.mouseClick(buttons["Insert"], Qt.LeftButton)
    type_text(window, "7\t8\n")
    assert nodes(window) == ["0", "7", "2", "1", "4"]
    click_cell(window, 3, 1)
    qtbot.mouseClick(buttons["Exclude"], Qt.LeftButton)
    click_cell(window, 0, 1)
    click_cell(window, 2, 1, CTRL)
    press(window, Qt.Key_D, CTRL)
    study = window.document.study
    assert (nodes(window), study.excluded, study.deltas) == (["7", "1", "4"], b"\0\1\0", ("", "", "1e-9"))
    view = window.editor.view
    box = view.visualRect(view.model().index(1, 0))
    qtbot.mouseClick(view.viewport(), Qt.LeftButton, pos=QPoint(box.left() + 10, box.center().y()))
    assert window.document.study.excluded == bytes(3)


def test_orders_are_applied_in_turn_and_each_is_one_undo_step(window, settle):
    choose(window, "Data", "Sort Increasing")
    choose(window, "Data", "Reverse")
    settle()
    assert cells(window) == [["4", "17"], ["2", "5"], ["1", "2"], ["0", "1"]]
    choose(window, "Data", "Leja")
    settle()
    assert set(nodes(window)[:2]) == {"0", "4"} and nodes(window)[2:] == ["2", "1"]
    for _ in range(3):
        choose(window, "Edit", "Undo")
    assert cells(window) == START


def test_sorting_is_exact_and_loses_no_row(make_window, settle):
    big = ["10000000000000000001", "?", "10000000000000000000", "3", "3.0", "5"]
    window = make_window(Study.of(big, "abc1ef", excluded=b"\0\0\0\0\0\1"))
    choose(window, "Data", "Sort Increasing")
    settle()
    assert nodes(window) == ["3", "3.0", "5", big[2], big[0], "?"]
    assert window.document.study.excluded == b"\0\0\1\0\0\0"


def test_an_edit_made_while_a_sort_is_running_is_not_lost(window, settle):
    window.editor.commands.increasing.trigger()
    window.document.set_cell(0, 0, "9")
    settle()
    assert nodes(window) == ["1", "2", "4", "9"]


def test_copy_cut_and_paste_work_as_in_a_spreadsheet(window, settle):
    click_cell(window, 0, 0)
    click_cell(window, 1, 1, SHIFT)
    press(window, Qt.Key_X, CTRL)
    assert QGuiApplication.clipboard().text() == "0\t1\n2\t5\n" and cells(window)[:2] == [["", ""]] * 2
    click_cell(window, 3, 0)
    press(window, Qt.Key_V, CTRL)
    settle()
    assert cells(window)[2:] == [["1", "2"], ["0", "1"], ["2", "5"]]
    click_cell(window, 0, 1)
    click_cell(window, 2, 1, SHIFT)
    paste(window, "7")
    settle()
    assert window.document.study.columns[1] == ("7", "7", "7", "1", "5")


def test_a_pasted_third_column_never_becomes_derivatives_unasked(window, settle):
    click_cell(window, 0, 0)
    paste(window, "t\tv\tother\r\n5\t6\t7\r\n8\t9\t10\r\n")
    settle()
    study = window.document.study
    assert cells(window) == [["5", "6", "7"], ["8", "9", "10"], *([*row, ""] for row in START[2:])]
    assert (
        study.names == ("t", "v", "other")
        and study.value_columns == (1, 2)
        and not study.derivative_columns()
    )


def test_old_rows_below_a_pasted_table_are_pointed_out_or_go_if_all_was_selected(window, settle):
    paste(window, "5\t6\n8\t9\n")
    settle()
    assert len(cells(window)) == 4 and "rows from 3 on were kept" in window.announcement.text()
    press(window, Qt.Key_A, CTRL)
    paste(window, "5\t6\n8\t9\n")
    settle()
    assert cells(window) == [["5", "6"], ["8", "9"]]


def test_paste_as_a_new_table_replaces_the_rows_or_leaves_them_alone(window, settle):
    paste(window, "", CTRL | SHIFT)
    settle()
    assert answer(window, "OK") and cells(window) == START
    paste(window, "t,v\n5,6\n8,9\n", CTRL | SHIFT)
    settle()
    assert cells(window) == [["5", "6"], ["8", "9"]]
    press(window, Qt.Key_Z, CTRL)
    assert cells(window) == START


def test_derivative_columns_are_added_renamed_and_removed(window, qtbot):
    choose(window, "Data", "Add Derivative")
    click_cell(window, 1, 2)
    type_text(window, "4\n")
    assert window.document.snapshot.problem().derivatives == ((None, 4, None, None),)
    choose(window, "Data", "Rename")
    dialog = open_dialog(window, QInputDialog)
    type_text(dialog, "slope\n")
    assert window.editor.model.headerData(2, Qt.Horizontal) == "slope"
    choose(window, "Data", "Remove Column")
    assert cells(window) == START and window.editor.model.columnCount() == 2


def test_the_formula_fills_the_values_and_a_bad_one_says_why(window, qtbot, settle):
    editor = window.editor
    editor.formula.setFocus()
    type_text(window, "x^3")
    qtbot.mouseClick(editor.buttons["Fill"], Qt.LeftButton)
    settle()
    assert list(window.document.snapshot.problem().values) == [0, 8, 1, 64]
    editor.formula.setFocus()
    type_text(window, "+wrong(x)\n")
    settle()
    assert "wrong" in editor.formula_notice.text()
    window.document.apply("exclude", window.document.study.with_excluded([range(1)], True))
    window.document.set_formula("1/(x-4)")
    choose(window, "Data", "Fill")
    settle()
    assert "row 4" in answer(window, "OK") and cells(window)[3] == ["4", "64"]


def test_the_generator_keeps_its_fields_on_an_error_and_can_be_undone(window, qtbot, settle):
    press(window, Qt.Key_G, CTRL)
    dialog = open_dialog(window, GeneratorDialog)
    qtbot.keyClicks(dialog.family, "Eq")
    for field, text in (dialog.count, "5"), (dialog.low, "0"), (dialog.high, "two"), (dialog.formula, "x^2"):
        field.selectAll()
        qtbot.keyClicks(field, text)
    qtbot.mouseClick(dialog.generate_button, Qt.LeftButton)
    settle()
    assert dialog.isVisible() and "two" in dialog.error_notice.text() and cells(window) == START
    dialog.high.setText("2")
    qtbot.keyClick(dialog.high, Qt.Key_Return)
    settle()
    problem = window.document.snapshot.problem()
    assert list(problem.nodes) == [Fraction(k, 2) for k in range(5)]
    assert list(problem.values) == [node**2 for node in problem.nodes]
    assert window.editor.formula.text() == "x^2"

    press(window, Qt.Key_G, CTRL)
    dialog = open_dialog(window, GeneratorDialog)
    qtbot.keyClick(dialog.alternating, Qt.Key_Space)
    qtbot.keyClicks(dialog.order, "D")
    qtbot.mouseClick(dialog.generate_button, Qt.LeftButton)
    settle()
    problem = window.document.snapshot.problem()
    assert (len(problem), problem.nodes.order, window.document.study.formula) == (5, "decreasing", "")
    assert (problem.values.signs[1:] * problem.values.signs[:-1] == -1).all()
    press(window, Qt.Key_Z, CTRL)
    press(window, Qt.Key_Z, CTRL)
    assert cells(window) == START


def test_the_generator_offers_what_the_engine_has():
    from newtonhra.problem.families import FAMILIES
    from newtonhra.problem.ordering import ORDERS

    assert set(FAMILY_TITLES) == set(FAMILIES) and {"given", *ORDER_TITLES} == set(ORDERS)


def test_a_long_table_is_only_asked_for_the_cells_on_screen(make_window, settle, monkeypatch):
    texts = [str(k) for k in range(100_000)]
    asked = []
    for name in "data", "flags":
        original = getattr(CellModel, name)
        monkeypatch.setattr(CellModel, name, lambda *given, ask=original: asked.append(1) or ask(*given))
    window = make_window(Study.of(texts, texts, settings={"interpolant": {"window": 4}}))
    click_cell(window, 99_999, 1)
    type_text(window, "7\n")
    press(window, Qt.Key_A, CTRL)
    window.grab()
    settle()
    assert window.document.snapshot.problem().values[-1] == 7
    press(window, Qt.Key_D, CTRL)
    assert cells(window) == []
    press(window, Qt.Key_Z, CTRL)
    window.grab()
    assert len(cells(window)) == 100_000 and 0 < len(asked) < 20_000


def test_a_quotient_tells_its_size(make_window):
    model = make_window(Study.of(["0.5"], ["4e+32/1.6e+33"])).editor.model
    assert "≈ 0.25" in model.index(0, 1).data(Qt.ToolTipRole)
    assert "≈" not in model.index(0, 0).data(Qt.ToolTipRole)
