import csv
import io
import math
import shlex
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from newtonhra.cli import main

TESTS = Path(__file__).parents[2]
CASES = TESTS / "cases" / "lookup"
KNOWN = [
    case
    for case in csv.DictReader((TESTS / "cases" / "lookup.csv").read_text().splitlines())
    if not case["command"].startswith("surface")  # with the tests of two-way tables
]


@pytest.fixture
def run(capsys):
    def call(line, file, status=0, text=False):
        command, *rest = shlex.split(line)
        try:
            code = main([command, str(file), *rest])
        except SystemExit as stop:
            code = stop.code
        out, call.err = capsys.readouterr()
        assert code == status, call.err
        return out if text else list(csv.DictReader(io.StringIO(out)))

    return call


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "in.csv").write_text(text, encoding="utf-8")
        return tmp_path / "in.csv"

    return write


@pytest.mark.parametrize("case", KNOWN, ids=lambda case: case["kind"])
def test_known_answers(run, case):
    rows, name = run(case["command"], TESTS / case["file"]), case["column"]
    if not case["values"]:
        assert [(row[name], row[f"{name}_error"], bool(row["note"])) for row in rows] == [("", "", True)]
        return
    for row, value in zip(rows, case["values"].split(), strict=True):
        within = row[f"{name}_error"] if case["within"] == "error" else case["within"]
        assert abs(float(row[name]) - float(value)) <= float(within)


@pytest.mark.parametrize(
    ("name", "at", "useful"),
    [
        ("saturated_by_temperature.csv", 101, 5e-5),
        ("glonass_r02.csv", 26100, 1e-3),
        ("type_k.tab", 123, 3e-3),
    ],
)
def test_real_tables_need_only_the_point(run, shared_data, tmp_path, name, at, useful):
    """The true value is a row that is taken out, or one that the folded table holds in another column."""
    lines = (shared_data / name).read_bytes().splitlines(keepends=True)
    hidden = [line for line in lines if line.startswith(f"{at},".encode())]
    folded = (line.split()[4] for line in lines if line.startswith(b" 120 "))
    truth = hidden[0].split(b",")[1] if hidden else next(folded)
    (tmp_path / name).write_bytes(b"".join(line for line in lines if line not in hidden))
    ((_, value, error, note),) = (row.values() for row in run(f"lookup --at {at}", tmp_path / name))
    assert abs(float(value) - float(truth)) <= float(error) + 10.0 ** -len(truth.partition(b".")[2]) / 2
    assert float(error) < useful and not note


def test_resampling_dated_columns(run):
    rows = run(
        "lookup --all-columns --window 2 --step 0.5min --to 2024-03-01T00:02:07", CASES / "resample.csv"
    )
    assert list(rows[0]) == ["time", "a", "a_error", "b", "b_error", "note"]
    assert [row["time"][11:] for row in rows] == ["00:00:07", "00:00:37", "00:01:07", "00:01:37", "00:02:07"]
    assert float(rows[1]["b"]) == pytest.approx(10 + 20 * 30 / 55)
    assert (rows[4]["a"], rows[4]["b"], rows[4]["note"]) == ("", "", "outside the table")
    assert "At time = 2024-03-01T00:02:07: outside the table." in run.err


def test_a_note_names_the_column_that_it_is_about(run, file):
    table = file("x,a,b\n" + "".join(f"{k},{k * k},{k if k < 7 else ''}\n" for k in range(9)))
    (row,) = run("lookup --all-columns --at 7.5", table)
    assert (row["a"], row["b"], row["note"]) == ("56.25", "", "b: outside the table")
    (row,) = run("lookup --all-columns --at 7.5 --extrapolate", table)
    assert (row["b"], row["note"]) == ("7.5", "b: outside the table")
    assert run("lookup --window all --at 9", table)[0]["a"] == ""


def test_names(run, file):
    assert list(run("lookup --at 1", file("0 1\n2 5\n"))[0]) == ["x", "y", "y_error", "note"]
    assert list(run("lookup --at 1 --all-columns", file("0 1 2\n2 5 3\n"))[0])[1::2] == ["y1", "y2", "note"]
    row = run("lookup --at 1 --y 2 --y 3", file("t,note,note_error\n0,1,2\n2,5,4\n"))[0]
    assert list(row) == ["t", "note", "note_error_", "note_error", "note_error_error", "note_"]
    assert (row["note"], row["note_error"]) == ("3.0", "3.0")


