"""Everything that a user can save: the cells as typed, the δ_i and the panels' settings. No Qt."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from newtonhra.limits import check_row_count

NODE, VALUE = 0, 1
"""The first two columns. Column ``VALUE + k`` holds the derivatives of order k."""

Column = tuple[str, ...]


@dataclass(frozen=True)
class Study:
    """An immutable study. Each change returns a new one that shares what did not change.

    Rows count from 0 and are the editor's: blank, bad and excluded ones too. Start one with :meth:`of`.
    """

    columns: tuple[Column, ...]
    """Nodes, values, then any derivatives, as typed."""
    names: tuple[str, ...]
    excluded: bytes
    """One byte a row: 1 where the user has left the row out."""
    deltas: Column
    """The relative change δ_i of each row's node, as exact text. Empty text means 0."""
    formula: str = ""
    """The function of x that the values stand for, where it is known."""
    time_axis: Mapping[str, Any] | None = None
    """Where the nodes were dates or times: how they became numbers, as plain JSON."""
    title: str = ""
    notes: tuple[str, ...] = ()
    """Where the data came from, and how they were read."""
    settings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Plain JSON under each panel's key. Read only."""

    def __post_init__(self) -> None:
        lengths = {len(column) for column in (*self.columns, self.excluded, self.deltas)}
        if len(self.columns) < 2 or len(self.names) != len(self.columns) or len(lengths) != 1:
            raise ValueError("A study needs nodes and values, a name for each column, and equal lengths.")
        check_row_count(len(self.excluded))

    @classmethod
    def of(
        cls,
        nodes: Iterable[str] = (),
        values: Iterable[str] = (),
        derivatives: Iterable[Iterable[str]] = (),
        names: Iterable[str] = (),
        **rest: Any,
    ) -> Study:
        """A study of these texts, with every row included and no node perturbed."""
        columns = tuple(map(tuple, (nodes, values, *derivatives)))
        count = len(columns[NODE])
        named = tuple(names) or ("x", "f", *(derivative_name("f", k) for k in range(1, len(columns) - 1)))
        return cls(columns, named, **{"excluded": bytes(count), "deltas": ("",) * count, **rest})

    @property
    def row_count(self) -> int:
        return len(self.excluded)

    def has_data_of(self, other: Study) -> bool:
        """Whether both hold the very same cells and exclusions. Takes constant time."""
        return self.columns is other.columns and self.excluded is other.excluded

    def with_cell(self, row: int, column: int, text: str) -> Study:
        return self.with_block(row, column, [[text]])

    def with_block(self, row: int, column: int, block: Sequence[Sequence[str]]) -> Study:
        """With a block of columns written from this cell on. The table grows to hold it."""
        study = self
        missing = row + max(map(len, block), default=0) - self.row_count
        if missing > 0:
            study = study.with_rows_inserted(self.row_count, missing)
        while len(study.columns) < column + len(block):
            study = study.with_derivative_added()
        columns = list(study.columns)
        for index, texts in enumerate(map(tuple, block), column):
            old, end = columns[index], row + len(texts)
            if old[row:end] != texts:
                columns[index] = old[:row] + texts + old[end:]
        if all(new is old for new, old in zip(columns, study.columns, strict=True)):
            return study
        return replace(study, columns=tuple(columns))

    def with_rows_inserted(self, row: int, count: int = 1) -> Study:
        check_row_count(self.row_count + count)
        blank = ("",) * count
        return replace(
            self,
            columns=tuple(column[:row] + blank + column[row:] for column in self.columns),
            excluded=self.excluded[:row] + bytes(count) + self.excluded[row:],
            deltas=self.deltas[:row] + blank + self.deltas[row:],
        )

    def with_rows_removed(self, spans: Iterable[range]) -> Study:
        """Without the rows of these spans, which must not overlap."""
        last_first = sorted(spans, key=lambda span: -span.start)

        def cut(cells: Any) -> Any:
            for span in last_first:
                del cells[span.start : span.stop]
            return cells

        return replace(
            self,
            columns=tuple(tuple(cut(list(column))) for column in self.columns),
            excluded=bytes(cut(bytearray(self.excluded))),
            deltas=tuple(cut(list(self.deltas))),
        )

    def with_rows_ordered(self, rows: Sequence[int]) -> Study:
        """With these rows, in this order. Each keeps its exclusion and its δ."""
        return replace(
            self,
            columns=tuple(tuple([column[row] for row in rows]) for column in self.columns),
            excluded=bytes([self.excluded[row] for row in rows]),
            deltas=tuple([self.deltas[row] for row in rows]),
        )

    def with_excluded(self, spans: Iterable[range], excluded: bool) -> Study:
        mask = bytearray(self.excluded)
        for span in spans:
            mask[span.start : span.stop] = bytes([excluded]) * len(span)
        return self if mask == self.excluded else replace(self, excluded=bytes(mask))

    def with_derivative_added(self) -> Study:
        name = derivative_name(self.names[VALUE], len(self.columns) - 1)
        return replace(self, columns=(*self.columns, ("",) * self.row_count), names=(*self.names, name))

    def with_derivative_removed(self) -> Study:
        """Without the column of the highest derivative."""
        return replace(self, columns=self.columns[:-1], names=self.names[:-1])

    def with_name(self, column: int, name: str) -> Study:
        if name == self.names[column]:
            return self
        return replace(self, names=(*self.names[:column], name, *self.names[column + 1 :]))

    def with_deltas(self, texts: Mapping[int, str]) -> Study:
        """With the δ of these rows changed."""
        if all(self.deltas[row] == text for row, text in texts.items()):
            return self
        deltas = list(self.deltas)
        for row, text in texts.items():
            deltas[row] = text
        return replace(self, deltas=tuple(deltas))

    def with_settings(self, panel: str, values: Mapping[str, Any]) -> Study:
        """With these of a panel's settings changed. They are copied, and must be plain JSON."""
        old = self.settings.get(panel, {})
        new = {**old, **json.loads(json.dumps(dict(values), allow_nan=False))}
        return self if new == old else replace(self, settings={**self.settings, panel: new})


def derivative_name(value_name: str, order: int) -> str:
    return value_name + ("′″‴"[order - 1] if order <= 3 else f"^({order})")
