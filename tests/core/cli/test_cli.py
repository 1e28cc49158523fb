import csv
import io
import os
import select
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import oracle
from newtonhra.cli import main
from oracle import U

CASES = Path(__file__).parents[2] / "cases"
EXPECTED = list(csv.DictReader((CASES / "expected.csv").read_text().splitlines()))


@pytest.fixture
def run(capsys):
    def call(*arguments, status=0, header=True):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        out, call.err = capsys.readouterr()
        assert code == status, call.err
        if status:
            assert (out, call.err.count("\n")) == ("", 1)
        return list((csv.DictReader if header else csv.reader)(io.StringIO(out)))

    return call


@pytest.fixture
def cubic(tmp_path):
    path = tmp_path / "cubic.csv"
    path.write_text("x,y,z,delta\n1,1,2,1e-9\n2,8,4,0\n4,64,8,-2e-9\n-1,-1,-2,0\n")
    return path


def column(rows, name):
    return [Fraction(row[name]) for row in rows]


@pytest.mark.parametrize("case", EXPECTED, ids=lambda case: f"{case['file']}@{case['at']}")
def test_known_answers(run, request, case):
    folder, name = case["file"].split("/")
    path = (CASES if folder == "cases" else request.getfixturevalue("shared_data")) / name
    arguments = ["evaluate", path, *case["options"].split(), "--at", case["at"]]
    if case["value"] == "refused":
        run(*arguments, status=2)
        assert all(word in run.err for word in case["kind"].split() if word.isdigit())
        return
    (row,) = run(*arguments)
    truth = Fraction(case["value"])  # given to 20 digits
    assert abs(Fraction(row["value"]) - truth) <= Fraction(row["abs_error_bound"]) + abs(truth) / 10**19
    assert Fraction(row["abs_error_bound"]) <= 4 * U * abs(truth)
    assert "window" in run.err or "warn" not in case["kind"]


def test_coefficients(run, cubic):
    rows = run("coefficients", cubic)
    assert list(rows[0]) == ["k", "coefficient", "rel_error_bound", "node", "condition"]
    assert (column(rows, "coefficient"), column(rows, "node")) == ([1, 7, 7, 1], [1, 2, 4, -1])
    assert column(run("coefficients", cubic, "--order", "increasing"), "coefficient") == [-1, 1, 2, 1]
    assert column(run("coefficients", cubic, "--basis", "monomial"), "coefficient") == [0, 0, 0, 1]
    rows = run("coefficients", cubic, "--x", "y", "--y", "1", "--digits", "40")
    assert rows[1]["coefficient"] == "1.428571428571428571428571428571428571429e-1"


def test_several_columns(run, cubic):
    rows = run("evaluate", cubic, "--y", "y", "--y", "z", "--at", "3", "--order", "leja")
    assert [(row["column"], row["value"]) for row in rows] == [("y", "27.0"), ("z", "6.0")]


def test_points_of_every_kind(run, cubic, tmp_path):
    (tmp_path / "points.txt").write_text("0.5\n3\n")
    options = [
        "--at",
        "-1e-1",
        "--at",
        "-1/2",
        "--at-file",
        tmp_path / "points.txt",
        "--grid",
        "-2",
        "0",
        "4",
    ]
    rows = run("evaluate", cubic, *options, "--derivative", "1")
    assert [row["x"] for row in rows][:6] == ["-0.1", "-0.5", "0.5", "3", "-2", "-1.33333333333333333"]
    assert [float(row["value"]) for row in rows] == [float(3 * x * x) for x in column(rows, "x")]


def test_matrices(run, cubic):
    nodes = [1, 2, 4, -1]
    for command, truth in (
        ("bd", oracle.neville_bd(oracle.collocation(nodes))),
        ("inverse", oracle.inverse(nodes)),
    ):
        assert oracle.worst_error(oracle.flat(run(command, cubic, header=False)), oracle.flat(truth)) < 3e-16
    values = column(run("singular-values", cubic), "singular_value")
    assert float(sum(v * v for v in values)) == pytest.approx(
        sum(e * e for e in oracle.flat(oracle.collocation(nodes)))
    )
    assert run("table", cubic)[1] == {
        "node": "2",
        "order_0": "8.0",
        "order_1": "28.0",
        "order_2": "5.0",
        "order_3": "",
    }


def test_roots_integral_and_check(run, cubic):
    assert [(r["kind"], r["x"], r["multiplicity"]) for r in run("roots", cubic)] == [("root", "0.0", "3")]
    assert run("integrate", cubic, "--between", "0", "2")[0]["integral"] == "4.0"
    assert run("check", CASES / "measured60.csv")[0]["level"] == "poor"


def test_perturb(run, cubic):
    (given,) = run("perturb", cubic, "--deltas", "delta")
    assert [float(given[name]) for name in ("kappa", "theta", "condition")] == pytest.approx(
        [3, 2e-9, 2.4e-8], rel=1e-15, abs=0
    )
    samples = run("perturb", cubic, "--theta", "1e-18", "--samples", 50, "--seed", 3)
    assert samples[:1] == run("perturb", cubic, "--theta", "1e-18", "--seed", 3)
    (worst,) = run("perturb", cubic, "--theta", "1e-18", "--pattern", "worst")
    assert 0 < max(column(samples, "observed")) < Fraction(worst["observed"]) < Fraction(worst["bound"])
    assert run("perturb", cubic, "--theta", "0.5")[0]["bound"] == "inf"
    assert "no bound" in run.err


