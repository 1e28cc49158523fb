"""The import dialog's controls: one for each reading option."""

from __future__ import annotations

import dataclasses
from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QRegularExpression, Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QHBoxLayout, QLabel, QLineEdit, QWidget

from newtonhra.reading import DECIMAL_MARKS, DELIMITERS, THOUSANDS_MARKS, TIME_UNITS, ReadOptions, Survey

from ..study import IMPORT_LABELS, named_options
from ..widgets import plain_label

__all__ = ["ImportForm"]

Choices = Sequence[tuple[str, Any]]

_AUTOMATIC = ("Automatic", None)
_NO_VALUES = 0
_NO_COLUMNS: dict[str, Any] = {"x": None, "y": (), "dy": (), "x_uncertainty": None, "y_uncertainty": ()}
_YES_OR_NO = [("Yes", True), ("No", False)]
_ENCODINGS = {
    "utf-8": "Unicode",
    "utf-16": "Unicode",
    "cp1252": "Western",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp850": "DOS",
    "mac_roman": "old Macintosh",
    "koi8_r": "Cyrillic",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp932": "Japanese",
    "euc_jp": "Japanese",
    "cp949": "Korean",
}


def _by_name(marks: dict[str, str]) -> Choices:
    return [(name.capitalize(), mark) for name, mark in marks.items()]


_FIXED_CHOICES: dict[str, Choices] = {
    "header": _YES_OR_NO,
    "transpose": _YES_OR_NO,
    "hidden_rows": [("Use", "use"), ("Skip", "skip")],
    "encoding": [(f"{name} ({script})", name) for name, script in _ENCODINGS.items()],
    "delimiter": _by_name({**DELIMITERS, "colon": ":"}),
    "decimal": _by_name(DECIMAL_MARKS),
    "thousands": _by_name(THOUSANDS_MARKS),
    "date_order": [
        ("dmy: 31/01/2024", "dmy"),
        ("mdy: 01/31/2024", "mdy"),
        ("ymd: 24/01/31, 20240131", "ymd"),
    ],
    "time_unit": [(unit.capitalize(), unit) for unit in TIME_UNITS],
}


