"""One note for each point, from the notes of several columns."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..interpolant import Notes


def joined_notes(names: Sequence[str], notes: Sequence[Any]) -> Notes:
    """What all the columns say stands once, and the rest after the names of those that say it."""
    codes = np.zeros(len(notes[0]), np.uint8)
    kinds: list[tuple[str, ...]] = [()]
    for own in notes:
        size = len(own.texts)
        used = np.zeros(len(kinds) * size, dtype=bool)
        narrow = np.min_scalar_type(len(used))
        codes = codes.astype(narrow) * size + own.codes.astype(narrow)
        used[codes] = True
        kinds = [(*kinds[code // size], own.texts[code % size]) for code in np.flatnonzero(used).tolist()]
        codes = (np.cumsum(used) - 1).astype(narrow)[codes]
    return Notes(codes, [_joined(names, texts) for texts in kinds])


def _joined(names: Sequence[str], texts: Sequence[str]) -> str:
    sayers: dict[str, list[str]] = {}
    for name, text in zip(names, texts, strict=True):
        for remark in filter(None, text.split("; ")):
            sayers.setdefault(remark, []).append(name)
    return "; ".join(
        remark if len(who) == len(names) else f"{', '.join(who)}: {remark}" for remark, who in sayers.items()
    )
