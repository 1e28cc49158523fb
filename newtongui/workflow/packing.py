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
from newtonhra.reading import DataTable, Places, ReadOptions, SideColumn, TimeAxis, TwoWayTable, read_columns

__all__ = [
    "DATA",
    "RESULT",
    "TWO_WAY",
    "Packed",
    "kinds_of",
    "pack_data",
    "pack_table",
    "pack_two_way",
    "reals",
    "source_of",
    "time_axis_of",
    "unpack_data",
    "unpack_table",
    "unpack_two_way",
]

Packed = dict[str, Any]
"""``names`` and ``columns``; and, from a task, ``role``, ``notes``, ``warnings`` and more."""

DATA = "data"
"""The role of a table whose columns are settled: nodes, values, then derivatives, unless it has ``kinds``."""
RESULT = "result"
TWO_WAY = "two-way"

_KINDS = ("x", "y", "dy", "x_uncertainty", "y_uncertainty")
"""What a column of data can be, under the names of the reader's options."""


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
    parts = [
        ("x", data.x_name, data.x_texts),
        *(("y", *column) for column in zip(data.y_names, data.y_texts, strict=True)),
        *(("dy", *column) for column in zip(data.dy_names, data.dy_texts, strict=True)),
        *(("x_uncertainty", side.name, side.texts) for side in [data.x_uncertainty] if side),
        *(("y_uncertainty", side.name, side.texts) for side in data.y_uncertainties),
    ]
    kinds, names, columns = map(list, zip(*parts, strict=True))
    packed: Packed = {
        "role": DATA,
        "names": names,
        "columns": [list(column[:]) for column in columns],
        "notes": list(data.notes),
        "warnings": list(data.warnings),
        "decimal": data.decimal,
        "doubles": data.doubles,
    }
    if kinds != kinds_of(packed):
        packed["kinds"] = kinds
    if data.breaks:
        packed["breaks"] = list(map(exact_text, data.breaks))
    if any(data.float_types):
        packed["float_types"] = list(data.float_types)
    if isinstance(data.places, Places):
        packed["places"] = {"word": data.places.word, "numbers": list(map(int, data.places.numbers))}
    if data.time_axis:  # HDF5 cannot hold None
        packed["time_axis"] = {key: item for key, item in dataclasses.asdict(data.time_axis).items() if item}
    return packed


def kinds_of(packed: Mapping[str, Any]) -> list[str]:
    """What each column of data is."""
    count = len(packed["names"])
    kinds = list(map(str, packed.get("kinds", ["x", "y", *["dy"] * count][:count])))
    if len(kinds) != count or kinds[0] != "x" or not set(kinds[1:]) <= set(_KINDS[1:]):
        raise InputError(
            f'The "kinds" of a table are x, then for each column one of {", ".join(_KINDS[1:])}.'
        )
    return kinds


def pack_two_way(table: Any) -> Packed:
    """From a ``TwoWayTable``, or a study's sheet. The names are the columns' headings."""
    return {
        "role": TWO_WAY,
        "names": [table.names[0], *table.y],
        "columns": [list(table.x), *map(list, zip(*table.cells, strict=True))],
        "quantities": list(table.names),
        "own_lists": table.own_lists,
    }


def unpack_two_way(packed: Mapping[str, Any]) -> TwoWayTable:
    (_, *y), (x, *columns) = _checked(packed)
    x_name, y_name, name = map(str, packed.get("quantities", ("x", "y", "value")))
    cells = tuple(zip(*columns, strict=True))
    return TwoWayTable(x, tuple(y), cells, (x_name, y_name, name), bool(packed.get("own_lists", False)))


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
    if options is not None or packed.get("role") != DATA:
        return _read(packed, names, columns, options or ReadOptions(), progress)
    kinds = kinds_of(packed)
    _, y, dy, of_x, of_y = (
        [
            SideColumn(name, texts)
            for name, texts, its in zip(names, columns, kinds, strict=True)
            if its == kind
        ]
        for kind in _KINDS
    )
    places = packed.get("places", {"word": "row", "numbers": range(1, len(columns[0]) + 1)})
    return DataTable(
        names[0],
        tuple(column.name for column in y),
        tuple(column.name for column in dy),
        columns[0],
        tuple(column.texts for column in y),
        tuple(column.texts for column in dy),
        Places([int(number) for number in places["numbers"]], str(places["word"])),
        time_axis=time_axis_of(packed),
        decimal=str(packed.get("decimal", ".")),
        doubles=bool(packed.get("doubles", False)),
        float_types=tuple(map(str, packed.get("float_types", ()))),
        x_uncertainty=of_x[0] if of_x else None,
        y_uncertainties=tuple(of_y),
        breaks=tuple(parse_number(str(text)) for text in packed.get("breaks", ())),
        **_remarks(packed),
    )


def _read(
    packed: Mapping[str, Any],
    names: Sequence[str],
    columns: Sequence[Sequence[str]],
    options: ReadOptions,
    progress: Progress,
) -> DataTable:
    """``chosen`` holds the columns of the data that a table was derived from. They stand unless told."""
    chosen = packed.get("chosen", {})
    is_told = options.x is not None or options.y or options.dy or options.all_columns
    inherited = {name: given for name, given in chosen.items() if not is_told and not getattr(options, name)}
    breaks = (*options.breaks, *packed.get("breaks", ()))
    data = read_columns(names, columns, dataclasses.replace(options, **inherited, breaks=breaks), progress)
    axis, types = time_axis_of(packed), packed.get("float_type_of", {})
    return dataclasses.replace(
        data,
        warnings=_remarks(packed)["warnings"] + data.warnings,
        time_axis=axis if axis and data.x_name == chosen.get("x", names[0]) else data.time_axis,
        float_types=tuple(types.get(name, "") for name in (data.x_name, *data.y_names)) if types else (),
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
