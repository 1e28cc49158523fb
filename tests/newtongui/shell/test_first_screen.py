"""The window as someone meets it who has a table and a question, and perhaps no mouse."""

import re
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAccessible, QFontMetrics
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QHeaderView,
    QStyleOptionViewItem,
    QTabWidget,
    QWidget,
)

from newtongui.panels import PANELS
from newtongui.study import EXAMPLES, FIRST_EXAMPLE, Study, interpolation_window, load_example, open_text
from newtongui.widgets import TableView, elided, show_error, theme
from newtonhra.output import Table
from window_driver import (
    CTRL,
    SHIFT,
    answer,
    cells,
    choose,
    click_cell,
    open_dialog,
    press,
    type_text,
    will_choose_file,
)


def unnamed(root):
    """The controls under this widget for which a screen reader would say nothing."""
    return [
        f"{type(widget).__name__} in {type(widget.parentWidget()).__name__}"
        for widget in root.findChildren(QWidget)
        if widget.focusPolicy() & Qt.TabFocus
        and widget.isVisible()
        and widget.focusProxy() is None
        and not isinstance(widget, QHeaderView)
        and not (widget.accessibleName() or spoken_name(widget))
    ]


def spoken_name(widget):
    """A combo box or a spin box would pass its own value for a name, so only a label counts there."""
    face = QAccessible.queryAccessibleInterface(widget)
    if isinstance(widget, QComboBox | QAbstractSpinBox):
        return bool(face.relations(QAccessible.Label))
    return re.search(r"\w", face.text(QAccessible.Name))


def every_view(window, settle):
    for page in window.tabs.pages.values():
        window.tabs.setCurrentWidget(page)
        settle()
        yield page
        for views in page.findChildren(QTabWidget):
            for index in range(views.count()):
                views.setCurrentIndex(index)
                settle()
                yield page


def test_every_view_fits_a_small_laptop_and_names_its_controls(make_window, settle):
    window = make_window(load_example(FIRST_EXAMPLE), PANELS)
    window.resize(1090, 610)
    missing, views = set(), 0
    for page in every_view(window, settle):
        missing |= {f"{page.entry.key}: {control}" for control in unnamed(window)}
        assert window.size().toTuple() == (1090, 610), page.entry.key
        views += 1
    assert not missing and views > 15 and window.tabs.width() > 760


@pytest.mark.parametrize(
    "path", [("Data", "Generate"), ("Data", "Rename"), ("Help", "Guide"), ("View", "How Far")]
)
def test_each_dialog_fits_and_names_its_controls(make_window, path):
    window = make_window(load_example(FIRST_EXAMPLE))
    choose(window, *path)
    dialog = open_dialog(window)
    assert not unnamed(dialog) and dialog.width() <= 1090 and dialog.height() <= 580


def test_the_walk_notices_a_control_with_no_name(make_window):
    window = make_window(load_example(FIRST_EXAMPLE))
    assert not unnamed(window)
    for control in window.editor.formula, window.editor.picker.x_choice, window.editor.picker.swap:
        control.setAccessibleName("")
    assert len(unnamed(window)) == 3


@pytest.mark.parametrize("modifier", [Qt.NoModifier, SHIFT])
def test_tab_goes_round_the_whole_window(make_window, settle, modifier):
    window = make_window(load_example(FIRST_EXAMPLE), PANELS)
    visited = [window.focusWidget()]
    while len(visited) < 200 and (len(visited) == 1 or visited[-1] is not visited[0]):
        press(window, Qt.Key_Backtab if modifier == SHIFT else Qt.Key_Tab, modifier)
        visited.append(window.focusWidget())
    editor = window.editor
    assert visited[0] is visited[-1] is editor.view and len(set(visited)) == len(visited) - 1
    assert {window.heading.open_button, editor.picker.list, editor.formula, window.trust.why} < set(visited)
    assert sum(map(window.tabs.isAncestorOf, visited)) > 5 and not window.document.is_modified


def test_tab_moves_through_cells_while_typing_and_then_leaves_the_table(make_window):
    window = make_window()
    type_text(window, "1\t2\t3\t4\t\t\t")
    assert cells(window) == [["1", "2"], ["3", "4"]]
    assert not window.editor.view.isAncestorOf(window.focusWidget())


def test_typing_after_ctrl_n_goes_into_the_new_table(make_window, settle):
    window = make_window(load_example(FIRST_EXAMPLE), PANELS)
    press(window, Qt.Key_F6)
    assert window.tabs.isAncestorOf(window.focusWidget())
    press(window, Qt.Key_N, CTRL)
    settle()
    assert window.trust.level == window.tabs.current_page.panel().error_notice.meaning == "muted"
    type_text(window, "1\t")
    settle()
    assert window.trust.level == "muted"
    type_text(window, "2\n")
    assert cells(window) == [["1", "2"]]


def test_the_open_and_paste_buttons_bring_a_table_on_the_curve_that_suits_it(
    make_window, qtbot, tmp_path, monkeypatch, settle
):
    window = make_window()
    (tmp_path / "runge.csv").write_text("".join(f"{k},{1 / (1 + k * k / 16):.6f}\n" for k in range(-20, 21)))
    will_choose_file(monkeypatch, tmp_path / "runge.csv")
    qtbot.mouseClick(window.heading.open_button, Qt.LeftButton)
    settle()
    assert window.document.study.settings["interpolant"]["window"] == "auto"
    QApplication.clipboard().setText("n\tsquare\n1\t1\n2\t4\n3\t9\n4\t16\n5\t25\n6\t36\n")
    qtbot.mouseClick(window.heading.paste_button, Qt.LeftButton)
    settle()
    assert window.document.study.names == ("n", "square") and not window.document.study.settings


