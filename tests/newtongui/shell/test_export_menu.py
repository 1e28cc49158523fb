import contextlib
import io
import re
import time
from pathlib import Path

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication, QWidget

import newtonhra
from newtongui.export.folder import FolderExport
from newtongui.export.script import python_script
from newtongui.panels import PANELS, PanelEntry
from newtongui.panels.base import Panel, PlotExport, TableExport
from newtongui.state import preferences
from newtongui.study import NODE, Snapshot, Stated, Study, open_text
from newtongui.study.examples import load_example
from newtongui.study.file_format import load_study
from newtonhra.errors import MethodError
from newtonhra.output.table import Table
from window_driver import CTRL, SHIFT, answer, choose, open_dialog, press, will_choose_file

STUDY = Study.of(
    ["0.5", "−1", "bad", "1/3"],
    ["-2.5", "1e-400", "1", "4"],
    names=["=cmd()", 'y"""'],
    title="../A b.csv",
    formula="x'\nraise SystemExit",
)


class TextPlot(QWidget):
    """Has a plot's interface, and saves what it was given."""

    def __init__(self, table):
        super().__init__()
        self.table = table

    def set_dark(self, dark):
        self.dark = dark

    def save_png(self, path):
        Path(path).write_text(f"png {self.width()} {self.dark}")

    def save_svg(self, path):
        Path(path).write_text("svg")

    def data_table(self):
        return self.table


class ValuesPanel(Panel):
    key = "values"
    defaults = {"seed": 42, "endless": False}  # noqa: RUF012

    def exports(self):
        snapshot, endless = self.document.snapshot, self.settings["endless"]

        def values(progress):
            return Table.of({"value": snapshot.problem(progress).values}, warnings=["Mind the gap."])

        def broken(progress):
            while endless:
                progress(0.5, "Waiting")
                time.sleep(0.001)
            raise MethodError("It overflows.")

        return [
            TableExport("broken", "Broken", broken),
            TableExport("all", "All & every", values),
            PlotExport("all", "Picture", values, TextPlot),
        ]

    def script_lines(self):
        return ["print(len(problem), deltas, repr(formula))", "print(problem.values[0])"]


class Entry(PanelEntry):
    module = "newtongui.panels.base"

    def load(self):
        return ValuesPanel


@pytest.fixture
def window(make_window):
    return make_window(STUDY, [Entry("values", "Values", "")])


def test_the_data_are_exported_with_all_digits_and_no_formula(window, tmp_path, monkeypatch, settle):
    for kind, expected in (
        ("decimal points", '\ufeff\'=cmd(),"y"""""""\n0.5,-2.5\n-1,1e-400\n0.3333333333333333,4\n'),
        ("semicolons", '\ufeff\'=cmd();"y"""""""\n0,5;-2,5\n-1;1e-400\n0,3333333333333333;4\n'),
        ("for programs", '\'=cmd(),"y"""""""\n0.5,-2.5\n-1,1e-400\n1/3,4\n'),
    ):
        will_choose_file(monkeypatch, tmp_path / "data.csv", kind)
        choose(window, "Export", "Data")
        settle()
        assert (tmp_path / "data.csv").read_text("utf-8") == expected
    assert window.announcement.text() == "Exported data.csv"


def test_a_panel_s_tables_and_the_data_of_its_plots_are_in_the_menu(window, tmp_path, monkeypatch, settle):
    for entry, name, kind in ("All  every", "table", "points"), ("Picture: Data", "plot", "semicolons"):
        will_choose_file(monkeypatch, tmp_path / name, kind)
        choose(window, "Export", "Values", entry)
        settle()
    assert {path.name: path.read_text("utf-8-sig") for path in tmp_path.iterdir()} == {
        "table.csv": "value\n-2.5\n1e-400\n4\n",
        "plot.csv": "value\n-2,5\n1e-400\n4\n",
    }


