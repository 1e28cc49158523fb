"""What the user says about a file. Whatever is left out is worked out from the file."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from ..arithmetic import quoted
from ..errors import InputError
from .to_columns import Column, ColumnSettings
from .to_grid import DELIMITERS, MAX_COLUMNS, GridSettings
from .to_numbers import TIME_UNITS, NumberSettings
from .to_tables import TableSettings

_Settings = TypeVar("_Settings", GridSettings, TableSettings, ColumnSettings, NumberSettings)

DECIMAL_MARKS = {"point": ".", "comma": ","}
THOUSANDS_MARKS = {"none": "", "comma": ",", "point": ".", "space": " ", "apostrophe": "'"}
HIDDEN_ROWS = ("use", "skip")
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
    table: int | str | None = None
    """Which of several tables: its number from 1, or its title."""
    sheet: str | int | None = None
    missing: tuple[str, ...] = ()
    """Further texts that mark a missing value, such as ``-999``."""
    date_order: str | None = None
    time_unit: str | None = None
    time_origin: str | None = None
    """The date that becomes node 0."""
    all_columns: bool = False
    """Whether every column of numbers is one of values, but for those named like an uncertainty."""
    x_uncertainty: Column | None = None
    y_uncertainty: tuple[Column, ...] = ()
    """One column for all the values, or one for each column of them."""
    breaks: tuple[str, ...] = ()
    """Nodes at which two rows may differ, as the two sides of a jump."""
    other_columns: bool = False
    """Whether to keep the columns that were not chosen, as ``DataTable.others``."""
    keep_conflicts: bool = False
    """Whether rows with one node and different values are kept, for an editor to mark, and not refused."""
    widths: tuple[int, ...] = ()
    """The characters that each column takes, in place of a delimiter. Also as text: ``2,2,2,9``."""
    unfold: bool = False
    """Whether each row holds the values at several nodes: its first number plus each column's heading."""
    hidden_rows: str | None = None
    """``use`` or ``skip``. Unless told, a sheet's hidden rows are used, with a warning."""

    def __post_init__(self) -> None:
        for name, value in self._normalized().items():
            object.__setattr__(self, name, value)
        for name in ("first_line", "last_line", "table"):
            number = getattr(self, name)
            if name == "table" and isinstance(number, str) and number.strip(" +-0123456789"):
                continue
            if number is not None and (type(number) is not int or number < 1):
                raise InputError(
                    f"The {name.replace('_', ' ')} must be a whole number from 1, not {number!r}."
                )
        if self.first_line and self.last_line and self.first_line > self.last_line:
            raise InputError(f"The line range {self.first_line}:{self.last_line} ends before it starts.")
        if self.decimal is not None and self.decimal == self.thousands:
            raise InputError("The decimal mark and the thousands separator must differ.")
        if self.widths and self.delimiter is not None:
            raise InputError("Columns have either a delimiter or fixed widths. Give only one of the two.")
        self._check_types()

    def _normalized(self) -> dict[str, Any]:
        return {
            "y": _several(self.y),
            "dy": _several(self.dy),
            "y_uncertainty": _several(self.y_uncertainty),
            "breaks": tuple(map(str, _several(self.breaks))),
            "widths": _widths(self.widths),
            "hidden_rows": _choice(
                self.hidden_rows, {word: word for word in HIDDEN_ROWS}, "choice for hidden rows"
            ),
            "missing": tuple(map(str, _several(self.missing))),
            "delimiter": _delimiter(self.delimiter),
            "decimal": _choice(self.decimal, DECIMAL_MARKS, "decimal mark"),
            "thousands": _choice(self.thousands, THOUSANDS_MARKS, "thousands separator"),
            "date_order": _choice(self.date_order, {order: order for order in DATE_ORDERS}, "date order"),
            "time_unit": _choice(self.time_unit, {unit: unit for unit in TIME_UNITS}, "time unit"),
        }

    def _check_types(self) -> None:
        optional = [chosen for chosen in (self.x, self.sheet, self.x_uncertainty) if chosen is not None]
        for chosen in (*optional, *self.y, *self.dy, *self.y_uncertainty):
            if isinstance(chosen, bool) or not isinstance(chosen, str | int):
                raise InputError(f"A column or a sheet is chosen by name or number, not by {chosen!r}.")
        for name, kind in (
            ("values", bool),
            ("unfold", bool),
            ("all_columns", bool),
            ("other_columns", bool),
            ("keep_conflicts", bool),
            ("header", bool),
            ("transpose", bool),
            ("encoding", str),
            ("time_origin", str),
        ):
            if not isinstance(getattr(self, name), kind | None):
                raise InputError(f"The option {name} must be a {kind.__name__}, not {getattr(self, name)!r}.")

    def _shared_with(self, settings: type[_Settings], **derived: Any) -> _Settings:
        """A stage's settings: its fields that are options too, and those derived from options."""
        names = {field.name for field in dataclasses.fields(settings)} & vars(self).keys()
        return settings(**{name: getattr(self, name) for name in names} | derived)

    @property
    def _needs_pairs(self) -> bool:
        return bool(self.values or self.y or self.dy or self.all_columns)

    @property
    def for_grid(self) -> GridSettings:
        return self._shared_with(
            GridSettings,
            needs_pairs=self._needs_pairs,
            comma_in_numbers="," in (self.decimal, self.thousands),
            transpose=bool(self.transpose),
        )

    @property
    def for_abridged_grid(self) -> GridSettings:
        """For a reader that takes rows as they stand, and so need not see them all."""
        return dataclasses.replace(self.for_grid, abridge=not (self.transpose or self.unfold))

    @property
    def for_tables(self) -> TableSettings:
        chosen = (self.x, *self.y, *self.dy)
        return self._shared_with(
            TableSettings,
            needs_pairs=self._needs_pairs,
            column_names=tuple(name for name in chosen if isinstance(name, str) and not name.isdigit()),
            columns_chosen=self.x is not None or bool(self.y),
            guided=(self.delimiter, self.first_line, self.last_line) != (None, None, None)
            or bool(self.widths),
        )

    @property
    def for_columns(self) -> ColumnSettings:
        return self._shared_with(
            ColumnSettings, delimiter_given=self.delimiter is not None or bool(self.widths)
        )

    @property
    def for_numbers(self) -> NumberSettings:
        return self._shared_with(NumberSettings)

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


def _widths(given: Any) -> tuple[int, ...]:
    parts = given.replace(",", " ").split() if isinstance(given, str) else list(map(str, _several(given)))
    if len(parts) > MAX_COLUMNS or not all(re.fullmatch(r"0*[1-9][0-9]{0,5}", part) for part in parts):
        raise InputError(f"The widths must be whole numbers from 1, such as 2,2,9, not {quoted(str(given))}.")
    return tuple(map(int, parts))


def _delimiter(given: Any) -> str | None:
    if given == "\\t":
        return "\t"
    if isinstance(given, str) and len(given) == 1 and not given.isalnum() and given not in '"\r\n.+-':
        return given
    return _choice(given, DELIMITERS, "delimiter")


DEFAULT_OPTIONS = ReadOptions()
