"""The layouts in which values stand in columns: the long form, and a sheet or a titled block for each y."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain

from ...arithmetic import quoted
from ...errors import InputError
from ...limits import check_grid_size
from ...progress import silent
from ..report import shortened
from ..spelling import EMPTY, NUMBER, as_written, comparable, tidy
from ..to_columns import Column
from ..to_tables import without_unit
from .contents import HOLE, LIKELY, PLAIN, POSSIBLE, Reading, TwoWayTable
from .stretches import NUMERAL, Converter, Labelled, Stretch, warn_of_unused

_CALENDAR = re.compile(r"y(?:ea)?r|yyyy|mo(?:n(?:th)?)?|day|doy|h(?:ou)?r|week|quarter", re.IGNORECASE)
_UNNAMED_SHEET = re.compile(
    r"(?:sheet|tabelle|feuil(?:le)?|hoja|foglio|blad|planilha|table|page) ?\d+", re.IGNORECASE
)
_LAST_WORDS = re.compile(r"[^\d,;:()]*?\s*[=:@]?\s*$")
_SAMPLE = 5_000
_MOST_TABLES = 50


@dataclass(frozen=True)
class NamedColumns:
    """The columns of numbers of a stretch, and their names."""

    names: dict[int, str]
    header: int | None

    @classmethod
    def of(cls, stretch: Stretch) -> NamedColumns:
        numeric = [k for k in range(stretch.width) if any(s[k : k + 1] == NUMBER for s in stretch.signatures)]
        headers = [
            line
            for line in stretch.above[-2:]
            if len(cells := stretch.cells(line)) == stretch.width and all(cells[k] for k in numeric[1:])
            if not any("=" in cell or NUMERAL.fullmatch(as_written(cell)) for cell in cells)
        ]
        cells = stretch.cells(headers[0]) if headers else [""] * stretch.width
        return cls({k: cells[k] for k in numeric}, headers[0] if headers else None)

    def find(self, wanted: Column, option: str) -> int:
        text = str(wanted).strip().lower()
        for spelling in (str.lower, lambda name: without_unit(name).lower()):
            named = [k for k, name in self.names.items() if spelling(name) == text]
            if named and isinstance(wanted, str):
                return next((k for k in named if self.names[k] == wanted), named[0])
        if text.isdecimal() and len(text) < 9 and int(text) - 1 in self.names:
            return int(text) - 1
        choices = shortened([f"{k + 1} ({name})" if name else str(k + 1) for k, name in self.names.items()])
        raise InputError(
            f"There is no column of numbers {quoted(str(wanted))} for {option}. Choose from {choices}."
        )

    def roles(self, wanted: dict[str, Column | None], z: Column | None) -> tuple[list[int], list[int]]:
        """The columns of the headings, and those of values. What is not named takes the next that is free."""
        given = {
            option: self.find(name, option)
            for option, name in {**wanted, "--z": z}.items()
            if name is not None
        }
        if len(set(given.values())) < len(given):
            raise InputError(f"{' and '.join(given)} must name different columns.")
        free = (k for k in self.names if k not in given.values())
        headings = [given[option] if option in given else next(free) for option in wanted]
        return headings, [given["--z"]] if z is not None else list(free)[:_MOST_TABLES]

    def value_name(self, column: int, among: Sequence[int]) -> str:
        return self.names[column] or ("value" if len(among) == 1 else f"column {column + 1}")


def long_form(stretches: Sequence[Stretch], converter: Converter, z: Column | None) -> Reading | None:
    """Stretches of one width are joined where no title parts them, as in files for gnuplot."""
    groups: list[Stretch] = []
    widths: list[int] = []
    for stretch in stretches:
        last = groups[-1] if groups else None
        if last and last.page is stretch.page and widths[-1] == stretch.width and _continues(last, stretch):
            last.rows += stretch.rows
        else:
            groups.append(stretch.part(0))
            widths.append(stretch.width)
    wide = [group for group in groups if len(NamedColumns.of(group).names) >= 3]
    if not wide:
        return None
    body = max(wide, key=lambda group: len(group.rows))
    columns, options = NamedColumns.of(body), converter.options
    wanted = {"--x": options.x, "--y": options.y[0] if options.y else None}
    try:
        headings, values = columns.roles(wanted, z)
    except InputError as error:
        return Reading("long", list, POSSIBLE, obstacle=error)
    x, y = body.part(0, _SAMPLE).columns(headings, silent)
    count, (x_count, y_count) = len(x), (len(set(x)), len(set(y)))
    names = [columns.names[k] or default for k, default in zip(headings, "xy", strict=True)]
    doubt, certainty = "", LIKELY
    if 2 * y_count > count:
        certainty = LIKELY if 2 * x_count <= count else POSSIBLE
        doubt = f"Few rows have the same {names[1]}, so there is little to interpolate in." + (
            f" If each {names[0]} has its own list of {names[1]}, "
            f"give --x {headings[1] + 1} --y {headings[0] + 1}."
            if certainty == LIKELY
            else " Scattered points are no two-way table."
        )
    elif min(x_count, y_count) > 1 and x_count < count == len(set(zip(x, y, strict=True))):
        certainty = LIKELY if any(_CALENDAR.fullmatch(name) for name in names) else PLAIN
    elif y_count == 1:
        certainty = POSSIBLE

    def tables() -> list[TwoWayTable]:
        warn_of_unused(stretches, [body], converter.report)
        return _long_tables(body, columns, headings, values, converter)

    return Reading("long", tables, certainty, doubt)


def _continues(earlier: Stretch, stretch: Stretch) -> bool:
    return {stretch.text(line) for line in stretch.above} <= {earlier.text(line) for line in earlier.above}


def _long_tables(
    body: Stretch, columns: NamedColumns, headings: list[int], values: list[int], converter: Converter
) -> list[TwoWayTable]:
    cells = body.columns(headings + values, converter.progress)
    x, y = (converter.numbers(body, column, body.rows, "heading") for column in cells[:2])
    x_name, y_name = (columns.names[k] or default for k, default in zip(headings, "xy", strict=True))
    converter.report.notes.append(
        f"Took x from column {headings[0] + 1} and y from column {headings[1] + 1}, in {body.span}."
    )
    lists = {
        (x_name, y_name, columns.value_name(k, values)): converter.numbers(body, column, body.rows, "value")
        for k, column in zip(values, cells[2:], strict=True)
    }
    return _gathered(x, y, lists, [(body, row) for row in body.rows])


def _gathered(
    x: Sequence[str],
    y: Sequence[str],
    lists: Mapping[tuple[str, str, str], Sequence[str]],
    lines: Sequence[tuple[Stretch, int]],
) -> list[TwoWayTable]:
    """A table for each list of values, over all the x and y that occur."""

    def place(entry: int) -> str:
        return Stretch(lines[entry][0].page, [lines[entry][1]]).span

    for name, texts in (("x", x), ("y", y)):
        if "" in texts:
            raise InputError(
                f"There is no {name} in {place(texts.index(''))}. Fill it in, or remove that row."
            )
    (xs, rows), (ys, columns) = _ranked(x), _ranked(y)
    check_grid_size(len(xs), len(ys))
    width, tables = len(ys), []
    spots = [rows[a] * width + columns[b] for a, b in zip(x, y, strict=True)]
    for names, values in lists.items():
        flat = [""] * (len(xs) * width)
        for entry, (spot, value) in enumerate(zip(spots, values, strict=True)):
            if (known := flat[spot]) not in ("", HOLE) and value and comparable(known) != comparable(value):
                raise InputError(
                    f"There are two values at {names[0]} = {x[entry]}, {names[1]} = {y[entry]}: in "
                    f"{place(spots.index(spot))} and in {place(entry)}. Remove one, or choose other columns "
                    "with --x, --y and --z."
                )
            flat[spot] = value or known or HOLE
        own_lists = "" in flat
        flat = flat if own_lists else ["" if cell == HOLE else cell for cell in flat]
        cells = tuple(tuple(flat[at : at + width]) for at in range(0, len(flat), width))
        tables.append(TwoWayTable(xs, ys, cells, names, own_lists))
    return tables


def _ranked(texts: Sequence[str]) -> tuple[tuple[str, ...], dict[str, int]]:
    """The distinct numbers from the smallest up, and the rank of each spelling."""
    values = {text: comparable(text) for text in dict.fromkeys(texts)}
    spellings = {value: text for text, value in reversed(values.items())}
    ranks = {value: rank for rank, value in enumerate(sorted(spellings))}
    return tuple(spellings[value] for value in ranks), {text: ranks[value] for text, value in values.items()}


def titled_blocks(stretches: Sequence[Stretch], converter: Converter, z: Column | None) -> Reading | None:
    """Blocks whose titles differ in a number, which is their y."""
    blocks: list[Stretch] = []
    waiting: list[int] = []
    for stretch in stretches:
        # A title may be only a number.
        bare = stretch.grid.signatures[stretch.rows[0]].strip(EMPTY) == NUMBER
        above = waiting + stretch.above + stretch.rows[:bare]
        waiting = above if len(stretch.rows) == bare else []
        if not waiting:
            blocks.append(Stretch(stretch.page, stretch.rows[bare:], above))
    blocks = [block for block in blocks if len(NamedColumns.of(block).names) >= 2]
    if len(blocks) < 2 or (titled := _titles(blocks)) is None:
        return None
    titles, doubt = titled
    if len({len(NamedColumns.of(block).names) for block in blocks}) > 1:
        return None
    is_plain = titles[0].is_quantity and bool(titles[0].prefix or titles[0].unit)
    certainty = PLAIN if is_plain and min(len(block.rows) for block in blocks) > 1 else LIKELY
    return Reading("blocks", partial(_block_tables, blocks, titles, converter, z), certainty, doubt)


def _rows_of_text(block: Stretch) -> list[int]:
    """Lines between a block's names and its rows that hold numbers, such as ``Sat., 2675``."""
    header = NamedColumns.of(block).header
    after = [line for line in block.above if header is not None and line > header]
    return [line for line in after if block.grid.signatures[line].rstrip(EMPTY)[block.width - 1 :] == NUMBER]


