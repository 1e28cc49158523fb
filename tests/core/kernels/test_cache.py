"""A copy of the kernels' ground, with one small kernel whose helper is in another file."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import newtonhra
from newtonhra import progress
from newtonhra.cli import terminal

SOURCE = Path(newtonhra.__file__).parent
HELPER = "from .jit import inline\n@inline\ndef gain():\n    return {}\n"
KERNEL = "from .jit import kernel\nfrom .helper import gain\n@kernel\ndef scaled(x):\n    return x * gain()\n"
PROGRAM = """
from engine import progress
from engine.kernels.scaled import scaled
progress.compilation_listeners.append(lambda: print("compiling"))
print(scaled(1))
"""


@pytest.fixture
def kernels(tmp_path):
    (tmp_path / "engine" / "kernels").mkdir(parents=True)
    for name in "progress.py", "doubles.py", "kernels/jit.py", "kernels/cache.py":
        shutil.copy(SOURCE / name, tmp_path / "engine" / name)
    (tmp_path / "engine/kernels/helper.py").write_text(HELPER.format(2))
    (tmp_path / "engine/kernels/scaled.py").write_text(KERNEL)
    return tmp_path / "engine" / "kernels"


def run(kernels, **environment):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    command = [sys.executable, "-B", "-c", PROGRAM]
    done = subprocess.run(
        command, cwd=kernels.parents[1], env=inherited | environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_a_changed_helper_and_a_damaged_cache_are_compiled_again(kernels):
    assert run(kernels) == ["compiling", "2"]
    (kernels / "helper.py").write_text(HELPER.format(3))
    assert run(kernels) == ["compiling", "3"]

    (index,), (code,) = kernels.glob("__pycache__/*.nbi"), kernels.glob("__pycache__/*.nbc")
    index.write_bytes(b"")
    assert run(kernels) == ["compiling", "3"]
    damaged = bytearray(code.read_bytes())
    damaged[len(damaged) // 2] ^= 1
    code.write_bytes(damaged)
    assert run(kernels) == ["compiling", "3"]
    assert run(kernels) == ["3"]

    code.unlink()
    code.mkdir()  # can be neither read nor replaced
    assert run(kernels) == ["compiling", "3"]


def test_no_folder_for_the_cache_is_no_error(kernels):
    (blocked := kernels / "__pycache__").write_text("")
    assert run(kernels, HOME=str(blocked), XDG_CACHE_HOME=str(blocked))[-1] == "2"


def test_a_terminal_is_told_once_of_compiling(monkeypatch, capsys):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    terminal._say_compiling.cache_clear()
    for quiet, times in (True, 0), (False, 1):
        with terminal.progress_bar(quiet):
            for listener in progress.compilation_listeners * 2:
                listener()
        assert capsys.readouterr().err.count("Compiling") == times
