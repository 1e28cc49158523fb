"""A file or standard input, recognised by its content and opened as a grid."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO

from ..errors import InputError, LimitError
from ..limits import MAX_FILE_BYTES
from ..progress import Progress
from .decoding import check_is_text, decode
from .grid import Grid, stored_grid, text_grid
from .options import ReadOptions
from .report import Report

Source = str | os.PathLike[str]

_WORKBOOKS = (b"PK\x03\x04", b"PK\x05\x06", b"\xd0\xcf\x11\xe0")
_ARRAY = b"\x93NUMPY"
_COMPRESSED = (b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf")
_BLOCK = 1 << 20


@dataclass(frozen=True)
class Page:
    """A grid, with its sheet's name and those of all sheets where it comes from a workbook."""

    grid: Grid
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    transposed: bool = False


def file_pages(source: Source, options: ReadOptions, report: Report, progress: Progress) -> Iterator[Page]:
    """The grids in which to look for a table. Only a workbook has more than one."""
    data = read_bytes(source, options, progress)
    if data.startswith(_WORKBOOKS):
        from .workbook import Workbook

        book = Workbook(data, progress)
        for index in book.visible if options.sheet is None else [book.index_of(options.sheet)]:
            yield Page(
                stored_grid(book.sheet_text(index), options, progress), book.names[index], tuple(book.names)
            )
    elif data.startswith(_ARRAY):
        from .arrays import array_grid

        yield Page(array_grid(data, options, progress), transposed=bool(options.transpose))
    else:
        grid = text_grid(decode(data, options.encoding, report), options, progress)
        del data
        yield Page(grid)


def text_pages(text: str, options: ReadOptions, progress: Progress) -> Iterator[Page]:
    _check_size(len(text))
    yield Page(text_grid(text, options, progress))


def read_bytes(source: Source, options: ReadOptions, progress: Progress) -> bytes:
    name = os.fspath(source)
    try:
        if source == "-":
            if sys.stdin is None:
                raise InputError("There is no standard input to read. Name a file.")
            if not hasattr(sys.stdin, "buffer"):
                return sys.stdin.read(MAX_FILE_BYTES).encode()
            return _read_stream(sys.stdin.buffer, 0, options, progress)
        if "\0" in name:
            raise FileNotFoundError
        with open(name, "rb") as stream:
            return _read_stream(stream, os.fstat(stream.fileno()).st_size, options, progress)
    except FileNotFoundError:
        raise InputError(f"The file {name!r} does not exist.") from None
    except OSError as error:
        cause = (
            "it is a folder, not a file" if os.path.isdir(name) else (error.strerror or str(error)).lower()
        )
        raise InputError(f"The file {name!r} cannot be read: {cause}.") from None


def _read_stream(stream: IO[bytes], size: int, options: ReadOptions, progress: Progress) -> bytes:
    _check_size(size)
    data = bytearray(block := stream.read(_BLOCK))
    if block.startswith(_COMPRESSED):
        raise InputError("This is a compressed binary file, not a table. Unpack it first.")
    if block.startswith(b"%PDF"):
        raise InputError("This is a PDF file, not a table. Copy the table out of it, and paste or save that.")
    if not block.startswith((*_WORKBOOKS, _ARRAY)):
        check_is_text(block, options.encoding)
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
