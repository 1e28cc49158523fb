"""The coefficients in each basis, and the whole table of divided differences."""

from __future__ import annotations

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from newtonhra import tables
from newtonhra.coefficients import BASES, TABLE_METHODS
from newtonhra.interpolant import Interpolant
from newtonhra.limits import MAX_DIGITS, MAX_MATRIX_NODES
from newtonhra.output import Table
from newtonhra.progress import Progress

from ...widgets import EVERY_DIGIT
from ..base import Panel
from ..controls import Choice, Count, Field, control_row
from ..neighbours import AT, Neighbours
from ..views import Report, Reporter, caption
from .source import Source
from .table_views import RELATIVE_BOUND, NumbersView, marks

_FORMS = {
    "newton": "p(x) = c₀ + c₁(x − t₀) + c₂(x − t₀)(x − t₁) + …, with the nodes t in row order.",
    "monomial": "p(x) = c₀ + c₁x + c₂x² + …",
    "chebyshev": "p(x) = c₀ + c₁T₁(s) + c₂T₂(s) + …, where s runs from −1 to 1 over the nodes.",
}
_AS_WRITTEN = (
    "This polynomial is of the rows as they are written, with no log scale or period, so it is not the "
    "plotted curve. Formula has that."
)
_COLUMNS = {
    "k": ("k", 6, "The degree of the term that the coefficient belongs to."),
    "coefficient": ("coefficient c", EVERY_DIGIT, "The factor of that term in the formula above."),
    "rel_error_bound": (
        RELATIVE_BOUND,
        2,
        "Arithmetic alone: the coefficient differs from the exact one by at most this share of it. 1e-16 "
        "means 16 correct digits, 0 that it is exact, and inf that nothing is promised.",
    ),
    "node": ("node t", 6, "The node t_k. A node with derivatives stands once more for each."),
    "condition": (
        "condition",
        2,
        "How many times a relative error in the values can grow in this coefficient. It is a property of "
        "the data, and no arithmetic changes it. 1 is the best; a coefficient that cancels to 0 has inf.",
    ),
}


def _piece_row(panel: Panel) -> QWidget:
    tip = "Each stretch of the curve has its own polynomial. This table is of the one in use at this x."
    return control_row((AT, Field(panel, "piece_at", "the middle", tip)), stretch=False)


def _report(source: Source, at: str, p: Interpolant, table: Table, progress: Progress) -> Report:
    """The route, its reason and the diagnosis; for a piece of the curve, also which rows it has."""
    notes = [" ".join(table.notes)]
    if p.diagnosis.message not in notes[0]:
        notes.append(p.diagnosis.message)
    if source.is_one_polynomial:
        return Report(table, "\n".join(notes), table.warnings)
    notes.insert(0, f"This is the polynomial through {Neighbours(source.snapshot, at).words(progress)}.")
    used = marks("these rows", p.problem.nodes, p.problem.values, legend=True)
    reshaped = (_AS_WRITTEN,) * bool({"log", "period"} & source.options.keys())
    return Report(table, "\n".join(notes), table.warnings + reshaped, marks=used)


class CoefficientsView(NumbersView):
    title = export_title = "Coefficients"
    summary = (
        "The polynomial's coefficients, each with a bound on its arithmetic, and how they were computed."
    )
    name = "coefficients"
    share = 66
    settings = ("basis", "method", "digits", "piece_at")

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        self.basis = Choice(
            panel,
            "basis",
            {basis: basis.capitalize() for basis in BASES},
            "The terms in which the polynomial is written. It is the same polynomial in each.",
        )
        self.method = Choice(
            panel,
            "method",
            {},
            "How the Newton coefficients are computed. auto is accurate on all data, and is always used "
            "for another basis or for a chosen number of digits. The curve is accurate whatever you choose.",
        )
        self.method.list_methods("coefficients")
        self.digits = Count(
            panel,
            "digits",
            0,
            MAX_DIGITS,
            f"Compute this many correct digits, up to {MAX_DIGITS:,}. 0 gives the usual 53 bits of a double.",
            none="usual",
        )
        self.piece, self.form = _piece_row(panel), caption()
        choices = control_row(("Basis", self.basis), ("Method", self.method), ("Digits", self.digits))
        self.add_table([choices, self.piece, self.form], _COLUMNS)

    def load_settings(self) -> None:
        self.method.setEnabled(self.basis.currentData() == "newton" and self.digits.setting() is None)
        if not self.method.isEnabled():
            self.method.show_value("auto")
        self.form.setText(_FORMS.get(self.basis.currentData(), ""))
        self.piece.setVisible(not self.source().is_one_polynomial)

    def _choices(self) -> tuple[str, str, str, int | None]:
        at = self.panel.settings["piece_at"]
        return self.method.currentData(), at, self.basis.currentData(), self.digits.setting()

    def work(self) -> Reporter:
        source = self.source()
        method, at, basis, digits = self._choices()

        def report(progress: Progress) -> Report:
            p = source.polynomial(method, at, progress)
            return _report(
                source, at, p, tables.coefficient_table(p, basis, digits, progress=progress), progress
            )

        return report

    def script_lines(self) -> list[str]:
        method, at, basis, digits = self._choices()
        return [
            *self.source().polynomial_lines(method, at),
            f"show(tables.coefficient_table(p, {basis!r}, digits={digits}))",
        ]


class DifferencesView(NumbersView):
    title = "Differences"
    export_title = "Divided Differences"
    summary = "The whole table of divided differences, from which the Newton coefficients come."
    name = "divided-differences"
    settings = ("difference_method", "piece_at")

    def __init__(self, panel: Panel, source: Callable[[], Source]):
        super().__init__(panel, source)
        self.method = Choice(
            panel,
            "difference_method",
            {name: name for name in TABLE_METHODS},
            "auto is accurate on all data. recurrence is the textbook rule in 53-bit arithmetic.",
        )
        self.piece = _piece_row(panel)
        meaning = caption(
            "Order 0 holds the values. Each further entry is the difference of two entries to its left, "
            "divided by the span of its nodes. The first row holds the Newton coefficients."
        )
        orders = {
            f"order_{k}": (f"order {k}", 0, f"In row i: f[t_i, …, t_i+{k}]." if k else "The values f(t_i).")
            for k in range(MAX_MATRIX_NODES)
        }
        self.add_table(
            [control_row(("Method", self.method)), self.piece, meaning],
            {"node": _COLUMNS["node"], **orders},
            digits=8,
        )

    def load_settings(self) -> None:
        self.piece.setVisible(not self.source().is_one_polynomial)

    def work(self) -> Reporter:
        source = self.source()
        method, at = self.method.currentData(), self.panel.settings["piece_at"]

        def report(progress: Progress) -> Report:
            p = source.polynomial(method, at, progress)
            return _report(source, at, p, tables.difference_table(p, progress), progress)

        return report

    def script_lines(self) -> list[str]:
        lines = self.source().polynomial_lines(self.method.currentData(), self.panel.settings["piece_at"])
        return [*lines, "show(tables.difference_table(p))"]
