"""The layouts in which the values stand as a matrix: under headings, or with axes on lines of their own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ...arithmetic import quoted
from ...errors import InputError
from ...limits import check_grid_size
from ...progress import silent
from ..report import batches
from ..spelling import EMPTY, NUMBER, as_written, filled_width, rough_value
from ..to_grid import REMARK, cell_spans
from .contents import LIKELY, PLAIN, POSSIBLE, Reading, TwoWayTable
from .stretches import Converter, Labelled, Stretch, alike, is_ordered, warn_of_unused

_NAME_END = re.compile(r"\s+(?:vector|axis|values|breakpoints)\b|[,:;=(\[]| - ", re.IGNORECASE)
_LAST_UNIT = re.compile(r"[(\[]([^()\[\]]{1,12})[)\]]\W*$")
_DIRECTION = re.compile(r"\b(?:(rows?)|columns?)\b", re.IGNORECASE)
_LINES_ABOVE = 3


@dataclass(frozen=True)
class _Headings:
    """Numbers along one line."""

    stretch: Stretch
    line: int
    cells: list[Labelled]
    label: str
    """The words that go with them: a corner cell, or the title of an axis."""

    def numbers(self, converter: Converter) -> tuple[str, ...]:
        return converter.numbers(self.stretch, [cell.number for cell in self.cells], [self.line], "heading")


@dataclass(frozen=True)
class _Headed:
    """A body of rows under a line of headings."""

    certainty: int
    body: Stretch
    headings: _Headings
    rows: list[Labelled] | None
    """The headings of the rows; ``None`` where one is no number."""
    above: list[int]


def under_headings(stretches: Sequence[Stretch], converter: Converter) -> Reading | None:
    """Every stretch with column headings in or above its first line is a table."""
    found: list[_Headed] = []
    for before, stretch in zip([None, *stretches], stretches, strict=False):
        ways = filter(None, (_headed(*candidate) for candidate in _heading_lines(before, stretch)))
        way = max(ways, key=lambda way: way.certainty, default=None)
        follows = (
            found and before and before.page is stretch.page and found[-1].body.rows[-1] == before.rows[-1]
        )
        if follows and not (way and way.certainty == PLAIN) and (longer := _continued(found[-1], stretch)):
            found[-1] = longer
        elif way:
            found.append(way)
    if not found:
        return None
    certainty = max(way.certainty for way in found)
    found = [way for way in found if way.certainty >= min(certainty, LIKELY)]
    doubt = (
        f"The numbers in {found[0].body.grid.place(found[0].headings.line)} were taken as "
        "the headings of the columns, and the first column as those of the rows. "
        "If that is wrong, give --layout."
    )
    if any(map(_is_folded, found)):
        certainty, doubt = (
            LIKELY,
            "This looks like one long column, folded. To read it so, use lookup --unfold.",
        )
    elif 2 * sum(len(way.body.rows) for way in found) < max(len(stretch.rows) for stretch in stretches):
        certainty = min(certainty, LIKELY)  # a small matrix beside a long ordinary table

    def tables() -> list[TwoWayTable]:
        warn_of_unused(stretches, [way.body for way in found], converter.report)
        return [_headed_table(way, converter) for way in found]

    return Reading("grid", tables, certainty, doubt * (certainty < PLAIN))


def _continued(table: _Headed, stretch: Stretch) -> _Headed | None:
    """With the rows that go on after a blank line or a comment."""
    body = table.body
    if stretch.width > body.width or any(stretch.grid.signatures[line] != REMARK for line in stretch.above):
        return None
    rows = alike(stretch.columns([body.lead], silent)[0])
    if not rows or not table.rows or not is_ordered(table.rows[-2:] + rows):
        return None
    return replace(
        table, body=Stretch(body.page, body.rows + stretch.rows, body.above), rows=table.rows + rows
    )


def _is_folded(table: _Headed) -> bool:
    """Whether each row starts where the one before it ends, in its heading and in its values."""
    if not table.rows or len(table.rows) < 2 or len(table.headings.cells) < 5:
        return False
    first, second = (table.body.cells(row)[table.body.lead :] for row in table.body.rows[:2])
    cells = [cell.number for cell in (*table.rows[:2], *table.headings.cells[:2], table.headings.cells[-1])]
    x0, x1, y0, y1, last, *values = (rough_value(cell) or 0.0 for cell in (*cells, *first[-2:], *second[1:2]))
    steps_on = any(math.isclose(abs(x1 - x0), abs(last + extra)) for extra in (0, y1 - y0))
    return (
        y0 == 0
        and steps_on
        and len(values) == 3
        and abs(values[2] - values[1]) <= 2 * abs(values[1] - values[0])
    )


def _heading_lines(before: Stretch | None, stretch: Stretch) -> Iterator[tuple[Stretch, int, list[int]]]:
    """Each body, with a line that may head it and the lines of text above that."""
    for line in stretch.above[: -_LINES_ABOVE - 1 : -1]:
        yield stretch, line, [other for other in stretch.above if other < line]
    if before and before.page is stretch.page and len(before.rows) == 1 and len(stretch.above) <= 1:
        yield stretch, before.rows[0], before.above  # a line of units, or a blank one, lies between
    if len(stretch.rows) > 1:
        yield stretch.part(1), stretch.rows[0], stretch.above


def _headed(body: Stretch, line: int, above: list[int]) -> _Headed | None:
    cells, start = body.cells(line), body.lead + 1
    count = body.width - start
    if body.grid.delimiter == " ":  # words of the corner, and units, are cells of their own
        tail = cells[-2 * count :]
        if (
            count > 1
            and len(tail) == 2 * count
            and len(set(tail[1::2])) == 1
            and rough_value(tail[1]) is None
        ):
            cells[-2 * count :] = [
                f"{number} {unit}" for number, unit in zip(tail[::2], tail[1::2], strict=True)
            ]
    elif len(cells) > body.width:  # the last columns are blank
        count = len(cells) - start
    if count < 2 or len(cells) < count or (headings := alike(cells[-count:])) is None:
        return None
    corner = [cell for cell in cells[:-count] if cell]
    if len({cell.number for cell in headings}) < count:
        return None
    rows = alike(body.columns([body.lead], silent)[0])
    if rows is None and Labelled.of("".join(body.cells(body.rows[0])[body.lead : start])) is None:
        return None  # the rows have names or dates
    ordered = rows is not None and len(rows) > 1 and is_ordered(headings) and is_ordered(rows)
    if corner and rough_value(corner[-1]) is not None:
        if rows is None or len({cell.number for cell in rows}) < len(rows):
            return None
        certainty, corner = LIKELY if ordered else POSSIBLE, []
    else:
        is_clear = headings[0].is_quantity and (len(cells) >= body.width or _lacks_a_corner(body, above))
        certainty = PLAIN if ordered and is_clear else LIKELY
    return _Headed(
        certainty, body, _Headings(body, line, headings, " ".join(map(as_written, corner))), rows, above
    )


def _lacks_a_corner(body: Stretch, above: list[int]) -> bool:
    """Whether a short first line heads the others, and is not just a row that lacks a cell."""
    widths = [filled_width(body.grid.signatures[row]) for row in body.rows[:100]]
    has_names = bool(above) and len(body.cells(above[-1])) == body.width
    return 2 * widths.count(body.width) > len(widths) and not has_names


def _headed_table(found: _Headed, converter: Converter) -> TwoWayTable:
    body, headings, rows, above = found.body, found.headings, found.rows, found.above
    if rows is None:
        cells = body.columns([body.lead], silent)[0]
        bad = next(k for k, cell in enumerate(cells) if alike([cells[0], cell]) is None)
        cause = (
            f"{quoted(as_written(cells[bad]))} is not a number like the others"
            if cells[bad]
            else "it is missing"
        )
        raise InputError(
            f"The heading of the row in {body.grid.place(body.rows[bad])} cannot be used: {cause}."
        )
    x_name, _, y_name = (part.strip() for part in headings.label.partition("\\"))
    titles = []
    for line in above:
        cells = body.cells(line)
        if len(cells) > body.lead + 1 and not any(cells[body.lead + 1 : -1]) and body.grid.delimiter != " ":
            x_name, y_name = x_name or cells[body.lead], y_name or cells[-1]  # a name that spans the headings
        else:
            titles.append(body.text(line))
    names = rows[0].name(x_name or "x"), headings.cells[0].name(y_name or "y"), _title(titles, body)
    x = converter.numbers(body, [cell.number for cell in rows], body.rows, "heading")
    cells_of_rows = _matrix(body, body.lead + 1, len(headings.cells), converter)
    converter.report.notes.append(
        f"Took {names[2]} from {body.span}, under the headings in {body.grid.place(headings.line)}."
    )
    return TwoWayTable(x, headings.numbers(converter), cells_of_rows, names)


def _title(texts: Sequence[str], body: Stretch) -> str:
    sheet = body.page.sheet if len(body.page.sheets) > 1 else None
    return next((text for text in reversed(texts) if 0 < len(text) <= 60), sheet or "value")


def _matrix(body: Stretch, start: int, count: int, converter: Converter) -> tuple[tuple[str, ...], ...]:
    check_grid_size(len(body.rows), count)
    flat: list[str] = []
    for batch in batches(len(body.rows), converter.progress, "Reading cells", count):
        for row in body.rows[batch]:
            cells = body.grid.cells(row)
            if len(cells) < start + count and body.grid.delimiter == " ":
                cells = _aligned(body, row)
            flat += (cells + [""] * (start + count - len(cells)))[start : start + count]
    numbers = converter.numbers(body, flat, body.rows, "value")
    return tuple(numbers[at : at + count] for at in range(0, len(numbers), count))


def _aligned(body: Stretch, row: int) -> list[str]:
    """Between spaces, only its place on the line tells which cells of a short row are blank."""
    grid = body.grid
    full = next(other for other in body.rows if len(grid.signatures[other]) == body.width)
    columns, cells = cell_spans(grid.lines[full]), [""] * body.width
    for cell, (start, stop) in zip(grid.cells(row), cell_spans(grid.lines[row]), strict=True):
        under = [k for k, (left, right) in enumerate(columns) if left < stop and start < right]
        if (
            len(under) != 1
            or cells[under[0]]
            or not (start == columns[under[0]][0] or stop == columns[under[0]][1])
        ):
            raise InputError(
                f"Some cells of {grid.place(row)} are blank, and its layout does not tell which. "
                "Put a dash in each blank cell."
            )
        cells[under[0]] = cell
    return cells


def with_axis_lines(stretches: Sequence[Stretch], converter: Converter) -> Reading | None:
    """Every matrix whose height and width are the lengths of two lines of numbers before it is a table."""
    axes: list[_Headings] = []
    found: list[tuple[Stretch, _Headings, _Headings]] = []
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
    _, first, second = found[0]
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
    return Reading("axes", partial(_axis_tables, found, converter), PLAIN, obstacle=obstacle)


def _axis_lines(stretch: Stretch) -> list[_Headings]:
    """The first lines of a stretch, as far as they could be axes and are not just like its other rows."""
    found: list[_Headings] = []
    kinds = [stretch.grid.signatures[line].rstrip(EMPTY) for line in stretch.rows[:4]]
    for row, own in enumerate(kinds[:3]):
        is_labelled = set(own.lstrip(EMPTY)) != {NUMBER}
        stands_out = is_labelled or own != kinds[-1] or len(kinds) == 1 or (len(kinds) == 2 and len(own) > 3)
        if not stands_out or (axis := _axis(stretch, row)) is None:
            break
        found.append(axis)
    return found


def _axis(stretch: Stretch, row: int) -> _Headings | None:
    line = stretch.rows[row]
    kinds, cells = stretch.grid.signatures[line].rstrip(EMPTY), stretch.cells(line)
    start = len(kinds.rstrip(NUMBER))
    numbers = alike(cells[start:])
    if numbers is None or len(numbers) < 2 or not is_ordered(numbers):
        return None
    title = stretch.text(stretch.above[-1]) if row == 0 and stretch.above else ""
    return _Headings(stretch, line, numbers, " ".join(filter(None, cells[:start])) or title)


def _says(rows: _Headings, columns: _Headings) -> int:
    """1 if the labels say that these are the axes of the rows and of the columns, −1 if the reverse."""
    votes = [
        (1 if said[1] else -1) if (said := _DIRECTION.search(axis.label)) else 0 for axis in (rows, columns)
    ]
    return (votes[0] > votes[1]) - (votes[0] < votes[1])


def _fitting(axes: Sequence[_Headings], body: Stretch) -> tuple[_Headings, _Headings] | None:
    """The latest axes of the right lengths: that of the rows, and that of the columns."""
    height, width = len(body.rows), body.width - min(len(s) - len(s.lstrip(EMPTY)) for s in body.signatures)
    across = next((axis for axis in reversed(axes) if len(axis.cells) == width), None)
    down = next((axis for axis in reversed(axes) if len(axis.cells) == height and axis is not across), None)
    if across is None or down is None:
        return None
    return (across, down) if height == width and _says(down, across) < 0 else (down, across)


def _axis_tables(
    found: Sequence[tuple[Stretch, _Headings, _Headings]], converter: Converter
) -> list[TwoWayTable]:
    tables = []
    for body, down, across in found:
        turn = bool(converter.options.transpose)
        if turn and len(down.cells) == len(across.cells) and not _says(down, across):
            down, across, turn = across, down, False
        titles = [body.text(line) for line in body.above if line > max(down.line, across.line)]
        names = _axis_name(down.label, "x"), _axis_name(across.label, "y"), _title(titles, body)
        cells = _matrix(body, body.width - len(across.cells), len(across.cells), converter)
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
