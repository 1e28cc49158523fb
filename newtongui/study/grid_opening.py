"""From a file or pasted text that holds two-way tables, to a study. No Qt."""

from __future__ import annotations

import re
from pathlib import Path

from newtonhra.errors import InputError
from newtonhra.progress import Progress, silent

from .contents import Study
from .grid import Grid, Sheet

_WARNING = "Warning: "


def open_two_way(path: Path, progress: Progress = silent, insist: bool = False) -> Study | None:
    """``None`` where the file is not plainly two-way. With ``insist``, a study or an error."""
    return _study(path, path.name, insist, progress)


def paste_two_way(text: str, progress: Progress = silent, insist: bool = False) -> Study | None:
    """:func:`open_two_way` for text."""
    return _study(text, "Pasted table", insist, progress)


def _study(given: Path | str, title: str, insist: bool, progress: Progress) -> Study | None:
    from newtonhra.reading import find_two_way

    try:
        found = find_two_way(given, insist, progress)
    except InputError as error:
        advice = "" if insist else " To read it as ordinary columns, use File > Import."
        raise type(error)(_for_the_window(str(error)) + advice) from None
    if found is None:
        return None
    sheets = tuple(
        Sheet(table.x, table.y, table.cells, table.names, table.own_lists) for table in found.tables
    )
    notes = (*(_WARNING + warning for warning in found.warnings), *found.notes)
    return Study.of(grid=Grid(sheets), title=title, notes=tuple(map(_for_the_window, notes)))


def _for_the_window(message: str) -> str:
    """Without the sentences about options of the command line. Here the grid itself can be put right."""
    return " ".join(
        part for part in re.split(r"(?<=\.) (?=[A-Z])", message) if not re.search(r" --[a-z]", part)
    )
