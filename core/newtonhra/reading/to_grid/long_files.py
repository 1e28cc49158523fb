"""A long text file as an abridged grid.

Compiled code checks that each line is a row like most others. The grid gets the start and the end of the
file, every line that is not such a row, and the rows around it. So the later stages see all that could bear
on a judgement, and the rest stays bytes until its cells become numbers.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ...errors import InputError
from ...progress import Progress
from ..report import Report
from ..spelling import TEXT, Kinds, shape
from ..text_columns import Flags
from .decoding import decode, keeps_ascii
from .delimiters import ONE_COLUMN, guess_delimiter, sample_indices
from .page import SHOWN_LINES, Page
from .regular_lines import RegularLines
from .settings import GridSettings
from .splitting import MAX_FILLED_LINES, splitter
from .text_files import text_page

FEWEST_LINES = 50_000
"""Below this, loading the compiled code takes longer than it saves."""
FIRST_LINES = SHOWN_LINES
NEIGHBOURS = 12

_SAMPLES = 48
_LONGEST_LINE = 20_000
_BYTES_AT_ONCE = 1 << 20
_LINES_AT_ONCE = 1 << 17
_NUMBER = r"[-+]?(?:\d+@?\d*|@\d+)(?:[eE][-+]?\d+)?"
_KINDS = {
    "": re.compile(r"|NA|nan|NaN|[-+]?\d+"),
    "N": re.compile(_NUMBER.replace("@", r"\.")),
    "K": re.compile(_NUMBER.replace("@", ",")),
    "D": re.compile(r"\d{4}-\d\d-\d\d.*"),
    "C": re.compile(r"\d\d:\d\d.*"),
}


def abridged_page(data: bytes, settings: GridSettings, progress: Progress) -> Page | None:
    """None for a file that is short or irregular, or that is faulty: the general reader then says how."""
    if len(data) < 2 * FEWEST_LINES or settings.widths or not keeps_ascii(data, settings.encoding):
        return None
    starts, ends = _line_spans(data, progress)
    wanted = np.arange(len(starts))[(settings.first_line or 1) - 1 : settings.last_line]
    if not FEWEST_LINES <= len(wanted) <= MAX_FILLED_LINES or (ends - starts).max() > _LONGEST_LINE:
        return None

    def lines_at(indices: NDArray[np.intp]) -> list[str]:
        return [data[starts[k] : ends[k]].decode("utf-8-sig", "replace") for k in indices.tolist()]

    filled = wanted[(ends > starts)[wanted]]
    delimiter = settings.delimiter or guess_delimiter(
        lines_at(filled[sample_indices(len(filled))]), settings, progress
    )
    samples = filled[:: len(filled) // _SAMPLES + 1][1:]
    kinds = _usual_kinds(lines_at(samples), delimiter) if delimiter in ",;\t \n" else ""
    if not kinds.strip("TE"):
        return None
    regular = _regular(data, starts, ends, delimiter, kinds, progress)
    kept = _kept(regular, wanted, samples)
    if 2 * len(kept) > len(wanted):
        return None
    whole = b"".join(data[starts[k] : ends[k]] + b"\n" for k in kept.tolist())
    try:
        text = decode(whole, settings.encoding, report := Report())
        page = text_page(
            text, replace(settings, first_line=None, last_line=None), report, progress, delimiter
        )
    except InputError:
        return None
    grid = page.grid
    if len(grid.lines) != len(kept) or grid.delimiter != delimiter or grid.split is not splitter(delimiter):
        return None
    grid.numbers = (kept + 1).tolist()
    left_out = {
        number: gap - 1 for number, gap in zip(grid.numbers, np.diff(kept).tolist(), strict=False) if gap > 1
    }
    grid.regular = RegularLines(data, starts, ends, regular, delimiter, left_out)
    return page


def _line_spans(data: bytes, progress: Progress) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    text = np.frombuffer(data, np.uint8)
    parts = []
    for start in range(0, len(text), _BYTES_AT_ONCE):
        progress(start / len(text), "Reading lines")
        parts.append(np.flatnonzero(text[start : start + _BYTES_AT_ONCE] == 10).astype(np.int32) + start)
    ends = np.concatenate([*parts, np.array([len(text)] * (data[-1] != 10), dtype=np.int32)])
    starts = np.concatenate([np.zeros(1, np.int32), ends[:-1] + 1])
    if b"\r" in data:
        ends -= (ends > starts) & (text[ends - 1] == 13)
    return starts, ends


def _usual_kinds(lines: Sequence[str], delimiter: str) -> str:
    """A letter for each column, as ``mark_regular`` takes them. Between blanks, words may join a date."""
    rows = list(map(splitter(delimiter), lines))
    widths = Counter(map(len, rows)).most_common(1)
    known, letters = Kinds(), ""
    for cells in zip(*(row for row in rows if len(row) == widths[0][0]), strict=True):
        found = Counter(
            next((kind for kind, form in _KINDS.items() if form.fullmatch(cell)), known[shape(cell)].lower())
            for cell in cells
        )
        del found[""]
        letters += found.most_common(1)[0][0] if found else "N" if any(cells) else "E"
    letters = letters.replace(TEXT.lower(), "?" if delimiter in (" ", ONE_COLUMN) else "T")
    return "" if letters.strip("NKDCTE") else letters


def _regular(
    data: bytes,
    starts: NDArray[np.int32],
    ends: NDArray[np.int32],
    delimiter: str,
    kinds: str,
    progress: Progress,
) -> Flags:
    from ...kernels.text.text_rows import mark_regular

    text, letters = np.frombuffer(data, np.uint8), np.frombuffer(kinds.encode(), np.uint8)
    key = len(kinds) - len(kinds.lstrip("TE"))
    regular = np.empty(len(starts), dtype=bool)
    for start in range(0, len(starts), _LINES_AT_ONCE):
        progress(start / len(starts), "Reading the layout")
        part = slice(start, start + _LINES_AT_ONCE)
        mark_regular(text, starts[part], ends[part], ord(delimiter), letters, key, regular[part])
    return regular


def _kept(regular: Flags, wanted: NDArray[np.intp], samples: NDArray[np.intp]) -> NDArray[np.intp]:
    """The indices of the lines that the grid gets. The samples show every column that is ever filled."""
    first = wanted[0]
    odd = ~regular[first : wanted[-1] + 1]
    odd[-1] = True
    keep = odd.copy()
    for distance in range(1, NEIGHBOURS + 1):
        keep[distance:] |= odd[:-distance]
        keep[:-distance] |= odd[distance:]
    keep[:FIRST_LINES] = keep[samples - first] = True
    return np.flatnonzero(keep) + first
