"""Every table and plot of every tab, in one new folder, with all that is needed to repeat them."""

from __future__ import annotations

import itertools
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from newtonhra.errors import NewtonError
from newtonhra.output import Table, atomic_write, write_csv
from newtonhra.progress import Progress

from ..panels.base import Panel
from ..panels.exports import Plot, PlotExport, TableExport
from ..state import JobRunner, Work, error_text, preferences
from ..study import NODE, SUFFIX, Dates, Snapshot, Study, save_study
from ..widgets import ActivityBar, ElidedLabel, theme
from .script import python_script

PLOT_SIZE = 960, 600


def file_stem(study: Study) -> str:
    """The study's title as a name that any file system takes."""
    title = re.sub(r"\.[A-Za-z]\w{1,5}$", "", study.title)
    return re.sub(r"[^\w-]+", "-", title).strip("-")[:60].lower() or "study"


def data_table(snapshot: Snapshot, progress: Progress) -> Table:
    """The rows that some shown column uses, as typed, with what belongs to those columns. Dates are dates."""
    snapshot.problem(progress)
    study = snapshot.study
    used = {column: snapshot.rows(progress, column) for column in study.shown_columns}
    rows = used[study.active] if len(used) == 1 else sorted(set().union(*used.values()))

    def cells(column: int) -> Sequence[str]:
        progress(column / len(study.columns), "Exporting")
        role, texts = study.roles[column], study.columns[column]
        own = used.get(column if role.of is None else role.of, rows)
        kept = None if len(own) == len(rows) else set(own)
        tidy = [
            texts[row].replace("−", "-").replace(" ", "").strip() if kept is None or row in kept else ""
            for row in rows
        ]
        return Dates(study.axis, tidy) if column == NODE and study.axis else tidy

    columns = study.visible_columns
    return Table(tuple(study.names[column] for column in columns), tuple(map(cells, columns)))


@contextmanager
def drawn(export: PlotExport, result: Any) -> Iterator[Plot]:
    """The plot of a result, laid out and ready to be saved."""
    plot = export.draw(result)
    if not isinstance(plot, QWidget) or plot.parent() is not None:
        yield plot
        return
    try:
        plot.set_dark(theme.is_dark())
        plot.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        plot.resize(*PLOT_SIZE)
        plot.show()
        yield plot
    finally:
        plot.hide()
        plot.deleteLater()


def new_folder(parent: Path, stem: str) -> Path:
    """A folder that did not exist, so that no earlier export is overwritten or mixed in."""
    for number in itertools.count(1):
        folder = parent / (stem if number == 1 else f"{stem}-{number}")
        try:
            folder.mkdir()
        except FileExistsError:
            continue
        break
    return folder


def _write_text(path: Path, text: str) -> None:
    with atomic_write(path) as stream:
        stream.write(text)


@dataclass(frozen=True)
class _Step:
    files: str
    title: str
    work: Work
    then: Callable[[Any], None] | None = None


