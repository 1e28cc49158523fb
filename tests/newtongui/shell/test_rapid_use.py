"""A user who never waits for a result still ends with the right ones."""

import random
from collections import Counter
from fractions import Fraction
from typing import ClassVar

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QVBoxLayout, QWidget

import newtonhra
from newtongui.panels import PANELS, PanelEntry
from newtongui.panels.base import Panel, Part, State
from newtongui.panels.perturbation.theta_bar import STEPS_PER_DECADE
from newtongui.study.contents import Study
from newtongui.widgets.table_view import TableView
from newtonhra.output.table import Table, cell_text
from newtonhra.perturbation.patterns import DEFAULT_THETA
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

    def __init__(self, window, rows, seed, wait_until):
        self.window, self.rng, self.wait_until = window, random.Random(seed), wait_until
        self.theta, self.mouse_drags = Fraction(DEFAULT_THETA), Counter()
        self.rows = [(x, y, False, "") for x, y in rows]
        self.past, self.future = [], []

    def record(self, rows):
        if rows != self.rows:
            self.record_step(rows, self.theta)

    def record_step(self, rows, theta):
        self.past.append((self.rows, self.theta))
        self.rows, self.theta, self.future = rows, theta, []

    def record_deltas(self, theta):
        """Take over the digits that a slider wrote, once the caller has checked them."""
        deltas = self.window.document.study.deltas
        self.record_step([(*row[:3], delta) for row, delta in zip(self.rows, deltas, strict=True)], theta)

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

    def move_node(self, row):
        """The steps of a drag, under whichever tab is in front."""
        for _ in range(4):
            self.window.document.move_node(row, value=(text := self.number()))
            QApplication.processEvents()
        self.window.document.end_merge()
        self.record_field(row, 1, text)

    def move_delta(self, row):
        for _ in range(4):
            text = f"{self.number()}e-10"
            self.window.document.set_deltas({row: text}, merge="slider")
            QApplication.processEvents()
        self.window.document.end_merge()
        self.record_field(row, 3, text)

    def look_at(self, key, task):
        """To aim the mouse one must see the target. No other result is waited for."""
        self.window.tabs.show_tab(key)
        self.wait_until(lambda: self.window.tabs.pages[key].panel() is not None, timeout=240_000)
        panel = self.window.tabs.pages[key].panel()
        self.wait_until(lambda: panel.tasks[task].state is State.CURRENT, timeout=240_000)
        QApplication.processEvents()
        return panel

    def hold_and_move(self, widget, start, places, keys=Qt.NoModifier):
        QTest.mousePress(widget, Qt.LeftButton, keys, start)
        for place in places:
            QTest.mouseEvent(QTest.MouseMove, widget, Qt.NoButton, keys, place)
            QApplication.processEvents()

    def drag_node(self, row):
        panel = self.look_at("interpolant", "curve")
        if not panel.controls.move_points.isChecked():
            QTest.mouseClick(panel.controls.move_points, Qt.LeftButton)
        plot = panel.plots.curve
        places = {k: plot.position_of(*map(Fraction, self.rows[k][:2])) for k in self.usable_rows().values()}
        row = self.rng.choice(list(places))
        start, area = places.pop(row), plot.frame.inner.toRect()
        towards_middle = 1 if start.y() < area.center().y() else -1
        path = [start + QPoint(9, towards_middle * self.rng.randint(8, 60)) for _ in range(4)]
        if any((place - start).manhattanLength() < 4 for place in places.values()):
            return  # two nodes on one spot: either might be picked up
        self.hold_and_move(plot, start, path, SHIFT)
        value = cells(self.window)[row][1]
        assert abs(plot.position_of(Fraction(self.rows[row][0]), Fraction(value)).y() - path[-1].y()) <= 2
        QTest.mouseRelease(plot, Qt.LeftButton, SHIFT, path[-1])
        self.record_field(row, 1, value)
        self.mouse_drags["node"] += 1

    def slide(self, slider, lowest, highest):
        """Ends well away from where it began, and returns that position."""
        far = [k for k in range(lowest, highest + 1) if abs(k - slider.value()) > (highest - lowest) / 5]
        path = [slider.handle_centre(self.rng.choice(far)) for _ in range(4)]
        self.hold_and_move(slider, slider.handle_centre(slider.value()), path)
        position = slider.value()
        assert abs(slider.handle_centre(position).x() - path[-1].x()) <= 2
        QTest.mouseRelease(slider, Qt.LeftButton, pos=path[-1])
        return position

    def deltas_and_theta(self):
        deltas = [Fraction(delta) if delta else None for *_, delta in self.rows]
        return deltas, max([self.theta, *(abs(delta) for delta in deltas if delta)])

    def written_deltas(self):
        return [Fraction(delta) if delta else None for delta in self.window.document.study.deltas]

    def drag_delta(self, row):
        panel, rows = self.look_at("perturbation", "summary"), list(self.usable_rows().values())
        (expected, theta), index = self.deltas_and_theta(), self.rng.randrange(len(rows))
        if all(delta is None for delta in expected):  # the first drag writes the pattern into the rows
            model = newtonhra.PerturbationModel([self.rows[k][0] for k in rows])
            for k, delta in zip(rows, newtonhra.pattern_deltas(model, "random", theta, seed=0), strict=True):
                expected[k] = Fraction(cell_text(delta))
        expected[rows[index]] = theta * self.slide(panel.deltas.reveal(index).slider, -100, 100) / 100
        assert self.written_deltas() == expected
        self.record_deltas(theta)
        self.mouse_drags["δ"] += 1

    def drag_theta(self, row):
        panel, (deltas, old) = self.look_at("perturbation", "summary"), self.deltas_and_theta()
        position = self.slide(panel.bar.slider, -14 * STEPS_PER_DECADE, -8 * STEPS_PER_DECADE)
        theta = Fraction(panel.settings["theta"])
        assert theta == pytest.approx(10 ** (position / STEPS_PER_DECADE), rel=5e-3, abs=0)
        for written, delta in zip(self.written_deltas(), deltas, strict=True):
            assert abs(written * old / (delta * theta) - 1) < 1e-13 if delta else written == delta
        self.record_deltas(theta)
        self.mouse_drags["θ"] += 1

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
            self.future.append((self.rows, self.theta))
            self.rows, self.theta = self.past.pop()

    def redo(self, row):
        self.window.editor.view.setFocus()
        press(self.window, Qt.Key_Z, CTRL | SHIFT)
        if self.future:
            self.past.append((self.rows, self.theta))
            self.rows, self.theta = self.future.pop()

    def change_tab(self, row):
        press(self.window, str(self.rng.randint(1, self.window.tabs.count())), CTRL)

    def step(self):
        kinds = [self.edit] * 3 + [self.drag_node, self.undo, self.change_tab] * 2
        kinds += [self.drag_delta, self.drag_theta, self.move_node, self.move_delta]
        kinds += [self.exclude, self.insert_or_delete, self.redo]
        self.rng.choice(kinds)(self.rng.randrange(len(self.rows)))
        QApplication.processEvents()

    def usable_rows(self):
        """The row of each node."""
        usable = {}
        for row, (x, y, excluded, _) in enumerate(self.rows):
            if not excluded and not {x, y} & {"", "oops"}:
                usable.setdefault(Fraction(x), row)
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


