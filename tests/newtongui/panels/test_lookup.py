"""The first screen: look-up, resampling, the formula, and the controls of the curve."""

import csv
import math
from fractions import Fraction
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog

import newtonhra
from newtongui.panels.neighbours import rows_text
from newtongui.study import NODE, VALUE, Stated, Study, load_study, open_file
from newtonhra import csv_text
from panel_driver import click, control, displayed, enter, open_tab, pick, script_output, show_view, tick
from window_driver import CTRL, activate, press

SECONDS = range(0, 18_000, 900)
ORBIT = {"x_km": math.cos, "y_km": math.sin, "z_km": lambda angle: math.sin(angle + 1)}


def position(name, seconds):
    return 2e4 * ORBIT[name](seconds / 6300)


@pytest.fixture
def open_panel(make_window):
    return lambda study: open_tab(make_window, "interpolant", study)


@pytest.fixture
def orbit(tmp_path):
    """Three columns, every quarter of an hour, all ticked."""
    lines = [
        f"2024-03-01T{t // 3600:02}:{t // 60 % 60:02}:00,"
        + ",".join(f"{position(name, t):.3f}" for name in ORBIT)
        for t in SECONDS
    ]
    (tmp_path / "orbit.csv").write_text("\n".join(["time," + ",".join(ORBIT), *lines]))
    study = open_file(tmp_path / "orbit.csv", {})
    for column in study.value_columns:
        study = study.with_shown(column, True)
    return study.with_settings("interpolant", {"window": "auto"})


def table_of(nodes, values, **settings):
    study = Study.of(map(str, nodes), map(str, values))
    return study.with_settings("interpolant", {"window": "auto", **settings})


def sine(**settings):
    return table_of([k / 4 for k in range(41)], [f"{math.sin(k / 4):.6f}" for k in range(41)], **settings)


def readings(panel):
    return [" ".join(card.reading.text().split()) for card in panel.lookup.cards.shown]


def holds(reading, truth):
    value, error = map(Fraction, reading.split(" ± "))
    return abs(value - Fraction(truth)) <= error


@pytest.fixture
def ask(settle):
    def type_in(panel, text, box="points"):
        enter(panel, box, text)
        settle()
        return readings(panel)

    return type_in


def test_a_typed_point_reads_as_a_value_with_its_error_and_its_rows(open_panel, ask):
    panel = open_panel(sine().with_excluded([range(2)], True))
    assert (
        "The table runs from 0.5 to 10" in panel.lookup.cards.words.text()
        and not panel.lookup.copy.isEnabled()
    )
    (reading,) = ask(panel, "4.1")
    (card,) = panel.lookup.cards.shown
    assert holds(reading, math.sin(4.1)) and reading.startswith("-0.81827") and len(reading) < 26
    curve = newtonhra.interpolate(panel.document.snapshot.problem(), window="auto")
    rows = curve.rows_used("4.1") + 3  # the editor counts from 1, and two of its rows are left out
    assert card.details.text() == f"From rows {rows[0]}–{rows[-1]}." and card.answer.meaning is None
    assert list(panel.plots.curve.series["looked up"].y) == [curve("4.1")]

    click(panel.lookup.copy)
    assert QGuiApplication.clipboard().text().splitlines()[1].split("\t")[:2] == ["4.1", repr(curve("4.1"))]
    assert script_output(panel) == csv_text(panel.lookup.table.table)
    ask(panel, "4")
    assert card.details.text() == "This is row 17."


@pytest.mark.parametrize("box", ["points", "targets"])
def test_a_slip_in_typing_is_answered_without_words_about_files(open_panel, ask, box):
    panel = open_panel(sine())
    for typed, words in ("abc", "'abc' is not a number."), ("1.3 C", "'C' is not a number."):
        assert ask(panel, typed, box) == [] and panel.lookup.cards.words.text() == words


def test_half_a_number_is_no_error_and_text_stays_text(open_panel, ask):
    panel = open_panel(sine())
    assert ask(panel, "<b>4e") == [] and panel.lookup.cards.words.text()
    assert not panel.error_notice.isVisible() and not panel.lookup.export.isEnabled()
    assert panel.lookup.cards.words.textFormat() == Qt.PlainText
    (export,) = panel.lookup.exports()
    with pytest.raises(newtonhra.InputError):
        export.work(newtonhra.silent)


