"""The command-line options that say how to read FILE."""

from __future__ import annotations

import argparse
import re

from ..arithmetic import quoted
from ..errors import InputError
from ..reading import (
    DATE_ORDERS,
    DECIMAL_MARKS,
    DELIMITERS,
    HIDDEN_ROWS,
    THOUSANDS_MARKS,
    TIME_UNITS,
    ReadOptions,
)

__all__ = ["add_curve_columns", "add_input_options", "read_options"]

_ONE_WAY_ONLY = ("dy", "header", "hidden_rows", "date_order", "time_unit", "time_origin")


def add_input_options(parser: argparse.ArgumentParser, values: bool = True, two_way: bool = False) -> None:
    """Add FILE (as ``file``) and its options. With ``values=False`` the command needs only nodes."""
    parser.add_argument(
        "file",
        metavar="FILE",
        help="a text table, a workbook (xlsx, xls, ods), .npy, or - for standard input",
    )
    parser.set_defaults(needs_values=values)
    columns = parser.add_argument_group("columns", "COL is a name or a 1-based number.")
    overrides = parser.add_argument_group("reading FILE", "Each is worked out from the file unless given.")
    overrides.add_argument("--sheet", metavar="SHEET", help="the workbook's sheet, by name or number")
    if two_way:
        _add_two_way(columns, overrides)
        parser.set_defaults(unfold=False, **dict.fromkeys(_ONE_WAY_ONLY))
    else:
        _add_columns(columns, values)
        _add_one_way(overrides)
    _add_spelling(overrides)


def _add_two_way(columns: argparse._ArgumentGroup, overrides: argparse._ArgumentGroup) -> None:
    add = columns.add_argument
    add(
        "--x",
        metavar="COL",
        help="in the long form or in titled blocks, the column of x (default: the first)",
    )
    add("--y", metavar="COL", action="append", help="in the long form, the column of y (default: the next)")
    add("--z", metavar="COL", help="the column of values, or the title of a table (default: the next)")
    add = overrides.add_argument
    add("--table", metavar="K", help="which of several tables, by number or title (default: the first)")
    add(
        "--transpose",
        choices=("yes", "no"),
        help="swap x and y; for a square matrix, whether its second axis line heads the rows",
    )


def _add_columns(group: argparse._ArgumentGroup, values: bool) -> None:
    group.add_argument("--x", metavar="COL", help="the nodes (default: the first column of numbers or dates)")
    # A command on nodes alone still takes --y and --dy, so that one set of options serves every command.
    group.add_argument(
        "--y",
        metavar="COL",
        action="append",
        help="the values; repeat for several columns (default: the next column of numbers)"
        if values
        else argparse.SUPPRESS,
    )
    group.add_argument(
        "--dy",
        metavar="COL",
        action="append",
        help="the first derivatives; repeat for the second, third, ..." if values else argparse.SUPPRESS,
    )


def add_curve_columns(parser: argparse._ActionsContainer) -> None:
    """Add the reading options of a command that builds a curve. :func:`read_options` takes them up."""
    add = parser.add_argument
    add("--all-columns", action="store_true", help="take every column of numbers as values")
    add(
        "--break",
        dest="breaks",
        metavar="X",
        action="append",
        help="a jump or kink that no window crosses; two rows there are its two sides; repeatable",
    )
    add("--x-uncertainty-column", metavar="COL", help="the uncertainty of each node")
    add(
        "--y-uncertainty-column",
        metavar="COL",
        action="append",
        help="the uncertainty of each value; give it once for all columns of values, or once for each",
    )


def _add_one_way(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--table", metavar="K", help="which of several tables, by number or title (default: the longest)")
    add("--header", choices=("yes", "no"), help="whether the table's first line holds names")
    add("--transpose", choices=("yes", "no"), help="whether the nodes run along a line, not down a column")
    add("--unfold", action="store_true", help="read a table that is folded into columns such as 0, 1, ..., 9")
    add("--hidden-rows", choices=HIDDEN_ROWS, help="for a sheet's hidden rows (default: use, with a warning)")
    add("--date-order", choices=DATE_ORDERS, help="the order of day, month and year in dates like 01/02/2024")
    add("--time-unit", metavar="UNIT", help=f"the unit of nodes that are dates: {', '.join(TIME_UNITS)}")
    add("--time-origin", metavar="DATE", help="the date that becomes node 0 (default: the earliest)")


def _add_spelling(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--lines", metavar="A:B", help="read only these lines; A: and :B leave one end open")
    add("--encoding", metavar="NAME", help="such as utf-8, utf-16, cp1252 or gbk")
    add("--delimiter", metavar="MARK", help=f"between columns: {', '.join(DELIMITERS)}, or one character")
    add("--widths", metavar="W,W,...", help="the characters that each column takes, in place of a delimiter")
    add("--decimal", metavar="MARK", help=f"the decimal mark in FILE: {' or '.join(DECIMAL_MARKS)}")
    add("--thousands", metavar="MARK", help=f"between thousands: {', '.join(THOUSANDS_MARKS)}")
    add(
        "--missing",
        metavar="TEXT",
        action="append",
        help="also marks a missing value, as -999 may; repeatable",
    )


def read_options(namespace: argparse.Namespace) -> ReadOptions:
    """The options that were parsed, for :func:`newtonhra.reading.read_table`."""
    first_line, last_line = _line_range(namespace.lines)
    given = vars(namespace)
    of_x = given.get("x_uncertainty_column")
    return ReadOptions(
        x=_as_typed(namespace.x) if namespace.x is not None else None,
        y=tuple(map(_as_typed, namespace.y or ())),
        dy=tuple(map(_as_typed, namespace.dy or ())),
        values=namespace.needs_values,
        encoding=namespace.encoding,
        delimiter=namespace.delimiter,
        decimal=namespace.decimal,
        thousands=namespace.thousands,
        header=None if namespace.header is None else namespace.header == "yes",
        transpose=None if namespace.transpose is None else namespace.transpose == "yes",
        first_line=first_line,
        last_line=last_line,
        table=_table(namespace.table),
        widths=namespace.widths,
        unfold=namespace.unfold,
        hidden_rows=namespace.hidden_rows,
        sheet=_as_typed(namespace.sheet) if namespace.sheet is not None else None,
        missing=tuple(namespace.missing or ()),
        date_order=namespace.date_order,
        time_unit=namespace.time_unit,
        time_origin=namespace.time_origin,
        all_columns=given.get("all_columns", False),
        x_uncertainty=None if of_x is None else _as_typed(of_x),
        y_uncertainty=tuple(map(_as_typed, given.get("y_uncertainty_column") or ())),
        breaks=tuple(given.get("breaks") or ()),
    )


def _as_typed(name: str) -> str:
    """Under an ASCII locale, Python leaves the UTF-8 of an argument undecoded."""
    return name.encode("utf-8", "surrogateescape").decode("utf-8", "replace")


def _table(text: str | None) -> int | str | None:
    if text is None:
        return None
    return int(text) if re.fullmatch(r"\s*[-+]?[0-9]{1,18}\s*", text) else _as_typed(text)


def _line_range(text: str | None) -> tuple[int | None, int | None]:
    if text is None:
        return None, None
    match = re.fullmatch(r"(\d{1,12})?[:-](\d{1,12})?", text.strip())
    if match is None:
        raise InputError(f"--lines takes a range such as 61:81, 61: or :81, not {quoted(text)}.")
    first, last = (int(end) if end else None for end in match.groups())
    return first, last
