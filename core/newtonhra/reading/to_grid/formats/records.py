"""Rows written as NAME=value, on one line or over several."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise

from ....arithmetic import quoted
from ....errors import InputError
from ...spelling import QUANTITIES, Kinds, shape
from ..splitting import COMMENT, RULE, split_at_blanks
from .named_tables import NamedTable

_PAIR = re.compile(r"([^\W\d][\w./()\[\]-]{0,40}) *= *([^\s=]+?)[,;]?(?:\s+|$|(?<=[,;])(?=[^\W\d]))")
_JULIAN = re.compile(r"(\d+\.\d*) += +((?:A\.D\.|B\.C\.) \S+ [\d:.]+)(?: +\(?[A-Z]{2,3}\)?(?!\S))?")
_SAMPLE = 400
_FEWEST = 3


def _parts(line: str) -> tuple[list[str], list[tuple[str, str]]] | None:
    """The cells that lead the line, and its pairs. None if it holds anything else."""
    line = line.strip()
    if julian := _JULIAN.match(line):
        lead, rest = list(julian.groups()), re.sub(r"^\[(.*?)(?: s)?\]$", r"\1", line[julian.end() :].strip())
    else:
        start = first.start() if (first := _PAIR.search(line)) else len(line)
        lead, rest = split_at_blanks(line[:start].rstrip(" \t,;")), line[start:]
        if Kinds().signature(map(shape, lead)).strip(QUANTITIES):
            return None
    return None if _PAIR.sub("", rest) else (lead, _PAIR.findall(rest))


def is_record_line(line: str) -> bool:
    return _parts(line) is not None


def _filled(lines: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    return [
        (k, line)
        for k, line in lines
        if line.strip() and not COMMENT.match(line) and not RULE.fullmatch(line)
    ]


def are_records(lines: Sequence[str]) -> bool:
    """Whether most lines are pairs whose names recur, and every other row of numbers leads such pairs."""
    sample = [line for _, line in _filled(enumerate(lines[:_SAMPLE])) if len(line) < 2_000]
    if 3 * sum("=" in line for line in sample) < len(sample):
        return False
    parts = list(map(_parts, sample))
    names = Counter(name for part in parts if part for name, _ in part[1])
    paired = sum(bool(part and part[1]) for part in parts)
    leads = [bool(part and not part[1]) for part in parts]
    if any(one and other for one, other in pairwise(leads)):
        return False
    return max(names.values(), default=0) >= _FEWEST and 2 * (paired + sum(leads)) > len(sample)


def record_table(lines: Iterable[tuple[int, str]], lead_names: Sequence[str] = ()) -> NamedTable:
    """A row starts at a line that leads with numbers or a date, or where a name comes again."""
    records: list[tuple[int, list[str], dict[str, str]]] = []
    stray: tuple[int, str] | None = None
    for number, line in _filled(lines):
        parts = _parts(line)
        if parts is None:
            stray = stray or ((number, line) if records else None)
            continue
        if stray and (len(records) > 1 or records[0][1] or records[0][2].keys() & dict(parts[1])):
            raise InputError(
                f"Line {stray[0]} is not made of NAME=value like those around it: {quoted(stray[1])}."
            )
        lead, pairs = parts
        if stray:  # what stood above it was a preamble
            records, stray = [], None
        if lead or not records or any(name in records[-1][2] for name, _ in pairs):
            records.append((number, lead, {}))
        records[-1][2].update(pairs)
    if stray and "=" in stray[1]:
        raise InputError(
            f"Line {stray[0]} is not made of NAME=value like those above it: {quoted(stray[1])}."
        )
    counts = Counter(name for _, _, pairs in records for name in pairs)
    names = [name for name, count in counts.items() if count > 1 or len(records) < _FEWEST]
    width = max((len(lead) for _, lead, _ in records), default=0)
    table = NamedTable(
        [*[*lead_names, *["time"] * (not lead_names), *[""] * width][:width], *names],
        records[0][0] if records else 1,
    )
    for number, lead, given in records:
        table.rows.append(
            (number, [*lead, *[""] * (width - len(lead)), *(given.get(name, "") for name in names)])
        )
    return table
