"""What the user says about a file. Whatever is left out is worked out from the file."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from ..arithmetic import quoted
from ..errors import InputError
from .time_axis import TIME_UNITS

Column = str | int
"""A column's name, in any letter case, or its 1-based number."""

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " "}
DECIMAL_MARKS = {"point": ".", "comma": ","}
THOUSANDS_MARKS = {"none": "", "comma": ",", "point": ".", "space": " ", "apostrophe": "'"}
DATE_ORDERS = ("dmy", "mdy", "ymd")


@dataclass(frozen=True)
class ReadOptions:
    """Plain data that survives JSON. ``None`` means "work it out". Marks may be given by name."""

    x: Column | None = None
    y: tuple[Column, ...] = ()
    """The value columns."""
    dy: tuple[Column, ...] = ()
    """The columns of first, second, ... derivatives of the one value column."""
    values: bool = True
    """False where only nodes are needed. Columns named in ``y`` are read all the same."""
    encoding: str | None = None
    delimiter: str | None = None
    """One character. A space stands for any run of blanks."""
    decimal: str | None = None
    thousands: str | None = None
    """Empty for a file that has no thousands separator."""
    header: bool | None = None
    """Whether the table's first line holds names."""
    transpose: bool | None = None
    """Whether the nodes run along a line instead of down a column."""
    first_line: int | None = None
    last_line: int | None = None
    table: int | None = None
    """Which of several tables, from 1."""
    sheet: str | int | None = None
    missing: tuple[str, ...] = ()
    """Further texts that mark a missing value, such as ``-999``."""
    date_order: str | None = None
    time_unit: str | None = None
    time_origin: str | None = None
    """The date that becomes node 0."""

    def __post_init__(self) -> None:
        for name, value in self._normalized().items():
            object.__setattr__(self, name, value)
        for name in ("first_line", "last_line", "table"):
            number = getattr(self, name)
            if number is not None and (type(number) is not int or number < 1):
                raise InputError(
                    f"The {name.replace('_', ' ')} must be a whole number from 1, not {number!r}."
                )
        if self.first_line and self.last_line and self.first_line > self.last_line:
            raise InputError(f"The line range {self.first_line}:{self.last_line} ends before it starts.")
        if self.decimal is not None and self.decimal == self.thousands:
            raise InputError("The decimal mark and the thousands separator must differ.")
        self._check_types()

    def _normalized(self) -> dict[str, Any]:
        return {
            "y": _several(self.y),
            "dy": _several(self.dy),
            "missing": tuple(map(str, _several(self.missing))),
            "delimiter": _delimiter(self.delimiter),
            "decimal": _choice(self.decimal, DECIMAL_MARKS, "decimal mark"),
            "thousands": _choice(self.thousands, THOUSANDS_MARKS, "thousands separator"),
            "date_order": _choice(self.date_order, {order: order for order in DATE_ORDERS}, "date order"),
            "time_unit": _choice(self.time_unit, {unit: unit for unit in TIME_UNITS}, "time unit"),
        }

    def _check_types(self) -> None:
        optional = [chosen for chosen in (self.x, self.sheet) if chosen is not None]
        for chosen in (*optional, *self.y, *self.dy):
            if isinstance(chosen, bool) or not isinstance(chosen, str | int):
                raise InputError(f"A column or a sheet is chosen by name or number, not by {chosen!r}.")
        for name, kind in (
            ("values", bool),
            ("header", bool),
            ("transpose", bool),
            ("encoding", str),
            ("time_origin", str),
        ):
            if not isinstance(getattr(self, name), kind | None):
                raise InputError(f"The option {name} must be a {kind.__name__}, not {getattr(self, name)!r}.")

    def to_dict(self) -> dict[str, Any]:
        """The options that differ from their defaults, ready for JSON."""
        return {
            field.name: list(value) if isinstance(value, tuple) else value
            for field in dataclasses.fields(self)
            if (value := getattr(self, field.name)) != field.default
        }

    @classmethod
    def from_dict(cls, given: Mapping[str, Any]) -> ReadOptions:
        known = [field.name for field in dataclasses.fields(cls)]
        for name in given:
            if name not in known:
                raise InputError(
                    f"{quoted(str(name))} is not a reading option. They are: {', '.join(known)}."
                )
        return cls(**given)


def _several(given: Any) -> tuple[Any, ...]:
    if given is None:
        return ()
    return tuple(given) if isinstance(given, list | tuple) else (given,)


def _choice(given: Any, choices: Mapping[str, str], what: str) -> str | None:
    if given is None or given in choices.values():
        return given
    if str(given).lower() in choices:
        return choices[str(given).lower()]
    raise InputError(f"The {what} must be one of {', '.join(choices)}, not {quoted(str(given))}.")


def _delimiter(given: Any) -> str | None:
    if given == "\\t":
        return "\t"
    if isinstance(given, str) and len(given) == 1 and not given.isalnum() and given not in '"\r\n.+-':
        return given
    return _choice(given, DELIMITERS, "delimiter")


DEFAULT_OPTIONS = ReadOptions()
