"""The bar above the views: which rows make the curve, what is known of the table, and what is drawn."""

from __future__ import annotations

import re
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QHBoxLayout, QMenu, QRadioButton, QToolButton, QVBoxLayout, QWidget

from newtonhra.limits import MAX_NODES
from newtonhra.methods import methods_for

from ...study import USUAL_WINDOW, interpolation_window
from ...widgets import make_action, plain_tooltip
from ..base import Panel
from ..controls import Control, Count, Field, Switch, control_row

LOWER_PLOTS = {
    "parts": "The &Three Parts of the Error",
    "formula": "Error against the &Formula",
    "reference": "&Arithmetic and the Last Digit",
    "none": "&No Lower Plot",
}
_DRAWN = {
    "band": ("Error &Band", "Shade the estimated error on either side of the curve."),
    "framed": (
        "Frame the &Data",
        "Where a curve swings far from the data, let it leave the view rather than flatten them.",
    ),
    "lebesgue": (
        "&Lebesgue Function",
        "Plot Λ(x): errors of at most e in the values move the curve at x by at most Λ(x)·e.",
    ),
}
_RARE = ("derivative", "precision", "period", "breaks", "max_gap", "monotone", "extrapolate")


class _Size(Count):
    """Keeps its number while another choice of rows is in force."""

    def show_value(self, value: Any) -> None:
        if type(value) is int and value > 0:
            super().show_value(value)


class NeighbouringRows(QWidget, Control):
    """Automatic, a fixed number, or all."""

    def __init__(self, panel: Panel):
        super().__init__()
        self.bind(panel, "window", "Each value comes from the polynomial through some rows around it.")
        self.setObjectName("neighbouring rows")
        self.count = _Size(
            panel, "window", 1, MAX_NODES, "Use this many rows around each x. 2 joins them by lines."
        )
        self.count.setAccessibleName("Number of neighbouring rows")
        self.automatic, self.fixed, self.all = QRadioButton("Automatic"), QRadioButton(), QRadioButton("All")
        self.fixed.setAccessibleName("A fixed number of neighbouring rows")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        for button, tip in (
            (self.automatic, "Between each two rows, take the neighbours that give the smallest error."),
            (self.fixed, "Use the same number of rows around each x."),
            (self.all, "One polynomial through all the rows. It suits short tables and well-spread nodes."),
        ):
            button.setToolTip(plain_tooltip(tip))
            button.clicked.connect(self._chosen)
            layout.addWidget(button)
            if button is self.fixed:
                layout.addWidget(self.count)
            layout.addSpacing(0 if button is self.all else 8)
        self.count.blockSignals(True)
        self.count.setValue(USUAL_WINDOW)
        self.count.blockSignals(False)

    def load(self) -> None:
        window = interpolation_window(self._panel.document.study)
        (self.all if window is None else self.automatic if window == "auto" else self.fixed).setChecked(True)

    @Slot()
    def _chosen(self) -> None:
        self.store(
            "auto" if self.automatic.isChecked() else None if self.all.isChecked() else self.count.value()
        )


class LogSwitch(Switch):
    """One letter of the setting ``log``."""

    def __init__(self, panel: Panel, axis: str, what: str):
        tip = f"Interpolate in the logarithm of the {what}, as suits data over many decades."
        super().__init__(panel, "log", f"Log {axis}", tip)
        self.setObjectName(f"log {axis}")
        self._axis = axis

    def show_value(self, value: Any) -> None:
        self.setChecked(value in (self._axis, "xy"))

    def store(self, value: Any) -> None:
        before = self._panel.settings["log"]
        super().store("".join(a for a in "xy" if (value if a == self._axis else before in (a, "xy"))))


class ListField(Field):
    """Texts parted by semicolons, or by commas with a space after them. A date may hold a space."""

    def show_value(self, value: Any) -> None:
        self.setText("; ".join(map(str, value)))

    def store(self, value: Any) -> None:
        super().store([part.strip() for part in re.split(r";|,\s", value) if part.strip()])


def _button(text: str, tip: str, checkable: bool = False) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setCheckable(checkable)
    button.setToolTip(plain_tooltip(tip))
    button.setAccessibleName(text)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    return button


