"""What a table is called, and whether a comment between two rows is the title of a new one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ..spelling import EMPTY, TEXT, as_written, filled_width
from ..to_grid import BLANK, CELL_BREAK, NO_ROW, REMARK, Grid
from .row_profile import Profile, monotone

_REACH = 40
_LONGEST = 200
_TREND_ROWS = 12
_FEW = 3
_ORNAMENT = ' \t#%/!*=-_~:;,"'


@dataclass
class Titles:
    grid: Grid
    profile: Profile
    taken: bytearray
    """The lines that belong to other tables."""

    def of(self, index: int) -> str:
        """The words of a comment, or of a line of text that is no header."""
        signature, line = self.grid.signatures[index], self.grid.lines[index]
        if signature != REMARK:
            names = filled_width(signature) == self.profile.width and self.profile.could_name(signature)
            if names or len(line) > _LONGEST or not signature.lstrip(EMPTY).startswith(TEXT):
                return ""
        words = " ".join(map(as_written, line[:_LONGEST].split(CELL_BREAK))).strip(_ORNAMENT)
        return words if any(map(str.isalpha, words)) else ""

    def above(self, first: int) -> str:
        """The title of the table that starts in this line. That line itself serves where it is a comment."""
        for index in range(first - 1, max(first - _REACH, 0) - 1, -1):
            if title := "" if self.taken[index] else self.of(index):
                return title
            if self.taken[index] or self.grid.signatures[index] not in NO_ROW:
                break
        return self.of(first)

    def part(self, rows: Sequence[int], gap: range, continues: bool) -> bool:
        """Whether a comment in the gap after these rows starts a table. ``continues`` tells of the nodes."""
        signatures = self.grid.signatures
        comment = next((index for index in gap if signatures[index] == REMARK and self.of(index)), None)
        if comment is None or len(rows) < 2:
            return False
        apart = signatures[gap.start] == BLANK
        if continues:
            return apart and self._stands_alike(range(comment, gap.stop), rows[0])
        following = [k for k in range(gap.stop, len(signatures))[:_FEW] if self.profile.fits(signatures[k])]
        above = [k for k in range(max(rows[0] - _FEW - 1, 0), rows[0]) if not self.taken[k]]
        if len(following) < 2:
            return False
        if apart and any(map(self.of, above)):
            return True
        # Two rows are in order by chance, so they need a lone comment as their own title.
        comments = [k for k in above if signatures[k] == REMARK]
        enough = len(rows) >= _FEW or (len(comments) == 1 and bool(self.of(comments[0])))
        return enough and all(
            monotone(self.profile.keys(self.grid, part)) for part in (rows[-_TREND_ROWS:], following)
        )

    def _stands_alike(self, heading: range, first_row: int) -> bool:
        """Whether other words, which are no names of columns, stand just so above the first row."""
        signatures, top = self.grid.signatures, first_row - len(heading)
        if top < 0 or (top > 0 and signatures[top - 1] != BLANK):
            return False
        alike = signatures[top:first_row] == signatures[heading.start : heading.stop]
        title = self.of(top)
        return alike and title != self.of(heading.start) and len(title.split()) not in (0, self.profile.width)
