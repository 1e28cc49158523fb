"""Clipboard text into the table, or in its place. These edits run on workers. No Qt."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from newtonhra.errors import InputError
from newtonhra.progress import Progress

from ..state import load_engine
from ..study import (
    CURVE_KEY,
    NODE,
    Snapshot,
    Study,
    as_node,
    open_text,
    with_preferred_window,
    with_window_if_long,
)
from .edits import Edited


def pasted(snapshot: Snapshot, text: str, rows: range, columns: Sequence[int], progress: Progress) -> Edited:
    """The clipboard's cells, from the top left of a selection. Columns that do not fit become new values.

    A single cell fills the selection. Where the whole table is selected, no old row or hidden column stays.
    """
    load_engine(progress)
    from newtonhra.reading import counted, paste_grid

    study, grid = snapshot.study, paste_grid(text, progress=progress)
    if not grid:
        return Edited(study, "The clipboard holds no cells.")
    width, visible = len(grid[0]), study.visible_columns
    if study.is_blank and len(study.columns) == 2 and min(len(grid), width) > 1 and columns[0] == NODE:
        with suppress(InputError):  # what the reader refuses is pasted as cells, to be mended here
            return pasted_table(snapshot, text, progress)
    if len(grid) == width == 1:
        targets, block = list(columns), [grid[0] * len(rows)] * len(columns)
    else:
        targets = list(visible[visible.index(columns[0]) :][:width])
        block = [[cells[place] for cells in grid] for place in range(width)]
    added = len(block) - len(targets)
    for _ in range(added):  # a further column must never turn into derivatives unasked
        targets.append(len(study.columns))
        study = study.with_values_added()
    for column, texts in zip(targets, block, strict=True):
        progress(1.0, "Pasting")
        texts = [as_node(study.axis, text) for text in texts] if column == NODE and study.axis else texts
        study = study.with_block(rows.start, column, [texts])
    for column, name in zip(targets, grid.header if grid.header and rows.start == 0 else (), strict=False):
        study = study.with_name(column, name or study.names[column])

    remark = "The first line held names, and was not pasted." if grid.header and rows.start > 0 else ""
    surplus = range(len(block[0]), study.row_count)
    if rows.start == 0 and set(targets) >= set(visible):
        if len(rows) == snapshot.study.row_count > 1 and len(columns) == len(visible):
            study = study.with_rows_removed([surplus]).with_columns_ordered(study.visible_columns)
        elif surplus:
            remark = (
                f"The old rows from {surplus.start + 1:,} on were kept. Paste as a New Table replaces all."
            )
        if study.row_count == len(block[0]) and "window" not in study.settings.get(CURVE_KEY, {}):
            study = with_preferred_window(study, progress)
    if added and not remark:
        remark = f"Added {counted(added, 'column')} of values. The list above the table sets their roles."
    return Edited(with_window_if_long(study), remark)


def pasted_table(snapshot: Snapshot, text: str, progress: Progress) -> Edited:
    """The clipboard, read as a file would be, in place of the table."""
    load_engine(progress)
    return Edited(_with_settings_of_blank(snapshot.study, open_text(text, progress)))


def _with_settings_of_blank(old: Study, new: Study) -> Study:
    """What was set up before there were any data is meant for these."""
    if not old.is_blank:
        return new
    merged = {key: {**new.settings.get(key, {}), **values} for key, values in old.settings.items()}
    return replace(new, formula=old.formula, settings={**new.settings, **merged})
