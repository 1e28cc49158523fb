import csv
import io
import shutil
import subprocess
from datetime import datetime
from fractions import Fraction

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra import LimitError, Table, WideArray, csv_text, write_csv, write_xlsx
from newtonhra.arithmetic import ExactVector
from newtonhra.cli import main
from newtonhra.interpolant import Notes
from newtonhra.output import WithBlanks, export_text, writing
from newtonhra.output.long_columns import spelled_numbers
from newtonhra.reading import TimeAxis
from newtonhra.tables.lazy_columns import Dates


def assert_both_paths_agree(column, decimal_comma=False):
    quick = spelled_numbers(column, slice(None), decimal_comma)
    spans = zip(quick.starts, quick.starts + quick.lengths, strict=True)
    assert [quick.source[a:b].tobytes().decode() for a, b in spans] == [
        export_text(cell, decimal_comma) for cell in column
    ]


@given(st.lists(st.floats(), min_size=1), st.booleans())
def test_doubles_are_spelled_as_repr_does(values, decimal_comma):
    assert_both_paths_agree(np.array(values), decimal_comma)


def test_many_doubles_of_every_size_and_length():
    random = np.random.default_rng(1)
    short = random.integers(1, 10 ** random.integers(1, 18, 30_000)) * 10.0 ** random.integers(
        -22, 22, 30_000
    )
    tens = 10.0 ** np.arange(-300, 300)
    bits = random.integers(0, 2**63 - 2**52, 30_000).view(float)
    assert_both_paths_agree(np.concatenate([short, -bits, tens, np.nextafter(tens, 0)]))


@given(
    st.lists(
        st.tuples(st.integers(1 - 10**19, 10**19 - 1), st.integers(-30, 30) | st.integers(-270, 270)),
        min_size=1,
    )
)
def test_decimals_are_spelled_exactly(entries):
    assert_both_paths_agree(ExactVector.from_decimals(*zip(*entries, strict=True)))


def test_wide_numbers_and_blanks():
    wide = WideArray([0.75, 0.75, 0.75, 0.0, np.nan, 0.3], [5000, -5000, -1060, 0, 0, 3])
    assert_both_paths_agree(WithBlanks(wide, np.isnan(wide)))


@given(st.lists(st.lists(st.text('ab,;"\n\r é'), min_size=2, max_size=2), max_size=5))
def test_text_reads_back(rows):
    rows = [[f"a{cell}" for cell in row] for row in rows]
    text = csv_text(Table.from_rows(("one,", 'two"'), rows))
    assert list(csv.reader(io.StringIO(text, newline=""))) == [["one,", 'two"'], *rows]


def test_a_long_table_is_written_as_its_parts_are():
    x = np.arange(70_000)
    columns = {"x": ExactVector.from_decimals(x, -2), "y": np.sin(x), "note": ["", "a,b"] * 35_000}
    lines = csv_text(Table.of(columns)).splitlines()
    last = csv_text(Table.of({name: column[-20_000:] for name, column in columns.items()})).splitlines()
    assert len(lines) == 70_001 and lines[-20_000:] == last[1:]


@given(
    st.lists(st.tuples(st.text('a,;"\n\0=é'), st.floats(), st.booleans(), st.integers(0, 2)), min_size=1),
    st.sampled_from([None, "\t", "¦"]),
    st.booleans(),
    st.sets(st.sampled_from("abc"), min_size=1),
)
def test_both_writers_give_the_same_text(rows, delimiter, decimal_comma, names):
    texts, numbers, blank, codes = map(list, zip(*rows, strict=True))
    columns = {
        "a": texts,
        "b": WithBlanks(WideArray(numbers, 2000 * np.array(codes)), np.array(blank)),
        "c": Notes(np.array(codes), ["", "one, two", "=3"]),
    }
    table = Table.of({name: columns[name] for name in sorted(names)})
    general = csv_text(table, delimiter=delimiter, decimal_comma=decimal_comma)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(writing, "_WORTH_COMPILING", 0)
        assert csv_text(table, delimiter=delimiter, decimal_comma=decimal_comma) == general


