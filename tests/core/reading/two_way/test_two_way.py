"""The four layouts of a two-way table, and what must not pass for one."""

from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra import InputError, LimitError
from newtonhra.reading import ReadOptions, find_two_way, read_pairs_text, read_two_way, read_two_way_text

X, Y = ("150", "200", "250"), ("100", "200")
CELLS = (("2776", "2769"), ("2875", "2871"), ("2974", "2971"))
ROWS = "150,2776,2769\n200,2875,2871\n250,2974,2971\n"
SPACED = ROWS.replace(",", "  ")
MATRIX = "2776 2769\n2875 2871\n2974 2971\n"
LONG = "".join(f"{x},{y},{CELLS[i][j]}\n" for j, y in enumerate(Y) for i, x in enumerate(X))
FIRST, SECOND = "150,2776\n200,2875\n250,2974\n", "150,2769\n200,2871\n250,2971\n"
UNNAMED = ("x", "y", "value")

PLAIN = {
    "a corner": ("T,100,200\n" + ROWS, ("T", "y", "value")),
    "both names": ("Enthalpy\nT\\p,100,200\n" + ROWS, ("T", "p", "Enthalpy")),
    "an empty corner": (",100,200\n" + ROWS, UNNAMED),
    "no corner": ("100,200\n" + ROWS, UNNAMED),
    "no corner, spaces": ("     100  200\n" + SPACED, UNNAMED),
    "a corner of words": ("T (C) \\ p  100  200\n" + SPACED, ("T (C)", "p", "value")),
    "units": ("T,100 kPa,200 kPa\n" + ROWS, ("T", "y (kPa)", "value")),
    "units between spaces": ("T  100 kPa  200 kPa\n" + SPACED, ("T", "y (kPa)", "value")),
    "named headings": ("T,p=100,p=200\n" + ROWS, ("T", "p", "value")),
    "units on rows": (",100,200\n" + ROWS.replace("0,2", "0 °C,2"), ("x (°C)", "y", "value")),
    "a row of units": ("T,100,200\n°C,kJ/kg,kJ/kg\n" + ROWS, ("T", "y", "value")),
    "headings in a comment": ("# T 100 200\n" + SPACED, ("T", "y", "value")),
    "a margin": (
        ",,Pressure,\n,T,100,200\n" + "".join(f",{r}\n" for r in ROWS.split()),
        ("T", "Pressure", "value"),
    ),
    "markdown": (
        "| T | 100 | 200 |\n|---|---|---|\n"
        + "".join(f"| {r.replace(',', ' | ')} |\n" for r in ROWS.split()),
        ("T", "y", "value"),
    ),
    "from pandas": ("p,100,200\nT,,\n" + ROWS, ("T", "p", "value")),
    "named values": ("T,h (100 kPa),h (200 kPa)\n" + ROWS, ("T", "y (kPa)", "value")),
    "long": ("T,p,h\n" + LONG, ("T", "p", "h")),
    "long, no names": (LONG, UNNAMED),
    "long, for gnuplot": (
        "# T p h\n" + LONG.replace(",", " ").replace("2974\n", "2974\n\n"),
        ("T", "p", "h"),
    ),
    "blocks": (f"p = 100 kPa\nT,h\n{FIRST}\np = 200 kPa\nT,h\n{SECOND}", ("T", "p (kPa)", "h")),
    "blocks under comments": (f"# Table 1: p=100\n{FIRST}# Table 2: p=200\n{SECOND}", ("x", "p", "value")),
    "blocks between spaces": (
        f"100 kPa\n{FIRST}200 kPa\n{SECOND}".replace(",", " "),
        ("x", "y (kPa)", "value"),
    ),
    "axes": (f"# p vector (kPa)\n100 200\n# T vector\n150 200 250\n\n# h\n{MATRIX}", ("T", "p (kPa)", "h")),
    "axes with labels": (f"T: 150 200 250\np: 100 200\n{MATRIX}", ("T", "p", "value")),
    "bare axes": (f"150 200 250\n\n100 200\n\n{MATRIX}", UNNAMED),
}