@pytest.mark.parametrize("window", ["auto", 4, None])
def test_outside_the_table_there_is_no_answer_until_it_is_asked_for(open_panel, ask, settle, window):
    panel = open_panel(table_of(range(8), [k * k for k in range(8)], window=window))
    assert ask(panel, "9") == ["No answer"]
    (card,) = panel.lookup.cards.shown
    assert card.answer.meaning == "poor" and "Outside the table" in card.doubt.text()
    click(panel.controls.more)
    tick(control(panel, "extrapolate"))
    settle()
    assert holds(readings(panel)[0], 81) and panel.controls.more.text() == "More (1)"
    assert card.answer.meaning == "caution" and card.doubt.text().startswith("⚠ Outside the table")
    assert script_output(panel) == csv_text(panel.lookup.table.table)


def test_one_click_gives_the_single_polynomial_and_its_wild_value_looks_doubtful(open_panel, ask, settle):
    panel = open_panel(table_of(range(60), [f"{math.sqrt(k + 5):.4f}" for k in range(60)]))
    assert holds(ask(panel, "0.5")[0], math.sqrt(5.5))
    tick(panel.controls.rows.all)
    settle()
    (card,) = panel.lookup.cards.shown
    assert card.answer.meaning == "caution" and card.details.text() == "From all 60 rows."
    enter(panel, "window", "2")
    settle()
    assert panel.controls.rows.fixed.isChecked() and card.details.text() == "From rows 1–2."


def test_every_x_for_a_value_and_a_level_stretch(open_panel, ask):
    panel = open_panel(sine(points="3"))
    found = ask(panel, "0.5", "targets")
    truths = [math.pi * sixths / 6 for sixths in (1, 5, 13, 17)]
    assert all(holds(reading, truth) for reading, truth in zip(found, truths, strict=True))
    assert panel.lookup.x_box.toPlainText() == "" and len(panel.plots.curve.series["found"].x) == 4
    assert script_output(panel) == csv_text(panel.lookup.table.table)
    assert ask(panel, "2", "targets") == ["No answer"]
    assert holds(ask(panel, "1")[0], math.sin(1)) and panel.lookup.y_box.toPlainText() == ""

    panel.document.open(table_of(range(8), [0, 1, 2, 2, 2, 3, 4, 5]))
    assert ask(panel, "2", "targets") == ["2 to 4"]


def test_every_ticked_column_answers_a_date_and_a_value_gives_a_date(open_panel, orbit, ask):
    panel = open_panel(orbit)
    found = ask(panel, "2024-03-01T01:07:30")
    assert all(holds(reading, position(name, 4050)) for reading, name in zip(found, ORBIT, strict=True))
    assert panel.lookup.cards.shown[2].question.text() == "z_km at time = 2024-03-01T01:07:30"
    assert script_output(panel) == csv_text(panel.lookup.table.table)
    reading, *_ = ask(panel, "10000", "targets")
    date, error = reading.split(" ± ")
    seconds = orbit.axis.point(date) / orbit.axis.duration("1s")
    assert error.endswith(" s") and abs(seconds - 2100 * math.pi) <= float(error[:-2]) < 0.01


def test_many_points_become_a_table_that_marks_what_it_declines(open_panel, settle):
    panel = open_panel(sine())
    QGuiApplication.clipboard().setText("\n".join(f"{k}.1" for k in range(-1, 14)))
    panel.focus_lookup()
    press(panel.window(), Qt.Key_V, CTRL)
    settle()
    rows = displayed(panel.lookup.table)
    assert panel.lookup.table.isVisible() and "5 of 15" in panel.lookup.note.text()
    assert rows[0] == ["-1.1", "none", "", "outside the table"]
    assert all(holds(f"{value} {error}", math.sin(float(x))) for x, value, error, _ in rows[1:11])


def test_stated_uncertainties_stand_beside_the_value_and_are_drawn(open_panel, ask):
    study = table_of(range(6), [0, 3, 6, 9, 12, 15], window=2)
    panel = open_panel(study.with_stated(NODE, Stated("0.1")).with_stated(VALUE, Stated("0.4")))
    ask(panel, "2.5")
    expected = math.hypot(3 * 0.1, 0.4) / math.sqrt(2)
    assert panel.lookup.cards.shown[0].uncertainty.text() == f"Standard uncertainty {expected:.2f}."
    dots = panel.plots.curve.series["rows"]
    assert (list(dots.x_error), list(dots.y_error)) == ([0.1] * 6, [0.4] * 6)


