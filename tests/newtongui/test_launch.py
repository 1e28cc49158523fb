import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

from newtongui import launch, system_check

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")


def python(*arguments, **environment):
    """Runs with no display, and with nothing that names a Qt platform or binding."""
    unset = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "PYQTGRAPH_QT_LIB")
    kept = {name: value for name, value in os.environ.items() if name not in unset}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=kept | environment, capture_output=True, text=True, timeout=280)


def test_a_screenshot_needs_no_display_and_remembers_nothing(tmp_path, private_home):
    (tmp_path / "t.csv").write_text("a,b,c\n1,2,3\n2,3,5\n4,5,6\n")
    options = ["--x", "c", "--y", "1", "--theme", "dark", "--size", "1400x800"]
    run = python("-m", "newtongui", tmp_path / "t.csv", *options, "--screenshot", tmp_path / "out.png")
    assert run.returncode == 0 and "Traceback" not in run.stderr, run.stderr
    picture = QImage(str(tmp_path / "out.png"))
    assert (picture.width(), picture.height()) == (1400, 800) and picture.pixelColor(2, 400).lightness() < 80
    assert list(private_home.iterdir()) == []


def test_a_screenshot_of_a_bad_file_exits_2_with_one_message(tmp_path):
    run = python("-m", "newtongui", tmp_path / "absent.csv", "--screenshot", tmp_path / "out.png")
    assert (run.returncode, run.stderr.count("\n")) == (2, 1) and "absent.csv" in run.stderr
    assert list(tmp_path.iterdir()) == []


@linux_only
@pytest.mark.parametrize(
    ("environment", "advice"), [({}, "There is no display"), ({"QT_QPA_PLATFORM": "nonesuch"}, "Qt ")]
)
def test_where_no_window_can_open_it_says_what_to_do_instead_of_aborting(environment, advice):
    run = python("-m", "newtongui", **environment)
    assert run.returncode == 1 and advice in run.stderr and "--screenshot" in run.stderr


@linux_only
def test_missing_system_libraries_are_named_with_their_packages(monkeypatch):
    monkeypatch.setattr(
        system_check, "_loads", lambda name: name not in ("libEGL.so.1", "libxcb-cursor.so.0")
    )
    for advice in system_check.import_advice(ImportError("libEGL.so.1")), system_check.platform_advice():
        assert "apt install libegl1 libxcb-cursor0" in advice


@pytest.mark.parametrize("arguments", [["--size", "big"], ["--x", "2"], ["--tab", "nonesuch"]])
def test_bad_arguments_exit_2(arguments, capsys):
    with pytest.raises(SystemExit) as exit:
        launch.main(arguments)
    assert exit.value.code == 2 and arguments[0] in capsys.readouterr().err


def test_studies_can_be_used_without_qt():
    code = "import sys, newtongui.launch, newtongui.study, newtongui.export.script; print(*sys.modules)"
    modules = python("-c", code).stdout.split()
    assert "newtongui.study.file_format" in modules and not {"PySide6", "PyQt6", "pyqtgraph"} & set(modules)


WATCHED_START = """
import sys, threading
from PySide6.QtCore import QTimer
from newtongui import launch
from newtongui.shell import main_window

class Watcher:
    def find_spec(self, name, path, target=None):
        if name in ("numba", "scipy", "PyQt6"):
            print(name, "in front" if threading.current_thread() is threading.main_thread() else "behind")

def shown(window, event):
    print("shown")
    timer = QTimer(window, interval=20)
    timer.timeout.connect(lambda: "numba" in sys.modules and window.close())
    timer.start()

sys.meta_path.insert(0, Watcher())
main_window.MainWindow.showEvent = shown
sys.exit(launch.main([]))
"""


def test_the_window_shows_before_the_engine_loads_and_can_close_while_it_does(private_home):
    run = python("-c", WATCHED_START, QT_QPA_PLATFORM="offscreen")
    assert run.returncode == 0 and "Traceback" not in run.stderr, run.stderr
    assert run.stdout.splitlines()[0] == "shown"
    assert set(run.stdout.splitlines()[1:]) == {"scipy behind", "numba behind"}
    assert "geometry" in (private_home / "newtongui.ini").read_text()
