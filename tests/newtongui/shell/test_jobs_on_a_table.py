"""Three everyday jobs, each in a handful of clicks in the whole window, from the example that it opens on."""

import csv
import re
from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QLineEdit
from scipy.interpolate import BarycentricInterpolator, CubicSpline

from newtongui.panels import PANELS
from newtongui.study import FIRST_EXAMPLE, load_example
from window_driver import CTRL, pick, press, tick_column, type_text, will_choose_file


@pytest.fixture
def window(make_window):
    window = make_window(load_example(FIRST_EXAMPLE), PANELS)
    window.resize(1090, 610)
    return window


@pytest.fixture
def open_table(window, monkeypatch, settle):
    def open_table(path):
        will_choose_file(monkeypatch, path)
        click(window.heading.open_button)
        settle()
        return window.tabs.current_page.panel()

    return open_table


def click(widget):
    assert widget.isVisible() and widget.isEnabled()
    QTest.mouseClick(widget, Qt.LeftButton)


def go_to_view(panel, title):
    bar = panel.view_bar
    index = [bar.tabText(k) for k in range(bar.count())].index(title)
    QTest.mouseClick(bar, Qt.LeftButton, pos=bar.tabRect(index).center())


def test_the_window_opens_on_answers_with_their_errors(window):
    readings = [card.answer.reading for card in window.tabs.current_page.panel().lookup.cards.shown]
    value, error = map(float, readings[0].split(" ± "))
    assert len(readings) == 3 and window.trust.level == "good"
    assert abs(value - 6.282381) <= error < 0.01  # the equation that the rows come from, at 37 °C


def test_all_three_coordinates_of_an_orbit_every_minute_into_one_file(
    window, open_table, shared_data, tmp_path, monkeypatch, settle
):
    panel = open_table(shared_data / "glonass_r02.csv")
    tick_column(window, "y_km")
    tick_column(window, "z_km")
    go_to_view(panel, "Resample")
    click(panel.resampling.findChild(QLineEdit))
    type_text(window, "60s\n")
    settle()
    will_choose_file(monkeypatch, tmp_path / "orbit.csv")
    click(panel.resampling.export)
    settle()

    with (tmp_path / "orbit.csv").open(encoding="utf-8-sig") as stream:
        rows = list(csv.DictReader(stream))
    assert [row["seconds"] for row in rows] == [str(second) for second in range(0, 85_501, 60)]
    table = np.loadtxt(shared_data / "glonass_r02.csv", delimiter=",", skiprows=1, usecols=range(4))
    for column, name in enumerate(("x_km", "y_km", "z_km"), 1):
        assert [float(row[name]) for row in rows[::15]] == list(table[:, column])
        for row in rows[100:1300:37]:
            near = table[(first := int(row["seconds"]) // 900 - 5) : first + 12]
            independent = BarycentricInterpolator(near[:, 0], near[:, column])(float(row["seconds"]))
            assert abs(float(row[name]) - independent) <= float(row[f"{name}_error"]) + 1e-6 < 1e-3


def test_the_temperature_at_which_steam_reaches_half_a_megapascal(window, open_table, shared_data, settle):
    panel = open_table(shared_data / "saturated_by_temperature.csv")
    press(window, Qt.Key_K, CTRL)
    type_text(window, "\t0.5\n")
    settle()
    [card] = panel.lookup.cards.shown
    value, error = map(float, card.answer.reading.split(" ± "))
    problem = window.document.snapshot.problem()
    [independent] = CubicSpline(problem.nodes.rounded, problem.values.rounded).solve(0.5, extrapolate=False)
    assert abs(value - independent) <= error < 0.01 and round(value, 2) == 151.83 and not card.answer.doubt


def test_five_typed_points_to_a_formula_on_the_clipboard(window, settle):
    points = [("0", "1"), ("1", "2.5"), ("2", "0.3"), ("4", "-7"), ("5.5", "12")]
    press(window, Qt.Key_N, CTRL)
    type_text(window, "".join(f"{x}\t{y}\n" for x, y in points))
    panel = window.tabs.current_page.panel()
    go_to_view(panel, "Formula")
    settle()
    click(panel.expression.copy)
    for_excel = QApplication.clipboard().text()
    pick(panel.expression.language, "Python")
    settle()
    click(panel.expression.copy)
    exec(source := QApplication.clipboard().text(), defined := {})
    function = defined[re.search(r"def (\w+)", source)[1]]

    exact = [tuple(map(Fraction, point)) for point in points]
    for x in 0.5, 2.0, 3.25, 5.5:
        lagrange = sum(
            y * np.prod([(Fraction(x) - s) / (t - s) for s, _ in exact if s != t]) for t, y in exact
        )
        assert for_excel[0] == "=" and eval(for_excel[1:], {"A1": x}) == pytest.approx(lagrange, rel=1e-13)
        assert function(x) == pytest.approx(lagrange, rel=1e-13)
