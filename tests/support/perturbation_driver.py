"""Works the Perturbation study by clicks, drags and keys."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from panel_driver import tick
from window_driver import activate, type_text

SLIDER_VIEWS = [
    "sweep",
    "bd-changes",
    "interpolant",
    "coefficients",
    "singular-values",
    "influence",
    "monte-carlo",
]
PATTERNS = ["random", "alternating", "single", "worst", "own"]


class Tab:
    def __init__(self, window, settle):
        self.window, self.document, self.settle = window, window.document, settle
        self.panel = window.tabs.current_page.panel()
        self.bar = self.panel.bar

    @property
    def study(self):
        self.settle()
        return self.panel.tasks["summary"].result.study

    @property
    def verdict(self):
        self.settle()
        return self.panel.readouts.verdict.text()

    def readout(self, key):
        self.settle()
        return self.panel.readouts.values[key].text()

    def line(self, index):
        return self.panel.deltas.reveal(index)

    def enter(self, field, text):
        field.setFocus()
        field.selectAll()
        type_text(self.window, text + "\n")

    def drag(self, slider, *positions, release=True):
        QTest.mousePress(slider, Qt.LeftButton, pos=slider.handle_centre(slider.value()))
        for position in positions:
            QTest.mouseMove(slider, slider.handle_centre(position))
        if release:
            QTest.mouseRelease(slider, Qt.LeftButton, pos=slider.handle_centre(positions[-1]))

    def pick(self, pattern):
        self.choose(self.bar.pattern, PATTERNS.index(pattern))

    def choose(self, box, index):
        QTest.keyClick(box, Qt.Key_Space)
        for key in Qt.Key_Home, *[Qt.Key_Down] * index, Qt.Key_Return:
            QTest.keyClick(box.view(), key)
        activate(self.window)
        self.settle()

    def click_view(self, key):
        bar, index = self.panel.view_bar, list(self.panel.views).index(key)
        tick(self.panel.pages.button(key in SLIDER_VIEWS))
        QTest.mouseClick(bar, Qt.LeftButton, pos=bar.tabRect(index).center())
        assert self.panel.front.name == key

    def view(self, key):
        self.click_view(key)
        self.settle()
        return self.panel.views[key]

    def plot(self, key):
        return self.view(key).plots[key]

    def run_samples(self):
        QTest.mouseClick(self.view("monte-carlo").button, Qt.LeftButton)
        self.settle()
        return self.panel.tasks["monte-carlo"].result.result
