import pickle
import subprocess
import sys

import pytest
from AnyQt.QtCore import QSettings
from AnyQt.QtGui import QGuiApplication
from AnyQt.QtWidgets import QAction

from canvas_driver import enter, messages, pick, shown
from newtongui.canvas import base, help_pages
from newtongui.canvas.orange_tables import from_orange, to_orange
from newtongui.workflow import tasks
from newtongui.workflow.packing import unpack_data

DATED = (
    "day,<b>level,slope\n2024-01-01,1.50,0.5\n2024-01-03,2.20,0.1\n2024-01-08,0.75,-1\n2024-01-09,0.10,-0.5\n"
)


@pytest.fixture
def source(canvas):
    (canvas.folder / "in.csv").write_text(DATED)
    return canvas.add("Read Table", path=str(canvas.folder / "in.csv"), dy="slope")


def test_select_rows_keeps_dates_derivatives_digits_and_the_source(canvas, source):
    select = canvas.add("Select Rows")
    canvas.link(source, "Data", select, "Data")
    direct = canvas.chain(source, "Lookup", at="2024-01-02")
    derived = canvas.chain(select, "Lookup", "Matching Data", at="2024-01-02")
    writer = canvas.add("Write CSV", path=str(canvas.folder / "in.csv"))
    canvas.link(derived, "Lookup", writer, "Table")
    canvas.settle()
    assert shown(derived) == shown(direct) and shown(direct)["day"][0].startswith("2024-01-02")
    writer.write_button.click()
    canvas.settle()
    assert "overwrite the input" in messages(writer.Error)
    assert (canvas.folder / "in.csv").read_text() == DATED


def test_a_derived_table_keeps_only_what_still_holds(tmp_path):
    (tmp_path / "in.csv").write_text(DATED)
    task = tasks.ReadTable(inputs={"path": tmp_path / "in.csv", "dy": "slope"})
    task.execute()
    table = to_orange(task.outputs.data, "data")
    data = unpack_data(from_orange(table[1:, [2, 1, 0]]))
    assert (data.x_name, data.dy_names, list(data.y_texts[0])) == (
        "day",
        ("slope",),
        ["2.20", "0.75", "0.10"],
    )
    assert data.point("2024-01-03") == data.nodes()[0]
    data = unpack_data(from_orange(table[:, [0, 1]]))
    assert not data.dy_names and "'slope'" in data.warnings[-1]
    data = unpack_data(from_orange(table[:, [1, 2]]))
    assert data.time_axis is None and "'day'" in " ".join(data.warnings)
    assert b"newtongui.canvas" not in pickle.dumps(table.attributes)


def test_lookup_answers_both_ways_and_copies_a_formula(canvas, source):
    lookup = canvas.chain(source, "Lookup")
    canvas.settle()
    assert len(shown(lookup)["day"]) == 201 and not lookup.copy_button.isEnabled()
    enter(lookup, "where", "2.2")
    pick(lookup, "language", "python")
    canvas.settle()
    assert "2024-01-03" in " ".join(shown(lookup)["day"]) and lookup.view.plot is not None
    lookup.copy_button.click()
    assert "def " in QGuiApplication.clipboard().text()


def test_roots_integral_and_uncertainty(canvas):
    source = canvas.add("Generate Nodes", formula="x^2-1/4", count=9)
    roots, integral = (canvas.chain(source, name, window="auto") for name in ("Roots", "Integrate"))
    study = canvas.chain(source, "Perturbation Study", window="2")
    canvas.settle()
    enter(study, "y_uncertainty", "0.1")
    enter(study, "at", "0.0625")
    canvas.settle()
    assert "0.5" in shown(roots)["x"]
    assert float(shown(integral)["integral"][0]) == pytest.approx(1 / 12, rel=1e-14)
    assert (
        float(shown(study)["uncertainty"][0]) == pytest.approx(0.1 / 2**0.5) and study.view.plot is not None
    )


def test_surface(canvas):
    (canvas.folder / "grid.csv").write_text("T\\p,1,2,4\n10,10,20,40\n20,20,40,80\n30,30,60,120\n")
    surface = canvas.add("Surface", path=str(canvas.folder / "grid.csv"))
    enter(surface, "at", "15; 3")
    canvas.settle()
    assert float(shown(surface)["value"][0]) == 45 and surface.view.plot is not None


def test_report_image_and_help(canvas, registry, source, monkeypatch, tmp_path):
    lookup = canvas.chain(source, "Lookup", at="2024-01-02")
    canvas.settle()
    lookup.create_report_html()
    assert "data:image/png" in lookup.report_html and shown(lookup)["<b>level"][0] in lookup.report_html
    assert "&lt;b&gt;level" in lookup.report_html and "<b>level" not in lookup.report_html

    exported = []
    monkeypatch.setattr(base, "export_figure", lambda plot, *_: exported.append(plot))
    lookup.findChild(QAction, "action-save-image").trigger()
    assert exported == [lookup.view.plot]
    lookup.copy_to_clipboard()
    assert QGuiApplication.clipboard().image().width() > 100

    from orangecanvas.help import HelpManager

    monkeypatch.setenv("NEWTONGUI_HOME", str(tmp_path))
    manager = HelpManager()
    for description in registry.widgets("NewtonGUI"):
        page = manager.get_provider(description.project_name).search(description)
        with open(page.toLocalFile(), encoding="utf-8") as stream:
            assert f"<h1>{description.name}</h1>" in stream.read()
    assert "60s" in help_pages.write_pages(tmp_path).with_name("lookup.html").read_text("utf-8")


LAUNCH = """
import ewoksorange.gui.canvas.main as canvas
from newtongui import system_check
from newtongui.canvas import launch
system_check.has_display = lambda: True
canvas.main = lambda arguments: None  # Orange is not started, so no request can be sent
launch.main([])
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the settings are found through XDG_CONFIG_HOME")
def test_the_command_turns_oranges_requests_off_unless_the_user_has_chosen(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path))
    (path := tmp_path / "biolab.si" / "Orange.ini").parent.mkdir()
    path.write_text("[notifications]\ncheck-notifications=true\n")
    subprocess.run([sys.executable, "-c", LAUNCH], check=True)
    settings = QSettings(str(path), QSettings.Format.IniFormat)
    keys = "startup/check-updates", "reporting/send-statistics", "notifications/check-notifications"
    assert [settings.value(key) for key in keys] == ["false", "false", "true"]
