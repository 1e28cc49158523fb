"""The Perturbation study, worked by clicks, drags and keys in the main window."""

import csv
import io
import random
import runpy
from fractions import Fraction
from math import prod

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QGuiApplication, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QSlider

import newtonhra
from newtongui.panels import PANELS
from newtongui.panels.base import State
from newtongui.study.contents import Study
from newtongui.study.examples import load_example
from newtongui.study.file_format import load_study, save_study
from newtonhra.cli import main as command_line
from perturbation_driver import PATTERNS, SLIDER_VIEWS, Tab
from window_driver import CTRL, SHIFT, choose, click_cell, press, type_text, will_choose_file

NODES, VALUES = ["1", "2", "2.1", "4", "7"], ["3", "-1", "4", "1", "5"]


def study_of(nodes=NODES, values=None, window=None, **settings):
    values = values or (VALUES * len(nodes))[: len(nodes)]
    study = Study.of(nodes, values).with_settings("interpolant", {"window": window})
    return study.with_settings("perturbation", settings)


@pytest.fixture
def open_tab(make_window, settle):
    entries = [entry for entry in PANELS if entry.key == "perturbation"]
    return lambda study=None: Tab(make_window(study or study_of(), entries), settle)


def exact_bd(t):
    def product(i, j):
        return prod((t[i] - t[i - k] for k in range(1, j + 1)), start=Fraction(1))

    return {
        (i, j): product(i, j) / (product(i - 1, j) if j < i else 1)
        for i in range(len(t))
        for j in range(i + 1)
    }


def moved(nodes, deltas):
    return [Fraction(t) * (1 + delta) for t, delta in zip(nodes, deltas, strict=True)]


def exact_changes(nodes, deltas):
    before, after = exact_bd([Fraction(t) for t in nodes]), exact_bd(moved(nodes, deltas))
    return {entry: float(after[entry] / before[entry] - 1) for entry in before}


def exact_observed(nodes, deltas):
    return max(map(abs, exact_changes(nodes, deltas).values()))


def close(value, digits=8):
    return pytest.approx(value, rel=10.0**-digits, abs=0)


def test_it_opens_on_a_real_perturbation_and_changes_nothing(open_tab):
    tab = open_tab(load_example("damped-wave"))
    assert 0 < tab.study.observed < tab.study.bound
    assert len({line.slider.value() for line in tab.panel.deltas.lines}) > 5
    assert "row 1 is 0, so a relative change does not move it" in tab.panel.sliders.notes.text()
    for key in tab.panel.views:
        tab.view(key)
    assert not tab.document.is_modified
    assert tab.window.size().toTuple() == (1366, 768)


def test_the_readouts_are_the_figures_of_the_theorem(open_tab):
    tab = open_tab(study_of(theta="1e-4", pattern="alternating"))
    condition, observed = 6 * 41 * 1e-4, exact_observed(NODES, [Fraction((-1) ** k, 10**4) for k in range(5)])
    bound = condition / (1 - condition)
    expected = {"rel_gap": 1 / 41, "kappa": 41, "theta": 1e-4, "condition": condition, "bound": bound}
    for key, value in (expected | {"observed": observed, "ratio": observed / bound}).items():
        assert float(tab.readout(key)) == float(f"{value:.4g}"), key
        assert tab.panel.readouts.values[key].toolTip()
    assert tab.panel.readouts.captions["rel_gap"].text() == "rows 2 and 3"


def test_dragging_theta_is_live_and_one_undo_step(open_tab):
    tab = open_tab()
    slider = tab.bar.slider
    tab.drag(slider, -250, -300, slider.minimum(), release=False)
    assert tab.readout("theta") == "1e-18"
    assert tab.study.observed == close(exact_observed(NODES, tab.study.deltas))
    assert tab.panel.views["sweep"].plots["sweep"].series["now"].y == [tab.study.observed]
    QTest.mouseMove(slider, slider.handle_centre(slider.maximum()))
    QTest.mouseRelease(slider, Qt.LeftButton, pos=slider.handle_centre(slider.maximum()))
    assert tab.readout("theta") == "0.1"
    assert [float(tab.line(k).entry.text()) for k in range(5)] == close(list(tab.study.deltas.rounded), 2)
    tab.drag(slider, -100)
    press(tab.window, Qt.Key_Z, CTRL)
    assert tab.readout("theta") == "0.1"
    press(tab.window, Qt.Key_Z, CTRL)
    assert (tab.readout("theta"), slider.value(), tab.document.undo_text) == ("1e-10", -200, None)


