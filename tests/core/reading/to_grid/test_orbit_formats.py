"""SP3, JPL Horizons and NAME=value, with made-up numbers in the real layouts."""

from fractions import Fraction

import pytest

from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions, preview_text, read_text

SP3 = """\
#dV2024  1  5  0  0  0.00000000       3 ORBIT IGS20 FIT  XYZ
## 2295 432000.00000000   900.00000000 60314 0.0000000000000
+    2   G01R07  0  0  0  0  0  0  0  0  0  0  0  0  0  0  0
%c M  cc GPS ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc
/* made up
*  2024  1  5  0  0  0.00000000
PG01  10000.000001 -20000.000002 -13000.000003     49.000004  7  6  8 122
EP    55   55   55     222 1234567 -1234567 5999999      -30      21 -1230000
VG01  20000.000000 -10000.000000   5000.000000     -4.000000
PR07-100000.100000-200000.200000   3000.300000 999999.999999
*  2024  1  5  0 15  0.00000000
PG01      0.000000      0.000000      0.000000     49.100000
PR07-100001.100000-200001.200000   3001.300000     12.000000
*  2024  1  5  0 30  0.50000000
PG01  10002.000001 -20002.000002 -13002.000003     49.200000
VG01  20001.000000 -10001.000000   5001.000000     -4.000000
PR07-100002.100000-200002.200000   3002.300000     13.000000
EOF
"""
RULE = "*" * 79
PREAMBLE = (
    f"{RULE}\n Revised: July 31, 2013   Body   499\n  Mass, 10^23 kg = 6.4171   Radius = 3389.92\n{RULE}\n"
)
FOOTER = f"$$EOE\n{RULE}\nColumn meaning:\n 1 au = 149597870.700 km, 1 day = 86400.0 s\n"
OBSERVER = f"""{PREAMBLE}\
 Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC  Azi____(a-app)___Elev    APmag             delta     S-O-T /r   T-O-M/MN_Illu%
{RULE}
$$SOE
 2024-Jan-05 12:00 Am  15 45 00.00 -00 30 00.0  100.000000  -9.000000     n.a.  1.50000000000000  104.7734 /T    86.4/ 48.9
 2024-Jan-05 12:10     15 45 36.00 -00 15 00.0  101.000000  -7.000000    1.250  1.60000000000000  104.7905 /T    86.5/100.0

>..... Elevation Cut-off Requested .....<

 2024-Jan-05 13:00 *   15 46 12.01 +00 15 00.0  102.000000  -5.000000    1.260  1.70000000000000  104.8075 /L    86.6/ 49.1
{FOOTER}"""  # noqa: E501
OBSERVER_CSV = f"""{PREAMBLE}\
 Date__(UT)__HR:MN, , , R.A._(ICRF), DEC_(ICRF), Azi_(a-app), Elev_(a-app), APmag, delta, S-O-T,/r, T-O-M, MN_Illu%,
{RULE}
$$SOE
 2024-Jan-05 12:00,A,m, 15 45 00.00,-00 30 00.0, 100.000000, -9.000000,  n.a., 1.50000000000000, 104.7734,/T, 86.4, 48.9,
 2024-Jan-05 12:10, , , 15 45 36.00,-00 15 00.0, 101.000000, -7.000000, 1.250, 1.60000000000000, 104.7905,/T, 86.5, 100.0,
 2024-Jan-05 13:00,*, , 15 46 12.01,+00 15 00.0, 102.000000, -5.000000, 1.260, 1.70000000000000, 104.8075,/L, 86.6, 49.1,
{FOOTER}"""  # noqa: E501
VECTORS = f"""{PREAMBLE}JDTDB
   X     Y     Z
   VX    VY    VZ
{RULE}
$$SOE
2460000.500000000 = A.D. 2023-Feb-25 00:00:00.0000 TDB
 X =-1.0E-01 Y = 9.0E-01 Z = 1.0E-04
 VX=-2.0E-02 VY=-3.0E-03 VZ=-3.0E-07
2460001.500000000 = A.D. 2023-Feb-26 00:00:00.0000 TDB
 X =-1.2E-01 Y = 8.9E-01 Z = 9.9E-05
 VX=-2.1E-02 VY=-3.1E-03 VZ=-3.1E-07
{FOOTER}"""


def read(text, **options):
    return read_text(text, ReadOptions(**options))


