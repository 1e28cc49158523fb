"""A table's columns: what each is called, what it holds, and which one a user means."""

from __future__ import annotations

import re
from collections import Counter

from ...arithmetic import quoted
from ...errors import InputError
from ..report import Report, shortened
from ..spelling import ABSENT, CLOCK, DAMAGED, DATE, NUMBER, QUANTITIES, TEXT, filled_width
from ..to_tables import FoundTable
from .settings import Column
from .uncertainty_names import uncertainty_columns

_UNNAMED = re.compile(r"|Unnamed: \d+|\.\.\.\d+")
_NAMES_COMPARED = 500


class Columns:
    """The columns of one table, with the name and the prevailing kind of each."""

    def __init__(self, table: FoundTable):
        self._header = table.header
        signatures = table.rows.signature_counts()
        names = list(table.header.names) if table.header else []
        while names and not names[-1]:
            names.pop()
        self.named_width = len(names)
        width = max(len(names), *map(filled_width, signatures))
        self.given_names = names + [""] * (width - len(names))
        self.counts: list[Counter[str]] = [Counter() for _ in range(width)]
        for signature, count in signatures.items():
            for counts, kind in zip(self.counts, signature, strict=False):
                counts[kind] += count
        self.kinds = [_prevailing(counts) for counts in self.counts]
        self.hidden = table.rows.hidden_columns
        quantities = [k for k in self.shown(QUANTITIES) if k < _NAMES_COMPARED]
        self.uncertainties = uncertainty_columns(self.given_names[:_NAMES_COMPARED], quantities)
        """The columns that are named like an uncertainty, each with the column that it belongs to."""

    def __len__(self) -> int:
        return len(self.kinds)

    @property
    def quantities(self) -> int:
        return sum(kind in QUANTITIES for kind in self.kinds)

    def name(self, column: int) -> str:
        return self.given_names[column] or f"column {column + 1}"

    def described(self, column: int) -> str:
        name = self.given_names[column]
        return f"column {column + 1}" + (f" ({quoted(name)})" if name else "")

    def is_index(self, column: int) -> bool:
        """An unnamed column of numbers to the left of all named ones."""
        if column >= self.named_width - 1 or self.kinds[column] != NUMBER:
            return False
        return all(_UNNAMED.fullmatch(self.given_names[k]) for k in range(column + 1))

    def shown(self, kinds: str) -> list[int]:
        """The columns of these kinds that may be taken unasked: neither hidden nor an index."""
        return [
            k
            for k, kind in enumerate(self.kinds)
            if kind in kinds and k not in self.hidden and not self.is_index(k)
        ]

    def numeric(self, used: set[int]) -> list[int]:
        """The unused columns of numbers, but for uncertainties."""
        return [k for k in self.shown(NUMBER) if k not in used and k not in self.uncertainties]

    def next_numeric(self, x: int, used: set[int]) -> int | None:
        numeric = self.numeric(used)
        return next((column for column in numeric if column > x), numeric[0] if numeric else None)

    def named(self, wanted: str) -> list[int]:
        return self._header.columns_named(wanted) if self._header else []

    def find(self, wanted: Column, option: str, report: Report) -> int:
        """A number is a column's place. Where there is no such place, as with 2024, it is a name."""
        text = str(wanted).strip()
        found = self.named(text)
        number = re.fullmatch(r"(\d{1,9})", text) or (not found and re.fullmatch(r"column (\d{1,9})", text))
        if number and 1 <= int(number[1]) <= len(self):
            column = int(number[1]) - 1
            if found and column not in found and isinstance(wanted, str):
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
            raise InputError(f"There is no column {quoted(text)} for {option}. {self.offer()}{garbled}")
        return found[0]

    def offer(self) -> str:
        if not self.named_width:
            return f"The table has no header, and its columns are numbered 1 to {len(self)}."
        listing = [
            f"{k + 1} {quoted(name)}" if name else str(k + 1) for k, name in enumerate(self.given_names)
        ]
        return f"The columns are {shortened(listing)}."


def _prevailing(counts: Counter[str]) -> str:
    """A column with a fair share of numbers is one of numbers, so that its other cells are errors."""
    present = sum(count for kind, count in counts.items() if kind not in ABSENT)
    if not present:
        return ABSENT[0]
    best = max((NUMBER, DATE, CLOCK), key=counts.__getitem__)
    if 3 * counts[best] >= present:
        return best
    return DAMAGED if counts[DAMAGED] > counts[TEXT] else TEXT