def test_theta_follows_clicks_keys_and_typing(open_tab):
    tab = open_tab()
    QTest.mouseClick(tab.bar.slider, Qt.LeftButton, pos=tab.bar.slider.handle_centre(-120))
    assert tab.study.theta == pytest.approx(1e-6, rel=0.13)
    tab.enter(tab.bar.entry, "1e-30")
    assert tab.study.observed == close(exact_observed(NODES, tab.study.deltas))
    assert (tab.study.theta, tab.bar.slider.value()) == (1e-30, tab.bar.slider.minimum())
    press(tab.window, Qt.Key_Z, CTRL)  # while the entry still has the focus
    press(tab.window, Qt.Key_Z, CTRL)
    tab.bar.slider.setFocus()
    press(tab.window, Qt.Key_PageUp)
    assert tab.study.theta == 1e-9


@pytest.mark.parametrize(
    ("typed", "why"), [("<b>x", "'<b>x' is not a number"), ("0", "above 0"), ("1e999", "1e300")]
)
def test_a_bad_theta_is_refused_with_its_reason(open_tab, typed, why):
    tab = open_tab()
    tab.enter(tab.bar.entry, typed)
    assert why in tab.panel.refusal.text()
    assert (tab.bar.entry.text(), tab.document.undo_text) == ("1e-10", None)


def test_one_delta_is_dragged_typed_and_reset(open_tab):
    tab = open_tab()
    pattern = list(tab.study.deltas.rounded)
    tab.drag(tab.line(1).slider, 10, 50, 100)
    assert list(tab.study.deltas.rounded) == [pattern[0], 1e-10, *pattern[2:]]
    assert tab.bar.pattern.currentText() == "Own values"

    tab.enter(tab.line(3).entry, "-1/3000")
    assert tab.study.deltas[3] == Fraction(-1, 3000)
    assert tab.study.observed == close(exact_observed(NODES, tab.study.deltas))
    assert [tab.line(k).slider.value() for k in (1, 3)] == [0, -100]
    assert tab.line(3).entry.text() == "-1/3000"

    tab.enter(tab.line(3).entry, "1,5")
    assert "δ of row 4 was not changed" in tab.panel.refusal.text()
    QTest.mouseClick(tab.line(3).reset, Qt.LeftButton)
    assert (tab.study.deltas[3], tab.study.theta, tab.panel.refusal.text()) == (0, 1e-10, "")
    assert "No slider is at an end" in tab.verdict

    QTest.mouseClick(tab.panel.sliders.reset_all, Qt.LeftButton)
    assert "Every δ is 0" in tab.verdict
    for _ in range(4):
        press(tab.window, Qt.Key_Z, CTRL)
    assert (list(tab.study.deltas.rounded), tab.document.undo_text) == (pattern, None)
    assert tab.bar.pattern.currentText() == "Random"
    press(tab.window, Qt.Key_Z, CTRL | SHIFT)
    assert tab.line(1).slider.value() == 100


def test_theta_scales_own_deltas(open_tab):
    tab = open_tab(study_of().with_deltas({0: "-4e-3", 2: "1e-3"}))
    assert tab.bar.entry.text() == "0.004"
    tab.enter(tab.bar.entry, "1e-12")
    assert list(tab.study.deltas) == [Fraction("-1e-12"), 0, Fraction("2.5e-13"), 0, 0]


def test_a_delta_changed_before_the_pattern_is_computed_keeps_the_new_pattern(open_tab, runner):
    tab = open_tab(study_of(pattern="alternating"))
    runner.hold()
    tab.enter(tab.bar.entry, "1e-5")
    tab.enter(tab.line(0).entry, "2e-6")
    QTest.mouseClick(tab.line(1).reset, Qt.LeftButton)
    runner.release()
    assert list(tab.study.deltas.rounded) == [2e-6, 0, 1e-5, -1e-5, 1e-5]


