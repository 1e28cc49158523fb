import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from pyqtgraph.Qt import QT_LIB, QtCore, QtGui, QtSvg

from newtongui.plots import BarChart, HeatMap, Histogram, LinePlot, Series

MARKUP = "<b>a & b</b>"
VALUES = np.arange(1.0, 41)
FILLERS = {
    LinePlot: lambda plot: plot.set_series(Series(MARKUP + "\x00", VALUES, VALUES**2, symbol="square")),
    BarChart: lambda plot: plot.set_bars(VALUES),
    Histogram: lambda plot: plot.set_samples(VALUES**2, 2000),
    HeatMap: lambda plot: plot.set_matrix(np.tril(np.outer(VALUES, VALUES))),
}


@pytest.fixture(params=FILLERS)
def plot(request, qtbot):
    """Never shown, as when a whole study is exported."""
    plot = request.param(MARKUP, "across", "up")
    qtbot.addWidget(plot)
    plot.resize(500, 320)
    FILLERS[request.param](plot)
    return plot


def svg_texts(plot, path):
    plot.save_svg(path)
    return [element.text for element in ElementTree.parse(path).findall(".//{*}text")]


def coarse(image):
    stretch, smooth = (
        QtCore.Qt.AspectRatioMode.IgnoreAspectRatio,
        QtCore.Qt.TransformationMode.SmoothTransformation,
    )
    small = image.scaled(50, 32, stretch, smooth)
    return np.array([[small.pixelColor(x, y).getRgb() for x in range(50)] for y in range(32)])


@pytest.mark.parametrize("dark", [False, True])
def test_png_and_svg_show_what_the_screen_does(plot, tmp_path, dark):
    plot.set_dark(dark)
    plot.save_png(tmp_path / "plot.png")
    assert {MARKUP, "across", "up"} <= set(svg_texts(plot, tmp_path / "plot.svg"))
    assert "<image" not in (tmp_path / "plot.svg").read_text(encoding="utf-8")
    png, drawn = (
        QtGui.QImage(str(tmp_path / "plot.png")),
        QtGui.QImage(500, 320, QtGui.QImage.Format.Format_RGB32),
    )
    with QtGui.QPainter(drawn) as painter:
        QtSvg.QSvgRenderer(str(tmp_path / "plot.svg")).render(painter)
    screen = coarse(plot.grab().toImage())
    assert png.size() == plot.size() * 2 and np.ptp(screen[8:24, 12:38, :3]) > 60
    assert np.abs(coarse(png) - screen).max() < 50 and np.abs(coarse(drawn) - screen).max() < 50


def test_a_cleared_plot_says_why(plot, tmp_path):
    assert not plot.is_empty and len(plot.data_table())
    plot.clear("Add a row.")
    assert plot.is_empty and len(plot.data_table()) == 0
    assert svg_texts(plot, tmp_path / "plot.svg") == [MARKUP, "Add a row."]


def test_a_failed_save_leaves_the_old_file(plot, tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError("No space left on device")

    path = tmp_path / "plot"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    for save in plot.save_png, plot.save_svg:
        with pytest.raises(OSError, match="No space"):
            save(path)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_only_one_binding_and_no_compiler_is_loaded():
    code = "import sys, newtongui.plots; print(*{'PySide6', 'PyQt6', 'numba'} & set(sys.modules))"
    environment = os.environ | {"PYQTGRAPH_QT_LIB": QT_LIB}
    assert subprocess.check_output([sys.executable, "-c", code], env=environment, text=True).split() == [
        QT_LIB
    ]


@pytest.mark.skipif(QT_LIB == "PyQt6" or not find_spec("PyQt6"), reason="needs PyQt6 as a second binding")
def test_all_of_these_pass_on_pyqt6():
    environment = os.environ | {"PYQTGRAPH_QT_LIB": "PyQt6", "PYTEST_QT_API": "pyqt6"}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", str(Path(__file__).parent)]
    run = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout + run.stderr


def test_an_svg_needs_no_viewer_to_keep_a_pen_from_stretching(plot, tmp_path):
    plot.save_svg(tmp_path / "plot.svg")
    groups = ElementTree.parse(tmp_path / "plot.svg").findall(".//{*}g")
    lines = [line for group in groups if group.get("stroke") != "none" for line in group]
    assert lines and not any(line.get("vector-effect") == "non-scaling-stroke" for line in lines)
