"""The optional extras, and what to tell a user who lacks one."""

from __future__ import annotations

import importlib.util
import os
import shlex
import subprocess
import sys
from pathlib import Path

from .errors import NewtonError

__all__ = ["MissingExtraError", "install_advice", "is_installed", "require"]

_MODULES = {
    "workflow": ("ewokscore",),
    "canvas": ("ewoksorange", "Orange"),
    "cluster": ("distributed",),
}


class MissingExtraError(NewtonError, ImportError):
    """A feature needs an extra that is not installed. The message gives the command."""


def _can_import(module: str) -> bool:
    return importlib.util.find_spec(module) is not None


def is_installed(extra: str) -> bool:
    """Imports nothing, so it is quick and loads no Qt."""
    return all(map(_can_import, _MODULES[extra]))


def install_advice(extra: str) -> str:
    """The command names a folder and never the project, since no package index has it."""
    here = Path(__file__).resolve()
    join = subprocess.list2cmdline if os.name == "nt" else shlex.join
    pip = [sys.executable, "-m", "pip", "install"]
    if here.parents[1].name == "core" and (here.parents[2] / "pyproject.toml").is_file():
        return f"Install it with\n  {join([*pip, '-e', f'{here.parents[2]}[{extra}]'])}"
    return f"Install it from the folder of your clone of NewtonGUI with\n  {join([*pip, f'.[{extra}]'])}"


def require(extra: str, feature: str) -> None:
    if not is_installed(extra):
        raise MissingExtraError(f"{feature} needs the extra '{extra}'. {install_advice(extra)}")
