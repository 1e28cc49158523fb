"""Studies on disk. The format is described in docs/studies.md. No Qt."""

from __future__ import annotations

import codecs
import json
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import IO, Any

from newtonhra.errors import InputError
from newtonhra.limits import check_row_count
from newtonhra.output import atomic_write
from newtonhra.progress import Progress, silent

from .contents import Column, Moves, Study
from .grid import Grid
from .json_fields import STRIDE, Damage, field_of, number_or_blank, object_at, read_json, texts_of
from .migration import upgraded
from .roles import KINDS, NODE, ColumnRole, Stated, mended

FORMAT = "newtongui-study"
VERSION = 2
SUFFIX = ".newton"

_MOVE_KEYS = {False: "relative", True: "absolute"}


def is_study_file(path: Path) -> bool:
    """By its name, or by its first bytes. A pipe is never peeked into."""
    if path.suffix.lower() == SUFFIX:
        return True
    try:
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            start = stream.read(4096).removeprefix(codecs.BOM_UTF8).lstrip()
    except OSError:
        return False
    return start.startswith(b"{") and (FORMAT.encode() in start or path.suffix.lower() == ".json")


def save_study(study: Study, path: Path, progress: Progress = silent) -> None:
    """Write the file whole, or leave the old one as it was. Each row gets a line, so that diffs are short."""
    head = {
        "format": FORMAT,
        "version": VERSION,
        "title": study.title,
        "notes": study.notes,
        "formula": study.formula,
        "settings": study.settings,
        "active": study.active + 1,
    }
    with atomic_write(path) as stream:
        stream.write(json.dumps(head, indent=2).removesuffix("\n}"))
        _write_lines(stream, "columns", (_column_entry(study, column) for column in range(len(study.roles))))
        _write_lines(stream, "rows", _row_entries(study, progress))
        if study.grid is not None:
            stream.write(',\n  "grid": ')
            _write_nested(stream, study.grid.to_json(), "\n  ", progress)
        stream.write("\n}\n")


def _write_lines(stream: IO[str], key: str, entries: Iterable[Any]) -> None:
    stream.write(f',\n  "{key}": [')
    for index, entry in enumerate(entries):
        stream.write((",\n    " if index else "\n    ") + json.dumps(entry))
    stream.write("\n  ]")


def _write_nested(stream: IO[str], item: Any, indent: str, progress: Progress) -> None:
    """JSON in which each innermost list has a line."""
    if isinstance(item, dict):
        brackets, entries = "{}", [(f"{json.dumps(key)}: ", entry) for key, entry in item.items()]
    elif isinstance(item, list | tuple) and item and isinstance(item[0], dict | list | tuple):
        brackets, entries = "[]", [("", entry) for entry in item]
    else:
        stream.write(json.dumps(item))
        return
    for index, (label, entry) in enumerate(entries):
        progress(index / len(entries), "Saving")
        stream.write(f"{',' if index else brackets[0]}{indent}  {label}")
        _write_nested(stream, entry, indent + "  ", progress)
    stream.write(indent + brackets[1])


def _column_entry(study: Study, column: int) -> dict[str, Any]:
    role = study.roles[column]
    optional = {
        "of": None if role.of is None else role.of + 1,
        "order": role.order,
        "shown": role.shown,
        "uncertainty": role.stated.figure,
        "limits": role.stated.limits,
        "time_axis": study.time_axis if column == NODE else role.time_axis,
    }
    return {
        "name": study.names[column],
        "role": role.kind,
        **{k: item for k, item in optional.items() if item},
    }


def _row_entries(study: Study, progress: Progress) -> Iterator[dict[str, Any]]:
    moves = sorted((key, texts) for key, texts in study.moves.items() if any(texts))
    for index, cells in enumerate(zip(*study.columns, strict=True)):
        if index % STRIDE == 0:
            progress(index / study.row_count, "Saving")
        row: dict[str, Any] = {"cells": cells}
        if study.excluded[index]:
            row["excluded"] = True
        for (column, absolute), texts in moves:
            if texts[index]:
                listed = row.setdefault(_MOVE_KEYS[absolute], [])
                listed += [""] * (column - len(listed)) + [texts[index]]
        yield row


def load_study(path: Path, progress: Progress = silent) -> Study:
    """Raises ``InputError``, naming the cause and the place, for any file that cannot be used."""
    try:
        content = read_json(path, progress)
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise InputError(f'{path.name} is not a NewtonGUI study: it lacks "format": "{FORMAT}".')
        version = content.get("version")
        if type(version) is not int or version < 1:
            raise Damage('"version" must be a whole number from 1')
        if version > VERSION:
            raise InputError(
                f"{path.name} was saved by a newer NewtonGUI, in version {version} of the format. "
                f"This one reads up to version {VERSION}. Update NewtonGUI to open it."
            )
        return _study(upgraded(content, version, progress), progress)
    except Damage as damage:
        raise InputError(f"The study {path.name} is damaged: {damage}.") from None


