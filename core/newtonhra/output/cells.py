"""Cells as exported text."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

from ..arithmetic import parse_number, to_real
from ..errors import InputError
from .table import cell_text

_UNSIGNED = r"(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?"
NUMBER = re.compile(rf"[+-]?{_UNSIGNED}(/{_UNSIGNED})?", re.ASCII)
_FORMULA_START = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_PASSES_FOR_A_DATE = re.compile(r"\s*\d{1,4}[-/]\d{1,4}\s*", re.ASCII)


def export_text(cell: Any, decimal_comma: bool = False, spreadsheet: bool = False) -> str:
    """A cell as it is exported. Text that a spreadsheet would run gets a leading apostrophe.

    For a ``spreadsheet``, which would take ``1/3`` for a date, a ratio becomes its nearest 53 bits.
    """
    text = cell_text(cell)
    if isinstance(cell, str) and not NUMBER.fullmatch(text):
        return _guarded(text, spreadsheet)
    if spreadsheet and "/" in text:
        try:
            text = cell_text(to_real(cell if isinstance(cell, Fraction) else parse_number(text)))
        except InputError:
            return _guarded(text, spreadsheet)
    return text.replace(".", ",") if decimal_comma else text


def export_name(name: str, spreadsheet: bool = False) -> str:
    """A column's name, which stays text even where it reads as a ratio."""
    return (
        "'" + name
        if spreadsheet and "/" in name and NUMBER.fullmatch(name)
        else export_text(name, spreadsheet=spreadsheet)
    )


def _guarded(text: str, spreadsheet: bool) -> str:
    is_misread = _FORMULA_START.match(text) or (spreadsheet and _PASSES_FOR_A_DATE.fullmatch(text))
    return "'" + text if is_misread else text
