"""How soon the Perturbation study answers a slider, in a real window: with 100 nodes, and with 1,000 rows.

    python benchmarks/slider.py            the median and the 95th percentile of a step, in ms
    python benchmarks/slider.py --stalls   the longest pause of the event loop during each job, in ms

It needs a display; without one, run it under ``xvfb-run -s "-screen 0 1366x768x24"``.
"""

from __future__ import annotations

import argparse
import json
import os
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from unittest.mock import patch

import numpy as np
from PySide6.QtCore import QCoreApplication, QEvent, QEventLoop, QObject, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import newtonhra
from newtongui.panels.perturbation.controls import Slider
from newtongui.panels.perturbation.panel import PerturbationPanel
from newtongui.panels.perturbation.slider_view import SliderView
from newtongui.panels.perturbation.theta_bar import STEPS_PER_DECADE
from newtongui.shell import MainWindow
from newtongui.state import JobRunner, Responsiveness
from newtongui.study import Study, load_example
from newtongui.widgets import theme

EXAMPLE = "paper-increasing-100"
LONG_SUFFIX = ", 1,000 rows with a window"
THETA_POSITIONS = range(-18 * STEPS_PER_DECADE, -3 * STEPS_PER_DECADE + 1, 3)
"""From 1e-18 to 1e-3. From 5e-3 these nodes can cross, which is outside Theorem 4."""
DELTA_POSITIONS = [*range(-95, 96, 5), *range(90, -96, -5), *range(-90, 21, 5)]
_LEFT, _NO_KEY = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
_PATIENCE_MS = 300_000


class _PaintWatch(QObject):
    """Knows which plots have not been painted since their newest result arrived."""

    def __init__(self, panel: PerturbationPanel, view: SliderView):
        super().__init__()
        self._view, self._has_result = view, False
        self._painted: set[QObject] = set()
        for plot in view.plots.values():
            plot.installEventFilter(self)
        panel.tasks[view.name].updated.connect(self._expect)

    def _expect(self) -> None:
        self._painted, self._has_result = set(), True

    @property
    def unpainted(self) -> set[QObject]:
        plots = self._view.redrawn_plots() if self._has_result else ()
        return {plot for plot in plots if plot not in self._painted or not plot.is_painted}

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Paint:
            self._painted.add(watched)
        return False


def _wait_until(panel: PerturbationPanel, done: Callable[[], bool]) -> None:
    """Runs the event loop as the application does, and leaves it with the event that ends a task."""
    loop, timeout = QEventLoop(), QTimer(singleShot=True)
    timeout.timeout.connect(loop.quit)
    timeout.start(_PATIENCE_MS)
    for task in panel.tasks.values():
        task.updated.connect(loop.quit)
    while not done():
        if not timeout.isActive():
            raise TimeoutError("The tab gave no result.")
        loop.exec()
    for task in panel.tasks.values():
        task.updated.disconnect(loop.quit)


