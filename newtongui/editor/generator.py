"""The dialog that makes nodes of a family, with values from a formula or at random."""

from __future__ import annotations

from PySide6.QtCore import Slot
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QRadioButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from newtonhra.limits import MAX_ROWS

from ..state import JobRunner
from ..study import Study
from ..widgets import ActivityBar, Notice, plain_label, plain_tooltip
from .edits import Recipe, generated

# Listed here because importing the engine's own lists would hold up the GUI thread.
FAMILY_TITLES = {
    "equispaced": "Equally spaced",
    "chebyshev1": "Chebyshev, first kind",
    "chebyshev2": "Chebyshev, second kind (with both ends)",
    "legendre": "Gauss–Legendre",
    "random": "Random",
}
ORDER_TITLES = {"increasing": "Increasing", "decreasing": "Decreasing", "leja": "Leja"}
FORMULA_HELP = (
    "A function of x, such as 1/(1+25*x^2) or exp(-x)*sin(pi*x). It is evaluated in high precision."
)
LEJA_HELP = (
    "Leja order puts each node as far as possible from those before it. It keeps the Newton form stable."
)


def _choices(titles: dict[str, str], chosen: str) -> QComboBox:
    box = QComboBox()
    for key, title in titles.items():
        box.addItem(title, key)
    box.setCurrentIndex(max(box.findData(chosen), 0))
    return box


def _last_recipe(study: Study) -> Recipe:
    defaults = vars(Recipe())
    stored = study.settings.get("generator", {})
    fitting = {name: value for name, value in stored.items() if type(value) is type(defaults.get(name, ...))}
    return Recipe(**fitting)


class GeneratorDialog(QDialog):
    """Stays open on an error, so that nothing typed is lost. Once accepted, ``study`` holds the data."""

    def __init__(self, present: Study, runner: JobRunner, parent: QWidget):
        super().__init__(parent)
        self.setWindowTitle("Generate Data")
        self.setMinimumWidth(460)
        self.study: Study | None = None
        recipe = _last_recipe(present)
        self.family = _choices(FAMILY_TITLES, recipe.family)
        self.family.setToolTip(
            plain_tooltip(
                "Chebyshev and Gauss–Legendre nodes crowd toward the ends, which keeps the curve tame."
            )
        )
        self.count = QSpinBox(minimum=1, maximum=MAX_ROWS)
        self.count.setValue(max(min(recipe.count, MAX_ROWS), 1))
        self.low, self.high = QLineEdit(recipe.low), QLineEdit(recipe.high)
        self.order = _choices(ORDER_TITLES, recipe.order)
        self.order.setToolTip(plain_tooltip(LEJA_HELP))
        self.from_formula = QRadioButton("Values from &f(x) =")
        self.formula = QLineEdit(recipe.formula)
        self.formula.setToolTip(plain_tooltip(FORMULA_HELP))
        self.alternating = QRadioButton("&Random integers of alternating sign, as in the paper")
        (self.alternating if recipe.alternating else self.from_formula).setChecked(True)
        self.seed = QSpinBox(minimum=0, maximum=2**31 - 1)
        self.seed.setValue(recipe.seed % 2**31)
        self.seed.setToolTip("The same seed gives the same random numbers.")
        self.error_notice = Notice("poor")
        self.activity = ActivityBar()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.generate_button = self.buttons.addButton("&Generate", QDialogButtonBox.ButtonRole.AcceptRole)
        for field, name in (self.low, "From"), (self.high, "To"), (self.formula, "Formula of the values"):
            field.setAccessibleName(name)
        self._lay_out()
        self.generate_button.setDefault(True)  # has no effect until the button is in the dialog

        self._channel = runner.channel()
        self._channel.finished.connect(self._generated)
        self._channel.failed.connect(self.error_notice.say)
        self._channel.progressed.connect(self.activity.show_progress)
        self._channel.busy_changed.connect(self._show_busy)
        self.activity.clicked.connect(self._channel.cancel)
        self.buttons.accepted.connect(self._generate)
        self.buttons.rejected.connect(self.reject)
        self.rejected.connect(self._channel.cancel)
        self.family.currentIndexChanged.connect(self._enable_fields)
        self.alternating.toggled.connect(self._enable_fields)
        self._enable_fields()

    def _lay_out(self) -> None:
        interval = QHBoxLayout()
        for widget in self.low, plain_label("to"), self.high:
            interval.addWidget(widget)
        form = QFormLayout()
        form.addRow("&Nodes", self.family)
        form.addRow("How &many", self.count)
        form.addRow("From", interval)
        form.addRow("&Order", self.order)
        form.addRow(self.from_formula, self.formula)
        form.addRow(self.alternating)
        form.addRow("&Seed", self.seed)
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addWidget(plain_label("The new data replace the table. Undo brings it back."))
        for part in self.error_notice, self.activity, self.buttons:
            layout.addWidget(part)

    @Slot()
    def _enable_fields(self) -> None:
        self.formula.setEnabled(not self.alternating.isChecked())
        self.seed.setEnabled(self.alternating.isChecked() or self.family.currentData() == "random")

    @Slot()
    def _generate(self) -> None:
        recipe = Recipe(
            self.family.currentData(),
            self.count.value(),
            self.low.text().strip(),
            self.high.text().strip(),
            self.order.currentData(),
            self.formula.text().strip(),
            self.alternating.isChecked(),
            self.seed.value(),
        )
        self.error_notice.say("")
        self._channel.submit(lambda progress: generated(recipe, progress))

    @Slot(bool)
    def _show_busy(self, busy: bool) -> None:
        self.generate_button.setEnabled(not busy)
        if not busy:
            self.activity.hide()

    @Slot(object)
    def _generated(self, study: Study) -> None:
        self.study = study
        self.accept()
