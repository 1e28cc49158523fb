import functools
import math

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import newtonhra
from newtongui.panels.base import State
from newtongui.study.contents import Study
from newtongui.study.examples import load_example
from newtonhra import csv_text, tables
from newtonhra.methods import registry
from panel_driver import click, displayed, enter, export_all, open_tab, pick, script_output, show_view, tick
from window_driver import CTRL, press


@pytest.fixture
def open_panel(make_window):
    return lambda study=None: open_tab(
        make_window, "comparison", study or load_example("paper-increasing-25")
    )


def untimed(text):
    """The rows of a comparison in CSV, without the seconds."""
    rows = [line.split(",") for line in text.splitlines()]
    return [row[:4] + row[5:] for row in rows]


def by_method(view, column):
    table = view.table.table
    return dict(zip(table.column("method"), table.column(column), strict=True))


def test_the_table_is_the_engines_and_the_plot_has_each_entry(open_panel):
    panel = open_panel()
    view, names = panel.present, ["auto", "recurrence", "bidiagonal", "dense"]
    outcomes = newtonhra.compare(panel.document.snapshot.problem(), ["coefficients"], names)
    assert untimed(csv_text(view.table.table)) == untimed(csv_text(tables.comparison_table(outcomes)))
    assert untimed(script_output(panel)) == untimed(csv_text(view.table.table))
    assert by_method(view, "guaranteed") == {name: name != "dense" for name in names}
    assert all(list(view.plot.series[one.method].y) == list(one.errors) for one in outcomes)
    assert panel.growth.task.state is panel.paper.task.state is State.STALE


def test_choosing_methods_and_the_task(open_panel, settle):
    panel = open_panel()
    view, boxes = panel.present, panel.chooser.boxes
    tick(boxes["reference"])
    tick(boxes["auto"])
    pick(panel, "task", "Inverse")
    settle()
    assert not boxes["recurrence"].isVisible()
    errors = by_method(view, "componentwise_error")
    assert list(errors) == ["bidiagonal", "dense", "reference"]
    assert errors["dense"] > 1e-12 and errors["bidiagonal"] < 1e-14
    assert len(view.plot.series["dense"].y) == 25 * 26 // 2
    assert not any(0 < error < 1e-30 for error in view.plot.series["bidiagonal"].y)

    pick(panel, "task", "Singular")
    settle()
    assert list(view.plot.series["dense"].x) == list(range(1, 26))
    for name in errors:
        tick(boxes[name])
    settle()
    assert "No method is chosen" in panel.error_notice.text() and view.table.table is None
    for _ in range(7):
        press(panel.window(), Qt.Key_Z, CTRL)
    settle()
    assert list(by_method(view, "task").items()) == [
        (name, "coefficients") for name in ("auto", "recurrence", "bidiagonal", "dense")
    ]


def test_a_method_that_fails_says_why_and_the_others_go_on(open_panel, settle):
    panel = open_panel(Study.of([str(900 * k) for k in range(96)], newtonhra.alternating_values(96)))
    view = panel.present
    assert "overflows" in by_method(view, "note")["dense"] and "overflows" in panel.warning_notice.text()
    assert list(view.plot.series) == ["auto", "recurrence", "bidiagonal"]
    pick(panel, "task", "Inverse")
    settle()
    worst = view.plot.series["bidiagonal"].y
    assert len(worst) == 96 and worst.max() == by_method(view, "componentwise_error")["bidiagonal"]


def test_a_new_method_appears_by_itself(open_panel, monkeypatch):
    monkeypatch.setattr(registry, "_registry", dict(registry._registry))

    def doubled(problem, progress):
        return newtonhra.Result(newtonhra.interpolate(problem).coefficients * 2, 2.0, "twice", "")

    newtonhra.register_method(newtonhra.Method("doubled", "coefficients", doubled, lambda _: False, "Wrong"))
    panel = open_panel()
    assert panel.chooser.boxes["doubled"].isChecked()
    assert by_method(panel.present, "normwise_error")["doubled"] == pytest.approx(1)


def wave(count):
    study = Study.of(map(str, range(count)), [f"{math.sin(k / 3):.9f}" for k in range(count)])
    return study.with_settings("interpolant", {"window": "auto"})