def test_the_patterns(open_tab):
    tab = open_tab()
    first = tab.study.deltas
    tab.enter(tab.bar.seed, "7")
    assert tab.study.deltas != first
    random_change = tab.study.observed
    tab.pick("alternating")
    assert list(tab.study.deltas.signs) == [1, -1, 1, -1, 1]
    tab.pick("single")
    assert list(tab.study.deltas.signs) == [0, 0, 1, 0, 0]
    tab.enter(tab.bar.row, "5")
    assert list(tab.study.deltas.signs) == [0, 0, 0, 0, 1]
    tab.enter(tab.bar.row, "9")
    assert "Row 9 is not in use" in tab.verdict
    tab.pick("worst")
    corners = ([Fraction(sign * 2 - 1, 10**10) for sign in signs] for signs in np.ndindex((2,) * 5))
    assert random_change < tab.study.observed == close(max(exact_observed(NODES, c) for c in corners), 6)
    worst = list(tab.study.deltas.rounded)
    tab.pick("own")
    assert [float(text) for text in tab.document.study.deltas] == worst
    tab.pick("random")
    assert tab.study.observed == random_change


@pytest.mark.parametrize("pattern", PATTERNS[:4])
def test_the_command_line_gives_the_same_numbers(open_tab, tmp_path, pattern):
    tab = open_tab(study_of(pattern=pattern, theta="3e-17", seed=4, row=2, samples=50))
    data, out = tmp_path / "data.csv", tmp_path / "out.csv"
    data.write_text("x,f\n" + "".join(f"{t},{f}\n" for t, f in zip(NODES, VALUES, strict=True)))

    def printed(*options):
        assert (
            command_line(["perturb", str(data), "-o", str(out), "--theta", "3e-17", "--seed", "4", *options])
            == 0
        )
        return list(csv.DictReader(io.StringIO(out.read_text())))

    (row,) = printed("--pattern", pattern, *["--row", "2"] * (pattern == "single"))
    assert {key: float(text) for key, text in row.items()} == {key: getattr(tab.study, key) for key in row}
    assert [float(row["observed"]) for row in printed("--samples", "50")] == list(tab.run_samples().observed)


@pytest.mark.parametrize(
    ("nodes", "deltas", "words", "bound"),
    [
        (NODES, {0: "0.01"}, "There is no bound: (2n−2)κθ must be below 1, and is 2.46", "none"),
        (NODES, {1: "0.1"}, "The nodes in row 2 and row 3 meet or cross", "none"),
        (NODES, {1: "0.05"}, "Two perturbed nodes coincide", "none"),
        (["1", "2"], {0: "-1e-6", 1: "1e-6"}, "the factor 2n − 2 would be 0", "3e-6"),
        (["0", "1", "3"], {0: "1e-6"}, "no entry of BD(L) changes", "4e-6"),
        (["5"], {0: "1e-6"}, "With one node", "0"),
    ],
)
def test_it_says_plainly_what_is_special_in_every_view(open_tab, nodes, deltas, words, bound):
    tab = open_tab(study_of(nodes, samples=20).with_deltas(deltas))
    assert words in tab.verdict + tab.panel.sliders.notes.text()
    assert tab.readout("bound") == bound
    assert tab.study.observed <= tab.study.bound
    tab.run_samples()
    for key in SLIDER_VIEWS:
        for plot in tab.view(key).plots.values():
            plot.grab()
            assert not plot.is_empty or "coincide" in tab.panel.error_notice.text(), key


@pytest.mark.parametrize(("count", "message"), [(0, "There is no row"), (2001, "at most 2,000 nodes")])
def test_too_few_or_too_many_rows_leave_no_old_figure(open_tab, count, message):
    tab = open_tab()
    tab.document.apply("paste", study_of([str(k) for k in range(count)]))
    assert tab.readout("observed") == "–"
    assert message in tab.panel.error_notice.text()
    assert tab.panel.views["sweep"].plots["sweep"].is_empty and tab.panel.deltas.count == 0
    tab.document.undo()
    assert float(tab.readout("observed")) > 0


