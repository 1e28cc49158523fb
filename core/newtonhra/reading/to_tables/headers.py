"""The names above a table, told apart from titles, units and a damaged first row."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

from ..spelling import CLOCK, DATE, QUANTITIES, TEXT, Kinds, as_written, count_quantities, rough_value, shape
from ..to_grid import BLANK, FILLER, REMARK, Grid, names_by_position
from .preamble import is_caption, is_format_row
from .row_profile import Profile

_REACH = 6
_UNIT_WORD = (
    r"(?:[kMGmµμunpcdh]?(?:m|s|g|A|K|V|W|J|N|Pa|Hz|Ω|[lL]|mol|eV|bar|rad|Wh|T|F|S)|°[CF]?|℃|C|%|deg[CF]?|degrees?"
    r"|sec|seconds?|min|h|hr|hours?|d|days?|yr|years?|au|AU|psi|atm|ft|in|lb|rpm|ppm|dB|units?|counts?|1|-)"
)
_UNIT = re.compile(
    rf"[(\[].*[)\]]|{_UNIT_WORD}(?:\^?-?\d|[²³])?(?:[/*·. ]{_UNIT_WORD}(?:\^?-?\d|[²³])?){{0,4}}"
)
_REMARK_MARK = re.compile(r"\s*(?:#+|%+|//|!)\s*")
_GUARDED = re.compile(r"'(?=\s*[=+\-@＝＋－＠])")
_NAME_WITH_UNIT = re.compile(r"\S+(?: ?\([^)]*\)| ?\[[^\]]*\]| / \S+)*")


@dataclass(frozen=True)
class Header:
    line: int
    names: tuple[str, ...]
    others: tuple[tuple[int, tuple[str, ...]], ...] = ()
    """Further lines of the header, such as units, with their cells."""
    doubtful: bool = False
    """It holds numbers, so it may be a damaged row."""
    shifted: bool = False
    """It had one name too few, and the first column was taken for row numbers."""

    def columns_named(self, wanted: str) -> list[int]:
        """By the closest spelling that fits: exact, in any letter case, without its unit, as words."""
        for names in (self.names, *(cells for _, cells in self.others)):
            for spelling in (str, _folded, without_unit, _as_words, _without_dots):
                target = _folded(wanted) if spelling in (without_unit, _without_dots) else spelling(wanted)
                if found := [
                    k for k, name in enumerate(names[: len(self.names)]) if name and spelling(name) == target
                ]:
                    return found
        return []


def _folded(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _as_words(name: str) -> str:
    return _folded(name.replace("_", " "))


def _without_dots(name: str) -> str:
    return without_unit(name).replace(".", "")


def without_unit(name: str) -> str:
    return _folded(re.split(r"[(\[]| / ", name, maxsplit=1)[0])


def find_header(
    grid: Grid, profile: Profile, rows: Sequence[int], taken: bytearray
) -> tuple[Header | None, list[int]]:
    """The header of these rows, and the damaged rows that lie between the two."""
    top, labelled = rows[0], []
    while top and not taken[top - 1] and _touching(profile, grid.signatures[top - 1]):
        if is_caption(grid, profile, top - 1, rows) or is_format_row(grid, top - 1):
            break
        top -= 1
        labelled.append(top)
    above = list(islice(_lines_above(grid, profile, top, rows, taken), _REACH))
    candidates = {
        index: names for index in above if (names := _names(grid, profile, index, rows, index == top - 1))
    }
    if labelled and grid.signatures[next(iter(candidates), top)] == REMARK:
        candidates = {}
    if candidates:
        return _best(grid, profile, candidates, rows), labelled[::-1]
    for index in labelled[:1] or above:
        if profile.labelled(grid.signatures[index]) and len(grid.cells(index)) >= profile.width:
            if any(profile.damaged(grid.signatures[row]) for row in labelled):
                return None, labelled[::-1]
            return Header(
                index, names_in(grid.cells(index)), doubtful=bool(labelled) or index == above[0]
            ), []
    return None, []


def names_in(cells: Sequence[str]) -> tuple[str, ...]:
    """An export guards a name such as ``-x`` with an apostrophe, which is no part of it."""
    return tuple(cell[1:] if _GUARDED.match(cell) else as_written(cell) for cell in cells)


def counts_rows(grid: Grid, rows: Sequence[int], column: int = 0) -> bool:
    """Whether the column goes 0, 1, 2, ... or 1, 2, 3, ..., judged by its start."""
    found = [rough_value("".join(grid.cells(row)[column : column + 1])) for row in rows[:20]]
    return len(found) > 1 and found in (list(range(len(found))), list(range(1, len(found) + 1)))


def _touching(profile: Profile, signature: str) -> bool:
    return signature not in (BLANK, FILLER, REMARK) and (
        profile.labelled(signature) or profile.damaged(signature)
    )


def _lines_above(
    grid: Grid, profile: Profile, top: int, rows: Sequence[int], taken: bytearray
) -> Iterator[int]:
    for index in range(top - 1, -1, -1):
        signature = grid.signatures[index]
        if taken[index] or (count_quantities(signature) >= 2 and TEXT not in signature):
            return
        if is_caption(grid, profile, index, rows):
            return
        if signature not in (BLANK, FILLER) and not is_format_row(grid, index):
            yield index


def _names(grid: Grid, profile: Profile, index: int, rows: Sequence[int], touching: bool) -> tuple[str, ...]:
    """The line's cells as one name for each column, or nothing if it is no header."""
    line = grid.lines[index]
    remark = grid.signatures[index] == REMARK
    if len(line) > 200_000 or line.startswith("```"):
        return ()
    mark = _REMARK_MARK.match(line) if remark else None
    bare = line[mark.end() :] if mark else line
    if grid.delimiter == " ":
        names = _spaced_names(bare, grid, profile, rows, remark) or _names_beside_flags(bare, profile)
        if grid.widths and len(names) != len(grid.widths):
            names = names_by_position(bare.rjust(len(line)), grid.widths) or names
    else:
        names = grid.split(bare)
        if mark and not mark[0].endswith(" ") and (not names[0] or "%" in mark[0]):
            names = grid.split(line)  # a column called # or %RH
        if len(names) < profile.width and (remark or not touching):
            return ()
    signature = Kinds().signature(shape(name) for name in names)
    if any(signature[column : column + 1] in list(QUANTITIES) for column in profile.columns):
        return ()
    covered = sum(any(map(str.isalpha, name)) or name == "%" for name in names[: max(profile.width, 1)])
    columns = len(profile.columns)
    enough = covered >= max(2, columns / 2) or covered >= columns or (covered and not names[0])
    return names_in(names) if enough else ()


