"""Which columns hold the nodes, the values and the derivatives."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass

from ..arithmetic import quoted
from ..errors import InputError
from .blocks import Block
from .cells import ABSENT, CLOCK, DAMAGED, DATE, NUMBER, TEXT, filled_width
from .grid import Grid
from .headers import counts_rows
from .options import Column, ReadOptions
from .report import Report, shortened

_UNNAMED = re.compile(r"|Unnamed: \d+|\.\.\.\d+")
_INDEX_NAMES = {"#", "id", "idx", "index", "no", "no.", "nr", "nr.", "row", "i", "k"}
_ZONE = re.compile(r"[+-]0\d[034][05]|[+-]1[0-4][03]0")


@dataclass(frozen=True)
class Choice:
    """Indices of columns, from 0."""

    x: int
    x_parts: tuple[int, ...]
    """Columns that complete a date: its time of day, and its zone."""
    y: tuple[int, ...]
    dy: tuple[int, ...]

    @property
    def used(self) -> tuple[int, ...]:
        return (self.x, *self.x_parts, *self.y, *self.dy)


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _as_words(name: str) -> str:
    return _folded(name.replace("_", " "))


def _without_unit(name: str) -> str:
    return _folded(re.split(r"[(\[]| / ", name, maxsplit=1)[0])


class Columns:
    """The columns of one table, with the name and the prevailing kind of each."""

    def __init__(self, grid: Grid, block: Block):
        self._grid, self._block = grid, block
        signatures = Counter(map(grid.signatures.__getitem__, block.rows))
        names = list(block.header.names) if block.header else []
        while names and not names[-1]:
            names.pop()
        self.named_width = len(names)
        width = max(len(names), *map(filled_width, signatures))
        self.given_names = names + [""] * (width - len(names))
        self._counts: list[Counter[str]] = [Counter() for _ in range(width)]
        for signature, count in signatures.items():
            for counts, kind in zip(self._counts, signature, strict=False):
                counts[kind] += count
        self.kinds = [_prevailing(counts) for counts in self._counts]

    def __len__(self) -> int:
        return len(self.kinds)

    @property
    def quantities(self) -> int:
        return sum(kind in (NUMBER, DATE, CLOCK) for kind in self.kinds)

    def name(self, column: int) -> str:
        return self.given_names[column] or f"column {column + 1}"

    def described(self, column: int) -> str:
        name = self.given_names[column]
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def is_index(self, column: int) -> bool:
        """An unnamed column of numbers to the left of all named ones."""
        unnamed = all(_UNNAMED.fullmatch(name) for name in self.given_names[: column + 1])
        return unnamed and column < self.named_width - 1 and self.kinds[column] == NUMBER

    def named(self, wanted: str) -> list[int]:
        header = self._block.header
        for names in (self.given_names, *(cells for _, cells in (header.others if header else ()))):
            for spelling in (str, _folded, _without_unit, _as_words):
                target = _folded(wanted) if spelling is _without_unit else spelling(wanted)
                found = [k for k, name in enumerate(names[: len(self)]) if name and spelling(name) == target]
                if found:
                    return found
        return []

    def find(self, wanted: Column, option: str, report: Report) -> int:
        text = str(wanted).strip()
        found = self.named(text) if isinstance(wanted, str) else []
        number = re.fullmatch(r"(\d{1,9})", text) or (not found and re.fullmatch(r"column (\d{1,9})", text))
        if number and 1 <= int(number[1]) <= len(self):
            column = int(number[1]) - 1
            if found and column not in found:
                report.warnings.append(
                    f"{option} {text} was taken as a column's number. For the column of that name, "
                    f"give {option} {found[0] + 1}."
                )
            return column
        if len(found) > 1:
            numbers = shortened([str(column + 1) for column in found])
            raise InputError(f"Columns {numbers} are all called {quoted(text)}. Give {option} a number.")
        if not found:
            garbled = "" if text.isascii() else " If these names look wrong, give --encoding."
            raise InputError(f"There is no column {quoted(text)} for {option}. {self._offer()}{garbled}")
        return found[0]

    def _offer(self) -> str:
        if not self.named_width:
            return f"The table has no header, and its columns are numbered 1 to {len(self)}."
        listing = [
            f"{k + 1} {quoted(name)}" if name else str(k + 1) for k, name in enumerate(self.given_names)
        ]
        return f"The columns are {shortened(listing)}."

    def choose(self, options: ReadOptions, report: Report) -> Choice:
        y = tuple(self.find(column, "--y", report) for column in options.y)
        dy = tuple(self.find(column, "--dy", report) for column in options.dy)
        needs_y = not y and (options.values or bool(dy))
        x = self._default_x({*y, *dy}, needs_y) if options.x is None else self.find(options.x, "--x", report)
        x_parts = self._date_parts(x)
        if needs_y:
            y = (self._default_y(x, {x, *x_parts, *dy}),)
        if len(y) > 1 and dy:
            raise InputError(
                "Derivatives (--dy) belong to one column of values. Give only one --y with them."
            )
        choice = Choice(x, x_parts, y, dy)
        passed = [*(range(x) if options.x is None else ()), *(range(x, y[0]) if needs_y else ())]
        self._warn_of_passed(sorted(set(passed).difference(choice.used)), report)
        if options.x is None and y:
            self._warn_of_unlikely(choice, report)
        return choice

    def numeric(self, used: set[int]) -> list[int]:
        return [
            k
            for k, kind in enumerate(self.kinds)
            if kind == NUMBER and k not in used and not self.is_index(k)
        ]

    def _default_x(self, used: set[int], needs_y: bool) -> int:
        numeric = self.numeric(used)
        times = [k for k, kind in enumerate(self.kinds) if kind in (DATE, CLOCK) and k not in used]
        if times and (len(numeric) <= needs_y or times[0] < numeric[0]):
            return times[0]
        if not numeric:
            raise InputError(f"No column is left for the nodes. Choose one with --x. {self._offer()}")
        return numeric[0]

    def next_numeric(self, x: int, used: set[int]) -> int | None:
        numeric = self.numeric(used)
        return next((column for column in numeric if column > x), numeric[0] if numeric else None)

    def _default_y(self, x: int, used: set[int]) -> int:
        column = self.next_numeric(x, used)
        if column is not None:
            return column
        if self.is_index(0) and 0 not in used:
            raise InputError(
                f"The table has only one named column of numbers, {quoted(self.name(x))}. "
                f"To take its unnamed first column as the nodes, give --x 1 --y {x + 1}."
            )
        spoiled = [k for k in range(x + 1, len(self)) if k not in used and self.kinds[k] not in (DATE, CLOCK)]
        if spoiled:
            return spoiled[0]  # reading it will name the line and the cause
        raise InputError(
            f"The table in {self._grid.span(self._block.rows)} has only one column of numbers, "
            "and values are needed beside the nodes. If it has more, give --delimiter."
        )

    def _date_parts(self, x: int) -> tuple[int, ...]:
        if "".join(self.kinds[x : x + 2]) != DATE + CLOCK:
            return ()
        sample = [self._grid.cells(row) for row in self._block.rows[:20]]
        if any(":" in "".join(cells[x : x + 1]) for cells in sample):
            return ()
        zones = ["".join(cells[x + 2 : x + 3]) for cells in sample]
        zoned = self._grid.delimiter == " " and all(map(_ZONE.fullmatch, zones))
        return (x + 1, x + 2) if zoned else (x + 1,)

    def _warn_of_passed(self, columns: list[int], report: Report) -> None:
        for column in columns:
            counts = self._counts[column]
            if self.is_index(column):
                report.notes.append(f"Column {column + 1} has no name, and was skipped as an index.")
            elif self.kinds[column] == DAMAGED or (self.kinds[column] == TEXT and counts[NUMBER]):
                report.warnings.append(
                    f"The {self.described(column)} was skipped, since most of it is not plain numbers. "
                    "Choose the columns with --x and --y."
                )
            elif self.kinds[column] in ABSENT and self.given_names[column]:
                report.warnings.append(
                    f"The {self.described(column)} was skipped, since it has no values. "
                    "Choose the columns with --x and --y."
                )

    def _warn_of_unlikely(self, choice: Choice, report: Report) -> None:
        x_name, y_name = (_without_unit(self.given_names[column]) for column in (choice.x, choice.y[0]))
        if (x_name, y_name) == ("y", "x"):
            report.warnings.append(
                "The column called y comes first, so it was taken as the nodes. "
                "For the reverse, give --x x --y y."
            )
        elif (
            x_name in _INDEX_NAMES
            and self.numeric(set(choice.used))
            and counts_rows(self._grid, self._block.rows, choice.x)
        ):
            report.warnings.append(
                f"The nodes come from {self.described(choice.x)}, which only counts the rows. "
                "Choose another with --x."
            )


def _prevailing(counts: Counter[str]) -> str:
    """A column with a fair share of numbers is one of numbers, so that its other cells are errors."""
    present = sum(count for kind, count in counts.items() if kind not in ABSENT)
    if not present:
        return ABSENT[0]
    best = max((NUMBER, DATE, CLOCK), key=counts.__getitem__)
    if 3 * counts[best] >= present:
        return best
    return DAMAGED if counts[DAMAGED] > counts[TEXT] else TEXT
