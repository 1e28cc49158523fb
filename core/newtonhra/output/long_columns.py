"""Long columns as bytes in arrays, so that a million cells are written without a million strings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arithmetic import Decimals, ExactVector, Floats, Integers, WideArray, powers_of_ten
from .cells import export_text
from .table import WithBlanks


class Fields(NamedTuple):
    """Each row's field, as a span of the bytes."""

    source: np.ndarray
    starts: Integers
    lengths: Integers

    @classmethod
    def of(cls, fields: Sequence[bytes]) -> Fields:
        lengths = np.fromiter(map(len, fields), np.int64, len(fields))
        return cls(np.frombuffer(bytearray().join(fields), np.uint8), lengths.cumsum() - lengths, lengths)

    @classmethod
    def of_array(cls, texts: np.ndarray) -> Fields:
        return cls(texts.view(np.uint8), np.arange(len(texts)) * texts.itemsize, np.char.str_len(texts))

    def take(self, rows: np.ndarray) -> Fields:
        return Fields(self.source, self.starts[rows], self.lengths[rows])


def joined_lines(columns: Sequence[Fields], delimiter: str) -> str:
    """The delimiter must be one byte."""
    from ..kernels.text.decimals import lay_cells

    if len(columns) == 1 and (blank := columns[0].lengths == 0).any():  # an empty line would be no row
        columns = [_with_texts(columns[0], np.flatnonzero(blank), Fields.of([b'""']))]
    lengths = np.sum([column.lengths for column in columns], axis=0) + len(columns)
    text, places = np.empty(lengths.sum(), np.uint8), lengths.cumsum() - lengths
    for column, after in zip(columns, [delimiter] * (len(columns) - 1) + ["\n"], strict=True):
        lay_cells(*column, ord(after), text, places)
    return str(text.data, "utf-8", "surrogatepass")


def _with_texts(fields: Fields, rows: Integers, texts: Fields) -> Fields:
    starts, lengths = fields.starts.copy(), fields.lengths.copy()
    starts[rows], lengths[rows] = texts.starts + len(fields.source), texts.lengths
    return Fields(np.concatenate([fields.source, texts.source]), starts, lengths)


def spelled_numbers(column: Any, rows: slice, decimal_comma: bool) -> Fields | None:
    """:func:`export_text` of these rows by compiled code; None unless the column is an array of numbers."""
    if isinstance(column, WithBlanks):
        cells = spelled_numbers(column.cells, rows, decimal_comma)
        return cells and cells._replace(lengths=cells.lengths * ~column.blank[rows])
    if isinstance(column, ExactVector):
        return None if column.decimals is None else _spelled(column.decimals[rows], False, decimal_comma)
    if isinstance(column, WideArray) and column.ndim == 1:
        numbers = column[rows]
        doubles = numbers.to_doubles()
    elif isinstance(column, np.ndarray) and column.dtype == np.float64:
        numbers = doubles = np.ascontiguousarray(column[rows])
    else:
        return None
    digits, settled = _shortest(doubles)
    cells = _spelled(digits, True, decimal_comma)
    if isinstance(numbers, WideArray):
        settled &= (doubles != 0) | (numbers.mantissa == 0)
    if not len(others := np.flatnonzero(~settled)):
        return cells
    known: dict[float, int] = {}
    codes = [known.setdefault(one if one == one else np.nan, len(known)) for one in numbers[others]]
    texts = Fields.of([export_text(number, decimal_comma).encode() for number in known])
    return _with_texts(cells, others, texts.take(np.array(codes)))


def _shortest(doubles: Floats) -> tuple[Decimals, np.ndarray]:
    from ..kernels.text.decimals import shortest_digits

    digits = Decimals(np.empty(len(doubles), np.uint64), doubles < 0, np.empty(len(doubles), np.int16))
    settled = np.empty(len(doubles), dtype=bool)
    shortest_digits(np.array(doubles), powers_of_ten(), digits.magnitudes, digits.exponents, settled)
    return digits, settled


def _spelled(digits: Decimals, as_float: bool, decimal_comma: bool) -> Fields:
    from ..kernels.text.decimals import CELL_WIDTH, spell

    cells, lengths = np.empty((len(digits), CELL_WIDTH), np.uint8), np.empty(len(digits), np.int64)
    arrays = (np.array(part) for part in (digits.magnitudes, digits.negative, digits.exponents))
    spell(*arrays, as_float, ord("," if decimal_comma else "."), cells, lengths)
    return Fields(cells.ravel(), np.arange(len(digits)) * CELL_WIDTH, lengths)
