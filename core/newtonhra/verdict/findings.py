"""What is suspect in a table, and what to do about it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Remedy:
    """One step that answers a finding: rows to leave out, or options of ``interpolate`` as text."""

    label: str
    exclude_rows: tuple[int, ...] = ()
    options: Mapping[str, Any] = field(default_factory=dict)
    """Each replaces the option's present value. ``breaks`` is a tuple that holds the present ones too."""


@dataclass(frozen=True)
class Finding:
    kind: str
    """``code``, ``outlier``, ``wrap``, ``jump``, ``close``, ``gap``, ``noise``, ``window`` or ``scale``."""
    message: str
    rows: tuple[int, ...]
    """The suspect rows, as indices into the problem; none where the whole table is meant."""
    remedy: Remedy
