"""What kind of thing a cell holds. A row's kinds, one letter for each cell, are its signature."""

from __future__ import annotations

import re
from collections.abc import Iterable

from . import dates
from .numerals import NOT_FINITE, STORED, canonical, tidy

NUMBER = "N"
DATE = "D"
CLOCK = "C"
TEXT = "T"
DAMAGED = "X"
"""Meant as a number, by the look of it, but not one."""
MISSING = "M"
EMPTY = "E"

QUANTITIES = NUMBER + DATE + CLOCK
ABSENT = MISSING + EMPTY

# NaN is not among them: it is as often a failed computation as a gap, so the user must say so.
MISSING_MARKS = frozenset(
    (
        "",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "#nv",
        "<na>",
        "nat",
        "null",
        "none",
        "missing",
        "\\n",
        "?",
        ".",
        "..",
        "...",
    )
) | {"-", "--", "---", "—", "–"}
SPREADSHEET_ERROR = r"#(?:DIV/[09]!|VALUE!|REF!|NAME\?|NUM!|NULL!|WERT!|ZAHL!|N/A|NV\b)"

_DAMAGED = re.compile(
    r"(?!9/[^\W\d])"  # 1/s is a unit
    rf"[-+~≈<>≤≥($€£\"' ]{{0,3}}[.,]{{0,2}}\d(?:\S*|(?!.*[^\W\d_]{{3}}).*)"
    rf"|[OlI][.,]\d+|{SPREADSHEET_ERROR}|#{{3,}}"
)
_LONGEST_DATE = 120
_CACHED = 50_000
_NINES = str.maketrans("012345678", "9" * 9)


def shape(text: str) -> str:
    """The text with every digit made a 9. Cells of one shape are of one kind, so it is judged once."""
    return text.translate(_NINES)


def missing_marks(extra: Iterable[str]) -> frozenset[str]:
    return MISSING_MARKS | {mark.strip().lower() for mark in extra}


def count_quantities(signature: str) -> int:
    """A date with the time beside it counts once."""
    return sum(map(signature.count, QUANTITIES)) - signature.count(DATE + CLOCK)


def filled_width(signature: str) -> int:
    return len(signature.rstrip(EMPTY))


class Kinds(dict[str, str]):
    """The kind of each cell shape, remembered."""

    def __init__(self, extra_missing: Iterable[str] = ()):
        # A mark such as -999 has the shape of a number, and is found when the cells are read.
        self._missing = {mark for mark in missing_marks(extra_missing) if not any(map(str.isdigit, mark))}

    def __missing__(self, cell: str) -> str:
        kind = self._judge(cell)
        if len(self) < _CACHED and len(cell) < _LONGEST_DATE:
            self[cell] = kind
        return kind

    def signature(self, shapes: Iterable[str]) -> str:
        return "".join(map(self.__getitem__, shapes))

    def _judge(self, cell: str) -> str:
        if cell.startswith(STORED):
            return NUMBER
        cell = tidy(cell)
        if not cell:
            return EMPTY
        if cell.lower() in self._missing:
            return MISSING
        if NOT_FINITE.fullmatch(cell):
            return NUMBER
        if "9" not in (cell := shape(cell)) and cell[0] != "#":
            return TEXT
        if canonical(cell, ".") or canonical(cell, ",") or _spelled_with_fixed_digits(cell):
            return NUMBER
        if len(cell) < _LONGEST_DATE:
            if dates.DATED.fullmatch(dates.spelled_out(cell)):
                return DATE
            if dates.CLOCK.fullmatch(cell):
                return CLOCK
        return DAMAGED if _DAMAGED.fullmatch(cell[:_LONGEST_DATE]) else TEXT


def _spelled_with_fixed_digits(cell: str) -> bool:
    """``1.5×10^3`` and ``1 1/2`` are numbers only with digits that their shapes have lost."""
    restored = re.sub(r"(?<= )9+(?=/)", "1", re.sub(r"99(?=[\^⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹])", "10", cell[:_LONGEST_DATE]))
    return restored != cell and bool(canonical(restored, ".") or canonical(restored, ","))
