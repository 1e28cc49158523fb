"""A plot as a file for a report: PNG, SVG or PDF."""

import re
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

import pyqtgraph as pg
from pyqtgraph.Qt import QtCore, QtGui, QtSvg

from newtonhra.errors import InputError
from newtonhra.output import atomic_write

from .style import Theme

KINDS = {"PNG picture (*.png)": ".png", "SVG drawing (*.svg)": ".svg", "PDF document (*.pdf)": ".pdf"}
_POINT = re.compile(r"([-+.e\d]+),([-+.e\d]+)")


class Page(NamedTuple):
    """How a figure is set: its size in millimetres, dots to the inch, and its font in points."""

    title: str
    x_label: str
    y_label: str
    width: float
    height: float
    resolution: float
    points: float
    dark: bool = False

    @classmethod
    def of(cls, plot: Any) -> "Page":
        """As on the screen, with twice the pixels."""
        size = plot.width() * 25.4 / 96, plot.height() * 25.4 / 96
        words = plot.title, plot.x_label, plot.y_label
        return cls(*words, *size, 192, plot.face.pixelSize() * 0.75, plot.theme.dark)

    def dots(self, resolution: float) -> QtCore.QSize:
        return (QtCore.QSizeF(self.width, self.height) * (resolution / 25.4)).toSize()


def _paint(plot: Any, page: Page, device: Any, dots: QtCore.QSize) -> None:
    """On a stage of its own, so that the screen is left alone."""
    font, view = plot.face, pg.GraphicsView()
    font.setHintingPreference(QtGui.QFont.HintingPreference.PreferNoHinting)
    size = QtCore.QSizeF(page.dots(72 / page.points * font.pixelSize()))
    stage = plot.new_stage(view, Theme(page.dark), font, dots.width() / size.width())
    plot.lay_out(stage, size, page.title)
    list(plot.draw(stage, page.title, page.x_label, page.y_label))
    view.scene().prepareForPaint()
    target = QtCore.QRectF(0, 0, dots.width(), dots.height())
    with QtGui.QPainter(device) as painter:
        painter.fillRect(target, stage.theme.color("ground"))
        view.scene().render(painter, target, stage.geometry())
    view.close()


def picture(plot: Any, page: Page) -> QtGui.QImage:
    """The present view as an image, for which the plot need not be shown."""
    image = QtGui.QImage(page.dots(page.resolution), QtGui.QImage.Format.Format_RGB32)
    _paint(plot, page, image, image.size())
    image.setDotsPerMeterX(round(page.resolution / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def _with_plain_strokes(svg: bytes) -> bytes:
    """Move the ViewBox's scale into its lines' points. Many viewers would stretch the pen with it."""
    ElementTree.register_namespace("", "http://www.w3.org/2000/svg")
    root = ElementTree.fromstring(svg)
    for group in root.findall(".//*[@vector-effect='non-scaling-stroke']/.."):
        if group.get("stroke") != "none":
            matrix = QtGui.QTransform(*map(float, group.attrib.pop("transform")[7:-1].split(",")))
            for line in group:
                del line.attrib["vector-effect"]
                name = "d" if "d" in line.attrib else "points"
                line.set(name, _POINT.sub(partial(_mapped, matrix), line.attrib[name]))
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))


def _mapped(matrix: QtGui.QTransform, point: re.Match[str]) -> str:
    return "{:.2f},{:.2f}".format(*matrix.map(float(point[1]), float(point[2])))


def save_figure(plot: Any, path: Any, page: Page | None = None, kind: str = "") -> None:
    """Save the present view, by default as the path's ending says. The file is whole or untouched."""
    page, kind, buffer = page or Page.of(plot), kind or Path(path).suffix.lower(), QtCore.QBuffer()
    if kind not in KINDS.values():
        raise InputError(f"{Path(path).name} must end in .png, .svg or .pdf.")
    buffer.open(QtCore.QIODevice.OpenModeFlag.WriteOnly)
    if kind == ".png" and not picture(plot, page).save(buffer, "PNG"):
        raise OSError("The plot could not be turned into a PNG image.")
    if kind != ".png":
        device: Any = QtSvg.QSvgGenerator() if kind == ".svg" else QtGui.QPdfWriter(buffer)
        device.setResolution(254)  # tenths of a millimetre
        device.setTitle("Plot")
        if kind == ".svg":
            device.setOutputDevice(buffer)
            device.setSize(page.dots(254))
            device.setViewBox(QtCore.QRect(QtCore.QPoint(), page.dots(254)))
        else:
            sizes = QtGui.QPageSize
            paper = QtCore.QSizeF(page.width, page.height), sizes.Unit.Millimeter
            device.setPageSize(sizes(*paper, "", sizes.SizeMatchPolicy.ExactMatch))
            device.setPageMargins(QtCore.QMarginsF())
        _paint(plot, page, device, page.dots(254))
    content = buffer.data().data()
    with atomic_write(path, binary=True) as stream:
        stream.write(_with_plain_strokes(content) if kind == ".svg" else content)
