"""From a file, pasted text or a table that was read, to a study. No Qt."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from newtonhra.arithmetic import exact_text
from newtonhra.errors import InputError, NewtonError
from newtonhra.limits import MAX_NODES
from newtonhra.progress import Progress, silent

from .advice import outside_the_dialog
from .contents import Column, Study
from .curve_settings import CURVE_KEY, interpolation_window
from .file_format import is_study_file, load_study
from .grid_opening import open_two_way, paste_two_way
from .roles import NODE, VALUE, ColumnRole
from .snapshot import Snapshot
from .written import as_date

if TYPE_CHECKING:
    from newtonhra.reading import DataTable, ReadOptions, TimeAxis

USUAL_WINDOW = 8
WARNING = "Warning: "
"""Starts each note that is one."""

_STRIDE = 16_384
_COLUMNS_TRIED = 8


def reading_options(options: Mapping[str, Any]) -> ReadOptions:
    """For a study: it holds every column, and its editor marks the rows that conflict."""
    from newtonhra.reading import ReadOptions

    return ReadOptions(**{"other_columns": True, "keep_conflicts": True, **options})


def open_file(path: Path, options: Mapping[str, Any], progress: Progress = silent) -> Study:
    """A study, or a table. With any fields of ``ReadOptions`` it is read as columns, and never as two-way."""
    if is_study_file(path):
        return load_study(path, progress)
    if (
        not options and path.is_file() and (two_way := open_two_way(path, progress))
    ):  # a pipe is read only once
        return two_way
    from newtonhra.reading import read_table

    return open_table(read_table(path, reading_options(options), progress), path.name, progress)


def open_text(text: str, progress: Progress = silent) -> Study:
    if two_way := paste_two_way(text, progress):
        return two_way
    from newtonhra.reading import read_text

    return open_table(read_text(text, reading_options({}), progress), "Pasted table", progress)


def open_table(table: DataTable, title: str, progress: Progress = silent) -> Study:
    """A table's study, starting on the curve that suits it."""
    return with_preferred_window(study_from_table(table, title, progress), progress)


def _whole(texts: Sequence[str], progress: Progress) -> Column:
    """The reader makes the texts of a long column only when asked."""
    cells: list[str] = []
    for start in range(0, len(texts), _STRIDE):
        progress(start / len(texts), "Filling the table")
        cells += texts[start : start + _STRIDE]
    return tuple(cells)


def _plain(axis: TimeAxis | None) -> dict[str, Any] | None:
    return dataclasses.asdict(axis) if axis else None


def study_from_table(table: DataTable, title: str, progress: Progress = silent) -> Study:
    """Every column, with the chosen values shown. The reader's account becomes the notes."""
    values = list(zip(table.y_names, table.y_texts, strict=True)) or [("f", ("",) * len(table))]
    parts = [(table.x_name, table.x_texts, ColumnRole("node"))]
    parts += [(name, texts, ColumnRole("value", shown=True)) for name, texts in values]
    for order, (name, texts) in enumerate(zip(table.dy_names, table.dy_texts, strict=True), 1):
        parts.append((name, texts, ColumnRole("derivative", VALUE, order)))
    for owner, side in enumerate((table.x_uncertainty, *table.y_uncertainties)):
        if side is not None:
            parts.append((side.name, side.texts, ColumnRole("uncertainty", owner)))
    seeming = {
        len(parts) + k: side.uncertainty_of for k, side in enumerate(table.others) if side.uncertainty_of
    }
    for side in table.others:
        kind = "unused" if side.uncertainty_of or side.time_axis else "value"
        parts.append((side.name, side.texts, ColumnRole(kind, time_axis=_plain(side.time_axis))))
    names, columns, roles = zip(*parts, strict=True)
    study = Study(
        tuple(_whole(texts, progress) for texts in columns),
        names,
        bytes(len(table)),
        ("",) * len(table),
        time_axis=_plain(table.time_axis),
        title=title,
        notes=tuple(outside_the_dialog(*(WARNING + warning for warning in table.warnings), *table.notes)),
        roles=roles,
    )
    if table.breaks:
        study = study.with_settings(
            CURVE_KEY, {"breaks": [as_date(study.axis, exact_text(x)) for x in table.breaks]}
        )
    for column, owner_name in seeming.items():
        study = _with_seeming_uncertainty(study, column, owner_name, progress)
    return with_window_if_long(study)


def _with_seeming_uncertainty(study: Study, column: int, owner_name: str, progress: Progress) -> Study:
    """A column that is named like an uncertainty becomes one, if all its cells can be."""
    owner = study.names.index(owner_name) if owner_name in study.names else None
    if owner is None or study.uncertainty_column(owner) is not None:
        return study
    name, taken = study.names[column], study.with_roles({column: ColumnRole("uncertainty", owner)})
    try:
        if taken.uncertainty_column(owner) != column:
            return study
        Snapshot(taken).uncertainties(progress, None if owner == NODE else owner)
        note = f"By its name, {name} is the uncertainty of {owner_name}. Its role can be changed."
    except InputError as error:
        taken, note = (
            study,
            f"{WARNING}{name} is named like the uncertainty of {owner_name}, but is not used. {error}",
        )
    return dataclasses.replace(taken, notes=(*study.notes, note))


def with_preferred_window(study: Study, progress: Progress = silent) -> Study:
    """With the rows chosen for each interval, unless one polynomial serves each column as well."""
    if interpolation_window(study := with_window_if_long(study)):
        return study
    from newtonhra.windows import preferred_window

    snapshot, automatic = Snapshot(study), study.with_settings(CURVE_KEY, {"window": "auto"})
    for column in study.value_columns[:_COLUMNS_TRIED]:
        problem = snapshot.checked(progress, column).problem
        if problem is not None and preferred_window(problem, progress=progress):
            return automatic
    return automatic if _is_poor(snapshot, progress) else study


def _is_poor(snapshot: Snapshot, progress: Progress) -> bool:
    """Where both curves are in doubt, as across a jump, the automatic one at least stays near the rows."""
    try:
        return snapshot.trust(progress).level == "poor"
    except NewtonError:
        return False


def with_window_if_long(study: Study) -> Study:
    conditions = study.row_count * (1 + len(study.derivative_columns()))
    if conditions <= MAX_NODES or interpolation_window(study):
        return study
    note = (
        f"{study.row_count:,} rows are too many for one polynomial, so each value uses its neighbouring rows."
    )
    return dataclasses.replace(study, notes=(*study.notes, note)).with_settings(CURVE_KEY, {"window": "auto"})
