"""The options of ``perturb`` beyond the released ones."""

import csv
import io
import math

import pytest

from newtonhra.cli import main

TABLE = "x,y,u,move,step\n0,1,0.1,0.01,0\n1,3,0.3,0,0.5\n2,4,0.2,0,\n4,8,0.1,-0.02,0\n"


@pytest.fixture
def run(tmp_path, capsys):
    def perturb(options, text=TABLE, status=0):
        (path := tmp_path / "table.csv").write_text(text, encoding="utf-8")
        assert main(["perturb", str(path), *options.split()]) == status
        out, err = capsys.readouterr()
        return list(csv.DictReader(io.StringIO(out))), err

    return perturb


def numbers(rows, name):
    return [float(row[name]) for row in rows]


def test_stated_uncertainties_reach_every_kind_of_result(run):
    stated = "--window 2 --x-uncertainty +-0.03 --y-uncertainty-column u"
    rows, said = run(f"{stated} --at 0.5 --integral 0 1 --where 2 --coefficients newton")
    assert [row["quantity"] for row in rows] == ["value", "integral", "x where", *["newton coefficient"] * 2]
    value = math.sqrt((0.1**2 + 0.3**2 + 2 * 4 * 0.03**2 / 3) / 4)
    assert numbers(rows, "uncertainty") == pytest.approx([value, value, value / 2, 0.1, 2 * value])
    assert "With 95% coverage the curve is uncertain by about ±" in said

    rows, said = run(f"{stated} --at 0.5 --budget")
    assert [(row["place"], row["source"]) for row in rows][:2] == [("line 3", "y"), ("line 2", "y")]
    assert "Measure y in line 3 better first" in said
    rows, _ = run("--window 2 --y-uncertainty 1 --at 0.5 --at 1.5 --at 3 --covariance")
    assert numbers(rows, "value at 1.5") == pytest.approx([0.25, 0.5, 0.25])
    assert numbers(run("--window 2 --y-uncertainty 1 --at 3 --derivative 1")[0], "uncertainty") == [
        pytest.approx(0.5**0.5)
    ]


def test_monte_carlo_and_the_defaults(run):
    rows, said = run("--window 2 --at 0.5 --samples 4000 --coverage 90")
    assert numbers(rows, "mc_uncertainty") == pytest.approx([1 / math.sqrt(24)], rel=0.04)
    assert rows[0]["agrees"] == "yes" and "last written digit" in said
    rows, _ = run("--y-uncertainty 1% --samples 1000 --curves 3")
    assert (len(rows), list(rows[0])[-1]) == (101, "sample_3")
    assert "Warning" in (said := run("--y-uncertainty 5 --at 1 -q")[1]).title() and "useless" in said


def test_dates_stay_dates(run):
    text = "t,y\n2024-01-01T00:00,0\n2024-01-01T01:00,60\n2024-01-01T02:00,120\n"
    rows, _ = run("--window 2 --x-uncertainty 1min --at 2024-01-01T00:30", text)
    assert rows[0]["at"].startswith("2024-01-01T00:30") and float(rows[0]["uncertainty"]) == pytest.approx(
        0.5**0.5
    )


def test_absolute_moves_follow_the_window(run):
    (row,), said = run("--absolute --deltas move --window 3")
    assert (row["kappa"], row["condition"], row["relative_bound"]) == ("2.0", "0.08", "inf")
    assert float(row["observed"]) == pytest.approx(1 - 2.98 * 1.98 / 6)
    assert (row["worst_piece"], row["most_changed_piece"]) == ("line 2 to line 4", "line 3 to line 5")
    assert "2 pieces" in said
    rows, _ = run("--absolute --theta 0.01 --window 2 --effect pieces")
    assert numbers(rows, "condition") == [0.02, 0.02, 0.01]

    rows, _ = run("--absolute --y y --deltas move --value-deltas step --window 2 --effect curve --at 0.5")
    assert numbers(rows, "difference") == pytest.approx([1 + 2.5 * 0.49 / 0.99 - 2])
    rows, _ = run(
        "--theta 0 --value-theta 0.1 --pattern alternating --effect coefficients --order decreasing"
    )
    assert numbers(rows, "rel_change")[:2] == pytest.approx([0.1, 0.3])


def test_a_long_table_needs_only_a_window(run):
    text = "".join(f"{k}\n" for k in range(1, 5001))
    assert "at most 2,000" in run("", text, status=2)[1]
    assert run("--window 6", text)[0][0]["kappa"] == "9999.0"


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--theta 0.1 --y-uncertainty 1", "Give one kind"),
        ("--y-uncertainty-column move", "line 5"),
        ("--y-uncertainty much", "'much' is not a number"),
        ("--at 1 --at 2 --budget", "one result"),
        ("--samples 9 --where 2", "takes no --where"),
        ("--curves 2", "needs --samples"),
        ("--coverage 0.1", "between 50% and 99.9%"),
        ("--value-theta 0.1", "--effect curve"),
        ("--theta 0.1 --at 1", "--effect curve"),
        ("--deltas move --effect curve", "--y COL"),
        ("--window auto --integral 0 9", "outside"),
    ],
)
def test_what_cannot_be_done_is_named(run, options, words):
    assert words in run(options, status=2)[1]