@pytest.mark.parametrize("case", PLAIN)
def test_layouts(case):
    text, names = PLAIN[case]
    for found in (read_two_way_text(text), find_two_way(text)):
        table = found.table
        assert (table.x, table.y, table.cells, table.names) == (X, Y, CELLS, names)
        assert (len(found.tables), table.own_lists, found.warnings) == (1, False, ())


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1,2\n2,4\n3,9\n",
        "t,a,b\n1,2,3\n2,4,5\n3,9,7\n",
        "1,2,3\n2,4,5\n3,9,7\n4,11,13\n",
        "t,ch1,ch2,ch3\n1,2,3,4\n2,4,5,5\n3,9,7,6\n",
        "Date,3 Mo,6 Mo\n2024-01-30,5.4,5.2\n2024-01-31,5.4,5.3\n",
        "year,month,co2\n2020,1,413\n2020,2,414\n2021,1,415\n2021,2,416\n",
        f"Run 1\n{FIRST}\nRun 2\n{SECOND}",
        "t,flag,y\n1,0,5\n2,0,6\n3,1,7\n4,1,9\n",
        "t v0\n0 510\n0.01 -590\n0.02 -541 7\n0.03 -500\n",
        "t a b\n0 510\n0.01 -590 1\n0.02 -541 7\n",
        "t,a,b,c\n?,1.2,2.6,3.9\n2,2.3,5.2,7.5\n3,3.9,7.4,10.8\n",
        "1O,2,3\n20,4,5\n30,5,9\n",
        "",
    ],
)
def test_ordinary_tables_are_not_plainly_two_way(text):
    assert find_two_way(text) is None


def test_only_one_of_the_real_tables_is_plainly_two_way(shared_data):
    files = [*shared_data.iterdir(), *(Path(__file__).parents[3] / "cases").rglob("*.*")]
    assert {path.name for path in files if find_two_way(path)} == {"Cp_Ct_Cq.txt", "two_way.csv"}


def test_rising_rows_under_headings_are_not_taken_for_axes():
    table = read_two_way_text("T,10,20\n1,10,20\n2,20,40\n3,30,60\n").table
    assert (table.x, table.y) == (("1", "2", "3"), ("10", "20"))


@given(st.integers(2, 5), st.integers(2, 5), st.sampled_from([",", " ", "\t"]), st.booleans())
def test_no_shape_makes_one_layout_pass_for_another(height, width, mark, rising):
    x, y = tuple(str(i + 1) for i in range(height)), tuple(str(10 * j + 10) for j in range(width))
    cells = tuple(tuple(str(int(a) * int(b) + 7 if rising else (int(a) * int(b)) % 7) for b in y) for a in x)
    rows = [(a, *line) for a, line in zip(x, cells, strict=True)]
    columns = [list(zip(x, column, strict=True)) for column in zip(*cells, strict=True)]
    for lines in (
        [("T", *y), *rows],
        [y, *rows],
        [("T", *y), *rows, (), ("T", *y), *rows],
        [(a, b, f) for b, column in zip(y, columns, strict=True) for a, f in column],
        [line for b, column in zip(y, columns, strict=True) for line in [(f"p={b}",), *column]],
        [("# columns",), y, ("# rows",), x, (), *cells],
    ):
        table = read_two_way_text("\n".join(map(mark.join, lines))).table
        assert (table.x, table.y, table.cells) == (x, y, cells)


def test_the_rotor_tables(shared_data):
    found = read_two_way(shared_data / "Cp_Ct_Cq.txt")
    assert found.table.names == ("TSR", "Pitch angle (deg)", "Power coefficient")
    assert (len(found.table.x), found.table.y[0], found.table.cells[0][1]) == (26, "-5.0", "0.009813")
    assert "--table: 1 (Power coefficient), 2 (Thrust coefficient) and 3 (Torque" in found.warnings[0]
    for other in (
        read_two_way(shared_data / "Cp_Ct_Cq.txt", ReadOptions(table=2)),
        read_two_way(shared_data / "Cp_Ct_Cq.txt", z="thrust"),
    ):
        assert (other.table.cells[0][0], other.warnings) == ("0.128717", ())