def test_a_warning_of_the_reader_is_in_view_until_the_notes_have_been_read(make_window, qtbot):
    window = make_window(open_text("x,y\n1,1\n2,\n3,9\n4,16\n"))
    assert window.heading.notice.isVisible() and window.heading.notice.meaning == "caution"
    qtbot.mouseClick(window.heading.notes, Qt.LeftButton)
    assert "line 3" in answer(window, "Close") and not window.heading.notice.isVisible()


def test_a_saved_study_goes_by_the_name_of_its_file(make_window, tmp_path, monkeypatch, settle):
    window = make_window(Study.of(["1"], ["2"]))
    assert window.heading.title.text() == "Untitled"
    will_choose_file(monkeypatch, tmp_path / "tank.newton")
    press(window, Qt.Key_S, CTRL)
    settle()
    assert window.heading.title.text() == "tank" and "tank.newton" in window.windowTitle()


def test_a_label_is_never_cut_within_a_number(qapp):
    metrics, text = QFontMetrics(qapp.font()), "off by 2.7e+02 near -1,234.5 on 2024-03-01"
    cuts = {elided(text, metrics, width) for width in range(metrics.horizontalAdvance(text) + 1)}
    numbers = {number for cut in cuts for number in re.findall(r"\S*\d[^\s…]*", cut)}
    assert numbers == {"2.7e+02", "-1,234.5", "2024-03-01"} and text in cuts and len(cuts) > 10


def painted(view, row, column):
    """The text that the view draws in a cell, and whether it lies wholly in sight."""
    index, option = view.model().index(row, column), QStyleOptionViewItem()
    option.initFrom(view)
    option.rect = view.visualRect(index)
    view.itemDelegate().initStyleOption(option, index)
    width = view.fontMetrics().horizontalAdvance(option.text)
    return option.text, width < option.rect.width() and view.viewport().rect().contains(option.rect)


def test_a_table_shows_a_number_whole_or_marks_that_it_does_not(qtbot, runner):
    qtbot.addWidget(view := TableView(runner, digits=17))
    view.set_table(Table.of({"k": range(40), "size": [1.0] * 9 + [-2.718281828459045e-200] + [1.0] * 30}))
    view.resize(600, 400)
    view.show()
    qtbot.waitUntil(lambda: painted(view, 9, 1) == ("-2.718281828459045e-200", True))
    seen = set()
    for width in range(view.columnWidth(0) + 45, 260, 3):
        view.setFixedWidth(width)
        text, in_sight = painted(view, 9, 1)
        assert in_sight, (width, text)
        if text != "…":
            assert abs(Fraction(text.lstrip("≈")) / Fraction("-2.718281828459045e-200") - 1) < 1e-3
        seen.add(text[0])
    assert seen == {"…", "≈", "-"}


def test_the_editor_rounds_a_number_that_no_column_could_hold_and_says_so(make_window, qtbot):
    window = make_window(Study.of(["-17954.197593"], ["1" + "0" * 60 + "/" + "3" * 58]))
    view = window.editor.view
    qtbot.waitUntil(lambda: painted(view, 0, 0) == ("-17954.197593", True))
    assert painted(view, 0, 1) == ("≈300", True)
    click_cell(window, 0, 1)
    press(window, Qt.Key_F2)
    assert window.focusWidget().text().endswith("3" * 58)


def test_a_cell_is_painted_in_the_colour_of_its_meaning(qtbot, runner):
    qtbot.addWidget(view := TableView(runner))
    view.set_table(Table.of({"a": [1.0, 2.0]}), lambda row, _: "poor" if row else None, lambda *_: "████")
    picture = view.viewport().grab().toImage()
    inks = [picture.pixelColor(view.visualRect(view.model().index(row, 0)).center()) for row in (0, 1)]
    assert inks == [view.palette().text().color(), theme.color("poor")]


def test_a_folded_table_is_unfolded_with_one_click(make_window, tmp_path, settle, qtbot):
    rows = [",".join(map(str, [ten, *((ten + k) ** 2 for k in range(10))])) for ten in range(0, 60, 10)]
    (path := tmp_path / "folded.csv").write_text("\n".join(["T," + ",".join("0123456789"), *rows]))
    window = make_window()
    window.files.open(path)
    settle()
    assert "folded" in window.heading.notice.text() and window.document.study.row_count == 6
    qtbot.mouseClick(window.heading.unfold, Qt.LeftButton)
    settle()
    assert window.document.study.row_count == 60 and not window.heading.unfold.isVisible()


def test_a_table_never_starts_on_a_polynomial_that_cannot_be_trusted():
    study = open_text("t,heading\n0,330.0\n1,340.0\n2,350.0\n3,0.0\n4,10.0\n5,20.0")
    assert interpolation_window(study) == "auto"


@pytest.mark.parametrize("name", EXAMPLES["The paper's experiments"])
def test_an_example_of_the_paper_explains_its_red_verdict(make_window, name):
    notice = make_window(load_example(name)).heading.notice
    assert notice.isVisible() and "red verdict" in notice.text()


def test_no_warning_of_a_repeated_node_outlives_its_remedy(make_window):
    window = make_window(open_text("E,mu\n7,77\n8,52\n9,38\n9,278\n10,216\n11,168"))
    assert any("different values" in note for note in window.document.study.notes)
    assert not window.heading.notice.isVisible()


def test_a_message_box_has_no_asides_for_the_command_line(make_window):
    show_error(window := make_window(), "Export", "Resample the table (--step H), or take Python.")
    assert answer(window, "OK") == "Resample the table, or take Python."