def test_sp3_has_a_table_for_each_satellite():
    first = read(SP3, dy="VX", time_unit="seconds")
    assert (first.x_texts, first.y_texts) == (("0", "1800.5"), (("10000.000001", "10002.000001"),))
    assert first.problem().derivatives == ((2, Fraction("2.0001")),)
    assert "'PG01'" in first.warnings[0] and "'PR07'" in first.warnings[0] and "line 12" in first.warnings[1]
    second = read(SP3, table="r07", y=("Y", "clock"))
    assert second.y_texts == (
        ("-200000.200000", "-200001.200000", "-200002.200000"),
        ("", "12.000000", "13.000000"),
    )
    assert list(second.places) == ["line 10", "line 13", "line 17"]
    assert preview_text(SP3, ReadOptions()).survey.lines[0] == (1, SP3.splitlines()[0])


def test_sp3_is_known_without_its_header_and_from_a_web_page():
    for text in (SP3[SP3.index("*  2024") :], SP3.replace(" ", "\u00a0")):
        assert read(text, table="PR07").y_texts == read(SP3, table="PR07").y_texts


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (SP3, {"table": "PG02"}, "no table called 'PG02'.*'PG01'"),
        (SP3[: SP3.index("3002.3") + 6], {}, "Line 17 is cut short"),
        (SP3.replace("0 15  0.0", "0 1x  0.0"), {}, "Line 11 is no epoch"),
        (SP3[: SP3.index("*  2024")], {}, "no epoch"),
        (OBSERVER.replace("1.250  ", ""), {}, "Line 9 of this Horizons output"),
        (VECTORS.replace("Y = 8.9E-01", "Y ?"), {}, "Line 14 is not made of NAME=value"),
    ],
    ids=range(6),
)
def test_faults_are_named(text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize("text", [OBSERVER, OBSERVER_CSV], ids=["aligned", "csv"])
def test_an_observers_table(text):
    table = read(text, y=("RA", "DEC", "Elev", "APmag", "delta", "MN_Illu%"), time_unit="minutes")
    assert (table.time_axis.origin, table.x_texts) == ("2024-01-05T12:00:00", ("0", "10", "60"))
    assert table.y_texts == (
        ("15.750000", "15.760000", "15.770003"),
        ("-0.50000", "-0.25000", "+0.25000"),
        ("-9.000000", "-7.000000", "-5.000000"),
        ("", "1.250", "1.260"),
        ("1.50000000000000", "1.60000000000000", "1.70000000000000"),
        ("48.9", "100.0", "49.1"),
    )
    assert read(text).y_names == ("R.A. (ICRF)",)


@pytest.mark.parametrize("labelled", [True, False])
def test_state_vectors(labelled):
    text = VECTORS
    for label in () if labelled else ("VX=", "VY=", "VZ=", "X =", "Y =", "Z ="):
        text = text.replace(label, " ")
    table = read(text, y="Y", dy="VY")
    assert (table.x_name, table.x_texts) == ("JDTDB", ("2460000.500000000", "2460001.500000000"))
    assert (table.y_texts, table.dy_texts) == ((("9.0E-01", "8.9E-01"),), (("-3.0E-03", "-3.1E-03"),))
    assert read(text, x="Calendar Date").x_texts == ("0", "1")
    with_offset = text.replace("0 TDB", "0 TDB [del_T=     69.185 s]")
    assert read(with_offset, y="Y", dy="VY").problem() == table.problem()


@pytest.mark.parametrize(
    "text",
    [
        "t=0 a=5 b=1\nt=1 a=6 b=2\nt=2 a=7 b=3\n",
        "Log of run 7\nt = 0, a = 5\nb = 1\nt = 1, a = 6\nb = 2\nt = 2, a = 7\nb = 3\n",
        "0\n a=5 b=1\n1\n a=6 b=2\n2\n b=3 a=7\nEnd of the log\n",
    ],
)
def test_rows_of_names_and_values(text):
    table = read(text, y="b")
    assert (table.x_texts, table.y_texts) == (("0", "1", "2"), (("1", "2", "3"),))


def test_settings_above_a_table_are_no_rows():
    text = "".join(f"gain={k}\n" for k in range(9)) + "x,y\n1,2\n3,4\n"
    assert read(text).y_texts == (("2", "4"),)