def test_blanks_marks_and_decimal_commas():
    table = read_two_way_text(
        "T;0,5;1,5;2,5\n1;1,25;;-999\n2;NaN;n/a;3,50\n3;4\n", ReadOptions(missing=("-999",))
    ).table
    assert table.y == ("0.5", "1.5", "2.5")
    assert table.cells == (("1.25", "", ""), ("", "", "3.50"), ("4", "", ""))


def test_blanks_between_spaces_are_placed_by_their_column():
    text = "T     100   200   300\n150  2776  2769  2761\n200        2871  2866\n250  2974        2968\n"
    assert read_two_way_text(text).table.cells[1:] == (("", "2871", "2866"), ("2974", "", "2968"))
    with pytest.raises(InputError, match="line 3 are blank"):
        read_two_way_text("T 100 200 300\n150 2.776 27.6 2761.15\n200 1.1234567 2\n250 1 2 3\n")


def test_each_y_keeps_its_own_list():
    table = read_two_way_text("p = 1\n10,1\n20,2\n30,\n\np = 2\n15,3\n20.0,4\n30,5\n").table
    assert (table.x, table.own_lists) == (("10", "15", "20", "30"), True)
    assert table.cells == (("1", ""), ("", "3"), ("2", "4"), ("-", "5"))


def test_columns_of_the_long_form_are_chosen_by_name_or_number():
    text = "phase,p,T,v,h\n" + "".join(
        f"gas,{y},{x},0.5,{CELLS[i][j]}\n" for j, y in enumerate(Y) for i, x in enumerate(X)
    )
    assert [table.names for table in read_two_way_text(text).tables] == [("p", "T", "v"), ("p", "T", "h")]
    for x, y, z in (("t", "p", "h"), ("3", "2", "5")):
        assert read_two_way_text(text, ReadOptions(x=x, y=(y,)), z=z).table.cells == CELLS
    with pytest.raises(InputError, match="no column of numbers 's' for --z"):
        read_two_way_text(text, z="s")


def test_lists_that_run_the_other_way_name_the_options_that_turn_them():
    text = "p,T,h\n" + "".join(f"{p},{10 * k + p},{k}\n" for p in (1, 2, 3) for k in range(4))
    assert "give --x 2 --y 1" in read_two_way_text(text).warnings[0]


