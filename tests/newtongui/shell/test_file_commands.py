import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QComboBox, QDialogButtonBox, QMessageBox

from newtongui.shell import recovery
from newtongui.shell.import_dialog import ImportDialog
from newtongui.state import preferences
from newtongui.study.contents import Study
from newtongui.study.file_format import load_study
from window_driver import (
    CTRL,
    answer,
    cells,
    choose,
    click_cell,
    notes,
    open_dialog,
    pick,
    press,
    type_text,
    will_choose_file,
)

START = [["0", "1"], ["1", "2"]]
EDITED = [["0", "1"], ["1", "7"]]


@pytest.fixture
def window(make_window):
    return make_window(Study.of(*zip(*START, strict=True), title="Mine"))


@pytest.fixture
def edited(window):
    click_cell(window, 1, 1)
    type_text(window, "7\n")
    return window


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "table & co.csv"
    path.write_text("t,a,b\n0.50,1,10\n1.5,2,20\n2.5,4,40\n")
    return path


def test_a_table_opens_and_saving_never_overwrites_it(window, table, monkeypatch, settle):
    will_choose_file(monkeypatch, table)
    press(window, Qt.Key_O, CTRL)
    settle()
    assert cells(window) == [["0.50", "1", "10"], ["1.5", "2", "20"], ["2.5", "4", "40"]]
    assert table.name in window.windowTitle() and notes(window) == "\n\n".join(window.document.study.notes)
    before = table.read_bytes()
    press(window, Qt.Key_S, CTRL)
    settle()
    assert table.read_bytes() == before
    assert load_study(table.with_name(table.name + ".newton")) == window.document.study


def test_save_takes_the_cell_being_typed_and_recent_files_bring_it_back(
    window, tmp_path, monkeypatch, settle
):
    window.document.set_deltas({0: "1e-18"})
    click_cell(window, 1, 1)
    type_text(window, "7")
    will_choose_file(monkeypatch, tmp_path / "mine")
    press(window, Qt.Key_S, CTRL)
    settle()
    assert not window.isWindowModified()
    press(window, Qt.Key_N, CTRL)
    assert cells(window) == []
    choose(window, "File", "Open Recent", "mine.newton")
    settle()
    assert cells(window) == EDITED and window.document.study.deltas == ("1e-18", "")
    assert window.files.path == tmp_path / "mine.newton"


TWO_WAY = "T\\p,1,2,4\n10,11,12,14\n20,21,22,24\n40,41,42,44\n"


def test_a_two_way_table_takes_the_place_of_the_editor_and_the_tabs(window, tmp_path, settle):
    (tmp_path / "grid.csv").write_text(TWO_WAY)
    window.files.open(tmp_path / "grid.csv")
    settle()
    assert window.document.study.grid.sheet.y == ("1", "2", "4") and window.heading.open_button.isVisible()
    assert window.workspace.grid_panel.isVisible() and not window.editor.isVisible()
    assert "cells" in window.trust.label.text() and not window.editor.commands.insert.isEnabled()
    window.export_menu.aboutToShow.emit()
    entries = [action.text() for action in window.export_menu.actions() if action.isVisible()]
    assert entries[0] == "Two-way table"
    window.files.open(tmp_path / "grid.csv", {"x": "1"})
    settle()
    assert window.document.study.value_columns == (1, 2, 3) and window.editor.isVisible()
    assert window.editor.commands.insert.isEnabled() and window.heading.open_button.isVisible()


def test_a_two_way_table_is_pasted_started_blank_or_insisted_on(window, tmp_path, monkeypatch, settle):
    QApplication.clipboard().setText(TWO_WAY)
    choose(window, "Edit", "Paste as a New Table")
    settle()
    assert window.document.study.grid.sheet.x == ("10", "20", "40")
    press(window, Qt.Key_Z, CTRL)
    assert cells(window) == START and window.editor.isVisible()
    (tmp_path / "holes.csv").write_text("x,y,z\n1,1,5\n1,2,6\n2,1,7\n2,2,8\n3,1,9\n")
    will_choose_file(monkeypatch, tmp_path / "holes.csv")
    choose(window, "File", "Open as Two-Way")
    settle()
    assert window.document.study.grid.sheet.cells == (("5", "6"), ("7", "8"), ("9", ""))
    choose(window, "File", "New Two-Way")
    settle()
    QApplication.clipboard().setText("7")
    choose(window, "Edit", "Paste\t")
    settle()
    assert "7" in str(window.document.study.grid.to_json()) and window.trust.level != "poor"


