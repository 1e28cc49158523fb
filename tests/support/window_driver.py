"""Works the main window as a user does: by clicks and keys."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox

CTRL, SHIFT = Qt.ControlModifier, Qt.ShiftModifier


def cells(window):
    return [list(row) for row in zip(*window.document.study.columns, strict=True)]


def nodes(window):
    return list(window.document.study.columns[0])


def click_cell(window, row, column, modifier=Qt.NoModifier):
    view = window.editor.view
    index = view.model().index(row, column)
    view.scrollTo(index)
    view.setFocus()
    QTest.mouseClick(view.viewport(), Qt.LeftButton, modifier, view.visualRect(index).center())


def press(window, key, modifier=Qt.NoModifier):
    activate(window)
    QTest.keyClick(window.focusWidget(), key, modifier)


def type_text(window, text):
    """Tabs and newlines are the Tab and Enter keys."""
    for character in text:
        press(window, {"\t": Qt.Key_Tab, "\n": Qt.Key_Return}.get(character, character))


def activate(window):
    """With no window manager, nothing gives the focus back when a dialog closes."""
    if QApplication.activeWindow() is not window:
        window.activateWindow()
        QApplication.processEvents()  # while a closed menu has the focus, its window passes for active
        assert QTest.qWaitForWindowActive(window)


def choose(window, *path):
    """Click through the menus, by the start of each entry's text."""

    def find(owner, text):
        return next(
            a for a in owner.actions() if a.text().replace("&", "").startswith(text) and not a.isSeparator()
        )

    action = find(window.menuBar(), path[0])
    for text in path[1:]:
        menu = action.menu()
        menu.popup(window.geometry().center())
        action = find(menu, text)
        assert action.isEnabled(), text
        if action.menu() is None:
            QTest.mouseClick(menu, Qt.LeftButton, pos=menu.actionGeometry(action).center())
        menu.hide()


def open_dialog(window, kind=QDialog):
    """The one dialog of this kind that is on screen, or None."""
    shown = [dialog for dialog in window.findChildren(kind) if dialog.isVisible()]
    assert len(shown) <= 1
    return shown[0] if shown else None


def answer(window, button_text):
    """Click a button of the message box, and return what the box said."""
    box = open_dialog(window, QMessageBox)
    assert box is not None, "no message box is open"
    text = box.text()
    wanted = {"Save": QMessageBox.Save, "Discard": QMessageBox.Discard}.get(button_text)
    button = (wanted and box.button(wanted)) or next(
        b for b in box.buttons() if b.text().replace("&", "").startswith(button_text)
    )
    QTest.mouseClick(button, Qt.LeftButton)
    return text


def notes(window):
    """What the Notes button shows."""
    QTest.mouseClick(window.heading.notes, Qt.LeftButton)
    return answer(window, "Close")


def shown_cells(window):
    """The editor's cells as they read on screen."""
    model = window.editor.model
    return [
        [model.index(row, column).data() for column in range(model.columnCount())]
        for row in range(window.document.study.row_count)
    ]


def pick(box, text):
    """Choose an entry of a combo box from its list."""
    box.showPopup()
    view = box.view()
    view.setCurrentIndex(box.model().index(box.findText(text), 0))
    QTest.keyClick(view, Qt.Key_Return)
    assert not view.isVisible()


def _click_column_list(window, name, part, inset):
    columns = window.editor.picker.list
    [item] = columns.findItems(name, Qt.MatchExactly)
    columns.scrollToItem(item)
    area = columns.visualRect(columns.indexFromItem(item, part))
    QTest.mouseClick(columns.viewport(), Qt.LeftButton, pos=QPoint(area.left() + inset, area.center().y()))


def tick_column(window, name):
    _click_column_list(window, name, 0, 10)


def give_role(window, name, role):
    _click_column_list(window, name, 1, 20)
    menu = window.editor.picker.list.menu
    action = next(action for action in menu.actions() if action.text() == role)
    QTest.mouseClick(menu, Qt.LeftButton, pos=menu.actionGeometry(action).center())


def paste(window, text, modifier=CTRL):
    QApplication.clipboard().setText(text)
    press(window, Qt.Key_V, modifier)


def will_choose_file(monkeypatch, path, kind=""):
    """The system's file dialogs answer with this path, and with the filter that contains ``kind``."""

    def chosen(parent, title, folder, filters):
        return str(path), next(entry for entry in filters.split(";;") if kind in entry)

    monkeypatch.setattr(QFileDialog, "getOpenFileName", chosen)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", chosen)
    monkeypatch.setattr(QFileDialog, "getExistingDirectory", lambda *_: str(path))
