import shlex
import sys
import tomllib
from pathlib import Path

import pytest

from newtonhra import extras
from programs import run_python_without

EXTRAS = [
    "ewoks",
    "ewokscore",
    "ewoksorange",
    "ewoksdask",
    "pydantic",
    "Orange",
    "PyQt6",
    "dask",
    "distributed",
]
CLI = "from newtonhra.cli import main; raise SystemExit(main({}))"


@pytest.mark.parametrize("extra", ["workflow", "canvas", "cluster"])
def test_the_install_command_names_this_clone_and_a_real_extra(extra):
    *pip, target = shlex.split(extras.install_advice(extra).splitlines()[1])
    assert pip[:4] == [sys.executable, "-m", "pip", "install"]
    folder, _, name = target.rstrip("]").rpartition("[")
    project = tomllib.loads(Path(folder, "pyproject.toml").read_text())["project"]
    assert name == extra and extra in project["optional-dependencies"]


def test_the_base_install_samples_locally_and_says_how_to_get_dask(tmp_path):
    (tmp_path / "t.csv").write_text("x\n1\n2\n4\n")
    command = ["perturb", str(tmp_path / "t.csv"), "--samples", "3"]
    assert len(run_python_without(EXTRAS, CLI.format(command)).stdout.splitlines()) == 4
    done = run_python_without(EXTRAS, CLI.format([*command, "--scheduler", "tcp://127.0.0.1:1"]))
    assert done.returncode == 2
    assert "[cluster]" in done.stderr and "Traceback" not in done.stderr


def test_the_canvas_command_says_what_to_install():
    done = run_python_without(EXTRAS, "from newtongui.canvas.launch import main; raise SystemExit(main([]))")
    assert done.returncode == 1
    assert "[canvas]" in done.stderr and "GPL" in done.stderr and "Traceback" not in done.stderr


def test_importing_the_tasks_says_what_to_install():
    assert "[workflow]" in run_python_without(EXTRAS, "import newtongui.workflow.tasks").stderr


def test_an_orange_without_ewoks_only_logs_what_to_install():
    done = run_python_without(["ewoksorange"], "import newtongui.canvas as c; c.widget_discovery(None)")
    assert done.returncode == 0
    assert "[canvas]" in done.stderr
