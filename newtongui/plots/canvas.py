"""What every plot has: a theme, labels, a message for when it is empty, and export."""

from __future__ import annotations

import os
from typing import Any

from pyqtgraph.Qt import QtCore, QtGui, QtSvg, QtWidgets

from newtonhra.output import Table, atomic_write

from .axes import Frame
from .legend import Header, Key
from .style import DARK, LIGHT

__all__ = ["Canvas"]


class Canvas(QtWidgets.QWidget):
    """The base of the plots. It keeps its picture, so moving the mouse over it redraws no data."""

    def __init__(self, title: str, x_label: str, y_label: str, parent: QtWidgets.QWidget | None):
        super().__init__(parent)
        self.theme = DARK if self.palette().window().color().lightness() < 128 else LIGHT
        self.placeholder = "Nothing to plot"
        """Shown in the middle while there are no data."""
        self._layout: tuple[QtCore.QSize, Header, Frame] | None = None
        self._picture = QtGui.QPixmap()
        self._picture_is_current = False
        self.title, self.x_label, self.y_label = title, x_label, y_label
        self.setAccessibleName(title or y_label)
        self.setAttribute(QtCore.Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QtWidgets.QSizePolicy.Policy.Expanding, QtWidgets.QSizePolicy.Policy.Expanding)

    def set_dark(self, dark: bool) -> None:
        self.theme = DARK if dark else LIGHT
        self._refresh()

    def set_labels(self, title: str | None = None, x: str | None = None, y: str | None = None) -> None:
        """Change the title or the axes' labels. ``None`` leaves one as it is."""
        self.title = self.title if title is None else title
        self.x_label = self.x_label if x is None else x
        self.y_label = self.y_label if y is None else y
        self.setAccessibleName(self.title or self.y_label)
        self._refresh()

    def clear(self, message: str | None = None) -> None:
        """Remove all data. ``message`` becomes the :attr:`placeholder`: say why there is nothing to see."""
        self.placeholder = self.placeholder if message is None else message
        self._refresh()

    @property
    def is_empty(self) -> bool:
        """Whether the placeholder is shown in place of a plot."""
        raise NotImplementedError

    def data_table(self) -> Table:
        """All the plotted data as they were given, unrounded, whatever the zoom."""
        raise NotImplementedError

    def save_png(self, path: str | os.PathLike[str]) -> None:
        """Save the present view at twice the widget's size in pixels. The file is whole or untouched."""
        image = QtGui.QImage(self.size() * 2, QtGui.QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(2)
        self._render(image)
        buffer = QtCore.QBuffer()
        if not image.save(buffer, "PNG"):
            raise OSError("The plot could not be turned into a PNG image.")
        _write(path, buffer)

    def save_svg(self, path: str | os.PathLike[str]) -> None:
        """Save the present view as shapes and text. The file is whole or untouched."""
        buffer, generator = QtCore.QBuffer(), QtSvg.QSvgGenerator()
        generator.setOutputDevice(buffer)
        generator.setSize(self.size())
        generator.setViewBox(self.rect())
        generator.setResolution(96)
        generator.setTitle("Plot")
        generator.setDescription("Drawn by NewtonGUI")
        self._render(generator)
        _write(path, buffer)

    @property
    def frame(self) -> Frame:
        """The present layout: the plotting area and its axes."""
        return self._laid_out()[1]

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(480, 300)

    def minimumSizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(220, 140)

    def changeEvent(self, event: QtCore.QEvent) -> None:
        if event.type() == QtCore.QEvent.Type.FontChange:
            self._refresh()
        super().changeEvent(event)

    def paintEvent(self, event: QtGui.QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        if self._picture.size() != self.size() * ratio or self._picture.devicePixelRatio() != ratio:
            self._picture = QtGui.QPixmap(self.size() * ratio)
            self._picture.setDevicePixelRatio(ratio)
            self._picture_is_current = False
        if not self._picture_is_current:
            self._render(self._picture)
            self._picture_is_current = True
        with QtGui.QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            if not self.is_empty:
                painter.setFont(self._font())
                self._paint_overlay(painter)

    # What a subclass provides.

    def _keys(self) -> list[Key]:
        raise NotImplementedError

    def _make_frame(self, area: QtCore.QRectF) -> Frame:
        raise NotImplementedError

    def _paint_plot(self, painter: QtGui.QPainter, frame: Frame) -> None:
        raise NotImplementedError

    def _paint_overlay(self, painter: QtGui.QPainter) -> None:
        """What follows the mouse, and is not exported."""

    # The machinery.

    def _refresh(self) -> None:
        self._layout, self._picture_is_current = None, False
        self.update()

    def _font(self) -> QtGui.QFont:
        """Sized in pixels, so that a file is laid out as the screen is."""
        font = QtGui.QFont(self.font())
        font.setPixelSize(max(11, round(self.fontInfo().pixelSize() * 0.94)))
        return font

    def _laid_out(self) -> tuple[Header, Frame]:
        if self._layout is None or self._layout[0] != self.size():
            font = self._font()
            metrics = QtGui.QFontMetrics(font)
            header = Header(self.title, [] if self.is_empty else self._keys(), font, self.width())
            left = metrics.height() + metrics.horizontalAdvance("−0.0000") + 21
            height = self.height() - header.height - 2 * metrics.height() - 15
            area = QtCore.QRectF(left, header.height, max(self.width() - left - 14, 60), max(height, 50))
            self._layout = self.size(), header, self._make_frame(area)
        return self._layout[1:]

    def _render(self, device: Any) -> None:
        header, frame = self._laid_out()
        with QtGui.QPainter(device) as painter:
            painter.fillRect(self.rect().adjusted(0, 0, 1, 1), self.theme.ground)
            painter.setRenderHint(QtGui.QPainter.RenderHint.Antialiasing)
            painter.setFont(self._font())
            header.paint(painter, self.theme.text)
            if self.is_empty:
                painter.setPen(self.theme.muted)
                flags = QtCore.Qt.AlignmentFlag.AlignCenter.value | QtCore.Qt.TextFlag.TextWordWrap.value
                painter.drawText(self.rect().adjusted(24, 0, -24, 0), flags, self.placeholder)
            else:
                self._paint_plot(painter, frame)
                frame.paint_axes(painter, self.theme, self.x_label, self.y_label)


def _write(path: str | os.PathLike[str], buffer: QtCore.QBuffer) -> None:
    with atomic_write(path, binary=True) as stream:
        stream.write(buffer.data().data())
