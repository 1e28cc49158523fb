"""From a file or a table that was read, to a study. No Qt."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from newtonhra.limits import MAX_NODES
from newtonhra.progress import Progress, silent

from .advice import outside_the_dialog
from .contents import Study
from .curve_settings import interpolation_window
from .file_format import is_study_file, load_study

if TYPE_CHECKING:
    from newtonhra.reading import DataTable

USUAL_WINDOW = 8


def open_file(path: Path, options: Mapping[str, Any], progress: Progress = silent) -> Study:
    """A study, or a table read with these fields of ``ReadOptions``."""
    if is_study_file(path):
        return load_study(path, progress)
    from newtonhra.reading import ReadOptions, read_table

    return study_from_table(read_table(path, ReadOptions(**options), progress), path.name)


def study_from_table(table: DataTable, title: str) -> Study:
    """The table's nodes and its first column of values. The reader's account becomes the notes."""
    notes = outside_the_dialog(*(f"Warning: {warning}" for warning in table.warnings), *table.notes)
    if len(table.y_names) > 1:
        notes.insert(0, f"A study has one column of values, so only {table.y_names[0]} was taken.")
    study = Study.of(
        table.x_texts,
        table.y_texts[0] if table.y_texts else ("",) * len(table.x_texts),
        table.dy_texts,
        (table.x_name, table.y_names[0] if table.y_names else "f", *table.dy_names),
        time_axis=dataclasses.asdict(table.time_axis) if table.time_axis else None,
        title=title,
        notes=tuple(notes),
    )
    return with_window_if_long(study)


def with_window_if_long(study: Study) -> Study:
    if study.row_count * (len(study.columns) - 1) <= MAX_NODES or interpolation_window(study):
        return study
    note = (
        f"{study.row_count:,} rows are too many for one polynomial, so each point uses its "
        f"{USUAL_WINDOW} nearest nodes. Change this window on the Interpolant tab."
    )
    study = dataclasses.replace(study, notes=(note, *study.notes))
    return study.with_settings("interpolant", {"window": USUAL_WINDOW})
