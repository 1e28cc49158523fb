"""The first view: a value at a typed or pointed place, on a map with its two slices."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import Qt, Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QToolButton

from newtonhra import tables
from newtonhra.arithmetic import ExactVector, WideArray, exact_text
from newtonhra.errors import InputError
from newtonhra.output import bound_text, cell_text, display_text
from newtonhra.progress import Progress, silent
from newtonhra.surface import Surface, SurfaceEvaluation

from ..panels.base import Export, Panel, PlotExport
from ..panels.controls import Choice, Field, control_row
from ..panels.figures import Figure
from ..panels.views import Report, figure_export, split, table_export
from ..plots import FieldMap, LinePlot
from ..widgets import MARKS, ElidedLabel, announce, copy_cells, plain_label, plain_tooltip
from .drawing import map_figure, slice_figure
from .source import EMPTY_HINT, Source, source_of
from .surface_view import SurfaceView

_MAPS = {"values": "Values", "errors": "Estimated error"}
_COLOURS = {"colours_from": "least", "colours_to": "greatest"}
_SLICES = {"slice-x": "Slice along x", "slice-y": "Slice along y"}
_DOUBTFUL = 0.01
"""An error, as a share of the range of the table's values."""


@dataclass(frozen=True)
class Answer:
    found: SurfaceEvaluation
    names: tuple[str, str, str]
    is_doubtful: bool
    cells: frozenset[tuple[int, int]]
    """Those that it uses, by their place in the editor."""


def _point(surface: Surface, settings: dict[str, Any]) -> tuple[Fraction, Fraction]:
    """A coordinate that is not typed is that of a value near the middle of the table."""
    problem = surface.problem
    cells = np.argwhere(problem.known[np.ix_(problem.x.ascending, problem.y.ascending)])
    middle = cells[np.abs(cells - cells.mean(axis=0)).sum(axis=1).argmin()]
    x, y = (
        ExactVector([settings[key]], name, ["the crosshair"])[0]
        if settings[key]
        else nodes[int(nodes.ascending[rank])]
        for key, name, nodes, rank in zip("xy", problem.names, (problem.x, problem.y), middle, strict=False)
    )
    return x, y


