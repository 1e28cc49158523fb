"""The data of a two-way table: immutable, exact and checked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain, compress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arithmetic import ExactVector, Integers, WideArray
from ..errors import InputError
from ..limits import check_grid_size
from ..output import display_text
from ..problem import Nodes

Mask = NDArray[np.bool_]
Names = tuple[str, str, str]

NAMES = ("x", "y", "value")
_HOLES = frozenset({"-", "nan", "NaN", "NAN"})
_BLANKS = _HOLES | {""}


def is_blank(cell: Any) -> bool:
    """Whether a cell holds no value: ``None``, NaN, a masked entry, empty text or a dash."""
    if isinstance(cell, str):
        return cell.strip() in _BLANKS
    return cell is None or cell is np.ma.masked or (isinstance(cell, float | np.floating) and cell != cell)


def _is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def _is_list(items: Any) -> bool:
    is_scalar = isinstance(items, str | bytes | Mapping | Set) or getattr(items, "ndim", 1) == 0
    return isinstance(items, Iterable) and not is_scalar


def _listed(items: Any, what: str) -> Any:
    """A list or an array. A pandas frame becomes its array, since it would iterate over its names."""
    if not _is_list(items):
        raise InputError(f"{what} must be a sequence, not {type(items).__name__}.")
    if isinstance(items, np.ndarray | ExactVector):
        return items
    return items.to_numpy() if hasattr(items, "to_numpy") else list(items)


class _Places(Sequence[str]):
    """Names for messages, made only when one is needed."""

    def __init__(self, count: int, name: Any):
        self._count, self._name = count, name

    def __len__(self) -> int:
        return self._count

    def __getitem__(self, index: Any) -> Any:
        return self._name(range(self._count)[index])


def _column_place(index: int) -> str:
    return f"column {index + 1}"


class GridProblem:
    """Headings ``x`` and ``y`` in the user's order, and ``values[i][j]`` at ``x[i]``, ``y[j]``.

    A blank cell is a hole. With ``own_lists``, each y has its own list of x: ``None`` or empty text then
    says that this x is not on the list, and only NaN or a dash is a hole.
    """

    def __init__(self, x: Any, y: Any, values: Any, own_lists: bool = False, names: Names = NAMES):
        x, y = _listed(x, "x"), _listed(y, "y")
        check_grid_size(len(x), len(y))
        if not len(x) or not len(y):
            raise InputError("A two-way table needs at least one row and one column, each with a heading.")
        self.names = names
        self.x = Nodes.of(x, "heading")
        self.y = Nodes.of(y, "heading", _Places(len(y), _column_place))
        self.shape = len(self.x), len(self.y)
        cells, known, empty = _cells(_listed(values, "The values"), self.shape)
        self.known: Mask = known.reshape(self.shape)
        """Which cells hold a value."""
        self.holes: Mask = (~known & ~empty if own_lists else ~known).reshape(self.shape)
        """Which cells lack a value that they should have. No window reaches across one."""
        if not known.any():
            raise InputError("The two-way table holds no value.")
        places = _Places(len(cells), lambda k: self.place(*np.argwhere(self.known)[k]))
        self.values = ExactVector(cells, "value", places)
        """Those of the known cells, row by row."""

    @classmethod
    def of(cls, x: Any, y: Any, values: Any, names: Names = NAMES) -> GridProblem:
        """From a grid, from the long form of three columns, or from a list of x and values for each y."""
        x, y, values = _listed(x, "x"), _listed(y, "y"), _listed(values, "The values")
        if len(x) and _is_list(x[0]):
            return cls.from_lists(x, y, values, names)
        if len(values) and not _is_list(values[0]):
            return cls.from_points(x, y, values, names)
        return cls(x, y, values, names=names)

    @classmethod
    def of_table(cls, table: Any) -> GridProblem:
        """From what the reader found: a ``TwoWayTable``."""
        return cls(table.x, table.y, table.cells, table.own_lists, table.names)

    @classmethod
    def from_lists(cls, x: Any, y: Any, values: Any, names: Names = NAMES) -> GridProblem:
        """``x[j]`` and ``values[j]`` are the lists of ``y[j]``."""
        if getattr(y, "ndim", 1) != 1:
            raise InputError("Give x and y as the headings of the rows and columns, not as a mesh.")
        if not len(x) == len(y) == len(values):
            raise InputError(
                f"There are {len(y)} values of y, with {len(x)} lists of x and {len(values)} lists of values."
            )
        lists = [
            (_listed(a, "Each x"), _listed(f, "Each list of values")) for a, f in zip(x, values, strict=True)
        ]
        for number, (own, cells) in enumerate(lists, 1):
            if len(own) != len(cells):
                raise InputError(f"List {number} has {len(own)} values of x, but {len(cells)} values.")
        repeated = [heading for heading, (own, _) in zip(y, lists, strict=True) for _ in own]
        every_x, cells = (list(chain.from_iterable(part)) for part in zip(*lists, strict=True))
        return cls.from_points(every_x, repeated, cells, names)

    @classmethod
    def from_points(cls, x: Any, y: Any, values: Any, names: Names = NAMES) -> GridProblem:
        """The long form. A pair that is absent is not on its y's list; one with a blank value is a hole."""
        if not len(x) == len(y) == len(values):
            raise InputError(
                f"There are {len(x)} values of x, {len(y)} of y and {len(values)} values. Give one row of "
                "values for each x, or three columns of equal length."
            )
        (xs, rows), (ys, columns) = _distinct(ExactVector(x, "x")), _distinct(ExactVector(y, "y"))
        check_grid_size(len(xs), len(ys))
        places = rows * len(ys) + columns
        order = np.argsort(places, kind="stable")
        for first in np.flatnonzero(np.diff(places[order]) == 0)[:1]:
            a, b = order[first : first + 2]
            raise InputError(f"Rows {a + 1} and {b + 1} have the same x and y. Remove one of them.")
        cells = np.full(len(xs) * len(ys), None, dtype=object)
        cells[places] = np.array(["-" if is_blank(cell) else cell for cell in values], dtype=object)
        return cls(xs, ys, cells.reshape(len(xs), -1).tolist(), own_lists=True, names=names)

    def heading(self, axis: int, index: int) -> str:
        """``T = 150``."""
        nodes = (self.x, self.y)[axis]
        number = nodes[int(index)] if nodes.doubles is None else float(nodes.doubles[index])
        return f"{self.names[axis]} = {display_text(number, 12)}"

    def place(self, row: int, column: int) -> str:
        return f"the cell at {self.heading(0, row)}, {self.heading(1, column)}"

    @property
    def summary(self) -> str:
        """A sentence on what x and y are, so that nobody takes one for the other."""
        x, y = (
            f"{name} from {display_text(nodes.span[0])} to {display_text(nodes.span[1])}"
            for name, nodes in zip(self.names, (self.x, self.y), strict=False)
        )
        size = f"{self.shape[0]:,} × {self.shape[1]:,}"
        return f"The table of {self.names[2]} has {size} cells: X is {x}, and Y is {y}."

    @property
    def is_full(self) -> bool:
        return len(self.values) == self.known.size

    @cached_property
    def indices(self) -> Integers:
        """For each cell, its index in ``values``, or −1."""
        return np.where(self.known, np.cumsum(self.known).reshape(self.shape) - 1, -1)

    def spread(self, entries: Any) -> WideArray:
        """One entry for each known cell, as a matrix with NaN in the others."""
        entries = WideArray.of(entries)
        if self.is_full:
            return entries.reshape(self.shape)
        return WideArray(np.full(self.shape, np.nan)).replaced(self.known, entries)

    def __repr__(self) -> str:
        return f"GridProblem({self.shape[0]} × {self.shape[1]}, {len(self.values)} values)"