def test_details_and_precision(run):
    def details(more=""):
        return run(f"lookup --at 0.55 --window 4 --details {more}", CASES / "sine.csv")[0]

    row = details()
    parts = sum(float(row[f"y_{part}_error"]) for part in ("interpolation", "data", "arithmetic"))
    assert parts == pytest.approx(float(row["y_error"]), rel=1e-5)
    assert row["y_rows"] == "line 6 to line 9"
    assert float(details("--precision 0.01")["y_data_error"]) == pytest.approx(0.0125)
    assert float(details("--precision exact")["y_data_error"]) == 0


def test_uncertainties(run, file):
    table = file("t,y\n2024-01-01,0\n2024-01-02,48\n")
    for options, expected in [
        ("--y-uncertainty 2", 2**0.5),
        ("--y-uncertainty 3 --uncertainty-limits", 1.5**0.5),
        ("--y-uncertainty 10%", 2.4),
        ("--x-uncertainty 1h", 2**0.5),
    ]:
        row = run(f"lookup --at 2024-01-01T12:00 {options}", table)[0]
        assert float(row["y_uncertainty"]) == pytest.approx(expected)
    assert float(
        run("lookup --where 24 --y-uncertainty 2 --time-unit hours", table)[0]["t_uncertainty"]
    ) == pytest.approx(0.5**0.5)
    assert float(
        run("integrate --y-uncertainty 2 --time-unit days", table)[0]["uncertainty"]
    ) == pytest.approx(2**0.5)


def test_where(run, file):
    rows = run("lookup --monotone --where 0 --where 0.5 --where 3", CASES / "step.csv")
    assert list(rows[0]) == ["t", "t_error", "m", "note"]
    assert [(row["t"], row["m"]) for row in rows] == [("0.0", "0"), ("2.5", "0.5"), ("", "3")]
    assert rows[0]["note"].startswith("level from 0.0 to 2.0") and "does not take" in rows[2]["note"]
    assert len(run("lookup --where 0.5 --from 2 --to 7", CASES / "sine.csv")) == 2
    assert (
        run("lookup --where 12", file("t,y\n2024-01-01,0\n2024-01-02,48\n"))[0]["t"] == "2024-01-01T06:00:00"
    )


def test_a_long_table_in_parts(run, file, monkeypatch):
    monkeypatch.setattr("newtonhra.lookup.parts.POINTS_AT_A_TIME", 7)
    monkeypatch.setattr("newtonhra.tables.lazy_columns._BLOCK", 8)
    table = file("t,y\n" + "".join(f"2024-01-{k + 1:02},{k * k}\n" for k in range(9)))
    rows = run("lookup --step 12h --to 2024-01-11", table)
    assert [row["y"] for row in rows] == [str(k * k / 4) for k in range(17)] + [""] * 4
    assert [np.datetime64(row["t"]) for row in rows] == list(
        np.datetime64("2024-01-01T00") + 12 * np.arange(21)
    )
    assert "and 3 more: outside the table" in run.err


def test_results_beyond_doubles(run, file):
    assert run("lookup --log y --at 2", file("x,y\n1,1.00e-500\n3,1.00e-700\n"))[0]["y"] == "1e-600"


def test_released_commands_gain_columns_only_on_the_right(run):
    released = {
        "evaluate --at 3": "x value abs_error_bound lebesgue",
        "roots": "kind x x_error_bound value abs_error_bound multiplicity",
        "integrate": "from to integral abs_error_bound",
    }
    for line, names in released.items():
        header = run(f"{line} --y a --y b", CASES / "resample.csv", text=True).splitlines()[0]
        assert header.startswith(",".join([*names.split(), "column", "error_estimate"]))
    assert list(run("check --y a --y b", CASES / "resample.csv")[0])[:3] == ["level", "finding", "column"]


