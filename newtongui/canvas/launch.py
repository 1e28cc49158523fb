"""The ``newtongui-canvas`` command."""

from __future__ import annotations

import argparse
import importlib.util
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from newtonhra.extras import install_advice, is_installed

from .. import system_check
from ..resource_files import resource_path

__all__ = ["EXAMPLE", "main"]

EXAMPLE = resource_path("workflows", "runge.ows")
_NETWORK_SETTINGS = (
    "startup/check-updates",
    "notifications/check-notifications",
    "reporting/send-statistics",
)


def _obstacle() -> str | None:
    if not is_installed("canvas") or importlib.util.find_spec("PyQt6") is None:
        return f"The canvas needs the extra 'canvas', which brings GPL packages. {install_advice('canvas')}"
    if not system_check.has_display():
        return "There is no display. Without one, `ewoks execute FILE.ows` runs a workflow."
    try:
        importlib.import_module("PyQt6.QtWidgets")
    except ImportError as error:
        return system_check.import_advice(error)
    return None


def stay_offline() -> None:
    """Orange asks its servers for updates and news unless told not to. A choice of the user's stands."""
    from AnyQt.QtCore import QSettings
    from ewoksorange.gui.canvas.config import Config

    Config().init()  # names the file of settings
    settings = QSettings()
    for key in _NETWORK_SETTINGS:
        if not settings.contains(key):
            settings.setValue(key, False)
    settings.sync()


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="newtongui-canvas", description="Open a workflow on the Orange canvas, with NewtonGUI's widgets."
    )
    parser.add_argument(
        "file", nargs="?", type=Path, default=EXAMPLE, metavar="FILE.ows", help="default: an example"
    )
    file = parser.parse_args(arguments).file
    if not file.is_file():
        parser.error(f"the file {str(file)!r} does not exist")
    if file.suffix.lower() == ".json":
        parser.error("the canvas opens .ows files; run a JSON graph with `ewoks execute`")
    # Orange does not start on PySide6, which is installed too.
    os.environ |= {"QT_API": "pyqt6", "PYQTGRAPH_QT_LIB": "PyQt6"}
    if obstacle := _obstacle():
        print(f"newtongui-canvas: {obstacle}", file=sys.stderr)
        return 1
    from ewoksorange.gui.canvas.main import main as run_canvas

    stay_offline()
    run_canvas([parser.prog, "--no-splash", "--no-welcome", str(file.absolute())])
    return 0
