"""Rows that look mistaken, and the answers that rest on them. No estimate can allow for such a row."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from threading import Lock
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..arithmetic import ExactVector
from ..lookup import options_of
from ..problem import matching_rows
from ..progress import Progress
from .findings import Finding
from .suspects import codes, suspects
from .wording import NodeText, plain_node

MOST_JUDGED_ROWS = 100_000
"""A longer table is searched only for codes such as -9999: the other tests would outlast the look-up."""


@dataclass
class _Search:
    lock: Lock = field(default_factory=Lock)
    findings: dict[NodeText, list[Finding]] = field(default_factory=dict)
    wrong_rows: tuple[int, ...] | None = None


_searches: WeakKeyDictionary[Any, _Search] = WeakKeyDictionary()


def suspects_of(curve: Any, node_text: NodeText = plain_node) -> list[Finding]:
    """Kept with the curve. Of two threads that ask at once, one searches while the other waits."""
    kept = _searches.setdefault(curve, _Search())
    with kept.lock:
        if node_text not in kept.findings:
            kept.findings[node_text] = suspects(curve.problem, options_of(curve), node_text)
        return kept.findings[node_text]


def wrong_rows(curve: Any, node_text: NodeText = plain_node) -> tuple[int, ...]:
    """The rows of the curve's problem that hold a code for a missing value, or stand alone off the curve.

    With the ``node_text`` that ``assess`` is given, the two share one search.
    """
    kept, problem = _searches.setdefault(curve, _Search()), curve.problem
    if kept.wrong_rows is None:
        if len(problem) > MOST_JUDGED_ROWS:
            groups = codes(problem.values)
        else:
            findings = suspects_of(curve, node_text) if len(problem) > 2 else []
            groups = [one.rows for one in findings if one.kind in ("code", "outlier")]
        kept.wrong_rows = tuple(sorted(row for rows in groups for row in rows))
    return kept.wrong_rows


def resting(
    curve: Any, wrong: Sequence[int], points: ExactVector, progress: Progress, values: bool = False
) -> np.ndarray:
    """Whether the curve takes a wrong row at each point. With ``values``, a node takes only its own row."""
    if not wrong or not len(points):
        return np.zeros(len(points), bool)
    nodes = curve.problem.nodes
    before = np.concatenate([[0], np.isin(nodes.ascending, wrong).cumsum()])
    starts, counts = curve.runs_at(points, progress)
    rests = before[starts + counts] > before[starts]
    if not values:
        return rests
    own = matching_rows(nodes, points, np.arange(len(points)))
    return np.where(own >= 0, np.isin(own, wrong), rests)


def wrong_between(curve: Any, wrong: Sequence[int], ends: Sequence[Any], progress: Progress) -> list[int]:
    """The wrong rows that the curve takes somewhere between the two ends."""
    if not wrong:
        return []
    nodes, (low, high) = curve.problem.nodes, sorted(ends)
    inside = (row for row in wrong if low <= nodes[row] <= high)
    at_ends = (row for rows in curve.rows_used([low, high], progress) for row in rows.tolist())
    return sorted({*inside, *set(wrong).intersection(at_ends)})
