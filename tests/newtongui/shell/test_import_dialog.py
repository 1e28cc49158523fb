import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLabel, QWidget

from newtongui.shell import import_dialog
from newtongui.shell.import_dialog import ImportDialog
from newtonhra.reading import ReadOptions, read_table


@pytest.fixture
def open_dialog(qtbot, runner):
    def make(source, **options):
        dialog = ImportDialog(source, None, ReadOptions(**options), runner)
        qtbot.addWidget(dialog)
        dialog.show()
        qtbot.waitUntil(lambda: not dialog.busy, timeout=60_000)
        return dialog

    return make


@pytest.fixture
def choose(qtbot, settle):
    """Open a list, click the entry that starts with the text, and wait for the preview."""

    def click(dialog, name, text):
        combo = dialog.findChild(QWidget, name)
        assert combo.isVisible() and combo.isEnabled()
        qtbot.keyClick(combo, Qt.Key_Space)
        index = combo.model().index(combo.findText(text, Qt.MatchStartsWith), 0)
        assert index.isValid()
        combo.view().scrollTo(index)
        qtbot.mouseClick(combo.view().viewport(), Qt.LeftButton, pos=combo.view().visualRect(index).center())
        settle()

    return click


def shown(dialog):
    model = dialog.rows_view.model()
    return [[model.index(r, c).data() for c in range(model.columnCount())] for r in range(model.rowCount())]


def test_choose_columns_and_import(open_dialog, choose, qtbot, tmp_path):
    (path := tmp_path / "run.csv").write_text("Run 7\nt;a;b;c\n0;1,50;5;7\n1;;6;8\n")
    dialog = open_dialog(path)
    assert shown(dialog) == [["0", "1.50"]]
    account = dialog.account.toPlainText()
    assert "semicolons" in account and "⚠ Left out 1 row" in account
    assert "3 │ 0;1,50;5;7" in dialog.file_view.toPlainText()
    choose(dialog, "y", "3: b")
    choose(dialog, "dy1", "4: c")
    choose(dialog, "dy2", "2: a")
    assert shown(dialog) == [["0", "5", "7", "1.50"], ["1", "6", "8", ""]]
    choose(dialog, "dy2", "None")
    qtbot.mouseClick(dialog.import_button, Qt.LeftButton)
    assert dialog.result() == QDialog.Accepted
    assert dialog.options == ReadOptions(y=3, dy=4) and dialog.data_table == read_table(path, dialog.options)


def test_a_question_names_the_control_that_answers_it(open_dialog, choose, qtbot):
    dialog = open_dialog("day,level\n01/02/2024,1\n02/02/2024,2\n")
    assert "“Date order” dmy" in dialog.error.text() and not dialog.import_button.isEnabled()
    assert [label.text() for label in dialog.form.findChildren(QLabel) if label.font().bold()] == [
        "D&ate order"
    ]
    qtbot.keyClick(dialog, Qt.Key_Return)
    assert dialog.isVisible()
    choose(dialog, "date_order", "mdy")
    choose(dialog, "time_unit", "Hours")
    assert not dialog.error.isVisible() and shown(dialog) == [["0", "1"], ["744", "2"]]
    qtbot.keyClick(dialog, Qt.Key_Return)
    assert dialog.result() == QDialog.Accepted


def test_typed_options(open_dialog, qtbot, settle):
    dialog = open_dialog("x,y\n1,-999\n2,3\n3,4\n4,oops\n")
    assert "line 5" in dialog.error.text()
    qtbot.keyClicks(dialog.findChild(QWidget, "last_line"), "4x")
    qtbot.keyClicks(dialog.findChild(QWidget, "missing"), "-999")
    assert dialog.data_table is None and not dialog.import_button.isEnabled()
    settle()
    assert shown(dialog) == [["2", "3"], ["3", "4"]]
    qtbot.keyClicks(dialog.findChild(QWidget, "first_line"), "9")
    assert "ends before it starts" in dialog.error.text() and shown(dialog) == []


