"""Which columns hold the nodes, the values, the derivatives and the uncertainties."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...arithmetic import quoted
from ...errors import InputError
from ..report import Report, joined, shortened
from ..spelling import ABSENT, CLOCK, DAMAGED, DATE, NUMBER, QUANTITIES, TEXT
from ..to_grid import Grid
from ..to_tables import counts_rows, without_unit
from .names import Columns
from .settings import Column, ColumnSettings

_INDEX_NAMES = {"#", "id", "idx", "index", "no", "no.", "nr", "nr.", "row", "i", "k"}
_SAMPLE = 200
_ZONE = re.compile(r"[+-]0\d[034][05]|[+-]1[0-4][03]0")


@dataclass(frozen=True)
class Choice:
    """Indices of columns, from 0."""

    x: int
    x_parts: tuple[int, ...]
    """Columns that complete a date: its time of day, and its zone."""
    y: tuple[int, ...]
    dy: tuple[int, ...]
    x_uncertainty: int | None = None
    y_uncertainty: tuple[int, ...] = ()
    """One for each column of values, or none."""
    others: tuple[int, ...] = ()
    """Columns that are kept beside those in use."""

    @property
    def used(self) -> tuple[int, ...]:
        of_x = () if self.x_uncertainty is None else (self.x_uncertainty,)
        return (self.x, *self.x_parts, *self.y, *self.dy, *of_x, *self.y_uncertainty)


def choose_columns(rows: Grid, columns: Columns, settings: ColumnSettings, report: Report) -> Choice:
    def found(wanted: Sequence[Column | None], option: str) -> tuple[int, ...]:
        return tuple(columns.find(column, option, report) for column in wanted if column is not None)

    y, dy = found(settings.y, "--y"), found(settings.dy, "--dy")
    of_x = found([settings.x_uncertainty], "--x-uncertainty-column")
    of_y = found(settings.y_uncertainty, "--y-uncertainty-column")
    used = {*y, *dy, *of_x, *of_y}
    needs_y = not y and (settings.values or settings.all_columns or bool(dy or of_y))
    x = _default_x(rows, columns, used, needs_y) if settings.x is None else found([settings.x], "--x")[0]
    x_parts = _date_parts(rows, columns, x)
    used |= {x, *x_parts}
    if settings.all_columns:
        y += tuple(columns.numeric(used))
    if needs_y and not y:
        y = (_default_y(rows, columns, x, used),)
    if len(y) > 1 and dy:
        raise InputError("Derivatives (--dy) belong to one column of values. Give only one --y with them.")
    if len(of_y) not in (0, 1, len(y)):
        raise InputError(
            f"There are {len(of_y)} columns of uncertainties for {len(y)} of values. "
            "Give --y-uncertainty-column once for all of them, or once for each."
        )
    choice = Choice(x, x_parts, y, dy, next(iter(of_x), None), of_y * len(y) if len(of_y) == 1 else of_y)
    passed = {*(range(x) if settings.x is None else ()), *(range(x, y[0]) if needs_y else ())}
    passed.update(range(len(columns)) if settings.all_columns else ())
    _warn_of_passed(columns, sorted(passed.difference(choice.used)), report)
    if settings.x is None and y:
        _warn_of_unlikely(rows, columns, choice, report)
    if hidden := [columns.described(column) for column in choice.used if column in columns.hidden]:
        report.notes.append(f"Hidden in the sheet, and used as asked: {shortened(hidden)}.")
    if not settings.other_columns:
        return choice
    offered = (k for k in columns.uncertainties if columns.kinds[k] not in ABSENT and k not in columns.hidden)
    dates = (k for k in columns.shown(DATE) if columns.kinds[k + 1 : k + 2] != [CLOCK])
    return replace(
        choice, others=tuple(sorted({*columns.shown(NUMBER), *dates, *offered}.difference(choice.used)))
    )


def describe_choice(columns: Columns, choice: Choice, settings: ColumnSettings, report: Report) -> None:
    roles = {
        "nodes": (choice.x, *choice.x_parts),
        "values": choice.y,
        "derivatives": choice.dy,
        "nodes' uncertainties": () if choice.x_uncertainty is None else (choice.x_uncertainty,),
        "values' uncertainties": tuple(dict.fromkeys(choice.y_uncertainty)),
    }
    parts = [
        f"{role} from {shortened(list(map(columns.described, used)))}" for role, used in roles.items() if used
    ]
    report.notes.append(f"Took the {'; '.join(parts)}.")
    if not choice.y or choice.others:
        return
    if not (settings.y or settings.dy) and (unused := columns.numeric(set(choice.used))):
        more = f" or {len(unused) - 1:,} more" if len(unused) > 1 else ""
        report.notes.append(
            f"Did not use {columns.described(unused[0])}{more}. Choose columns with --y and --dy."
        )
    for axis, owners, given in (
        ("x", [choice.x], choice.x_uncertainty is not None),
        ("y", choice.y, choice.y_uncertainty),
    ):
        offered = [
            k for k, owner in columns.uncertainties.items() if owner in owners and k not in choice.used
        ]
        if offered and not given:
            report.notes.append(
                f"Named like an uncertainty: {joined(list(map(columns.described, offered[:12])))}. "
                f"To use it as one, give --{axis}-uncertainty-column."
            )


def _default_x(rows: Grid, columns: Columns, used: set[int], needs_y: bool) -> int:
    numeric = columns.numeric(used)
    times = [k for k in columns.shown(DATE + CLOCK) if k not in used]
    if times and (len(numeric) <= needs_y or times[0] < numeric[0]):
        return times[0]
    # A station's number may stand before the time in every row.
    if (
        times
        and times[0] < numeric[-1]
        and _varies(rows, times[0])
        and not any(_varies(rows, k) for k in numeric if k < times[0])
    ):
        return times[0]
    if not numeric:
        raise InputError(f"No column is left for the nodes. Choose one with --x. {columns.offer()}")
    return numeric[0]


def _varies(rows: Grid, column: int) -> bool:
    """Judged by lines from all over the table."""
    sample = [*rows.lines[:: len(rows.lines) // _SAMPLE + 1], rows.lines[-1]]
    return len({"".join(rows.split(line)[column : column + 1]) for line in sample}) > 1


def _default_y(rows: Grid, columns: Columns, x: int, used: set[int]) -> int:
    column = columns.next_numeric(x, used)
    if column is not None:
        return column
    if rest := [k for k in columns.shown(NUMBER) if k not in used]:
        return rest[0]  # with no values beside it, it is not their uncertainty
    if columns.is_index(0) and 0 not in used:
        raise InputError(
            f"The table has only one named column of numbers, {quoted(columns.name(x))}. "
            f"To take its unnamed first column as the nodes, give --x 1 --y {x + 1}."
        )
    if hidden := [k for k in sorted(columns.hidden - used) if columns.kinds[k : k + 1] == [NUMBER]]:
        raise InputError(
            f"Only {columns.described(hidden[0])} could hold the values, and it is hidden in the sheet. "
            f"To use it, give --y {hidden[0] + 1}."
        )
    spoiled = [k for k in columns.shown(TEXT + DAMAGED + ABSENT) if k > x and k not in used]
    if spoiled:
        return spoiled[0]  # reading it will name the line and the cause
    raise InputError(
        f"The table in {rows.span(range(len(rows.lines)))} has only one column of numbers, "
        "and values are needed beside the nodes. If it has more, give --delimiter."
    )


def _date_parts(rows: Grid, columns: Columns, x: int) -> tuple[int, ...]:
    if "".join(columns.kinds[x : x + 2]) != DATE + CLOCK:
        return ()
    sample = list(map(rows.split, rows.lines[:20]))
    if any(":" in "".join(cells[x : x + 1]) for cells in sample):
        return ()
    zones = ["".join(cells[x + 2 : x + 3]) for cells in sample]
    zoned = rows.delimiter == " " and all(map(_ZONE.fullmatch, zones))
    return (x + 1, x + 2) if zoned else (x + 1,)


def _warn_of_passed(columns: Columns, passed: list[int], report: Report) -> None:
    for column in passed:
        kind, described = columns.kinds[column], columns.described(column)
        if column in columns.hidden:
            if kind in QUANTITIES:
                report.notes.append(f"The {described} is hidden in the sheet, and was skipped.")
        elif column in columns.uncertainties:
            continue
        elif columns.is_index(column):
            report.notes.append(f"Column {column + 1} has no name, and was skipped as an index.")
        elif kind == DAMAGED or (kind == TEXT and columns.counts[column][NUMBER]):
            report.warnings.append(
                f"The {described} was skipped, since most of it is not plain numbers. "
                "Choose the columns with --x and --y."
            )
        elif kind in ABSENT and columns.given_names[column]:
            report.warnings.append(
                f"The {described} was skipped, since it has no values. Choose the columns with --x and --y."
            )


def _warn_of_unlikely(rows: Grid, columns: Columns, choice: Choice, report: Report) -> None:
    x_name, y_name = (without_unit(columns.given_names[column]) for column in (choice.x, choice.y[0]))
    if (x_name, y_name) == ("y", "x") and choice.x < choice.y[0]:
        report.warnings.append(
            "The column called y comes first, so it was taken as the nodes. "
            "For the reverse, give --x x --y y."
        )
    elif (
        x_name in _INDEX_NAMES
        and (columns.numeric(set(choice.used)) or len(choice.y) > 1)
        and counts_rows(rows, range(len(rows.lines)), choice.x)
    ):
        report.warnings.append(
            f"The nodes come from {columns.described(choice.x)}, which only counts the rows. "
            "Choose another with --x."
        )
