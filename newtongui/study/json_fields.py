"""Reading JSON that may be damaged, with messages that name the place. No Qt."""

from __future__ import annotations

import json
import math
from pathlib import Path
from typing import Any

from newtonhra.arithmetic import parse_number, quoted
from newtonhra.errors import InputError, LimitError
from newtonhra.limits import MAX_FILE_BYTES
from newtonhra.progress import Progress

MAX_STUDY_BYTES = 2 * MAX_FILE_BYTES
"""Room for the largest table that can be imported, with the keys around its cells."""

STRIDE = 1024
_KINDS = {str: "text", list: "a list", dict: "an object", bool: "true or false", int: "a whole number"}


class Damage(Exception):
    """A clause that completes "The study is damaged: ..."."""


def read_json(path: Path, progress: Progress) -> Any:
    try:
        if path.stat().st_size > MAX_STUDY_BYTES:
            raise LimitError(f"A study takes at most {MAX_STUDY_BYTES // 10**6} MB; {path.name} is larger.")
        text = path.read_text("utf-8-sig")
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except UnicodeDecodeError as error:
        raise Damage(f"byte {error.start + 1} is not UTF-8 text") from None
    if not text or text.isspace():
        raise Damage("the file is empty")
    seen = 0

    def watch(item: dict[str, Any]) -> dict[str, Any]:
        """Coming back into Python lets other threads run, and the user cancel."""
        nonlocal seen
        seen += 1
        if seen % STRIDE == 0:
            progress(0.0, "Reading")
        return item

    try:
        return json.loads(text, object_hook=watch, parse_float=_finite, parse_constant=_finite)
    except json.JSONDecodeError as error:
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it ends too early" if cut else "it is not valid JSON"
        raise Damage(f"{cause}, at line {error.lineno}, column {error.colno}") from None
    except RecursionError:
        raise Damage("it is nested too deeply") from None
    except ValueError:
        raise Damage("it holds an integer that is too long") from None


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise Damage(f"{quoted(text)} is not a finite number")
    return number


def field_of(owner: dict[str, Any], key: str, kind: type, default: Any = ..., place: str = "") -> Any:
    value = owner.get(key)
    if value is None:
        if default is ...:
            raise Damage(f'"{key}"{place} is missing')
        return default
    if type(value) is not kind:
        raise Damage(f'"{key}"{place} must be {_KINDS[kind]}')
    return value


def texts_of(owner: dict[str, Any], key: str, default: Any = ..., place: str = "") -> tuple[str, ...]:
    items = field_of(owner, key, list, default, place)
    if not all(isinstance(item, str) for item in items):
        raise Damage(f'"{key}"{place} must be a list of texts')
    return tuple(items)


def object_at(item: Any, what: str) -> dict[str, Any]:
    if not isinstance(item, dict):
        raise Damage(f"{what} must be an object")
    return item


def number_or_blank(text: str, key: str, place: str) -> str:
    try:
        if text:
            parse_number(text)
    except InputError as error:
        raise Damage(f'"{key}"{place} cannot be used, since {error}') from None
    return text
