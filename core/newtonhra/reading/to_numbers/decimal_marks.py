"""Whether a point or a comma is the decimal mark, and a column's cells as plain numbers."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import islice
from typing import TypeVar

import numpy as np

from ...arithmetic import parse_number, quoted
from ...errors import InputError, LimitError
from ...progress import Progress, silent
from ..report import Places, Report, batches
from ..spelling import (
    NO_RESULT,
    NOT_FINITE,
    PLAIN,
    STORED,
    STORED_DECIMAL,
    STORED_DOUBLE,
    as_written,
    canonical,
    is_moment,
    tidy,
)
from ..text_columns import FAULTY_FORM, OPEN_FORM, SETTLED_FORM, UNMARKED_FORM, ByteSpans
from .settings import NumberSettings

_Key = TypeVar("_Key")

_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
"""1.008 and 1,008 are each about one, or about a thousand."""
_HUNDREDS = re.compile(r"[+-]?[1-9]\d\d", re.ASCII)
_UNITS_OR_TENS = re.compile(r"[+-]?[1-9]\d?", re.ASCII)
_BARE_COMMA = re.compile(r",(?!\d)")
_MARK_NAMES = {".": "point", ",": "comma"}
_OTHER_MARK = {".": ",", ",": "."}


@dataclass(frozen=True)
class Witness:
    """A cell that is a number under one decimal mark only."""

    mark: str
    cell: str
    place: str
    alone: bool = False

    def __str__(self) -> str:
        return f"{quoted(self.cell)} in {self.place}"


def only_mark(cell: str) -> str | None:
    if ("." in cell or "," in cell) and not _EITHER.fullmatch(cell) and not cell.startswith(STORED):
        marks = [mark for mark in ".," if canonical(cell, mark)]
        if len(marks) == 1:
            return marks[0]
    return None


def find_witness(cells: Iterable[tuple[_Key, str]], place: Callable[[_Key], str]) -> Witness | None:
    found = list(islice(((mark, cell, row) for row, cell in cells if (mark := only_mark(cell))), 2))
    if not found:
        return None
    mark, cell, row = found[0]
    return Witness(mark, cell, place(row), alone=len(found) == 1)


def _numbered(cells: Sequence[str], progress: Progress) -> Iterator[tuple[int, str]]:
    """The cells with their rows, but for stretches that cannot bear on the decimal mark."""
    for batch in batches(len(cells), progress, "Finding the decimal mark"):
        whole = "".join(cells[batch])
        stored = sum(map(whole.count, STORED)) == batch.stop - batch.start
        if not stored and ("." in whole or "," in whole or not whole.isascii()):
            yield from enumerate(cells[batch], batch.start)


@dataclass
class NumberReader:
    """Reads the columns of one table. A column's own cells speak first, then those of the others."""

    settings: NumberSettings
    delimiter: str
    places: Places
    columns: Sequence[Sequence[str]] = ()
    """The columns in use, whose cells may show the decimal mark."""
    sample: Iterable[tuple[str, str]] = ()
    """The place and text of further cells, which are asked last."""
    report: Report = field(default_factory=Report)
    progress: Progress = silent
    usual_mark: str | None = None
    """Settles what the cells leave open: for points, the mark of the table that they go with."""
    dotted_dates: bool = False
    """Whether the nodes are written as 31.01.2024, as they are where a point separates thousands."""

    def __post_init__(self) -> None:
        self._stated = self.settings.decimal or _OTHER_MARK.get(self.settings.thousands or "")
        self._customary: str | None = None
        self.marks: list[str] = []
        """The decimal mark of each column read so far that has fractions."""

    def _witness(self, cells: Sequence[str]) -> Witness | None:
        numbered: Iterable[tuple[int, str]] = _numbered(cells, self.progress)
        if isinstance(cells, ByteSpans):
            forms = cells.parsed(cells.likely_mark)[1]
            rows = np.flatnonzero((forms == SETTLED_FORM) | (forms == FAULTY_FORM))
            numbered = ((row, cells[row]) for row in map(int, rows))
        return find_witness(numbered, self.places.__getitem__)

    @cached_property
    def _table_witness(self) -> Witness | None:
        return next(filter(None, map(self._witness, self.columns)), None) or find_witness(self.sample, str)

    def numbers(self, cells: Sequence[str], what: str, strict: bool = True) -> Sequence[str]:
        """The column as plain text. Empty cells stay empty and, unless ``strict``, faulty ones as written."""
        if isinstance(cells, ByteSpans):
            if (checked := self._numbers_at_once(cells)) is not None:
                return checked
            cells = list(cells)
        mark, witness = self._mark(cells)
        texts: list[str] = []
        grouped: str | None = None
        for batch in batches(len(cells), self.progress, "Reading numbers"):
            whole = "\n".join(cells[batch])
            plain = _plain_at_once(whole, mark)
            if plain is None:
                rows = range(batch.start, batch.stop)
                plain = [self._number(cells[row], row, mark, witness, what, strict) for row in rows]
                grouped = grouped or next(filter(_has_thousands(mark), cells[batch]), None)
            texts += plain
            if mark in whole and mark not in self.marks:
                self.marks.append(mark)
        if grouped:
            self.report.notes.append(
                f"Thousands separators were removed: {quoted(grouped)} is {canonical(grouped, mark)}."
            )
        return texts

    def _numbers_at_once(self, cells: ByteSpans) -> ByteSpans | None:
        """For plain decimals whose mark is beyond doubt, so that there is nothing to ask or to warn of."""
        mark = self._stated or cells.likely_mark
        decimals, forms = cells.parsed(mark)
        faulty, unmarked, is_open, settled = (
            bool((forms == form).any()) for form in (FAULTY_FORM, UNMARKED_FORM, OPEN_FORM, SETTLED_FORM)
        )
        if faulty:
            return None
        if is_open and not (settled or self._stated or self.settings.thousands is not None):
            if witness := self._table_witness:
                if witness.mark != mark:
                    return None
            elif self._customary not in (None, mark) or (
                mark != self.usual_mark
                and (unmarked or self.dotted_dates or (self.delimiter == ";") != (mark == ","))
            ):
                return None
            else:
                self._customary = mark
        if (is_open or settled) and mark not in self.marks:
            self.marks.append(mark)
        return ByteSpans(cells.data, cells.starts, cells.ends, decimals)

    def _mark(self, cells: Sequence[str]) -> tuple[str, Witness | None]:
        if self._stated:
            return self._stated, None
        witness = self._witness(cells)
        if witness and _OTHER_MARK[witness.mark] not in "".join(cells):
            return witness.mark, witness
        open_rows = [row for row, cell in _numbered(cells, self.progress) if _EITHER.fullmatch(tidy(cell))]
        if not open_rows:
            return (witness.mark, witness) if witness else (".", None)
        if self.settings.thousands is not None and witness is None:  # neither mark separates thousands
            return tidy(cells[open_rows[0]])[-4], None
        own = witness is not None
        witness = witness or self._table_witness
        if witness is None:
            return self._customary_mark(cells, open_rows), None
        enlarged = [row for row in open_rows if witness.mark not in tidy(cells[row])]
        if enlarged and (witness.alone or len(enlarged) == 1 or not (own or self.delimiter == ";")):
            cell, place = cells[enlarged[0]], self.places[enlarged[0]]
            self.report.warnings.append(
                f"{quoted(cell)} in {place} was read as {canonical(cell, witness.mark)}, "
                f"since {witness} has a decimal {_MARK_NAMES[witness.mark]}. "
                "If that is wrong, give --decimal."
            )
        return witness.mark, witness

    def _customary_mark(self, cells: Sequence[str], open_rows: Sequence[int]) -> str:
        """The mark for a file in which every fraction has three digits."""
        cell, place = tidy(cells[open_rows[0]]), self.places[open_rows[0]]
        mark = cell[-4]
        self._customary = self._customary or mark
        if all(tidy(cells[row])[-4] == self._customary for row in open_rows):
            if mark == self.usual_mark:
                return mark
            grouped, semicolons = _looks_grouped(cells, open_rows), self.delimiter == ";"
            if semicolons if mark == "," else not (semicolons and grouped):
                if grouped or (mark == "." and (semicolons or self.dotted_dates)):
                    name, other = _MARK_NAMES[mark], _MARK_NAMES[_OTHER_MARK[mark]]
                    self.report.warnings.append(
                        f"The {name} in {quoted(cell)} in {place} was taken as a decimal {name}. "
                        f"If it separates thousands, give --decimal {other}."
                    )
                return mark
        raise InputError(
            f"Does {quoted(cell)} in {place} mean {canonical(cell, '.')} (--decimal point) or "
            f"{canonical(cell, ',')} (--decimal comma)? No other number in the table settles it."
        )

    def _number(
        self, cell: str, row: int, mark: str, witness: Witness | None, what: str, strict: bool
    ) -> str:
        if not cell:
            return ""
        text = canonical(cell, mark, self.settings.thousands)
        try:
            if text is None:
                raise InputError(self._fault(cell, mark, witness))
            if not PLAIN.fullmatch(text):
                parse_number(text)
        except InputError as error:
            if not strict:
                return as_written(cell)
            kind = LimitError if isinstance(error, LimitError) else InputError
            raise kind(f"The {what} in {self.places[row]} cannot be used: {error}.") from None
        return text

    def _fault(self, cell: str, mark: str, witness: Witness | None) -> str:
        if cell == NO_RESULT:
            return "it is a formula with no stored result. Open the workbook in a spreadsheet, and save it"
        written = as_written(cell)
        shown = quoted(written)
        if NOT_FINITE.fullmatch(tidy(written)):
            if "nan" in written.lower():
                return f"{shown} is not a number. To leave such rows out, give --missing {written}"
            return f"{shown} is not a finite number"
        if canonical(cell, mark):
            return f"{shown} has another thousands separator than --thousands says"
        if canonical(cell, _OTHER_MARK[mark]):
            if witness:
                return (
                    f"{shown} does not go with the decimal {_MARK_NAMES[mark]} of {witness}. "
                    "Write all numbers of a column one way"
                )
            return f"{shown} is not a number with a decimal {_MARK_NAMES[mark]} (--decimal)"
        if is_moment(written):
            return f"{shown} is a date or a time, not a number"
        if re.fullmatch(r"\([\d.,]+\)|[\d.,]+-", written):
            return f"{shown} is not a number. If it is negative, put a minus sign before it"
        return (
            f"{shown} is not a number. Correct it, give --missing if it marks a gap, "
            "or choose the rows with --lines and --header"
        )


