"""The matrices on offer, and how a worker makes each ready for a heat map."""

from __future__ import annotations

from dataclasses import dataclass

from newtonhra import tables
from newtonhra.arithmetic import Result
from newtonhra.comparison import yardstick
from newtonhra.matrix import NewtonMatrix
from newtonhra.methods import TASKS, methods_for
from newtonhra.output import Table, display_text
from newtonhra.progress import Progress

from ...plots import Magnitudes
from ..figures import Cells, Figure
from ..row_choice import ChosenRows
from ..views import Report

_ERROR_LIMITS = 1e-17, 1
"""The same for every method and matrix, so that a colour always means the same."""


@dataclass(frozen=True)
class Kind:
    name: str
    """Of its exported files."""
    symbol: str
    title: str
    task: str
    """The engine's name for it."""
    meaning: str
    flipped: bool = False

    @property
    def methods(self) -> list[str]:
        return [method.name for method in methods_for(self.task)] if self.task in TASKS else []


KINDS = {
    kind.name: kind
    for kind in (
        Kind(
            "entries",
            "L",
            "L, the Newton basis at the nodes",
            "entries",
            "L[i, j] = (tᵢ − t₀)···(tᵢ − tⱼ₋₁) is the j-th Newton polynomial at the node tᵢ. Solving L·c = f "
            "gives the coefficients c.",
        ),
        Kind(
            "bd",
            "BD(L)",
            "BD(L), its bidiagonal decomposition",
            "bd",
            "BD(L) writes L as a product of bidiagonal matrices: pivots on the diagonal, multipliers below "
            "it. It comes straight from the nodes with no cancellation, and the accurate methods work on it.",
        ),
        Kind(
            "bd-flipped",
            "BD(L·J)",
            "BD(L·J), for decreasing nodes",
            "bd",
            "L·J is L with the sign of every second column changed. Its decomposition differs from "
            "BD(L) only in the signs of the pivots, and has no negative entry when the nodes decrease.",
            flipped=True,
        ),
        Kind(
            "inverse",
            "L⁻¹",
            "L⁻¹, its inverse",
            "inverse",
            "Row k of L⁻¹ holds the weights with which the values add up to the Newton coefficient k. Large "
            "weights amplify errors in the values.",
        ),
    )
}


@dataclass(frozen=True)
class Request:
    rows: ChosenRows
    kind: Kind
    wanted_method: str

    @property
    def method(self) -> str:
        """The wanted one, where it can compute this matrix."""
        return self.wanted_method if self.wanted_method in self.kind.methods else "auto"

    @property
    def _title(self) -> str:
        return f"{self.kind.symbol} by {self.method}" if self.kind.methods else self.kind.symbol

    def _matrix(self, progress: Progress) -> NewtonMatrix:
        return NewtonMatrix(self.rows.problem(progress).nodes)

    def _result(self, flipped: bool, progress: Progress) -> Result:
        matrix = self._matrix(progress)
        if self.kind.task == "bd":
            return matrix.bd(self.method, flipped, progress)
        return (
            matrix.inverse(self.method, progress) if self.kind.task == "inverse" else matrix.entries(progress)
        )

    def call(self) -> str:
        """The same, for a script."""
        flipped = ", flipped=True" * self.kind.flipped
        return f"L.{self.kind.task}({self.method!r}{flipped})" if self.kind.methods else "L.entries()"

    def table(self, progress: Progress) -> Table:
        return tables.matrix_table(self._result(self.kind.flipped, progress), progress)

    def map(self, progress: Progress) -> Figure:
        return self._map(self._result(self.kind.flipped, progress))

    def _map(self, result: Result) -> Figure:
        return Figure(self._title, "column", "row", Cells(Magnitudes(result), "magnitude of the entry"))

    def entries(self, progress: Progress) -> Report:
        result = self._result(self.kind.flipped, progress)
        table, positivity = tables.matrix_table(result, progress), self._matrix(progress).positivity
        note = " ".join(table.notes)
        warnings = table.warnings
        if self.rows.problem(progress).is_hermite:
            warnings += ("L is made of the nodes alone, so the derivatives play no part here.",)
        note = note if positivity in note else f"{note} {positivity}"
        return Report(table, self.rows.note(progress) + note, warnings, figures={"map": self._map(result)})

    def errors(self, progress: Progress) -> Figure:
        result = self._result(False, progress)  # a change of sign changes no relative error
        each, normwise = yardstick(self.rows.problem(progress), self.kind.task, progress).errors(result)
        title = f"Its errors: worst {display_text(each.max(), 2)}, 2-norm {display_text(normwise, 2)}"
        cells = Cells(Magnitudes(each, _ERROR_LIMITS), f"relative error of {self._title}")
        return Figure(title, "column", "row", cells)
