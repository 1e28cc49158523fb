"""The public tables and the cases, unedited. Values are checked by rational arithmetic, not by the engine."""

import argparse
import csv
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from newtonhra.cli.input_options import add_input_options, read_options
from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, read_table

CASES = Path(__file__).resolve().parents[2] / "cases"
with open(CASES / "expected.csv", newline="") as stream:
    DATA_ROWS = [row for row in csv.DictReader(stream) if row["file"].startswith("data/")]


def interpolate_exactly(problem, rows, at):
    nodes = [(problem.nodes[row], problem.taylor[row]) for row in rows for _ in problem.taylor[row]]
    column, total, product = [taylor[0] for _, taylor in nodes], 0, 1
    for order, (node, _) in enumerate(nodes, 1):
        total, product = total + column[0] * product, product * (at - node)
        column = [
            left[1][order] if left[0] == right[0] else (column[k + 1] - column[k]) / (right[0] - left[0])
            for k, (left, right) in enumerate(zip(nodes, nodes[order:], strict=False))
        ]
    return total


@pytest.mark.parametrize("case", DATA_ROWS, ids=lambda case: case["file"])
def test_each_public_table_gives_its_value(case, shared_data):
    parser = argparse.ArgumentParser()
    add_input_options(parser)
    parser.add_argument("--window", type=int)
    given = parser.parse_args([str(shared_data.parent / case["file"]), *shlex.split(case["options"])])
    table = read_table(given.file, read_options(given))
    problem, at = table.problem(), table.point(case["at"])
    rows = sorted(range(len(problem)), key=lambda row: abs(problem.nodes[row] - at))[: given.window]
    assert abs(interpolate_exactly(problem, rows, at) / Fraction(case["value"]) - 1) < 1e-18


def test_thermocouple_table_is_read_whole_across_its_repeated_headers(shared_data):
    table = read_table(shared_data / "type_k.tab")
    assert list(table.nodes()) == list(range(-270, 1380, 10))
    values = dict(zip(table.x_texts, table.y_texts[0], strict=True))
    assert [values[x] for x in ("-270", "0", "100", "1370")] == ["-6.458", "0.000", "4.096", "54.819"]
    assert table.x_name == "°C"


def test_steam_table_merges_its_nine_repeats(shared_data):
    table = read_table(shared_data / "saturated_by_temperature.csv")
    assert (len(table), table.x_name, table.warnings) == (375, "T (°C)", ())
    assert "Merged 9 identical repeats" in " ".join(table.notes)


def test_orbit_epochs_equal_its_seconds(shared_data):
    by_seconds, by_epoch = (
        read_table(shared_data / "glonass_r02.csv", ReadOptions(x=x, y="X_KM")) for x in ("seconds", "epoch")
    )
    assert by_epoch.problem() == by_seconds.problem()
    assert by_epoch.point("2009-04-01T11:06:40") == 40000


@pytest.mark.parametrize(
    ("name", "message"),
    [("conflicting_rows.csv", "two values.*line 3.*line 4"), ("not_a_number.csv", "line 3.*not a finite")],
)
def test_bad_cases_are_refused_with_their_lines(name, message):
    with pytest.raises(InputError, match=message):
        read_table(CASES / name)


def test_timestamps_keep_every_digit():
    assert read_table(CASES / "nanoseconds.csv").nodes()[1] == 1700000000000001000