def test_rows_left_out_keep_the_editors_numbers(open_tab):
    study = study_of(["0.5", "oops", *NODES], pattern="single", row=5).with_excluded([range(1)], True)
    tab = open_tab(study)
    assert list(tab.study.deltas.signs) == [0, 0, 1, 0, 0]
    assert tab.panel.readouts.captions["rel_gap"].text() == "rows 4 and 5"
    assert "Row 2 is left out" in tab.panel.warning_notice.text()
    tab.enter(tab.line(0).entry, "1e-11")
    assert tab.document.study.deltas == ("", "", "1e-11", "0", "1e-10", "0", "0")
    plot = tab.plot("influence")
    QTest.mouseClick(plot, Qt.LeftButton, pos=plot.position_of(6, 0.5))
    assert tab.line(3).slider.hasFocus() and tab.line(3).number.text() == "6"


def test_a_thousand_nodes_need_only_a_screenful_of_sliders(open_tab):
    tab = open_tab(study_of([str(k) for k in range(1, 1001)], pattern="alternating"))
    deltas = tab.panel.deltas
    assert len(deltas.findChildren(QSlider)) < 40
    first = deltas.lines[0]
    first.entry.setFocus(Qt.TabFocusReason)
    type_text(tab.window, "5e-11")  # not yet entered when the list scrolls
    place = QPointF(5, 5)
    wheel = QWheelEvent(
        place, place, QPoint(), QPoint(0, -120), Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
    )
    QApplication.sendEvent(deltas.viewport(), wheel)
    assert (first.number.text(), first.entry.text()) == ("4", "-1e-10")
    assert list(tab.study.deltas.rounded[:4]) == [5e-11, -1e-10, 1e-10, -1e-10]

    tab.line(997).slider.setFocus()
    for key in Qt.Key_Down, Qt.Key_Down, Qt.Key_Down, Qt.Key_Right, Qt.Key_PageUp:
        press(tab.window, key)
    assert list(tab.study.deltas.rounded[-3:]) == [-1e-10, 1e-10, -8.9e-11]


def test_the_list_scrolls_to_the_single_node(open_tab):
    tab = open_tab(study_of([str(k) for k in range(1, 101)], pattern="single"))
    tab.enter(tab.bar.row, "40")
    assert "The node in row 40 gets δ = 1e-10" in tab.verdict
    assert [line.number.text() for line in tab.panel.deltas.lines if line.slider.value()] == ["40"]


def test_singular_values_of_many_crossed_nodes_are_refused_and_the_readouts_go_on(open_tab):
    tab = open_tab(study_of([str(k) for k in range(1, 202)], theta="0.01"))
    tab.view("singular-values")
    assert "The perturbed nodes cross" in tab.panel.error_notice.text()
    assert "meet or cross" in tab.verdict


def test_each_plot_shows_the_present_study(open_tab):
    tab = open_tab(study_of(theta="1e-17"))
    deltas, model = tab.study.deltas, tab.study.model
    series = tab.plot("sweep").series
    assert (series["observed"].x[0], series["observed"].x[-1]) == (close(1e-18), close(0.1))
    assert series["observed"].y[4] == close(exact_observed(NODES, deltas))
    assert series["bound"].y[4] == close(6 * 41e-17)

    matrix = tab.plot("bd-changes").magnitudes.matrix
    for entry, change in exact_changes(NODES, deltas).items():
        assert matrix[entry] == close(change, 6)

    def lagrange(nodes, x):
        return sum(
            int(f) * prod((x - s) / (t - s) for s in nodes if s != t)
            for t, f in zip(nodes, VALUES, strict=True)
        )

    before, after = [Fraction(t) for t in NODES], moved(NODES, deltas)
    curves, differences = tab.view("interpolant").plots.values()
    difference = differences.series["perturbed − original"]
    x = difference.x.cells[100]
    assert curves.series["original"].y[100] == close(float(lagrange(before, x)))
    assert difference.y[100] == close(float(lagrange(after, x) - lagrange(before, x)))
    QTest.keyClick(curves, Qt.Key_Plus)
    tab.settle()
    assert 1.5 < differences.series["perturbed − original"].x.cells[0] < 2

    series = tab.plot("coefficients").series
    assert series["observed"].y[1] == close(float((before[1] - before[0]) / (after[1] - after[0]) - 1))
    assert (abs(series["observed"].y) <= series["bound"].y).all()

    # The singular values multiply to the determinant, and so do the pivots.
    changes = tab.plot("singular-values").series["observed"].y
    assert sum(changes) == close(sum(matrix[k, k] for k in range(5)), 4)

    bars = tab.plot("influence").data_table()
    alone = [exact_observed(NODES, [Fraction(k == j, 10**20) for k in range(5)]) * 1e20 for j in range(5)]
    assert (bars.column("x"), bars.column("y")) == ([1, 2, 3, 4, 5], close(alone))
    assert tab.study.model is model


