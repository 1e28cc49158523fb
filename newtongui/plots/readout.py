"""The values beside the mouse."""

from typing import Any, NamedTuple

import pyqtgraph as pg
from pyqtgraph.Qt import QtCore

from .stage import Stage
from .style import markup


class Reading(NamedTuple):
    """A line of the readout, maybe with a colour and the coordinates of the point that it speaks of."""

    text: str
    color: str = ""
    spot: Any = None


class Readout:
    """Lines that cross at the mouse, rings around the points that are read, and a box of text."""

    def __init__(self, stage: Stage):
        self._stage, theme = stage, stage.theme
        self._lines = [pg.InfiniteLine(angle=angle, pen=stage.pen("grey", 0, alpha=150)) for angle in (90, 0)]
        self._rings = pg.ScatterPlotItem(size=13, brush=None)
        self._box = pg.TextItem("", theme.color("ink"), border=theme.color("frame"))
        self._box.fill = pg.mkBrush(theme.color("ground", 238))
        self._box.setFont(stage.face)
        self._box.setParentItem(stage)
        for item in *self._lines, self._rings:
            stage.vb.addItem(item, ignoreBounds=True)

    def show(self, readings: list[Reading], mouse: QtCore.QPointF) -> None:
        stage, theme = self._stage, self._stage.theme
        for item in *self._lines, self._rings, self._box:
            item.setVisible(bool(readings))
            item.setZValue(1e6)
        if not readings:
            return
        readings = readings[: int(stage.height() // stage.metrics.height()) - 1]
        for line in self._lines:
            line.setPos(stage.vb.mapSceneToView(pg.Point(mouse) + pg.Point(0.5, 0.5)))
        ringed = [one for one in readings if one.spot is not None]
        self._rings.setData([{"pos": one.spot, "pen": theme.pen(one.color, 1.5)} for one in ringed])
        lines = []
        for text, color, _ in readings:
            swatch = f"<font color={theme.color(color).name()}>■</font> " if color else ""
            lines.append(swatch + markup(text, stage.face))
        self._box.setHtml(f"<span style='white-space:pre-wrap'>{'<br>'.join(lines)}</span>")
        self._box.setTextWidth(stage.width() - 2)
        self._box.setTextWidth(self._box.textItem.document().idealWidth() + 1)
        size = self._box.textItem.boundingRect()
        left = _beside(mouse.x(), size.width(), stage.width())
        self._box.setPos(left, _beside(mouse.y(), size.height(), stage.height()))


def _beside(mouse: float, need: float, room: float) -> float:
    return int(mouse + 14 if mouse + 15 + need < room else max(mouse - 14 - need, 0)) + 0.5