def test_a_sheet_for_each_y(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for j, y in enumerate(Y):
        sheet = book.create_sheet(f"{y} kPa")
        for row in [("T", "h"), *((int(x), int(cells[j])) for x, cells in zip(X, CELLS, strict=True))]:
            sheet.append(row)
    book.save(tmp_path / "steam.xlsx")
    found = find_two_way(tmp_path / "steam.xlsx")
    assert (found.table.x, found.table.y, found.table.cells, found.warnings) == (X, Y, CELLS, ())


def test_a_number_in_the_corner_is_read_with_a_warning(tmp_path):
    found = read_two_way_text("0,100,200\n" + ROWS)
    assert found.table.cells == CELLS
    assert "--layout" in found.warnings[0]
    assert read_two_way_text("0,100,200\n" + ROWS, layout="grid").warnings == ()
    np.save(tmp_path / "grid.npy", np.array([[0, 1, 2], [1, 5, 6], [2, 7, 8.5]]))
    assert read_two_way(tmp_path / "grid.npy").table.cells[1] == ("7", "8.5")


def test_a_file_with_two_readings_names_the_option():
    text = "1,1,5\n2,1,6\n3,1,7\n4,2,8\n5,2,9\n6,2,9\n"
    with pytest.raises(InputError, match=r"--layout grid for .* or --layout long for"):
        read_two_way_text(text)
    assert read_two_way_text(text, layout="long").table.y == ("1", "2")
    assert len(find_two_way(text, insist=True).tables) == 2


def test_a_square_matrix_needs_to_be_told_its_rows():
    text = "# {}\n1 2\n# {}\n10 20\n\n5 6\n7 8\n"
    with pytest.raises(InputError, match=r"--transpose no if that is the one in line 2, or .* line 4"):
        read_two_way_text(text.format("a", "b"))
    for labels, transpose, x in (
        (("a", "b"), False, "1"),
        (("a", "b"), True, "10"),
        (("a (columns)", "b"), None, "10"),
    ):
        table = read_two_way_text(text.format(*labels), ReadOptions(transpose=transpose)).table
        assert (table.x[0], table.cells[0]) == (x, ("5", "6"))
    assert [table.x[0] for table in find_two_way(text.format("a", "b")).tables] == ["1", "10"]


def test_transpose_swaps_x_and_y():
    for case in ("a corner", "axes", "long", "blocks"):
        table = read_two_way_text(PLAIN[case][0], ReadOptions(transpose=True)).table
        assert (table.x, table.cells[1]) == (Y, ("2769", "2871", "2971"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T,100,200\n" + ROWS.replace("2871", "28x1"), "line 3"),
        ("T,100,200\n" + ROWS.replace("2875,2871", "oops,oops"), "line 3"),
        ("T,100,200\n" + ROWS.replace("200,", ","), "line 3"),
        ("T,p,h\n" + LONG + "150,100,1\n", "two values at T = 150, p = 100: in line 2 and in line 8"),
        ("T,p,h\n" + LONG + "150,,1\n", "no y in line 8"),
        ("T,100,200\n" + ROWS.replace("2871", "2871,9"), "more values than the 2 headings in line 3"),
        ("t,a,b\n1,2,3\n2,4,5\n3,9,7\n4,1,1\n", "does not look like a two-way table"),
        ("1 2 3\n10 20 30 40\n1 2 3 4\n2 3 4 5\n4 5 6 7\n", "--layout axes for .* or --layout grid"),
        ("x,y\n1,2\n3,4\n", "There is no two-way table here"),
        ("x,y,z\n1,2,3\n4,5,1\n2,9,4\n3,1,1\n", "does not look like a two-way table"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(InputError, match=message):
        read_two_way_text(text)


def test_rows_after_a_blank_line_or_a_comment_belong_to_the_table():
    for gap in ("\n", "# measured again\n"):
        assert read_two_way_text("T,100,200\n" + ROWS.replace("250,", gap + "250,")).table.cells == CELLS


def test_rows_cut_off_by_text_are_named():
    for text in ("T,p,h\n" + LONG + "oops,oops,1\n300,100,1\n", "T,100,200\n" + ROWS + "oops\n300,1,1\n"):
        assert "Did not use the numbers in line" in read_two_way_text(text).warnings[0]


def test_a_row_without_a_number_for_x_is_named():
    found = read_two_way_text(f"p = 1\nT,h\nSat.,2675\n{FIRST}\np = 2\nT,h\n{SECOND}")
    assert (found.table.cells, found.warnings) == (CELLS, ("Left out line 3, which has no number for x.",))


def test_too_many_cells_are_refused():
    text = "T," + ",".join(map(str, range(4001))) + "\n" + "".join(f"{k},1,2\n" for k in range(1000))
    with pytest.raises(LimitError, match="4,000,000 cells"):
        read_two_way_text(text)


def test_points_keep_their_order_and_follow_their_names():
    pairs = read_pairs_text("p,T\n1,5\n\n1,5\n0.5,4\n", ("T", "p"))
    assert (pairs.x.texts(), pairs.y.texts()) == (["5", "5", "4"], ["1", "1", "0.5"])
    assert read_pairs_text("7.3 -1").y.texts() == ["-1"]
    for text, message in (
        ("1,2\n3,\n", "line 2 needs an x and a y"),
        ("1,2\na,b\n", "line 2"),
        ("", "no points"),
    ):
        with pytest.raises(InputError, match=message):
            read_pairs_text(text)
