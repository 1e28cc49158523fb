import threading
import time
from fractions import Fraction

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QSpinBox, QTabWidget, QVBoxLayout, QWidget

from newtongui.panels.base import Panel, State
from newtongui.state import preferences
from newtongui.state.document import Document
from newtongui.study.contents import Study
from newtongui.widgets import theme
from newtongui.widgets.table_view import TableView
from newtonhra.output.table import Table


class ScaledPanel(Panel):
    key = "scaled"
    defaults = {"factor": 2}  # noqa: RUF012

    def __init__(self, document, runner):
        super().__init__(document, runner)
        self.gate = threading.Event()
        self.gate.set()
        self.runs, self.themes = 0, []
        self.view = TableView(runner, "scaled", tooltips={"scaled": "a <b> c"})
        self.factor = QSpinBox()
        self.factor.valueChanged.connect(lambda value: self.set_settings({"factor": value}))
        layout = QVBoxLayout(self.body)
        layout.addWidget(self.factor)
        layout.addWidget(self.view)
        self.task = self.add_task(
            "main", self.work, self.view.set_table, view=self.view, clear=self.view.clear
        )
        self.extra = self.add_task("extra", self.work, lambda result: None, manual=True)

    def load_settings(self):
        self.factor.setValue(self.settings["factor"])

    def theme_changed(self, dark):
        self.themes.append(dark)

    def work(self):
        self.runs += 1
        snapshot, factor, gate = self.document.snapshot, self.settings["factor"], self.gate

        def work(progress):
            while not gate.is_set():
                progress(0.5, "Scaling")
                time.sleep(0.002)
            values = [value * factor for value in snapshot.problem(progress).values]
            return Table.of({"scaled": values}, warnings=["<i>Zero</i>."] * (factor == 0))

        return work


@pytest.fixture
def tabs(qtbot, runner, settle):
    tabs = QTabWidget()
    tabs.panel = ScaledPanel(Document(Study.of(["0", "1"], ["1/3", "0.123456789"])), runner)
    tabs.addTab(tabs.panel, "Scaled")
    tabs.addTab(QWidget(), "Other")
    qtbot.addWidget(tabs)
    tabs.show()
    settle()
    return tabs


def first(panel):
    return panel.view.table.cell(0, 0)


def test_a_control_changes_the_result_and_undo_changes_both_back(tabs, qtbot, settle):
    panel = tabs.panel
    assert (panel.runs, first(panel), panel.document.is_modified) == (1, Fraction(2, 3), False)
    qtbot.keyClick(panel.factor, Qt.Key_Up)
    assert not panel.is_current
    settle()
    assert first(panel) == 1 and panel.is_current
    panel.document.undo()
    settle()
    assert (panel.factor.value(), first(panel)) == (2, Fraction(2, 3))


def test_a_hidden_panel_computes_once_when_shown(tabs, settle):
    panel = tabs.panel
    tabs.setCurrentIndex(1)
    for value in "567":
        panel.document.set_cell(0, 1, value)
    settle()
    assert panel.runs == 1
    tabs.setCurrentIndex(0)
    assert panel.veil.views == [panel.view]
    settle()
    assert (panel.runs, first(panel), panel.veil.views) == (2, 14, [])


def test_a_slow_job_shows_progress_and_can_be_cancelled_and_resumed(tabs, qtbot, settle):
    panel = tabs.panel
    panel.gate.clear()
    panel.document.set_cell(0, 1, "5")
    assert not panel.activity.isVisible() and not panel.veil.isVisible()
    qtbot.waitUntil(lambda: panel.activity.isVisible() and panel.activity.label.text() == "Scaling…")
    qtbot.mouseClick(panel.activity.button, Qt.LeftButton)
    settle()
    assert panel.task.state is State.CANCELLED and panel.veil.isVisible() and not panel.is_current
    panel.gate.set()
    qtbot.mouseClick(panel.activity.button, Qt.LeftButton)
    settle()
    assert first(panel) == 10 and not panel.activity.isVisible() and not panel.veil.isVisible()


def test_errors_and_warnings_appear_as_plain_text(tabs, settle):
    panel = tabs.panel
    panel.set_settings({"factor": 0})
    settle()
    assert "<i>Zero</i>." in panel.warning_notice.text()
    assert panel.warning_notice.textFormat() == Qt.PlainText
    panel.document.open(Study.of(["one"], ["1"]))
    settle()
    assert "'one' is not a number" in panel.error_notice.text()
    assert panel.view.table is None and not panel.warning_notice.isVisible()


def test_a_manual_task_waits_to_be_started_and_a_change_discards_it(tabs, settle):
    panel = tabs.panel
    assert panel.extra.result is None
    panel.extra.start()
    tabs.setCurrentIndex(1)
    settle()
    assert len(panel.extra.result) == 2
    panel.document.set_cell(0, 1, "5")
    assert panel.extra.result is None


def test_a_stored_setting_of_the_wrong_type_is_passed_over(tabs):
    tabs.panel.document.set_settings("scaled", {"factor": "many"})
    assert tabs.panel.settings == {"factor": 2}


def test_the_panel_hears_of_each_theme(tabs, qtbot):
    theme.apply_theme("dark")
    qtbot.waitUntil(lambda: tabs.panel.themes[-1] is True)
    theme.apply_theme("light")
    qtbot.waitUntil(lambda: tabs.panel.themes[-1] is False)


def test_the_view_rounds_but_tooltips_and_copies_do_not(tabs):
    view = tabs.panel.view
    view.set_table(Table.of({"scaled": [-0.123456789], "note": ["=1+1"]}))
    model = view.model()
    assert model.index(0, 0).data() == "-0.123457"
    assert "-0.123456789" in model.index(0, 0).data(Qt.ToolTipRole)
    assert "a &lt;b&gt; c" in model.headerData(0, Qt.Horizontal, Qt.ToolTipRole)
    view.copy_all_action.trigger()
    assert QGuiApplication.clipboard().text() == "scaled\tnote\n-0.123456789\t'=1+1\n"
    preferences.set_decimal_comma(True)
    view.setCurrentIndex(model.index(0, 0))
    view.copy_action.trigger()
    assert QGuiApplication.clipboard().text() == "-0,123456789"
