"""The layout ``grid``: headings along the first row and column."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...arithmetic import quoted
from ...errors import InputError
from ...progress import silent
from ..spelling import ABSENT, DAMAGED, Kinds, as_written, filled_width, rough_value, shape
from ..to_grid import REMARK
from .contents import LIKELY, PLAIN, POSSIBLE, Reading, TwoWayTable
from .matrices import Headings, matrix_cells, title_of
from .stretches import Converter, Labelled, Stretch, alike, is_ordered, warn_of_unused

_LINES_ABOVE = 3


@dataclass(frozen=True)
class _Headed:
    """A body of rows under a line of headings."""

    certainty: int
    body: Stretch
    headings: Headings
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
    elif len(cells) > body.width or (len(cells) > start and Labelled.of(cells[body.lead]) is None):
        count = len(cells) - start  # the last columns are blank, or a row has too many cells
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
        certainty, corner = LIKELY if ordered and not _has_names(body, above) else POSSIBLE, []
    else:
        is_clear = headings[0].is_quantity and (len(cells) >= body.width or _lacks_a_corner(body, above))
        # A first row whose node is missing or damaged has the same look as a line of headings.
        is_row = _has_names(body, above) and body.grid.delimiter != " "
        is_row = is_row or (bool(corner) and Kinds()[shape(corner[-1])] in DAMAGED + ABSENT)
        certainty = PLAIN if ordered and is_clear and not is_row else LIKELY
    return _Headed(
        certainty, body, Headings(body, line, headings, " ".join(map(as_written, corner))), rows, above
    )


def _lacks_a_corner(body: Stretch, above: list[int]) -> bool:
    """Whether a short first line heads the others, and is not just a row that lacks a cell."""
    widths = [filled_width(body.grid.signatures[row]) for row in body.rows[:100]]
    return 2 * widths.count(body.width) > len(widths) and not _has_names(body, above)


def _has_names(body: Stretch, above: list[int]) -> bool:
    return bool(above) and sum(map(bool, body.cells(above[-1]))) == body.width - body.lead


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
    titles, spaced = [], body.grid.delimiter == " "
    between = [body.cells(line) for line in body.above if line > headings.line]
    if not (y_name or spaced) and [len(cells) for cells in between] == [body.lead + 1]:
        x_name, y_name = between[0][-1], x_name  # as pandas writes them
    for line in above:
        cells = body.cells(line)
        if len(cells) > body.lead + 1 and not any(cells[body.lead + 1 : -1]) and not spaced:
            x_name, y_name = x_name or cells[body.lead], y_name or cells[-1]  # a name that spans the headings
        elif spaced or not any(cells[body.lead + 1 :]):
            titles.append(body.text(line))
    names = rows[0].name(x_name or "x"), headings.cells[0].name(y_name or "y"), title_of(titles, body)
    x = converter.numbers(body, [cell.number for cell in rows], body.rows, "heading")
    cells_of_rows = matrix_cells(body, body.lead + 1, len(headings.cells), converter)
    converter.report.notes.append(
        f"Took {names[2]} from {body.span}, under the headings in {body.grid.place(headings.line)}."
    )
    return TwoWayTable(x, headings.numbers(converter), cells_of_rows, names)
