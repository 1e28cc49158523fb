from fractions import Fraction

import pytest

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, paste_grid, read_points, read_points_text, read_text


@pytest.mark.parametrize("text", ["3\n0.5\n3", "at\r\n3\r\n0,5\r\n3\r\n", "3, 0.5, 3", "3 1/2 3", "3;0,5;3"])
def test_points_keep_their_order_and_repeats(text):
    assert list(read_points_text(text)) == [3, Fraction(1, 2), 3]


def test_points_come_from_the_column_named_like_the_nodes(tmp_path):
    (path := tmp_path / "at.csv").write_text("id,T\n1,7\n2,8\n")
    assert list(read_points(path, read_text("t,y\n0,1"))) == [7, 8]
    assert list(read_points(path, None, ReadOptions(x=2))) == [7, 8]
    assert "column 1" in read_points(path).warnings[0]


def test_points_follow_the_conventions_of_their_table():
    table = read_text("t;y\n13/01/2024;0,5\n15/01/2024;1")
    assert list(read_points_text("01/02/2024\n2024-01-14\n7", table)) == [19, 1, 7]
    assert list(read_points_text("2024-01-13 12:00", table)) == [Fraction(1, 2)]
    assert list(read_points_text("1,5\n2,125", table)) == [1.5, 2.125]
    assert table.point("1,5") == table.point("1.5") == 1.5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1\nabc\n2", "line 2"),
        ("1\nNA\n2", "line 2 is missing"),
        ("0.5 abc", "'abc'"),
        ("1,5\n2,5", "one point or two columns"),
        ("2024-01-01", "date"),
        ("", "no rows"),
    ],
)
def test_bad_points(text, message):
    with pytest.raises(InputError, match=message):
        read_points_text(text)


@pytest.mark.parametrize(
    ("text", "header", "cells"),
    [
        ("", None, []),
        ("abc", None, [["abc"]]),
        ("1,50\r\n2,5\r\n", None, [["1.50"], ["2.5"]]),
        ("1\n\n3\n", None, [["1"], [""], ["3"]]),
        ("1\t2,5\n2\tabc\n3\t\n", None, [["1", "2.5"], ["2", "abc"], ["3", ""]]),
        ("1\tn/a\n\t−1.0D3", None, [["1", ""], ["", "-1.0e3"]]),
        ("a b\t1 2", None, [["a b", "1 2"]]),
        ("t\tv\n2024-01-01\t1,008", ["t", "v"], [["2024-01-01", "1,008"]]),
        ("Title\nx,y\n1,2\n1,2", ["x", "y"], [["1", "2"], ["1", "2"]]),
        ("1.008\t0,5", None, [["1008", "0.5"]]),
    ],
)
def test_paste_keeps_what_it_cannot_read(text, header, cells):
    grid = paste_grid(text)
    assert (grid.header, grid) == (header, cells)