def _titles(blocks: Sequence[Stretch]) -> tuple[list[Labelled], str] | None:
    sheets = [block.page.sheet or "" for block in blocks]
    titles = [[line for line in block.above if line not in _rows_of_text(block)] for block in blocks]
    candidates = [
        [block.text(lines[-back]) for block, lines in zip(blocks, titles, strict=True)]
        for back in range(1, min(map(len, titles)) + 1)
    ]
    if not any(map(_UNNAMED_SHEET.fullmatch, sheets)):
        candidates.append(sheets)
    found: list[list[Labelled]] = []
    for texts in candidates[:4] + candidates[4:][-1:]:
        numbers = [list(NUMERAL.finditer(tidy(text))) for text in texts]
        for matches in zip(*numbers, strict=False):
            labelled = [_in_title(match) for match in matches]
            words = {(item.prefix.replace(" ", ""), item.unit) for item in labelled}
            if len({item.number for item in labelled}) == len(blocks) and len(words) == 1:
                found.append(labelled)
    if not found:
        return None
    best = max(found, key=lambda titles: (titles[0].is_quantity, titles[0].prefix.endswith("=")))
    rivals = {tuple(title.number for title in titles) for titles in found if titles[0].is_quantity}
    taken = " ".join(filter(None, (best[0].prefix, best[0].number, best[0].unit)))
    return best, f"The titles differ in several numbers. Took y as in {quoted(taken)}." * (len(rivals) > 1)