def test_all_columns_every_minute_into_one_file(open_panel, orbit, settle, tmp_path, monkeypatch):
    panel = open_panel(orbit)
    show_view(panel, "Resample")
    enter(panel, "resample_step", "60s")
    enter(panel, "resample_from", "2024-03-01 00:30")
    settle()
    path = tmp_path / "minutes.csv"
    monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
    click(panel.resampling.export)
    settle()
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert len(rows) == 256 and rows[1]["time"] == "2024-03-01T00:31:00"
    for minute, row in enumerate(rows, 30):
        for name in ORBIT:
            assert abs(float(row[name]) - position(name, 60 * minute)) <= float(row[f"{name}_error"]) < 0.1
    assert script_output(panel) == csv_text(panel.resampling.table.table)
    for step, cause in ("0", "more than zero"), ("1e-12", "at most 10,000,000"), ("often", "step"):
        enter(panel, "resample_step", step)
        settle()
        assert cause in panel.error_notice.text() and not panel.resampling.export.isEnabled()


def test_five_points_to_a_formula_on_the_clipboard(open_panel, settle):
    panel = open_panel(Study.of(map(str, range(5)), [str(k**3 - 2 * k) for k in range(5)]))
    view = panel.expression
    show_view(panel, "Formula")
    enter(panel, "cell", "C7")
    settle()
    click(view.copy)
    assert QGuiApplication.clipboard().text().startswith("=") and "C7" in view.text.toPlainText()
    pick(panel, "language", "Python")
    settle()
    click(view.copy)
    copied, names = QGuiApplication.clipboard().text(), {}
    exec(copied, names)
    assert names["f"](2.5) == 10.625 and "test points" in view.note.text()
    assert script_output(panel) == copied + "\n"
    enter(panel, "to", "soon")
    settle()
    assert "“To”" in panel.error_notice.text() and not view.copy.isEnabled()


@pytest.mark.parametrize(
    ("values", "setting", "text", "at", "truth"),
    [
        ([310, 320, 330, 340, 350, 0, 10, 20], "period", "360", "4.5", 355),
        ([0, 1, 2, 3, 104, 105, 106, 107], "breaks", "4; 20", "3.5", 3.5),
        ([0, 0, 0, 0, 1, 1, 1, 1], "monotone", None, "2.5", 0),
        ([2**k for k in range(8)], "log y", None, "0.5", math.sqrt(2)),
        ([0, 1, 2, 3, 4, 5, 6, 7], "max_gap", "0.5", "2.5", None),
    ],
)
def test_each_option_changes_the_answer(open_panel, settle, values, setting, text, at, truth):
    panel = open_panel(table_of(range(8), values, window=4, points=at))
    before = readings(panel)
    click(panel.controls.more)
    enter(panel, setting, text) if text else tick(control(panel, setting))
    settle()
    value = panel.lookup.table.table.cell(0, 1)
    assert readings(panel) != before and value == (truth and pytest.approx(truth, rel=1e-14))
    assert script_output(panel) == csv_text(panel.lookup.table.table)
    for index in range(panel.view_bar.count()):
        show_view(panel, panel.view_bar.tabText(index))
        settle()
        assert truth in (0, None) or not panel.error_notice.isVisible()
    show_view(panel, "Look Up")
    press(panel.window(), Qt.Key_Z, CTRL)
    settle()
    assert readings(panel) == before


def test_the_band_and_the_lower_plot_follow_the_stated_precision(open_panel, settle):
    panel = open_panel(sine(window=2))
    click(panel.controls.more)
    enter(panel, "precision", "0.01")
    settle()
    parts, band = panel.plots.error.series, panel.plots.curve.series["± error"]
    assert list(parts) == ["interpolation", "data", "arithmetic"]
    assert list(parts["data"].y) == pytest.approx([0.01] * len(parts["data"].y))
    points = panel.plots.curve.series["p(x)"].x
    assert all(
        low <= math.sin(x) <= high < low + 0.1 for x, low, high in zip(points, *band.band, strict=True)
    )
    enter(panel, "precision", "-1")
    settle()
    assert "precision" in panel.error_notice.text()


def test_a_mistyped_row_is_ringed_and_what_rests_on_it_is_doubtful(open_panel):
    panel = open_panel(sine(points="5.1 8.1").with_cell(20, VALUE, "-0.858924"))
    assert list(panel.plots.curve.series["suspect"].x) == [5]
    near, far = panel.lookup.cards.shown
    assert "suspect row 21" in near.doubt.text() and (near.answer.meaning, far.answer.meaning) == (
        "caution",
        None,
    )


