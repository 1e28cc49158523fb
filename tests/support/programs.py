"""Running the installed commands, and Python without some packages."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path


def installed(name):
    return str(Path(sysconfig.get_path("scripts"), name))


def run_program(name, *arguments, cwd=None, environment=None):
    command = [installed(name), *map(str, arguments)]
    environment = os.environ | (environment or {})
    return subprocess.run(command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8")


def run_python_without(packages, code):
    """A ``None`` in ``sys.modules`` makes a package look as if it were not installed."""
    hidden = f"import sys; sys.modules.update(dict.fromkeys({list(packages)!r}))\n"
    return subprocess.run([sys.executable, "-c", hidden + code], capture_output=True, encoding="utf-8")


def csv_files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).glob("*.csv")}
