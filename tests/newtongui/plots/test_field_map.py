from fractions import Fraction

import numpy as np
import pytest
from pyqtgraph.Qt import QtCore, QtGui

from newtongui.plots import Field, FieldMap

LEAST, MIDDLE, GREATEST = QtGui.QColor(68, 1, 84), QtGui.QColor(33, 145, 140), QtGui.QColor(253, 231, 37)
Key = QtCore.Qt.Key


@pytest.fixture
def plot(mouse):
    plot = mouse.show(FieldMap("Power", "pitch", "speed", value_label="P"))
    plot.set_field(Field([10, 0, 2], [1, 5], [[-8, 8], [0, np.nan], [8, -8]], contours=False))
    return plot


def test_each_value_colours_the_places_nearest_to_it(plot, mouse, tmp_path):
    plot.save_png(tmp_path / "map.png")
    saved = QtGui.QImage(str(tmp_path / "map.png")).scaled(plot.size())
    cells = (
        (0.9, 2.9, MIDDLE),
        (1.1, 2.9, GREATEST),
        (5.9, 3.1, LEAST),
        (6.1, 3.1, GREATEST),
        (0.5, 4, "ground"),
    )
    for x, y, color in cells:
        assert mouse.sees(plot, plot.position_of(x, y), color, 0)
        assert mouse.sees(plot, plot.position_of(x, y), color, 0, saved)
    mouse.move(plot, plot.position_of(7, 2))
    assert plot.readout_text() == "pitch = 10\nspeed = 1\nP = -8"
    assert list(plot.data_table().rows())[:3] == [(0, 1, 0), (0, 5, None), (2, 1, 8)]


def test_log_colours_and_log_axes(plot, mouse):
    plot.set_log(x=True)
    plot.set_field(Field([1, 100, 10_000], [0, 1], [[1e-9] * 2, [-1e-5] * 2, [0.1] * 2], True, False))
    for x, color in (9, LEAST), (11, MIDDLE), (1100, GREATEST):
        assert mouse.sees(plot, plot.position_of(x, 0.5), color, 0)
    assert plot.log_choices == [0] and plot.frame.x.log


def test_limits_narrow_the_colours(plot, mouse):
    plot.set_field(
        Field([0, 1, 2], [0, 1], [[-11] * 2, [0.25] * 2, [0.5] * 2], contours=False, limits=(0, None))
    )
    assert plot.field.beyond == (True, False) and mouse.sees(plot, plot.position_of(1, 0.5), MIDDLE, 0)


def test_contours_lie_at_round_values(plot, mouse):
    x, y = np.linspace(0, 1, 60) ** 2, np.linspace(-1, 1, 40)
    field = Field(x, y, x[:, None] + y**2)
    plot.set_field(field)
    across, up = field.contours[np.isfinite(field.contours[:, 0])].T
    values = np.interp(across, range(60), x) + np.interp(up, range(40), y) ** 2
    assert abs(values - values.round(1)).max() < 0.002 and len(set(values.round(1))) >= 9
    assert mouse.sees(plot, plot.position_of(0.6, 0), QtGui.QColor(190, 205, 218))
    assert not mouse.sees(plot, plot.position_of(0.7, 0), QtGui.QColor(190, 205, 218))


def test_the_crosshair_follows_clicks_drags_and_keys_within_the_grid(plot, mouse, qtbot):
    moves = []
    plot.crosshair_moved.connect(lambda *place: moves.append(place))
    mouse.click(plot, plot.position_of(4, 2))
    assert moves == [pytest.approx((4, 2), abs=0.03)] and mouse.sees(
        plot, plot.position_of(4, 4), "vermilion"
    )
    plot.set_crosshair(4, Fraction(7, 3))
    mouse.drag(plot, plot.position_of(4, 4), plot.position_of(11, 3))
    assert moves[-1] == (10, Fraction(7, 3)) and not plot.is_zoomed
    qtbot.keyClick(plot, Key.Key_Up, QtCore.Qt.KeyboardModifier.ShiftModifier)
    assert moves[-1][0] == 10 and 2.35 < moves[-1][1] < 2.6
    mouse.drag(plot, plot.position_of(9.95, moves[-1][1]), plot.position_of(3, 4))
    assert moves[-1] == pytest.approx((3.05, 4), abs=0.04)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("values", [[[3.0]], [[1.0, 2.0]], [[np.nan] * 2] * 2, [[0.0] * 2] * 2])
def test_grids_with_little_in_them(plot, mouse, values):
    plot.set_field(Field(range(len(values)), range(len(values[0])), values))
    mouse.scroll(plot, plot.rect().center(), 2)
    mouse.move(plot, plot.rect().center())
    assert not plot.grab().isNull() and plot.readout_text().startswith("pitch = ")
    with pytest.raises(ValueError, match="3 x and 1 y"):
        Field([1, 2, 3], [1], values)
