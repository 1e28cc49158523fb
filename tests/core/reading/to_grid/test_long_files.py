"""The fast path for regular rows gives what the general path gives: the same table, account or error."""

import datetime
import pickle
import random
from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from newtonhra.errors import Cancelled, InputError
from newtonhra.reading import ReadOptions, read_points_text, read_table, read_text
from newtonhra.reading.text_columns import LazyTexts
from newtonhra.reading.to_grid import long_files

START = datetime.datetime(2023, 12, 30, 22)
NODES = {
    "count": str,
    "fixed": lambda k: f"{k / 8 - 3:.3f}",
    "open": lambda k: f"{k + 100.125:.3f}",
    "savetxt": lambda k: f"{k * 9.87e-3:.18e}",
    "falling": lambda k: repr(-k / 7),
    "day": lambda k: str(START.date() + datetime.timedelta(days=k)),
    "stamp": lambda k: (START + datetime.timedelta(minutes=45 * k)).isoformat(),
    "spaced": lambda k: (START + datetime.timedelta(milliseconds=250 * k)).isoformat(" ", "milliseconds"),
    "zoned": lambda k: (START + datetime.timedelta(hours=k)).isoformat() + ("+01:00" if k < 70 else "Z"),
}
VALUES = {
    "repr": lambda rng: repr(rng.gauss(0, 1) * 10.0 ** rng.randint(-30, 30)),
    "open": lambda rng: f"{rng.uniform(1, 999):.3f}",
    "whole": lambda rng: str(rng.randint(-999, 999)),
    "mixed": lambda rng: rng.choice(["998", "1.008", "2.500"]),
    "gapped": lambda rng: rng.choice(["", "NA", "-999", "-999.0", *["0.25", "+7", ".5", "1E3"] * 5]),
    "words": lambda rng: rng.choice(["ok", "bad data", "", '"S12"']),
}
ODD_CELLS = [
    "",
    "nan",
    "inf",
    "1.2.3",
    "oops",
    "1,5",
    "1/3",
    "1e999",
    "0." + "123456789" * 3,
    "−2",
    '"4"',
    " 5 ",
]
ODD_CELLS += ["1.", "1D2", "n/a", "2024-02-30", "1 000", "-", "5 # remark", "1e", "--1"]
ODD_LINES = ["", "# remark", "x", "-----", "Total", "é"]
OPTIONS = [
    {},
    {},
    {"all_columns": True},
    {"other_columns": True, "keep_conflicts": True},
    {"missing": ("-999", "nan")},
    {"values": False},
    {"first_line": 20, "last_line": 130},
    {"time_unit": "hours"},
    {"time_origin": "2024-01-01T00:00:00.5"},
    {"decimal": "point"},
    {"dy": 3},
    {"y_uncertainty": 3},
]


def abridging(fewest):
    return mock.patch.multiple(long_files, FEWEST_LINES=fewest, FIRST_LINES=8, NEIGHBOURS=12, _SAMPLES=6)


def outcome(read, fewest):
    # The hint reads the first lines, which only these small sizes abridge.
    with abridging(fewest), mock.patch("newtonhra.reading.reader.two_way_hint", return_value=""):
        try:
            return read()
        except InputError as error:
            return str(error)


def made_up_file(rng):
    delimiter = rng.choice([",", ",", ";", "\t", " ", ", ", "   "])
    node, values = rng.choice(list(NODES.values())), rng.choices(list(VALUES.values()), k=rng.randint(0, 3))
    rows = [[node(k), *(value(rng) for value in values)] for k in range(rng.randint(140, 200))]
    if delimiter in ";\t" and rng.random() < 0.5:
        rows = [[cell if ":" in cell else cell.replace(".", ",") for cell in row] for row in rows]
    header = ["t", *(f"v{k}" for k in range(len(values)))]
    for _ in range(rng.choice([0, 0, 1, 2])):
        at = rng.randrange(len(rows))
        fault = rng.choice(["cell", "cell", "cell", "line", "repeat", "header", "long", "short"])
        if fault == "cell":
            rows[at][rng.randrange(len(rows[at]))] = rng.choice(ODD_CELLS)
        elif fault in ("long", "short"):
            rows[at] = [*rows[at], "7"] if fault == "long" else rows[at][:-1] or rows[at]
        else:
            line = {"line": [rng.choice(ODD_LINES)], "repeat": rng.choice(rows), "header": header}[fault]
            rows.insert(at, list(line))
    lines = rng.choice([[], [header], [["Title"], [""], header]]) + rows
    end = rng.choice(["\n", "\r\n"])
    return end.join(map(delimiter.join, lines)) + rng.choice(["", end])


def same_numbers(one, other):
    return one == other and list(one.last_digits.to_doubles()) == list(other.last_digits.to_doubles())


@settings(max_examples=150, deadline=None, derandomize=True)
@given(st.integers(0, 10**9))
def test_both_paths_agree(seed):
    rng = random.Random(seed)
    text, options = made_up_file(rng), ReadOptions(**rng.choice(OPTIONS))
    fast, general = (outcome(lambda: read_text(text, options), fewest) for fewest in (50, 10**9))
    assert fast == general
    table = None if isinstance(general, str) else general
    if table and not options.keep_conflicts:
        for column in range(len(table.y_names)):
            ours, theirs = fast.problem(column), general.problem(column)
            assert same_numbers(ours.nodes, theirs.nodes) and same_numbers(ours.values, theirs.values)
            assert ours.derivatives == theirs.derivatives
    fast, general = (outcome(lambda: read_points_text(text, table), fewest) for fewest in (50, 10**9))
    assert fast == general and getattr(fast, "warnings", ()) == getattr(general, "warnings", ())


@pytest.mark.parametrize("node", NODES)
@pytest.mark.parametrize("delimiter", [",", ";", "\t", " "])
def test_regular_rows_take_the_fast_path(node, delimiter):
    text = "".join(f"{NODES[node](k)}{delimiter}{k / 16}\n" for k in range(400))
    table = outcome(lambda: read_text(text), 50)
    assert isinstance(table.x_texts, LazyTexts) and isinstance(table.y_texts[0], LazyTexts)
    assert table == read_text(text) == pickle.loads(pickle.dumps(table))


@pytest.fixture(scope="module")
def long_file(tmp_path_factory):
    lines = ["time (°C);level", *(f"{k};{k % 97},25" for k in range(60_000))]
    lines[40_001:40_001] = ["# recalibrated", "39999,5;NA"]
    path = tmp_path_factory.mktemp("long") / "long.csv"
    path.write_bytes("\r\n".join(lines).encode("cp1252"))
    return path


def test_a_long_file_keeps_its_names_lines_and_digits(long_file):
    table = read_table(long_file)
    assert isinstance(table.y_texts[0], LazyTexts) and table.x_name == "time (°C)"
    assert (len(table), table.places[-1], table.y_texts[0][-1]) == (60_000, "line 60003", "53.25")
    assert table.warnings == ("Left out 1 row with a missing node or value: line 40003.",)
    assert "Read 60,001 rows" in " ".join(table.notes)


def test_the_fast_path_can_be_cancelled(long_file):
    def stop(fraction, stage):
        if stage == "Reading the layout":
            raise Cancelled

    with pytest.raises(Cancelled):
        read_table(long_file, progress=stop)
