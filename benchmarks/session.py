"""Runs the real application, and prints when its window appeared and its longest stalls, in seconds.

``start`` ends once start-up has settled. ``jobs`` goes on through every view of several tables.
"""

import json
import os
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from unittest.mock import patch

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QTabWidget

from newtongui import launch
from newtongui.shell import MainWindow

_LONGEST_LOOK = 4.0
"""Seconds in one view. A job that is still running then is cancelled by moving on."""


class Session:
    def __init__(self, tables: list[Path]):
        self.tables = tables
        self.figures: dict[str, float] = {}
        self.heart: QTimer | None = None

    def painted(self, window: MainWindow) -> None:
        if self.heart is None:
            self.figures["appears"] = time.time() - float(os.environ["STARTED_AT"])
            self.window, self.steps = window, self._steps()
            self.beat = time.perf_counter()
            self.job = next(self.steps)
            self.heart = QTimer(timerType=Qt.TimerType.PreciseTimer)
            self.heart.timeout.connect(self._on_beat)
            self.heart.start(2)

    def _on_beat(self) -> None:
        now = time.perf_counter()
        self.figures[self.job], self.beat = max(self.figures.get(self.job, 0), now - self.beat), now
        self.job = next(self.steps, self.job)

    def _settled(self, job: str, patience: float) -> Iterator[str]:
        start = busy = time.perf_counter()
        while (now := time.perf_counter()) < min(busy + 0.3, start + patience):
            busy = busy if self.window.runner.idle else now
            yield job

    def _steps(self) -> Iterator[str]:
        yield from self._settled("start-up", 300)
        for table in self.tables:
            job = f"opening {table.stem}, then every view"
            self.window.tabs.setCurrentIndex(0)
            self.window.files.open(table)
            yield from self._settled(job, 3 * _LONGEST_LOOK)
            for page in self.window.tabs.pages.values():
                self.window.tabs.setCurrentWidget(page)
                yield from self._settled(job, _LONGEST_LOOK)
                for views in page.findChildren(QTabWidget):
                    for index in [*range(1, views.count()), 0]:
                        views.setCurrentIndex(index)
                        yield from self._settled(job, _LONGEST_LOOK)
        if any(page.panel() is None for page in self.window.tabs.pages.values()):
            print("A tab could not be built, so the figures would be false.", file=sys.stderr, flush=True)
            os._exit(1)
        print(json.dumps(self.figures), flush=True)
        self.window.close_unasked()
        QApplication.quit()


def _table(folder: str, count: int) -> Path:
    path = Path(folder, f"{count:,} rows.csv")
    with path.open("w") as stream:
        stream.writelines(f"{k},{(k % 97) * (k % 89) / 1000}\n" for k in range(count))
    return path


def main(mode: str) -> int:
    with tempfile.TemporaryDirectory() as folder, patch.dict(os.environ, NEWTONGUI_HOME=folder):
        started = time.time()
        session = Session([_table(folder, count) for count in (100, 1000, 100_000) if mode == "jobs"])
        os.environ["STARTED_AT"] = str(float(os.environ.get("STARTED_AT", started)) + time.time() - started)

        def paint(window: MainWindow, event: Any) -> None:
            session.painted(window)

        with patch.object(MainWindow, "paintEvent", paint):
            return launch.main(["--size", "1366x768"])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