def test_a_column_that_fails_is_named(open_panel):
    heights = Study.of(["1", "2", "3"], ["1", "2", "4"]).with_values_added("depth")
    study = heights.with_block(0, 2, [["5", "-1", "2"]]).with_shown(2, True).with_active(VALUE)
    panel = open_panel(study.with_settings("interpolant", {"log": "y", "points": "1.5"}))
    assert "depth: " in panel.error_notice.text() and "row 2" in panel.error_notice.text()
    assert not panel.plots.curve.is_empty


def test_a_log_scale_is_drawn_as_one_and_names_a_row_that_has_no_logarithm(open_panel, settle):
    panel = open_panel(table_of([10**k for k in range(6)], [f"1e{-2 * k}" for k in range(6)]))
    for axis in "xy":
        tick(control(panel, f"log {axis}"))
    settle()
    plot = panel.plots.curve
    assert sum(x < 10 for x in plot.series["p(x)"].x) > 100
    first, second, third = (plot.position_of(10**k, Fraction(1, 100**k)) for k in range(3))
    assert (first + third - second * 2).manhattanLength() <= 3
    panel.document.apply("edit", panel.document.study.with_cell(2, VALUE, "0"))
    settle()
    assert "row 3" in panel.error_notice.text()


def test_a_click_on_the_curve_looks_up_but_spares_a_list(open_panel, ask, settle):
    panel = open_panel(sine())
    plot = panel.plots.curve
    QTest.mouseClick(plot, Qt.LeftButton, pos=plot.position_of(3.1, 0.5))
    settle()
    assert (
        float(panel.lookup.x_box.toPlainText()) == pytest.approx(3.1, abs=0.05) and len(readings(panel)) == 1
    )
    ask(panel, "1 2 3")
    QTest.mouseClick(plot, Qt.LeftButton, pos=plot.position_of(7, 0))
    assert panel.settings["points"] == "1 2 3"


def test_the_first_screen_works_from_the_keyboard(open_panel, settle):
    panel = open_panel(sine())
    panel.focus_lookup()
    QTest.keyClicks(QApplication.focusWidget(), "2.1")
    settle()
    visited = []
    for _ in range(4):
        QTest.keyClick(QApplication.focusWidget(), Qt.Key_Tab)
        visited.append(QApplication.focusWidget())
    view = panel.lookup
    assert visited == [view.y_box, view.cards, view.copy, view.export]
    assert readings(panel)[0] in view.cards.accessibleDescription()
    view.cards.setFocus()
    QGuiApplication.clipboard().clear()
    press(panel.window(), Qt.Key_C, CTRL)
    assert repr(view.table.table.cell(0, 1)) in QGuiApplication.clipboard().text()
    panel.controls.rows.automatic.setFocus()
    QTest.keyClick(panel.controls.rows.automatic, Qt.Key_Right)
    assert panel.settings["window"] == 8


def test_the_longest_reading_is_not_cut_in_the_smallest_window(open_panel, ask):
    panel = open_panel(table_of(range(8), [f"-{k}e-400" for k in range(8)], precision="0"))
    panel.window().resize(1090, 610)
    click(panel.controls.more)
    (reading,) = ask(panel, "1/3")
    label = panel.lookup.cards.shown[0].reading
    assert holds(reading, Fraction(-1, 3 * 10**400)) and len(reading) > 30
    assert label.sizeHint().width() <= label.width() and label.sizeHint().height() <= label.height()
    ask(panel, " ".join(f"{k / 8}" for k in range(12)))
    box = panel.lookup.x_box
    assert box.document().size().height() > 1 and box.verticalScrollBar().maximum() == 0
    assert panel.window().size().toTuple() == (1090, 610)


def test_an_empty_table_gets_a_hint(open_panel):
    panel = open_panel(Study.of([], []))
    assert panel.error_notice.meaning == "muted" and "Open or paste" in panel.error_notice.text()


def test_a_released_study_opens_with_its_settings(open_panel):
    study = load_study(Path(__file__).parents[2] / "release" / "first" / "every_setting.newton")
    panel = open_panel(study)
    assert panel.controls.rows.all.isChecked() and panel.document.study is study
    assert list(panel.plots.error.series) == ["effect of the data's last digit", "arithmetic"]


def test_rows_in_words():
    assert rows_text([4]) == "row 5" and rows_text([8, 2, 3, 4]) == "rows 3–5, 9"
    assert rows_text(range(0, 20, 2)) == "10 rows between row 1 and row 19"


