"""The conditions that an interpolant meets, and their divided differences in any arithmetic."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ..arithmetic import Arithmetic
from ..problem import Problem
from ..progress import Progress


@dataclass(frozen=True)
class Conditions:
    """What an interpolant must meet, one entry for each coefficient. A node with derivatives repeats."""

    nodes: Sequence[Fraction]
    taylor: Sequence[tuple[Fraction, ...]]

    @classmethod
    def of(cls, problem: Problem) -> Conditions:
        problem.nodes.check_distinct()
        nodes, taylor, rows = problem.nodes.fractions, problem.taylor, problem.condition_rows
        return cls([nodes[row] for row in rows], [taylor[row] for row in rows])

    def __len__(self) -> int:
        return len(self.nodes)

    def __getitem__(self, part: slice) -> Conditions:
        return Conditions(self.nodes[part], self.taylor[part])

    def difference_rows(self, arithmetic: Arithmetic, progress: Progress) -> Iterator[list[Any]]:
        """The divided-difference table by order. It ends early once all that follows is zero."""
        depth = max(map(len, self.taylor))
        with arithmetic.working():
            t = [arithmetic.number(node) for node in self.nodes]
            row = [arithmetic.number(known[0]) for known in self.taylor]
        for order in range(1, len(self)):
            yield row
            if order >= depth and all(entry == 0 for entry in row):
                return
            progress(1 - (1 - order / len(self)) ** 2, f"Divided differences in {arithmetic.name}")
            steps = zip(row, row[1:], t, t[order:], strict=False)
            with arithmetic.working():
                if order >= depth:
                    row = [(b - a) / (right - left) for a, b, left, right in steps]
                else:
                    row = [
                        arithmetic.number(self.taylor[i][order])
                        if self.nodes[i] == self.nodes[i + order]
                        else (b - a) / (right - left)
                        for i, (a, b, left, right) in enumerate(steps)
                    ]
        yield row

    def newton(self, arithmetic: Arithmetic, progress: Progress) -> list[Any]:
        """The Newton coefficients."""
        leading = [row[0] for row in self.difference_rows(arithmetic, progress)]
        return leading + leading[-1:] * (len(self) - len(leading))

    def vanishing_parity(self, centre: Fraction) -> int | None:
        """1 if the interpolant is even about the centre, 0 if it is odd but for a constant, else None.

        Its coefficients of that parity then vanish, in powers of x − centre, the constant aside.
        """
        given: dict[Fraction, tuple[Fraction, ...]] = {}
        for node, known in zip(self.nodes, self.taylor, strict=True):
            given[node - centre] = known[: len(given.get(node - centre, ())) + 1]
        if any(len(given.get(-offset, ())) != len(known) for offset, known in given.items()):
            return None
        pairs = [
            (order, value, (-1) ** order * given[-offset][order])
            for offset, known in given.items()
            for order, value in enumerate(known)
        ]
        if all(value == mirrored for _, value, mirrored in pairs):
            return 1
        constant = pairs[0][1] + pairs[0][2]
        return 0 if all(a + b == (0 if order else constant) for order, a, b in pairs) else None

    def symmetry_cancels_last(self) -> bool:
        """Whether symmetry alone makes the last Newton coefficient zero."""
        centre = (min(self.nodes) + max(self.nodes)) / 2
        return len(self) > 1 and self.vanishing_parity(centre) == (len(self) - 1) % 2
