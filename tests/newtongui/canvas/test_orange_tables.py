import math

import numpy as np
from Orange.data import ContinuousVariable, DiscreteVariable, Domain, Table, TimeVariable

from newtongui.canvas.orange_tables import from_orange, to_orange
from newtongui.workflow.packing import unpack_data

PACKED = {
    "names": ["x", "y", "k", "note"],
    "columns": [
        ["1700000000000000001", "1/3", "0.1", "0"],
        ["4.2e+735", "-1e-400", "inf", ""],
        ["0", "1", "2", "3"],
        ["a", "", "c/d", "1"],
    ],
}


def test_what_a_double_cannot_hold_is_unknown_or_rounded_and_also_given_as_text():
    table = to_orange(PACKED, "result")
    assert table.get_column("x").tolist() == [1.7e18, 1 / 3, 0.1, 0]
    assert np.isnan(table.get_column("y")).all()
    assert [variable.name for variable in table.domain.metas] == ["x (exact)", "y (exact)", "note"]
    assert from_orange(table) is PACKED


def test_every_digit_survives_a_selection_of_rows():
    rows = [3, 0, 1]
    back = from_orange(to_orange(PACKED, "result")[rows])
    assert back == {**PACKED, "columns": [[column[row] for row in rows] for column in PACKED["columns"]]}


def test_a_number_that_was_changed_outranks_its_old_text():
    table = to_orange(PACKED, "result").copy()
    with table.unlocked():
        table.X[1, :2] = 0.25, 7
    assert [column[:2] for column in from_orange(table)["columns"][:2]] == [
        ["1700000000000000001", "0.25"],
        ["4.2e+735", "7"],
    ]


def test_dates_categories_and_unknowns_are_read_as_in_a_file():
    domain = Domain(
        [DiscreteVariable("site", ["a"]), TimeVariable("day", have_date=True), ContinuousVariable("level")]
    )
    table = Table.from_list(domain, [[0, 0, 0.1], [0, 86_400, math.nan], [0, 3 * 86_400, 1.008]])
    data = unpack_data(from_orange(table))
    assert (data.x_texts, data.y_texts) == (("0", "3"), (("0.1", "1.008"),))
    assert str(data.time_axis) == "days since 1970-01-01"
    assert "row 2" in data.warnings[0]