class ImportForm(QWidget):
    """Each control has its option's name as object name; those of derivatives are ``dy1``, ``dy2``, ..."""

    changed = Signal()

    def __init__(self, options: ReadOptions, parent: QWidget | None = None):
        super().__init__(parent)
        self._fields = dataclasses.asdict(options)
        self._survey = Survey()
        self._form = QFormLayout(self)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._labels: dict[str, QWidget] = {}
        self._combos: dict[str, QComboBox] = {}
        self._derivatives: list[QComboBox] = []
        self._add_combos("sheet", "table")
        self._add_line_range()
        self._add_combos("x", "y")
        self._add_flag("all_columns", IMPORT_LABELS["--all-columns"])
        self._add_derivative()
        self._add_combos("x_uncertainty", "y_uncertainty")
        self._add_flag("other_columns", "Keep the other columns")
        self._add_row("--break", self._edit("breaks", "such as 9; 12.5", "; ".join(options.breaks)))
        self._add_flag("keep_conflicts", "Keep rows that conflict")
        self._add_combos("header", "transpose")
        self._add_flag("unfold", IMPORT_LABELS["--unfold"])
        self._add_combos("hidden_rows", "encoding", "delimiter")
        self._widths = self._edit("widths", "such as 2,2,2,9", ",".join(map(str, options.widths)))
        self._add_row("--widths", self._widths)
        self._add_combos("decimal", "thousands")
        self._add_row("--missing", self._edit("missing", "such as -999 NaN", " ".join(options.missing)))
        self._add_combos("date_order", "time_unit")
        self._add_row("--time-origin", self._edit("time_origin", "the earliest date", options.time_origin))
        for name, choices in _FIXED_CHOICES.items():
            _offer(self._combos[name], [_AUTOMATIC, *choices], self._fields[name])
        self.offer(self._survey)

    def options(self) -> ReadOptions:
        """Raises ``InputError`` where two controls contradict each other."""
        return ReadOptions(**self._fields)

    def offer(self, survey: Survey) -> None:
        """List the sheets, tables and columns that the reader found, and show what it chose."""
        fields, choice = self._fields, survey.choice
        if survey.sheets or not self._survey.sheets:  # a failed reading must leave a way to another sheet
            _offer(
                self._combos["sheet"],
                [_automatic(survey.sheet), *((s, s) for s in survey.sheets)],
                fields["sheet"],
            )
            self._form.setRowVisible(
                self._combos["sheet"], bool(survey.sheets) or fields["sheet"] is not None
            )
        self._survey = survey if survey.sheets else dataclasses.replace(survey, sheets=self._survey.sheets)
        tables = [(f"{k}: {summary}", k) for k, summary in enumerate(survey.tables, 1)]
        _offer(self._combos["table"], [_automatic(_label(tables, survey.table)), *tables], fields["table"])
        columns = [(f"{k}: {name}" if name else str(k), k) for k, name in enumerate(survey.columns, 1)]
        x, y = (choice.x, next(iter(choice.y), None)) if choice else (None, None)
        given_y = next(iter(fields["y"]), None if fields["values"] else _NO_VALUES)
        _offer(
            self._combos["x"],
            [_automatic(None if fields["x"] else _label(columns, x)), *columns],
            fields["x"],
        )
        values = [_automatic(None if fields["y"] else _label(columns, y)), *columns, ("None", _NO_VALUES)]
        _offer(self._combos["y"], values, given_y)
        of_y = next(iter(fields["y_uncertainty"]), None)
        _offer(self._combos["x_uncertainty"], [("None", None), *columns], fields["x_uncertainty"])
        _offer(self._combos["y_uncertainty"], [("None", None), *columns], of_y)
        while len(self._derivatives) <= len(fields["dy"]):
            self._add_derivative()
        for order, combo in enumerate(self._derivatives):
            _offer(combo, [("None", None), *columns], next(iter(fields["dy"][order:]), None))
            self._form.setRowVisible(combo, order <= len(fields["dy"]))
        for name in ("encoding", "delimiter"):
            self._combos[name].setEnabled(survey.is_text)
        self._widths.setEnabled(survey.is_text)
        self._combos["hidden_rows"].setEnabled(bool(self._survey.sheets))

    def point_at(self, message: str) -> None:
        """Set in bold the labels of the controls that a message names."""
        named = named_options(message)
        for flag, label in self._labels.items():
            font = label.font()
            font.setBold(flag in named)
            label.setFont(font)

    def _add_row(self, flag: str, control: QWidget) -> None:
        label = self._labels[flag] = QLabel(IMPORT_LABELS[flag])
        label.setBuddy(control)
        widest_in_bold = label.fontMetrics().horizontalAdvance("Missing marks") * 5 // 4
        label.setMinimumWidth(widest_in_bold)
        label.setToolTip(f"On the command line: {flag}")
        control.setAccessibleName(label.text().replace("&", ""))
        self._form.addRow(label, control)

    def _add_combos(self, *names: str) -> None:
        for name in names:
            combo = self._combos[name] = _combo(name)
            combo.activated.connect(partial(self._chosen, name))
            self._add_row("--" + name.replace("_", "-") + "-column" * name.endswith("uncertainty"), combo)

    def _add_flag(self, name: str, text: str) -> None:
        box = self._labels["--" + name.replace("_", "-")] = QCheckBox(text)
        box.setObjectName(name)
        box.setAccessibleName(text.replace("&", ""))
        box.setChecked(bool(self._fields[name]))
        box.toggled.connect(partial(self._ticked, name))
        self._form.addRow("", box)

    def _add_derivative(self) -> None:
        order = len(self._derivatives)
        combo = _combo(f"dy{order + 1}")
        combo.activated.connect(partial(self._derivative_chosen, order))
        if order:
            above = self._derivatives[-1]
            self._form.insertRow(self._row_of(above) + 1, plain_label(f"Order {order + 1}"), combo)
            self.setTabOrder(above, combo)
        else:
            self._add_row("--dy", combo)
        self._derivatives.append(combo)

    def _row_of(self, control: QWidget) -> int:
        items = (
            self._form.itemAt(row, QFormLayout.ItemRole.FieldRole) for row in range(self._form.rowCount())
        )
        return [item and item.widget() for item in items].index(control)

    def _add_line_range(self) -> None:
        both = QWidget()
        layout = QHBoxLayout(both)
        layout.setContentsMargins(0, 0, 0, 0)
        first, last = (
            self._edit(f"{end}_line", end, self._fields[f"{end}_line"]) for end in ("first", "last")
        )
        for edit in (first, last):
            edit.setValidator(QRegularExpressionValidator(QRegularExpression(r"([1-9][0-9]{0,8})?"), edit))
        for widget in (first, plain_label("to"), last):
            layout.addWidget(widget)
        both.setFocusProxy(first)
        self._add_row("--lines", both)

    def _edit(self, name: str, placeholder: str, value: object) -> QLineEdit:
        edit = QLineEdit("" if value is None else str(value))
        edit.setObjectName(name)
        edit.setPlaceholderText(placeholder)
        edit.textEdited.connect(partial(self._typed, name))
        return edit

    def _chosen(self, name: str, index: int) -> None:
        value = self._combos[name].itemData(index)
        if name == "y":
            self._fields.update(y=(value,) if value else (), values=value != _NO_VALUES)
            if value == _NO_VALUES:
                self._fields.update(dy=(), y_uncertainty=())
        elif name == "y_uncertainty":
            self._fields[name] = (value,) if value else ()
        elif name in ("sheet", "table", "transpose") and value != self._fields[name]:
            # Columns were chosen by their place, which means something else in another table.
            self._fields.update(_NO_COLUMNS, table=None if name == "sheet" else self._fields["table"])
            self._fields[name] = value
        else:
            self._fields[name] = value
        self.changed.emit()

    def _ticked(self, name: str, ticked: bool) -> None:
        self._fields[name] = ticked
        if name == "unfold":
            self._fields.update(_NO_COLUMNS)
        self.changed.emit()

    def _derivative_chosen(self, order: int, index: int) -> None:
        column, chosen = self._derivatives[order].itemData(index), self._fields["dy"]
        self._fields["dy"] = (
            chosen[:order] if column is None else (*chosen[:order], column, *chosen[order + 1 :])
        )
        self.changed.emit()

    def _typed(self, name: str, text: str) -> None:
        if name == "missing":
            self._fields[name] = tuple(text.split())
        elif name == "breaks":
            self._fields[name] = tuple(filter(None, map(str.strip, text.split(";"))))
        elif name in ("time_origin", "widths"):
            self._fields[name] = text.strip() or None
        else:
            self._fields[name] = int(text) if text else None
        self.changed.emit()


def _combo(name: str) -> QComboBox:
    combo = QComboBox()
    combo.setObjectName(name)
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    combo.setMinimumContentsLength(22)
    return combo


def _label(choices: Choices, index: int | None) -> str | None:
    return choices[index][0] if index is not None and index < len(choices) else None


def _automatic(outcome: str | None) -> tuple[str, None]:
    return (f"Automatic ({outcome})", None) if outcome else _AUTOMATIC


def _offer(combo: QComboBox, choices: Choices, current: Any) -> None:
    """Fill the list and select ``current``, which joins the list if it came from outside the dialog."""
    choices = list(choices)
    if current not in [value for _, value in choices]:
        choices.append((str(current), current))
    if choices != [(combo.itemText(k), combo.itemData(k)) for k in range(combo.count())]:
        combo.clear()
        for text, value in choices:
            combo.addItem(text, value)
    combo.setCurrentIndex([value for _, value in choices].index(current))
