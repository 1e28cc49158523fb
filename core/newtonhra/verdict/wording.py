"""The message and the remedy for each kind of suspect place."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from ..arithmetic import Integers, WideArray, exact_text, parse_number, to_real
from ..lookup import CurveOptions
from ..output import bound_text, cell_text, display_text
from ..problem import Problem
from .findings import Finding, Remedy

NodeText = Callable[[Fraction], str]


def plain_node(x: Fraction) -> str:
    return display_text(x, 10)


@dataclass(frozen=True)
class Wording:
    """Makes the findings about one table."""

    problem: Problem
    options: CurveOptions
    node_text: NodeText

    def _row(self, row: int) -> str:
        return f"{self.problem.nodes.place(row)} (x = {self.node_text(self.problem.nodes[row])})"

    def _value(self, row: int) -> str:
        values = self.problem.values
        return display_text(values[row], 12) if values.doubles is None else cell_text(values.doubles[row])

    def amount(self, amount: WideArray) -> str:
        """A difference on the scale in use, in the values' own units."""
        if "y" in self.options.log:
            return f"a factor of {display_text(float(np.exp(abs(float(amount)))), 4)}"
        return display_text(abs(amount)[()], 2)

    def code(self, rows: tuple[int, ...]) -> Finding:
        others = f" and {len(rows) - 1:,} more" if len(rows) > 1 else ""
        message = (
            f"{self._value(rows[0])} in {self._row(rows[0])}{others} looks like a code for a missing value."
        )
        return Finding("code", message, rows, Remedy(f"Leave out the rows of {self._value(rows[0])}", rows))

    def outlier(self, row: int, amount: str, is_outer: bool) -> Finding:
        message = (
            f"The value {self._value(row)} in {self._row(row)} is off the curve of its neighbours by about "
            f"{amount}. A digit may be mistyped{', or the curve turns sharply at its end' * is_outer}."
        )
        return Finding(
            "outlier", message, (row,), Remedy(f"Leave out {self.problem.nodes.place(row)}", (row,))
        )

    def rough(self, leaps: Sequence[Finding]) -> list[Finding]:
        if self.options.window == 2:
            return []
        message = (
            f"The values leap at {len(leaps):,} places, first at {self._row(leaps[0].rows[0])}. "
            "The data may be that rough, or their nodes may have been rounded."
        )
        return [Finding("noise", message, (), Remedy("Join the rows by straight lines", (), {"window": "2"}))]

    def wrap(self, period: str, before: Integers, after: Integers) -> Finding:
        name = period if period.isdigit() else "2π"
        message = (
            f"The values seem to wrap by {name}, as angles or clocks do, first at {self._row(int(after[0]))}."
        )
        remedy = Remedy(f"Treat the values as wrapping by {name}", (), {"period": period})
        return Finding("wrap", message, tuple(np.union1d(before, after).tolist()), remedy)

    def jump(self, before: int, after: int, amount: str) -> Finding:
        x = self.problem.nodes[after]
        message = f"The values jump by about {amount} between {self._row(before)} and {self._row(after)}."
        breaks = tuple(map(exact_text, sorted({*self.options.breaks, x})))
        remedy = Remedy(f"Put a break at {self.node_text(x)}", (), {"breaks": breaks})
        return Finding("jump", message, (before, after), remedy)

    def close(self, before: int, after: int) -> Finding:
        message = (
            f"The nodes in {self._row(before)} and {self._row(after)} are nearly equal. A polynomial through "
            "both magnifies their last digits."
        )
        remedy = Remedy(f"Leave out {self.problem.nodes.place(after)}", (after,))
        return Finding("close", message, (before, after), remedy)

    def gap(self, before: int, after: int) -> Iterator[Finding]:
        length = self.problem.nodes[after] - self.problem.nodes[before]
        if self.options.max_gap is None or length <= self.options.max_gap:
            limit = bound_text(to_real(length / 2), 1)
            limit = limit if parse_number(limit) < length else bound_text(to_real(length / 2))
            ends = f"{self._row(before)} and {self._row(after)}"
            message = f"There is a long gap, of {display_text(to_real(length))}, between {ends}."
            remedy = Remedy(f"Give no answer across gaps longer than {limit}", (), {"max_gap": limit})
            yield Finding("gap", message, (before, after), remedy)
