"""Works an analysis tab as a user does: by clicks and keys."""

import contextlib
import io

from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QWidget

from newtongui.export.folder import drawn
from newtongui.export.script import python_script
from newtongui.panels import PANELS
from newtongui.panels.base import TableExport
from newtonhra.output.writing import csv_text
from newtonhra.progress import silent
from window_driver import CTRL, activate


def open_tab(make_window, key, study):
    window = make_window(study, [entry for entry in PANELS if entry.key == key])
    page = window.tabs.pages[key]
    assert page.error == ""
    return page.panel()


def control(panel, setting):
    """The visible control of a setting."""
    (found,) = [widget for widget in panel.findChildren(QWidget, setting) if widget.isVisible()]
    assert found.isEnabled()
    return found


def show_view(panel, title):
    bar = panel.view_bar
    index = next(index for index in range(bar.count()) if bar.tabText(index) == title)
    QTest.mouseClick(bar, Qt.LeftButton, pos=bar.tabRect(index).center())


def pick(panel, setting, text):
    """Open a drop-down list, and choose the entry that starts with the text."""
    combo = control(panel, setting)
    index = combo.findText(text, Qt.MatchStartsWith)
    assert index >= 0, text
    QTest.mouseClick(combo, Qt.LeftButton)
    for key in (Qt.Key_Home, *[Qt.Key_Down] * index, Qt.Key_Return):
        QTest.keyClick(combo.view(), key)
    assert combo.currentIndex() == index
    # Offscreen, the closed list keeps the keyboard until a window is activated.
    panel.window().activateWindow()
    QTest.qWait(1)


def enter(panel, setting, text):
    field = control(panel, setting)
    activate(panel.window())
    field.setFocus()
    QTest.keyClick(field, Qt.Key_A, CTRL)
    QTest.keyClick(field, Qt.Key_Delete)
    QTest.keyClicks(field, text)
    QTest.keyClick(field, Qt.Key_Return)


def tick(box):
    QTest.mouseClick(box, Qt.LeftButton, pos=QPoint(8, box.height() // 2))


def click(button):
    assert button.isVisible() and button.isEnabled()
    QTest.mouseClick(button, Qt.LeftButton)


def choose_action(menu, action):
    menu.popup(menu.parentWidget().mapToGlobal(QPoint()))
    QTest.mouseClick(menu, Qt.LeftButton, pos=menu.actionGeometry(action).center())
    assert not menu.isVisible()


def displayed(view):
    """The texts in a table, row by row, as they stand on screen."""
    model, header = view.model(), view.horizontalHeader()
    columns = [header.logicalIndex(place) for place in range(model.columnCount())]
    shown = [column for column in columns if not view.isColumnHidden(column)]
    return [[model.index(row, column).data() for column in shown] for row in range(model.rowCount())]


def same(shown, expected):
    return csv_text(shown) == csv_text(expected)


def script_output(panel):
    """What the tab's script prints."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        exec(python_script(panel.document.snapshot, panel.script_lines()), {})
    return printed.getvalue()


def export_all(panel, folder):
    """Run every export, saving each plot both ways. Gives the data of each by name."""
    exports, found = panel.exports(), {}
    for export in exports:
        result = export.work(silent)
        if not isinstance(export, TableExport):
            with drawn(export, result) as plot:
                plot.save_png(folder / f"{export.name}.png")
                plot.save_svg(folder / f"{export.name}.svg")
                result = plot.data_table()
            assert (folder / f"{export.name}.png").read_bytes().startswith(b"\x89PNG")
            assert "</svg>" in (folder / f"{export.name}.svg").read_text(encoding="utf-8")
        assert csv_text(result)
        found[export.name] = result
    assert len(found) == len(exports)
    return found
