"""Cells on the clipboard: fit for a spreadsheet, and exact when they are pasted back here."""

from __future__ import annotations

from typing import Any

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from newtonhra.output import Table, export_text
from newtonhra.progress import Progress, silent

from ..state import JobRunner, preferences
from .dialogs import Errand

_CELLS_COPIED_AT_ONCE = 2_000

_exact_form: dict[str, str] = {}
"""Of the text last copied. Not a MIME type: PySide crashes at exit while the clipboard holds a QMimeData."""


def clipboard_text() -> str:
    """The clipboard's text. Cells that were copied in this window keep their ratios, such as 1/3."""
    text = QGuiApplication.clipboard().text()
    return _exact_form.get(text, text)


def _put(texts: tuple[str, str]) -> None:
    exact, for_spreadsheets = texts
    _exact_form.clear()
    if exact != for_spreadsheets:
        _exact_form[for_spreadsheets] = exact
    QGuiApplication.clipboard().setText(for_spreadsheets)


def _line(texts: list[str]) -> str:
    return "\t".join(
        '"' + text.replace('"', '""') + '"' if any(mark in text for mark in '\t\r\n"') else text
        for text in texts
    )


def copy_cells(
    widget: QWidget, runner: JobRunner, table: Table, rows: Any, columns: Any, header: bool = False
) -> None:
    """Put cells on the clipboard as tab-separated text. A large block is formatted on a worker."""
    comma = preferences.decimal_comma()

    def work(progress: Progress) -> tuple[str, str]:
        names = [table.names[column] for column in columns]
        exact, safe = (
            [_line([export_text(name, spreadsheet=guarded) for name in names])] * header
            for guarded in (False, True)
        )
        for index, row in enumerate(rows):
            progress(index / len(rows), "Copying")
            cells = [table.cell(row, column) for column in columns]
            exact.append(_line([export_text(cell, comma) for cell in cells]))
            safe.append(_line([export_text(cell, comma, spreadsheet=True) for cell in cells]))
        end = "\n" if len(exact) > 1 else ""
        return "\n".join(exact) + end, "\n".join(safe) + end

    if len(rows) * len(columns) <= _CELLS_COPIED_AT_ONCE:
        _put(work(silent))
    else:
        Errand(widget, runner, "Copy", work, _put)