def test_a_table_opens_on_its_hidden_rows_and_a_click_takes_a_window_from_them(open_panel, settle):
    panel = open_panel(wave(60))
    view, problem = panel.hidden_rows, panel.document.snapshot.problem()
    assert panel.front is view and not panel.chooser.isVisible()
    enter(panel, "hidden_step", "3")
    settle()
    expected = tables.hidden_rows_table(newtonhra.compare_on_hidden_rows(problem, 3))
    assert csv_text(view.table.table) == csv_text(expected) == script_output(panel)
    names = [row[0].partition(" ")[2] for row in displayed(view.table)]
    assert names.index("Automatic rows (in use)") < names.index("SciPy cubic spline") < names.index("2 rows")
    assert list(view.plot.data_table().columns[-1]) == list(expected.column("typical_error"))

    for name, usable in ("SciPy PCHIP", False), ("6 rows", True):
        cell = view.table.visualRect(view.table.model().index(names.index(name), 0))
        QTest.mouseClick(view.table.viewport(), Qt.LeftButton, pos=cell.center())
        assert view.use.isEnabled() == usable
    click(view.use)
    settle()
    assert panel.document.study.settings["interpolant"]["window"] == 6
    assert displayed(view.table)[names.index("6 rows")][0].endswith("6 rows (in use)")
    panel.document.open(load_example("paper-increasing-25"))
    assert panel.front is panel.present and panel.chooser.isVisible()


def test_the_methods_are_compared_on_one_piece_of_a_long_table(open_panel, settle):
    panel = open_panel(wave(12_000))
    assert "4,001 rows in the middle" in panel.hidden_rows.note.text()
    show_view(panel, "These Data")
    enter(panel, "rows_at", "50.5")
    settle()
    view, rows = panel.present, panel.document.snapshot.curve().rows_used("50.5")
    assert set(by_method(view, "nodes").values()) == {len(rows)} and not panel.error_notice.isVisible()
    assert f"rows {rows[0] + 1}–{rows[-1] + 1} of 12,000" in view.note.text()
    assert untimed(script_output(panel)) == untimed(csv_text(view.table.table))


def test_error_against_n(open_panel, settle):
    panel = open_panel()
    view = panel.growth
    show_view(panel, "Error against N")
    settle()
    assert view.plot.series["dense"].x[-1] == 25 and not view.generator.isVisible()
    assert untimed(script_output(panel)) == untimed(csv_text(view.table.table))

    enter(panel, "largest", "60")
    pick(panel, "data", "Generated: Equispaced")
    pick(panel, "order", "Decreasing")
    enter(panel, "seed", "7")
    pick(panel, "measure", "2-norm")
    settle()
    dense, accurate = view.plot.series["dense"], view.plot.series["recurrence"]
    assert dense.x[-1] == 60 and dense.y[-1] > 1e-4 and max(accurate.y) < 1e-14
    assert dense.y[-1] == by_method(view, "normwise_error")["dense"]
    assert untimed(script_output(panel)) == untimed(csv_text(view.table.table))

    enter(panel, "formula", "exp(x)")
    settle()
    assert view.plot.series["recurrence"].y[-1] > 1 and max(view.plot.series["auto"].y) < 1e-15
    enter(panel, "formula", "1/x")
    settle()
    assert "undefined" in panel.error_notice.text() and view.plot.is_empty


def test_the_papers_tables_take_one_click_and_everything_is_exported(
    open_panel, settle, tmp_path, monkeypatch
):
    reproduce = functools.cache(newtonhra.reproduce_paper)  # one run serves the tab and its script
    for name in "newtonhra", "newtongui.panels.comparison.paper":
        monkeypatch.setattr(f"{name}.reproduce_paper", lambda seed, progress=None: reproduce(seed))
    panel = open_panel(Study.of(["0", "1", "2"], ["1", "2", "5"]))
    view = panel.paper
    show_view(panel, "The Paper's Tables")
    settle()
    assert len(view.table.table) == 24 and view.table.table.column("paper_error")[0] == 1.6e-16
    pick(panel, "paper_table", "4")
    settle()
    assert set(view.table.table.column("table")) == {4}
    assert view.plot.series["dense, increasing, published"].y[-1] == 1.7e12
    assert view.plot.series["dense, increasing"].y[-1] > 1e9
    assert max(view.plot.series["bidiagonal, increasing"].y) < 1e-14
    found = export_all(panel, tmp_path)
    assert len(found) == 11 and len(found["paper"]) == 68
    assert script_output(panel) == csv_text(found["paper"])
