"""Where the tables of a file start and end.

Rows that fit a common profile are chained. What lies between two of them ends the table only if it is plainly
the start of another. Anything doubtful stays in the table, where it is reported with its line.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, pairwise, takewhile
from statistics import median_low

from ...progress import Progress
from ..spelling import DAMAGED, DATE, NUMBER, count_quantities, filled_width
from ..to_grid import BLANK, CELL_BREAK, FILLER, NO_ROW, REMARK, Grid
from .headers import Header, find_header
from .preamble import is_caption, is_count, is_format_row
from .row_profile import Profile, monotone
from .titles import Titles

_PROFILES = 16
_HEADING_LINES = 40
_TREND_ROWS = 12
_FEW = 3
_STAGE = "Finding tables"
_CORRUPT = re.compile(r"[\x00-\x08\x0e-\x1a\x7f-\x9f\ufffd]")


@dataclass
class Block:
    """The rows of one table, as indices into its grid."""

    profile: Profile
    rows: list[int]
    header: Header | None = None
    repeats: list[int] = field(default_factory=list)
    """Lines inside the table that repeat its heading."""
    asides: list[int] = field(default_factory=list)
    """Lines of text inside the table that blank lines set apart."""
    title: str = ""


def find_blocks(grid: Grid, progress: Progress) -> list[Block]:
    """Every table, from top to bottom."""
    if grid.known_tables:
        return [_known_block(grid, title, rows) for title, rows in grid.known_tables]
    runs = _runs(grid, progress)
    taken = bytearray(len(grid.lines))
    blocks: list[Block] = []
    tried: set[str] = set()
    while len(tried) < _PROFILES and (signature := _commonest(grid, runs, tried)):
        tried.add(signature)
        chain = _Chain(grid, Profile(signature), taken)
        blocks += chain.blocks(runs, progress)
        runs = [run for run in runs if not taken[run.start]]
    return sorted(blocks, key=lambda block: block.rows[0])


def _known_block(grid: Grid, title: str, rows: range) -> Block:
    fullest = max(Counter(grid.signatures[rows.start : rows.stop]), key=count_quantities)
    header = Header(rows.start - 1, tuple(grid.cells(rows.start - 1)))
    return Block(Profile(fullest), list(rows), header, title=title)


def _runs(grid: Grid, progress: Progress) -> list[range]:
    runs, start = [], 0
    for count, (signature, group) in enumerate(groupby(grid.signatures)):
        if count % 8192 == 0:
            progress(start / len(grid.lines), _STAGE)
        stop = start + len(list(group))
        if signature not in NO_ROW:
            runs.append(range(start, stop))
        start = stop
    return runs


def _commonest(grid: Grid, runs: list[range], tried: set[str]) -> str | None:
    counts: Counter[str] = Counter()
    for run in runs:
        counts[grid.signatures[run.start]] += grid.count(run)
    quantities = {signature: count_quantities(signature) for signature in counts.keys() - tried}
    return max(
        (signature for signature in counts if quantities.get(signature)),
        key=lambda signature: (counts[signature] * min(quantities[signature], 2) ** 3, quantities[signature]),
        default=None,
    )


class _Chain:
    """Gathers the tables of one profile, and marks their lines as taken."""

    def __init__(self, grid: Grid, profile: Profile, taken: bytearray):
        self.grid = grid
        self.signatures = grid.signatures
        self.profile = profile
        self.taken = taken
        self.titles = Titles(grid, profile, taken)
        self._heading: set[tuple[str, ...]] | None = None

    def blocks(self, runs: list[range], progress: Progress) -> Iterator[Block]:
        block: Block | None = None
        for count, run in enumerate(runs):
            if count % 512 == 0:
                progress(count / len(runs), _STAGE)
            if not self.profile.fits(self.signatures[run.start]):
                continue
            if block is None or not self._bridge(block, run):
                yield from self._finished(block)
                block, self._heading = Block(self.profile, []), None
            block.rows += run
        yield from self._finished(block)

    def _finished(self, block: Block | None) -> Iterator[Block]:
        if block is not None and any(self.signatures[row] == self.profile.signature for row in block.rows):
            if len(block.rows) > _FEW and is_count(self.grid, self.profile, block.rows):
                self.taken[block.rows.pop(0)] = 1
            above = self._damaged_rows(block.rows[0], -1)
            above = list(takewhile(lambda index: not self._is_preamble(index, block), above))
            block.rows = [*reversed(above), *block.rows, *self._damaged_rows(block.rows[-1], 1)]
            block.header, labelled = find_header(self.grid, self.profile, block.rows, self.taken)
            block.rows[:0] = labelled
            first = block.header.line if block.header else block.rows[0]
            block.title = self.titles.above(first)
            self.taken[first : block.rows[-1] + 1] = b"\1" * (block.rows[-1] + 1 - first)
            yield block

    def _is_preamble(self, index: int, block: Block) -> bool:
        return is_caption(self.grid, self.profile, index, block.rows) or is_format_row(self.grid, index)

    def _damaged_rows(self, edge: int, step: int) -> list[int]:
        """Damaged rows beside the table. Past a blank line, many of them are a table of their own."""
        near: list[int] = []
        far: list[int] = []
        apart = False
        index = edge + step
        while 0 <= index < len(self.signatures) and not self.taken[index] and len(far) <= _FEW:
            signature = self.signatures[index]
            if signature in NO_ROW:
                apart = True
            elif self.profile.fits(signature) or not self.profile.damaged(signature):
                break
            elif not apart:
                near.append(index)
            elif filled_width(signature) == self.profile.width:
                far.append(index)
            else:
                break
            index += step
        return near + far if len(far) <= _FEW else near

    def _bridge(self, block: Block, run: range) -> bool:
        """Whether the run goes on with the block. If so, the lines between them are accounted for."""
        gap = range(block.rows[-1] + 1, run.start)
        if not gap:
            return True
        if self.taken.find(1, gap.start, gap.stop) >= 0:
            return False
        between = [index for index in gap if self.signatures[index] not in NO_ROW]
        if not between:
            return not self._parted_by_blanks(block, gap, run)
        repeats = [index for index in between if self._masked(index) in self._heading_of(block)]
        if repeats and self._restarts(block, run, 1):
            return False
        if repeats and not self._continues(block, run) and self.titles.part(block.rows, gap, False):
            return False
        others = sorted(set(between).difference(repeats))
        if others and self._starts_anew(block, others, run):
            return False
        if not all(self._like_data(self.signatures[index]) for index in others):
            verdict = self._judge_text(block, gap, others, run)
            if verdict == "ends":
                return False
            if verdict == "aside":
                block.asides += others
                others = []
        block.repeats += repeats
        block.rows += others
        return True

    def _starts_anew(self, block: Block, between: list[int], run: range) -> bool:
        """Whether the lines are the preamble of a further table."""
        captions = sum(is_caption(self.grid, self.profile, index, run) for index in between[-_HEADING_LINES:])
        return captions > 1 and not self._continues(block, run)

    def _like_data(self, signature: str) -> bool:
        starts_damaged = signature[self.profile.columns[0] :].startswith(DAMAGED)
        return starts_damaged or self.profile.damaged(signature) or self.profile.labelled(signature)

    def _parted_by_blanks(self, block: Block, gap: range, run: range) -> bool:
        if all(self.signatures[index] == FILLER for index in gap):
            return False
        if self.titles.part(block.rows, gap, self._continues(block, run)):
            return True
        if len(run) > 1 and self._restarts(block, run, 2):
            return True
        return self._reshaped(block, run) and not self._continues(block, run)

    def _reshaped(self, block: Block, run: range) -> bool:
        """Whether the rows have another width from here on. One odd row on either side does not count."""
        before = [self.signatures[row] for row in block.rows[-2:]]
        after = [row for row in self.signatures[run.start : run.start + 2] if self.profile.fits(row)]
        if not set(map(filled_width, before)).isdisjoint(map(filled_width, after)):
            return False
        if self.grid.delimiter == CELL_BREAK:  # all rows of a sheet are equally long
            return len(before) == len(after) == 2
        return set(map(len, before)).isdisjoint(map(len, after))

    def _judge_text(self, block: Block, gap: range, text: list[int], run: range) -> str:
        """Whether new text between two rows ``ends`` the table, is an ``aside``, or is ``damage``."""
        apart = any(self.signatures[index] in (BLANK, REMARK) for index in gap)
        named = any(self._could_name(index) for index in text)
        if self._reshaped(block, run) and (apart or named or len(text) > _FEW):
            return "ends"
        if len(text) == 1 and not named and self._has_spoiled_number(text[0]):
            return "damage"
        ordered = len(block.rows) > 1 and monotone(self.profile.keys(self.grid, block.rows[-_TREND_ROWS:]))
        restarts = ordered and not self._continues(block, run)
        if not apart:
            return "ends" if named and restarts and self.profile.width > 1 else "damage"
        if not restarts and all(map(self._is_garbled, text)):
            return "damage"
        if named and self._stands_for_rows(block, text, run):
            return "damage"
        if not self._continues(block, run) or (named and self.profile.width > 1):
            return "ends"
        return (
            "damage" if named or any(self._like_data(self.signatures[index]) for index in text) else "aside"
        )

    def _is_garbled(self, index: int) -> bool:
        """Whether the line cannot be a title or a header: it has no letter, or characters nobody types."""
        line = "".join(self.grid.cells(index))
        wordless = not any(map(str.isalpha, line)) and not count_quantities(self.signatures[index])
        return wordless or bool(_CORRUPT.search(line))

    def _stands_for_rows(self, block: Block, text: list[int], run: range) -> bool:
        """Whether what looks like a new header is in the place of rows: the nodes go on past it, in step."""
        known = {name for line in self._heading_of(block) for name in line if name}
        if not all(self._could_name(index) and known.isdisjoint(self._masked(index)) for index in text):
            return False
        before, after = (self.profile.keys(self.grid, rows) for rows in (block.rows[-_FEW:], run[:_FEW]))
        steps = [abs(b - a) for keys in (before, after) for a, b in pairwise(keys)]
        if not (before and after and steps and monotone(before + after)):
            return False
        return 0 < abs(after[0] - before[-1]) <= (len(text) + 2) * median_low(steps)

    def _has_spoiled_number(self, index: int) -> bool:
        """Whether the line holds more digits than letters, which a title does not."""
        line = self.grid.lines[index]
        return (
            sum(map(str.isdigit, line)) > sum(map(str.isalpha, line)) and DATE not in self.signatures[index]
        )

    def _could_name(self, index: int) -> bool:
        signature = self.signatures[index]
        if not self.profile.could_name(signature) or self._has_spoiled_number(index):
            return False
        names = [cell for cell in self.grid.cells(index) if cell]
        if self.grid.delimiter == " " and len(names) != self.profile.width:
            return False
        return len(set(names)) == len(names)

    def _continues(self, block: Block, run: range) -> bool:
        keys = self.profile.keys(self.grid, [*block.rows[-_FEW:], *run[:_FEW]])
        return len(keys) > 2 and monotone(keys)

    def _restarts(self, block: Block, run: range, count: int) -> bool:
        """Whether the run starts over with the block's first nodes."""
        if len(block.rows) < 2:
            return False
        column = slice(self.profile.columns[0], self.profile.columns[0] + 1)
        first, again = (self.grid.cells(row)[column] for row in (block.rows[0], run.start))
        if first != again or first == self.grid.cells(block.rows[-1])[column]:
            return False
        return count == 1 or self.grid.cells(block.rows[1])[column] == self.grid.cells(run[1])[column]

    def _heading_of(self, block: Block) -> set[tuple[str, ...]]:
        if self._heading is None:
            above = range(block.rows[0] - 1, max(block.rows[0] - _HEADING_LINES, 0) - 1, -1)
            self._heading = set()
            for index in above:
                if self.taken[index]:
                    break
                if self.signatures[index] not in NO_ROW and not self.profile.damaged(self.signatures[index]):
                    self._heading.add(self._masked(index))
        return self._heading

    def _masked(self, index: int) -> tuple[str, ...]:
        """A line as its repeats would have it. Page numbers and the numbers of a header may differ."""
        signature = self.signatures[index]
        cells = [cell.casefold() for cell in self.grid.cells(index)[: filled_width(signature)]]
        if any("page" in cell for cell in cells):
            return tuple(cell.rstrip("0123456789") for cell in cells)
        if self.profile.labelled(signature) and len(cells) == self.profile.width > 2:
            return tuple("" if kind == NUMBER else cell for kind, cell in zip(signature, cells, strict=False))
        return tuple(cells)
