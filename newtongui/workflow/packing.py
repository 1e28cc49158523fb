"""Tables as plain data, which Ewoks can hash, send to another process and store as JSON or HDF5.

Every cell is text with all its digits, as in a CSV export. So no double ever stands in for an exact number or
for a result beyond the range of doubles.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from newtonhra.arithmetic import Real, WideArray, exact_text, parse_number, to_real
from newtonhra.errors import InputError
from newtonhra.output import Table, cell_text
from newtonhra.progress import Progress, silent
from newtonhra.reading import DataTable, Places, ReadOptions, TimeAxis, read_columns

__all__ = [
    "DATA",
    "RESULT",
    "Packed",
    "pack_data",
    "pack_table",
    "reals",
    "source_of",
    "time_axis_of",
    "unpack_data",
    "unpack_table",
]

Packed = dict[str, Any]
"""``names`` and ``columns``; and, from a task, ``role``, ``notes``, ``warnings`` and more."""

DATA = "data"
"""The role of columns that are nodes, values, then first, second, ... derivatives."""
RESULT = "result"


def pack_table(table: Table, progress: Progress = silent) -> Packed:
    columns: list[list[str]] = []
    for column in table.columns:
        columns.append(texts := [])
        for row, cell in enumerate(column):
            if row % 4096 == 0:
                progress((len(columns) - 1 + row / len(table)) / len(table.columns), "Writing the cells")
            texts.append(cell_text(cell))
    return {
        "role": RESULT,
        "names": list(table.names),
        "columns": columns,
        "header": table.header,
        "notes": list(table.notes),
        "warnings": list(table.warnings),
    }


def pack_data(data: DataTable) -> Packed:
    packed: Packed = {
        "role": DATA,
        "names": [data.x_name, *data.y_names, *data.dy_names],
        "columns": [list(column) for column in (data.x_texts, *data.y_texts, *data.dy_texts)],
        "notes": list(data.notes),
        "warnings": list(data.warnings),
        "decimal": data.decimal,
        "doubles": data.doubles,
    }
    if isinstance(data.places, Places):
        packed["places"] = {"word": data.places.word, "numbers": list(data.places.numbers)}
    if data.time_axis:  # HDF5 cannot hold None
        packed["time_axis"] = {key: item for key, item in dataclasses.asdict(data.time_axis).items() if item}
    return packed


def source_of(packed: Mapping[str, Any]) -> Packed:
    """The entry that names the file behind a table, if any. It is handed on so that none overwrites it."""
    return {"source": packed["source"]} if "source" in packed else {}


def _is_list(item: Any) -> bool:
    return isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping)


def _text(cell: Any) -> str:
    """Other packages' tasks may send numbers. A float means that double."""
    if isinstance(cell, float) and math.isfinite(cell):
        return exact_text(Fraction(cell))
    return cell if type(cell) is str else cell_text(cell)


def _checked(packed: Mapping[str, Any]) -> tuple[tuple[str, ...], tuple[tuple[str, ...], ...]]:
    names, columns = packed.get("names", ""), packed.get("columns", "")
    if not (_is_list(names) and _is_list(columns) and all(map(_is_list, columns))):
        raise InputError('A table needs "names", a list of texts, and "columns", a list of lists of cells.')
    names, columns = tuple(map(str, names)), tuple(tuple(map(_text, column)) for column in columns)
    if not columns or len(names) != len(columns):
        raise InputError(f"A table needs a name for each column. It has {len(names)} for {len(columns)}.")
    for name, column in zip(names, columns, strict=True):
        if len(column) != len(columns[0]):
            raise InputError(
                f"The columns differ in length: {names[0]!r} has {len(columns[0])} rows, "
                f"and {name!r} has {len(column)}."
            )
    return names, columns


def _remarks(packed: Mapping[str, Any]) -> dict[str, Any]:
    return {kind: tuple(map(str, packed.get(kind, ()))) for kind in ("notes", "warnings")}


def time_axis_of(packed: Mapping[str, Any]) -> TimeAxis | None:
    """What the first column counts, if it was read from dates or times."""
    fields = packed.get("time_axis")
    return TimeAxis(fields["origin"], fields["unit"], fields.get("date_order")) if fields else None


def unpack_table(packed: Mapping[str, Any]) -> Table:
    """A table of text that is written just as the packed one would have been."""
    names, columns = _checked(packed)
    # As text, -inf would be taken for the start of a spreadsheet's formula.
    cells = tuple(
        tuple(-math.inf if cell == "-inf" else cell for cell in column) if "-inf" in column else column
        for column in columns
    )
    return Table(names, cells, bool(packed.get("header", True)), **_remarks(packed))


def unpack_data(
    packed: Mapping[str, Any], options: ReadOptions | None = None, progress: Progress = silent
) -> DataTable:
    """Nodes and values. A table that is not yet data, or any with ``options``, goes through the reader."""
    names, columns = _checked(packed)
    remarks, axis = _remarks(packed), time_axis_of(packed)
    if options is not None or packed.get("role") != DATA:
        data = read_columns(names, columns, options or ReadOptions(), progress)
        return dataclasses.replace(
            data,
            warnings=remarks["warnings"] + data.warnings,
            time_axis=axis if axis and data.x_name == names[0] else data.time_axis,
        )
    places = packed.get("places", {"word": "row", "numbers": range(1, len(columns[0]) + 1)})
    return DataTable(
        names[0],
        names[1:2],
        names[2:],
        columns[0],
        columns[1:2],
        columns[2:],
        Places([int(number) for number in places["numbers"]], str(places["word"])),
        time_axis=axis,
        decimal=str(packed.get("decimal", ".")),
        doubles=bool(packed.get("doubles", False)),
        **remarks,
    )


def _real(text: str) -> Real:
    if "/" in text:
        return to_real(parse_number(text))
    number = float(text or "nan")
    if 1e-300 < abs(number) < 1e300 or text in ("", "0", "0.0") or not Decimal(text).is_finite():
        return number
    return to_real(Fraction(Decimal(text)))


def reals(texts: Sequence[str]) -> WideArray:
    """A packed column as 53-bit numbers of any size: for a result, the very ones. An empty cell is NaN."""
    found = map(_real, texts)
    return WideArray.from_pairs(
        math.frexp(real) if isinstance(real, float) else (real.mantissa, real.exponent) for real in found
    )
