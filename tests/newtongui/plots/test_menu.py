"""The right-click menu, its dialogs, and dates."""

import re
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from pyqtgraph.Qt import QtCore, QtGui, QtWidgets

from newtongui.plots import HeatMap, Histogram, LinePlot, Series, link_x
from newtongui.plots.menu import Form
from newtonhra.arithmetic import ExactVector, WideArray
from newtonhra.errors import InputError
from newtonhra.reading import TimeAxis

START = 1700000000000000000
Key, Application = QtCore.Qt.Key, QtWidgets.QApplication


class User:
    def __init__(self, qtbot, monkeypatch):
        self.qtbot, self.monkeypatch, self.complaints = qtbot, monkeypatch, []

    def open_menu(self, plot):
        at = plot.rect().center()
        event = QtGui.QContextMenuEvent(QtGui.QContextMenuEvent.Reason.Mouse, at, plot.mapToGlobal(at))
        Application.sendEvent(plot.viewport(), event)
        menu = Application.activePopupWidget()
        return menu, {action.text().replace("&", ""): action for action in menu.actions() if action.text()}

    def choose(self, plot, entry, *answers, file=None):
        """Each answer is typed over the dialog's fields, and the last is confirmed."""

        def fill_in():
            form = Application.activeModalWidget()
            try:
                assert isinstance(form, Form)
                for answer in answers:
                    for name, text in answer.items():
                        form.fields[name].setText(text)
                    self.complaints += [form.preview.text()] * bool(form.preview.text())
                self.preview = form.preview.pixmap().toImage()
                assert form.rect().contains(form.preview.geometry())
                self.qtbot.keyClick(form, Key.Key_Return)
            finally:
                form.isVisible() and form.reject()

        def ask_file(parent, title, suggested, kinds):
            return str(file), kinds.split(";;")[0]

        self.monkeypatch.setattr(QtWidgets.QFileDialog, "getSaveFileName", ask_file)
        menu, actions = self.open_menu(plot)
        if answers:
            QtCore.QTimer.singleShot(0, fill_in)
        self.qtbot.mouseClick(
            menu, QtCore.Qt.MouseButton.LeftButton, pos=menu.actionGeometry(actions[entry]).center()
        )


@pytest.fixture
def user(qtbot, monkeypatch):
    return User(qtbot, monkeypatch)


@pytest.fixture
def plot(mouse):
    plot = mouse.show(LinePlot("Title", "t", "v"))
    plot.set_series(
        Series("=s", ExactVector([START, START + 3, START + 8]), WideArray([0.5, -0.75, 1], 4000))
    )
    return plot


def test_typed_ranges_are_exact_on_shifted_and_wide_axes(plot, user):
    wrong, backwards = {"x from": "soon"}, {"x from": str(START + 9)}
    user.choose(plot, "Axis Ranges…", wrong, backwards, {"x from": str(START + 1), "x to": str(START + 4)})
    assert plot.x_view == (START + 1, START + 4)
    assert (
        user.complaints[0].startswith("x from: ") and user.complaints[1] == "x from must be less than x to."
    )
    user.choose(plot, "Axis Ranges…", {"y from": "-1e1204", "y to": "3e1204"})
    assert plot.frame.y.span == (-(10**1204), 3 * 10**1204) and plot.x_view == (START + 1, START + 4)
    user.choose(plot, "Reset View")
    assert not plot.is_zoomed


def test_a_log_axis_says_that_it_shows_magnitudes_and_survives_new_data(plot, user, mouse):
    plot.set_log(y=False)
    user.choose(plot, "Logarithmic y")
    plot.set_log(y=False)
    user.choose(plot, "Axis Ranges…", {"y from": "0"}, {"y from": "1e1203", "y to": "1e1206"})
    assert user.complaints == ["y from must be less than y to, and above 0."]
    assert plot.frame.y.log and plot.frame.y.span == pytest.approx((1203, 1206), abs=1e-9)
    assert mouse.labels(plot, 1) and mouse.axis_name(plot, 1) == "v (magnitudes)"


def test_log_x_reaches_linked_plots_and_counts_a_histogram_anew(plot, user, mouse):
    below, bins = mouse.show(LinePlot()), mouse.show(Histogram())
    link_x(plot, below)
    user.choose(plot, "Logarithmic x")
    bins.set_samples([1.0, 20.0, 30.0, 1000.0], bins=3)
    user.choose(bins, "Logarithmic x")
    assert below.frame.x.log and list(bins.data_table().column("count")) == [1, 2, 1]


def test_a_matrix_has_ranges_of_cells_and_no_log_axes(user, mouse):
    plot = mouse.show(HeatMap())
    plot.set_matrix(np.ones((20, 20)))
    user.choose(plot, "Axis Ranges…", {"x from": "3", "x to": "7"})
    menu, actions = user.open_menu(plot)
    menu.close()
    assert plot.x_view == (2.5, 7.5) and not any("Log" in name for name in actions)


def test_grid_and_copies(plot, user):
    before = plot.grab().toImage()
    user.choose(plot, "Grid")
    assert plot.grab().toImage() != before and not plot.grid
    user.choose(plot, "Copy Picture")
    assert Application.clipboard().image().size() == plot.size() * 2
    user.choose(plot, "Copy Data")
    name, x, y = Application.clipboard().text().splitlines()[2].split("\t")
    assert name == "'=s" and str(START + 3) in x and abs(Fraction(y) / (-3 * 2**3998) - 1) < 1e-16


def test_data_are_exported_with_every_digit(plot, user, tmp_path):
    user.choose(plot, "Export Data…", file=tmp_path / "data")
    assert str(START + 8) in (tmp_path / "data.csv").read_text(encoding="utf-8-sig")


