"""A user who never waits for a result still ends with the right ones."""

import random
from fractions import Fraction
from typing import ClassVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

import newtonhra
from newtongui.panels import PANELS, PanelEntry
from newtongui.panels.base import Panel, Part
from newtongui.study import Study
from newtongui.table_view import TableView
from newtonhra.table import Table, cell_text
from window_driver import CTRL, SHIFT, cells, click_cell, press, type_text

STEPS = 1_000


class WitnessPanel(Panel):
    """Shows what reaches a tab, in a form that rational arithmetic can check."""

    key = "witness"
    defaults: ClassVar = {}

    def __init__(self, document, runner):
        super().__init__(document, runner)
        self.view = TableView(runner)
        QVBoxLayout(self.body).addWidget(self.view)
        self.add_task("all", self.work, self.view.set_table, parts=Part.DATA | Part.DELTAS)

    def work(self):
        snapshot = self.document.snapshot
        return lambda progress: Table.of(
            {
                "coefficient": newtonhra.interpolate(snapshot.problem(progress)).coefficients,
                "delta": snapshot.deltas(progress),
            }
        )


class WitnessEntry(PanelEntry):
    module = "newtongui.panels.base"

    def load(self):
        return WitnessPanel


class HastyUser:
    """Works the window, and keeps an account of its own of what the table must hold."""

    def __init__(self, window, rows, seed):
        self.window, self.rng = window, random.Random(seed)
        self.rows = [(x, y, False, "") for x, y in rows]
        self.past, self.future = [], []

    def record(self, rows):
        if rows != self.rows:
            self.past.append(self.rows)
            self.rows, self.future = rows, []

    def record_field(self, row, field, value):
        old = self.rows[row]
        self.record([*self.rows[:row], (*old[:field], value, *old[field + 1 :]), *self.rows[row + 1 :]])

    def number(self):
        return f"{self.rng.uniform(-5, 5):.5f}"

    def edit(self, row):
        column, text = self.rng.randrange(2), self.rng.choices([self.number(), "1", "oops"], [18, 1, 1])[0]
        click_cell(self.window, row, column)
        type_text(self.window, text + "\n")
        self.record_field(row, column, text)

    def drag_node(self, row):
        for _ in range(4):
            self.window.document.move_node(row, value=(text := self.number()))
            QApplication.processEvents()
        self.window.document.end_merge()
        self.record_field(row, 1, text)

    def drag_delta(self, row):
        for _ in range(4):
            text = f"{self.number()}e-10"
            self.window.document.set_deltas({row: text}, merge="slider")
            QApplication.processEvents()
        self.window.document.end_merge()
        self.record_field(row, 3, text)

    def exclude(self, row):
        if self.rows[row][2] or sum(excluded for _, _, excluded, _ in self.rows) < 2:
            click_cell(self.window, row, 1)
            press(self.window, Qt.Key_L, CTRL)
            self.record_field(row, 2, not self.rows[row][2])

    def insert_or_delete(self, row):
        click_cell(self.window, row, 1)
        insert = len(self.rows) < 12
        press(self.window, Qt.Key_I if insert else Qt.Key_D, CTRL)
        self.record(self.rows[:row] + [("", "", False, "")] * insert + self.rows[row + (not insert) :])

    def undo(self, row):
        self.window.editor.view.setFocus()
        press(self.window, Qt.Key_Z, CTRL)
        if self.past:
            self.future.append(self.rows)
            self.rows = self.past.pop()

    def redo(self, row):
        self.window.editor.view.setFocus()
        press(self.window, Qt.Key_Z, CTRL | SHIFT)
        if self.future:
            self.past.append(self.rows)
            self.rows = self.future.pop()

    def change_tab(self, row):
        press(self.window, str(self.rng.randint(1, self.window.tabs.count())), CTRL)

    def step(self):
        kinds = [self.edit] * 3 + [self.drag_node, self.undo, self.change_tab] * 2
        kinds += [self.drag_delta, self.exclude, self.insert_or_delete, self.redo]
        self.rng.choice(kinds)(self.rng.randrange(len(self.rows)))
        QApplication.processEvents()

    def usable_rows(self):
        usable = {}
        for x, y, excluded, delta in self.rows:
            if not excluded and not {x, y} & {"", "oops"}:
                usable.setdefault(Fraction(x), (Fraction(y), delta or "0"))
        return usable


def divided_differences(nodes, values):
    column = list(values)
    for order in range(1, len(nodes)):
        for row in range(len(nodes) - 1, order - 1, -1):
            column[row] = (column[row] - column[row - 1]) / (nodes[row] - nodes[row - order])
    return column


def shown(window, key, settle):
    """The numbers in a tab's visible tables and plots, but for timings."""
    window.tabs.show_tab(key)
    settle()
    panel = window.tabs.pages[key].panel()
    assert panel.is_current and not panel.veil.isVisible()
    visible = [widget for widget in panel.findChildren(QWidget) if widget.isVisible()]
    tables = [widget.table for widget in visible if isinstance(widget, TableView)]
    tables += [widget.data_table() for widget in visible if hasattr(widget, "data_table")]
    return panel.error_notice.text(), [
        (name, [cell_text(cell) for cell in column])
        for table in tables
        if table is not None
        for name, column in zip(table.names, table.columns, strict=True)
        if name != "seconds"
    ]


def test_a_thousand_rapid_edits_drags_undos_and_tab_changes(make_window, settle):
    start = [(str(k - 6), str((-1) ** k * (k + 1))) for k in range(12)]
    panels = [*PANELS, WitnessEntry("witness", "Witness", "")]
    window = make_window(Study.of(*zip(*start, strict=True)), panels)
    user = HastyUser(window, start, seed=2024)
    for _ in range(STEPS):
        user.step()
        assert cells(window) == [[x, y] for x, y, _, _ in user.rows]
    hasty = {entry.key: shown(window, entry.key, settle) for entry in panels}

    usable = user.usable_rows()
    values, deltas = zip(*usable.values(), strict=True)
    table = window.tabs.pages["witness"].panel().view.table
    assert len(usable) > 5 and table.column("delta") == list(deltas)
    for computed, exact in zip(
        table.column("coefficient"), divided_differences(list(usable), values), strict=True
    ):
        assert abs(Fraction(computed) - exact) <= abs(exact) * 8 * len(usable) * Fraction(1, 2**53)

    patient = make_window(window.document.study, panels)
    assert window.trust.details == patient.trust.details and window.trust.level is not None
    for entry in panels:
        error, numbers = shown(patient, entry.key, settle)
        assert hasty[entry.key] == (error, numbers) and (error or numbers), entry.key
