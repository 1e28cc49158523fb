"""Rows that share a node: merged if they agree, kept as the two sides of a break, or refused."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from ...arithmetic import nearest_double, parse_number, quoted
from ...errors import InputError
from ...progress import Progress
from ..report import Places, Report, batches, counted
from ..spelling import comparable, rough_value
from ..text_columns import LazyTexts

_STAGE = "Looking for repeated nodes"
UNREAD = "unread"
OTHER = "other"


@dataclass
class Compared:
    """A column in which two rows with one node should agree."""

    what: str
    """A word such as ``values``. Rows may differ in an ``OTHER`` column; ``UNREAD`` is raw cells."""
    name: str
    texts: Sequence[str]
    filled: dict[int, str] = field(default_factory=dict)
    """Gaps in rows that stay, filled from their repeats."""

    def text(self, row: int) -> str:
        return self.filled.get(row) or self.texts[row]

    def differs(self, earlier: int, later: int) -> bool:
        first, second = self.text(earlier), self.text(later)
        if not first or not second or first == second:
            return False
        if self.what == UNREAD:
            values = rough_value(first), rough_value(second)
            return None not in values and values[0] != values[1]
        try:
            return comparable(first) != comparable(second)
        except ArithmeticError:  # 2% is no plain number
            return True

    def merged(self) -> Sequence[str]:
        return (
            [self.filled.get(row, text) for row, text in enumerate(self.texts)] if self.filled else self.texts
        )


def _all_differ(numbers: np.ndarray) -> bool:
    ordered = np.sort(numbers)
    return bool((ordered[1:] > ordered[:-1]).all())


def repeated_rows(nodes: Sequence[str], progress: Progress) -> Iterator[tuple[int, int]]:
    """Each (earliest, later) pair of rows with one node. Doubles only narrow the search."""
    rounded = nodes.vector.rounded if isinstance(nodes, LazyTexts) else np.empty(len(nodes))
    for batch in () if isinstance(nodes, LazyTexts) else batches(len(nodes), progress, _STAGE):
        rounded[batch] = [nearest_double(parse_number(x)) if "/" in x else float(x) for x in nodes[batch]]
    if (rounded[1:] > rounded[:-1]).all() or _all_differ(rounded):
        return
    _, group, sizes = np.unique(rounded, return_inverse=True, return_counts=True)
    suspects = np.flatnonzero(sizes[group] > 1).tolist()
    first: dict[object, int] = {}
    for batch in batches(len(suspects), progress, _STAGE):
        for row in suspects[batch]:
            earlier = first.setdefault(comparable(nodes[row]), row)
            if earlier != row:
                yield earlier, row


def merge_repeats(
    nodes: Sequence[str],
    shown: Sequence[str],
    columns: Sequence[Compared],
    places: Places,
    breaks: Collection[Fraction],
    keep_conflicts: bool,
    report: Report,
    progress: Progress,
) -> list[int]:
    """The rows to drop. What they hold fills the gaps of the rows that stay."""
    dropped: list[int] = []
    conflicts: set[int] = set()
    second_sides: dict[int, int] = {}
    lost: dict[str, list[int]] = {}
    for earliest, later in repeated_rows(nodes, progress):
        earlier = second_sides.get(earliest, earliest)
        differing = [column for column in columns if column.differs(earlier, later)]
        conflict = next((column for column in differing if column.what != OTHER), None)
        if differing and earlier == earliest and breaks and parse_number(nodes[later]) in breaks:
            second_sides[earliest] = later
        elif conflict and keep_conflicts:
            conflicts |= {earlier, later}
        elif conflict:
            raise _conflict(conflict, shown[earlier], earlier, later, places)
        else:
            for column in columns:
                if not column.text(earlier) and column.texts[later]:
                    column.filled[earlier] = column.texts[later]
            for column in differing:
                lost.setdefault(column.name, []).append(later)
            dropped.append(later)
    if dropped:
        report.notes.append(
            f"Merged {counted(len(dropped), 'identical repeat')} of earlier rows: {places.listed(dropped)}."
        )
    if 2 * len(dropped) > len(nodes):  # as when a year and a month were taken for nodes and values
        report.warnings.append(
            "Most rows repeat an earlier one in the chosen columns, which leaves "
            f"{len(nodes) - len(dropped):,} of {len(nodes):,}. "
            "If these are the wrong columns, choose others with --x and --y."
        )
    for name, rows in lost.items():
        report.warnings.append(
            f"The column {quoted(name)} differs in merged rows. Left out of it: {places.listed(rows)}."
        )
    if second_sides:
        sides = sorted([*second_sides, *second_sides.values()])
        report.notes.append(f"Took as the two sides of a break: {places.listed(sides)}.")
    if conflicts:
        report.warnings.append(
            f"One node has different values in {places.listed(sorted(conflicts))}. "
            "Leave one row out, or declare a break there."
        )
    return dropped


def _conflict(column: Compared, node: str, earlier: int, later: int, places: Places) -> InputError:
    node = node if len(node) <= 40 else node[:37] + "..."
    if column.what == UNREAD:
        return InputError(
            f"The node {node} is repeated, in {places[earlier]} and {places[later]}, with different "
            "values. Remove one of them, or choose other nodes with --x or --lines."
        )
    return InputError(
        f"The node {node} has two {column.what}: {column.text(earlier)[:40]} in {places[earlier]} and "
        f"{column.text(later)[:40]} in {places[later]}. Remove one of these rows, or choose other nodes with "
        "--x or --lines. If the values jump there, declare a break (--break X)."
    )