def _looks_grouped(cells: Sequence[str], open_rows: Sequence[int]) -> bool:
    """Whether the column's whole numbers suggest thousands.

    998 belongs beside 1008, and a program that writes two and a half as 2.500 would not write a bare 98.
    """
    if any(map(_HUNDREDS.fullmatch, cells)):
        return True
    padded = any(cells[row].endswith("0") for row in open_rows)
    return padded and any(map(_UNITS_OR_TENS.fullmatch, cells))


def _plain_at_once(whole: str, mark: str) -> list[str] | None:
    """The usual case, done quickly: cells, one on each line, that all need the same small change."""
    count = whole.count("\n") + 1
    doubles = whole.count(STORED_DOUBLE) == count
    if doubles or whole.count(STORED_DECIMAL) == count:
        whole = whole.replace(whole[0], "")
    elif mark == ",":
        if "." in whole or _BARE_COMMA.search(whole):
            return None
        whole = whole.replace(",", ".")
    texts = whole.replace("D", "e").split("\n")
    if not all(map(PLAIN.fullmatch, filter(None, texts))):
        return None
    return [str(Decimal(float(text))) for text in texts] if doubles else texts


def _has_thousands(mark: str) -> Callable[[str], object]:
    grouped = re.compile(rf"[+-]?\d+[{_OTHER_MARK[mark]}' ]\d{{2,3}}(?![\d/])")
    return lambda cell: grouped.match(tidy(cell))
