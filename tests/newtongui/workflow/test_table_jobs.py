"""The tasks about tables give what their commands give."""

import numpy as np
import openpyxl
import pytest

pytest.importorskip("ewokscore")

from newtongui.workflow import tasks
from newtongui.workflow.packing import unpack_table
from newtonhra import csv_text
from newtonhra.cli import main

ROWS = [
    f"2024-03-01T00:{k:02d}:00,{np.sin(k / 4):.5f},{'' if k == 3 else f'{np.exp(k / 5):.4f}'},0.01"
    for k in range(14)
]
FILES = {
    "log.csv": "\n".join(["time,a,b,u_a", *ROWS]),
    "edge.csv": "E,mu\n6,115\n7,77\n8,52\n9,38\n9,278\n10,216\n11,168\n12,133\n",
    "grid.csv": "T\\p,1,2,4\n10,1.0,2.0,4.0\n20,2.0,4.1,8.3\n30,3.0,6.3,12.9\n40,4.0,8.6,17.8\n",
    "pairs.csv": "x,y\n15,1.5\n99,2\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)


def run(task, **inputs):
    instance = task(inputs=inputs)
    instance.execute()
    return instance.get_output_values()


def command(capsys, line):
    assert main(line.split()) == 0
    return capsys.readouterr().out


BOTH, ONE = {"path": "log.csv", "y": ["a", "b"]}, {"path": "log.csv"}
STATED = ONE | {"y_uncertainty_column": "u_a"}
NOON = "2024-03-01T00:03:30"


@pytest.mark.parametrize(
    ("reading", "task", "inputs", "line"),
    [
        (BOTH, "Lookup", {"step": "90s"}, "lookup log.csv --y a --y b --step 90s"),
        (ONE, "Lookup", {"where": 0.5}, "lookup log.csv --where 0.5"),
        (
            ONE | {"y": "b"},
            "Lookup",
            {"at": NOON, "log": "y", "details": True},
            f"lookup log.csv --y b --at {NOON} --log y --details",
        ),
        (
            ONE,
            "Lookup",
            {"at": [-5, NOON], "breaks": 6, "monotone": True},
            f"lookup log.csv --at -5 --at {NOON} --break 6 --monotone",
        ),
        (
            STATED,
            "Lookup",
            {"at": NOON, "x_uncertainty": "1s"},
            f"lookup log.csv --at {NOON} --y-uncertainty-column u_a --x-uncertainty 1s",
        ),
        ({"path": "edge.csv", "breaks": 9}, "Lookup", {"at": 8.5}, "lookup edge.csv --break 9 --at 8.5"),
        (
            BOTH,
            "Evaluate",
            {"at": NOON, "window": "auto"},
            f"evaluate log.csv --y a --y b --at {NOON} --window auto",
        ),
        (BOTH, "Interpolate", {}, "coefficients log.csv --y a --y b"),
        (ONE, "Roots", {"window": 4}, "roots log.csv --window 4"),
        (
            ONE,
            "Integrate",
            {"window": "auto", "between": [1, NOON]},
            f"integrate log.csv --window auto --between 1 {NOON}",
        ),
        (STATED, "PerturbationStudy", {"window": 4}, "perturb log.csv --y-uncertainty-column u_a --window 4"),
        (
            ONE,
            "PerturbationStudy",
            {"y_uncertainty": "2%", "at": NOON, "samples": 50, "window": 4},
            f"perturb log.csv --y-uncertainty 2% --at {NOON} --samples 50 --window 4",
        ),
        (
            ONE,
            "PerturbationStudy",
            {"y_uncertainty": 0.1, "at": NOON, "budget": True},
            f"perturb log.csv --y-uncertainty 0.1 --at {NOON} --budget",
        ),
        (
            ONE,
            "PerturbationStudy",
            {"theta": "1e-3", "absolute": True, "window": 3},
            "perturb log.csv --theta 1e-3 --absolute --window 3",
        ),
    ],
)
def test_a_task_gives_its_commands_table(capsys, reading, task, inputs, line):
    found = run(getattr(tasks, task), data=run(tasks.ReadTable, **reading)["data"], **inputs)
    (table,) = (output for name, output in found.items() if name not in ("data", "expression"))
    assert csv_text(unpack_table(table)) == command(capsys, line)
    assert table["source"].endswith(reading["path"])


def test_lookup_gives_a_formula_for_each_column(capsys):
    found = run(tasks.Lookup, data=run(tasks.ReadTable, **BOTH)["data"], language="python")
    each = [command(capsys, f"expression log.csv --y {name} --as python --window auto") for name in "ab"]
    assert found["expression"].split() == "".join(each).split()
    assert len(found["lookup"]["columns"][0]) == 201


@pytest.mark.parametrize(
    ("inputs", "options"),
    [
        ({"at": [15, 1.5, 99, 2]}, "--at 15 1.5 --at 99 2"),
        ({"points": {"names": ["y", "x"], "columns": [["1.5", "2"], ["15", "99"]]}}, "--at-file pairs.csv"),
        ({"where": [["3", "7"]], "log": "yz"}, "--where 3 7 --log yz"),
        ({"coefficients": True}, "--coefficients"),
        ({}, "--grid 21 21"),
    ],
)
def test_surface_from_a_file_and_from_a_table(capsys, inputs, options):
    expected = command(capsys, f"surface grid.csv {options}")
    found = run(tasks.Surface, path="grid.csv", **inputs)
    names, *rows = (line.split(",") for line in FILES["grid.csv"].splitlines())
    plain = {"names": names, "columns": list(zip(*rows, strict=True))}
    again = [run(tasks.Surface, table=table, **inputs) for table in (found["two_way"], plain)]
    assert [csv_text(unpack_table(one["surface"])) for one in (found, *again)] == [expected] * 3


def test_a_sheet_or_column_whose_name_is_a_number():
    book = openpyxl.Workbook()
    for name, gain in ("first", 1), ("1", 2), ("2024", 3):
        sheet = book.create_sheet(name)
        for row in ["x", "other", "2024"], *([k, 0.5, gain * k * k + 0.5] for k in range(4)):
            sheet.append(row)
    book.remove(book.active)
    book.save("book.xlsx")
    for sheet, last in (1, "18.5"), (2024, "27.5"), (3, "27.5"):
        assert run(tasks.ReadTable, path="book.xlsx", sheet=sheet, y=2024)["data"]["columns"][1][-1] == last


def test_a_workbook_is_written():
    run(tasks.WriteCsv, table=run(tasks.ReadTable, path="edge.csv", breaks=9)["data"], path="out.xlsx")
    assert list(openpyxl.load_workbook("out.xlsx").active.values)[:2] == [("E", "mu"), (6, 115)]
