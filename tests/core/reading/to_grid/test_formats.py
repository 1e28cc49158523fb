import datetime
import io
import pickle
import random
import struct
import subprocess
import sys
import zipfile
from fractions import Fraction

import numpy as np
import pytest

from newtonhra.errors import Cancelled, InputError, LimitError
from newtonhra.limits import MAX_FILE_BYTES, MAX_ROWS
from newtonhra.reading import ReadOptions, read_table, read_text


def write_xlsx(path, sheets):
    import openpyxl

    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def write_xls(path, sheets):
    import xlwt

    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                style = xlwt.easyxf(
                    num_format_str="yyyy-mm-dd" if isinstance(cell, datetime.date) else "General"
                )
                if cell is not None:
                    sheet.write(r, c, cell, style)
    book.save(str(path))


def write_ods(path, sheets):
    from odf import opendocument, table, text

    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(line := table.TableRow())
            for cell in row or [None]:
                if isinstance(cell, str):
                    element = table.TableCell(valuetype="string")
                    element.addElement(text.P(text=cell))
                elif isinstance(cell, datetime.date):
                    element = table.TableCell(valuetype="date", datevalue=cell.isoformat())
                else:
                    element = table.TableCell(
                        **({} if cell is None else {"valuetype": "float", "value": cell})
                    )
                line.addElement(element)
    book.save(str(path))


@pytest.fixture
def path(tmp_path):
    """The name says nothing of the format."""
    return tmp_path / "données (2).dat"


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_workbooks(write, path):
    data = [[], [None, "Title"], [None, "x", "y"], [None, 0.1, 1.008], [None, 2, "2,5"], [None, 3, None]]
    data += [[None, 1e-30, 0.123456789012345]]
    dated = [["day", "level"], [datetime.datetime(2024, 1, 31), 1], [datetime.datetime(2024, 2, 1, 12), 2]]
    write(path, {"About": [["Notes"], ["version", 2]], "Data": data, "Log": dated})

    table = read_table(path)
    assert (table.x_texts, table.y_texts) == (("0.1", "2", "1e-30"), (("1.008", "2.5", "0.123456789012345"),))
    assert list(table.places) == ["row 4", "row 5", "row 7"]
    assert "'Data' was read" in table.warnings[0] and "row 6" in table.warnings[-1]
    assert read_table(path, ReadOptions(sheet=2, x=2, y=3)).problem() == table.problem()
    log = read_table(path, ReadOptions(sheet="log"))
    assert (log.x_texts, log.warnings) == (("0", "129600"), ())
    with pytest.raises(InputError, match="'About', 'Data' and 'Log'"):
        read_table(path, ReadOptions(sheet="other"))

    path.write_bytes(path.read_bytes()[:700])
    with pytest.raises(InputError, match="damaged"):
        read_table(path)


def test_two_far_apart_cells_do_not_exhaust_memory(tmp_path):
    import openpyxl

    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD5000"] = 1
    book.save(tmp_path / "sparse.xlsx")
    with pytest.raises(LimitError, match="too large"):
        read_table(tmp_path / "sparse.xlsx")


def test_a_workbook_that_unpacks_to_a_huge_size(path):
    with (
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/a", "w") as part,
    ):
        for _ in range(MAX_FILE_BYTES // 2**20 + 2):
            part.write(bytes(2**20))
    with pytest.raises(LimitError, match="200 MB"):
        read_table(path)
    data = bytearray(path.read_bytes())
    struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, 100)  # the size that the archive declares
    path.write_bytes(data)
    with pytest.raises(LimitError, match="200 MB"):
        read_table(path)


def save(path, array):
    with open(path, "wb") as stream:
        np.save(stream, array)
    return path