def _in_title(match: re.Match[str]) -> Labelled:
    before = _LAST_WORDS.search(match.string[: match.start()])
    words = before[0].replace("=", " = ").split() if before else []
    unit = re.match(r"\s*([^\s,;:()\d][^\s,;:()]*)?", match.string[match.end() :])
    prefix = " ".join(words[-2:] if words[-1:] == ["="] else words[-1:])
    return Labelled(prefix, match[0], (unit and unit[1]) or "")


def _block_tables(
    blocks: Sequence[Stretch], titles: Sequence[Labelled], converter: Converter, z: Column | None
) -> list[TwoWayTable]:
    columns = NamedColumns.of(blocks[0])
    headings, values = columns.roles({"--x": converter.options.x}, z)
    y: list[str] = []
    parts: list[list[tuple[str, ...]]] = []
    for block, title in zip(blocks, titles, strict=True):
        own = NamedColumns.of(block)
        for line in _rows_of_text(block):
            converter.report.warnings.append(f"Left out {block.grid.place(line)}, which has no number for x.")
        if own.header is not None and sorted(own.names.values()) == sorted(columns.names.values()):
            wanted = [own.find(columns.names[k], "--z") for k in headings + values]
        else:
            places = dict(zip(columns.names, own.names, strict=True))
            wanted = [places[k] for k in headings + values]
        cells = block.columns(wanted, converter.progress)
        parts.append(
            [
                converter.numbers(block, c, block.rows, "value" if k else "heading")
                for k, c in enumerate(cells)
            ]
        )
        y += converter.numbers(block, [title.number], block.above[-1:] or block.rows[:1], "heading") * len(
            block.rows
        )
    x, *lists = (list(chain.from_iterable(column)) for column in zip(*parts, strict=True))
    names = columns.names[headings[0]] or "x", titles[0].name("y").removeprefix("at ")
    converter.report.notes.append(
        f"Took {names[1]} from the titles of {len(blocks):,} blocks or sheets, "
        f"and x from column {headings[0] + 1}."
    )
    named = {(*names, columns.value_name(k, values)): texts for k, texts in zip(values, lists, strict=True)}
    return _gathered(x, y, named, [(block, row) for block in blocks for row in block.rows])
