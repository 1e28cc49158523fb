"""Between the tasks' tables and Orange's, whose numbers are doubles.

Where a double cannot hold a column, Orange also gets it as text, in a column ``NAME (exact)``. That text
counts again on the way back, so the digits survive a widget that selects or sorts rows.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from decimal import Decimal

import numpy as np
from Orange.data import ContinuousVariable, Domain, StringVariable, Table, Variable
from Orange.data.util import get_unique_names_duplicates

from newtonhra.arithmetic import nearest_double, parse_number
from newtonhra.errors import InputError
from newtonhra.progress import Progress, part_of, silent

from ..workflow.packing import Packed

__all__ = ["from_orange", "to_orange"]

_EXACT = " (exact)"
_ORIGINAL = "newtongui_table"
"""A Python attribute, and not one of Orange's, so that no table derived from this one inherits it."""


def _double(text: str) -> float:
    """NaN, Orange's unknown, where no double is near. Text that is no number raises ``ValueError``."""
    number = nearest_double(parse_number(text)) if "/" in text else float(text or "nan")
    if number == 0:
        return 0.0 if not text.lower().partition("e")[0].partition("/")[0].strip("+-0.") else math.nan
    return number if sys.float_info.min <= abs(number) < math.inf else math.nan


def _holds(number: float, text: str) -> bool:
    if math.isnan(number):
        return not text
    return repr(number) == text or ("/" not in text and Decimal(repr(number)) == Decimal(text))


def _doubles(texts: Sequence[str], progress: Progress) -> list[float] | None:
    numbers: list[float] = []
    try:
        for start in range(0, len(texts), 8192):
            progress(start / len(texts), "")
            numbers += map(_double, texts[start : start + 8192])
    except ValueError:
        return None
    return numbers


def to_orange(packed: Packed, title: str, progress: Progress = silent) -> Table:
    numeric: list[tuple[str, list[float]]] = []
    textual: list[tuple[str, Sequence[str]]] = []
    names = get_unique_names_duplicates([name or "unnamed" for name in packed["names"]])
    for index, (name, texts) in enumerate(zip(names, packed["columns"], strict=True)):
        numbers = _doubles(texts, part_of(progress, index, len(names), "Making Orange's table"))
        if numbers is None:
            textual.append((name, texts))
            continue
        numeric.append((name, numbers))
        if not all(map(_holds, numbers, texts)):
            textual.append((name + _EXACT, texts))
    names = get_unique_names_duplicates([name for name, _ in (*numeric, *textual)])
    domain = Domain(
        list(map(ContinuousVariable, names[: len(numeric)])),
        metas=list(map(StringVariable, names[len(numeric) :])),
    )
    rows = len(packed["columns"][0])
    table = Table.from_numpy(
        domain,
        np.array([cells for _, cells in numeric], dtype=float).reshape(len(numeric), rows).T.copy(),
        metas=np.array([cells for _, cells in textual], dtype=object).reshape(len(textual), rows).T.copy(),
    )
    table.name = title
    setattr(table, _ORIGINAL, packed)
    return table


def _shortest(number: float) -> str:
    """As with a workbook's cell: Orange read 0.1 from some file, and that is what was meant."""
    return "" if math.isnan(number) else repr(number).removesuffix(".0")


def _still_stands(text: str, number: float) -> bool:
    try:
        return repr(_double(text)) == repr(number + 0.0)
    except ValueError:
        return False


def _texts(table: Table, variable: Variable, exact: Variable | None) -> list[str]:
    cells = table.get_column(variable).tolist()
    if variable.is_string:
        return [cell if isinstance(cell, str) else "" for cell in cells]
    if variable.is_discrete or (variable.is_time and (variable.have_date or variable.have_time)):
        return ["" if math.isnan(cell) else variable.str_val(cell) for cell in cells]
    if exact is None:
        return list(map(_shortest, cells))
    pairs = zip(_texts(table, exact, None), cells, strict=True)
    return [text if _still_stands(text, number) else _shortest(number) for text, number in pairs]


def from_orange(table: Table, progress: Progress = silent) -> Packed:
    if original := getattr(table, _ORIGINAL, None):
        return original
    variables = {variable.name: variable for variable in (*table.domain.variables, *table.domain.metas)}
    if not variables:
        raise InputError("The table has no columns.")
    exact = {
        name: variables[name + _EXACT]
        for name, variable in variables.items()
        if variable.is_continuous and name + _EXACT in variables and variables[name + _EXACT].is_string
    }
    kept = [variable for variable in variables.values() if variable not in exact.values()]
    columns = []
    for index, variable in enumerate(kept):
        progress(index / len(kept), "Reading Orange's table")
        columns.append(_texts(table, variable, exact.get(variable.name)))
    return {"names": [variable.name for variable in kept], "columns": columns}