@pytest.mark.parametrize(("name", "kind"), [("data", "Excel"), ("data.xlsx", "decimal points")])
def test_a_table_becomes_a_workbook_by_its_filter_or_its_ending(
    window, tmp_path, monkeypatch, settle, name, kind
):
    from python_calamine import CalamineWorkbook

    will_choose_file(monkeypatch, tmp_path / name, kind)
    choose(window, "Export", "Data")
    settle()
    rows = CalamineWorkbook.from_path(tmp_path / "data.xlsx").get_sheet_by_index(0).to_python()
    assert rows == [list(STUDY.names), [0.5, -2.5], [-1, "1e-400"], [1 / 3, 4]]


def test_the_data_are_the_shown_columns_with_dates_as_dates(make_window, tmp_path, monkeypatch, settle):
    study = open_text("day,a,b,c\n2024-01-01,1,2,3\n2024-01-02,,5,6\n2024-01-04,7,8,9\n2024-01-05,,1,\n")
    window = make_window(study.with_shown(3, True).with_cell(2, 3, "oops"))
    will_choose_file(monkeypatch, tmp_path / "data.csv")
    choose(window, "Export", "Data")
    settle()
    written = (tmp_path / "data.csv").read_text("utf-8-sig")
    assert written == "day,a,c\n2024-01-01,1,3\n2024-01-02,,6\n2024-01-04,7,\n"


def test_an_export_that_fails_says_why_and_writes_nothing(window, tmp_path, monkeypatch, settle):
    will_choose_file(monkeypatch, tmp_path / "out.csv")
    choose(window, "Export", "Values", "Broken")
    settle()
    assert answer(window, "OK") == "It overflows." and list(tmp_path.iterdir()) == []


def test_everything_goes_to_a_new_folder_and_one_failure_stops_nothing(window, tmp_path, monkeypatch, settle):
    (tmp_path / "a-b-export").mkdir()
    will_choose_file(monkeypatch, tmp_path)
    choose(window, "Export", "Use Semicolons")
    press(window, Qt.Key_E, CTRL)
    settle()
    assert "values-broken.csv: It overflows." in answer(window, "OK") and preferences.decimal_comma()
    folder = tmp_path / "a-b-export-2"
    plots = {f"values-all-plot.{ending}" for ending in ("png", "svg", "csv")}
    others = {"study.newton", "data.csv", "values-all.csv", "reproduce_values.py", "contents.txt"}
    assert {path.name for path in folder.iterdir()} == plots | others
    assert load_study(folder / "study.newton").settings["values"]["seed"] == 42
    assert "-2,5" in (folder / "values-all.csv").read_text()
    assert "Warning: Mind the gap." in (folder / "contents.txt").read_text()


@pytest.mark.parametrize(("button", "later_file"), [("skip", True), ("cancel", False)])
def test_a_slow_part_can_be_skipped_or_the_rest_cancelled(
    window, tmp_path, monkeypatch, qtbot, settle, button, later_file
):
    window.document.set_settings("values", {"endless": True})
    will_choose_file(monkeypatch, tmp_path)
    press(window, Qt.Key_E, CTRL)
    dialog = open_dialog(window, FolderExport)
    qtbot.waitUntil(lambda: dialog.label.text().startswith("Broken"), timeout=60_000)
    qtbot.mouseClick(dialog.skip if button == "skip" else dialog.activity.button, Qt.LeftButton)
    settle()
    folder = tmp_path / "a-b-export"
    assert (folder / "values-all.csv").exists() == later_file
    assert "values-broken.csv" in (folder / "contents.txt").read_text().partition("Not exported")[2]


def test_the_copied_script_runs_and_the_user_s_text_stays_text(window, settle):
    window.document.set_deltas({3: "1e-20"})
    press(window, Qt.Key_C, CTRL | SHIFT)
    settle()
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec(QGuiApplication.clipboard().text(), {})
    assert output.getvalue() == f"3 ['0', '0', '1e-20'] {STUDY.formula!r}\n-5/2\n"


