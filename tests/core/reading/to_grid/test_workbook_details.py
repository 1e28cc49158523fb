"""What the workbook library does not tell: exact times, what is hidden, and formulas with no result."""

import datetime
from fractions import Fraction

import pytest

from newtonhra.errors import InputError
from newtonhra.output import Table, write_table
from newtonhra.reading import ReadOptions, read_table


def write_xlsx(path, rows, formats=None, hidden_row=None, hidden_column=None, name="S"):
    import openpyxl

    book = openpyxl.Workbook()
    sheet = book.active
    sheet.title = name
    for row in rows:
        sheet.append(row)
    for column, code in enumerate(formats or (), 1):
        for row in range(2, len(rows) + 1):
            sheet.cell(row, column).number_format = code
    if hidden_row:
        sheet.row_dimensions[hidden_row].hidden = True
        sheet.column_dimensions["ABC"[hidden_column - 1]].hidden = True
    book.save(path)


def write_xls(path, rows, formats=None, hidden_row=None, hidden_column=None):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("S")
    styles = [xlwt.easyxf(num_format_str=code) for code in formats or ["General"] * 3]
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell, styles[c])
    if hidden_row:
        sheet.row(hidden_row - 1).hidden = sheet.col(hidden_column - 1).hidden = True
    book.save(str(path))


def write_ods(path, rows, hidden_row=None, hidden_column=None):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    book.spreadsheet.addElement(sheet := table.Table(name="S"))
    for column in range(1, 4):
        sheet.addElement(table.TableColumn(visibility="collapse" if column == hidden_column else "visible"))
    for number, row in enumerate(rows, 1):
        sheet.addElement(line := table.TableRow(visibility="filter" if number == hidden_row else "visible"))
        for cell in row:
            if not isinstance(cell, str):
                line.addElement(table.TableCell(valuetype="float", value=cell))
            elif "PT" in cell:
                line.addElement(table.TableCell(valuetype="time", timevalue=cell))
            elif cell.startswith("="):
                line.addElement(table.TableCell(formula="of:" + cell))
            else:
                line.addElement(element := table.TableCell(valuetype="string"))
                element.addElement(text.P(text=cell))
    book.save(str(path))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "book.dat"


@pytest.mark.parametrize("write", [write_xlsx, write_xls])
def test_times_keep_the_digits_that_are_stored(write, path):
    fine = [Fraction(k * 37, 10**5) for k in range(5)]
    drifting = [45_000.0]
    for _ in range(4):
        drifting.append(drifting[-1] + 1 / 24)
    rows = [[float(45_000 + f / 86_400), k / 4 + 0.25, drifting[k], k] for k, f in enumerate(fine)]
    write(
        path,
        [["fine", "clock", "sum", "y"], *rows],
        ["yyyy-mm-dd hh:mm:ss", "hh:mm", "yyyy-mm-dd hh:mm", "0"],
    )
    table = read_table(path, ReadOptions(x="fine", y="y", other_columns=True))
    assert list(table.nodes()) == fine and table.time_axis.origin == "2023-03-15"
    assert table.others[0].texts == ("0", "3600", "7200", "10800", "14400")
    assert read_table(path, ReadOptions(x="clock", time_unit="hours")).x_texts == (
        "6",
        "12",
        "18",
        "24",
        "30",
    )


def test_dates_of_january_1900_stay_dates(path):
    write_xlsx(path, [["day", "y"], *([datetime.date(1900, month, 2), month] for month in (1, 2, 3))])
    assert read_table(path).x_texts == ("0", "31", "59")


def test_long_and_negative_durations(path):
    write_ods(
        path,
        [["t", "y"], ["-PT01H00M00S", 0], ["PT23H00M00S", 1], ["PT24H00M00S", 2], ["PT100H30M00.36S", 3]],
    )
    assert read_table(path, ReadOptions(time_unit="hours")).x_texts == ("-1", "23", "24", "100.5001")


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_what_is_hidden_is_never_used_without_a_word(write, path):
    write(path, [["x", "old", "y"], [1, 7, 1], [2, 8, 999], [3, 5, 9]], hidden_row=3, hidden_column=2)
    table = read_table(path, ReadOptions(all_columns=True))
    assert table.y_texts == (("1", "999", "9"),) and "used: row 3" in table.warnings[0]
    assert "('old') is hidden" in " ".join(table.notes)
    table = read_table(path, ReadOptions(y="old", hidden_rows="skip"))
    assert (table.y_texts, table.warnings) == ((("7", "5"),), ())
    assert "used as asked: column 2" in " ".join(table.notes) and "left out: row 3" in " ".join(table.notes)


def write_with_zeros(path, rows):
    import xlsxwriter

    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)


@pytest.mark.parametrize("write", [write_xlsx, write_ods, write_with_zeros])
def test_a_formula_with_no_result_says_so(write, path):
    write(path, [["x", "y", "z", "w"], [1, "=A2*2", 5, "=1"], [2, "=A3*2", 6, "=1"]])
    with pytest.raises(InputError, match=r"row 2.*formula with no stored result"):
        read_table(path)
    assert read_table(path, ReadOptions(y="z")).y_texts == (("5", "6"),)


def test_a_sheet_called_by_a_year_is_found(path):
    write_xlsx(path, [["x", "y"], [1, 2]], name="2024")
    assert read_table(path, ReadOptions(sheet=2024)).y_texts == (("2",),)


@pytest.mark.parametrize("name", ["out.xlsx", "out.csv"])
def test_exports_for_spreadsheets_read_back(name, tmp_path):
    table = Table(("T (°C)", "-p ± 1"), ([Fraction(1, 4), Fraction(3)], [1.5e-7, -2.25]))
    write_table(table, tmp_path / name, spreadsheet=True)
    back = read_table(tmp_path / name)
    assert (back.x_name, *back.y_names) == table.names
    assert (list(back.nodes()), back.problem().values.rounded.tolist()) == tuple(map(list, table.columns))
