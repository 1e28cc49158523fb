"""The controls that state the uncertainty of x and of y, and the sentence on what follows from it."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from functools import partial

from PySide6.QtWidgets import QComboBox, QSizePolicy, QVBoxLayout, QWidget

from newtonhra.arithmetic import exact_text
from newtonhra.errors import InputError
from newtonhra.estimation import LAST_DIGIT, check_figure
from newtonhra.uncertainty import Conclusion

from ....state import Part
from ....study import NODE, Stated, Study
from ....widgets import Notice, plain_tooltip
from ...base import Panel
from ...controls import Choice, Field, control_row
from ..controls import NumberEntry
from .inquiry import Inquiry, Kept, short_point

PARTS = Part.CURVE | Part.LABELS
"""What every result of the page depends on."""

_KINDS = {
    "exact": ("exact", "These numbers have no uncertainty."),
    "digit": ("last written digit", "Each number lies within half a unit of its last written digit."),
    "standard": ("standard uncertainty", "The figure is a standard deviation."),
    "limits": (
        "± limits",
        "Each number lies within ± the figure, anywhere alike. That counts as figure / √3.",
    ),
    "standard column": ("column: standard", "A column of the table has a standard deviation for each row."),
    "limits column": ("column: ± limits", "A column of the table has ± limits for each row."),
}
_FIGURE_TIP = (
    "How well {} is known: a figure such as 0.05, or a percentage such as 2%. Write +-0.05 for limits. Where "
    "the nodes are dates, a duration such as 30s will do for x."
)
_COVERAGES = {share: f"{share * 100:g}%" for share in (0.5, 0.68, 0.9, 0.95, 0.99, 0.999)}


def _kind_of(study: Study, column: int) -> str:
    stated = study.stated(column)
    if stated.figure in ("0", LAST_DIGIT):
        return "exact" if stated.figure == "0" else "digit"
    if stated.figure or study.uncertainty_column(column) is not None:
        return ("limits" if stated.limits else "standard") + " column" * (not stated.figure)
    return "exact" if column == NODE or study.has_uncertainty() else "digit"


class Statement(QWidget):
    def __init__(self, panel: Panel, refusal: Notice):
        super().__init__()
        self._panel, self._document, self._refusal, self._kept = panel, panel.document, refusal, Kept()
        self.figures, self.kinds = [NumberEntry("0.00000000") for _ in "xy"], [QComboBox() for _ in "xy"]
        for axis, (name, figure, kind) in enumerate(zip("xy", self.figures, self.kinds, strict=True)):
            figure.setToolTip(plain_tooltip(_FIGURE_TIP.format(name)))
            figure.setPlaceholderText("0.05 or 2%")
            figure.entered.connect(partial(self._set_figure, axis))
            for key, (text, _) in _KINDS.items():
                kind.addItem(text, key)
            kind.setAccessibleName(f"Kind of the uncertainty of {name}")
            kind.activated.connect(partial(self._set_kind, axis))
        row = control_row(("x ±", self.figures[0]), self.kinds[0], ("y ±", self.figures[1]), self.kinds[1])
        row.setContentsMargins(4, 0, 4, 0)
        for name, figure in zip("xy", self.figures, strict=True):
            figure.setAccessibleName(f"Uncertainty of {name}")
        self.point = Field(
            panel, "point", "where it is widest", "The point to study. A click on the curve sets it."
        )
        coverage = Choice(
            panel, "coverage", _COVERAGES, "The probability that the band holds the curve at a point."
        )
        self.choosers = control_row(("At x", self.point), ("Coverage", coverage), stretch=False)
        self.verdict = Notice("muted")
        self.verdict.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 10)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(row)
        column.addWidget(self.verdict)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self.task = panel.add_task(
            "conclusion",
            lambda: self.inquiry().conclusion,
            self._show_conclusion,
            view=self,
            clear=lambda: self.verdict.say(""),
            parts=PARTS,
            settings=["coverage"],
        )
        self.load()

    def inquiry(self) -> Inquiry:
        return Inquiry(self._document.snapshot, self._panel.settings, self._kept)

    def _show_conclusion(self, conclusion: Conclusion) -> None:
        self.verdict.say(conclusion.sentence, conclusion.level)

    def _column(self, axis: int) -> int:
        return self._document.study.active if axis else NODE

    def load(self) -> None:
        study = self._document.study
        for axis, (figure, box) in enumerate(zip(self.figures, self.kinds, strict=True)):
            kind = _kind_of(study, self._column(axis))
            text = study.stated(self._column(axis)).figure if kind in ("standard", "limits") else ""
            figure.setMaximumWidth(
                max(figure.minimumWidth(), self.fontMetrics().horizontalAdvance(text) + 12)
            )
            figure.show_number(text, text)
            box.setCurrentIndex(box.findData(kind))
            box.setToolTip(plain_tooltip(_KINDS[kind][1]))

    def _set_figure(self, axis: int, text: str) -> None:
        study, figure = (
            self._document.study,
            text.removeprefix("±").removeprefix("+-").removeprefix("+/-").strip(),
        )
        if not figure:
            self._state(axis, Stated(""))
            return
        try:
            if study.axis and not axis and figure[-1].isalpha():
                figure = exact_text(study.axis.duration(figure))
            check_figure(figure, "value" if axis else "node")
        except InputError as error:
            self._refusal.say(f"{str(error).rstrip('.')}.")
            return
        limits = text.startswith(("±", "+-", "+/-")) or self.kinds[axis].currentData().startswith("limits")
        self._state(axis, Stated(figure, limits))

    def _set_kind(self, axis: int, _: int) -> None:
        study, column, kind = self._document.study, self._column(axis), self.kinds[axis].currentData()
        figure, limits = study.stated(column).figure, kind.startswith("limits")
        if kind == _kind_of(study, column):
            return
        if kind in ("exact", "digit"):
            self._state(axis, Stated("0" if kind == "exact" else LAST_DIGIT))
        elif kind.endswith("column"):
            self._state(axis, Stated("", limits), fill=figure if figure not in ("", LAST_DIGIT) else "0")
        elif figure in ("", "0", LAST_DIGIT):
            self.figures[axis].setFocus()  # it takes effect with the figure
        else:
            self._state(axis, replace(study.stated(column), limits=limits))

    def _state(self, axis: int, stated: Stated, fill: str = "") -> None:
        """With ``fill``, a column is added unless there is one, and starts with that text in each row."""
        study, column = self._document.study, self._column(axis)
        if not axis and (stated.figure or fill) and _kind_of(study, study.active) == "digit":
            study = study.with_stated(study.active, Stated(LAST_DIGIT))  # it was only the default so far
        study = study.with_stated(column, stated)
        if fill and study.uncertainty_column(column) is None:
            study = study.with_uncertainty_added(column)
            place = study.uncertainty_column(study.active if axis else NODE)
            assert place is not None
            study = study.with_block(0, place, [[fill if node else "" for node in study.columns[NODE]]])
        self._document.apply(f"state the uncertainty of {'xy'[axis]}", study)
        self.load()

    def choose_point(self, x: Fraction, width: Fraction, merge: object = None) -> None:
        """From the mouse, in a plot that spans this width."""
        axis, x = self._document.study.axis, short_point(x, width)
        self._panel.set_settings({"point": axis.text(x) if axis else exact_text(x)}, merge)
