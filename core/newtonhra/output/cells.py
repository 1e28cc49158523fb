"""Cells as exported text: one at a time, or a long column of numbers at once."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Decimals, ExactVector, Floats, WideArray, parse_number, powers_of_ten, to_real
from ..errors import InputError
from .table import WithBlanks, cell_text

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


def spelled_numbers(column: Any, rows: slice, decimal_comma: bool) -> list[bytes] | None:
    """:func:`export_text` of these rows by compiled code; None unless the column is an array of numbers."""
    if isinstance(column, WithBlanks):
        cells = spelled_numbers(column.cells, rows, decimal_comma)
        for row in np.flatnonzero(column.blank[rows]).tolist() if cells else ():
            cells[row] = b""  # type: ignore[index]
        return cells
    if isinstance(column, ExactVector):
        return None if column.decimals is None else _spelled(column.decimals[rows], False, decimal_comma)
    if isinstance(column, WideArray) and column.ndim == 1:
        numbers = column[rows]
        doubles = numbers.to_doubles()
    elif isinstance(column, np.ndarray) and column.dtype == np.float64:
        numbers = doubles = np.ascontiguousarray(column[rows])
    else:
        return None
    digits, settled = _shortest(doubles)
    cells = _spelled(digits, True, decimal_comma)
    if isinstance(numbers, WideArray):
        settled &= (doubles != 0) | (numbers.mantissa == 0)
    known: dict[float, bytes] = {}
    for row in np.flatnonzero(~settled).tolist():
        number = numbers[row]
        key = number if number == number else np.nan
        cells[row] = known.get(key) or known.setdefault(key, export_text(number, decimal_comma).encode())
    return cells


def _shortest(doubles: Floats) -> tuple[Decimals, np.ndarray]:
    from ..kernels.text.decimals import shortest_digits

    digits = Decimals(np.empty(len(doubles), np.uint64), doubles < 0, np.empty(len(doubles), np.int16))
    settled = np.empty(len(doubles), dtype=bool)
    shortest_digits(np.array(doubles), powers_of_ten(), digits.magnitudes, digits.exponents, settled)
    return digits, settled


def _spelled(digits: Decimals, as_float: bool, decimal_comma: bool) -> list[bytes]:
    from ..kernels.text.decimals import CELL_WIDTH, spell

    cells = np.zeros((len(digits), CELL_WIDTH), dtype=np.uint8)
    arrays = (np.array(part) for part in (digits.magnitudes, digits.negative, digits.exponents))
    spell(*arrays, as_float, ord("," if decimal_comma else "."), cells)
    return cells.view(f"S{CELL_WIDTH}").ravel().tolist()
