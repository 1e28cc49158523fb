import csv
import io
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from newtonhra.cli import main
from newtonhra.reading.two_way import read_two_way

STEAM = next((Path(__file__).parents[2] / "cases").rglob("two_way.csv"))


@pytest.fixture
def surface(capsys):
    def call(*arguments, status=0):
        code = main(["surface", *map(str, arguments)])
        out, call.err = capsys.readouterr()
        assert code == status, call.err
        return list(csv.DictReader(io.StringIO(out)))

    return call


def test_one_polynomial_through_a_small_table(surface):
    (row,) = surface(STEAM, "--window", "all", "--at", 175, 150)
    assert list(row) == ["x", "y", "value", "error", "note"]
    assert float(row["value"]) == pytest.approx(2823.015625, abs=1e-9)
    assert "X is T from 150 to 250" in surface.err


def test_the_rotor_s_power_from_the_unedited_file(surface, shared_data):
    path = shared_data / "Cp_Ct_Cq.txt"
    power = np.loadtxt(path, skiprows=12, max_rows=26)
    cell, between = surface(path, "--at", 7.5, -1, "--at", 7.3, 0.4)
    assert float(cell["value"]) == power[11, 4]
    corners = power[10:12, 5:7]
    assert corners.min() < float(between["value"]) < corners.max() + 0.002
    assert float(between["error"]) < 0.002
    assert "Power coefficient" in surface.err
    assert surface(path, "--table", 2, "--at", 2, -5)[0]["value"] == "0.128717"


def test_declined_points_have_empty_cells_and_a_note(surface, tmp_path):
    (tmp_path / "t.csv").write_text("T,1,2,3\n1,1,2,3\n2,2,4,6\n3,3,6,\n")
    (tmp_path / "at.csv").write_text("y,x\n2.5,2.5\n1.5,9\n")
    rows = surface(tmp_path / "t.csv", "--at", "3/2", 1.5, "--at-file", tmp_path / "at.csv")
    assert [(row["value"], row["error"] == "") for row in rows] == [("2.25", False), ("", True), ("", True)]
    assert rows[1]["note"] == "in a hole: the cell at T = 3, y = 3 is blank"
    assert "2 of 3 points have no value" in surface.err


def test_coefficients(surface):
    rows = surface(STEAM, "--coefficients")
    truth = [2776, "-7/100", "-1/20000", "99/50", "3/5000", 0, 0, "-1/250000", "1/100000000"]
    for row, exact in zip(rows, map(Fraction, truth), strict=True):
        assert abs(Fraction(row["coefficient"]) - exact) <= Fraction(row["rel_error_bound"]) * abs(exact)


def test_derivatives_logs_and_the_long_form(surface, tmp_path):
    lines = [f"{x**2 * y},{y},{x}" for x in (1, 2, 4, 8) for y in (1, 10, 100)]
    (tmp_path / "t.csv").write_text("f,b,a\n" + "\n".join(lines))
    options = tmp_path / "t.csv", "--x", "a", "--y", "b", "--z", "f", "--log", "xyz"
    (row,) = surface(*options, "--at", 3, 5, "--derivative", 1, 0, "--parts")
    assert float(row["value"]) == pytest.approx(30, abs=1e-11)
    assert 0 < float(row["arithmetic_bound"]) < 1e-9
    found, missed, outside = surface(*options, "--where", 5, 45, "--where", 5, 1e6, "--where", 500, 45)
    assert float(found["x"]) == pytest.approx(3)
    assert (missed["x"], outside["note"]) == ("", "outside the table, which ends at b = 100")


def test_a_resampled_matrix_reads_back(surface, tmp_path):
    surface(STEAM, "--grid", 5, 3, "--matrix", "-o", tmp_path / "fine.csv")
    table = read_two_way(tmp_path / "fine.csv").table
    assert (table.x[1], table.y, table.cells[2][1], table.names[0]) == (
        "175",
        ("100", "200", "300"),
        "2871.0",
        "T",
    )
    assert len(surface(STEAM, "--grid", 5, 3)) == 15


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "Ask for one of"),
        ("--at 1 2 --coefficients", "Ask for one of"),
        ("--at 1 abc", "The y in --at '1' 'abc'"),
        ("--at 1 2 --window 1", "at least 2"),
        ("--at 1 2 --table 2", "no table 2"),
        ("--at 1 2 --derivative -1 0", "from 0 up"),
        ("--grid 0 3", "from 1 up"),
        ("--grid 9999 9999", "at most 10,000,000"),
    ],
)
def test_refusals(surface, options, message):
    surface(STEAM, *options.split(), status=2)
    assert message in surface.err