def test_a_plot_becomes_a_figure_for_a_report(make_window, tmp_path, monkeypatch, qtbot, settle):
    window = make_window(load_example("vapour-pressure"), PANELS[:1])
    plot = next(e for e in window.tabs.current_page.panel().exports() if isinstance(e, PlotExport))
    will_choose_file(monkeypatch, tmp_path / "fig.pdf")
    asked = []

    def fill_in():
        if dialog := QApplication.activeModalWidget():
            asked.append(dialog.windowTitle())
            qtbot.keyClick(dialog, Qt.Key_Return)

    timer = QTimer(window, interval=20, timeout=fill_in)
    choose(window, "Export", PANELS[0].title, plot.title + "…")
    timer.start()
    qtbot.waitUntil(lambda: window.announcement.text() == "Exported fig.pdf", timeout=60_000)
    assert "Export Figure" in asked and (tmp_path / "fig.pdf").read_bytes().startswith(b"%PDF")


def test_the_script_reproduces_the_curve_with_every_option_through_public_names():
    rows = [(0, 1), (1, 2), (2, 4.5), (3, 9), (3, 50), (4, 61), (5, 75), (9, 200), (10, 260)]
    lines = (f"2024-01-{day + 1:02},{y},{y * 2 if day != 1 else ''},{y / 100}\n" for day, y in rows)
    study = open_text("day,a,b,a_err\n" + "".join(lines)).with_shown(2, True)
    study = study.with_stated(NODE, Stated("0.01", limits=True)).with_stated(2, Stated("last-digit"))
    settings = {"window": "auto", "log": "y", "breaks": ["2024-01-04"], "max_gap": "48h", "monotone": True}
    snapshot = Snapshot(
        study.with_settings("interpolant", settings | {"precision": "0.1", "extrapolate": True})
    )
    script = python_script(
        snapshot, ["curves = {n: newtonhra.interpolate(p, **o) for n, (p, o) in columns.items()}"]
    )
    exec(script, found := {})
    points = ["0.5", "2.9", "3.5", "7", "10.5"]
    for column, curve in zip((1, 2), found["curves"].values(), strict=True):
        ours, again = snapshot.curve(column=column).evaluate(points), curve.evaluate(points)
        assert "gap" in ours.notes[3] and ours.values[1] < 20 < ours.values[2] < ours.values[4]
        for part in "values", "error_estimates", "uncertainties":
            assert str(list(getattr(ours, part))) == str(list(getattr(again, part)))
    assert found["problem"] == snapshot.problem() and found["time_axis"] == study.axis
    assert set(re.findall(r"newtonhra\.(\w+)", script)) - {"reading"} <= set(newtonhra.__all__)


def test_every_real_tab_exports_unseen_and_its_script_runs(make_window, tmp_path, monkeypatch, settle):
    window = make_window(load_example("vapour-pressure"), PANELS)
    will_choose_file(monkeypatch, tmp_path)
    press(window, Qt.Key_E, CTRL)
    settle()
    [folder] = tmp_path.iterdir()
    assert "Not exported" not in (folder / "contents.txt").read_text("utf-8")
    assert all(path.stat().st_size for path in folder.iterdir())
    for entry in PANELS:
        assert list(folder.glob(f"{entry.key}-*.csv")) and list(folder.glob(f"{entry.key}-*.svg"))
        with contextlib.redirect_stdout(io.StringIO()) as output:
            exec((folder / f"reproduce_{entry.key}.py").read_text("utf-8"), {})
        assert output.getvalue()


def test_a_two_way_table_exports_to_a_folder_and_as_a_workflow(make_window, tmp_path, monkeypatch, settle):
    window = make_window(load_example("engine-map"))
    will_choose_file(monkeypatch, tmp_path / "graph.json")
    choose(window, "Export", "Export as Workflow")
    settle()
    assert "Surface" in (tmp_path / "graph.json").read_text("utf-8")
    will_choose_file(monkeypatch, tmp_path)
    press(window, Qt.Key_E, CTRL)
    settle()
    folder = tmp_path / "engine-efficiency-export"
    assert load_study(folder / "study.newton").grid == window.document.study.grid
    assert list(folder.glob("surface-*.svg")) and not (folder / "data.csv").exists()
    with contextlib.redirect_stdout(io.StringIO()) as output:
        exec((folder / "reproduce_surface.py").read_text("utf-8"), {})
    assert "2840,63," in output.getvalue()