def test_a_step_computes_only_the_readouts_and_the_visible_plot(open_tab, runner):
    tab = open_tab()
    tab.view("coefficients")
    model, started = tab.study.model, runner.jobs_started
    QTest.keyClick(tab.bar.slider, Qt.Key_Right)
    assert tab.study.model is model
    assert runner.jobs_started - started == 2
    assert [key for key, task in tab.panel.tasks.items() if task.result] == ["summary", "coefficients"]


def test_monte_carlo_runs_reports_cancels_and_goes_stale(open_tab, qtbot):
    tab = open_tab(study_of([str(k) for k in range(1, 101)]))
    view, task = tab.view("monte-carlo"), tab.panel.tasks["monte-carlo"]
    assert "Press Run" in view.plot.placeholder
    tab.enter(view.samples, "300")
    run = tab.run_samples()
    *bins, marker = view.plot.data_table().rows()
    assert sum(row[3] for row in bins) == 300
    assert marker[:2] == ("bound", tab.study.bound) and run.observed.max() < tab.study.bound
    assert "Over 300 random δ" in view.note.text()

    tab.enter(view.samples, "10000000")
    assert view.plot.is_empty and "300" not in view.note.text()
    QTest.mouseClick(view.button, Qt.LeftButton)
    qtbot.waitUntil(lambda: tab.panel.activity.isVisible() and task.progress[0] > 0, timeout=60_000)
    assert view.button.text() == "Cancel"
    QTest.mouseClick(view.button, Qt.LeftButton)
    tab.settle()
    assert (task.state, view.button.text(), view.plot.is_empty) == (State.STALE, "&Run", True)


def test_settings_and_deltas_are_saved_with_the_study(open_tab, tmp_path):
    tab, path = open_tab(), tmp_path / "saved.newton"
    tab.enter(tab.bar.seed, "11")
    tab.enter(tab.bar.entry, "1e-7")
    for edit in None, "1/30000000":
        if edit:
            tab.enter(tab.line(2).entry, edit)
        deltas, pattern = tab.study.deltas, tab.bar.pattern.currentText()
        save_study(tab.document.study, path)
        tab.document.open(study_of(["8", "9", "11"]))
        assert tab.study.deltas != deltas
        tab.document.open(load_study(path))
        assert (tab.study.deltas, tab.bar.pattern.currentText()) == (deltas, pattern)
        assert (tab.bar.seed.value(), tab.bar.entry.text()) == (11, "1e-7")


def test_settings_that_a_file_has_wrong_take_their_defaults(open_tab):
    tab = open_tab(study_of(pattern="spiral", theta="-3", seed=-1, row="two", samples=0))
    assert (tab.bar.pattern.currentText(), tab.study.theta) == ("Random", 1e-10)
    assert len(tab.run_samples().observed) == tab.panel.monte_carlo.samples.value()