def test_the_other_commands_take_the_options(run):
    (row,) = run("evaluate --window auto --at 60", CASES / "outside.csv")
    assert row["value"] and "outside" in run.err
    assert run("evaluate --max-gap 2 --at 15", CASES / "gap.csv")[0]["value"] == ""
    assert run("integrate --max-gap 2", CASES / "gap.csv")[0]["integral"] == "" and "from 5 to 26" in run.err
    (row,) = run("integrate --log xy", CASES / "loglog.csv")
    assert abs(Fraction(row["integral"]) - Fraction("499.9995")) <= Fraction(row["abs_error_bound"])
    for k, row in enumerate(run("roots --window auto --between 1 9", CASES / "sine.csv"), 1):
        assert abs(float(row["x"]) - k * math.pi / 2) <= float(row["error_estimate"]) < 1e-3
    assert k == 5
    assert "jump" in [row["kind"] for row in run("check --window auto", CASES / "leap.csv")]
    assert "jump" not in [row["kind"] for row in run("check --window auto --break 60004", CASES / "leap.csv")]


def test_expression(run, file, tmp_path):
    table = file("x,y\n0,1\n1,3\n2,7\n")
    assert run("expression", table, text=True) == "f(x) = 1 + x*(2 + (x - 1)*1)\n"
    assert "the formula was within" in run.err
    assert run("expression --as excel --cell B2", table, text=True) == "=1+B2*(2+(B2-1)*1)\n"
    run(f"expression --as python --window 2 -o {tmp_path / 'f.py'}", table)
    names = {}
    exec((tmp_path / "f.py").read_text(), names)
    assert names["f"](1.5) == 5


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("lookup", "Say where to look"),
        ("lookup --where 1 --at 1", "takes no points"),
        ("lookup --where one", "value sought"),
        ("lookup --step 0", "more than zero"),
        ("lookup --step 60s", "duration"),
        ("lookup --step 1e-9", "longer step"),
        ("lookup --at 1 --from 0", "Add --step"),
        ("lookup --at 1 --log y", "value in line 2 is 0"),
        ("lookup --at 1 --log y --all-columns", "y: The value in line 2"),
        ("lookup --at 1 --max-gap long", "longest gap"),
        ("lookup --at 1 --window some", "window"),
        ("lookup --at 1 --precision high", "precision"),
        ("lookup --at 1 --derivative -1", "order"),
        ("lookup --at 1 --y-uncertainty -1", "negative"),
        ("lookup --at 1 --y-uncertainty 1 --y-uncertainty-column z", "not both"),
        ("lookup --at 1 -o FILE", "overwrite the input"),
        ("expression -o FILE", "overwrite the input"),
        ("expression --all-columns", "one column"),
    ],
)
def test_refusals(run, file, line, message):
    table = file("x,y,z\n0,0,1\n1,1,1\n2,4,1\n")
    assert run(line.replace("FILE", str(table)), table, status=2, text=True) == ""
    assert message in run.err and table.read_text().startswith("x,y,z")


@pytest.mark.parametrize("wrong", ["-9999", "0.5314"])
def test_an_answer_that_rests_on_a_mistaken_row_says_so(run, file, wrong):
    values = [wrong if k == 14 else f"{math.sin(k / 20):.4f}" for k in range(30)]
    table = file("x,y\n" + "".join(f"{k},{y}\n" for k, y in enumerate(values)))
    rows = run("lookup --window 4 --at 2.5 --at 13 --at 13.5 --at 14 --at 26.5", table)
    assert ["suspect row" in row["note"] for row in rows] == [False, False, True, True, False]
    assert "At x = 13.5 and 1 more: it rests on a suspect row" in run.err
    assert any("suspect row" in row["note"] for row in run("lookup --window 4 --where 0.58", table))
    for command in "integrate --window 4", "roots --window 4", "evaluate --window 4 --at 3":
        run(command, table)
        assert "The row at x = 14 looks mistaken" in run.err


def test_a_table_too_long_to_judge_is_still_searched_for_codes(run, file, monkeypatch):
    monkeypatch.setattr("newtonhra.verdict.mistakes.MOST_JUDGED_ROWS", 10)
    table = file("x,y\n" + "".join(f"{k},{-9999 if k == 14 else k * k}\n" for k in range(30)))
    assert ["suspect row" in row["note"] for row in run("lookup --at 2.5 --at 13.5", table)] == [False, True]