def _cells(values: Any, shape: tuple[int, int]) -> tuple[Any, Mask, Mask]:
    """The cells that hold a value, and for all cells whether they do and whether they are empty."""
    if len(values) != shape[0]:
        raise InputError(
            f"There are {shape[0]} values of x and {len(values)} rows of values. "
            "values[i][j] belongs to x[i] and y[j]."
        )
    if isinstance(values, np.ndarray) and values.shape == shape and values.dtype.kind in "fiu":
        flat = np.asarray(np.ma.getdata(values)).ravel()
        known = ~(np.isnan(flat) | np.ma.getmaskarray(values).ravel())
        return flat[known], known, np.zeros(len(flat), dtype=bool)
    rows = [_listed(row, "Each row of values") for row in values]
    for number, row in enumerate(rows, 1):
        if len(row) != shape[1]:
            raise InputError(f"There are {shape[1]} values of y, but row {number} has {len(row)} values.")
    cells = list(chain.from_iterable(rows))
    known = ~np.fromiter(map(is_blank, cells), bool, len(cells))
    empty = np.zeros(len(cells), dtype=bool)
    empty[~known] = [_is_empty(cell) for cell in compress(cells, (~known).tolist())]
    return list(compress(cells, known.tolist())), known, empty


def _distinct(column: ExactVector) -> tuple[ExactVector, Integers]:
    """The distinct entries in increasing order, and for each entry its index among them."""
    keys: Any = column.doubles
    if keys is None:
        ranks = {value: rank for rank, value in enumerate(sorted(set(column)))}
        keys = np.array([ranks[value] for value in column])
    _, first, index = np.unique(keys, return_index=True, return_inverse=True)
    return column.take(first), index
