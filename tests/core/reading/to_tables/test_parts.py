"""Titles, preambles, rows of formats, headers that hold the nodes, and folded tables."""

from fractions import Fraction

import pytest

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, read_table, read_text


def read(text, **options):
    return read_text(text, ReadOptions(**options))


@pytest.mark.parametrize("gap", ["\n", "\n\n\n", ""])
@pytest.mark.parametrize("title", ["# {}", "% --- {} ---", "// {} table"])
def test_a_titled_comment_parts_tables(title, gap):
    text = f"{title.format('Power')}\n1 2 0\n2 3 0\n3 4 0\n{gap}{title.format('Thrust')}\n1.5 9 0\n2.5 8 0\n"
    assert "2 tables" in read(text).warnings[0] and "Thrust" in read(text).warnings[0]
    assert read(text, table=1).y_texts == read(text, table="power").y_texts == (("2", "3", "4"),)
    assert read(text, table="Thrust").y_texts == (("9", "8"),)


@pytest.mark.parametrize("header", ["", "x,y\n"])
def test_short_tables_under_titles(header):
    text = f"# Power\n{header}1,2\n2,3\n# Thrust\n{header}1.5,9\n2.5,8\n"
    assert read(text, table="Thrust").y_texts == (("9", "8"),)


def test_titles_that_stand_alike_part_tables_even_if_the_nodes_go_on():
    assert read("# Power\n\n1 2\n2 3\n\n\n# Thrust\n\n3 9\n4 8\n", table=2).y_texts == (("9", "8"),)


@pytest.mark.parametrize(
    "text",
    [
        "# x y\n1 2\n2 3\n\n# sensor cleaned\n3 4\n4 5\n",
        "Sensor 12\n\n0,1\n2,1\n# pause\n1,1\n3,1\n",
        "x,y\n3,2\n1,3\n2,4\n# note\n0,4\n",
        "1 2\n2 3\n# two rows were measured again\n3 4\n4 5\n",
    ],
)
def test_a_remark_does_not(text):
    assert (len(read(text)), read(text).warnings) == (4, ())


@pytest.mark.parametrize(
    "above",
    [
        "Wing\n 1  Number of tables\n 8.5  Stall angle (deg)\n",
        " 7  NumAlf\n",
        " 1 Area ! set to 1.0 if unsure\n 1 Tabs ! how many\n 2 Re ! big\n 0 Ctrl ! none\n! Alpha Cl\n",
        "Wing section\n 0.75 Re ! in millions\n 3 NumAlf ! rows\n! Alpha Cl\n",
        "-20  Lowest angle\n -15 Stall angle at 3 Hz\n",
    ],
)
@pytest.mark.parametrize("more", ["", " 0.1 0.2"])
def test_a_preamble_whose_lines_start_with_numbers(above, more):
    table = read(above + f"-10 -0.9{more}\n0 0.3{more}\n10 1.4{more}\n")
    assert (table.x_texts, table.warnings) == (("-10", "0", "10"), ())
    assert table.x_name in ("column 1", "Alpha")


def test_each_table_may_have_such_a_preamble():
    part = " 0.75 Reynolds number\n 8.5 Stall angle\n-10 -0.9 1\n0 {} 1\n10 1.4 1\n"
    assert read(part.format(0.3) + part.format(0.4), table=2).y_texts == (("-0.9", "0.4", "1.4"),)


def test_a_spreadsheets_error_at_the_start_of_a_row_is_no_comment():
    with pytest.raises(InputError, match=r"line 2.*#DIV/0!"):
        read("x,y\n#DIV/0!,1\n1,2\n2,3\n")


def test_a_count_of_rows_is_no_row_and_a_spoiled_first_row_is_still_refused():
    assert read("4 3\n0 1 2\n1 2 3\n2 3 4\n3 4 5\n").x_texts == ("0", "1", "2", "3")
    with pytest.raises(InputError, match="line 2"):
        read("x y\n0 oops\n1 2\n2 3\n")


@pytest.mark.parametrize(
    "formats", ["16N 16N", "5s 14n", "F8.3 I5", "%5.2f %d", "double int", "(F6.2) (E12.4)"]
)
@pytest.mark.parametrize("delimiter", ["\t", " ", ","])
def test_a_row_of_formats_is_skipped(formats, delimiter):
    table = read(f"stage flow\n{formats}\n1.0 100\n1.1 120\n".replace(" ", delimiter))
    assert (table.x_name, table.y_texts, table.warnings) == ("stage", (("100", "120"),), ())


