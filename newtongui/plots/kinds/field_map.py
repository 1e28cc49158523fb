"""A table's values in colour over uneven x and y, with contours and a crosshair."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from pyqtgraph.Qt import QtCore

from newtonhra.arithmetic import Floats, WideArray
from newtonhra.output import Table

from ..canvas import Grip
from ..column import Column, Span, exactly, widened
from ..layers import Marker
from ..readout import Reading
from ..scale import TEN, Frame, Scale, X, Y, all_dated, decade, number_text
from ..stage import Stage
from .heat_map import CellMap, Magnitudes


def _round_shares(low: Fraction, high: Fraction, log: bool) -> list[float]:
    """Where up to ten round values lie between the ends. A worker has no axis to ask."""
    width = high - low
    if log and width <= 3:
        leads = [
            power + math.log10(lead)
            for power in range(math.floor(low), math.ceil(high))
            for lead in (1, 2, 5)
        ]
        return [float((place - low) / width) for place in leads if low <= place <= high]
    unit = TEN ** decade(width / 10)
    step = next(digit * unit for digit in (1, 2, 5, 10) if 10 * digit * unit >= width)
    step = max(step, Fraction(1)) if log else step
    return [
        float((k * step - low) / width) for k in range(math.ceil(low / step), math.floor(high / step) + 1)
    ]


class Field(Magnitudes):
    """``values[i][j]`` at ``x[i]``, ``y[j]``, with contours at round values. ``log`` colours by magnitude."""

    def __init__(
        self,
        x: Any,
        y: Any,
        values: Any,
        log: bool = False,
        contours: bool = True,
        limits: Any = (None, None),
    ):
        given, values = (Column(x), Column(y)), WideArray.of(values)
        if values.shape != (len(x), len(y)):
            raise ValueError(f"There are {len(x)} x and {len(y)} y for values of shape {values.shape}.")
        orders = [one.shares(widened(one.extent(False), False), False).argsort() for one in given]
        self.columns = [Column([given[k].cells[row] for row in orders[k].tolist()]) for k in (0, 1)]
        super().__init__(values[orders[0]][:, orders[1]].T, limits, log)
        self.contours = np.zeros((0, 2))  # counted in cells, and parted by NaN
        if contours and min(values.shape) > 1:
            from contourpy import contour_generator  # pyqtgraph's is a loop in Python, and ignores blanks

            lines = contour_generator(z=self.shares, line_type="ChunkCombinedNan").lines
            found: Any = (lines(share)[0][0] for share in _round_shares(self.low, self.high, log))
            parts = [part for one in found if one is not None for part in (one, [np.nan] * 2)]
            self.contours = np.vstack([self.contours, *parts])


class FieldMap(CellMap):
    """A :class:`Field`. A click, a drag or Shift with the arrows moves the crosshair, within the grid."""

    crosshair_moved = QtCore.Signal(object, object)

    def set_field(self, field: Field | None = None, value_label: str | None = None) -> None:
        self.field = field = field or Field([], [], np.zeros((0, 0)))
        self.log_choices = [k for k in (X, Y) if (field.columns[k].wide.mantissa > 0).all()]
        for k in X, Y:
            if self.log[k] and k not in self.log_choices:
                self._asked_log[k] = False
                self.switch_log(k, False)
        self._show(field, value_label)

    _remove_data = set_field

    def set_crosshair(self, x: Any, y: Any) -> None:
        style: Any = {"color": "vermilion", "line": "solid", "fit": False}
        self.set_markers(*() if None in (x, y) else (Marker("", x=x, **style), Marker("", y=y, **style)))

    def data_table(self) -> Table:
        x, y = all_dated(self.field.columns[X].cells, self.dates), self.field.columns[Y].cells
        columns = [one for one in x for _ in y], y * len(x), Column(self.field.matrix.T.ravel()).exported()
        return Table((self.x_label or "x", self.y_label or "y", self.value_label or "value"), columns)

    def _extents(self, k: int, x: Scale | None) -> list[Span | None]:
        return [self.field.columns[k].extent(self.log[k])]

    def _edges(self, scale: Scale, k: int) -> Floats:
        places = scale.parked(scale.coordinates(self.field.columns[k]))
        first, last = places[[0, -1]] if len(places) > 1 else (scale.low, scale.high)
        return np.r_[first, (places[1:] + places[:-1]) / 2, last]

    def _draw_over(self, stage: Stage, frame: Frame, *_: Any) -> None:
        places = [frame[k].coordinates(self.field.columns[k]) for k in (X, Y)]
        x, y = (np.interp(self.field.contours[:, k], np.arange(len(places[k])), places[k]) for k in (X, Y))
        stage.curve(x, y, "white", alpha=170)

    def _readings(self, *at: float) -> list[Reading]:
        (i, j), (x, y) = self._cell_at(*at), self.field.columns
        value = number_text(self.field.matrix[i, j])
        texts = self.frame.x.text(x.cells[j]), self.frame.y.text(y.cells[i]), value
        names = self.x_label or "x", self.y_label or "y", self.value_label or "value"
        return [Reading(f"{name} = {text}") for name, text in zip(names, texts, strict=True)]

    def _move(self, *wanted: Any) -> None:
        """``None`` keeps a coordinate."""
        place = [self._markers[k].place.cells[0] if new is None else new for k, new in enumerate(wanted)]
        ends = [one.cells for one in self.field.columns]
        x, y = (sorted(map(exactly, (ends[k][0], place[k], ends[k][-1])))[1] for k in (X, Y))
        self.set_crosshair(x, y)
        self.crosshair_moved.emit(x, y)

    def _grips(self, *at: float) -> Iterator[Grip]:
        if len(self._markers) == 2:
            x, y = self._markers[X].x, self._markers[Y].y
            yield from (Grip(place, self._move) for place in ((x, y), (x, None), (None, y)))

    def _clicked(self, x: float, y: float) -> None:
        super()._clicked(x, y)
        self._move(self.frame.x.value(x), self.frame.y.value(y))

    def _step(self, right: int, up: int, shift: Any) -> None:
        if not shift:
            super()._step(right, up, shift)
        elif not self._markers:
            self._clicked(*self._coordinates(self.frame.outer.center()))
        else:
            k, way = (X, right) if right else (Y, up)
            scale = self.frame[k]
            place = scale.value(scale.coordinate(self._markers[k].place.cells[0]) + 8 * way * scale.pixel)
            self._move(*((place, None) if k == X else (None, place)))
