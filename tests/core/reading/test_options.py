import argparse
import dataclasses
import json

import pytest

from newtonhra.cli.input_options import add_curve_columns, add_input_options, read_options
from newtonhra.errors import InputError
from newtonhra.reading import ReadOptions


def parse(line, values=True):
    parser = argparse.ArgumentParser()
    add_input_options(parser, values)
    add_curve_columns(parser)
    return read_options(parser.parse_args(["-", *line.split()]))


def test_every_option_has_a_flag_and_survives_json():
    options = parse(
        "--x t --y 2 --y b --dy d --sheet S --table 2 --lines 5:9 --header no --transpose yes --encoding gbk "
        "--delimiter tab --decimal comma --thousands none --missing -999 --date-order dmy --time-unit hours "
        "--time-origin 2024-01-01 --unfold --hidden-rows skip "
        "--all-columns --break 9 --x-uncertainty-column u --y-uncertainty-column v",
        values=False,
    )
    options = dataclasses.replace(options, other_columns=True, keep_conflicts=True)  # for an editor only
    assert {*options.to_dict(), *parse("--widths 2,9").to_dict()} == vars(ReadOptions()).keys()
    assert (options.y, options.delimiter, options.thousands, options.last_line) == (("2", "b"), "\t", "", 9)
    assert ReadOptions.from_dict(json.loads(json.dumps(options.to_dict()))) == options
    assert parse("") == ReadOptions()


def test_a_name_typed_under_an_ascii_locale():
    assert parse("--x temp\udcc3\udca9rature").x == "température"


@pytest.mark.parametrize(
    "line",
    [
        "--lines x",
        "--lines 9:5",
        "--table 0",
        "--widths 2,0",
        "--widths 2,x",
        "--widths 2 --delimiter tab",
        "--delimiter ab",
        "--time-unit moons",
        "--decimal , --thousands ,",
    ],
)
def test_bad_flags(line):
    with pytest.raises(InputError):
        parse(line)


@pytest.mark.parametrize(
    "given", [{"colour": 1}, {"x": 1.5}, {"header": "yes"}, {"y": [None]}, {"table": "2"}]
)
def test_bad_stored_options(given):
    with pytest.raises(InputError):
        ReadOptions.from_dict(given)
