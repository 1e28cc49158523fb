from fractions import Fraction

import numpy as np
import pytest

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, SideColumn, read_table, read_text

GAPPED = "t,a,b,note\n0,1,10,x\n1,,11,y\n2,3,,z\n3,,,w\n4,5,14,v\n"


def read(text, **options):
    return read_text(text, ReadOptions(**options))


@pytest.mark.parametrize("options", [{"y": ("a", "b")}, {"all_columns": True}])
def test_each_column_of_values_keeps_its_own_rows(options):
    table = read(GAPPED, **options)
    assert table.y_texts == (("1", "", "3", "5"), ("10", "11", "", "14"))
    for column, name in enumerate("ab"):
        alone = read(GAPPED, y=name)
        assert table.problem(column) == alone.problem()
        assert table.problem(column).nodes.places == alone.places
    assert "'a' 1 row with a missing value: line 3" in " ".join(table.warnings)


def test_full_columns_share_their_nodes():
    table = read("t,a,b\n0,1,2\n1,3,4\n", all_columns=True)
    assert table.problem(0).nodes is table.problem(1).nodes is table.nodes()


def test_a_chosen_column_with_no_value_is_refused():
    with pytest.raises(InputError, match="no rows to use"):
        read("t,a,b\n0,1,\n1,2,\n", y=("a", "b"))


def test_other_columns_are_kept_as_they_are_and_never_refused():
    table = read("t;a;b;u_b;who\n0;1,5;2,5;2%;me\n1;;oops;±0,1;me\n2;3,5;4,5;;me\n", other_columns=True)
    assert table.y_texts == (("1.5", "", "3.5"),)
    assert table.others == (
        SideColumn("b", ("2.5", "oops", "4.5")),
        SideColumn("u_b", ("2%", "±0.1", ""), "b"),
    )
    assert list(table.problem().nodes) == [0, 2]


@pytest.mark.parametrize(
    "name", ["u_y", "u(y)", "y_err", "yerr", "sigma", "σ_y", "Δy", "±", "std", "y error (mV)", "Uncertainty"]
)
def test_a_column_named_like_an_uncertainty_is_offered_as_one(name):
    text = f"x,y,{name}\n0,1,0.1\n1,2,0.2\n"
    notes = " ".join(read(text).notes)
    assert "--y-uncertainty-column" in notes and "--dy" not in notes
    assert read(text, all_columns=True).y_names == ("y",)
    assert read(text, other_columns=True).others[0].uncertainty_of == "y"


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("x,u_x,y", "y"),
        ("x,err,y", "y"),
        ("t,u_x,u_y", "u_x"),
        ("strain,sigma,T", "sigma"),
        ("h,error,seconds", "error"),
        ("T,u,s", "u"),
    ],
)
def test_the_default_values_are_no_uncertainty(header, values):
    assert read(f"{header}\n0,1,2\n1,3,4\n").y_names == (values,)


def test_chosen_uncertainties_follow_their_columns_rows():
    text = "x,ux,a,ua,b,ub\n0,0.5,1,0.1,,\n1,0.5,2,2%,7,± 0.3\n"
    table = read(text, y=("a", "b"), x_uncertainty="ux", y_uncertainty=("ua", "ub"))
    assert table.only(0).y_uncertainties[0].texts == ("0.1", "2%")
    assert (table.only(1).y_uncertainties[0].texts, table.only(1).x_uncertainty.texts) == (
        ("±0.3",),
        ("0.5",),
    )


@pytest.mark.parametrize(("cell", "cause"), [("", "missing"), ("big", "not a number"), ("-0.1", "negative")])
def test_a_bad_uncertainty_is_refused_with_its_line(cell, cause):
    with pytest.raises(InputError, match=f"uncertainty in line 3.*{cause}"):
        read(f"x,y,u\n0,1,0.1\n1,2,{cell}\n2,3,0.1\n", y_uncertainty="u")


EDGE = "E,mu\n8,52\n9,38\n9.0,278\n10,216\n"


def test_two_rows_at_a_break_are_its_sides():
    table = read(EDGE, breaks="9")
    assert list(table.problem().values) == [52, 38, 278, 216] and table.problem().nodes.doubled == (9,)
    dated = read("t,v\n2024-01-01,1\n2024-01-02,2\n2024-01-02,5\n", breaks="2024-01-02")
    assert dated.breaks == (1,) and len(dated) == 3


@pytest.mark.parametrize(("text", "breaks"), [(EDGE, "8"), (EDGE + "9,1\n", "9")])
def test_other_conflicts_are_refused(text, breaks):
    with pytest.raises(InputError, match=r"node 9.* has two values"):
        read(text, breaks=breaks)


def test_conflicts_can_be_kept_for_an_editor():
    table = read(EDGE + "10,216\n", keep_conflicts=True)
    assert table.x_texts == ("8", "9", "9.0", "10") and "lines 3 and 4" in table.warnings[0]


@pytest.mark.parametrize("wanted", [2024, "2024"])
def test_a_column_called_by_a_year_is_found(wanted):
    assert read("age,2023,2024\n1,5,7\n2,6,8\n", y=wanted, header=True).y_texts == (("7", "8"),)


def test_a_number_that_is_a_place_means_that_place():
    text = "x,1,2\n10,5,7\n20,6,8\n"
    table = read(text, y="2", header=True)
    assert table.y_texts == read(text, y=2, header=True).y_texts == (("5", "6"),)
    assert "give --y 3" in table.warnings[0]


def test_further_dates_are_kept_with_their_axis():
    (other,) = read("n,day,v\n0,2024-01-01,5\n1,2024-01-03,6\n", other_columns=True).others
    assert (other.texts, str(other.time_axis)) == (("0", "2"), "days since 2024-01-01")


def test_single_precision_keeps_its_last_digit(tmp_path):
    array = np.array([[0.1, 1.5], [0.2, 300.25]], dtype=np.float32)
    np.save(tmp_path / "a.npy", array)
    problem = read_table(tmp_path / "a.npy").problem()
    assert problem.nodes[0] == Fraction(float(array[0, 0]))
    assert problem.values.last_digits.to_doubles().tolist() == np.spacing(array[:, 1]).tolist()


@pytest.mark.parametrize("count", [3, 1000, 60_000])
def test_a_constant_before_the_dates_is_not_the_nodes(count):
    times = np.datetime64("2024-01-01T00:00") + np.arange(count)
    rows = "".join(f"USGS\t01646500\t{time}\tEST\t{5000 + k}\tP\n" for k, time in enumerate(times))
    table = read("agency\tsite\tdatetime\tzone\tflow\tcode\n5s\t15s\t20d\t6s\t14n\t10s\n" + rows)
    assert (table.x_texts[2], table.y_texts[0][2], len(table.x_texts)) == ("120", "5002", count)
    assert not table.warnings


def test_numbers_that_vary_before_the_dates_stay_the_nodes():
    table = read("depth,day,v\n1,2024-01-01,5\n2,2024-01-02,6\n4,2024-01-03,8\n")
    assert table.x_texts == ("1", "2", "4")


def test_a_choice_that_merges_most_rows_is_warned_of():
    text = "year month day v\n" + "".join(f"1962 {1 + k // 5} {1 + k % 5} 0.{k}\n" for k in range(5))
    (warning,) = read(text).warnings
    assert "leaves 1 of 5" in warning
    assert not read(text, x="day", y=("v",)).warnings


def test_asking_for_x_as_the_values_is_not_warned_of():
    assert not read("x,y\n1,2\n3,5\n", y=("x",)).warnings
