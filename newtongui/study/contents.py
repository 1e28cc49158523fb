"""Everything that a user can save: the cells as typed, their roles and moves, and the settings. No Qt."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count as numbers
from typing import TYPE_CHECKING, Any

from newtonhra.errors import InputError
from newtonhra.limits import check_row_count

from .roles import NODE, VALUE, ColumnRole, Stated, derivative_name, mended, usual_roles

if TYPE_CHECKING:
    from newtonhra.reading import TimeAxis

    from .grid import Grid

Column = tuple[str, ...]
Moves = Mapping[tuple[int, bool], Column]
"""By the column that is moved, and whether absolutely: each row's move as exact text. Empty text means 0."""


@dataclass(frozen=True)
class Study:
    """An immutable study. Each change returns a new one that shares what did not change.

    Rows count from 0 and are the editor's: blank, bad and excluded ones too. Where a method's ``column``
    may be left out, it is the active one. Start a study with :meth:`of`.
    """

    columns: tuple[Column, ...]
    """The cells as typed. The nodes come first."""
    names: tuple[str, ...]
    excluded: bytes
    """One byte a row: 1 where the user has left the row out."""
    deltas: Column
    """The relative move δ_i of each row's node."""
    formula: str = ""
    """The function of x that the values stand for, where it is known."""
    time_axis: Mapping[str, Any] | None = None
    """Where the nodes were dates or times: how they became numbers, as plain JSON."""
    title: str = ""
    notes: tuple[str, ...] = ()
    """Where the data came from, and how they were read."""
    settings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Plain JSON under each panel's key. Read only."""
    roles: tuple[ColumnRole, ...] = ()
    """One for each column. By default: nodes, values, then derivatives."""
    active: int = VALUE
    """The column of values that the analyses are about."""
    other_moves: Moves = field(default_factory=dict)
    """All but :attr:`deltas`, and only those in which some row moves."""
    grid: Grid | None = None
    """A two-way table, in place of the rows."""

    def __post_init__(self) -> None:
        if not self.roles:
            object.__setattr__(self, "roles", usual_roles(len(self.columns)))
        lengths = {len(column) for column in (*self.columns, self.excluded, *self.moves.values())}
        if not len(self.columns) == len(self.names) == len(self.roles) or len(lengths) != 1:
            raise ValueError("A study needs a name and a role for each column, and equal lengths.")
        if self.roles[NODE].kind != "node" or not self.roles[self.active].shown:
            raise ValueError("A study needs its nodes first, and an active column that is shown.")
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
        """A study of these texts, with every row included and nothing moved."""
        columns = tuple(map(tuple, (nodes, values, *derivatives)))
        count = len(columns[NODE])
        named = tuple(names) or ("x", "f", *(derivative_name("f", k) for k in range(1, len(columns) - 1)))
        return cls(columns, named, **{"excluded": bytes(count), "deltas": ("",) * count, **rest})

    @property
    def row_count(self) -> int:
        return len(self.excluded)

    @cached_property
    def is_blank(self) -> bool:
        """Whether nothing has been typed or read yet."""
        return self.grid is None and not any(map(any, self.columns))

    @cached_property
    def axis(self) -> TimeAxis | None:
        if not self.time_axis:
            return None
        from newtonhra.reading import TimeAxis

        return TimeAxis(**self.time_axis)

    def with_settings(self, panel: str, values: Mapping[str, Any]) -> Study:
        """With these of a panel's settings changed. They are copied, and must be plain JSON."""
        old = self.settings.get(panel, {})
        new = {**old, **json.loads(json.dumps(dict(values), allow_nan=False))}
        return self if new == old else replace(self, settings={**self.settings, panel: new})

    # Cells and rows.

    def with_cell(self, row: int, column: int, text: str) -> Study:
        return self.with_block(row, column, [[text]])

    def with_block(self, row: int, column: int, block: Sequence[Sequence[str]]) -> Study:
        """With a block of columns written from this cell on. Rows are added to hold it."""
        missing = row + max(map(len, block), default=0) - self.row_count
        study = self.with_rows_inserted(self.row_count, missing) if missing > 0 else self
        columns = list(study.columns)
        for index, texts in enumerate(map(tuple, block), column):
            old, end = columns[index], row + len(texts)
            if old[row:end] != texts:
                columns[index] = old[:row] + texts + old[end:]
        if all(new is old for new, old in zip(columns, study.columns, strict=True)):
            return study
        return replace(study, columns=tuple(columns))

    def _with_rows(self, change: Callable[[Column], Column], excluded: bytes) -> Study:
        moves = self._move_fields({key: change(texts) for key, texts in self.moves.items()})
        return replace(self, columns=tuple(map(change, self.columns)), excluded=excluded, **moves)

    def with_rows_inserted(self, row: int, count: int = 1) -> Study:
        check_row_count(self.row_count + count)
        blank, excluded = ("",) * count, self.excluded[:row] + bytes(count) + self.excluded[row:]
        return self._with_rows(lambda column: column[:row] + blank + column[row:], excluded)

    def with_rows_removed(self, spans: Iterable[range]) -> Study:
        """Without the rows of these spans, which must not overlap."""
        last_first = sorted(spans, key=lambda span: -span.start)

        def cut(cells: Any) -> Any:
            for span in last_first:
                del cells[span.start : span.stop]
            return cells

        return self._with_rows(lambda column: tuple(cut(list(column))), bytes(cut(bytearray(self.excluded))))

    def with_rows_ordered(self, rows: Sequence[int]) -> Study:
        """With these rows, in this order. Each keeps its exclusion and its moves."""
        excluded = bytes([self.excluded[row] for row in rows])
        return self._with_rows(lambda column: tuple([column[row] for row in rows]), excluded)

    def with_excluded(self, spans: Iterable[range], excluded: bool) -> Study:
        mask = bytearray(self.excluded)
        for span in spans:
            mask[span.start : span.stop] = bytes([excluded]) * len(span)
        return self if mask == self.excluded else replace(self, excluded=bytes(mask))

    # Columns and their roles.

    @cached_property
    def value_columns(self) -> tuple[int, ...]:
        return tuple(column for column, role in enumerate(self.roles) if role.kind == "value")

    @cached_property
    def shown_columns(self) -> tuple[int, ...]:
        """The columns of values that are shown and exported. The active one is always among them."""
        return tuple(column for column, role in enumerate(self.roles) if role.shown)

    @cached_property
    def visible_columns(self) -> tuple[int, ...]:
        """The nodes, the shown values, and the derivatives and uncertainties of either."""
        owners = {NODE, *self.shown_columns}
        return tuple(
            column for column, role in enumerate(self.roles) if column in owners or role.of in owners
        )

    def _belonging_to(self, column: int | None, kind: str) -> list[int]:
        owner = self.active if column is None else column
        return [index for index, role in enumerate(self.roles) if role.kind == kind and role.of == owner]

    def derivative_columns(self, column: int | None = None) -> list[int]:
        """Those of the first, second, ... derivative."""
        return sorted(self._belonging_to(column, "derivative"), key=lambda index: self.roles[index].order)

    def uncertainty_column(self, column: int | None = None) -> int | None:
        return next(iter(self._belonging_to(column, "uncertainty")), None)

    def stated(self, column: int) -> Stated:
        return self.roles[column].stated

    def has_uncertainty(self, column: int | None = None) -> bool:
        """Whether one is stated for the nodes or for this column of values."""
        return any(
            self.stated(owner).figure
            or ((given := self.uncertainty_column(owner)) is not None and any(self.columns[given]))
            for owner in (NODE, self.active if column is None else column)
        )

    def with_roles(self, changed: Mapping[int, ColumnRole], active: int | None = None) -> Study:
        """With these columns in new roles. Where the active one is no longer shown, another takes over."""
        roles = list(mended([changed.get(column, role) for column, role in enumerate(self.roles)]))
        values = [column for column, role in enumerate(roles) if role.kind == "value"]
        if not values:
            raise InputError("A table needs a column of values, and this is its last one.")
        if active is None:
            active = min(values, key=lambda column: (not roles[column].shown, column != self.active))
        roles[active] = replace(roles[active], shown=True)
        same = tuple(roles) == self.roles and active == self.active
        return self if same else replace(self, roles=tuple(roles), active=active)

    def with_active(self, column: int) -> Study:
        """A column that was shown alone makes way for the new one. Several that were ticked stay."""
        alone = {self.active: replace(self.roles[self.active], shown=False)}
        return self.with_roles(alone if len(self.shown_columns) == 1 else {}, column)

    def with_shown(self, column: int, shown: bool) -> Study:
        return self.with_roles({column: replace(self.roles[column], shown=shown)})

    def with_stated(self, column: int, stated: Stated) -> Study:
        return self.with_roles({column: replace(self.roles[column], stated=stated)})

    def with_name(self, column: int, name: str) -> Study:
        if name == self.names[column]:
            return self
        return replace(self, names=(*self.names[:column], name, *self.names[column + 1 :]))

    def with_columns_ordered(self, order: Sequence[int]) -> Study:
        """With these columns, in this order. The nodes stay first, and the active column is among them."""
        place: dict[int | None, int] = {old: new for new, old in enumerate(order)}
        moves = {(place[old], kind): texts for (old, kind), texts in self.moves.items() if old in place}
        return replace(
            self,
            columns=tuple(self.columns[old] for old in order),
            names=tuple(self.names[old] for old in order),
            roles=mended([replace(self.roles[old], of=place.get(self.roles[old].of)) for old in order]),
            active=place[self.active],
            **self._move_fields(moves),
        )

    def with_column_added(self, name: str, role: ColumnRole) -> Study:
        """With a blank column: after the others that belong to the same one, or else last."""
        count = len(self.columns)
        kin = [column for column, other in enumerate(self.roles) if role.of in (column, other.of)]
        place = count if role.of is None else max(kin) + 1
        columns, names = (*self.columns, ("",) * self.row_count), (*self.names, name)
        study = replace(self, columns=columns, names=names, roles=(*self.roles, role))
        return study.with_columns_ordered([*range(place), count, *range(place, count)])

    def with_column_removed(self, column: int) -> Study:
        if column == NODE:
            raise InputError("A table needs its column of x. Choose another column as x first.")
        study = self.with_roles({column: ColumnRole("unused")})
        return study.with_columns_ordered([other for other in range(len(self.columns)) if other != column])

    def with_values_added(self, name: str = "") -> Study:
        unused = next(free for number in numbers(2) if (free := f"f{number}") not in self.names)
        return self.with_column_added(name or unused, ColumnRole("value", shown=True))

    def with_derivative_added(self) -> Study:
        order = len(self.derivative_columns()) + 1
        name = derivative_name(self.names[self.active], order)
        return self.with_column_added(name, ColumnRole("derivative", self.active, order))

    def with_uncertainty_added(self, column: int) -> Study:
        """With a column for the uncertainty of this one, which takes the place of a stated figure."""
        study = self.with_stated(column, replace(self.stated(column), figure=""))
        if study.uncertainty_column(column) is not None:
            return study
        return study.with_column_added(f"u({self.names[column]})", ColumnRole("uncertainty", column))

    # Moves.

    @property
    def moves(self) -> Moves:
        return {(NODE, False): self.deltas, **self.other_moves}

    def _move_fields(self, moves: Moves) -> dict[str, Any]:
        others = {key: texts for key, texts in moves.items() if key != (NODE, False) and any(texts)}
        return {"deltas": moves.get((NODE, False), ("",) * self.row_count), "other_moves": others}

    def moves_of(self, column: int, absolute: bool = False) -> Column:
        return self.moves.get((column, absolute)) or ("",) * self.row_count

    def with_moves(self, column: int, texts: Mapping[int, str], absolute: bool = False) -> Study:
        """With the moves of these rows changed."""
        moves = list(self.moves_of(column, absolute))
        if all(moves[row] == text for row, text in texts.items()):
            return self
        for row, text in texts.items():
            moves[row] = text
        return replace(self, **self._move_fields({**self.moves, (column, absolute): tuple(moves)}))

    def with_deltas(self, texts: Mapping[int, str]) -> Study:
        return self.with_moves(NODE, texts)

    def without_moves(self, column: int | None = None, absolute: bool | None = None) -> Study:
        """Without those of this column and this kind. ``None`` stands for all."""
        kept = {
            (moved, kind): texts
            for (moved, kind), texts in self.moves.items()
            if column not in (None, moved) or absolute not in (None, kind) or not any(texts)
        }
        return self if len(kept) == len(self.moves) else replace(self, **self._move_fields(kept))
