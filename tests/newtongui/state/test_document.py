import random
from fractions import Fraction

import pytest

from newtongui.state import document as document_module
from newtongui.state.document import Document, Part
from newtongui.study.contents import Study
from newtongui.study.snapshot import Snapshot
from newtonhra.errors import Cancelled, InputError, LimitError


@pytest.fixture
def document(qapp):
    document = Document(Study.of(["0", "1", "2"], ["1.50", "2.25", "3.75"]))
    document.changes = []
    document.changed.connect(document.changes.append)
    return document


def test_a_change_says_what_it_touched(document):
    document.set_cell(0, 0, "-1")
    document.set_cell(0, 1, "7")
    document.set_deltas({1: "1e-20"})
    document.set_formula("x")
    document.set_settings("panel", {"a": 1, "b": None})
    document.set_settings("panel", {"a": 1, "b": 2})
    edited = Part.CELLS | Part.CURVE
    parts = [
        Part.NODES | edited,
        Part.VALUES | edited,
        Part.DELTAS,
        Part.FORMULA,
        Part.SETTINGS,
        Part.SETTINGS,
    ]
    assert [change.parts for change in document.changes] == parts
    assert document.changes[-1].settings == {("panel", "b")}


def test_a_command_that_changes_nothing_is_no_undo_step(document):
    document.set_cell(0, 1, "1.50")
    document.set_deltas({0: ""})
    document.set_formula("")
    assert (document.changes, document.undo_text, document.is_modified) == ([], None, False)


def test_each_drag_is_one_undo_step(document):
    start = document.study
    for last in "12":
        for step in "345":
            document.move_node(1, value=step + last)
        document.end_merge()
    assert all(change.live for change in document.changes)
    document.undo()
    assert document.study.columns[1][1] == "51"
    document.undo()
    assert document.study is start and not document.is_modified
    document.redo()
    document.redo()
    assert document.study.columns[1][1] == "52" and document.redo_text is None


def test_a_batch_is_one_signal_and_an_error_discards_it(document):
    with document.batch("change θ"):
        document.set_settings("perturbation", {"theta": "1e-3"})
        document.set_deltas({0: "1e-3"})
    assert [change.parts for change in document.changes] == [Part.DELTAS | Part.SETTINGS]
    before = document.study
    with pytest.raises(LimitError), document.batch("too much"):
        document.set_cell(0, 0, "9")
        document.set_cell(1_000_000, 0, "9")
    assert document.study is before and document.undo_text == "change θ"


def test_history_forgets_its_oldest_steps_rather_than_fill_the_memory(document, monkeypatch):
    monkeypatch.setattr(document_module, "MAX_UNDO_CELLS", 7)
    for value in "456":
        document.set_cell(0, 1, value)
    for _ in range(3):
        document.undo()
    assert document.study.columns[1][0] == "4"


def test_unchanged_data_give_the_same_problem_and_unchanged_nodes_the_same_nodes(document):
    problem = document.snapshot.problem()
    assert problem.values.resolution == Fraction(1, 100)
    document.set_deltas({2: "0.1"})
    assert document.snapshot.problem() is problem
    assert document.snapshot.deltas() == ["0", "0", "0.1"]
    document.set_cell(1, 1, "1/3")
    assert document.snapshot.problem().nodes is problem.nodes
    assert document.snapshot.problem().values[1] == Fraction(1, 3)


def test_faulty_rows_are_left_out_with_their_reasons():
    rows = [
        ("0", "1", "", ""),
        ("", "", "", ""),
        ("0.0", "2", "", ""),
        ("1,5", "2", "", ""),
        ("2", "", "", ""),
        ("3", "nan", "", ""),
        ("4", "1", "", "5"),
        ("bad but excluded", "1", "", ""),
        ("1e-400", "1e99", "2", ""),
    ]
    x, y, *slopes = zip(*rows, strict=True)
    checked = Snapshot(Study.of(x, y, slopes).with_excluded([range(7, 8)], True)).checked()
    assert checked.faults == {
        2: (0, "its node repeats that of row 1"),
        3: (0, "'1,5' is not a number (write decimals with a point)"),
        4: (1, "it has no value"),
        5: (1, "'nan' is not a number"),
        6: (2, "it has a higher derivative, but none of order 1"),
    }
    assert (checked.rows, checked.problem.size, checked.problem.nodes.place(1)) == ([0, 8], 3, "row 9")
    assert checked.warning.startswith("Row 3 is left out") and "4 other rows" in checked.warning


def test_no_usable_row_is_an_error_that_names_the_cause():
    with pytest.raises(InputError, match="Row 1 is left out: it has no value"):
        Snapshot(Study.of(["1"], [""])).problem()


def test_a_cancelled_check_leaves_the_next_one_whole(document):
    def cancel(fraction, stage):
        raise Cancelled

    with pytest.raises(Cancelled):
        document.snapshot.problem(cancel)
    assert document.snapshot.checked_if_ready() is None
    assert len(document.snapshot.problem()) == 3


def test_reusing_earlier_work_never_changes_the_outcome():
    rng = random.Random(4)
    snapshot = Snapshot(Study.of())
    for _ in range(1500):
        study = snapshot.study
        row = rng.randint(0, study.row_count)
        span = [range(row, min(row + 2, study.row_count))]
        text = rng.choice(["", "x", "0.5", "1/2", *"0123456789"])
        edits = [
            *[study.with_cell(row, column, text) for column in (0, 1) * 4],
            study.with_rows_inserted(row),
            study.with_rows_removed(span),
            study.with_excluded(span, rng.random() < 0.3),
            study.with_rows_ordered(rng.sample(range(study.row_count), study.row_count)),
        ]
        snapshot = Snapshot(rng.choice(edits), snapshot)
        if rng.random() < 0.7:
            reused, fresh = snapshot.checked(), Snapshot(snapshot.study).checked()
            assert (reused.problem, reused.rows, reused.faults) == (fresh.problem, fresh.rows, fresh.faults)


def test_a_question_is_no_unsaved_work_but_a_long_list_or_an_option_is(document):
    document.set_settings("interpolant", {"points": "1.5", "targets": ""})
    document.set_settings("surface", {"x": "2"})
    assert not document.is_modified
    for change in {"points": "1.5 " * 100}, {"log": "y"}:
        document.set_settings("interpolant", change)
        assert document.is_modified
        document.undo()
    document.set_cell(0, 1, "7")
    assert document.is_modified
