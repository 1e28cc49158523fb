import numpy as np
import pytest


class Mouse:
    """Real input events, delivered by Qt, and a look at what is on the screen."""

    def __init__(self, qtbot):
        from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

        self.qtbot, self.core, self.gui, self.application = qtbot, QtCore, QtGui, QtWidgets.QApplication
        self.qt = QtCore.Qt
        self.left, self.plain = self.qt.MouseButton.LeftButton, self.qt.KeyboardModifier.NoModifier

    def show(self, plot):
        self.qtbot.addWidget(plot)
        plot.set_dark(False)
        plot.resize(640, 400)
        plot.show()
        return plot

    def move(self, plot, point, held=False, keys=None):
        none, place = self.qt.MouseButton.NoButton, self.core.QPointF(point)
        kind, buttons = self.core.QEvent.Type.MouseMove, self.left if held else none
        event = self.gui.QMouseEvent(kind, place, plot.mapToGlobal(place), none, buttons, keys or self.plain)
        self.application.sendEvent(plot, event)

    def press(self, plot, point, keys=None):
        self.qtbot.mousePress(plot, self.left, keys or self.plain, point)

    def release(self, plot, point):
        self.qtbot.mouseRelease(plot, self.left, self.plain, point)

    def click(self, plot, point):
        self.qtbot.mouseClick(plot, self.left, self.plain, point)

    def drag(self, plot, start, end, keys=None, steps=2):
        self.press(plot, start, keys)
        for step in range(1, steps + 1):
            self.move(plot, start + (end - start) * (step / steps), True, keys)
        self.release(plot, end)

    def scroll(self, plot, point, notches, keys=None):
        place, angle = self.core.QPointF(point), self.core.QPoint(0, 120 * notches)
        state = self.qt.MouseButton.NoButton, keys or self.plain, self.qt.ScrollPhase.NoScrollPhase, False
        event = self.gui.QWheelEvent(place, plot.mapToGlobal(place), self.core.QPoint(), angle, *state)
        self.application.sendEvent(plot, event)

    def labels(self, plot, side=0):
        """The labels that an axis paints, with the pixels of their middles."""
        plot.grab()
        axis = plot._stage.values if side == 2 else plot._stage.sides[side]
        with self.gui.QPainter(picture := self.gui.QPicture()) as painter:
            texts = axis.generateDrawSpecs(painter)[2]
        del picture
        return {text: axis.mapToScene(box.center()) for box, _, text in texts}

    def axis_name(self, plot, side=0):
        plot.grab()
        return plot._stage.sides[side].label.toPlainText()

    def sees(self, plot, point, color, reach=2, image=None):
        """Whether a pixel near the point has about this colour."""
        image = plot.grab().toImage() if image is None else image
        wanted = plot.theme.color(color) if isinstance(color, str) else color
        near = range(-reach, reach + 1)
        pixels = [image.pixelColor(point.x() + i, point.y() + j).getRgb() for i in near for j in near]
        return np.abs(np.array(pixels) - wanted.getRgb()).max(axis=1).min() < (60 if reach else 6)


@pytest.fixture
def mouse(qtbot):
    return Mouse(qtbot)
