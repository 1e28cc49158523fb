"""Between the tasks' tables and Orange's, whose numbers are doubles.

Where a double cannot hold a column, Orange also gets it as text, in a column ``NAME (exact)``. That text
counts again on the way back, so the digits survive a widget that selects or sorts rows.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Sequence
from decimal import Decimal
from itertools import takewhile
from typing import Any

import numpy as np
from Orange.data import ContinuousVariable, Domain, StringVariable, Table, Variable
from Orange.data.util import get_unique_names_duplicates

from newtonhra.arithmetic import nearest_double, parse_number, quoted
from newtonhra.errors import InputError
from newtonhra.progress import Progress, part_of, silent

from ..workflow.packing import DATA, Packed, kinds_of, source_of

__all__ = ["from_orange", "to_orange"]

_EXACT = " (exact)"
_ORIGINAL = "newtongui_table"
"""A Python attribute, and not one of Orange's, so that no table derived from this one inherits it."""
_ORIGIN = "newtongui"
"""A key of ``Table.attributes``, which derived tables do inherit."""


class _Origin(dict[str, Any]):
    """What a table was made from. Orange copies attributes deeply, and saves them beside a table."""

    def __deepcopy__(self, memo: Any) -> _Origin:
        return self

    def __reduce__(self) -> Any:
        return dict, (self._summary(),)

    def __repr__(self) -> str:
        return repr(self._summary())

    def _summary(self) -> dict[str, Any]:
        return {key: item for key, item in self.items() if key not in ("columns", "places", "notes")}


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
    names = own_names = get_unique_names_duplicates([name or "unnamed" for name in packed["names"]])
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
    table.attributes[_ORIGIN] = _Origin(packed, names=own_names)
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
    packed = {"names": [variable.name for variable in kept], "columns": columns}
    origin = table.attributes.get(_ORIGIN)
    return packed | _inherited(packed, origin) if isinstance(origin, dict) else packed


def _inherited(packed: Packed, origin: Packed) -> Packed:
    """What still holds of the table that this one was derived from, for the columns that are still there."""
    found = source_of(origin)
    if origin.get("role") != DATA:
        return found
    names, warnings = packed["names"], list(origin.get("warnings", ()))
    chosen: dict[str, Any] = {}
    for name, kind in zip(origin["names"], kinds_of(origin), strict=True):
        if name in names:
            chosen.setdefault(kind, []).append(name)
        elif kind != "y":
            warnings.append(
                f"The column {quoted(name)} of the data is no longer in this table, so it is not used."
            )
    if "x" not in chosen:
        return found | {"warnings": warnings}
    derivatives = [name for name, kind in zip(origin["names"], kinds_of(origin), strict=True) if kind == "dy"]
    chosen["dy"] = list(takewhile(names.__contains__, derivatives))  # a second derivative is no first one
    if len(chosen.get("y", ())) < kinds_of(origin).count("y"):
        chosen.pop("y_uncertainty", None)  # they are paired with the values by their order
        warnings += ["Choose the columns of uncertainties anew."] * ("y_uncertainty" in kinds_of(origin))
    chosen = {kind: given[0] if kind[0] == "x" else given for kind, given in chosen.items()}
    types = origin.get("float_types") or ["float64"] * len(origin["names"]) * origin.get("doubles", False)
    inherited: Packed = {
        **{key: origin[key] for key in ("time_axis", "breaks") if key in origin},
        "chosen": chosen,
        "float_type_of": dict(zip(origin["names"], types, strict=False)),
        "warnings": warnings,
        "columns": [
            _as_written(name, texts, origin) for name, texts in zip(names, packed["columns"], strict=True)
        ],
    }
    return found | inherited


def _as_written(name: str, texts: list[str], origin: Packed) -> list[str]:
    """A double forgets trailing zeros, and they tell how precise a value is."""
    if name not in origin["names"] or "columns" not in origin:
        return texts
    written = origin["columns"][origin["names"].index(name)]
    pairs = zip(_doubles(written, silent) or (), written, strict=False)
    spelling = {_shortest(number): text for number, text in pairs if _holds(number, text)}
    return [spelling.get(text, text) for text in texts]
