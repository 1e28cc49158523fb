import shutil

import pytest

pytest.importorskip("ewoks")

from newtongui.resource_files import resource_path
from newtonhra.cli import main
from programs import csv_files, run_program, run_python_without

GRAPHS = ("interpolate.json", "perturbation_study.json")


def execute(folder, *arguments):
    for name in GRAPHS:
        shutil.copy(resource_path("workflows", name), folder)
    done = run_program("ewoks", "execute", *arguments, cwd=folder)
    assert done.returncode == 0, done.stderr
    return csv_files(folder)


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    return execute(tmp_path_factory.mktemp("core"), *GRAPHS)


def test_the_graphs_write_their_files(written):
    rows = {name: content.count(b"\n") - 1 for name, content in written.items()}
    assert rows == {
        "interpolate-coefficients.csv": 10,
        "interpolate-values.csv": 201,
        "interpolate-comparison.csv": 13,
        "perturbation_study-worst.csv": 1,
        "perturbation_study-samples.csv": 1000,
        "perturbation_study-singular-values.csv": 25,
    }
    assert written["interpolate-coefficients.csv"].splitlines()[2].startswith(b"1,0.1111,")


def test_another_run_writes_the_same_bytes(written, tmp_path):
    assert execute(tmp_path, *GRAPHS, "--data-root-uri", tmp_path / "store") == written


def test_dask_writes_the_same_bytes(written, tmp_path):
    pytest.importorskip("ewoksdask")
    assert execute(tmp_path, *GRAPHS, "--engine=dask") == written


def test_the_graph_takes_another_file(tmp_path, capsys):
    (tmp_path / "mine.txt").write_text("a b c\n1 5 1\n2 6 4\n3 8 9\n")
    found = execute(tmp_path, GRAPHS[0], "-p", "path=mine.txt", "-p", "y=c")
    main(["coefficients", str(tmp_path / "mine.txt"), "--y", "c"])
    assert found["interpolate-coefficients.csv"].decode() == capsys.readouterr().out


def test_the_tasks_need_neither_qt_nor_the_other_extras(tmp_path):
    graph = resource_path("workflows", GRAPHS[1])
    code = f"import os, ewokscore; os.chdir({str(tmp_path)!r}); ewokscore.execute_graph({str(graph)!r})"
    absent = ["PySide6", "PyQt6", "pyqtgraph", "AnyQt", "Orange", "ewoksorange", "dask", "distributed"]
    done = run_python_without(absent, code)
    assert done.returncode == 0, done.stderr
    assert len(csv_files(tmp_path)) == 3
