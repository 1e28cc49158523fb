from fractions import Fraction

import pytest

from newtonhra.errors import InputError, LimitError
from newtonhra.reading import ReadOptions, read_text


def values(*cells, delimiter="\t", **options):
    text = "".join(f"{k}{delimiter}{cell}\n" for k, cell in enumerate(cells))
    return list(read_text(f"x{delimiter}y\n{text}", ReadOptions(**options)).y_texts[0])


@pytest.mark.parametrize(
    ("written", "plain"),
    [
        ("1,3000", "1.3000"),
        ("1,234E5", "1.234E5"),
        ("1.0D-3", "1.0e-3"),
        ("0.12345-100", "0.12345e-100"),
        ("−2,5E+3", "-2.5e+3"),
        ("1\u00a0234,50", "1234.50"),
        ("1\u202f234\u202f567", "1234567"),
        ("1’234.5", "1234.5"),
        ("1.234.567", "1234567"),
        ("12,34,567.8", "1234567.8"),
        ("0,125", "0.125"),
        ("-1/3", "-1/3"),
        ("-1 1/2", "-3/2"),
        ("2¾", "11/4"),
        ("1.5×10^-3", "1.5e-3"),
        ("1,5 · 10⁻³", "1.5e-3"),
        ("１２．５", "12.5"),
        ('="1.50"', "1.50"),
        ("4.2e+735", "4.2e+735"),
        ("0." + "7" * 1000, "0." + "7" * 1000),
    ],
)
def test_every_written_digit_is_kept(written, plain):
    assert values(written) == [plain]


@pytest.mark.parametrize(
    "cell",
    ["1.2.3", "12,34.5", "1 23", "1e", "--1", "(2.5)", "2.5-", "5%", "1_000", "0x1F", "03/2024", "1/0", "2²"],
)
def test_what_is_not_surely_a_number_is_refused(cell):
    with pytest.raises(InputError, match="line 3"):
        values("1", cell, "2")


def test_other_numbers_settle_a_separator_of_three_digits():
    assert values("1.008", "998,5") == ["1008", "998.5"]
    assert values("1,008", "998.5") == ["1008", "998.5"]
    assert values("1.008", "0.998") == ["1.008", "0.998"]
    assert read_text("x;y;z\n1;1.008;0,5\n2;2.016;1,5").y_texts == (("1008", "2016"),)


def test_one_odd_cell_never_changes_the_others_silently():
    table = read_text("x\ty\n1\t1.008\n2\t1,01\n3\t1.012")
    assert "'1.008' in line 2 was read as 1008, since '1,01' in line 3" in table.warnings[0]


@pytest.mark.parametrize(("cells", "delimiter"), [(("1,008", "2,016"), "\t"), (("1.008", "998"), ";")])
def test_what_nothing_settles_is_asked(cells, delimiter):
    with pytest.raises(InputError, match=r"line 2.*--decimal point.*--decimal comma"):
        values(*cells, delimiter=delimiter)
    answers = {values(*cells, delimiter=delimiter, decimal=mark)[0] for mark in ("point", "comma")}
    assert answers == {"1.008", "1008"}


def test_the_thousands_option():
    assert values("1,008", thousands="comma") == ["1008"]
    assert values("1,008", thousands="none") == ["1.008"]
    with pytest.raises(InputError, match="--thousands"):
        values("1 008", thousands="none")


def test_two_conventions_in_a_column_are_refused_with_both_lines():
    with pytest.raises(InputError, match=r"line 3.*line 2"):
        values("1.5", "2,5")


@pytest.mark.parametrize("cell", ["1e999999999", "1e-" + "9" * 5000, "1" * 1001, "1/" + "3" * 100_000])
def test_a_number_past_the_limits(cell):
    with pytest.raises(LimitError, match="line 3"):
        values("1", cell, "2")


def test_trailing_zeros_give_the_resolution():
    assert read_text("0;1,3000\n1;1,2500").problem().values.resolution == Fraction(1, 10_000)


@pytest.mark.parametrize(
    ("text", "option"),
    [
        ("x,y\n1,998\n2,1.008", "comma"),
        ("x y\n1 998\n2 1.008", "comma"),
        ("x\ty\n1\t98\n2\t2.500", "comma"),
        ("x;y\n1;998\n2;1,008", "point"),
        ("Tag\tBesucher\n30.01.2024\t12.345\n31.01.2024\t13.101", "comma"),
        ("1,008\n2,500", "comma"),
    ],
)
def test_a_hint_of_the_other_convention_gets_a_warning(text, option):
    (warning,) = read_text(text).warnings
    assert f"--decimal {option}" in warning


@pytest.mark.parametrize(
    "text",
    [
        "x,y\n1,1.008\n2,2.500",
        "x\ty\n1\t0\n2\t2.500",
        "x y\n1 2\n2 2.125",
        "x;y\n1;1,008\n2;2,500",
        "day,y\n2024-01-30,12.345\n2024-01-31,13.101",
        "month,day\n1,05\n2,07",
    ],
)
def test_a_clean_file_of_three_decimals_gets_no_warning(text):
    assert read_text(text).warnings == ()