class PlotMenu(QMenu):
    def __init__(self, panel: Panel, parent: QWidget):
        super().__init__(parent, toolTipsVisible=True)
        self._panel = panel
        self.setAccessibleName("What the plots show")
        group = QActionGroup(self)
        self.lower_plots = {
            name: self._tick(self, text, {"error": name}) for name, text in LOWER_PLOTS.items()
        }
        for action in self.lower_plots.values():
            group.addAction(action)
        self.addSeparator()
        self.drawn = {name: self._tick(self, text, name, tip) for name, (text, tip) in _DRAWN.items()}
        self.overlay_menu = self.addMenu("&Overlay a Method")
        self.overlay_menu.setToolTipsVisible(True)
        self.overlay_menu.setAccessibleName("Methods to overlay")
        self.overlay_menu.menuAction().setToolTip(
            plain_tooltip(
                "Also draw what a method's own Newton coefficients give by Horner's rule in ordinary "
                "arithmetic, as most programs do. Overlays need one plain polynomial, and no derivative."
            )
        )
        self.overlays = {
            method.name: self._tick(self.overlay_menu, method.name, None, method.description)
            for method in methods_for("coefficients")
        }

    def _tick(self, menu: QMenu, text: str, setting: dict[str, str] | str | None, tip: str = "") -> QAction:
        """It stores these settings, or its tick under this name, or else the ticked overlays."""

        def store() -> None:
            if setting is None:
                self._panel.set_settings({"overlays": self.ticked_overlays})
            else:
                self._panel.set_settings(
                    setting if isinstance(setting, dict) else {setting: action.isChecked()}
                )

        action = make_action(menu, text, store, tip=tip)
        action.setCheckable(True)
        menu.addAction(action)
        return action

    def show_settings(self, has_formula: bool, may_overlay: bool) -> None:
        settings = self._panel.settings
        lower = settings["error"] if settings["error"] in LOWER_PLOTS else "parts"
        self.lower_plots["reference" if lower == "formula" and not has_formula else lower].setChecked(True)
        self.lower_plots["formula"].setEnabled(has_formula)
        for name, action in self.drawn.items():
            action.setChecked(settings[name])
        for name, action in self.overlays.items():
            action.setChecked(name in settings["overlays"])
        self.overlay_menu.setEnabled(may_overlay)

    @property
    def lower_plot(self) -> str:
        return next((name for name, action in self.lower_plots.items() if action.isChecked()), "parts")

    @property
    def ticked_overlays(self) -> list[str]:
        return [name for name, action in self.overlays.items() if action.isChecked()]


class CurveControls(QWidget):
    def __init__(self, panel: Panel):
        super().__init__()
        self._panel = panel
        self.rows = NeighbouringRows(panel)
        logs = LogSwitch(panel, "x", "nodes"), LogSwitch(panel, "y", "values")
        self.more = _button(
            "More", "Derivatives, precision, angles, breaks, gaps, overshoot and extrapolation.", True
        )
        self.move_points = _button(
            "Move Points",
            "While this is on, dragging a point of the plot changes its row. Shift keeps its x, Ctrl "
            "keeps its value, and Esc takes the drag back.",
            True,
        )
        self.plot_button = _button("Plot", "Choose what the plots show.")
        self.menu = PlotMenu(panel, self.plot_button)
        self.plot_button.setMenu(self.menu)
        self.plot_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        first = control_row(
            ("Neighbouring rows", self.rows), *logs, self.more, right=(self.move_points, self.plot_button)
        )
        self.rare = self._rare_controls(panel)
        self.rare.hide()
        self.more.toggled.connect(self.rare.setVisible)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 0, 2, 6)
        layout.addWidget(first)
        layout.addWidget(self.rare)

    def _rare_controls(self, panel: Panel) -> QWidget:
        self.order = Count(
            panel,
            "derivative",
            0,
            MAX_NODES,
            "Plot and look up this derivative. 1 is the slope.",
            none="none",
        )
        precision = Field(
            panel,
            "precision",
            "last digit",
            "How far the table's values may be off, as a ±. Type 0 for exact values. Left empty, it is half "
            "of each value's last digit, or the noise that the table shows.",
        )
        monotone = Switch(
            panel,
            "monotone",
            "No overshoot",
            "Between two neighbouring rows, the curve only rises or only falls.",
        )
        extrapolate = Switch(
            panel,
            "extrapolate",
            "Extrapolate",
            "Look values up outside the table too. They are always flagged.",
        )
        period = Field(panel, "period", "none", "For values that wrap: 360 for degrees, 24 for a clock.")
        breaks = ListField(
            panel,
            "breaks",
            "none",
            "Places that no polynomial may cross, such as a leap second or an edge. Part them by semicolons.",
        )
        gap = Field(
            panel,
            "max_gap",
            "any",
            "Give no answer between rows that are further apart than this number, or duration such as 30min.",
        )
        for field in precision, period, gap:
            field.setMaximumWidth(field.fontMetrics().averageCharWidth() * 14)
        box = QWidget()
        layout = QVBoxLayout(box)
        layout.setContentsMargins(0, 0, 0, 2)
        layout.addWidget(
            control_row(("Derivative", self.order), ("Precision ±", precision), monotone, extrapolate)
        )
        layout.addWidget(
            control_row(("Period", period), ("Longest gap", gap), ("Breaks at", breaks), stretch=False)
        )
        return box

    def show_settings(self) -> None:
        """What is folded away but in force is counted on its button."""
        count = sum(bool(self._panel.settings[name]) for name in _RARE)
        self.more.setText(f"More ({count})" if count else "More")
