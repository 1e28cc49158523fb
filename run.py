#!/usr/bin/env python3
"""Set up NewtonGUI in .venv beside this file, then start something. Only Python 3.11 or later is needed.

python3 run.py [FILE] [OPTIONS]     the application
python3 run.py test [OPTIONS]       the tests; no display is needed
python3 run.py benchmark [NAMES]    the product beside its peers
python3 run.py setup [EXTRAS]       only set up, with extras such as workflow canvas cluster
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
QT_CHECK = """
from newtongui.system_check import import_advice
try:
    import PySide6.QtWidgets
except ImportError as error:
    raise SystemExit(import_advice(error))
"""


def succeeds(*command: str, quiet: bool = False) -> bool:
    hidden = subprocess.DEVNULL if quiet else None
    return subprocess.call(command, stdout=hidden or sys.stderr, stderr=hidden) == 0


def set_up(extras: list[str]) -> None:
    """Install what is missing. A stamp records what is there, for this pyproject.toml in this folder."""
    version = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = VENV / "newtongui-stamp"
    installed = stamp.read_text().split() if stamp.exists() and os.path.exists(PYTHON) else []
    if installed[:1] == [version] and set(extras) <= set(installed):
        return
    print(f"Setting up {VENV}. This takes a minute or two, once.", file=sys.stderr)
    has_pip = os.path.exists(PYTHON) and succeeds(PYTHON, "-m", "pip", "--version", quiet=True)
    if not (has_pip or succeeds(sys.executable, "-m", "venv", "--clear", str(VENV))):
        sys.exit(
            "Python cannot make a virtual environment. On Debian or Ubuntu: sudo apt install python3-venv"
        )
    extras = sorted({*extras, *installed[1:]})
    project = f"{ROOT}[{','.join(extras)}]" if extras else str(ROOT)
    if not succeeds(PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-e", project):
        sys.exit("The installation failed; pip's reason is above.")
    # pip compiles the sources of a wheel to bytecode, but not those of a checkout.
    succeeds(PYTHON, "-m", "compileall", "-q", str(ROOT / "core"), str(ROOT / "newtongui"))
    stamp.write_text(" ".join([version, *extras]))


def test(options: list[str]) -> int:
    set_up(["test", "cluster"])
    if not succeeds(PYTHON, "-c", QT_CHECK):
        if os.environ.get("CI"):
            return 1
        print("Until then, the tests of the window are left out.", file=sys.stderr)
        options = ["-p", "no:pytest-qt", "--ignore=tests/newtongui", *options]
    in_parallel = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile"]
    return subprocess.call([PYTHON, "-m", "pytest", *in_parallel, *options], cwd=ROOT)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit(f"NewtonGUI needs Python 3.11 or later, and this is {sys.version.split()[0]}.")
    action, options = arguments[:1], arguments[1:]
    if action in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    if action == ["test"]:
        return test(options)
    set_up(options if action == ["setup"] else [])
    if action == ["setup"]:
        return 0
    if action == ["benchmark"]:
        return subprocess.call([PYTHON, "-m", "benchmarks", *options], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "newtongui", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
