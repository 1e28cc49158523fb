"""Studies on disk. The format is described in docs/studies.md. No Qt."""

from __future__ import annotations

import codecs
import json
import math
from pathlib import Path
from typing import Any

from newtonhra.arithmetic import parse_number, quoted
from newtonhra.errors import InputError, LimitError
from newtonhra.limits import MAX_FILE_BYTES, check_row_count
from newtonhra.output import atomic_write
from newtonhra.progress import Progress, silent

from .contents import Study

FORMAT = "newtongui-study"
VERSION = 1
SUFFIX = ".newton"
MAX_STUDY_BYTES = 2 * MAX_FILE_BYTES
"""Room for the largest table that can be imported, with the keys around its cells."""

_STRIDE = 1024
_KINDS = {str: "text", list: "a list", dict: "an object", bool: "true or false"}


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
        "names": study.names,
        "formula": study.formula,
        "time_axis": study.time_axis,
        "settings": study.settings,
    }
    with atomic_write(path) as stream:
        stream.write(json.dumps(head, indent=2).removesuffix("\n}") + ',\n  "rows": [')
        for index, (node, value, *derivatives) in enumerate(zip(*study.columns, strict=True)):
            if index % _STRIDE == 0:
                progress(index / study.row_count, "Saving")
            extras = {
                "derivatives": derivatives,
                "excluded": bool(study.excluded[index]),
                "delta": study.deltas[index],
            }
            row = {"node": node, "value": value, **{key: item for key, item in extras.items() if item}}
            stream.write((",\n    " if index else "\n    ") + json.dumps(row))
        stream.write("\n  ]\n}\n")


def load_study(path: Path, progress: Progress = silent) -> Study:
    """Raises ``InputError``, naming the cause and the place, for any file that cannot be used."""
    try:
        content = _read_json(path, progress)
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise InputError(f'{path.name} is not a NewtonGUI study: it lacks "format": "{FORMAT}".')
        version = content.get("version")
        if type(version) is not int or version < 1:
            raise _Damage('"version" must be a whole number from 1')
        if version > VERSION:
            raise InputError(
                f"{path.name} was saved by a newer NewtonGUI, in version {version} of the format. "
                f"This one reads up to version {VERSION}. Update NewtonGUI to open it."
            )
        return _study(content, progress)
    except _Damage as damage:
        raise InputError(f"The study {path.name} is damaged: {damage}.") from None


class _Damage(Exception):
    pass


def _read_json(path: Path, progress: Progress) -> Any:
    try:
        if path.stat().st_size > MAX_STUDY_BYTES:
            raise LimitError(f"A study takes at most {MAX_STUDY_BYTES // 10**6} MB; {path.name} is larger.")
        text = path.read_text("utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        raise _Damage(f"byte {error.start + 1} is not UTF-8 text") from None
    if not text or text.isspace():
        raise _Damage("the file is empty")
    seen = 0

    def watch(item: dict[str, Any]) -> dict[str, Any]:
        """Coming back into Python lets other threads run, and the user cancel."""
        nonlocal seen
        seen += 1
        if seen % _STRIDE == 0:
            progress(0.0, "Reading")
        return item

    try:
        return json.loads(text, object_hook=watch, parse_float=_finite, parse_constant=_finite)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it ends too early" if cut else "it is not valid JSON"
        raise _Damage(f"{cause}, at line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise _Damage("it is nested too deeply") from None
    except ValueError:
        raise _Damage("it holds an integer that is too long") from None


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise _Damage(f"{quoted(text)} is not a finite number")
    return number


def _field(owner: dict[str, Any], key: str, kind: type, default: Any = ..., place: str = "") -> Any:
    value = owner.get(key)
    if value is None:
        if default is ...:
            raise _Damage(f'"{key}"{place} is missing')
        return default
    if not isinstance(value, kind):
        raise _Damage(f'"{key}"{place} must be {_KINDS[kind]}')
    return value


def _texts(owner: dict[str, Any], key: str, default: Any = ..., place: str = "") -> tuple[str, ...]:
    items = _field(owner, key, list, default, place)
    if not all(isinstance(item, str) for item in items):
        raise _Damage(f'"{key}"{place} must be a list of texts')
    return tuple(items)


def _study(content: dict[str, Any], progress: Progress) -> Study:
    names = _texts(content, "names")
    if len(names) < 2:
        raise _Damage('"names" must name the nodes and the values')
    settings = _field(content, "settings", dict, {})
    for panel in settings:
        _field(settings, panel, dict, place=" in the settings")
    rows = _field(content, "rows", list)
    check_row_count(len(rows))
    columns: list[list[str]] = [[] for _ in names]
    excluded, deltas = bytearray(), []
    for index, row in enumerate(rows):
        if index % _STRIDE == 0:
            progress(index / len(rows), "Reading")
        rows[index] = None  # freed one by one, rather than all in one long pause
        place = f" in row {index + 1}"
        if not isinstance(row, dict):
            raise _Damage(f"row {index + 1} must be an object")
        cells = (_field(row, "node", str, place=place), _field(row, "value", str, place=place))
        cells += _texts(row, "derivatives", (), place)
        if len(cells) > len(names):
            raise _Damage(f'row {index + 1} has more cells than there are "names"')
        for column, cell in zip(columns, cells + ("",) * (len(names) - len(cells)), strict=True):
            column.append(cell)
        excluded.append(_field(row, "excluded", bool, False, place))
        deltas.append(_delta(_field(row, "delta", str, "", place), place))
    return Study(
        tuple(map(tuple, columns)),
        names,
        bytes(excluded),
        tuple(deltas),
        formula=_field(content, "formula", str, ""),
        time_axis=_time_axis(_field(content, "time_axis", dict, None)),
        title=_field(content, "title", str, ""),
        notes=_texts(content, "notes", ()),
        settings=settings,
    )


def _delta(text: str, place: str) -> str:
    try:
        if text:
            parse_number(text)
    except InputError as error:
        raise _Damage(f'"delta"{place} cannot be used, since {error}') from None
    return text


def _time_axis(fields: dict[str, Any] | None) -> dict[str, Any] | None:
    if fields is None:
        return None
    from newtonhra.reading import DATE_ORDERS, TIME_UNITS, TimeAxis

    place = ' in "time_axis"'
    known = {key: _field(fields, key, str, place=place) for key in ("origin", "unit")}
    known["date_order"] = _field(fields, "date_order", str, None, place)
    try:
        if known["unit"] not in TIME_UNITS or known["date_order"] not in (None, *DATE_ORDERS):
            raise InputError("its unit or its date order is unknown")
        TimeAxis(**known).node(known["origin"], None)
    except InputError as error:
        raise _Damage(f'"time_axis" cannot be used, since {error}'.rstrip(".")) from None
    return known
