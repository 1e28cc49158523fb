"""Columns that blanks alone do not part: they touch, or are blank in some rows."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise

from ..spelling import CLOCK, DATE, NUMBER, TEXT, Kinds, shape
from .splitting import COMMENT, RULE, Splitter, cell_spans, split_at_blanks

Span = tuple[int, int]

_SHAPES = 20_000
_LONGEST = 2_000
_ODD_LINES = 3
_FLAG_LENGTH = 3
_NUMERIC = re.compile(r"(?<!\S)[A-Z]?[-+]?\.?9")
# A sign always starts a number: after a flag of one letter, or after a number that has a point.
# Fortran fills a field with stars where its number does not fit.
_GLUED = re.compile(r"(?<!\S)[A-Z](?=-9*\.9)|\.9+(?:[eED][-+]9+)?(?=[-+]9*\.)|9(?=\*{4})")
_GROUPED = re.compile(r"\s*[-+]?9{1,3}(?: 999)+(?:[.,]9*)?")
_FIELD = re.compile(r"[-+]?(?:9+\.?9*|\.9+)(?:[eEdD][-+]?9+)?|\*{4,}|[A-Z]?")


def width_splitter(widths: Sequence[int], given: bool) -> Splitter:
    """Lines of words are split at blanks, and so is a line that does not fit widths which were guessed."""
    ends = list(accumulate(widths))
    parts = [slice(start, end) for start, end in pairwise([0, *ends, None])]

    def split(line: str) -> list[str]:
        digits = sum(map(str.isdigit, line))
        torn = any(len(pair := line[end - 1 : end + 1]) == 2 and pair.isalpha() for end in ends)
        if not digits or (torn and sum(map(str.isalpha, line)) > digits):
            return split_at_blanks(line)
        cells = [line[part].strip() for part in parts]
        if not given and any(
            " " in cell and _NUMERIC.search(shape(cell)) and split_at_blanks(cell)[1:] for cell in cells
        ):
            return split_at_blanks(line)
        return cells if cells[-1] else cells[:-1]

    return split


def names_by_position(line: str, widths: Sequence[int]) -> list[str]:
    """Each word as the name of the column that it covers most. Nothing, if two want the same column."""
    spans = list(pairwise([0, *accumulate(widths)]))
    names = [""] * len(spans)
    for word in re.finditer(r"\S+(?: ?\([^)]*\)| ?\[[^\]]*\])*", line):
        overlaps = [min(end, word.end()) - max(start, word.start()) for start, end in spans]
        column = overlaps.index(max(overlaps))
        if names[column]:
            return []
        names[column] = word[0]
    return names


def row_shapes(lines: Iterable[str]) -> list[str]:
    """The distinct shapes in the longest stretch of lines that are mostly numbers, in order."""
    verdicts: dict[str, bool | None] = {}
    best: tuple[int, dict[str, None]] = (0, {})
    count, shapes = 0, dict[str, None]()
    for line in shape("\n".join(lines)).split("\n"):
        if line not in verdicts:
            if len(verdicts) > _SHAPES:
                return []
            verdicts[line] = _is_row(line)
        if verdicts[line]:
            count, shapes[line] = count + 1, None
            if count > best[0]:
                best = count, shapes
        elif verdicts[line] is not None:
            count, shapes = 0, {}
    return [line.rstrip() for line in best[1]] if best[0] > 1 else []


def _is_row(line: str) -> bool | None:
    """None for a line that says nothing either way."""
    if not line.strip() or COMMENT.match(line) or RULE.fullmatch(line):
        return None
    numbers = len(_NUMERIC.findall(line))
    return len(line) < _LONGEST and numbers > 0 and 2 * numbers >= len(line.split())


def recognise_widths(shapes: Sequence[str]) -> tuple[int, ...]:
    """The widths of aligned columns, or none if the rows are not aligned or blanks part them just as well."""
    if any("\t" in line or '"' in line for line in shapes):
        return ()
    if len({len(split_at_blanks(line)) for line in shapes}) < 2 and not any(map(_GLUED.search, shapes)):
        return ()
    cells = [_spans(line) for line in shapes]
    # A count of rows above the table, or a checksum below it, is not in line with the columns.
    for first, last in [(0, 0), *((k, 0) for k in range(1, _ODD_LINES + 1)), (0, 1), (1, 1)]:
        kept = slice(first, len(shapes) - last)
        odd = [*cells[:first], *cells[kept.stop :]]
        if not shapes[kept] or any(2 * len(spans) > max(map(len, cells[kept])) for spans in odd):
            continue
        if ends := _column_ends(shapes[kept], cells[kept]):
            widths = tuple(end - start for start, end in pairwise([0, *ends]))
            split = width_splitter(widths, given=True)
            same = all(
                "\n".join(split(line)).rstrip() == "\n".join(split_at_blanks(line)) for line in shapes[kept]
            )
            return () if same else widths
    return ()


def _spans(line: str) -> list[Span]:
    cuts = [match.end() for match in _GLUED.finditer(line)]
    return [
        span
        for start, end in cell_spans(line)
        for span in pairwise([start, *(cut for cut in cuts if start < cut < end), end])
    ]


def _column_ends(lines: Sequence[str], cells: Sequence[Sequence[Span]]) -> list[int]:
    """Blanks that run through all rows part stretches. In each, the row with most cells shows the columns."""
    stretches: list[list[int]] = []
    for start, end in sorted({span for spans in cells for span in spans}):
        if stretches and start <= stretches[-1][1]:
            stretches[-1][1] = max(stretches[-1][1], end)
        else:
            stretches.append([start, end])
    ends: list[int] = []
    touching = False
    for start, end in stretches:
        inside = [[right for left, right in spans if start <= left < end] for spans in cells]
        fullest = max(inside, key=len)
        if len(fullest) == 1 or not any(_NUMERIC.search(line[start:end]) for line in lines):
            ends.append(end)
        elif _ends_agree(lines, start, fullest, inside):
            ends += fullest
            touching = True
        else:
            return []
    if touching and len(ends) < 3 and "." not in lines[0]:
        return []
    rows = [[line[start:end].strip() for start, end in pairwise([0, *ends])] for line in lines]
    numeric = [k for k in range(len(ends)) if any("9" in row[k] for row in rows)]
    if not any(all(row[k] for k in numeric) for row in rows):
        return []  # blanks that line up by chance leave no row whole
    for k in numeric[:-1]:  # 1 234.5 below 998.5 is one number
        both = [line[([0, *ends])[k] : ends[k + 1]] for line, row in zip(lines, rows, strict=True) if row[k]]
        if len(both) < len(lines) and all(map(_GROUPED.fullmatch, both)):
            return []
    return ends


def _ends_agree(
    lines: Sequence[str], start: int, ends: Sequence[int], inside: Sequence[Sequence[int]]
) -> bool:
    """Whether each row's numbers end only there, and what lies between are numbers with as many decimals."""
    if not all(set(own) <= set(ends) for own in inside):
        return False
    for left, right in pairwise([start, *ends]):
        column = {cell for line in lines if (cell := line[left:right].strip())}
        decimals = {len(cell) - cell.index(".") if "." in cell else 0 for cell in column if "*" not in cell}
        if len(decimals) > 1 or not all(map(_FIELD.fullmatch, column)):
            return False
    return True


