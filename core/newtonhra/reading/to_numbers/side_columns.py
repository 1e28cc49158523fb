"""Columns of uncertainties, and columns that are only kept in case the user turns to them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...arithmetic import quoted
from ...errors import InputError
from ..report import Places, Report
from ..text_columns import FAULTY_FORM, ByteSpans, LazyTexts, blanks
from ..to_columns import CellColumn
from .data_table import SideColumn
from .dated_nodes import time_nodes
from .decimal_marks import NumberReader

_MARKED = re.compile(r"(±|\+/?-)?\s*(.*?)\s*(%)?", re.DOTALL)


def uncertainty_texts(cells: Sequence[str], reader: NumberReader, strict: bool = True) -> Sequence[str]:
    """Plain numbers, each with the ``±`` or ``%`` that it had."""
    plain = isinstance(cells, ByteSpans) and FAULTY_FORM not in cells.parsed(cells.likely_mark)[1]
    whole = "" if plain else "".join(cells)
    if not any(mark in whole for mark in ("±", "+-", "+/-", "%")):
        return reader.numbers(cells, "uncertainty", strict)
    parts = [match.groups("") for cell in cells if (match := _MARKED.fullmatch(cell))]
    numbers = reader.numbers(
        [part[1] or cell for part, cell in zip(parts, cells, strict=True)], "uncertainty", strict
    )
    return [
        ("±" if sign else "") + number + share if bare else number
        for (sign, bare, share), number in zip(parts, numbers, strict=True)
    ]


def check_uncertainties(name: str, texts: Sequence[str], of: Sequence[str], places: Places) -> None:
    """Each row in which the column ``of`` has a number needs an uncertainty, and none is negative."""
    for row in np.flatnonzero(blanks(texts) & ~blanks(of))[:1].tolist():
        raise InputError(
            f"The uncertainty in {places[row]} is missing from the column {quoted(name)}. "
            "Fill it in, with 0 for an exact number."
        )
    signed = (
        np.flatnonzero(texts.vector.signs < 0).tolist() if isinstance(texts, LazyTexts) else range(len(texts))
    )
    for row in signed:
        text = texts[row]
        if text.lstrip("±").startswith("-") and re.match(r"[^eE/]*[1-9]", text):
            raise InputError(f"The uncertainty in {places[row]} cannot be used: {quoted(text)} is negative.")


def other_column(column: CellColumn, reader: NumberReader) -> SideColumn | None:
    """Nothing in a column that nobody chose is an error. If its decimal mark is in doubt, it is left out."""
    try:
        if column.dated:
            settings = replace(reader.settings, time_origin=None)
            texts, axis = time_nodes(column.cells, reader.places, settings, Report(), reader.progress)
            return SideColumn(column.name, texts, time_axis=axis)
        if column.uncertainty_of is not None:
            return SideColumn(
                column.name, uncertainty_texts(column.cells, reader, False), column.uncertainty_of
            )
        return SideColumn(column.name, reader.numbers(column.cells, "value", strict=False))
    except InputError as error:
        remarks = reader.report.notes if column.dated else reader.report.warnings
        remarks.append(f"The column {quoted(column.name)} was left out. {error}")
        return None
