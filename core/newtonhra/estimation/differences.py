"""A table from its smallest node up, and its divided differences in doubles, block by block."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import islice, pairwise

import numpy as np

from ..arithmetic import Floats, Integers, WideArray
from ..parallel import ordered_map
from ..problem import Problem
from ..progress import Progress

_BLOCK = 16_384
_WORTH_COMPILING = 60_000
_END = 80
"""So many conditions at each end of a long table are a block of their own: more than any reach."""
_ORDERS = 20
_SMALLEST_BLOCK = 4
_MODERATE = 100
_BITS = 800
"""Within a block, the values and the products of its gaps span at most so many powers of two."""

Order = tuple[Floats, Floats, Floats]
"""For each a: f[t_a..t_a+k], what the data's errors can add to it, and t_a+k − t_a."""


class SortedRows:
    """Conditions by rising node. A row gives one for its value and one for each of its derivatives.

    The position of a row in this order is its rank. Several tables may be laid end to end.
    """

    def __init__(
        self,
        gaps: Callable[[], WideArray],
        data: WideArray,
        multiplicities: Integers | None = None,
        starts: Integers | None = None,
    ):
        self._gaps = gaps
        self.data = data
        """f, f′, f″/2!, ... for each rank in turn."""
        self.size = len(data)
        self.is_hermite = multiplicities is not None
        self.multiplicities = np.broadcast_to(1, self.size) if multiplicities is None else multiplicities
        """The number of conditions at each rank."""
        self.starts = np.array([0, self.size]) if starts is None else starts
        """The first condition of each table, and then the number of conditions."""

    def __len__(self) -> int:
        return len(self.multiplicities)

    @property
    def is_long(self) -> bool:
        """Whether ``kernels.estimates`` can do most of it, and gains more than it takes to load."""
        return self.size >= _WORTH_COMPILING and not self.is_hermite and len(self.starts) == 2

    @cached_property
    def gaps(self) -> WideArray:
        """The distance from each condition's node to the next one's; NaN from one table to the next."""
        return self._gaps()

    @cached_property
    def first(self) -> Integers:
        """The first condition of each rank, and then the number of conditions."""
        return np.append(0, np.cumsum(self.multiplicities)) if self.is_hermite else np.arange(len(self) + 1)

    @cached_property
    def ranks(self) -> Integers:
        """The rank of each condition."""
        return np.repeat(np.arange(len(self)), self.multiplicities)

    @cached_property
    def orders(self) -> Integers:
        """The order of the derivative that each condition gives."""
        return np.arange(self.size) - self.first[self.ranks]

    def table_of(self, conditions: Integers) -> tuple[Integers, Integers]:
        """Where the table of each of these conditions starts and stops."""
        after = (
            np.searchsorted(self.starts[1:-1], conditions, "right") if len(self.starts) > 2 else np.array([0])
        )
        return self.starts[after], self.starts[after + 1]

    def for_blocks(
        self, work: Callable[[Block], None], start: int, stop: int, reach: int, progress: Progress, stage: str
    ) -> None:
        """Do the work on blocks that cover these conditions, each with ``reach`` more on either side."""
        cuts = {*range(start, stop, _BLOCK), stop}
        if self.is_long:  # the noise is measured in groups of 16 from the start of a block
            cuts |= {cut for cut in (_END, (self.size - _END) // 16 * 16) if start < cut < stop}
        ranges = [(work, a, b, reach) for a, b in pairwise(sorted(cuts))]
        for _ in ordered_map(self._on_range, ranges, len(ranges), progress, stage):
            pass

    def _on_range(self, work: Callable[[Block], None], start: int, stop: int, reach: int) -> None:
        low, high = max(start - reach, 0), min(stop + reach, self.size)
        (short, long), (small, large) = _exponents(self.gaps[low : high - 1]), _exponents(self.data[low:high])
        bits = (long - short) // 2 * min(reach, _ORDERS) + large - small
        if bits > _BITS and stop - start > _SMALLEST_BLOCK:
            self._on_range(work, start, (start + stop) // 2, reach)
            self._on_range(work, (start + stop) // 2, stop, reach)
            return
        value_scale = 0 if -_MODERATE < small <= large < _MODERATE else (small + large) // 2
        with np.errstate(all="ignore"):
            work(Block(self, start, stop, reach, (short + long) // 2, value_scale, bits <= _BITS))


class SortedTable(SortedRows):
    """The conditions of one problem."""

    def __init__(self, problem: Problem):
        self.problem = problem
        self.rows = rows = problem.nodes.ascending
        """The problem's row at each rank."""
        self._is_sorted = problem.nodes.order == "increasing"
        multiplicities, data = None, self.by_rank(problem.values.wide)
        if problem.is_hermite:
            multiplicities = problem.multiplicities[rows]
            columns = (
                c.values.wide[rows] / math.factorial(r) for r, c in enumerate(problem.derivative_columns, 1)
            )
            known = np.arange(1 + len(problem.derivative_columns)) < multiplicities[:, None]
            data = WideArray.stack([data, *columns], axis=1)[known]
            rows = np.repeat(rows, multiplicities)
        later, earlier = (
            (slice(1, None), slice(-1)) if rows is self.rows and self._is_sorted else (rows[1:], rows[:-1])
        )
        super().__init__(partial(problem.nodes.frame.gaps, later, earlier), data, multiplicities)

    def by_rank(self, column: WideArray) -> WideArray:
        return column if self._is_sorted else column[self.rows]

    def by_row(self, column: WideArray) -> WideArray:
        """From an entry for each condition, that of each row's value, in the problem's order."""
        column = column[self.first[:-1]] if self.is_hermite else column
        return column if self._is_sorted else column[np.argsort(self.rows)]


def sliding(column: np.ndarray, width: int) -> np.ndarray:
    """NumPy's ``sliding_window_view`` of a contiguous column, without its costly checks."""
    return np.ndarray((len(column) - width + 1, width), column.dtype, column, strides=column.strides * 2)


def plain_doubles(array: WideArray) -> Floats:
    """Like ``to_doubles``, with no copy where the array holds plain doubles."""
    exponent = array.exponent
    plain = exponent.size and exponent.strides == (0,) and not exponent[0]
    return array.mantissa if plain else array.to_doubles()


def _exponents(column: WideArray) -> tuple[int, int]:
    """The powers of two of the smallest and the largest entry other than zero."""
    sizes, exponents = np.abs(column.mantissa), column.exponent
    if not (known := sizes > 0).any():
        return 0, 0
    if exponents.strides == (0,):
        ends = (
            np.min(sizes, where=known, initial=np.inf) if not known.all() else sizes.min(),
            np.fmax.reduce(sizes),
        )
        exponents = np.frexp(ends)[1] + exponents[0]
    else:
        exponents = column.parts()[1][known]
    return int(exponents.min()), int(exponents.max())


@dataclass(frozen=True)
class Block:
    """Some conditions in units in which doubles hold their differences. Arrays are NaN beyond the table."""

    table: SortedRows
    start: int
    stop: int
    reach: int
    """Entry ``reach`` of an array belongs to the condition ``start``."""
    node_scale: int
    value_scale: int
    is_in_range: bool

    @property
    def is_compiled(self) -> bool:
        """Whether the kernels serve it. They allow for no NaN."""
        return self.table.is_long and self.is_in_range and not self.has_an_end

    def columns(self, errors: Floats) -> tuple[Floats, Floats, Floats, int]:
        """As the kernels take them."""
        return self.data, errors, self.gaps, self.reach

    @property
    def has_an_end(self) -> bool:
        """Whether a table starts or stops within reach."""
        low, high = np.searchsorted(self.table.starts, [self.start - self.reach, self.stop + self.reach + 1])
        return bool(low < high)

    def padded(self, column: np.ndarray | WideArray, power: int = 0) -> Floats:
        low, high = self.start - self.reach, self.stop + self.reach
        part = column[max(low, 0) : high]
        padded = np.full(high - low, np.nan)
        padded[max(-low, 0) :][: len(part)] = (
            part.scaled(power).to_doubles() if isinstance(part, WideArray) else part
        )
        return padded

    def scaled(self, column: WideArray) -> Floats:
        """The data, or their errors, in the block's units."""
        padded = self.padded(column, -self.value_scale)
        if self.table.is_hermite:
            return np.ldexp(padded, self._orders * self.node_scale)
        return padded

    @cached_property
    def _orders(self) -> np.ndarray:
        return np.nan_to_num(self.padded(self.table.orders)).astype(np.intc)

    @cached_property
    def gaps(self) -> Floats:
        return self.padded(self.table.gaps, -self.node_scale)[:-1]

    @cached_property
    def data(self) -> Floats:
        return self.scaled(self.table.data)

    def differences(self, errors: Floats) -> Iterator[Order]:
        """The orders k = 0, 1, 2, ... in turn."""
        own = np.arange(len(errors)) - self._orders if self.table.is_hermite else slice(None)
        difference, spread, span = self.data[own], errors[own], np.zeros(len(errors))
        for k in range(1, len(errors)):
            yield difference, spread, span
            span = span[:-1] + self.gaps[k - 1 :]
            difference, spread = (difference[1:] - difference[:-1]) / span, (spread[1:] + spread[:-1]) / span
            if self.table.is_hermite:
                same = np.flatnonzero(span == 0)
                given = same - self._orders[same] + k
                difference[same], spread[same] = self.data[given], errors[given]


class Orders:
    """A block's differences, each order computed when it is first asked for."""

    def __init__(self, block: Block, errors: Floats):
        self.errors, self._known, self._more = errors, list[Order](), block.differences(errors)

    def up_to(self, k: int) -> list[Order]:
        self._known += islice(self._more, max(k + 1 - len(self._known), 0))
        return self._known[: k + 1]
