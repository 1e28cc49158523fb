from fractions import Fraction

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

import newtonhra
from newtongui.panels.base import State
from newtongui.study.contents import Study
from newtongui.study.examples import load_example
from newtonhra import csv_text, tables
from panel_driver import enter, export_all, open_tab, pick, same, script_output, show_view
from window_driver import CTRL, press


@pytest.fixture
def open_panel(make_window):
    return lambda study: open_tab(make_window, "matrices", study)


def study_of(nodes):
    return Study.of(map(str, nodes), newtonhra.alternating_values(len(nodes)))


def test_the_map_of_l_with_its_readout_and_its_errors(open_panel):
    panel = open_panel(study_of(["0", "0.1", "0.3"]))
    view = panel.maps
    shown = view.map.magnitudes.matrix
    assert np.allclose(shown, [[1, 0, 0], [1, 0.1, 0], [1, 0.3, 0.06]], rtol=1e-15, atol=0)
    errors = view.error_map.magnitudes.matrix
    assert errors[1, 0] == 0
    assert errors[1, 1] == pytest.approx(float(Fraction(0.1) * 10 - 1), rel=1e-9, abs=0)
    place = view.map.position_of(1, 2)
    QTest.mouseClick(view.map, Qt.LeftButton, pos=place)
    assert view.map.readout_text() == "row 2, column 1\n0.3"
    assert (view.table.currentIndex().row(), view.table.currentIndex().column()) == (2, 1)
    assert "L is totally positive" in view.note.text()
    assert script_output(panel) == csv_text(view.table.table)
    assert panel.spectrum.task.state is State.STALE


def test_choosing_the_matrix_and_the_method(open_panel, settle):
    panel = open_panel(load_example("paper-decreasing-25"))
    view, matrix = panel.maps, newtonhra.NewtonMatrix(panel.document.study.columns[0])
    pick(panel, "matrix", "L⁻¹")
    settle()
    assert same(view.table.table, tables.matrix_table(matrix.inverse()))
    assert view.error_map.magnitudes.matrix.max() < 2e-16
    pick(panel, "method", "dense")
    settle()
    assert same(view.table.table, tables.matrix_table(matrix.inverse("dense")))
    assert view.error_map.magnitudes.matrix.max() > 1e-12

    pick(panel, "matrix", "BD(L·J)")
    settle()
    assert view.method.currentText() == "auto"
    assert view.map.magnitudes.matrix.min() == 0 and view.error_map.magnitudes.matrix.max() < 2e-16
    assert script_output(panel) == csv_text(view.table.table)
    pick(panel, "matrix", "BD(L),")
    pick(panel, "method", "plain")
    settle()
    assert same(view.table.table, tables.matrix_table(matrix.bd("plain")))
    for _ in range(3):
        press(panel.window(), Qt.Key_Z, CTRL)
    settle()
    assert view.map.title == "L⁻¹ by dense"


def test_the_spectrum_beside_dense_and_the_condition_number(open_panel, settle):
    panel = open_panel(load_example("paper-increasing-100"))
    view, matrix = panel.spectrum, newtonhra.NewtonMatrix(panel.document.study.columns[0])
    show_view(panel, "Singular Values")
    settle()
    assert list(view.plot.series["accurate"].y) == list(matrix.singular_values())
    assert view.plot.series["dense"].y[-1] > 1e6 * view.plot.series["accurate"].y[-1]
    assert view.table.table.column("dense_rel_difference")[-1] > 1e6
    assert f"{matrix.condition_number():.6g}" in view.headline.text()
    assert script_output(panel).startswith(csv_text(view.table.table))
    pick(panel, "beside", "bidiagonal")
    settle()
    assert list(view.plot.series) == ["bidiagonal", "accurate"]


def test_where_dense_fails_it_says_why_and_the_rest_is_shown(open_panel, settle):
    panel = open_panel(study_of([900 * k for k in range(96)]))
    assert panel.maps.map.magnitudes.high > 400
    pick(panel, "matrix", "L⁻¹")
    pick(panel, "method", "dense")
    settle()
    assert "overflows" in panel.error_notice.text() and panel.maps.map.is_empty
    show_view(panel, "Singular Values")
    settle()
    assert not panel.error_notice.isVisible() and "overflows" in panel.warning_notice.text()
    assert list(panel.spectrum.plot.series) == ["accurate"]
    assert script_output(panel).startswith(csv_text(panel.spectrum.table.table))


def test_a_long_table_gives_the_matrix_of_one_piece_and_refuses_that_of_all_rows(open_panel, settle):
    panel = open_panel(Study.of(map(str, range(2001)), [str(k**3) for k in range(2001)]))
    enter(panel, "rows_at", "100.5")
    settle()
    problem = panel.document.snapshot.problem()
    rows = newtonhra.interpolate(problem, window="auto").rows_used("100.5")
    assert {100, 101} <= set(rows) and not panel.error_notice.isVisible()
    assert same(panel.maps.table.table, tables.matrix_table(newtonhra.NewtonMatrix(rows.tolist()).entries()))
    assert f"rows {rows[0] + 1}–{rows[-1] + 1} of 2,001" in panel.maps.note.text()
    assert script_output(panel) == csv_text(panel.maps.table.table)
    show_view(panel, "Singular Values")
    settle()
    assert len(panel.spectrum.table.table) == len(rows)
    pick(panel, "rows", "All")
    settle()
    assert "at most 2,000 nodes" in panel.error_notice.text()


@pytest.mark.parametrize("nodes", [[5], [0, 1], [3, 1, 2]])
def test_everything_is_exported(open_panel, tmp_path, nodes):
    panel = open_panel(study_of(nodes))
    found = export_all(panel, tmp_path)
    assert len(found) == 12
    assert same(found["entries"], panel.maps.table.table) and same(found["entries-map"], found["entries"])
    assert found["condition-number"].column("condition_number")[0] == pytest.approx(
        np.linalg.cond(np.asarray(newtonhra.NewtonMatrix(nodes).entries()))
    )
