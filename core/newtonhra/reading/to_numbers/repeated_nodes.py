"""Rows that share a node: merged if they agree, refused if they do not."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..arithmetic import nearest_double, parse_number
from ..errors import InputError
from ..progress import Progress
from .numerals import comparable
from .report import Places, Report, batches, counted

_STAGE = "Looking for repeated nodes"


def repeated_rows(nodes: Sequence[str], progress: Progress) -> Iterator[tuple[int, int]]:
    """Each (earlier, later) pair of rows with one node. Doubles only narrow the search."""
    rounded = np.empty(len(nodes))
    for batch in batches(len(nodes), progress, _STAGE):
        rounded[batch] = [nearest_double(parse_number(x)) if "/" in x else float(x) for x in nodes[batch]]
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
    columns: Sequence[tuple[str, list[str]]],
    places: Places,
    differ_otherwise: Callable[[int, int], bool],
    report: Report,
    progress: Progress,
) -> list[int]:
    """The rows to drop. ``columns`` pairs a word such as ``values`` with texts; gaps in them are filled."""
    dropped: list[int] = []
    for earlier, later in repeated_rows(nodes, progress):
        node = shown[earlier] if len(shown[earlier]) <= 40 else shown[earlier][:37] + "..."
        for what, texts in columns:
            first, second = texts[earlier], texts[later]
            if first and second and first != second and comparable(first) != comparable(second):
                raise InputError(
                    f"The node {node} has two {what}: {first[:40]} in {places[earlier]} and {second[:40]} in "
                    f"{places[later]}. Remove one of these rows, or choose other nodes with --x or --lines."
                )
            texts[earlier] = first or second
        if differ_otherwise(earlier, later):
            raise InputError(
                f"The node {node} is repeated, in {places[earlier]} and {places[later]}, with different "
                "values. Remove one of them, or choose other nodes with --x or --lines."
            )
        dropped.append(later)
    if dropped:
        report.notes.append(
            f"Merged {counted(len(dropped), 'identical repeat')} of earlier rows: {places.listed(dropped)}."
        )
    return dropped
