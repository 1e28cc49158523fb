"""Many symbols are stamped into one picture, which must look like the symbols drawn one by one."""

import numpy as np
import pytest
from pyqtgraph.functions import ndarray_from_qimage
from pyqtgraph.Qt import QtGui

from newtongui.plots.drawing import _STAMPED_FROM, draw_symbols
from newtongui.plots.style import SYMBOLS

SIDE = 400


def pixels(batches, symbol, ratio):
    """The blue, green, red and alpha of each pixel, with one call for each batch of points."""
    side = round(SIDE * ratio)
    image = QtGui.QImage(side, side, QtGui.QImage.Format.Format_ARGB32_Premultiplied)
    image.setDevicePixelRatio(ratio)
    image.fill(0)
    with QtGui.QPainter(image) as painter:
        for points in batches:
            draw_symbols(painter, *points.T, symbol, 7, QtGui.QColor(0, 114, 178))
    return ndarray_from_qimage(image).copy()


@pytest.mark.parametrize("ratio", [1, 1.5, 2])
@pytest.mark.parametrize("symbol", SYMBOLS)
def test_many_symbols_land_on_the_same_pixels_as_few(qapp, symbol, ratio):
    grid = np.mgrid[:30, :30].reshape(2, -1).T * 14.0 - 2  # the outer ones reach over the edges
    points = grid + np.random.default_rng(1).random(grid.shape)
    assert len(points) / 2 < _STAMPED_FROM < len(points)
    many, few = pixels([points], symbol, ratio), pixels(np.split(points, 2), symbol, ratio)
    assert many.any() and np.array_equal(many, few)


def test_the_soft_edge_of_a_symbol_does_not_cut_into_its_neighbour(qapp):
    pair = np.array([[50.0, 50.0], [53.0, 51.0]])
    alone = [pixels([point[None]], "circle", 1)[..., 3] for point in pair]
    together = pixels([np.tile(pair, (450, 1))], "circle", 1)[..., 3]
    assert np.array_equal(together, np.maximum(*alone))
