"""NumPy's .npy files, without pickles."""

from __future__ import annotations

import io
import math
import tokenize
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.lib import format as npy
from numpy.typing import NDArray

from ....arithmetic import exact_text
from ....errors import InputError, LimitError
from ....limits import check_row_count
from ....progress import Progress
from ...report import batches
from ...spelling import STORED_DECIMAL, STORED_DOUBLE
from ..grid import Grid, lined_grid
from ..settings import GridSettings
from ..splitting import CELL_BREAK, MAX_COLUMNS

_CONTROLS = dict.fromkeys(range(0x20), " ")


def array_grid(data: bytes, settings: GridSettings, progress: Progress) -> Grid:
    """A structured array's field names become a header, in row 0."""
    array = _load(data)
    names = array.dtype.names
    if array.ndim not in ((1,) if names else (1, 2)):
        raise InputError(f"The array has the shape {array.shape}. Save rows and columns, or one column.")
    if settings.transpose and names is None:
        array = array.T
    if array.ndim == 2 and array.shape[1] > MAX_COLUMNS:
        raise LimitError(
            f"A table takes at most {MAX_COLUMNS:,} columns, and the array has {array.shape[1]:,}. "
            "If the nodes run along its first row, give --transpose yes."
        )
    first = settings.first_line or 1
    array = array[first - 1 : settings.last_line]
    check_row_count(len(array))
    columns = [array[name] for name in names] if names else list(array.T) if array.ndim == 2 else [array]
    lines = [CELL_BREAK.join(name.translate(_CONTROLS) for name in names)] if names else []
    for batch in batches(len(array), progress, "Reading the array", len(columns)):
        lines += map(CELL_BREAK.join, zip(*(_texts(column[batch]) for column in columns), strict=True))
    numbers = range(first - bool(names), first + len(array))
    grid = lined_grid(lines, CELL_BREAK, numbers, "row", settings.missing, progress)
    grid.float_types = tuple(column.dtype.name if column.dtype.kind == "f" else "" for column in columns)
    return grid


def _load(data: bytes) -> NDArray[Any]:
    stream = io.BytesIO(data)
    try:
        old = npy.read_magic(stream) == (1, 0)
        shape, _, dtype = (npy.read_array_header_1_0 if old else npy.read_array_header_2_0)(stream)
        if dtype.hasobject:
            raise InputError(
                "The array holds pickled Python objects, which are never loaded. Save it with dtype=float."
            )
        if math.prod(shape) * dtype.itemsize > len(data) - stream.tell():
            raise EOFError
        stream.seek(0)
        return npy.read_array(stream, allow_pickle=False)
    except InputError:
        raise
    except (ValueError, EOFError, SyntaxError, TypeError, OverflowError, tokenize.TokenError):
        raise InputError("The .npy file is damaged or cut short. Save it again.") from None


def _texts(column: NDArray[Any]) -> list[str]:
    kind = column.dtype.kind
    if column.ndim != 1 or kind not in "fiuMUSb":
        raise InputError(f"The array holds {column.dtype}, not real numbers. Save it with dtype=float.")
    if kind == "f" and column.dtype.itemsize <= 8:
        return [STORED_DOUBLE + repr(value) for value in column.tolist()]
    if kind == "f":
        return [
            STORED_DECIMAL
            + (exact_text(Fraction(*value.as_integer_ratio())) if np.isfinite(value) else str(value))
            for value in column
        ]
    if kind in "iu":
        return [STORED_DECIMAL + str(value) for value in column.tolist()]
    if kind == "S":
        return [value.decode("utf-8", "replace").translate(_CONTROLS).strip() for value in column.tolist()]
    return [str(value).translate(_CONTROLS).strip() for value in column]
