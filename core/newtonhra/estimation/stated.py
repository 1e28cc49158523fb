"""What a user says of the data's uncertainty, turned into one standard uncertainty for each row."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, WideArray, to_exact
from ..errors import InputError, LimitError

LAST_DIGIT = "last-digit"
"""In place of a figure: each number lies within half a unit of its last written digit."""
LIMIT_RATIO = math.sqrt(3)
"""A limit over its standard uncertainty, where all values within it are equally likely (GUM, 4.3.7)."""

_MARKS = re.compile(r"\s*(±|\+/?-)?(.*?)(%)?\s*", re.DOTALL)


@dataclass(frozen=True, eq=False)
class StatedUncertainty:
    """The uncertainty of a column, in the form that the user has it.

    ``size`` is one figure, ``"last-digit"``, or a figure for each row. A figure is a number, or text that may
    end in ``%`` for a share of the row's own number, and may start with ``±`` or ``+-`` for a limit.
    """

    size: Any
    limits: bool = False
    """Whether the figures are ± limits even without that sign. If not, they are standard uncertainties."""

    @classmethod
    def of(cls, stated: Any) -> StatedUncertainty:
        return stated if isinstance(stated, cls) else cls(0 if stated is None else stated)

    @property
    def is_column(self) -> bool:
        size = self.size
        return isinstance(size, Iterable) and not isinstance(size, str) and getattr(size, "ndim", 1) > 0

    def take(self, rows: Any) -> StatedUncertainty:
        """What is stated of the rows at these indices."""
        if not self.is_column:
            return self
        if isinstance(self.size, np.ndarray | ExactVector):
            return replace(self, size=self.size.take(rows))
        cells = list(self.size)
        return replace(self, size=[cells[row] for row in rows])


@dataclass(frozen=True, eq=False)
class RowUncertainties:
    standard: Floats
    """The standard uncertainty of each row."""
    limited: np.ndarray
    """Whether each was stated as limits. Samples are then uniform within those, and otherwise normal."""

    @cached_property
    def as_stated(self) -> Floats:
        """The limit where one was stated, else the standard uncertainty: the length of an error bar."""
        return self.standard * np.where(self.limited, LIMIT_RATIO, 1.0)


def row_uncertainties(
    stated: Any, data: ExactVector, what: str = "value", places: Sequence[str] | None = None
) -> RowUncertainties:
    """``stated`` is a :class:`StatedUncertainty` or its ``size``; ``None`` means exact data.

    ``what`` names an entry of ``data`` in messages, and ``places`` where each row came from.
    """
    stated, count = StatedUncertainty.of(stated), len(data)
    if isinstance(stated.size, str) and stated.size.strip().lower().replace(" ", "-") == LAST_DIGIT:
        sizes, limited = data.last_digits * 0.5, np.ones(1, dtype=bool)
    else:
        if stated.is_column:
            sizes, limited, shares = _column(stated.size, count, what, places)
        else:
            sizes, limited, shares = _figures([stated.size], lambda _: f"of the {what}s")
        if shares.any():
            sizes = sizes * WideArray.where(shares, abs(data.wide) / 100, 1.0)
    limited = np.broadcast_to(limited | stated.limits, count)
    standard = np.broadcast_to(sizes.to_doubles(), count) / np.where(limited, LIMIT_RATIO, 1.0)
    # The last digit of a float that is 0 may underflow unmissed.
    lost = np.isinf(standard) | ((standard == 0) & (sizes.mantissa != 0) & (data.signs != 0))
    if lost.any():
        raise LimitError(
            f"The uncertainty of the {what} in {_place(places, int(lost.argmax()))} is beyond the range of "
            f"doubles. Change the unit of the {what}s."
        )
    return RowUncertainties(standard, limited)


def standard_uncertainties(
    stated: Any, data: ExactVector, what: str = "value", places: Sequence[str] | None = None
) -> Floats:
    """The standard uncertainty of each row of ``data``; see :func:`row_uncertainties`."""
    return row_uncertainties(stated, data, what, places).standard


def check_figure(figure: Any, what: str = "value") -> None:
    """Raises ``InputError`` unless this one figure can be stated of any column."""
    row_uncertainties(figure, ExactVector(["1"]), what)


def _place(places: Sequence[str] | None, row: int) -> str:
    return f"row {row + 1}" if places is None else places[row]


def _column(
    cells: Any, count: int, what: str, places: Sequence[str] | None
) -> tuple[WideArray, np.ndarray, np.ndarray]:
    if getattr(cells, "ndim", 1) != 1:
        raise InputError(f"The uncertainties of the {what}s must be one figure or one column.")
    cells = cells if isinstance(cells, np.ndarray | ExactVector) else list(cells)
    if len(cells) != count:
        lacking = "uncertainty" if len(cells) < count else what
        raise InputError(
            f"There are {count:,} {what}s and {len(cells):,} uncertainties: "
            f"row {min(count, len(cells)) + 1} has no {lacking}."
        )
    try:
        plain = ExactVector.of(cells)
        if (plain.signs >= 0).all():
            return plain.wide, np.zeros(1, dtype=bool), np.zeros(1, dtype=bool)
    except InputError:
        pass  # a cell has a mark or a fault, and is looked at below
    return _figures(cells, lambda row: f"of the {what} in {_place(places, row)}")


def _figures(cells: Any, owner: Callable[[int], str]) -> tuple[WideArray, np.ndarray, np.ndarray]:
    """The size of each figure, whether it is a limit, and whether it is a percentage."""
    sizes, limited, shares = [], [], []
    for row, cell in enumerate(cells):
        sign = percent = None
        if isinstance(cell, str) and (marks := _MARKS.fullmatch(cell)):
            sign, cell, percent = marks.groups()
        blank = cell is None or cell is np.ma.masked or (isinstance(cell, str) and not cell.strip())
        if blank or (isinstance(cell, float | np.floating) and math.isnan(cell)):
            raise InputError(f"The uncertainty {owner(row)} is missing. Write 0 for an exact number.")
        try:
            size = to_exact(cell)
        except InputError as error:
            raise type(error)(f"The uncertainty {owner(row)} cannot be used: {error}.") from None
        if size < 0:
            raise InputError(f"The uncertainty {owner(row)} is negative. It is a size: 0 or more.")
        sizes.append(size)
        limited.append(sign is not None)
        shares.append(percent is not None)
    return WideArray.from_exact(sizes), np.array(limited, dtype=bool), np.array(shares, dtype=bool)
