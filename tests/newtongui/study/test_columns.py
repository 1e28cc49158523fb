import random
from fractions import Fraction

import pytest

from newtongui.study import NODE, ColumnRole, Snapshot, Stated, Study, load_study, save_study
from newtonhra.errors import InputError


@pytest.fixture
def study():
    """x, then the values f and g. Each lacks a row that the other has."""
    study = Study.of(["0", "1", "2", "3"], ["0.0", "", "4.00", "9"]).with_values_added("g")
    return study.with_block(0, 2, [["1", "3", "", "7"]])


def test_each_column_uses_its_own_rows_and_a_blank_is_no_fault(study):
    snapshot = Snapshot(study)
    assert [snapshot.rows(column=column) for column in (1, 2)] == [[0, 2, 3], [0, 1, 3]]
    assert not snapshot.checked().faults
    assert (snapshot.curve()("1"), snapshot.curve(column=2)("2")) == (1, 5)


def test_a_bad_cell_keeps_its_row_out_of_its_own_column_alone(study):
    snapshot = Snapshot(study.with_cell(0, 2, "n/a"))
    assert snapshot.rows() == [0, 2, 3] and list(snapshot.checked(column=2).faults) == [0]


def test_each_row_keeps_its_last_written_digit(study):
    assert list(Snapshot(study).problem().values.last_digits.to_doubles()) == [0.1, 0.01, 1]


def test_switching_columns_keeps_settings_and_earlier_work(study):
    first = Snapshot(study.with_settings("interpolant", {"window": 2, "points": "1.5"}))
    curve = first.curve()
    second = Snapshot(first.study.with_active(2), first)
    assert second.study.settings == first.study.settings and second.curve()("1.5") == 4
    assert Snapshot(second.study.with_active(1), second).curve() is curve


def test_the_curve_is_made_again_only_when_what_makes_it_changes(study):
    snapshot = Snapshot(study)
    curve = snapshot.curve()
    for same in (
        study.with_cell(0, 2, "5"),
        study.with_moves(1, {0: "0.1"}, absolute=True),
        study.with_settings("interpolant", {"points": "1", "window": "many", "log": 3, "monotone": False}),
        study.with_stated(2, Stated("0.1")),
    ):
        assert Snapshot(same, snapshot).curve() is curve
    for other in study.with_cell(0, 1, "5"), study.with_settings("interpolant", {"window": 2}):
        assert Snapshot(other, snapshot).curve() is not curve


def test_a_late_worker_on_an_old_snapshot_does_not_displace_newer_work(study):
    old = Snapshot(study)
    new = Snapshot(study.with_cell(0, 1, "5"), old)
    problem = new.problem()
    assert old.problem().values[0] == 0
    assert Snapshot(new.study.with_deltas({0: "1"}), new).problem() is problem


def test_the_active_column_is_always_shown(study):
    assert study.shown_columns == (1, 2) and study.with_active(2).shown_columns == (1, 2)
    alone = study.with_shown(1, False)
    assert (alone.active, alone.shown_columns, alone.with_active(1).shown_columns) == (2, (2,), (1,))
    assert alone.with_shown(2, False) is alone


def test_the_last_column_of_values_and_the_nodes_cannot_go(study):
    with pytest.raises(InputError, match="its last one"):
        study.with_column_removed(1).with_column_removed(1)
    with pytest.raises(InputError, match="column of x"):
        study.with_column_removed(NODE)


def test_roles_and_moves_follow_their_columns_when_others_come_and_go(study):
    study = study.with_active(2).with_derivative_added().with_moves(2, {1: "0.5"}, absolute=True)
    study = study.with_uncertainty_added(2).with_uncertainty_added(NODE)
    assert study.names == ("x", "u(x)", "f", "g", "g′", "u(g)")
    study = study.with_column_removed(2)
    assert (study.active, study.derivative_columns(), study.uncertainty_column()) == (2, [3], 4)
    assert study.with_rows_inserted(0).moves_of(2, absolute=True) == ("", "", "0.5", "", "")
    assert study.without_moves(2, absolute=False) is study and not study.without_moves().other_moves


def test_uncertainties_come_from_a_figure_or_else_from_a_column(study):
    study = study.with_uncertainty_added(1)
    assert not study.has_uncertainty() and Snapshot(study).uncertainties() == (None, None)
    study = study.with_block(0, 2, [["0.1", "", "50%", "0.3"]]).with_stated(NODE, Stated("0.3", limits=True))
    nodes, values = Snapshot(study).uncertainties()
    assert list(nodes) == pytest.approx([0.3 / 3**0.5] * 3) and list(values) == [0.1, 2, 0.3]
    assert list(Snapshot(study.with_stated(1, Stated("1"))).uncertainties()[1]) == [1, 1, 1]
    with pytest.raises(InputError, match="value in row 4 is negative"):
        Snapshot(study.with_cell(3, 2, "-1")).uncertainties()


def test_whole_columns_are_checked_as_single_cells_would_be():
    rng = random.Random(2)
    cells = ["", " ", "x", "1/3", "0.5", "5e-1", "1e-400", "2e-400", "−2", "1e99999", *"0123"]
    for _ in range(300):
        rows = [(rng.choice(cells), rng.choice(cells)) for _ in range(rng.randint(1, 9))]
        used = {}
        for row, pair in enumerate(rows):
            if not {"", " ", "x", "1e99999"} & set(pair):
                node, value = (Fraction(text.replace("−", "-")) for text in pair)
                used.setdefault(node, (row, value))
        checked = Snapshot(Study.of(*zip(*rows, strict=True))).checked()
        assert checked.rows == [row for row, _ in used.values()]
        assert set(checked.faults) == {r for r, pair in enumerate(rows) if "".join(pair).strip()} - {
            *checked.rows
        }
        if used:
            assert list(checked.problem.nodes) == list(used)
            assert list(checked.problem.values) == [value for _, value in used.values()]


def test_any_run_of_column_edits_leaves_a_study_that_can_be_saved_and_used(study, tmp_path):
    rng = random.Random(1)
    for _ in range(300):
        column, other = rng.randrange(1, len(study.columns)), rng.randrange(len(study.columns))
        role = ColumnRole(
            rng.choice(["value", "derivative", "uncertainty", "unused"]), other, rng.randint(0, 3)
        )
        try:
            study = rng.choice(
                [
                    lambda s=study, c=column, r=role: s.with_roles({c: r}),
                    lambda s=study, c=column: s.with_column_removed(c),
                    lambda s=study, c=column: s.with_shown(c, rng.random() < 0.5),
                    lambda s=study, c=other: s.with_moves(c, {0: "1"}, rng.random() < 0.5),
                    lambda s=study: s.with_active(rng.choice(s.value_columns)),
                    rng.choice([study.with_values_added, study.with_derivative_added]),
                ]
            )()
        except InputError:
            assert study.value_columns == (column,)
        save_study(study, tmp_path / "a.newton")
        assert load_study(tmp_path / "a.newton") == study
        Snapshot(study).checked()
