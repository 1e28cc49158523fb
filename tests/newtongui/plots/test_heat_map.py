import numpy as np
import pytest
from pyqtgraph.Qt import QtGui

from newtongui.plots import HeatMap, Magnitudes
from newtonhra.arithmetic.wide import Wide, WideArray

LEAST, GREATEST = QtGui.QColor(68, 1, 84), QtGui.QColor(253, 231, 37)


@pytest.fixture
def plot(mouse):
    return mouse.show(HeatMap("L"))


def test_colours_readout_and_table(plot, mouse):
    mantissas, exponents = np.full((20, 30), 0.1), np.zeros((20, 30), dtype=int)
    mantissas[1, 2], mantissas[3, 4], mantissas[5, 6] = 0, np.inf, -0.75
    exponents[5, 6], exponents[19, 0] = 4000, -4000
    plot.set_matrix(WideArray(mantissas, exponents))
    for row, column, color in (5, 6, GREATEST), (19, 0, LEAST), (3, 4, "vermilion"):
        assert mouse.sees(plot, plot.position_of(column, row), color, 0)
    assert plot.grab().toImage().pixelColor(plot.position_of(2, 1)).saturation() < 20
    assert plot.position_of(0, 0).y() < plot.position_of(0, 19).y()

    clicks = []
    plot.cell_clicked.connect(lambda *cell: clicks.append(cell))
    mouse.click(plot, plot.position_of(6, 5))
    assert clicks == [(5, 6)]
    assert plot.readout_text() == f"row 5, column 6\n{Wide(-0.75, 4000).to_decimal():e}"
    assert plot.data_table().cell(5, 6) == Wide(-0.75, 4000) and not plot.data_table().header


def test_one_large_entry_among_four_million_shows(plot, mouse):
    matrix = np.ones((2000, 2000))
    matrix[1234, 777] = 1e9
    plot.set_matrix(Magnitudes(matrix))
    assert mouse.sees(plot, plot.position_of(777, 1234), GREATEST)
    for _ in range(10):
        mouse.scroll(plot, plot.position_of(777, 1234), 2)
    mouse.move(plot, plot.position_of(777, 1234))
    assert plot.readout_text() == "row 1234, column 777\n1000000000.0"


def test_the_view_moves_by_whole_cells_and_survives_new_values(plot, mouse):
    plot.set_matrix(np.ones((40, 40)))
    mouse.scroll(plot, plot.position_of(20, 20), 6)
    low, high = plot.x_view
    mouse.drag(plot, plot.position_of(22, 20), plot.position_of(19, 20), steps=30)
    plot.set_matrix(np.zeros((40, 40)))
    assert plot.x_view == (low + 3, high + 3) and low.denominator == 2
    plot.set_matrix(np.ones((1, 1)))
    assert not plot.is_zoomed


def test_fixed_limits_say_when_they_are_exceeded():
    magnitudes = Magnitudes(np.array([[1e-20, 1e-3]]), (1e-17, 1))
    assert (magnitudes.low, magnitudes.high, magnitudes.beyond) == (-17, 0, (True, False))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("entry", [0.0, 5.0, np.inf, np.nan])
def test_a_matrix_of_one_value(plot, mouse, entry):
    plot.set_matrix(np.full((2, 2), entry))
    mouse.move(plot, plot.position_of(1, 1))
    plot.grab()
    assert plot.readout_text().splitlines()[1] == {0: "0.0", 5: "5.0", np.inf: "∞"}.get(entry, "no value")


def test_a_colour_bar_of_whole_decades_holds_still_while_the_entries_grow():
    def ends(*entries):
        shown = Magnitudes(np.array([[0.0, *entries]]), decades=9)
        return shown.low, shown.high, shown.beyond

    assert ends(2e-9, 3e-9) == ends(6e-9, 9e-9) == (-9, -8, (False, False))
    assert ends(2e-30, 3e-9) == (-17, -8, (True, False))