class MapView(SurfaceView):
    name = "look-up"
    title = "Look Up"
    summary = "The value at a point, on a map of the table with a slice along each axis"
    export_title = "The value at the crosshair"
    settings = ("x", "y", "map", *_COLOURS)

    cells_used = Signal(object)

    def __init__(self, panel: Panel):
        super().__init__(panel)
        tip = "Type a number, click the map, or drag the crosshair. Shift with the arrow keys moves it too."
        self.fields = [Field(panel, key, "", tip) for key in "xy"]
        self.labels = [ElidedLabel(), ElidedLabel()]
        self.shown = Choice(panel, "map", _MAPS, "What the colours of the map stand for")
        tip = "The values at the ends of the colour bar. Narrow them to see more detail."
        self.colours = [Field(panel, key, text, tip) for key, text in _COLOURS.items()]
        for field in self.colours:
            field.setMaximumWidth(80)
        self.answer = plain_label()
        self.answer.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.answer.setAccessibleName("The value at the crosshair")
        font = self.answer.font()
        font.setPointSizeF(font.pointSizeF() * 1.35)
        font.setBold(True)
        self.answer.setFont(font)
        self.remark = ElidedLabel("muted")
        self.copy = QToolButton()
        self.copy.setText("Copy")
        self.copy.setToolTip("Copy the value and its error, with every digit")
        self.copy.clicked.connect(self._copy)
        self.map = self.add_plot("map", "Map", FieldMap())
        self.slices = [self.add_plot(name, title, LinePlot()) for name, title in _SLICES.items()]
        self.map.crosshair_moved.connect(self._move)
        self.slices[0].marker_moved.connect(self._move_x)
        self.slices[1].marker_moved.connect(self._move_y)
        self.slices[0].point_clicked.connect(self._click_x)
        self.slices[1].point_clicked.connect(self._click_y)
        self.results = split(
            (self.map, 3), (split((self.slices[0], 1), (self.slices[1], 1), vertical=True), 2)
        )

        question, answer = QHBoxLayout(), QHBoxLayout()
        for label, field in zip(self.labels, self.fields, strict=True):
            label.setMaximumWidth(190)
            field.setFixedWidth(110)
            question.addWidget(label)
            question.addWidget(field)
            question.addSpacing(6)
        question.addStretch(1)
        answer.addWidget(self.answer)
        answer.addSpacing(6)
        answer.addWidget(self.remark, 1)
        answer.addWidget(self.copy)
        self.column.addLayout(question)
        self.column.addLayout(answer)
        self.column.addWidget(self.results, 1)
        self.column.addWidget(
            control_row(("Map of", self.shown), ("Colours from", self.colours[0]), ("to", self.colours[1]))
        )
        self.colours[1].setAccessibleName("Colours to")
        self._drawn: Figure | None = None
        self._found: SurfaceEvaluation | None = None

    def load_settings(self) -> None:
        for field in self.colours:
            field.setEnabled(self.panel.settings["map"] != "errors")

    def show_names(self, names: tuple[str, str, str]) -> None:
        for label, field, name in zip(self.labels, self.fields, names, strict=False):
            label.setText(f"{name} =")
            field.setAccessibleName(f"{name} of the crosshair")

    @staticmethod
    def report(source: Source, settings: dict[str, Any], progress: Progress) -> Report:
        surface, usable = source.surface(progress), source.usable(progress)
        point, values = _point(surface, settings), surface.problem.values.wide
        found = surface.evaluate(*point, progress=progress)
        figures = {"map": _map(source, settings["map"] == "errors", settings, progress)}
        for axis, name in enumerate(_SLICES):
            figures[name] = slice_figure(surface, axis, point, display_text(point[1 - axis]), progress)
        spread = source.shared("spread", lambda: WideArray.of(values.max()) - values.min(), progress)
        doubtful = bool(found.notes[0]) or bool(spread > 0 and found.error_estimates[0] > spread * _DOUBTFUL)
        cells = frozenset((usable.rows[i] + 1, usable.columns[j] + 1) for i, j in surface.cells_used(*point))
        answer = Answer(found, surface.problem.names, doubtful, cells)
        return Report(partial(tables.surface_table, found, parts=True), figures=figures, result=answer)

    def show_report(self, report: Report) -> None:
        for name, figure in report.figures.items():
            if figure is not self._drawn:
                figure.draw(self.plots[name])
        answer: Answer = report.result
        self._drawn, found = report.figures["map"], answer.found
        self._found = found
        point = found.x[0], found.y[0]
        if self.task.is_settled:  # during a drag the crosshair is ahead of its result
            self.map.set_crosshair(*point)
        for field, coordinate in zip(self.fields, point, strict=True):
            field.setPlaceholderText(display_text(coordinate))
        self.cells_used.emit(answer.cells)
        self.copy.setEnabled(not found.declined[0])
        if found.declined[0]:
            self._say(f"{MARKS['caution']} No value", f"The point is {found.notes[0]}.", "caution")
            return
        value = tables.plus_minus(found.values[0], found.error_estimates[0])
        errors = found.interpolation_errors, found.data_errors, found.error_bounds
        parts = "Interpolation ±{}, data ±{}, arithmetic ±{}".format(
            *(bound_text(part[0], 1) for part in errors)
        )
        if len(answer.cells) == 1 and found.interpolation_errors[0] == 0:
            parts = "A cell of the table. Its ± is its last digit, or the noise around it"
        remark = ". ".join(filter(None, (found.notes[0].capitalize(), parts)))
        self._say(
            f"{MARKS['caution']} " * answer.is_doubtful + value,
            remark,
            "caution" if answer.is_doubtful else "muted",
        )
        self.answer.setToolTip(
            plain_tooltip(
                f"{answer.names[2]} = {cell_text(found.values[0])}\nThe ± is an estimate of the whole error."
            )
        )

    def _say(self, answer: str, remark: str, meaning: str = "muted") -> None:
        self.answer.setText(answer)
        self.answer.setToolTip("")
        self.remark.meaning = meaning
        self.remark.setText(remark)
        self.remark.setToolTip(plain_tooltip(remark))

    def clear(self) -> None:
        super().clear()
        self._drawn = self._found = None
        self._say("", "")
        for field in self.fields:
            field.setPlaceholderText("")
        self.copy.setEnabled(False)
        self.cells_used.emit(frozenset())
        study = self.panel.document.study
        if study.grid is None or source_of(study).is_blank:
            for plot in self.plots.values():
                plot.clear(EMPTY_HINT if plot is self.map else "")

    @Slot()
    def _copy(self) -> None:
        if self._found is not None:
            table = tables.surface_table(self._found)
            copy_cells(self, self.panel.runner, table, [0], [2, 3])
            announce(self, "Copied the value and its error")

    @Slot(object, object)
    def _move(self, x: Fraction | None, y: Fraction | None) -> None:
        moved = {key: exact_text(place) for key, place in zip("xy", (x, y), strict=True) if place is not None}
        self.panel.set_settings(moved, merge="crosshair", text="move the crosshair")

    @Slot(str, object)
    def _move_x(self, name: str, x: Fraction) -> None:
        self._move(x, None)

    @Slot(str, object)
    def _move_y(self, name: str, y: Fraction) -> None:
        self._move(None, y)

    @Slot(object, object)
    def _click_x(self, x: Fraction, height: Fraction) -> None:
        self._move(x, None)

    @Slot(object, object)
    def _click_y(self, y: Fraction, height: Fraction) -> None:
        self._move(None, y)

    def exports(self) -> list[Export]:
        work, source, settings = self.work(), source_of(self.panel.document.study), self.panel.settings
        return [
            table_export(self.name, self.export_title, work),
            PlotExport("map", "Map of the values", partial(_map, source, False, settings), Figure.draw),
            PlotExport(
                "error-map", "Map of the estimated error", partial(_map, source, True, settings), Figure.draw
            ),
            *(figure_export(name, title, work) for name, title in _SLICES.items()),
        ]

    def last_lines(self) -> list[str]:
        surface = source_of(self.panel.document.study).surface(silent, ready=False)
        x, y = map(exact_text, _point(surface, self.panel.settings))
        return [f"show(tables.surface_table(s.evaluate({x!r}, {y!r}), parts=True))"]


def _map(source: Source, errors: bool, settings: dict[str, Any], progress: Progress) -> Figure:
    low, high = (
        ExactVector([settings[key]], "number", ["the colours"])[0] if settings[key] and not errors else None
        for key in _COLOURS
    )
    if low is not None and high is not None and low >= high:
        raise InputError("The colours must run from a smaller value to a larger one.")
    draw = partial(map_figure, source.surface(progress), errors, (low, high), progress)
    return source.shared(("map", errors, low, high), draw, progress)