def test_everything_is_exported(open_tab, tmp_path, monkeypatch):
    tab = open_tab(study_of(samples=40, curve_samples=40))
    will_choose_file(monkeypatch, tmp_path)
    choose(tab.window, "Export", "Everything")
    tab.settle()
    (folder,) = tmp_path.iterdir()
    assert "Not exported" not in (folder / "contents.txt").read_text()
    tables = ["summary", "deltas", "pieces", "covariance", "sample-curves", *tab.panel.views]
    drawn = [*SLIDER_VIEWS, "difference", "band", "width", "budget", "simulation", "histogram"]
    plots = [f"{key}-plot.{kind}" for key in drawn for kind in ("png", "svg", "csv")]
    for name in *plots, *(f"{key}.csv" for key in tables):
        assert (folder / f"perturbation-{name}").stat().st_size > 30, name
    rows = list(csv.DictReader(io.StringIO((folder / "perturbation-deltas.csv").read_text("utf-8-sig"))))
    again = newtonhra.perturb([row["node"] for row in rows], [row["delta"] for row in rows])
    assert (again.deltas, again.observed) == (tab.study.deltas, tab.study.observed)


@pytest.mark.parametrize(
    "study",
    [
        study_of(seed=3),
        study_of(pattern="single"),
        study_of(pattern="single", row=4).with_excluded([range(1)], True),
        study_of(pattern="worst").with_deltas({1: "1/7000"}),
        study_of(window=3, absolute=True, value_pattern="single"),
        study_of(window="auto", value_absolute=True).with_moves(1, {2: "0.5"}, absolute=True),
    ],
)
def test_the_script_prints_what_each_view_exports(open_tab, tmp_path, capsys, study):
    tab = open_tab(study.with_settings("perturbation", {"samples": 30}))
    QTest.keyClick(tab.plot("interpolant"), Qt.Key_Plus)
    for key in SLIDER_VIEWS:
        tab.view(key)
        choose(tab.window, "Export", "Copy as a Python")
        tab.settle()
        (script := tmp_path / "again.py").write_text(QGuiApplication.clipboard().text(), encoding="utf-8")
        runpy.run_path(str(script))
        tables = (next(e for e in tab.panel.exports() if e.name == name) for name in ("summary", key))
        expected = [newtonhra.csv_text(export.work(lambda *_: None)) for export in tables]
        assert capsys.readouterr().out.split() == "\n".join(expected).split()


def test_absolute_moves_have_their_own_sliders_and_bound(open_tab):
    tab = open_tab(study_of(["0", "100", "300", "700"], pattern="alternating"))
    assert tab.readout("other_bound") == f"{4 * 2 * 700e-10 / 100:.1e}".replace("-0", "-")
    tab.choose(tab.panel.sliders.kind, 1)
    assert [tab.readout(key) for key in ("rel_gap", "theta", "condition", "other_bound")] == [
        "50",
        "0.1",
        "0.008",
        "none",
    ]
    assert (tab.bar.slider.maximum(), tab.panel.sliders.notes.text()) == (40, "")
    tab.drag(tab.line(0).slider, -50, -100)
    assert tab.document.study.moves_of(0, absolute=True) == ("-0.1", "-0.1", "0.1", "-0.1")
    assert tab.study.model.moved(tab.study.deltas)[0] == Fraction("-0.1") and not any(
        tab.document.study.deltas
    )
    assert tab.plot("sweep").series["observed"].x[-1] == close(100)
    tab.choose(tab.panel.sliders.kind, 0)
    assert (tab.readout("theta"), tab.bar.pattern.currentText(), tab.bar.slider.value()) == (
        "1e-10",
        "Alternating",
        -200,
    )


def test_the_upper_plot_keeps_up_with_a_drag(open_tab, qtbot):
    tab = open_tab()
    curves = tab.plot("interpolant")

    def shown():
        return curves.series["perturbed"].y[100] - curves.series["original"].y[100]

    def true():
        return tab.panel.front.plots["difference"].series["perturbed − original"].y[100]

    tab.drag(tab.bar.slider, -180, release=False)
    tab.settle()
    qtbot.waitUntil(lambda: shown() == close(true(), 4))  # unseen, so it may wait for a pause
    QTest.mouseMove(tab.bar.slider, tab.bar.slider.handle_centre(-50))
    tab.settle()
    assert shown() == close(true())
    QTest.mouseRelease(tab.bar.slider, Qt.LeftButton)


