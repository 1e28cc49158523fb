"""Tables written in every form must give the same digits back, and damage must never pass unremarked."""

import contextlib
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from newtonhra.arithmetic.exact import parse_number
from newtonhra.errors import InputError
from newtonhra.output.table import Table
from newtonhra.output.writing import csv_text
from newtonhra.reading import ReadOptions, paste_grid, read_points_text, read_table, read_text

DECIMALS = st.builds(
    lambda digits, places: Decimal(f"{digits}e-{places}"),
    st.one_of(st.integers(-9999, 9999), st.integers(-(10**22), 10**22)),
    st.integers(0, 6),
)
ROWS = st.lists(st.tuples(DECIMALS, DECIMALS), min_size=1, max_size=9, unique_by=lambda row: row[0])
PREAMBLES = [
    "",
    "Calibration of sensor 12\n\n",
    "# 1,2\n# by Zoë\n",
    "Run 3 of 4, on 2024-01-02\nOffset = 0.5\n\n",
]
FOOTERS = ["", "\n\n", "\nEnd of data\n", "# 9 9\n"]


@dataclass
class Form:
    delimiter: str
    decimal: str
    thousands: str
    minus: str
    exponent: str
    quote_all: bool
    header: bool
    units: bool
    index: bool
    labels: bool
    trailing: bool
    gap: str
    preamble: str
    footer: str

    def number(self, value):
        if self.exponent:
            text = f"{value:E}".replace("E", self.exponent)
        else:
            text = f"{value:,f}" if self.thousands else f"{value:f}"
        return text.translate({ord("."): self.decimal, ord(","): self.thousands, ord("-"): self.minus})

    def line(self, cells, index, label):
        cells = (
            [index] * (self.index and self.header and self.delimiter != "  ") + cells + [label] * self.labels
        )
        quoted = [f'"{c}"' if self.quote_all or self.delimiter[0] in c else c for c in cells]
        return self.delimiter.join(quoted) + self.delimiter * self.trailing + "\n"

    def text(self, rows):
        """The text, and the line of each row."""
        header = self.line(["Time", "Höhe"], "", "site") if self.header else ""
        text = self.preamble + header + (self.line(["s", "m"], "", "-") if header and self.units else "")
        lines = []
        for k, cells in enumerate(rows):
            if k == 2:
                text += {"none": "", "blank": "\n", "comment": "# pause\n", "header": header}[self.gap]
            lines.append(text.count("\n") + 1)
            text += self.line(cells, str(k), "Köln")
        return text + self.footer, lines


@st.composite
def forms(draw):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    decimal = pick(".", ",")
    return Form(
        pick(",", ", ", ";", "\t", "|", "  "),
        decimal,
        pick("", "", "," if decimal == "." else ".", " ", "\u00a0", "'"),
        pick("-", "−"),
        pick("", "", "", "e", "D"),
        *(draw(st.booleans()) for _ in range(6)),
        pick("none", "blank", "comment", "header"),
        pick(*PREAMBLES),
        pick(*FOOTERS),
    )


def digits(values):
    return [Decimal(value).as_tuple() for value in values]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("forms") / "table.txt"


@settings(max_examples=600)
@given(
    ROWS,
    forms(),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_every_form_gives_the_same_digits(path, rows, form, encoding, line_end):
    rows = [*rows, (Decimal("123456.7890123"), Decimal("0.25"))]  # a row that shows the decimal mark
    text, lines = form.text([[form.number(value) for value in row] for row in rows])
    if encoding == "cp1252":
        text = text.replace("−", "–")
    path.write_bytes(text.replace("\n", line_end).encode(encoding))
    table = read_table(path)
    assert digits(table.x_texts) == digits(x for x, _ in rows)
    assert digits(table.y_texts[0]) == digits(y for _, y in rows)
    assert list(table.places) == [f"line {line}" for line in lines]
    assert not form.header or (table.x_name, *table.y_names) == ("Time", "Höhe")


@settings(max_examples=400)
@given(ROWS, forms(), st.sampled_from(["1O", "abc", "1..5", "5e", "#REF!", "***", "inf"]), st.data())
def test_a_damaged_number_in_the_middle_is_an_error_with_its_line(rows, form, damage, data):
    rows = [(Decimal("-0.1234567"), Decimal("0.5")), *rows, (Decimal("0.1234567"), Decimal("0.25"))]
    cells = [[form.number(value) for value in row] for row in rows]
    row = data.draw(st.integers(1, len(rows) - 2))
    cells[row][data.draw(st.integers(0, 1))] = damage
    text, lines = form.text(cells)
    with pytest.raises(InputError, match=rf"line {lines[row]}\b"):
        read_text(text)


EXPORTED = st.one_of(st.fractions(), st.floats(allow_nan=False, allow_infinity=False), DECIMALS.map(Fraction))


@settings(max_examples=200)
@given(
    st.lists(st.tuples(DECIMALS.map(Fraction), EXPORTED), min_size=1, unique_by=lambda row: row[0]),
    st.booleans(),
)
def test_exports_read_back_without_loss(rows, decimal_comma):
    exported = Table.from_rows(["-x", "f; g, h", "bound"], [(*row, float("inf")) for row in rows])
    table = read_text(csv_text(exported, decimal_comma=decimal_comma))
    assert (table.x_name, *table.y_names) == ("-x", "f; g, h")
    assert list(table.nodes()) == [x for x, _ in rows]
    assert [type(y)(parse_number(text)) for (_, y), text in zip(rows, table.y_texts[0], strict=True)] == [
        y for _, y in rows
    ]


PIECES = [
    *'0123456789,,;;\t| \n\n\n"#.-/:eTx',
    "nan",
    "2024-01-02",
    "1/2/24",
    "10:30",
    "\u00a0",
    "\0",
    "Total",
    "---",
    "sep=",
]


@settings(max_examples=400)
@given(
    st.lists(st.sampled_from(PIECES), max_size=40).map("".join),
    st.builds(
        ReadOptions,
        values=st.booleans(),
        header=st.none() | st.booleans(),
        transpose=st.none() | st.booleans(),
    ),
)
def test_any_text_gives_a_usable_table_or_a_sentence(text, options):
    try:
        table = read_text(text, options)
    except InputError as error:
        assert re.fullmatch(r"[A-Z].*[.?]", str(error), re.DOTALL)
    else:
        assert len(table.problem() if options.values else table.nodes()) == len(table.places) > 0
    with contextlib.suppress(InputError):
        assert len(read_points_text(text, None, options)) > 0
    assert len({len(row) for row in paste_grid(text)}) <= 1