def test_the_two_way_example_opens_from_its_menu(window, settle):
    choose(window, "Examples", "A Two-Way")
    settle()
    assert window.trust.level in ("good", "caution") and not window.workspace.grid_panel.error_notice.text()


def test_a_dropped_file_opens(window, table, settle):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(table))])
    for kind in QDragEnterEvent, QDropEvent:
        event = kind(QPointF(50, 200), Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier)
        QApplication.sendEvent(window, event)
        assert event.isAccepted()
    settle()
    assert window.document.study.names == ("t", "a", "b")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("damaged.csv", "x,y\n1,2\n2,3..5\n3,4\n", "line 3"),
        ("new.newton", '{"format": "newtongui-study", "version": 9}', "newer"),
    ],
)
def test_a_refused_file_leaves_the_study_and_its_history_alone(
    edited, tmp_path, settle, name, content, cause
):
    (tmp_path / name).write_text(content)
    edited.files.open(tmp_path / name)
    settle()
    assert cause in answer(edited, "Close")
    assert cells(edited) == EDITED and edited.document.undo_text and open_dialog(edited) is None
    assert preferences.recent_files() == []


def test_a_refused_table_leads_to_the_import_dialog(window, table, settle):
    from newtongui.shell.import_dialog import ImportDialog

    window.files.open(table, {"y": "nowhere"})
    settle()
    assert "nowhere" in answer(window, "Choose How")
    open_dialog(window, ImportDialog).reject()
    assert cells(window) == START


def test_import_takes_what_the_dialog_read(window, table, qtbot, monkeypatch, settle):
    from newtongui.shell.import_dialog import ImportDialog

    will_choose_file(monkeypatch, table)
    choose(window, "File", "Import")
    buttons = open_dialog(window, ImportDialog).findChild(QDialogButtonBox)
    accept = next(b for b in buttons.buttons() if buttons.buttonRole(b) == QDialogButtonBox.AcceptRole)
    qtbot.waitUntil(accept.isEnabled, timeout=60_000)
    qtbot.mouseClick(accept, Qt.LeftButton)
    qtbot.waitUntil(lambda: window.document.study.names == ("t", "a", "b"), timeout=60_000)
    assert len(cells(window)) == 3 and window.import_again.isEnabled()


def test_a_table_too_long_for_one_polynomial_gets_a_window_and_says_so(window, tmp_path, settle):
    (tmp_path / "long.csv").write_text("x,y\n" + "".join(f"{k},{k * k}\n" for k in range(10_001)))
    window.files.open(tmp_path / "long.csv")
    settle()
    assert window.document.study.settings["interpolant"]["window"] == "auto"
    assert "too many for one polynomial" in notes(window)
    assert window.trust.level == "good"


def test_unsaved_changes_are_not_replaced_without_asking(edited):
    choose(edited, "Examples", "Sums of Cubes")
    assert "Mine" in answer(edited, "Cancel") and cells(edited) == EDITED
    choose(edited, "Examples", "Sums of Cubes")
    answer(edited, "Discard")
    assert cells(edited)[2] == ["3", "36"] and not edited.isWindowModified()


def test_closing_waits_for_a_save_that_succeeds(edited, tmp_path, monkeypatch, settle):
    will_choose_file(monkeypatch, tmp_path / "no such folder" / "mine.newton")
    press(edited, Qt.Key_Q, CTRL)
    answer(edited, "Save")
    settle()
    assert "not saved" in answer(edited, "OK") and edited.isVisible() and edited.isWindowModified()
    will_choose_file(monkeypatch, tmp_path / "mine.newton")
    edited.close()
    answer(edited, "Save")
    settle()
    assert not edited.isVisible() and load_study(tmp_path / "mine.newton").columns[1] == ("1", "7")