def test_the_coefficients_of_a_curve_with_a_gap_in_its_middle(open_panel, settle):
    panel = open_panel(table_of([0, 1, 2, 20, 21, 22], [0, 1, 4, 5, 7, 8], window=3, max_gap="2"))
    show_view(panel, "Coefficients")
    settle()
    assert list(panel.coefficients.table.table.column("coefficient")) == [0, 1, 1]
    assert script_output(panel) == csv_text(panel.coefficients.table.table)
    enter(panel, "piece_at", "10")
    settle()
    assert "no value there" in panel.error_notice.text()


def with_a_typo_in_a_second_column(**settings):
    study = sine(**settings).with_values_added("g")
    cells = [f"{2 + math.cos(k / 4):.6f}" for k in range(41)]
    cells[20] = "2.383662"
    return study.with_block(0, 2, [cells]).with_shown(2, True).with_active(VALUE)


def test_a_value_is_sought_in_every_ticked_column(open_panel, orbit, ask):
    panel = open_panel(orbit.with_active(3))
    ask(panel, "10000", "targets")
    asked = [card.question.text().split()[2] for card in panel.lookup.cards.shown]
    assert asked == ["z_km", "x_km", "y_km", "y_km"] and len(panel.plots.curve.series["found"].x) == 1
    assert script_output(panel) == csv_text(panel.lookup.table.table)
    assert len(ask(panel, "-15000", "targets")) == 1
    assert panel.lookup.note.text() == "Not reached by z_km, y_km."
    assert ask(panel, "1e6", "targets") == ["No answer"] * 3


def test_a_suspect_row_of_any_ticked_column_is_named(open_panel, ask):
    panel = open_panel(with_a_typo_in_a_second_column(points="5.1"))
    clean, doubted = (card.doubt.text() for card in panel.lookup.cards.shown)
    assert not clean and doubted.endswith("It rests on suspect row 21.")
    ask(panel, "2.35", "targets")
    doubts = ["suspect row 21" in card.doubt.text() for card in panel.lookup.cards.shown]
    assert doubts == [False, True, False]
    assert ["suspect" in note for note in panel.lookup.table.table.column("note")] == [False, *doubts]


def test_tables_and_files_mark_what_rests_on_a_suspect_row(open_panel, settle):
    panel = open_panel(with_a_typo_in_a_second_column(window=2, resample_step="0.125"))
    show_view(panel, "Resample")
    settle()
    table = panel.resampling.table.table
    marked = {x: note for x, *_, note in table.rows() if "suspect" in note}
    assert list(marked) == [4.875, 5, 5.125] and marked[5] == "g: it rests on a suspect row"
    panel.document.open(panel.document.study)
    (export,) = panel.resampling.exports()  # before the verdict is in
    assert csv_text(export.work(newtonhra.silent)) == csv_text(table)


def test_an_integral_over_a_suspect_row_is_doubtful(open_panel, settle):
    panel = open_panel(sine().with_cell(20, VALUE, "-0.858924"))
    show_view(panel, "Roots and Integral")
    settle()
    (card,) = panel.features.integral.shown
    assert "suspect row 21" in card.doubt.text() and "suspect row 21" in panel.features.note.text()
    enter(panel, "to", "2")
    settle()
    assert card.answer.meaning is None and "suspect" not in panel.features.note.text()


def test_a_click_on_a_view_takes_the_keyboard_along(open_panel):
    panel = open_panel(sine())
    activate(panel.window())
    for title, focused in ("Resample", "resample_step"), ("Formula", ""), ("Look Up", "points"):
        show_view(panel, title)
        assert QApplication.focusWidget() is (control(panel, focused) if focused else panel.view_bar)


@pytest.mark.parametrize(
    ("title", "setting", "text", "copied"),
    [("Resample", "resample_step", "2.5", "\n7.5\t"), ("Formula", "cell", "C7", "C7")],
)
def test_a_click_straight_from_a_field_copies_the_new_result(
    open_panel, settle, title, setting, text, copied
):
    panel = open_panel(table_of(range(11), [k * k for k in range(11)], window=None, resample_step="2"))
    show_view(panel, title)
    settle()
    activate(panel.window())
    QGuiApplication.clipboard().clear()
    field = control(panel, setting)
    field.setFocus()
    field.selectAll()
    QTest.keyClicks(field, text)
    click(panel.front.copy)
    settle()
    assert copied in QGuiApplication.clipboard().text()