def test_arrays_mean_their_doubles(path):
    array = np.array([[0.1, 5e-324], [1.008, -1e300], [3, 2]])
    table = read_table(save(path, array))
    assert [Fraction(text) for text in table.x_texts] == [Fraction(0.1), Fraction(1.008), 3]
    assert list(table.problem().values) == list(map(Fraction, array[:, 1]))
    assert (
        read_table(save(path, array.T.astype(">f8")), ReadOptions(transpose=True)).problem()
        == table.problem()
    )
    assert read_table(save(path, np.array([2**62 + 1, 5])), ReadOptions(values=False)).nodes()[0] == 2**62 + 1
    records = np.array([("2024-01-02", 1.5), ("2024-01-05", 2)], dtype=[("day", "M8[D]"), ("level", "f4")])
    table = read_table(save(path, records), ReadOptions(y="Level"))
    assert (table.x_texts, table.y_texts, table.places[0]) == (("0", "3"), (("1.5", "2"),), "row 1")


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[1, {}]], dtype=object), "pickled"),
        (np.ones((2, 2), complex), "complex"),
        (np.ones((2, 2, 2)), "shape"),
        (np.ones((0, 2)), "no rows"),
        (np.array([[1, 2], [2, np.nan]]), "row 2"),
    ],
)
def test_arrays_that_are_no_table(array, message, path, monkeypatch):
    save(path, array)
    monkeypatch.delattr(pickle, "load")
    with pytest.raises(InputError, match=message):
        read_table(path)


def test_an_array_that_is_cut_short(path):
    path.write_bytes(save(path, np.ones((9, 2))).read_bytes()[:-8])
    with pytest.raises(InputError, match="cut short"):
        read_table(path)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-16-be", "Höhe"),
        ("utf-32", "Höhe"),
        ("cp1252", "Température °C"),
        ("cp1251", "Температура воздуха в градусах"),
        ("gbk", "温度测量的结果和时间"),
        ("cp949", "온도 측정 결과와 시간"),
        ("cp932", "温度の測定結果です"),
    ],
)
def test_encodings_are_recognised(encoding, name, path):
    path.write_bytes(f"x;{name}\r\n1;2\r\n".encode(encoding))
    assert read_table(path).y_names == (name,)


def test_the_encoding_can_be_given(path):
    path.write_bytes("x;Größe\n1;2\n".encode("cp850"))
    assert read_table(path, ReadOptions(encoding="cp850")).y_names == ("Größe",)
    for encoding, message in (
        ("utf-8", "Line 1 is not valid"),
        ("klingon", "not a known"),
        ("hex", "not a known"),
    ):
        with pytest.raises(InputError, match=message):
            read_table(path, ReadOptions(encoding=encoding))


def test_a_stray_byte_leaves_the_rest_of_utf8_alone(path):
    path.write_bytes("x,y,site\n1,−2,a\n2,−3,K".encode() + b"\xf6ln\n")
    assert read_table(path).y_texts == (("-2", "-3"),)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO("x\ty\r1\t2,5\r".encode("utf-16"))))
    assert read_table("-").y_texts == (("2.5",),)


def test_files_that_are_no_table(path, tmp_path):
    with pytest.raises(InputError, match=r"données.*does not exist"):
        read_table(path)
    with pytest.raises(InputError, match="folder"):
        read_table(tmp_path)
    for content in (random.Random(1).randbytes(5000), bytes(5000), b"\x1f\x8b\x08"):
        path.write_bytes(content)
        with pytest.raises(InputError, match="binary"):
            read_table(path)
    with open(path, "wb") as stream:
        stream.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(LimitError, match="200 MB"):
        read_table(path)


def test_too_many_rows_or_columns():
    text = "1,2\n" * (2 * MAX_ROWS)
    with pytest.raises(LimitError, match=r"1,000,000 rows.*--lines"):
        read_text(text)
    assert read_text(text, ReadOptions(first_line=2 * MAX_ROWS)).places[0] == "line 2000000"
    with pytest.raises(LimitError, match="1,000,001"):
        read_text("1,2\n" * (MAX_ROWS + 1))
    with pytest.raises(LimitError, match="columns"):
        read_text("1," * 20_000)


def test_every_stage_can_be_cancelled(path):
    write_xlsx(path, {"Data": [[k, k] for k in range(9)]})
    stages = {}
    read_table(path, progress=lambda fraction, stage: stages.setdefault(stage, fraction))
    assert {"Reading the workbook", "Finding tables", "Reading numbers"} <= set(stages)
    for last in stages:

        def cancel(fraction, stage, last=last):
            if stage == last:
                raise Cancelled

        with pytest.raises(Cancelled):
            read_table(path, progress=cancel)


def test_importing_the_reader_loads_no_heavy_library():
    heavy = "{'python_calamine', 'charset_normalizer', 'numba', 'scipy', 'PySide6'}"
    code = f"import sys, newtonhra.reading; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