def _spaced_names(line: str, grid: Grid, profile: Profile, rows: Sequence[int], remark: bool) -> list[str]:
    words = grid.split(line)
    readings = [words, _NAME_WITH_UNIT.findall(line), re.split(r"\s{2,}|\t", line.strip())]
    if words and words[0].endswith(":"):
        readings.insert(0, words[1:])
    if any(word.startswith(("(", "[")) for word in words[1:]) and not words[0].startswith(("(", "[")):
        readings.remove(words)
    widths = {profile.width, *(len(grid.signatures[row]) for row in rows[:_REACH])}
    for names in readings:
        if len(names) >= profile.width and len(names) in widths:
            return names
    clock = profile.signature.find(DATE + CLOCK) + 1
    for names in readings:
        if len(names) == profile.width - 1 and clock and len(names) != len(profile.columns):
            return [*names[:clock], "", *names[clock:]]
        if len(names) == profile.width - 1 > 1 and not remark and counts_rows(grid, rows):
            return names
    return []


def _names_beside_flags(line: str, profile: Profile) -> list[str]:
    """Names for the numbers alone: a column of flags often has none, nor has the time beside a date."""
    clock = profile.signature.find(DATE + CLOCK) + 1
    words = _NAME_WITH_UNIT.findall(line)
    if len(profile.columns) < profile.width:
        for columns in (
            profile.columns,
            [column for column in profile.columns if column != clock or not clock],
        ):
            if len(words) == len(columns):
                named = dict(zip(columns, words, strict=True))
                return [named.get(column, "") for column in range(profile.width)]
    return []


def _best(
    grid: Grid, profile: Profile, candidates: dict[int, tuple[str, ...]], rows: Sequence[int]
) -> Header:
    """Of the nearest lines that touch, the names are the fullest one that is not units."""
    nearest = next(
        (index for index in candidates if grid.signatures[index] != REMARK), next(iter(candidates))
    )
    stack = [nearest]
    while stack[-1] - 1 in candidates and len(stack) < 3:
        if grid.signatures[stack[-1] - 1] == REMARK != grid.signatures[nearest]:
            break
        stack.append(stack[-1] - 1)

    def merit(index: int) -> tuple[bool, int]:
        filled = [name for name in candidates[index][: profile.width] if name]
        units = sum(len(name) < 40 and _UNIT.fullmatch(name) is not None for name in filled)
        return index == stack[-1] or 2 * units <= len(filled), len(set(filled))

    line = max(stack, key=merit)
    names = candidates[line]
    # R writes no name over its row numbers. Between commas, the same look comes from decimal commas.
    shifted = len(names) == profile.width - 1 and grid.delimiter != "," and counts_rows(grid, rows)
    others = tuple((index, candidates[index]) for index in reversed(stack) if index != line and not shifted)
    return Header(line, ("", *names) if shifted else names, others, shifted=shifted)