def flag_splitter(shapes: Sequence[str]) -> Splitter | None:
    """For rows that are not aligned, and differ only in that some lack a short flag between their numbers."""
    kinds = Kinds()

    def pattern(cells: Sequence[str]) -> str:
        signature = kinds.signature(map(shape, cells))
        return "".join(
            ("f" if len(cell) <= _FLAG_LENGTH else TEXT)
            if kind == TEXT
            else kind
            if kind in DATE + CLOCK
            else NUMBER
            for kind, cell in zip(signature, cells, strict=True)
        )

    patterns = {pattern(split_at_blanks(line)) for line in shapes}
    full = max(patterns, key=len, default="")
    # A leading word may label a header, and a rival of the same length leaves the flag's place open.
    if full.startswith("f") or sum(len(own) == len(full) for own in patterns) > 1:
        return None
    optional = re.compile("".join("(f?)" if kind == "f" else f"({kind})" for kind in full))
    lacking = [
        own for own in patterns if len(own.rstrip("f")) < len(full.rstrip("f")) and optional.fullmatch(own)
    ]
    if not lacking:
        return None

    def split(line: str) -> list[str]:
        cells = split_at_blanks(line)
        match = optional.fullmatch(pattern(cells)) if len(cells) < len(full) else None
        given = iter(cells)
        return [next(given) if kind else "" for kind in match.groups()] if match else cells

    return split