class FolderExport(QDialog):
    """Works through the exports one by one. One that fails or is skipped is noted, and the others go on."""

    def __init__(
        self, parent: QWidget, runner: JobRunner, snapshot: Snapshot, panels: Sequence[Panel], folder: Path
    ):
        super().__init__(parent)
        self.setWindowTitle("Export Everything")
        self.folder = folder
        self.problems: list[str] = []
        self._comma = preferences.decimal_comma()
        self._contents: list[str] = []
        self._steps = deque(self._plan(snapshot, panels))
        self._last = _Step("contents.txt", "The list of contents", self._write_contents)
        self._steps.append(self._last)

        self.label = ElidedLabel()
        self.activity = ActivityBar()
        self.activity.setMinimumWidth(440)
        self.activity.clicked.connect(self._stop)
        self.skip = QPushButton("&Skip This One", autoDefault=False)
        self.skip.clicked.connect(self._skip)
        row = QHBoxLayout()
        row.addWidget(self.activity, 1)
        row.addWidget(self.skip)
        layout = QVBoxLayout(self)
        layout.addWidget(self.label)
        layout.addLayout(row)
        self._channel = runner.channel()
        self._channel.finished.connect(self._step_finished)
        self._channel.failed.connect(self._step_failed)
        self._channel.progressed.connect(self.activity.show_progress)
        self._start_step()

    def _plan(self, snapshot: Snapshot, panels: Sequence[Panel]) -> Iterator[_Step]:
        study, folder = snapshot.study, self.folder
        for panel in panels:  # defaults too, since a later version may change them
            study = study.with_settings(panel.key, panel.settings)
        name = "study" + SUFFIX
        yield _Step(name, "The study, with every setting and seed", partial(save_study, study, folder / name))
        if study.grid is None:
            yield self._table_step("data.csv", "The rows that were used", partial(data_table, snapshot))
        for panel in panels:
            if lines := panel.script_lines():
                yield self._script_step(f"reproduce_{panel.key}.py", snapshot, lines)
            for export in panel.exports():
                stem = f"{panel.key}-{export.name}"
                if isinstance(export, TableExport):
                    yield self._table_step(f"{stem}.csv", export.title, export.work)
                else:
                    save = partial(self._save_plot, export, f"{stem}-plot")
                    yield _Step(f"{stem}-plot.png, .svg", export.title, export.work, save)

    def _table_step(self, name: str, title: str, compute: Work) -> _Step:
        path, comma = self.folder / name, self._comma

        def work(progress: Progress) -> Table:
            table = compute(progress)
            write_csv(table, path, decimal_comma=comma, spreadsheet=True, progress=progress)
            return table

        return _Step(name, title, work)

    def _script_step(self, name: str, snapshot: Snapshot, lines: list[str]) -> _Step:
        path = self.folder / name
        return _Step(
            name,
            "A script that computes the tab's result again",
            lambda progress: _write_text(path, python_script(snapshot, lines, progress)),
        )

    def _save_plot(self, export: PlotExport, stem: str, result: Any) -> None:
        with drawn(export, result) as plot:
            plot.save_png(self.folder / f"{stem}.png")
            plot.save_svg(self.folder / f"{stem}.svg")
            table = plot.data_table()
        self._steps.insert(
            1, self._table_step(f"{stem}.csv", "The data of that plot", lambda progress: table)
        )

    def _write_contents(self, progress: Progress) -> None:
        missing = ["", "Not exported:", *self.problems] if self.problems else []
        _write_text(self.folder / "contents.txt", "\n".join([*self._contents, *missing]) + "\n")

    def _start_step(self) -> None:
        if not self._steps:
            self.accept()
            return
        step = self._steps[0]
        self.label.setText(f"{step.title} ({len(self._steps) - 1} more to come)")
        self.activity.show_progress(0, "Exporting")
        self._channel.submit(step.work)

    @Slot(object)
    def _step_finished(self, result: Any) -> None:
        step = self._steps[0]
        try:
            if step.then is not None:
                step.then(result)
        except (NewtonError, OSError) as error:
            self._step_failed(error_text(error))
            return
        self._contents.append(f"{step.files}: {step.title}")
        if isinstance(result, Table):
            self._contents += [f"    {note}" for note in result.notes]
            self._contents += [f"    Warning: {warning}" for warning in result.warnings]
        self._steps.popleft()
        self._start_step()

    @Slot(str)
    def _step_failed(self, message: str) -> None:
        self.problems.append(f"{self._steps.popleft().files}: {message}")
        self._start_step()

    @Slot()
    def _skip(self) -> None:
        if len(self._steps) > 1:
            self._step_failed("Skipped.")

    @Slot()
    def _stop(self) -> None:
        """The list of contents is still written, and says what is missing."""
        if len(self._steps) > 1:
            while len(self._steps) > 1:
                self.problems.append(f"{self._steps.popleft().files}: Cancelled.")
            self._start_step()

    def reject(self) -> None:
        self._stop()