def test_a_live_window_s_copy_is_not_offered_and_goes_when_the_work_is_safe(
    window, qtbot, monkeypatch, settle
):
    monkeypatch.setattr(recovery, "DELAY_MS", 1)
    window.document.set_cell(1, 1, "7")
    qtbot.waitUntil(window.files.recovery.copy.exists)
    settle()
    assert recovery.newest_orphan() is None
    window.document.undo()
    settle()
    assert list(preferences.recovery_folder().iterdir()) == []


CRASH = """
import os, pathlib, sys
from PySide6.QtCore import QCoreApplication
from newtongui import study
from newtongui.shell import recovery
from newtongui.state import document, jobs

application = QCoreApplication([])
recovery.DELAY_MS = 1
work = document.Document(study.Study.of(["0", "1"], ["1", "2"]))
keeper = recovery.Recovery(work, jobs.JobRunner(application), application)
keeper.study_path = pathlib.Path(sys.argv[1])
work.set_cell(1, 1, "7")
while not keeper.copy.exists():
    application.processEvents()
os._exit(9)
"""


def test_work_is_recovered_after_a_crash(window, tmp_path, settle):
    path = tmp_path / "mine.newton"
    assert subprocess.run([sys.executable, "-c", CRASH, path], timeout=120).returncode == 9
    window.files.offer_recovery()
    answer(window, "Ask Next Time")
    window.files.offer_recovery()
    answer(window, "Recover")
    settle()
    assert cells(window) == EDITED and window.isWindowModified() and not path.exists()
    press(window, Qt.Key_S, CTRL)
    settle()
    assert load_study(path) == Study.of(["0", "1"], ["1", "7"])
    window.files.offer_recovery()
    assert open_dialog(window, QMessageBox) is None and list(preferences.recovery_folder().iterdir()) == []


def test_the_readers_advice_names_controls_and_not_command_line_options(window, tmp_path, settle):
    gappy, swapped = "x,y\n1,1\n2,NaN\n3,4\n", "y,x\n1,0\n2,1\n4,2\n"
    (path := tmp_path / "table.csv").write_text(gappy)
    window.files.open(path)
    settle()
    refusal = answer(window, "Close")
    QApplication.clipboard().setText(gappy)
    choose(window, "Edit", "Paste as a New Table")
    settle()
    pasted = answer(window, "Close")
    path.write_text(swapped)
    window.files.open(path)
    settle()
    account = notes(window)
    for text, control in (refusal, "“Missing marks”"), (pasted, "“Missing marks”"), (account, "“Nodes”"):
        assert control in text and "--" not in text
    assert "File > Import" in account


def test_a_paste_that_can_be_read_in_two_ways_leads_to_the_import_dialog(window, settle):
    QApplication.clipboard().setText("x,0,1,2,3,4,5\ny,1.0,2.7,3.8,4.2,3.9,3.1")
    choose(window, "Edit", "Paste as a New Table")
    settle()
    assert "“Transpose”" in answer(window, "Choose How")
    dialog = open_dialog(window, ImportDialog)
    settle()
    pick(dialog.findChild(QComboBox, "transpose"), "Yes")
    settle()
    dialog.accept()
    settle()
    assert window.document.study.names == ("x", "y") and cells(window)[1] == ["1", "2.7"]


def test_pasting_a_table_from_an_empty_clipboard_says_so(window, settle):
    QApplication.clipboard().clear()
    choose(window, "Edit", "Paste as a New Table")
    settle()
    assert "clipboard holds no text" in answer(window, "OK") and cells(window) == START


def test_the_question_before_discarding_does_not_offer_to_overwrite_a_table(window, table, settle):
    window.files.open(table)
    settle()
    window.document.set_cell(0, 1, "7")
    choose(window, "File", "New")
    assert answer(window, "Cancel") == f"Save {table.name} as a new study?"