def test_each_value_has_a_slider(open_tab):
    tab = open_tab(study_of(window=2).with_deltas({0: "0"}))
    tab.choose(tab.panel.sliders.target, 1)
    assert ([tab.line(k).node.text() for k in range(5)], tab.bar.pattern.currentText()) == (VALUES, "None")
    tab.drag(tab.line(4).slider, 50, 100)
    assert tab.verdict == "✓ The values move by up to 0.001 of their size: the curve moves by about 0.005."
    difference = tab.view("interpolant").plots["difference"].series["perturbed − original"]
    assert (difference.y[0], difference.y[383]) == (0, close(0.005))
    tab.choose(tab.panel.sliders.kind, 1)
    tab.enter(tab.line(4).entry, "-9")
    assert tab.verdict.startswith("✕") and "150% of the range of the values" in tab.verdict
    QTest.mouseClick(tab.panel.sliders.reset_all, Qt.LeftButton)
    assert "Every δ is 0" in tab.verdict
    tab.drag(tab.bar.slider, -100)
    assert (tab.bar.pattern.currentText(), "The values move" in tab.verdict) == ("Random", True)


def test_a_long_table_follows_its_window_and_names_the_worst_piece(open_tab):
    nodes = [str(k) for k in range(1, 2501)]
    nodes[999] = "999.01"
    tab = open_tab(study_of(nodes, window=4))
    assert tab.readout("kappa") == "1.998e+5" and tab.verdict.startswith("✓")
    assert tab.panel.readouts.captions["kappa"].text().endswith("rows 998–1001")
    for key in SLIDER_VIEWS[:-1]:
        assert not tab.plot(key).is_empty and not tab.panel.error_notice.text()
    assert tab.plot("bd-changes").magnitudes.matrix.shape == (4, 4)


@pytest.mark.parametrize(
    "study",
    [
        study_of([str(k) for k in range(1, 61)]),  # BD(L) hardly changes, and the curve by far too much
        study_of(theta="3e-3", pattern="worst"),
    ],
)
def test_a_useless_theta_has_no_green_tick(open_tab, study):
    tab = open_tab(study)
    assert tab.study.bound < np.inf and tab.verdict[0] in "✕⚠"


def test_rapid_use_ends_with_the_right_results(open_tab):
    tab, rng = open_tab(), random.Random(4)

    def edit_node():
        click_cell(tab.window, 4, 0)
        type_text(tab.window, f"{rng.uniform(5, 9):.3f}\n")

    actions = [
        lambda: tab.drag(tab.bar.slider, *(rng.randrange(-360, -100) for _ in range(3))),
        lambda: tab.drag(tab.line(rng.randrange(5)).slider, *(rng.randrange(-100, 100) for _ in range(3))),
        lambda: QTest.keyClick(tab.bar.pattern, rng.choice([Qt.Key_Up, Qt.Key_Down])),
        lambda: tab.click_view(rng.choice(SLIDER_VIEWS)),
        lambda: QTest.qWait(1),
        tab.document.undo,
        tab.document.redo,
        edit_node,
    ]
    for _ in range(300):
        rng.choice(actions)()
    tab.settle()
    tab.enter(tab.line(2).entry, "1e-19")
    nodes, texts = tab.document.study.columns[0], tab.document.study.deltas
    deltas = [Fraction(text) for text in texts]
    assert tab.study.observed == close(exact_observed(nodes, deltas))
    assert [float(tab.line(k).entry.text()) for k in range(5)] == close([float(d) for d in deltas], 2)
    assert abs(tab.plot("bd-changes").magnitudes.matrix).max() == tab.study.observed
    assert tab.panel.is_current


def test_a_theta_typed_while_every_delta_is_zero_sets_the_ends_of_the_sliders(open_tab):
    tab = open_tab(study_of())
    QTest.mouseClick(tab.panel.sliders.reset_all, Qt.LeftButton)
    assert "Every δ is 0" in tab.verdict
    tab.enter(tab.bar.entry, "1e-5")
    assert "Every δ is 0" in tab.verdict
    tab.drag(tab.line(3).slider, 100)  # one step, since the first also renews the list
    assert tab.study.deltas[3] == Fraction(1, 10**5)
