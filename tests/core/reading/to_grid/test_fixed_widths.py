import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, read_text

# Made-up values in the layout of the IERS finals: dates that touch, flags on signs, blanks, an empty tail.
FINALS = """\
23 930 60217.00 I  0.301100 0.000011  0.330100 0.000012  I 0.0012000 0.0000100  0.1000 0.0070  I
2310 1 60218.00 I  0.301200 0.000011  0.330200 0.000012  I-0.0003000 0.0000100 -0.2000 0.0070  I
231010 60227.00 I -0.001300 0.000011  0.330300 0.000012  I-0.0014000 0.0000100                 P
24 1 8 60317.00 P  0.101400 0.000011  0.330400 0.000012  P 0.0025000 0.0000100  0.4000 0.0070  P
24 1 9 60318.00
"""


def read(text, **options):
    return read_text(text, ReadOptions(**options))


@pytest.mark.parametrize("above", ["", "Earth orientation, made up\n\n", "# a remark\n", "5\n"])
def test_columns_that_touch_or_are_blank(above):
    table = read(above + FINALS, x=4, y=(2, 3, 6, 11, 13))
    assert table.y_texts == (
        ("9", "10", "10", "1", "1"),
        ("30", "1", "10", "8", "9"),
        ("0.301100", "0.301200", "-0.001300", "0.101400", ""),
        ("0.0012000", "-0.0003000", "-0.0014000", "0.0025000", ""),
        ("0.1000", "-0.2000", "", "0.4000", ""),
    )
    assert "fixed widths 2,2,2,9," in " ".join(table.notes)


def test_signs_that_always_touch():
    table = read("x y z\n 1.0E+00-2.5E-01-3.0E+00\n 2.0E+00-3.5E-01-4.0E+00\n", y="z")
    assert table.y_texts == (("-3.0E+00", "-4.0E+00"),)


def test_names_are_placed_over_their_columns():
    text = "   t      a      b\n 1.0   10.5   20.5\n 2.0          21.5\n 3.0   12.5       \n"
    assert read(text, y="b").y_texts == (("20.5", "21.5"),)
    assert read(text, y="a").x_texts == ("1.0", "3.0")


@pytest.mark.parametrize("widths", [(4, 2, 5), "4,2,5", "4 2 5"])
def test_given_widths_part_what_nothing_else_can(widths):
    table = read("year mo level\n202310123.5\n202311124.5\n2023121 5.5\n", widths=widths, last_line=3, x="mo")
    assert (table.x_texts, table.y_texts) == (("10", "11"), (("123.5", "124.5"),))
    with pytest.raises(InputError, match="line 3"):
        read("202310123.5\n202311124.5\n2023121 5.5\n202313126.5\n", widths=widths, x=2)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n10 20\n100 200\n1000\n",
        "1 10\n2    20\n3 30\n4\n",
        "1 2 3\n2 4 6\n3 6\n",
        "  1    998.5\n  2  1 234.5\n  3    997.5\n",
    ],
)
def test_ragged_rows_are_not_taken_for_fixed_widths(text):
    try:
        account = " ".join(read(text).notes)
    except InputError as error:
        account = str(error)
    assert "fixed widths" not in account


@settings(max_examples=60, deadline=None, derandomize=True)
@given(st.lists(st.tuples(*[st.integers(-99_999, 999_999)] * 3), min_size=1, max_size=8))
def test_any_fortran_table_with_one_row_apart(rows):
    cells = [[f"{number / 100:.2f}" for number in row] for row in [(1, 2, 3), *rows]]
    text = "".join(f"{k:3}" + "".join(cell.rjust(7) for cell in row) + "\n" for k, row in enumerate(cells))
    assert read(text, x=1, y=(2, 3, 4)).y_texts == tuple(zip(*cells, strict=True))


@pytest.mark.parametrize("gap", [" ", "   "])
@pytest.mark.parametrize("flags", [("Am",) * 4, ("", "", "A", "Am"), ("*m", "", "m", ""), ("", "", "", "r")])
def test_flags_beside_a_time(flags, gap):
    rows = [
        f"2024-Jan-05 12:{10 * k:02} " + (flag.ljust(2) if gap != " " else flag) + f"{gap}{100 + k}.5 {k}.25"
        for k, flag in enumerate(flags)
    ]
    table = read(
        "\n".join(["Date Azi Elev", *(row.replace("  ", " ") if gap == " " else row for row in rows)])
    )
    assert (table.time_axis.origin, table.y_names, table.warnings) == ("2024-01-05T12:00:00", ("Azi",), ())
    assert table.y_texts == (("100.5", "101.5", "102.5", "103.5"),)


def test_the_label_of_a_header_is_no_flag():
    assert read("T 100 200 300\n150 2.5 27.6 1\n200 1.25 2\n250 1 2 3\n").x_texts == ("150", "200", "250")


@pytest.mark.parametrize("halves", [("AM", "PM"), ("am", "pm"), ("Am", "Pm"), ("a.m.", "p.m.")])
def test_halves_of_the_day_are_still_read(halves):
    table = read(f"12:30 {halves[0]} 1\n1:30 {halves[1]} 2\n", time_unit="hours")
    assert table.x_texts == ("0.5", "13.5")


@pytest.mark.parametrize("nodes", [["0", "1", "2", "3"], ["0.5", "1.5", "2.5", "3.5"]])
@pytest.mark.parametrize("tail", ["", "    7.25"])
def test_a_field_of_stars_is_a_cell_of_its_own(nodes, tail):
    values = ["1.25", "2.50", "********", "4.75"]
    text = "".join(f"{node:>4}{value:>8}{tail}\n" for node, value in zip(nodes, values, strict=True))
    with pytest.raises(InputError, match="value in line 3"):
        read(text)
    table = read(text, missing=("********",))
    assert table.x_texts == (*nodes[:2], nodes[3])
    assert table.y_texts == (("1.25", "2.50", "4.75"),)
