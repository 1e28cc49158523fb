import errno
import json
import os
import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtongui.resource_files import resource_path
from newtongui.study.contents import Study
from newtongui.study.examples import EXAMPLES, load_example
from newtongui.study.file_format import is_study_file, load_study, save_study
from newtongui.study.snapshot import Snapshot
from newtonhra.errors import InputError

VERSION_1 = Path(__file__).parent / "data" / "version1.newton"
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
        (changed(version=2), "saved by a newer NewtonGUI, in version 2"),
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


@pytest.mark.parametrize("name", NAMES)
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
