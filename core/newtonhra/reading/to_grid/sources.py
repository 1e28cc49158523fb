"""A file or standard input, recognised by its content and opened as a grid."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import IO

from ...arithmetic import quoted
from ...errors import InputError, LimitError
from ...limits import MAX_FILE_BYTES
from ...progress import Progress
from ..report import Report, shortened
from .decoding import check_is_text, decode
from .formats import Workbook, array_grid
from .long_files import abridged_page
from .page import Page
from .settings import GridSettings
from .text_files import text_page

Source = str | os.PathLike[str]

_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_ARRAY = b"\x93NUMPY"
_COMPRESSED = (b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf")
_BLOCK = 1 << 20


def file_pages(source: Source, settings: GridSettings, progress: Progress) -> Iterator[Page]:
    """The grids in which to look for a table. Only a workbook has more than one."""
    data = source_bytes(source, settings.encoding, progress)
    if data.startswith(_WORKBOOKS):
        yield from _sheet_pages(data, settings, progress)
    elif data.startswith(_ARRAY):
        yield Page(array_grid(data, settings, progress), transposed=settings.transpose)
    elif settings.abridge and (abridged := abridged_page(data, settings, progress)):
        yield abridged
    else:
        report = Report()
        text = decode(data, settings.encoding, report)
        del data
        page = text_page(text, settings, report, progress)
        del text
        yield page


def text_pages(text: str, settings: GridSettings, progress: Progress) -> Iterator[Page]:
    _check_size(len(text))
    abridged = (
        settings.abridge
        and text.isascii()
        and abridged_page(text.encode(), replace(settings, encoding=None), progress)
    )
    yield abridged or text_page(text, settings, Report(), progress)


def _sheet_pages(data: bytes, settings: GridSettings, progress: Progress) -> Iterator[Page]:
    book = Workbook(data, progress)
    for index in book.visible if settings.sheet is None else [book.index_of(settings.sheet)]:
        name, report = book.names[index], Report()
        if settings.sheet is None and len(book.names) > 1:
            report.warnings.append(
                f"The sheet {quoted(name)} was read, the first with a table. "
                f"Choose with --sheet: {shortened([quoted(name) for name in book.names])}."
            )
        else:
            report.notes.append(f"The sheet {quoted(name)} was read.")
        yield Page(book.sheet_grid(index, settings), report, name, tuple(book.names))


def source_bytes(source: Source, encoding: str | None, progress: Progress) -> bytes:
    name = os.fspath(source)
    try:
        if source == "-":
            if sys.stdin is None:
                raise InputError("There is no standard input to read. Name a file.")
            if not hasattr(sys.stdin, "buffer"):
                return sys.stdin.read(MAX_FILE_BYTES).encode()
            return _read_stream(sys.stdin.buffer, 0, encoding, progress)
        if "\0" in name:
            raise FileNotFoundError
        with open(name, "rb") as stream:
            return _read_stream(stream, os.fstat(stream.fileno()).st_size, encoding, progress)
    except FileNotFoundError:
        raise InputError(f"The file {name!r} does not exist.") from None
    except OSError as error:
        cause = (
            "it is a folder, not a file" if os.path.isdir(name) else (error.strerror or str(error)).lower()
        )
        raise InputError(f"The file {name!r} cannot be read: {cause}.") from None


def _read_stream(stream: IO[bytes], size: int, encoding: str | None, progress: Progress) -> bytes:
    _check_size(size)
    data = bytearray(block := stream.read(_BLOCK))
    if block.startswith(_COMPRESSED):
        raise InputError("This is a compressed binary file, not a table. Unpack it first.")
    if block.startswith(b"%PDF"):
        raise InputError("This is a PDF file, not a table. Copy the table out of it, and paste or save that.")
    if not block.startswith((*_WORKBOOKS, _ARRAY)):
        check_is_text(block, encoding)
    if size > _BLOCK and stream.seekable():  # in one piece, so that it is never held twice
        progress(0.0, "Reading the file")
        stream.seek(0)
        return stream.read(size)
    while len(block) == _BLOCK:  # a terminal would wait for a second end of input
        progress(min(len(data) / (size or MAX_FILE_BYTES), 1.0), "Reading the file")
        data += (block := stream.read(_BLOCK))
        _check_size(len(data))
    return bytes(data)


def _check_size(size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise LimitError(
            f"A file takes at most {MAX_FILE_BYTES // 10**6} MB, and this one has more. "
            "Keep only the rows and columns that you need."
        )
