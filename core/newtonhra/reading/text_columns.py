"""The few things that every stage does to a whole column of texts."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Rows = NDArray[np.intp]


def blanks(texts: Sequence[str]) -> NDArray[np.bool_]:
    if "" not in texts:
        return np.zeros(len(texts), dtype=bool)
    return np.fromiter((not text for text in texts), bool, len(texts))


def taken(texts: Sequence[str], rows: Rows | None) -> Sequence[str]:
    """The texts in these rows, or in all, as a column that cannot be changed."""
    return tuple(texts) if rows is None else tuple(map(texts.__getitem__, rows.tolist()))