def test_generate_feeds_standard_input(run, monkeypatch):
    rows = run("generate", 7, "--interval", "-1", "1", "--formula", "1/(1+25*x^2)", header=False)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("\n".join(map(",".join, rows)).encode())))
    assert float(run("evaluate", "-", "--at", "1/3")[0]["value"]) == 9 / 34


def test_the_orbit_table(run, shared_data):
    source = [shared_data / "glonass_r02.csv", "--x", "seconds", "--y", "x_km"]
    data = list(csv.DictReader(source[0].read_text().splitlines()))
    truth = oracle.newton(column(data, "seconds"), column(data, "x_km"))[1]
    rows = run("coefficients", *source)
    oracle.assert_within(column(rows, "coefficient"), truth, column(rows, "rel_error_bound"), 8 * 96 * U)
    for row in run("compare", *source, "--method", "auto", "--method", "dense"):
        assert (
            "overflows" in row["note"]
            if row["method"] == "dense"
            else float(row["componentwise_error"]) < 1e-14
        )


def test_wampler2_from_the_file(run, shared_data):
    rows = run("coefficients", shared_data / "Wampler2.dat", "--x", 2, "--y", 1, "--basis", "monomial")
    assert column(rows, "coefficient") == [Fraction(1, 10**k) for k in range(6)] + [0] * 15


def test_compare(run, tmp_path):
    run("generate", 40, "-o", tmp_path / "paper.csv")
    rows = run("compare", tmp_path / "paper.csv")
    assert len(rows) == 13
    for row in rows:
        assert (
            (float(row["componentwise_error"]) < 1e-14)
            == (row["method"] != "dense")
            == (row["guaranteed"] == "yes")
        )
        assert float(row["seconds"]) > 0


def test_paper(run):
    rows = run("paper")
    assert len({(row["table"], row["nodes"], row["order"], row["method"]) for row in rows}) == len(rows) == 68
    for row in rows:
        if row["method"] != "dense":
            assert float(row["error"]) < 10 * float(row["paper_error"]), row
        elif row["nodes"] == "100":
            assert float(row["error"]) > 1, row


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["coefficients", "missing.csv"], "missing.csv"),
        (["coefficients", "FILE", "--y", "w"], "'w'"),
        (["coefficients", "FILE", "--digits", "0"], "digits"),
        (["coefficients", "FILE", "--method", "fast"], "recurrence"),
        (["coefficients", "FILE", "-o", "FILE"], "overwrite"),
        (["coefficients", "FILE", "-o", "no/such/folder.csv"], "no/such/folder.csv"),
        (["evaluate", "FILE"], "--at"),
        (["evaluate", "FILE", "--at", "abc"], "'abc'"),
        (["evaluate", "FILE", "--at", "1", "--window", "0"], "window"),
        (["evaluate", "FILE", "--at", "1", "--derivative", "-1"], "derivative"),
        (["evaluate", "FILE", "--grid", "0", "1", "999999999999"], "at most"),
        (["singular-values", "FILE", "--method", "bidiagonal"], "line 5"),
        (["perturb", "FILE", "--theta", "-1e-3"], "θ"),
        (["perturb", "FILE", "--samples", "0"], "samples"),
    ],
)
def test_bad_input_gets_one_message(run, cubic, arguments, words):
    run(*[cubic if argument == "FILE" else argument for argument in arguments], status=2)
    assert words in run.err


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_ctrl_c_stops_the_work(cubic, tmp_path):
    import pty
    import termios

    (tmp_path / "old.csv").write_text("kept")
    terminal, child = pty.openpty()
    termios.tcsetwinsize(child, (24, 100))
    command = [sys.executable, "-m", "newtonhra", "generate", "1000000", "--formula", "erf(x)*sin(x)"]
    with subprocess.Popen(
        [*command, "-o", tmp_path / "old.csv"],
        stderr=child,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        shown = b""
        while shown.count(b"Ctrl+C cancels") < 2 and process.poll() is None:
            if select.select([terminal], [], [], 0.1)[0]:
                shown += os.read(terminal, 4096)
        process.send_signal(signal.SIGINT)
    os.close(terminal), os.close(child)
    assert process.returncode == 130
    assert (tmp_path / "old.csv").read_text() == "kept"


@pytest.mark.parametrize(
    ("command", "limit"),
    [
        *((name, "10,000") for name in ("coefficients", "roots", "integrate", "check", "compare")),
        *((name, "2,000") for name in ("table", "bd", "inverse", "singular-values", "perturb")),
    ],
)
def test_too_many_rows_are_refused_before_they_become_numbers(run, tmp_path, monkeypatch, command, limit):
    path = tmp_path / "long.csv"
    path.write_text("".join(f"{k},1\n" for k in range(10_001)))
    monkeypatch.delattr("newtonhra.reading.DataTable.nodes")
    run(command, path, status=2)
    assert f"at most {limit} nodes" in run.err


def test_a_note_names_a_column_that_was_passed_over(run):
    run("coefficients", CASES / "hermite24.csv")
    assert "Did not use column 3 ('dy')" in run.err
    run("coefficients", CASES / "hermite24.csv", "--dy", "dy")
    assert "Did not use" not in run.err


def test_generated_values_are_never_long_quotients(run):
    for row in run("generate", 9, "--family", "chebyshev1", "--formula", "1/(1+25*x^2)"):
        assert len(row["y"]) <= 45
        assert abs(Fraction(row["y"]) * (1 + 25 * Fraction(row["x"]) ** 2) - 1) < 1e-39