def _pause(milliseconds: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


def _rest(panel: PerturbationPanel) -> None:
    _pause(20)
    while not panel.runner.idle:
        _pause(20)


@contextmanager
def _open_tab(study: Study) -> Iterator[PerturbationPanel]:
    application = QApplication.instance() or QApplication(["slider"])
    theme.apply_theme("light")
    newtonhra.warm_up()
    with tempfile.TemporaryDirectory() as home, patch.dict(os.environ, NEWTONGUI_HOME=home):
        runner = JobRunner()
        responsiveness, window = Responsiveness(runner), MainWindow(runner, study)
        try:
            window.resize(1366, 768)
            window.tabs.show_tab(PerturbationPanel.key)
            window.show()
            QTest.qWaitForWindowExposed(window)
            window.tabs.start()
            page = window.tabs.pages[PerturbationPanel.key]
            while not page.is_loaded:
                _pause(20)
            panel = page.panel()
            assert isinstance(panel, PerturbationPanel), page.error
            _rest(panel)
            yield panel
        finally:
            window.close_unasked()
            runner.shutdown(60)
            responsiveness.restore()
            application.processEvents()


def _drag(
    panel: PerturbationPanel, view: SliderView, slider: Slider, positions: list[int]
) -> tuple[float, float]:
    watch, times = _PaintWatch(panel, view), []
    QTest.mousePress(slider, _LEFT, _NO_KEY, slider.handle_centre(slider.value()))
    for position in positions:
        before, target = panel.document.study, slider.handle_centre(position)
        start = time.perf_counter()
        QTest.mouseMove(slider, target)
        _wait_until(panel, lambda: panel.is_current)
        QCoreApplication.sendPostedEvents()
        while watch.unpainted:
            QCoreApplication.processEvents()
        elapsed = time.perf_counter() - start
        if panel.error_notice.text():
            raise RuntimeError(panel.error_notice.text())
        if panel.document.study is not before:  # a move of under a pixel is no step
            times.append(1000 * elapsed)
        _pause(2)
    QTest.mouseRelease(slider, _LEFT, _NO_KEY, target)
    if len(times) < len(positions) / 2:
        raise RuntimeError("The slider did not follow the mouse.")
    median, slow = np.percentile(times, [50, 95]).round(2).tolist()
    return median, slow


def long_table() -> Study:
    """1,000 rows of a smooth function to six decimals, with its window chosen automatically."""
    t = 1 + np.arange(1000) / 50
    columns = (f"{x:.2f}" for x in t), (f"{y:.6f}" for y in np.sin(3 * t) * np.exp(-t / 20))
    return Study.of(*columns).with_settings("interpolant", {"window": "auto"})


def _prepare(panel: PerturbationPanel, study: Study, view: SliderView, name: str) -> Slider:
    panel.document.open(study)
    panel.tabs.setCurrentWidget(view)
    panel.sliders.target.setCurrentIndex(name == "value")
    _rest(panel)
    return panel.bar.slider if name == "theta" else panel.deltas.reveal(panel.deltas.count - 1).slider


def measure(example: str = EXAMPLE, only: str = "") -> dict[str, tuple[float, float]]:
    """For each view and slider: the median and the 95th percentile of one step of a drag, in ms.

    A step lasts from the mouse event until the readouts and the view are painted with its result; a plot in
    which no pixel would change is not painted. The views
    ``influence`` and ``monte-carlo`` do not follow the sliders, so there it ends with the readouts.
    """
    small, figures = load_example(example), {}
    with _open_tab(small) as panel:
        for suffix, study in ("", small), (LONG_SUFFIX, long_table()):
            for key, view in panel.views.items():
                for name, positions in (
                    ("theta", THETA_POSITIONS),
                    ("delta", DELTA_POSITIONS),
                    ("value", DELTA_POSITIONS),
                ):
                    is_wanted = only in f"{key}/{name}{suffix}" and (name != "value" or key == "interpolant")
                    if is_wanted and isinstance(view, SliderView):
                        slider = _prepare(panel, study, view, name)
                        figures[f"{key}/{name}{suffix}"] = _drag(panel, view, slider, list(positions))
    return figures


def measure_stalls(count: int = 1000) -> dict[str, float]:
    """The longest pause of the event loop while θ is dragged in each view, or a Monte Carlo study runs."""
    nodes = -np.cos(np.linspace(0, np.pi, count))
    study, figures = Study.of(*(map(repr, column.tolist()) for column in (nodes, np.exp(nodes)))), {}
    with _open_tab(study) as panel:
        beats: list[float] = []
        heart = QTimer(timerType=Qt.TimerType.PreciseTimer)
        heart.timeout.connect(lambda: beats.append(time.perf_counter()))
        heart.start(1)
        for key, view in panel.views.items():
            beats[:] = [time.perf_counter()]
            panel.tabs.setCurrentWidget(view)
            for step in range(20):
                QTest.keyClick(panel.bar.slider, Qt.Key.Key_Left if step < 10 else Qt.Key.Key_Right)
                _pause(16)
            if view.manual:
                QTest.mouseClick(panel.monte_carlo.button, _LEFT)
            _rest(panel)
            figures[key] = round(1000 * max(later - earlier for earlier, later in pairwise(beats)), 1)
        heart.stop()
    return figures


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--stalls", nargs="?", type=int, const=1000, metavar="NODES", help="default: 1000")
    parser.add_argument("--example", default=EXAMPLE, help="the name of a file in resources/examples")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the figures with this in their name")
    options = parser.parse_args()
    print(
        json.dumps(
            measure_stalls(options.stalls) if options.stalls else measure(options.example, options.only)
        )
    )
