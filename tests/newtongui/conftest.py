import gc
import logging

import pytest


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Preferences and recovery files go to a folder of the test's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("NEWTONGUI_HOME", str(home))
    return home


@pytest.fixture
def runner(qapp, caplog):
    """A job runner. The test fails if a job raised anything that the engine does not raise on purpose."""
    from newtongui.state.jobs import JobRunner
    from newtongui.state.responsiveness import Responsiveness

    runner = JobRunner()
    responsiveness = Responsiveness(runner)
    yield runner
    stopped = runner.shutdown(120)
    responsiveness.restore()
    gc.collect(1)
    assert stopped
    assert [record.exc_text for record in caplog.get_records("call") if record.levelno >= logging.ERROR] == []


@pytest.fixture
def settle(qtbot, runner):
    """Call it to wait until every job has delivered its answer."""

    def wait():
        qtbot.wait(1)
        qtbot.waitUntil(lambda: runner.idle, timeout=240_000)

    return wait


@pytest.fixture
def make_window(qtbot, runner, settle):
    """Opens the main window: ``make_window(study)`` with no tabs, or with ``panels=PANELS``."""
    from PySide6.QtCore import QCoreApplication, QEvent

    from newtongui.shell.main_window import MainWindow

    windows = []

    def make(study=None, panels=()):
        windows.append(window := MainWindow(runner, study, panels))
        window.resize(1366, 768)
        with qtbot.waitActive(window):
            window.show()
            window.activateWindow()
        window.tabs.start()
        settle()
        return window

    yield make
    runner.shutdown(120)
    for window in windows:
        window.close_unasked()
        window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.DeferredDelete)
