"""The ``newtongui`` command. Qt is imported only once the arguments are known to be good."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from . import system_check
from .panels import PANELS


def _size(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"(\d{3,4})[x×](\d{3,4})", text)
    if match is None:
        raise argparse.ArgumentTypeError(f"{text!r} is not a size such as 1366x768")
    return int(match[1]), int(match[2])


def parse_arguments(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="newtongui",
        description="Polynomial interpolation. Every number is accurate, or says how inaccurate it may be.",
    )
    add = parser.add_argument
    add("file", nargs="?", type=Path, metavar="FILE", help="a table or a saved study (default: an example)")
    add("--x", metavar="COL", help="the table's column of nodes, by name or number from 1")
    add("--y", metavar="COL", action="append", help="a column of values to show; repeat it for more")
    add("--dy", metavar="COL", action="append", help="a column of derivatives; repeat it for higher orders")
    add("--tab", choices=[entry.key for entry in PANELS], help="the tab to start on")
    add("--theme", choices=["system", "light", "dark"], help="the theme for this run")
    add("--size", type=_size, metavar="WxH", help="the window's size, such as 1366x768")
    add("--screenshot", type=Path, metavar="OUT.png", help="wait for the results, save a picture, and exit")
    parsed = parser.parse_args(arguments)
    parsed.columns = {name: getattr(parsed, name) for name in ("x", "y", "dy") if getattr(parsed, name)}
    if parsed.columns and parsed.file is None:
        parser.error("--x, --y and --dy choose the columns of a table, so they need a FILE")
    return parsed


def main(arguments: Sequence[str] | None = None) -> int:
    parsed = parse_arguments(arguments)
    # pyqtgraph would otherwise take PyQt6, where the workflow canvas has brought it.
    os.environ["PYQTGRAPH_QT_LIB"] = "PySide6"
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ImportError as error:
        print(f"newtongui: {system_check.import_advice(error)}", file=sys.stderr)
        return 1
    if parsed.screenshot:
        system_check.prefer_a_display_but_do_without()
    elif not system_check.has_display():
        print(f"newtongui: {system_check.no_display_advice()}", file=sys.stderr)
        return 1
    from .shell import run

    return run(parsed)
