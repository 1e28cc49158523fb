"""The page of the Perturbation study on which uncertainties are stated."""

import math
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel, QLineEdit

import newtonhra
from newtongui.panels import PANELS
from newtongui.study import Stated, Study, load_study, save_study
from panel_driver import enter, pick, script_output
from perturbation_driver import Tab
from window_driver import CTRL, press

LINE = Study.of(["0", "1", "2", "3", "4"], ["1.0", "3.0", "5.0", "7.0", "9.0"]).with_settings(
    "interpolant", {"window": 2}
)
STATED = (
    LINE.with_stated(0, Stated("0.05"))
    .with_stated(1, Stated("0.1"))
    .with_settings("perturbation", {"curve_samples": 2000})
)
AXIS = {"origin": "2024-03-01T00:00:00", "unit": "hours"}


@pytest.fixture
def open_tab(make_window, settle):
    entries = [entry for entry in PANELS if entry.key == "perturbation"]
    return lambda study: Tab(make_window(study, entries), settle)


def sentence(tab):
    tab.settle()
    return tab.panel.statement.verdict.text()


def test_the_analysts_question(open_tab):
    tab = open_tab(LINE)
    assert tab.panel.front.name == "sweep"
    view, statement = tab.view("band"), tab.panel.statement
    assert [box.currentText() for box in statement.kinds] == ["exact", "last written digit"]
    assert "about ±0.04" in sentence(tab) and not tab.document.is_modified

    tab.enter(statement.figures[0], "+-0.05")
    assert tab.document.study.stated(1).figure == "last-digit"
    tab.enter(statement.figures[1], "0.1")
    assert [box.currentText() for box in statement.kinds] == ["± limits", "standard uncertainty"]
    tab.choose(statement.kinds[1], 3)
    reach = 1.959964 * math.sqrt((0.1**2 + 4 * 0.05**2) / 3)
    rounded_up = math.ceil(reach * 100) / 100
    assert sentence(tab).startswith(
        f"✓ With 95% coverage the curve is uncertain by about ±0.13, and by ±{rounded_up} near"
    )
    band, rows = view.plots["band"].series.values()
    assert [edge.wide[0] for edge in band.edges] == pytest.approx([1 - reach, 1 + reach])
    assert (list(rows.x_error), list(rows.y_error)) == (pytest.approx([0.05] * 5), pytest.approx([0.1] * 5))

    plot = view.plots["band"]
    QTest.mouseClick(plot, Qt.LeftButton, pos=plot.position_of(2.5, 3))
    tab.settle()
    assert float(statement.point.text()) == pytest.approx(2.5, abs=0.02) and len(statement.point.text()) < 6
    enter(tab.panel, "point", "2.5")
    pick(tab.panel, "coverage", "68%")
    tab.settle()
    assert view.note.text().startswith("At x = 2.5: 6.000 ± 0.058 with 68% coverage.")
    while tab.document.undo_text:
        press(tab.window, Qt.Key_Z, CTRL)
    assert [entry.text() for entry in statement.figures] == ["", ""] and "about ±0.04" in sentence(tab)


def test_it_opens_on_the_band_and_keeps_what_was_stated(open_tab, tmp_path):
    tab = open_tab(STATED)
    assert tab.panel.front.name == "band" and not tab.bar.isVisible()
    before = sentence(tab)
    save_study(tab.document.study, path := tmp_path / "stated.newton")
    tab.document.open(LINE)
    assert tab.panel.front.name == "sweep" and not tab.panel.statement.isVisible()
    tab.document.open(load_study(path))
    assert (tab.panel.front.name, sentence(tab)) == ("band", before)


def test_a_column_of_uncertainties_and_its_faults(open_tab):
    tab = open_tab(STATED)
    statement = tab.panel.statement
    tab.enter(statement.figures[1], "-1")
    assert "negative" in tab.panel.refusal.text() and statement.figures[1].text() == "0.1"
    tab.choose(statement.kinds[1], 4)
    assert tab.document.study.columns[2] == ("0.1",) * 5
    tab.document.set_cell(3, 2, "<b>")
    assert sentence(tab) == "" and "value in row 4 cannot be used: '<b>'" in tab.panel.error_notice.text()
    tab.document.set_cell(3, 2, "100%")
    assert sentence(tab).startswith("✕") and "useless" in sentence(tab)
    view = tab.view("budget")
    assert "Measure y in row 4 better first" in view.note.text()
    assert next(view.table.table.rows())[:4] == ("row 4", 3, "y", pytest.approx(7))


