import subprocess
import sys
import threading
from importlib.resources import files

import pytest
from AnyQt.QtCore import Qt
from AnyQt.QtGui import QGuiApplication, QImage
from AnyQt.QtTest import QTest
from AnyQt.QtWidgets import QFileDialog

from canvas_driver import Canvas, enter, messages, pick, shown
from newtongui.canvas import handover
from newtongui.canvas.base import form_inputs
from newtongui.canvas.launch import EXAMPLE
from newtongui.study.file_format import load_study
from newtongui.workflow import tasks
from newtonhra.cli import main
from programs import csv_files, run_program


def test_the_category_has_an_icon_and_a_full_form_for_each_task(canvas, registry):
    descriptions = registry.widgets("NewtonGUI")
    widgets = [canvas.add(description.name) for description in descriptions]
    canvas.settle()
    assert sorted(widget.ewokstaskclass.__name__ for widget in widgets) == tasks.__all__
    for described in registry.category("NewtonGUI"), *descriptions:
        assert not QImage(str(files(described.package) / described.icon)).isNull()
    for widget in widgets:
        assert set(widget.fields) == set(form_inputs(widget.ewokstaskclass))
        assert not widget.Error.active
    assert "PySide6" not in sys.modules


def test_the_example_writes_the_same_files_on_the_canvas_and_without_it(canvas, tmp_path_factory):
    widgets = canvas.load(EXAMPLE)
    assert not csv_files(canvas.folder)
    for title, widget in widgets.items():
        if title.startswith("Write"):
            widget.write_button.click()
        else:
            assert not widget.view.plot.is_empty and not widget.grab().isNull()
    canvas.settle()
    folder = tmp_path_factory.mktemp("headless")
    done = run_program("ewoks", "execute", EXAMPLE, cwd=folder, environment={"QT_QPA_PLATFORM": "none"})
    assert done.returncode == 0, done.stderr
    assert len(csv_files(folder)) == 3
    assert csv_files(canvas.folder) == csv_files(folder)


def test_what_is_typed_is_used_and_saved_with_the_workflow(canvas, registry, qtbot):
    source = canvas.add("Generate Nodes")
    values = canvas.chain(source, "Evaluate")
    enter(source, "count", "4")
    enter(source, "interval", "-1", "1/3")
    enter(source, "formula", "x^2")
    pick(source, "family", "chebyshev2")
    enter(values, "at", "0.5 3; -1/4")
    enter(values, "derivative", "1")
    canvas.settle()
    assert shown(values)["x"] == ["0.5", "3", "-0.25"]
    assert list(map(float, shown(values)["value"])) == pytest.approx([1, 6, -0.5], rel=1e-14)

    canvas.save(canvas.folder / "saved.ows")
    other = Canvas(registry, qtbot, canvas.folder)
    loaded = other.load(canvas.folder / "saved.ows")
    assert shown(loaded["Evaluate"]) == shown(values)
    assert loaded["Generate Nodes"].choice("interval") == ["-1", "1/3"]
    other.close()


def test_an_error_shows_in_the_message_bar_and_clears_what_follows(canvas):
    source = canvas.add("Generate Nodes")
    result = canvas.chain(source, "Interpolate")
    canvas.settle()
    enter(source, "formula", "1/x")
    canvas.settle()
    assert "row 1" in messages(source.Error)
    assert not shown(result) and result.view.plot is None and not result.open_button.isEnabled()
    enter(source, "formula", "x")
    canvas.settle()
    assert not source.Error.active
    assert shown(result)["coefficient"][:3] == ["0.0", "1.0", "0.0"]


def test_choices_without_meaning_are_greyed_out_and_not_passed_on(canvas):
    source = canvas.add("Generate Nodes", count=5)
    study = canvas.chain(source, "Perturbation Study", samples=7)
    matrix = canvas.chain(source, "Matrix Analysis", quantity="bd", method="plain", flipped=True)
    comparison = canvas.chain(source, "Compare Methods", tasks=["bd"], methods=["plain"])
    canvas.settle()
    assert len(shown(study)["observed"]) == 7 and shown(comparison)["method"] == ["plain"]
    pick(study, "pattern", "worst")
    pick(matrix, "quantity", "inverse")
    comparison.fields["tasks"].boxes["bd"].click()
    canvas.settle()
    assert len(shown(study)["observed"]) == 1 and not study.fields["samples"].isEnabled()
    assert shown(matrix)["1"][:2] == ["1.0", "-4.0"]
    assert messages(comparison.Error) == "Tasks: choose at least one."


