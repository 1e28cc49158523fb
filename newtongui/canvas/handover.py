"""Opening data in the application. That is another process, since it runs on PySide6. No Qt."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import platformdirs

from newtonhra.errors import NewtonError
from newtonhra.reading import DataTable

from ..study import SUFFIX, save_study, study_from_table

__all__ = ["open_in_application"]

_BINDING_CHOICES = ("QT_API", "PYQTGRAPH_QT_LIB")


def _new_study_file() -> Path:
    """Not in a temporary folder: Save in the application writes to this file."""
    folder = Path(os.environ.get("NEWTONGUI_HOME") or platformdirs.user_data_path("newtongui")) / "canvas"
    folder.mkdir(parents=True, exist_ok=True)
    handle, name = tempfile.mkstemp(SUFFIX, "study-", folder)
    os.close(handle)
    return Path(name)


def application_command(path: Path, tab: str) -> list[str]:
    return [sys.executable, "-P", "-m", "newtongui", str(path), "--tab", tab]


def open_in_application(data: DataTable, tab: str, settings: Mapping[str, Any]) -> None:
    """Returns when the application ends, and raises if it failed. It outlives the canvas."""
    path = _new_study_file()
    settings = dict(settings)
    deltas = dict(enumerate(settings.pop("deltas", ())))  # a study keeps these in its rows
    save_study(
        study_from_table(data, "From the canvas").with_settings(tab, settings).with_deltas(deltas), path
    )
    environment = {name: value for name, value in os.environ.items() if name not in _BINDING_CHOICES}
    with tempfile.TemporaryFile() as log:
        status = subprocess.call(
            application_command(path, tab),
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            start_new_session=True,
        )
        log.seek(0)
        if status > 0:
            raise NewtonError(f"NewtonGUI failed. {log.read()[-600:].decode(errors='replace').strip()}")
