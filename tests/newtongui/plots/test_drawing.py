"""Symbols, of which many are thinned out, and labels, of which none may be cut."""

import numpy as np
import pytest
from pyqtgraph.functions import ndarray_from_qimage

from newtongui.plots import HeatMap, LinePlot, Page, Series, pacing
from newtongui.plots.figure import picture
from newtongui.plots.layers import SYMBOLS
from newtonhra.arithmetic import ExactVector, WideArray


def pixels(image):
    return ndarray_from_qimage(image)[..., :3].astype(int)


def drawn(plot, batches, symbol, ratio=1):
    """With one series for each batch of points."""
    style = {"line": None, "symbol": symbol, "size": 7, "color": "blue", "legend": False, "fit": False}
    plot.set_series(*(Series(str(k), *points.T, **style) for k, points in enumerate(batches)))
    plot.set_range((0, 1), (0, 1))
    if ratio == 1:
        return pixels(plot.grab().toImage())
    return pixels(picture(plot, Page.of(plot)._replace(resolution=96 * ratio)))


@pytest.mark.parametrize("ratio", [1, 1.5, 2])
@pytest.mark.parametrize("symbol", SYMBOLS)
def test_many_symbols_land_on_the_same_pixels_as_few(mouse, symbol, ratio):
    plot, grid = mouse.show(LinePlot()), np.mgrid[:48, :26].reshape(2, -1).T / (45, 23) - 0.04
    points = grid + np.random.default_rng(1).random(grid.shape) / 900  # the outer ones lie over the edges
    many, few = drawn(plot, [points], symbol, ratio), drawn(plot, np.split(points, 2), symbol, ratio)
    assert (
        len(points) / 2 < 1000 < plot.frame.x.shows(plot.frame.x.coordinates(plot._columns[0][0])).sum() * 2
    )
    assert np.array_equal(many, few) and not np.array_equal(many, drawn(plot, [points[:1]], symbol, ratio))


def test_the_soft_edge_of_a_symbol_does_not_cut_into_its_neighbour(mouse):
    plot, pair = mouse.show(LinePlot()), np.array([[0.5, 0.5], [0.506, 0.504]])
    alone = [drawn(plot, [point[None]], "circle") for point in pair]
    together = drawn(plot, [np.tile(pair, (600, 1))], "circle")
    assert (together <= np.minimum(*alone) + 1).all()
    assert np.array_equal((together != 255).any(axis=2), (np.minimum(*alone) != 255).any(axis=2))


def test_a_plot_that_is_drawn_in_steps_ends_with_the_same_picture(mouse, qtbot, qapp, monkeypatch):
    x = np.linspace(0, 1, 50)

    def fill(plot, power):
        band = Series("band", x, x**power, band=(x**power - 0.1, x**power + 0.1))
        plot.set_series(band, Series("rows", x, 1 - x, symbol="square", y_error=0.05))

    whole, stepwise = mouse.show(LinePlot("Title")), mouse.show(LinePlot("Title"))
    fill(whole, 3)
    wanted = pixels(whole.grab().toImage())
    monkeypatch.setattr(pacing, "_ALLOWANCE", 1e-4)
    monkeypatch.setattr(pacing, "_PATIENCE", 100)
    qapp.setProperty("paced", True)
    try:
        fill(stepwise, 2)
        for _ in range(4):
            stepwise.repaint()
            qapp.processEvents()
        fill(stepwise, 3)  # in the middle of a drawing
        stepwise.grab()
        assert not stepwise.is_painted
        qtbot.waitUntil(lambda: stepwise.is_painted)
        assert np.array_equal(pixels(stepwise.grab().toImage()), wanted)
    finally:
        qapp.setProperty("paced", False)


@pytest.mark.parametrize("size", [(220, 140), (333, 190), (640, 400)])
@pytest.mark.parametrize(
    ("values", "log"),
    [
        (np.array([-123456.0, 987654]), False),
        (np.array([-0.0012345, -0.0012349]), False),
        (ExactVector([1700000000000000000, 1700000000000000007]), False),
        (WideArray([1.0, 1.0], [-50000, 40000]), True),
        (np.array([1e-17, 9e-17]), True),
    ],
)
def test_no_text_reaches_the_edge(mouse, size, values, log):
    words = "a name that is much too long for any of these plots, " * 3
    line = mouse.show(LinePlot(words, words, words, log_x=log, log_y=log))
    line.set_series(Series(words, values, values), Series("other", values, values))
    cells = mouse.show(HeatMap(words, words, words, value_label=words))
    cells.set_matrix(WideArray.of(values).reshape(1, 2))
    for plot in line, cells:
        plot.resize(*size)
        image = pixels(plot.grab().toImage())
        assert (image[[0, -1]] == 255).all() and (image[:, [0, -1]] == 255).all()
        assert all(mouse.labels(plot, side) for side in range(2 + (plot is cells)))
