"""What the reader gives back: the chosen columns as plain text, and an account of how they were read."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from ...arithmetic import ExactVector, parse_number, quoted
from ...errors import InputError
from ...problem import Nodes, PartlyKnown, Problem
from ..report import Places
from ..spelling import canonical, is_moment, tidy
from ..text_columns import LazyTexts, Rows, blanks, taken
from .durations import is_duration, read_duration, unit_in_name
from .time_axis import TimeAxis


@dataclass(frozen=True)
class SideColumn:
    """A column beside the nodes and values, on the same rows. A missing cell is empty."""

    name: str
    texts: Sequence[str] = field(repr=False)
    uncertainty_of: str | None = None
    """The name of the column whose uncertainty it is, or by its name seems to be."""
    time_axis: TimeAxis | None = None
    """What the texts count, where the column holds dates."""


@dataclass(frozen=True)
class DataTable:
    """Rows in the file's order, each with a node and, if values were read, with at least one.

    Each text is one that :func:`newtonhra.arithmetic.parse_number` reads, with every digit that was written.
    A value or a derivative that is not known is empty. A node stands twice only at a declared break, or if
    conflicts were to be kept.
    """

    x_name: str
    y_names: tuple[str, ...]
    dy_names: tuple[str, ...]
    x_texts: Sequence[str] = field(repr=False)
    y_texts: tuple[Sequence[str], ...] = field(repr=False)
    dy_texts: tuple[Sequence[str], ...] = field(repr=False)
    places: Sequence[str]
    """Where each row came from: ``line 12``."""
    notes: tuple[str, ...] = ()
    """Which lines, columns and conventions were used."""
    warnings: tuple[str, ...] = ()
    """What was left out, and which guesses deserve a look."""
    time_axis: TimeAxis | None = None
    decimal: str = "."
    """The file's decimal mark."""
    doubles: bool = False
    """The texts spell out the doubles of an array, so their length says nothing of the data's resolution."""
    float_types: tuple[str, ...] = ()
    """For the nodes and each column of values: the type that an array held it in, or empty for text."""
    x_uncertainty: SideColumn | None = None
    y_uncertainties: tuple[SideColumn, ...] = ()
    """One for each column of values, or none. A text may start with ``±`` or end in ``%``."""
    others: tuple[SideColumn, ...] = ()
    """The columns that nobody chose, if they were asked for. A cell that is no number stands as written."""
    breaks: tuple[Fraction, ...] = ()
    """The declared breaks, in the nodes' unit."""

    def __len__(self) -> int:
        return len(self.x_texts)

    def _vector(self, position: int, what: str) -> ExactVector:
        texts = (self.x_texts, *self.y_texts)[position]
        float_type = "".join(self.float_types[position : position + 1]) or ("float64" if self.doubles else "")
        if float_type:
            return ExactVector(np.array(list(map(float, texts)), dtype=float_type), what, self.places)
        return texts.vector if isinstance(texts, LazyTexts) else ExactVector(texts, what, self.places)

    @cached_property
    def node_vector(self) -> ExactVector:
        """The nodes of all rows, where one may stand twice."""
        return self._vector(0, "node")

    @cached_property
    def _nodes(self) -> Nodes:
        return Nodes(self.node_vector, places=self.places, breaks=self.breaks)

    def nodes(self) -> Nodes:
        return self._nodes

    def rows_with_values(self, column: int = 0) -> Rows:
        if not 0 <= column < len(self.y_texts):
            raise InputError(
                f"The table was read with {len(self.y_texts)} value columns. Choose them with --y."
            )
        return np.flatnonzero(~blanks(self.y_texts[column]))

    def only(self, column: int = 0) -> DataTable:
        """The table of one column of values, with just the rows in which that has a value."""
        rows, one = self.rows_with_values(column), slice(column, column + 1)
        table = replace(
            self,
            y_names=self.y_names[one],
            y_texts=self.y_texts[one],
            float_types=self.float_types[:1] + self.float_types[1:][one],
            y_uncertainties=self.y_uncertainties[one],
            others=(),
        )
        if len(rows) < len(self):
            return table.take(rows)
        vars(table)["node_vector"] = self.node_vector
        return table

    def values(self, column: int = 0) -> ExactVector:
        """The values of one column, in the rows that have one."""
        return self.only(column)._vector(1, "value")

    def problem(self, column: int = 0) -> Problem:
        """The problem of one column, on its own rows. Columns with no gap share one :class:`Nodes`."""
        table = self.only(column)
        nodes = (self if len(table) == len(self) else table).nodes()
        derivatives = [
            PartlyKnown(texts.vector, ~texts.blanks) if isinstance(texts, LazyTexts) else texts
            for texts in table.dy_texts
        ]
        return Problem(nodes, table._vector(1, "value"), derivatives, table.places)

    def take(self, rows: Iterable[int]) -> DataTable:
        """The table of these rows, in this order."""
        indices = np.asarray(rows if isinstance(rows, np.ndarray) else list(rows), dtype=np.intp)

        def side(column: SideColumn) -> SideColumn:
            return replace(column, texts=taken(column.texts, indices))

        return replace(
            self,
            x_texts=taken(self.x_texts, indices),
            y_texts=tuple(taken(texts, indices) for texts in self.y_texts),
            dy_texts=tuple(taken(texts, indices) for texts in self.dy_texts),
            places=self.places.take(indices)
            if isinstance(self.places, Places)
            else taken(self.places, indices),
            x_uncertainty=self.x_uncertainty and side(self.x_uncertainty),
            y_uncertainties=tuple(map(side, self.y_uncertainties)),
            others=tuple(map(side, self.others)),
        )

    def point(self, text: str) -> Fraction:
        """A number, or a date where the nodes are dates. A decimal comma is read if the file has them."""
        try:
            return read_point(text, self.time_axis, self.decimal)
        except InputError as error:
            raise type(error)(f"The point cannot be used: {error}.") from None

    def step(self, text: str) -> Fraction:
        """A distance between nodes: a number in their unit, or a duration such as ``60s``.

        A duration needs nodes that are dates, or whose name states a unit of time.
        """
        try:
            if not is_duration(text):
                return _number(text, self.decimal)
            unit = self.time_axis.unit if self.time_axis else unit_in_name(self.x_name)
            if unit is None:
                raise InputError(
                    f"{quoted(text)} is a duration, and the nodes are plain numbers; give it in their unit"
                )
            return read_duration(text, unit)
        except InputError as error:
            raise type(error)(f"The step cannot be used: {error}.") from None


def read_point(text: str, axis: TimeAxis | None, decimal: str) -> Fraction:
    if axis and is_moment(text.strip(), axis.date_order):
        return axis.point(text)
    if is_moment(text.strip()):
        raise InputError(f"{quoted(text)} is a date or a time, and the nodes are plain numbers")
    return _number(text, decimal)


def _number(text: str, decimal: str) -> Fraction:
    text = tidy(text.strip())
    return parse_number(canonical(text, ".", " ") or canonical(text, decimal, " ") or text)