def _study(content: dict[str, Any], progress: Progress) -> Study:
    settings = field_of(content, "settings", dict, {})
    for panel in settings:
        field_of(settings, panel, dict, place=" in the settings")
    names, roles = _columns(field_of(content, "columns", list))
    values = [column for column, role in enumerate(roles) if role.kind == "value"]
    active = field_of(content, "active", int, values[0] + 1) - 1
    if active not in values:
        raise Damage('"active" must be the number of a column of values')
    roles[active] = replace(roles[active], shown=True)
    time_axis, roles[NODE] = roles[NODE].time_axis, replace(roles[NODE], time_axis=None)
    columns, excluded, moves = _rows(field_of(content, "rows", list), len(names), progress)
    return Study(
        columns,
        names,
        excluded,
        moves.get((NODE, False), ("",) * len(excluded)),
        formula=field_of(content, "formula", str, ""),
        time_axis=time_axis,
        title=field_of(content, "title", str, ""),
        notes=texts_of(content, "notes", ()),
        settings=settings,
        roles=tuple(roles),
        active=active,
        other_moves={key: texts for key, texts in moves.items() if key != (NODE, False)},
        grid=_grid(field_of(content, "grid", dict, None)),
    )


def _columns(entries: list[Any]) -> tuple[tuple[str, ...], list[ColumnRole]]:
    names, roles = [], []
    for number, entry in enumerate(entries, 1):
        entry, place = object_at(entry, f"column {number}"), f" in column {number}"
        names.append(field_of(entry, "name", str, place=place))
        kind, of = field_of(entry, "role", str, place=place), field_of(entry, "of", int, None, place)
        if kind not in KINDS:
            raise Damage(f'"role"{place} must be one of {", ".join(KINDS)}')
        if (kind == "node") != (number == 1):
            raise Damage('the first column, and no other, must have the role "node"')
        role = ColumnRole(
            kind,
            None if of is None else of - 1,
            field_of(entry, "order", int, 0, place),
            field_of(entry, "shown", bool, False, place),
            Stated(
                field_of(entry, "uncertainty", str, "", place), field_of(entry, "limits", bool, False, place)
            ),
            _time_axis(field_of(entry, "time_axis", dict, None, place)),
        )
        roles.append(role)
    if not any(role.kind == "value" for role in roles):
        raise Damage('"columns" must hold the nodes and a column of values')
    consistent = list(mended(roles))
    for number, (role, other) in enumerate(zip(roles, consistent, strict=True), 1):
        if role.kind != other.kind:
            raise Damage(
                f'"of" in column {number} must be the number of a column that can have this {role.kind}'
            )
    return tuple(names), consistent


def _rows(rows: list[Any], width: int, progress: Progress) -> tuple[tuple[Column, ...], bytes, Moves]:
    check_row_count(len(rows))
    columns: list[list[str]] = [[] for _ in range(width)]
    excluded = bytearray(len(rows))
    moves: dict[tuple[int, bool], list[str]] = {}

    def listed(row: dict[str, Any], key: str, default: Any) -> tuple[str, ...]:
        texts = texts_of(row, key, default, place)
        if len(texts) > width:
            raise Damage(f'"{key}"{place} has more entries than there are "columns"')
        return texts

    for index, row in enumerate(rows):
        if index % STRIDE == 0:
            progress(index / len(rows), "Reading")
        rows[index] = None  # freed one by one, rather than all in one long pause
        place = f" in row {index + 1}"
        cells = listed(object_at(row, f"row {index + 1}"), "cells", ...)
        for column, cell in zip(columns, cells + ("",) * (width - len(cells)), strict=True):
            column.append(cell)
        if len(row) == 1:
            continue
        excluded[index] = field_of(row, "excluded", bool, False, place)
        for absolute, key in _MOVE_KEYS.items():
            for moved, text in enumerate(listed(row, key, ())):
                if number_or_blank(text, key, place):
                    if (moved, absolute) not in moves:
                        moves[moved, absolute] = [""] * len(rows)
                    moves[moved, absolute][index] = text
    return tuple(map(tuple, columns)), bytes(excluded), {key: tuple(texts) for key, texts in moves.items()}


def _grid(fields: dict[str, Any] | None) -> Grid | None:
    try:
        return None if fields is None else Grid.from_json(fields)
    except InputError as error:
        raise Damage(str(error).rstrip(".")) from None


def _time_axis(fields: dict[str, Any] | None) -> dict[str, Any] | None:
    if fields is None:
        return None
    from newtonhra.reading import DATE_ORDERS, TIME_UNITS, TimeAxis

    place = ' in "time_axis"'
    known = {key: field_of(fields, key, str, place=place) for key in ("origin", "unit")}
    known["date_order"] = field_of(fields, "date_order", str, None, place)
    try:
        if known["unit"] not in TIME_UNITS or known["date_order"] not in (None, *DATE_ORDERS):
            raise InputError("its unit or its date order is unknown")
        TimeAxis(**known).node(known["origin"], None)
    except InputError as error:
        raise Damage(f'"time_axis" cannot be used, since {error}'.rstrip(".")) from None
    return known
