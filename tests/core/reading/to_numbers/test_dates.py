import dataclasses
import datetime
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, TimeAxis, read_text


def read(*nodes, **options):
    return read_text(
        "t;y\n" + "".join(f"{node};{k}\n" for k, node in enumerate(nodes)), ReadOptions(**options)
    )


SPELLINGS = [
    ("%Y-%m-%dT%H:%M:%S", None),
    ("%Y/%m/%d %H:%M:%S", None),
    ("%Y%m%dT%H%M%SZ", None),
    ("%d.%m.%Y %H:%M:%S", "dmy"),
    ("%m/%d/%y %I:%M:%S %p", "mdy"),
    ("%d %b %Y %H:%M:%S", None),
    ("%B %d, %Y %H:%M:%S UTC", None),
    ("%Y-%b-%d %H:%M:%S.000", None),
]
SECONDS = st.lists(st.integers(0, 10**9), min_size=1, max_size=6, unique=True)


@given(SECONDS, st.sampled_from(SPELLINGS), st.sampled_from(";\t| "))
def test_dates_in_any_spelling_give_the_same_seconds(seconds, spelling, delimiter):
    moments = [datetime.datetime(1990, 1, 1) + datetime.timedelta(seconds=count) for count in seconds]
    text = "".join(f"{moment.strftime(spelling[0])}{delimiter}{k}.5\n" for k, moment in enumerate(moments))
    table = read_text(text, ReadOptions(date_order=spelling[1], time_unit="seconds"))
    assert list(table.nodes()) == [count - min(seconds) for count in seconds]
    assert table.y_texts[0][0] == "0.5"
    assert table.point(moments[0].isoformat()) == table.nodes()[0]


def test_the_unit_is_stated_and_can_be_chosen():
    table = read("2024-03-01", "2024-02-28")
    assert table.x_texts == ("2", "0") and "The nodes are days since 2024-02-28." in table.notes
    assert table.point("2024-02-28 08:00") == Fraction(1, 3) and table.point("1.5") == Fraction(3, 2)
    assert TimeAxis(**dataclasses.asdict(table.time_axis)).point("1 Mar 2024") == 2
    assert read("2024-01-01 00:20", time_unit="hours", time_origin="2024-01-01").x_texts == ("1/3",)


def test_nanoseconds_and_zones_are_exact():
    table = read("2024-03-31T01:00:00+01:00", "2024-03-31T03:00:00.000000001+02:00")
    assert list(table.nodes()) == [0, 3600 + Fraction(1, 10**9)]
    assert table.point("2024-03-31T00:30Z") == 1800
    with pytest.raises(InputError, match="no time zone"):
        table.point("2024-03-31T00:30")
    assert read_text("2024-01-02 10:00:00 +0100 7\n2024-01-02 10:00:00 +0000 8").x_texts == ("0", "3600")


def test_date_and_time_in_two_columns_and_times_alone():
    assert read_text("d,t,y\n2024-01-02,23:00,1\n2024-01-03,00:30,2").x_texts == ("0", "5400")
    assert read("0:00:30", "26:00:00").x_texts == ("30", "93600")
    assert read("01:30.5", "02:00.0").x_texts == ("90.5", "120")
    assert "midnight" in read("23:50", "00:10").warnings[0]


def test_day_and_month_get_a_question_unless_a_date_settles_them():
    with pytest.raises(InputError, match=r"line 2.*2024-02-01 \(--date-order dmy\).*--date-order mdy"):
        read("01/02/2024", "02/02/2024")
    assert read("01/02/2024", "02/02/2024", date_order="mdy").x_texts == ("0", "31")
    table = read("01/02/2024", "13/02/2024")
    assert table.x_texts == ("0", "12") and table.point("03/02/2024") == 2
    with pytest.raises(InputError, match="--date-order"):
        read("2024-02-01").point("03/02/2024")


def test_compact_dates_are_numbers_until_the_user_says_otherwise():
    assert "--date-order ymd" in read("20240131", "20240201").warnings[0]
    table = read("20240131", "20240201", date_order="ymd")
    assert table.x_texts == ("0", "1") and table.point("20240202") == 2


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        (("2024-01-30", "2024-02-31", "2024-03-01"), "line 3.*exists"),
        (("2024-01-30", "45000", "2024-03-01"), "line 3.*not a date"),
        (("13/01/2024", "01/14/2024"), "line 3.*line 2"),
        (("2024-01-01T00:00Z", "2024-01-01T01:00"), "line 3.*time zone"),
        (("2016-12-31T23:59:60",), "leap second"),
        (("2024-01-01", "1 Jan 2024"), "2024-01-01 has two values"),
    ],
)
def test_bad_dates(nodes, message):
    with pytest.raises(InputError, match=message):
        read(*nodes)


def test_a_date_is_no_point_among_plain_numbers():
    with pytest.raises(InputError, match="plain numbers"):
        read("1", "2").point("2024-01-01")
