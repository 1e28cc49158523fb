"""The points at which to look up a two-way table. Their order and their repeats are kept."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ...arithmetic import ExactVector, quoted
from ...errors import InputError
from ...progress import Progress, silent
from ..options import DEFAULT_OPTIONS
from ..report import Report
from ..to_grid import NO_ROW, Page, Source, file_pages, text_pages
from .lists import NamedColumns
from .stretches import Converter, Stretch, find_stretches


@dataclass(frozen=True)
class Pairs:
    x: ExactVector
    y: ExactVector
    warnings: tuple[str, ...] = ()


def read_pairs(source: Source, names: Sequence[str] = ("x", "y"), progress: Progress = silent) -> Pairs:
    """The two columns with these names, or with the names x and y, or else the first two of numbers."""
    return _pairs(file_pages(source, DEFAULT_OPTIONS.for_grid, progress), names, progress)


def read_pairs_text(text: str, names: Sequence[str] = ("x", "y"), progress: Progress = silent) -> Pairs:
    """:func:`read_pairs` for typed or pasted text."""
    return _pairs(text_pages(text, DEFAULT_OPTIONS.for_grid, progress), names, progress)


def _pairs(pages: Iterable[Page], names: Sequence[str], progress: Progress) -> Pairs:
    first = next((found[0] for page in pages if (found := find_stretches(page, progress, 1_000))), None)
    if first is None or len((columns := NamedColumns.of(first)).names) < 2:
        raise InputError("There are no points. Each line needs two numbers: an x and a y.")
    # Every later line is a point, so that a faulty one is refused and results keep their rows.
    kinds = first.grid.signatures
    body = Stretch(first.page, [row for row in range(first.rows[0], len(kinds)) if kinds[row] not in NO_ROW])
    known = {name.lower(): k for k, name in columns.names.items()}
    named = (
        [known[name.lower()] for name in pair]
        for pair in (names[:2], "xy")
        if {n.lower() for n in pair} <= set(known)
    )
    wanted, report = next(named, []), Report()
    if len(set(wanted)) < 2:
        wanted = list(columns.names)[:2]
        if len(columns.names) > 2:
            report.warnings.append("The points were taken from the first two columns of numbers only.")
    converter = Converter(DEFAULT_OPTIONS, report, progress)
    x, y = (converter.numbers(body, cells, body.rows, "point") for cells in body.columns(wanted, progress))
    for texts in (x, y):
        if "" in texts:
            line = body.rows[texts.index("")]
            raise InputError(
                f"The point {quoted(body.text(line))} in {body.grid.place(line)} needs an x and a y."
            )
    return Pairs(ExactVector(x, "point"), ExactVector(y, "point"), tuple(report.warnings))
