import json

import pytest

from newtongui.study.grid import Grid, Sheet
from newtonhra import InputError, LimitError

SHEET = Sheet(("1", "2"), ("10", "20"), (("a", "b"), ("c", "d")), ("T", "p", "h"))


def test_a_block_writes_headings_and_cells_and_grows_the_table():
    sheet = SHEET.with_block(0, 2, [["21", "30"], ["B"], [], ["e", "f"]])
    assert sheet.block(range(4), range(4)) == [
        ["", "10", "21", "30"],
        ["1", "a", "B", ""],
        ["2", "c", "d", ""],
        ["", "", "e", "f"],
    ]


def test_an_edit_shares_the_rows_that_it_leaves():
    before = Grid((SHEET,))
    assert before.with_sheet(SHEET.with_block(1, 1, [["a"]])) is before
    assert before.cells_not_in(before.with_sheet(SHEET.with_block(1, 1, [["z"]]))) == 2
    assert before.cells_not_in(None) == 4


def test_rows_and_columns_are_removed_and_swapped():
    assert SHEET.without([0], [1]) == Sheet(("2",), ("10",), (("c",),), SHEET.names)
    assert SHEET.transposed() == Sheet(("10", "20"), ("1", "2"), (("a", "c"), ("b", "d")), ("p", "T", "h"))


def test_growing_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="4,000,000 cells"):
        SHEET.with_block(3000, 3000, [["1"]])


def test_json_keeps_every_table():
    grid = Grid((SHEET, Sheet(("1/3",), ("5",), (("",),), own_lists=True)), active=1)
    assert Grid.from_json(json.loads(json.dumps(grid.to_json()))) == grid


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x": [1, 2]}, '"x" in table 1'),
        ({"cells": [["a", "b"]]}, "one list for each"),
        ({"cells": [["a", "b"], ["c"]]}, "row 2 of table 1"),
        ({"names": ["T"]}, "must hold 3 texts"),
        ({"own_lists": 1}, "true or false"),
    ],
)
def test_damage_is_named(change, message):
    content = Grid((SHEET,)).to_json()
    content["tables"][0].update(change)
    with pytest.raises(InputError, match=message):
        Grid.from_json(content)
