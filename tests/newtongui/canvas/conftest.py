"""These tests run on PyQt6, in a process of their own: PYTEST_QT_API=pyqt6 pytest tests/newtongui/canvas"""

import importlib.util
import os

import pytest

_CAN_RUN = os.environ.get("PYTEST_QT_API", "").lower() == "pyqt6" and all(
    map(importlib.util.find_spec, ("Orange", "ewoksorange"))
)
if _CAN_RUN:
    os.environ |= {"QT_API": "pyqt6", "PYQTGRAPH_QT_LIB": "PyQt6"}
else:
    collect_ignore_glob = ["test_*.py"]

_OFFLINE = """[startup]
check-updates=false
[notifications]
check-notifications=false
[reporting]
send-statistics=false
"""


@pytest.fixture(scope="session", autouse=True)
def private_orange(tmp_path_factory):
    """Orange keeps its settings in a folder of the tests' own, and does not contact its servers."""
    home = tmp_path_factory.mktemp("orange")
    (home / "CONFIG" / "biolab.si").mkdir(parents=True)
    (home / "CONFIG" / "biolab.si" / "Orange.ini").write_text(_OFFLINE)
    with pytest.MonkeyPatch.context() as patch:
        for kind in "CONFIG", "DATA", "CACHE":
            patch.setenv(f"XDG_{kind}_HOME", str(home / kind))
        yield


@pytest.fixture(scope="session")
def registry(qapp, private_orange):
    from canvas_driver import discover

    return discover()


@pytest.fixture
def canvas(registry, qtbot, tmp_path):
    from canvas_driver import Canvas

    made = Canvas(registry, qtbot, tmp_path)
    yield made
    made.close()