def test_a_thousand_rapid_edits_drags_undos_and_tab_changes(make_window, settle, qtbot):
    start = [(str(k - 6), str((-1) ** k * (k + 1))) for k in range(12)]
    panels = [*PANELS, WitnessEntry("witness", "Witness", "")]
    window = make_window(Study.of(*zip(*start, strict=True)), panels)
    user = HastyUser(window, start, seed=2025, wait_until=qtbot.waitUntil)
    for _ in range(STEPS):
        user.step()
        assert cells(window) == [[x, y] for x, y, _, _ in user.rows]
        assert list(window.document.study.deltas) == [delta for *_, delta in user.rows]
    assert min(user.mouse_drags[kind] for kind in ("node", "δ", "θ")) >= 40
    hasty = {entry.key: shown(window, entry.key, settle) for entry in panels}

    usable = user.usable_rows()
    values = [Fraction(user.rows[row][1]) for row in usable.values()]
    deltas = [user.rows[row][3] or "0" for row in usable.values()]
    table = window.tabs.pages["witness"].panel().view.table
    assert len(usable) > 5 and table.column("delta") == deltas
    for computed, exact in zip(
        table.column("coefficient"), divided_differences(list(usable), values), strict=True
    ):
        assert abs(Fraction(computed) - exact) <= abs(exact) * 8 * len(usable) * Fraction(1, 2**53)

    patient = make_window(window.document.study, panels)
    assert window.trust.details == patient.trust.details and window.trust.level is not None
    for entry in panels:
        error, numbers = shown(patient, entry.key, settle)
        assert hasty[entry.key] == (error, numbers) and (error or numbers), entry.key