def test_sheets_and_tables(open_dialog, choose, tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    for row in (["x", "y"], [1, 2], [2, 3], [], ["t", "v"], [7, 8]):
        book.active.append(row)
    book.create_sheet("Empty")
    book.save(tmp_path / "book.xlsx")
    dialog = open_dialog(tmp_path / "book.xlsx")
    choose(dialog, "table", "2:")
    assert shown(dialog) == [["7", "8"]]
    choose(dialog, "sheet", "Empty")
    assert "no rows" in dialog.error.text()
    choose(dialog, "sheet", "Sheet")
    assert shown(dialog) == [["1", "2"], ["2", "3"]]


def test_every_option_has_a_control_and_given_options_are_kept(open_dialog, choose):
    dialog = open_dialog("a~b\n1~2\n", delimiter="~", x="B", y="a")
    assert all(dialog.findChild(QWidget, name) for name in vars(ReadOptions()).keys() - {"values", "dy"})
    assert shown(dialog) == [["2", "1"]]
    choose(dialog, "y", "None")
    assert shown(dialog) == [["2"]] and dialog.options == ReadOptions(delimiter="~", x="B", values=False)


def test_widths_and_unfolding(open_dialog, qtbot, settle):
    dialog = open_dialog("10123.5\n11124.5\n")
    qtbot.keyClicks(dialog.findChild(QWidget, "widths"), "2,5")
    settle()
    assert shown(dialog) == [["10", "123.5"], ["11", "124.5"]] and dialog.options.widths == (2, 5)
    dialog = open_dialog("T 0 1 2 3 4\n0 1 2 3 4 5\n5 6 7 8 9 10\n")
    assert "“Unfold”" in dialog.account.toPlainText()
    qtbot.keyClick(dialog.findChild(QWidget, "unfold"), Qt.Key_Space)
    settle()
    assert shown(dialog) == [[str(k), str(k + 1)] for k in range(10)]


def test_uncertainties_and_breaks(open_dialog, choose, qtbot, settle):
    dialog = open_dialog("E,mu,u\n8,52,1\n9,38,2%\n9,278,3\n")
    assert "“Breaks”" in dialog.error.text()
    qtbot.keyClicks(dialog.findChild(QWidget, "breaks"), "9")
    settle()
    choose(dialog, "y_uncertainty", "3: u")
    assert shown(dialog) == [["8", "52", "1"], ["9", "38", "2%"], ["9", "278", "3"]]


def test_markup_in_a_file_stays_text(open_dialog):
    dialog = open_dialog("x,y\n1,2\n2,<b>3</b>\n3,4")
    assert "<b>3</b>" in dialog.error.text() and dialog.error.textFormat() == Qt.PlainText


def test_a_slow_reading_neither_blocks_nor_overtakes(qtbot, runner, settle, monkeypatch):
    started, release, real = threading.Event(), threading.Event(), import_dialog.preview_text

    def slow_at_first(text, options, progress):
        if options.last_line is None:
            started.set()
            release.wait(60)
        return real(text, options)

    monkeypatch.setattr(import_dialog, "preview_text", slow_at_first)
    qtbot.addWidget(dialog := ImportDialog.from_text("1,2\n2,3\n", runner=runner))
    dialog.show()
    assert started.wait(60)
    qtbot.keyClicks(dialog.findChild(QWidget, "last_line"), "1")
    qtbot.waitUntil(dialog.import_button.isEnabled, timeout=60_000)
    release.set()
    settle()
    assert shown(dialog) == [["1", "2"]] and dialog.options.last_line == 1


def test_closing_in_mid_reading_leaves_no_table_and_no_thread(qtbot):
    before = set(threading.enumerate())
    qtbot.addWidget(dialog := ImportDialog.from_text("".join(f"{k},1\n" for k in range(200_000))))
    dialog.show()
    qtbot.keyClick(dialog, Qt.Key_Escape)
    assert dialog.result() == QDialog.Rejected and dialog.data_table is None
    qtbot.waitUntil(lambda: set(threading.enumerate()) <= before, timeout=60_000)
