"""What each column of a study is for. No Qt."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

NODE, VALUE = 0, 1
"""The column of the nodes, which is always the first, and that of the values in a new study."""

KINDS = ("node", "value", "derivative", "uncertainty", "unused")


@dataclass(frozen=True)
class Stated:
    """What the user has said about the uncertainty of one column."""

    figure: str = ""
    """``0.05``, ``2%`` or ``last-digit``. With none, its uncertainty column counts, if it has one."""
    limits: bool = False
    """Whether these are ± limits, rather than standard uncertainties."""


@dataclass(frozen=True)
class ColumnRole:
    kind: str
    """One of :data:`KINDS`."""
    of: int | None = None
    """For a derivative or an uncertainty: the column that it belongs to."""
    order: int = 0
    """A derivative's."""
    shown: bool = False
    """Whether a column of values is shown and exported."""
    stated: Stated = Stated()
    time_axis: Mapping[str, Any] | None = None
    """Of a column that held the nodes as dates, kept for when it does so again."""


def usual_roles(count: int) -> tuple[ColumnRole, ...]:
    """Nodes, values, then first, second, ... derivatives."""
    derivatives = (ColumnRole("derivative", VALUE, order) for order in range(1, count - 1))
    return (ColumnRole("node"), ColumnRole("value", shown=True), *derivatives)


def mended(roles: Sequence[ColumnRole]) -> tuple[ColumnRole, ...]:
    """The roles made consistent: a column that belongs to none is unused, and orders have no gaps.

    Of two columns that claim the same place, the one further left has it.
    """
    result, counts = list(roles), dict[tuple[str, int | None], int]()
    for column in sorted(range(len(roles)), key=lambda column: roles[column].order):
        role = roles[column]
        owner = roles[role.of].kind if role.of is not None and 0 <= role.of < len(roles) else None
        number = counts[role.kind, role.of] = counts.get((role.kind, role.of), 0) + 1
        if role.kind == "derivative" and owner == "value":
            result[column] = replace(role, order=number, shown=False)
        elif role.kind == "uncertainty" and owner in ("node", "value") and number == 1:
            result[column] = replace(role, order=0, shown=False)
        else:
            kind = role.kind if role.kind in ("node", "value") else "unused"
            result[column] = replace(role, kind=kind, of=None, order=0, shown=role.shown and kind == "value")
    return tuple(result)


def derivative_name(value_name: str, order: int) -> str:
    return value_name + ("′″‴"[order - 1] if order <= 3 else f"^({order})")