def test_work_leaves_the_gui_thread_and_the_newest_request_wins(canvas, qtbot, monkeypatch):
    threads, original = [], tasks.PerturbationStudy.run

    def run(task):
        threads.append(threading.current_thread())
        original(task)

    monkeypatch.setattr(tasks.PerturbationStudy, "run", run)
    study = canvas.chain(canvas.add("Generate Nodes", count=900), "Perturbation Study", samples=10_000_000)
    qtbot.waitUntil(lambda: len(threads) == 1, timeout=60_000)
    study.stop_button.click()
    assert study.view.message.text() == "Cancelled."
    study.stop_button.click()
    qtbot.waitUntil(lambda: len(threads) == 2, timeout=60_000)
    enter(study, "samples", "3")
    canvas.settle()
    assert len(shown(study)["observed"]) == 3
    assert threading.main_thread() not in threads


def test_a_file_is_chosen_read_and_kept_by_a_relative_path(canvas, monkeypatch):
    path = canvas.folder / "steps.txt"
    path.write_text("t;<b>f</b>\n" + "".join(f"{k};{k % 3},5\n" for k in range(30)) + "30;\n31;1,5\n")
    monkeypatch.setattr(QFileDialog, "getOpenFileName", lambda *_: (str(path), ""))
    source = canvas.add("Read Table")
    result = canvas.chain(source, "Interpolate")
    source.fields["path"].button.click()
    canvas.settle()
    assert source.get_default_input_values()["path"] == "steps.txt"
    assert shown(source)["<b>f</b>"][:2] == ["0.5", "1.5"]
    assert "line 32" in messages(source.Warning)
    assert "swamps" in messages(result.Warning)

    source.view.table.selectRow(1)
    QTest.keyClick(source.view.table, Qt.Key.Key_C, Qt.KeyboardModifier.ControlModifier)
    assert QGuiApplication.clipboard().text() == "1\t1.5\n"


def test_oranges_file_and_data_table_widgets_connect(canvas, capsys):
    path = canvas.folder / "table.csv"
    path.write_text("x,y,z\n0.1,0.3,1\n0.2,0.6,4\n0.3,0.9,9\n0.7,2.1,49\n")
    file = canvas.add("File")
    file.add_path(str(path))
    file.source = file.LOCAL_FILE
    file.load_data()
    direct = canvas.chain(file, "Interpolate")
    chosen = canvas.chain(file, "Read Table", y="z")
    table = canvas.chain(direct, "Data Table", "Coefficients")
    writer = canvas.chain(direct, "Write CSV", "Coefficients", path="out.csv")
    writer.controls.automatic.click()
    canvas.settle()
    assert table.input.table.get_column("coefficient").tolist() == [0.3, 3, 0, 0]
    assert shown(chosen)["z"] == ["1", "4", "9", "49"]
    capsys.readouterr()
    main(["coefficients", str(path)])
    assert (canvas.folder / "out.csv").read_text() == capsys.readouterr().out


def test_open_in_newtongui_starts_the_application_on_the_data(canvas, qtbot, monkeypatch):
    picture, ended, call = canvas.folder / "window.png", [], subprocess.call

    def call_and_quit(command, **options):
        ended.append((command, call([*command, "--screenshot", str(picture)], **options)))
        return ended[0][1]

    monkeypatch.setattr(handover.subprocess, "call", call_and_quit)
    source = canvas.add("Generate Nodes", count=4, formula="x/7")
    study = canvas.chain(source, "Perturbation Study", deltas=["0", "1e-9", "0", "0"], seed=5)
    canvas.settle()
    study.open_button.click()
    qtbot.waitUntil(lambda: bool(ended), timeout=240_000)
    command, status = ended[0]
    assert status == 0 and not QImage(str(picture)).isNull()
    opened = load_study(handover.Path(command[-3]))
    assert opened.columns == (("0", "1/3", "2/3", "1"), ("0", "1/21", "2/21", "1/7"))
    assert (opened.deltas[1], command[-1]) == ("1e-9", "perturbation")


def test_an_application_that_cannot_start_says_why(canvas, qtbot, monkeypatch):
    for name in "DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM":
        monkeypatch.delenv(name, raising=False)
    if sys.platform != "linux":
        pytest.skip("only Linux can lack a display")
    source = canvas.add("Generate Nodes")
    canvas.settle()
    source.open_button.click()
    qtbot.waitUntil(lambda: "no display" in messages(source.Error), timeout=60_000)
