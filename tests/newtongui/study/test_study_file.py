import errno
import json
import os
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtongui.resource_files import resource_path
from newtongui.study import ColumnRole, Grid, Stated, Study
from newtongui.study.examples import EXAMPLES, load_example
from newtongui.study.file_format import is_study_file, load_study, save_study
from newtongui.study.snapshot import Snapshot
from newtonhra.errors import InputError

VERSION_1 = Path(__file__).parent / "data" / "version1.newton"
VERSION_2 = VERSION_1.with_name("version2.newton")
NAMES = [name for section in EXAMPLES.values() for name in section]


def test_a_file_of_version_1_still_opens():
    assert load_study(VERSION_1) == Study(
        (("0", "0.10", "1/3", "oops", ""), ("1", "-2.5e-400", "3", "4", ""), ("0.5", "", "", "", "")),
        ("time", "höhe <m>", "slope"),
        bytes([0, 1, 0, 0, 0]),
        ("", "", "-1e-18", "", ""),
        formula="sin(x)",
        time_axis={"origin": "2009-04-01T00:00:00", "unit": "seconds", "date_order": None},
        title="Kept as written by version 1",
        notes=("A note.",),
        settings={"interpolant": {"window": 2}, "a-later-panel": {"kept": [1, 0.5, None]}},
    )


def test_a_file_of_version_2_opens_and_is_saved_again_byte_for_byte(tmp_path):
    dates = {"origin": "2009-04-01T00:00:00", "unit": "seconds", "date_order": None}
    study = load_study(VERSION_2)
    assert study == Study(
        (
            ("0", "60", "120"),
            ("1", "", "3"),
            ("5", "6.0", "oops"),
            ("", "1/3", ""),
            ("0.1", "2%", ""),
            ("", "7", ""),
        ),
        ("time", "east", "höhe <m>", "slope", "u(time)", "spare"),
        bytes([0, 0, 1]),
        ("", "1e-18", ""),
        formula="sin(x)",
        time_axis=dates,
        title="Kept as written by version 2",
        notes=("A note.",),
        settings={"interpolant": {"window": "auto", "breaks": ["2009-04-01T00:01:30"], "log": "y"}},
        roles=(
            ColumnRole("node", stated=Stated("", limits=True)),
            ColumnRole("value"),
            ColumnRole("value", shown=True, stated=Stated("0.5%")),
            ColumnRole("derivative", of=2, order=1),
            ColumnRole("uncertainty", of=0),
            ColumnRole("unused", time_axis=dates),
        ),
        active=2,
        other_moves={(0, True): ("0.5", "", ""), (2, True): ("-1", "", ""), (2, False): ("", "1/7", "")},
    )
    save_study(study, tmp_path / "again.newton")
    assert (tmp_path / "again.newton").read_text() == VERSION_2.read_text()


@pytest.mark.parametrize(
    "path", [VERSION_1, *resource_path("examples").glob("*.newton")], ids=lambda p: p.stem
)
def test_an_older_study_loses_nothing_when_it_is_saved_in_the_present_version(tmp_path, path):
    save_study(load_study(path), tmp_path / "new.newton")
    assert json.loads((tmp_path / "new.newton").read_text())["version"] == 2
    assert load_study(tmp_path / "new.newton") == load_study(path)


def test_a_two_way_table_is_saved_with_a_line_for_each_row(tmp_path):
    grid = Grid.empty(2, 2)
    grid = grid.with_sheet(grid.sheet.with_block(0, 0, [["", "1", "2"], ["5", "é", ""], ["6", "0.10", "4"]]))
    save_study(study := Study.of(grid=grid), tmp_path / "grid.newton")
    assert load_study(tmp_path / "grid.newton") == study
    assert '["0.10", "4"]' in [line.strip() for line in (tmp_path / "grid.newton").read_text().splitlines()]


@given(st.lists(st.tuples(st.text(), st.text(), st.text(), st.booleans()), max_size=5), st.text())
def test_any_cells_come_back_as_typed(tmp_path, rows, text):
    x, y, dy, excluded = zip(*rows, strict=True) if rows else [()] * 4
    study = Study.of(x, y, [dy], excluded=bytes(excluded), title=text, formula=text, notes=(text,))
    save_study(study, tmp_path / "any.name")
    assert is_study_file(tmp_path / "any.name")
    assert load_study(tmp_path / "any.name") == study


def test_the_manual_s_example_opens(tmp_path):
    manual = (Path(__file__).parents[3] / "docs" / "studies.md").read_text("utf-8")
    (tmp_path / "a.newton").write_text(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1], "utf-8")
    snapshot = Snapshot(load_study(tmp_path / "a.newton"))
    assert (snapshot.rows(), snapshot.deltas()) == ([0, 1, 3], ["0", "1e-12", "0"])