@pytest.mark.parametrize("origin", ["2024-02-28T23:00:00", "2024-02-28T23:00:00+01:00", "03:00:00"])
def test_a_long_column_of_dates_is_written_as_each_date_is(origin, monkeypatch):
    monkeypatch.setattr(writing, "_WORTH_COMPILING", 0)
    axis, seconds = TimeAxis(origin, "seconds"), np.arange(40_000)
    dates = Dates(ExactVector(seconds), axis)
    lines = csv_text(Table.of({"t": dates, "k": ExactVector(seconds), "y": seconds / 2})).splitlines()[1:]
    assert [line.split(",")[0] for line in lines] == list(dates)
    assert lines[7::997] == [f"{axis.text(k)},{k},{k / 2}" for k in range(7, 40_000, 997)]


AWKWARD = Table.of({"T ±0.1 °C": [Fraction(1, 3), "2/3", 0.1 + 0.2], "1/2": ["=1+1", "3-4", None]})


def test_csv_for_a_spreadsheet(tmp_path):
    write_csv(AWKWARD, tmp_path / "out.csv", spreadsheet=True)
    assert (tmp_path / "out.csv").read_text("utf-8").splitlines() == [
        "\ufeffT ±0.1 °C,'1/2",
        "0.3333333333333333,'=1+1",
        "0.6666666666666666,'3-4",
        "0.30000000000000004,",
    ]
    assert "1/3" in csv_text(AWKWARD)


@pytest.mark.skipif(not shutil.which("ssconvert"), reason="needs Gnumeric")
def test_a_spreadsheet_program_opens_it_rightly(tmp_path):
    write_csv(AWKWARD, tmp_path / "out.csv", spreadsheet=True)
    subprocess.run(["ssconvert", "out.csv", "out.xlsx"], cwd=tmp_path, check=True, capture_output=True)
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values)
    assert rows[0][0] == "T ±0.1 °C" and rows[1][0] == pytest.approx(1 / 3, rel=1e-15)
    assert [row[1].lstrip("'") for row in rows[:3]] == ["1/2", "=1+1", "3-4"]


def test_a_workbook_has_every_digit_dates_and_no_formula(tmp_path):
    cells = [Fraction(1, 3), 0.1 + 0.2, "=1+1", WideArray(0.5, 5000)[()], "2024-03-01T00:00:31.5", None, 7]
    write_xlsx(Table.of({"=a": cells}, warnings=["Look"]), tmp_path / "out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    moment = datetime(2024, 3, 1, 0, 0, 31, 500_000)
    written = ["=a", 1 / 3, 0.1 + 0.2, "=1+1", str(cells[3]), moment, None, 7]
    assert [cell.value for cell in book["Table"]["A"]] == written
    assert "f" not in {cell.data_type for cell in book["Table"]["A"]}
    assert book["Notes"]["A1"].value == "Warning: Look"


def test_a_table_too_long_for_a_sheet_is_refused(tmp_path):
    with pytest.raises(LimitError, match="CSV"):
        write_xlsx(Table.of({"k": range(2**20)}), tmp_path / "out.xlsx")
    assert not list(tmp_path.iterdir())


def test_the_command_line_writes_for_spreadsheets(tmp_path, capsys):
    assert main(["generate", "4", "--formula", "x", "--spreadsheet"]) == 0
    assert capsys.readouterr().out.startswith("\ufeffx,y\n0,0\n0.3333333333333333,")
    assert main(["generate", "3", "--formula", "x^2", "-o", str(tmp_path / "t.xlsx")]) == 0
    assert main(["evaluate", str(tmp_path / "t.xlsx"), "--at", "3"]) == 0
    assert capsys.readouterr().out.splitlines()[1].startswith("3,9.0,")