@pytest.mark.parametrize(
    "cells",
    ["10 m,20 m,30 m", "10m,20m,30m", "z=10,z=20,z=30", "10%,20%,30%", "10 Months,20 Months,30 Months"],
)
def test_a_header_with_one_unit_gives_the_nodes(cells):
    table = read(f"depth,{cells}\nMay,5,6,7\nJune,8,9,11\n", transpose=True)
    assert (table.x_texts, table.y_texts) == (("10", "20", "30"), (("5", "6", "7"),))


def test_turned_rows_may_be_called_by_dates():
    table = read("Date,1 Mo,3 Mo\n01/31/2024,5.4,5.2\n01/30/2024,5.5,5.3\n", transpose=True, header=True)
    assert (table.x_texts, table.y_names) == (("1", "3"), ("01/31/2024",))


def test_a_header_of_dates_gives_the_nodes():
    table = read("site,2024-01-01,2024-01-03,2024-01-04\nA,5,6,7\nB,8,9,11\n", transpose=True, y="B")
    assert (table.x_texts, table.y_texts) == (("0", "2", "3"), (("8", "9", "11"),))


@pytest.mark.parametrize(
    "cells", ["3 Mo,6 Mo,1 Yr", "1M,3M,1Y", "ON,1M,1Y", "500 Hz,1 kHz,2 kHz", "6 months,1 year,2 years"]
)
def test_units_that_differ_are_refused(cells):
    with pytest.raises(InputError, match="line 1 have units that differ"):
        read(f"name,{cells}\na,5,6,7\nb,8,9,11\n", transpose=True)


def test_names_that_are_left_out_are_named():
    table = read("name,ch1,ch2,ch3\nx,5,6,7\ny,8,9,11\n", transpose=True)
    assert table.x_texts == ("5", "6", "7") and "line 1 are no nodes" in table.warnings[0]


def folded(label, bases, offsets, node, delimiter=" "):
    lines = [[label, *offsets]] if label is not None else []
    lines += [[base, *(f"{float(3 * node(base, Fraction(k))):.2f}" for k in offsets)] for base in bases]
    return "".join(delimiter.join(line).strip(" ") + "\n" for line in lines)


def plus(base, offset):
    return Fraction(base) + offset


TENS, TENTHS = list(map(str, range(10))), [f".0{k}" for k in range(10)]


@pytest.mark.parametrize(
    ("text", "count"),
    [
        (folded("T", ["0", "10", "20"], TENS, plus), 30),
        (folded("", ["0", "10", "20"], TENS, plus), 30),
        (folded("", ["0", "10", "20"], TENS, plus, ","), 30),
        (folded("T", ["-20", "-10", "0"], [*TENS, "10"], plus), 31),
        (folded("T", ["-20", "-10", "0"], ["0", *(f"-{k}" for k in range(1, 10))], plus), 30),
        (folded("T", ["-20", "-10", "0"], list(map(str, range(-10, 1))), plus), 31),
        (folded("z", ["-0.2", "-0.1", "-0.0"], TENTHS, lambda base, k: Fraction(base) - k), 30),
        (folded("T", ["0", "100", "200"], ["0", "20", "40", "60", "80"], plus, ";"), 15),
    ],
    ids=range(8),
)
def test_a_folded_table_is_offered_and_read_in_full(text, count):
    problem = read(text, unfold=True).problem()
    assert len(problem) == count and list(problem.values) == [3 * node for node in problem.nodes]
    assert "--unfold" in " ".join(read(text).notes)


def test_unfolding_without_headings_warns_or_refuses():
    table = read(folded(None, ["0", "10", "20"], TENS, plus), unfold=True)
    assert list(table.nodes()) == list(range(30)) and "1 apart" in table.warnings[0]
    with pytest.raises(InputError, match="cannot be unfolded"):
        read("0 1 2 3\n1 2 3 5\n5 6 7 9\n", unfold=True)


def test_the_thermocouple_table_has_every_degree(shared_data):
    table = read_table(shared_data / "type_k.tab", ReadOptions(unfold=True))
    assert list(table.nodes()) == list(range(-270, 1373)) and table.x_name == "°C"
    values = list(table.problem().values)
    assert values == sorted(values)
    assert "--unfold" in " ".join(read_table(shared_data / "type_k.tab").notes)