def test_monte_carlo_beside_the_first_order_figure(open_tab):
    tab = open_tab(STATED)
    view = tab.view("simulation")
    run = view.task.result.result
    assert run.uncertainties[0] == pytest.approx(0.02**0.5, rel=0.06) and "They agree." in view.note.text()
    assert len(view.plots["simulation"].series["95%"].faint) == 20
    assert sum(row[3] or 0 for row in view.plots["histogram"].data_table().rows()) == 2000
    tab.enter(view.seed, "1")
    tab.settle()
    assert view.task.result.result.above[0] != run.above[0]
    tab.enter(tab.panel.statement.figures[0], "0.5")
    assert not sentence(tab).startswith("✓")
    assert (
        "nodes crossed" in tab.panel.warning_notice.text() and "disagree" in tab.panel.warning_notice.text()
    )


def test_results_and_their_covariance(open_tab):
    tab = open_tab(STATED)
    view = tab.view("results")
    for name, text in ("points", "0.5, 1.5"), ("limits", "0 to 1"), ("sought", "4"):
        enter(tab.panel, name, text)
    pick(tab.panel, "basis", "Newton")
    tab.settle()
    assert list(view.table.table.column("uncertainty")) == pytest.approx([0.1, 0.1, 0.1, 0.05, 0.1, 0.2])
    assert view.table.model().index(0, 2).data() == "2.00"
    pick(tab.panel, "matrix", "Correlation")
    tab.settle()
    assert list(view.table.table.columns[1][:4]) == pytest.approx([1, 0.5, 1, -0.5])
    enter(tab.panel, "limits", "0")
    tab.settle()
    assert "needs two limits" in tab.panel.error_notice.text() and view.table.table is None


def test_dates_and_durations(open_tab):
    tab = open_tab(replace(STATED, time_axis=AXIS))
    tab.enter(tab.panel.statement.figures[0], "90s")
    assert Fraction(tab.document.study.stated(0).figure) == Fraction(1, 40)
    view = tab.view("results")
    enter(tab.panel, "points", "2024-03-01 01:30, 2024-03-01T02:30")
    tab.settle()
    assert [text[:16] for text in view.table.table.column("at")] == ["2024-03-01T01:30", "2024-03-01T02:30"]


@pytest.mark.parametrize(
    "study",
    [
        replace(STATED, time_axis=AXIS).with_settings(
            "perturbation",
            {"sought": "4", "matrix": "covariance", "limits": "0 to 2", "point": "2024-03-01T01:30"},
        ),
        STATED.with_cell(0, 0, "0.5").with_settings("interpolant", {"log": "xy", "window": "auto"}),
        Study.of(["5"], ["2.0"]).with_settings("perturbation", {"curve_samples": 1, "coverage": 7.0}),
        STATED.with_cell(4, 0, "9").with_settings("interpolant", {"max_gap": "2"}),
    ],
)
def test_the_script_prints_what_each_view_exports(open_tab, study):
    tab = open_tab(study)
    for key in "band", "budget", "simulation", "results":
        for plot in tab.view(key).plots.values():
            plot.grab()
        assert not tab.panel.error_notice.text()
        export = next(export for export in tab.panel.exports() if export.name == key)
        assert script_output(tab.panel).split() == newtonhra.csv_text(export.work(lambda *_: None)).split()


def test_it_fits_a_small_laptop_and_clips_no_number(open_tab):
    nodes = [f"{k}.5e-120" for k in np.arange(1000, 1300)]
    study = Study.of(nodes, nodes[::-1]).with_settings("interpolant", {"window": 5})
    tab = open_tab(study.with_settings("perturbation", {"theta": "1.234e-200", "curve_samples": 50}))
    tab.window.resize(1090, 610)
    for key in tab.panel.views:
        tab.view(key)
        QTest.qWait(5)  # for the layout to follow the words
        assert tab.window.size().toTuple() == (1090, 610), key
        for widget in (*tab.panel.findChildren(QLabel), *tab.panel.findChildren(QLineEdit)):
            if not widget.isVisible() or not any(map(str.isdigit, widget.text())):
                continue
            if isinstance(widget, QLabel) and widget.wordWrap():
                assert widget.heightForWidth(widget.width()) <= widget.height(), (key, widget.text())
            else:
                assert widget.fontMetrics().horizontalAdvance(widget.text()) <= widget.width(), (
                    key,
                    widget.text(),
                )
