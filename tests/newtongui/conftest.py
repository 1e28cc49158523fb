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
    from newtongui.jobs import JobRunner

    runner = JobRunner()
    yield runner
    assert runner.shutdown(120)
    assert [record.exc_text for record in caplog.get_records("call") if record.levelno >= logging.ERROR] == []


@pytest.fixture
def settle(qtbot, runner):
    """Call it to wait until every job has delivered its answer."""

    def wait():
        qtbot.wait(1)
        qtbot.waitUntil(lambda: runner.idle, timeout=240_000)

    return wait