def test_a_figure_has_the_size_words_and_kind_that_were_asked_for(plot, user, tmp_path):
    page = {
        "Title": "<i>T",
        "x axis": "a & b",
        "Width (mm)": "127",
        "Height (mm)": "63.5",
        "Resolution (dpi)": "200",
    }
    before = plot.grab().toImage()
    for name in "fig.pdf", "fig.SVG", "fig.1":
        user.choose(plot, "Export Figure…", page, file=tmp_path / name)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["fig.1.png", "fig.SVG", "fig.pdf"]
    image, svg = QtGui.QImage(str(tmp_path / "fig.1.png")), ElementTree.parse(tmp_path / "fig.SVG").getroot()
    assert (image.width(), image.height(), round(image.dotsPerMeterX() * 0.0254)) == (1000, 500, 200)
    assert (svg.get("width"), svg.get("height")) == ("127mm", "63.5mm")
    assert {"<i>T", f"a & b (+ {START})"} <= {text.text for text in svg.findall(".//{*}text")}
    box = re.search(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)", (tmp_path / "fig.pdf").read_bytes())
    assert (float(box[1]), float(box[2])) == (360, 180)
    assert user.preview.width() == 2 * user.preview.height() > 400 and plot.grab().toImage() == before
    with pytest.raises(InputError, match=r"fig\.jpg must end in"):
        plot.save_figure(tmp_path / "fig.jpg")


@pytest.mark.parametrize("points", [8, 14])
def test_the_font_has_the_size_that_was_asked_for(plot, user, tmp_path, points):
    user.choose(plot, "Export Figure…", {"Font size (pt)": str(points)}, file=tmp_path / "f.svg")
    groups = ElementTree.parse(tmp_path / "f.svg").findall(".//{*}g")
    group = next(group for group in groups if any(text.text == "Title" for text in group))
    tenths = float(group[0].get("font-size")) * float(group.get("transform")[7:].split(",")[0])
    assert tenths / 254 * 72 == pytest.approx(points, rel=0.005)


def test_a_figure_that_cannot_be_made_or_saved_says_why(plot, user, tmp_path, monkeypatch):
    said = []
    monkeypatch.setattr(QtWidgets.QMessageBox, "warning", lambda *arguments: said.append(arguments[2]))
    monkeypatch.setattr(QtWidgets.QMessageBox, "question", lambda *_: QtWidgets.QMessageBox.StandardButton.No)
    user.choose(plot, "Export Figure…", {"Width (mm)": "0"}, {"Width (mm)": "30"}, file=tmp_path / "f")
    assert user.complaints == [
        "Width (mm) must be from 20 to 500.",
        "The figure is too small for this font size.",
    ]
    (tmp_path / "f.png").write_text("old")
    user.choose(plot, "Export Figure…", {}, file=tmp_path / "f")
    user.choose(plot, "Export Figure…", {}, file=tmp_path / "gone" / "f.png")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"] and "f.png was not saved" in said[0]


@pytest.mark.parametrize(
    ("origin", "unit", "last", "label", "moment", "note"),
    [
        ("2024-02-27", "days", 4, "1 Mar", "2024-03-01", "from 2024-02-27"),
        ("1931-06-01", "days", 4000, "1935", "1935-01-01", ""),
        (
            "2024-03-31T22:30:00+05:30",
            "hours",
            3,
            "1 Apr",
            "2024-04-01T00:00+05:30",
            "from 2024-03-31 +05:30",
        ),
        (
            "2024-03-31T10:00:00Z",
            "seconds",
            20,
            "10:00:15",
            "2024-03-31T10:00:15Z",
            "from 2024-03-31 10:00 Z",
        ),
        ("08:10:00", "minutes", 100, "09:00", "09:00", ""),
    ],
)
def test_a_date_stands_at_its_place(plot, mouse, origin, unit, last, label, moment, note):
    axis = TimeAxis(origin, unit)
    plot.set_dates(axis)
    plot.set_series(Series("z", [0, last], [0, 1]))
    assert mouse.labels(plot)[label].x() == pytest.approx(
        plot.position_of(axis.point(moment), 0).x(), abs=1.5
    )
    assert mouse.axis_name(plot) == "t" + f" ({note})" * bool(note)


def test_dates_in_the_readout_the_ranges_and_the_data(plot, user, mouse):
    plot.set_dates(TimeAxis("2024-02-27T00:00:00", "hours"))
    plot.set_series(Series("z", [0, Fraction(109, 3), 96], [0, 1, 2]))
    mouse.move(plot, plot.position_of(36, 1))
    assert "z: 1  at 2024-02-28T12:20:00" in plot.readout_text()
    assert plot.data_table().column("x")[1] == "2024-02-28T12:20:00"
    user.choose(plot, "Axis Ranges…", {"x from": "2024-02-28", "x to": "2024-02-29 06:00"})
    assert plot.x_view == (24, 54)
    for notches in [10] * 12 + [-10] * 20:  # past what a calendar can show, the axis names its numbers
        mouse.scroll(plot, plot.rect().center(), notches)
        mouse.move(plot, plot.rect().center())
        assert mouse.labels(plot) and plot.readout_text()
    plot.set_series(Series("z", [0, 1e30], [0, 1]))
    plot.reset_view()
    assert mouse.labels(plot) and "hours since 2024-02-27" in mouse.axis_name(plot)


@pytest.mark.parametrize("width", [300, 420, 640])
def test_a_single_day_shows_its_hours(plot, mouse, width):
    plot.set_dates(TimeAxis("2017-02-14T00:00:00", "hours"))
    plot.set_series(Series("z", [0, 23.75], [0, 1]))
    plot.resize(width, 200)
    assert {"06:00", "12:00", "18:00"} <= set(mouse.labels(plot))