def changed(**fields):
    return json.dumps(json.loads(VERSION_1.read_text()) | fields).encode()


def second(**fields):
    return json.dumps(json.loads(VERSION_2.read_text()) | fields).encode()


def columns(*more):
    return second(columns=[{"name": "x", "role": "node"}, *more], rows=[], active=None)


F = {"name": "f", "role": "value"}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (VERSION_1.read_bytes()[:-30], "it ends too early, at line"),
        (b'{\n"format" 1}', "not valid JSON, at line 2, column 10"),
        (b"{\xff}", "byte 2 is not UTF-8"),
        (b"[" * 200_000, "nested too deeply"),
        (b"9" * 5_000, "integer that is too long"),
        (b'{"cells": []}', "is not a NewtonGUI study"),
        (changed(version=3), "saved by a newer NewtonGUI, in version 3"),
        (changed(version="1"), '"version" must be a whole number'),
        (changed(names=["x"]), '"names" must name'),
        (changed(rows=None), '"rows" is missing'),
        (changed(rows=[["1", "2"]]), "row 1 must be an object"),
        (changed(rows=[{"node": 0.1, "value": "1"}]), '"node" in row 1 must be text'),
        (changed(rows=[{"node": "1", "value": "1", "derivatives": ["1", "2"]}]), "row 1 has more cells"),
        (changed(rows=[{"node": "1", "value": "1", "delta": "big"}]), '"delta" in row 1 cannot be used'),
        (changed(settings={"interpolant": 3}), '"interpolant" in the settings must be an object'),
        (changed(settings={"a": {"b": float("nan")}}), "'NaN' is not a finite number"),
        (changed(time_axis={"origin": "2000-01-01"}), '"unit" in "time_axis" is missing'),
        (changed(time_axis={"origin": "2000-01-01", "unit": "moons"}), '"time_axis" cannot be used'),
        (columns(), '"columns" must hold the nodes and a column of values'),
        (columns("f"), "column 2 must be an object"),
        (columns({"name": "f", "role": "friend"}), '"role" in column 2 must be one of'),
        (columns(F, {"name": "t", "role": "node"}), "the first column, and no other"),
        (columns(F, {"name": "d", "role": "derivative", "of": 1}), '"of" in column 3 must be'),
        (columns(F, {"name": "u", "role": "uncertainty", "of": 9}), '"of" in column 3 must be'),
        (columns(F | {"uncertainty": 0.1}), '"uncertainty" in column 2 must be text'),
        (second(active=4), '"active" must be the number of a column of values'),
        (second(active=True), '"active" must be a whole number'),
        (second(rows=[{}]), '"cells" in row 1 is missing'),
        (second(rows=[{"cells": [1]}]), '"cells" in row 1 must be a list of texts'),
        (second(rows=[{"cells": [""] * 7}]), '"cells" in row 1 has more entries'),
        (second(rows=[{"cells": [], "absolute": ["far"]}]), '"absolute" in row 1 cannot be used'),
        (second(grid={"tables": []}), 'damaged: "grid" must be'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_damaged_or_newer_file_gets_a_message_with_cause_and_place(tmp_path, content, message):
    (tmp_path / "bad.newton").write_bytes(content)
    with pytest.raises(InputError, match=re.escape(message)) as refusal:
        load_study(tmp_path / "bad.newton")
    assert "bad.newton" in str(refusal.value)


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    path = tmp_path / "study.newton"
    path.write_bytes(VERSION_1.read_bytes())

    def full(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        save_study(Study.of(["1"], ["2"]), path)
    assert path.read_bytes() == VERSION_1.read_bytes() and list(tmp_path.iterdir()) == [path]


def test_the_menu_lists_every_example_file():
    assert {path.stem for path in resource_path("examples").glob("*.newton")} == set(NAMES)


@pytest.mark.parametrize("name", [name for name in NAMES if load_example(name).grid is None])
def test_an_example_has_no_bad_cell_and_agrees_with_its_formula(name):
    from newtonhra.arithmetic.exact import parse_number
    from newtonhra.formula.function import Formula

    study = load_example(name)
    problem = Snapshot(study).problem()
    assert len(problem) == study.row_count and study.title and study.notes
    if study.formula:
        for text, exact in zip(study.columns[1], Formula(study.formula).texts(problem.nodes), strict=True):
            decimals = len(text.partition(".")[2]) or 15
            assert abs(parse_number(text) - parse_number(exact)) <= max(0.51 * 10.0**-decimals, 1e-15)
