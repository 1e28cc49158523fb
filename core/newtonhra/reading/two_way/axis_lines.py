"""The layout ``axes``: a bare matrix whose axes stand on lines of their own."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial

from ...errors import InputError
from ..spelling import EMPTY, NUMBER
from .contents import LIKELY, PLAIN, Reading, TwoWayTable
from .matrices import Headings, matrix_cells, title_of
from .stretches import Converter, Stretch, alike, is_ordered

_NAME_END = re.compile(r"\s+(?:vector|axis|values|breakpoints)\b|[,:;=(\[]| - ", re.IGNORECASE)
_LAST_UNIT = re.compile(r"[(\[]([^()\[\]]{1,12})[)\]]\W*$")
_DIRECTION = re.compile(r"\b(?:(rows?)|columns?)\b", re.IGNORECASE)


def with_axis_lines(stretches: Sequence[Stretch], converter: Converter) -> Reading | None:
    """Every matrix whose height and width are the lengths of two lines of numbers before it is a table."""
    axes: list[Headings] = []
    found: list[tuple[Stretch, Headings, Headings]] = []
    for stretch in stretches:
        axes = [axis for axis in axes if axis.stretch.page is stretch.page]
        own = _axis_lines(stretch)
        # The axes may stand right above the matrix, with nothing between.
        for skipped in range(min(len(own) + 1, len(stretch.rows) - 1)):
            if pair := _fitting(axes + own[:skipped], body := stretch.part(skipped)):
                axes += own[:skipped]
                found.append((body, *pair))
                break
        else:
            axes += own if len(stretch.rows) <= len(own) + 1 else []
    if not found:
        return None
    body, first, second = found[0]
    obstacle = None
    if (
        len(first.cells) == len(second.cells)
        and converter.options.transpose is None
        and not _says(first, second)
    ):
        place = first.stretch.grid.place
        obstacle = InputError(
            "The matrix is square, so either axis could head its rows. Give --transpose no if that is "
            f"the one in {place(first.line)}, or --transpose yes if it is the one in {place(second.line)}."
        )
    # An axis that looks just like the rows under it may be one of them.
    kinds = body.grid.signatures
    blends_in = any(
        a.line == body.rows[0] - 1 and kinds[a.line] == kinds[a.line + 1] for a in (first, second)
    )
    return Reading(
        "axes", partial(_axis_tables, found, converter), LIKELY if blends_in else PLAIN, obstacle=obstacle
    )


def _axis_lines(stretch: Stretch) -> list[Headings]:
    """The first lines of a stretch, as far as they could be axes and are not just like its other rows."""
    found: list[Headings] = []
    kinds = [stretch.grid.signatures[line].rstrip(EMPTY) for line in stretch.rows[:4]]
    for row, own in enumerate(kinds[:3]):
        is_labelled = set(own.lstrip(EMPTY)) != {NUMBER}
        stands_out = is_labelled or own != kinds[-1] or len(kinds) == 1 or (len(kinds) == 2 and len(own) > 3)
        follows_bare_axis = row == 1 and NUMBER * len(kinds[0]) == kinds[0]
        if not (stands_out or follows_bare_axis) or (axis := _axis(stretch, row)) is None:
            break
        found.append(axis)
    return found


def _axis(stretch: Stretch, row: int) -> Headings | None:
    line = stretch.rows[row]
    kinds, cells = stretch.grid.signatures[line].rstrip(EMPTY), stretch.cells(line)
    start = len(kinds.rstrip(NUMBER))
    numbers = alike(cells[start:])
    if numbers is None or len(numbers) < 2 or not is_ordered(numbers):
        return None
    title = stretch.text(stretch.above[-1]) if row == 0 and stretch.above else ""
    return Headings(stretch, line, numbers, " ".join(filter(None, cells[:start])) or title)


def _says(rows: Headings, columns: Headings) -> int:
    """1 if the labels say that these are the axes of the rows and of the columns, −1 if the reverse."""
    votes = [
        (1 if said[1] else -1) if (said := _DIRECTION.search(axis.label)) else 0 for axis in (rows, columns)
    ]
    return (votes[0] > votes[1]) - (votes[0] < votes[1])


def _fitting(axes: Sequence[Headings], body: Stretch) -> tuple[Headings, Headings] | None:
    """The latest axes of the right lengths: that of the rows, and that of the columns."""
    height, width = len(body.rows), body.width - min(len(s) - len(s.lstrip(EMPTY)) for s in body.signatures)
    across = next((axis for axis in reversed(axes) if len(axis.cells) == width), None)
    down = next((axis for axis in reversed(axes) if len(axis.cells) == height and axis is not across), None)
    if across is None or down is None:
        return None
    return (across, down) if height == width and _says(down, across) < 0 else (down, across)


def _axis_tables(
    found: Sequence[tuple[Stretch, Headings, Headings]], converter: Converter
) -> list[TwoWayTable]:
    tables = []
    for body, down, across in found:
        turn = bool(converter.options.transpose)
        if turn and len(down.cells) == len(across.cells) and not _says(down, across):
            down, across, turn = across, down, False
        titles = [body.text(line) for line in body.above if line > max(down.line, across.line)]
        names = _axis_name(down.label, "x"), _axis_name(across.label, "y"), title_of(titles, body)
        cells = matrix_cells(body, body.width - len(across.cells), len(across.cells), converter)
        converter.report.notes.append(
            f"Took {names[2]} from {body.span}, with the headings of its rows from "
            f"{down.stretch.grid.place(down.line)} "
            f"and those of its columns from {across.stretch.grid.place(across.line)}."
        )
        table = TwoWayTable(down.numbers(converter), across.numbers(converter), cells, names)
        tables.append(table.transposed() if turn else table)
    return tables


def _axis_name(label: str, default: str) -> str:
    """``Pitch angle vector, 36 entries (deg)`` gives ``Pitch angle (deg)``."""
    name = _NAME_END.split(label, maxsplit=1)[0].strip()
    if not 0 < len(name) <= 40:
        return default
    unit = _LAST_UNIT.search(label)
    return f"{name} ({unit[1]})" if unit and unit[1] != "-" and not _DIRECTION.search(unit[1]) else name
