from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra.arithmetic import ExactVector
from newtonhra.errors import InputError
from newtonhra.reading import TimeAxis, read_text

ORIGINS = [
    "2024-02-28",
    "1969-12-31T23:59:58.5",
    "2024-01-01T00:00:00+05:30",
    "2024-01-01T00:00:00Z",
    "00:00:00",
]


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("60s", 1),
        ("1.5 h", 90),
        ("1h30min", 90),
        ("2 days", 2880),
        ("500ms", Fraction(1, 120)),
        ("0:15:00", 15),
        ("P1DT15M", 1455),
        ("1w", 10080),
        ("-30s", Fraction(-1, 2)),
        ("1e3", 1000),
        ("6e1s", 1),
    ],
)
def test_durations(text, minutes):
    assert TimeAxis("2024-01-01", "minutes").duration(text) == minutes


@pytest.mark.parametrize("text", ["1 month", "P1M", "1M", "2yr", "s", ""])
def test_what_is_no_fixed_duration_is_refused(text):
    with pytest.raises(InputError):
        TimeAxis("2024-01-01", "minutes").duration(text)


def test_a_duration_needs_dated_nodes():
    table = read_text("x;y\n0;1,5\n1;2\n")
    assert table.step("0,25") == Fraction(1, 4)
    with pytest.raises(InputError, match="plain numbers"):
        table.step("60s")


@given(st.sampled_from(ORIGINS), st.sampled_from(["days", "seconds"]), st.integers(0, 10**14))
def test_a_written_date_reads_back(origin, unit, nanoseconds):
    axis = TimeAxis(origin, unit)
    node = axis.duration(f"{nanoseconds}ns")
    assert axis.point(axis.text(node)) == node


def test_a_date_has_only_the_digits_that_mean_something():
    axis = TimeAxis("2024-02-28", "days")
    assert (axis.text(2), axis.text(0.1)) == ("2024-03-01", "2024-02-28T02:24:00")
    assert axis.text(Fraction(1, 7), within=1e-6) == "2024-02-28T03:25:42.9"
    assert axis.texts([0, Fraction(1, 2)]) == ["2024-02-28T00:00:00", "2024-02-28T12:00:00"]


@pytest.mark.parametrize("origin", ORIGINS)
@pytest.mark.parametrize(("unit", "exponent"), [("seconds", -3), ("seconds", 0), ("days", 0), ("days", -2)])
def test_a_long_column_names_the_same_moments(origin, unit, exponent):
    axis, nodes = TimeAxis(origin, unit), ExactVector.from_decimals(np.arange(2500) * 7, exponent)
    assert [axis.point(text) for text in axis.texts(nodes)[::97]] == list(nodes[::97])


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("seconds", 90),
        ("t_s", 90),
        ("Time (s)", 90),
        ("t [min]", 1.5),
        ("t/ms", 90_000),
        ("MJD", Fraction(1, 960)),
    ],
)
def test_a_name_can_state_the_unit_of_a_step(name, count):
    assert read_text(f"{name},y\n0,1\n1,2\n").step("90s") == count


@pytest.mark.parametrize("name", ["h", "s", "v (m/s)", "km/hour", "x_min", "t (m)", "G (mS)", "height_m"])
def test_other_names_state_none(name):
    with pytest.raises(InputError, match="plain numbers"):
        read_text(f"{name},y\n0,1\n1,2\n").step("90s")
