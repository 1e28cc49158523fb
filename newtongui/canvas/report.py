"""A widget's section of Orange's report: its choices, its plot, the start of its table, and its notes."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from html import escape
from itertools import islice
from typing import Any

from AnyQt.QtCore import QBuffer
from AnyQt.QtGui import QImage

from ..plots import Canvas, Page, picture
from .result_view import ResultView

_MOST_ROWS, _MOST_COLUMNS = 50, 12


def plot_picture(plot: Canvas) -> QImage:
    return picture(plot, Page.of(plot))


def _row(cells: Iterable[Any], tag: str = "td") -> str:
    return (
        "<tr>"
        + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in islice(cells, _MOST_COLUMNS))
        + "</tr>"
    )


def report_html(choices: Mapping[str, Any], view: ResultView) -> str:
    """Orange's own helpers would take the user's text for markup."""
    listed = (
        (label, "; ".join(map(str, value)) if isinstance(value, list) else value)
        for label, value in choices.items()
    )
    parts = [f"<table>{''.join(map(_row, listed))}</table>"]
    if view.plot is not None:
        plot_picture(view.plot).save(buffer := QBuffer(), "PNG")
        encoded = bytes(buffer.data().toBase64()).decode()
        parts.append(f'<img style="max-width:100%" src="data:image/png;base64,{encoded}">')
    names, columns = view.table.cells.names, view.table.cells.columns
    if not columns:
        return "".join([*parts, f"<p>{escape(view.message.text())}</p>"])
    rows = map(_row, islice(zip(*columns, strict=True), _MOST_ROWS))
    parts.append(f"<table>{_row(names, 'th')}{''.join(rows)}</table>")
    if len(columns[0]) > _MOST_ROWS or len(names) > _MOST_COLUMNS:
        parts.append(f"<p>This is the start of {len(columns[0]):,} rows and {len(names):,} columns.</p>")
    return "".join([*parts, *(f"<p>{escape(note)}</p>" for note in view.notes.toPlainText().split("\n\n"))])
