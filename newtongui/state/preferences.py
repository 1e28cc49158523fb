"""What is remembered between runs, apart from any study."""

from __future__ import annotations

import os
from pathlib import Path

import platformdirs
from PySide6.QtCore import QSettings

MAX_RECENT_FILES = 10


def _folder(default: Path) -> Path:
    return Path(os.environ.get("NEWTONGUI_HOME") or default)


def recovery_folder() -> Path:
    return _folder(platformdirs.user_state_path("newtongui")) / "recovery"


def store() -> QSettings:
    path = _folder(platformdirs.user_config_path("newtongui")) / "newtongui.ini"
    return QSettings(str(path), QSettings.Format.IniFormat)


def text(name: str, default: str = "") -> str:
    value = store().value(name, default)
    return value if isinstance(value, str) else default


def set_text(name: str, value: str) -> None:
    store().setValue(name, value)


def decimal_comma() -> bool:
    """Whether exports and copies use semicolons and decimal commas."""
    return text("decimal_comma") == "yes"


def set_decimal_comma(wanted: bool) -> None:
    set_text("decimal_comma", "yes" if wanted else "no")


def recent_files() -> list[Path]:
    return [Path(line) for line in text("recent_files").split("\n") if line]


def set_recent_files(paths: list[Path]) -> None:
    set_text("recent_files", "\n".join(list(dict.fromkeys(map(str, paths)))[:MAX_RECENT_FILES]))
