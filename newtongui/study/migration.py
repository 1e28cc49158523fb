"""The content of a study file of an earlier version, brought up to date one version at a time. No Qt."""

from __future__ import annotations

from typing import Any

from newtonhra.progress import Progress

from .json_fields import STRIDE, Damage, field_of, number_or_blank, object_at, texts_of


def upgraded(content: dict[str, Any], version: int, progress: Progress) -> dict[str, Any]:
    """Damage is reported in the words of the file's own version."""
    for step in _STEPS[version - 1 :]:
        content = step(content, progress)
    return content


def _from_version_1(content: dict[str, Any], progress: Progress) -> dict[str, Any]:
    """It had one column of values, then its derivatives, and only relative moves of the nodes."""
    names = texts_of(content, "names")
    if len(names) < 2:
        raise Damage('"names" must name the nodes and the values')
    columns = [
        {"name": names[0], "role": "node", "time_axis": field_of(content, "time_axis", dict, None)},
        {"name": names[1], "role": "value"},
        *({"name": name, "role": "derivative", "of": 2, "order": k} for k, name in enumerate(names[2:], 1)),
    ]
    rows = field_of(content, "rows", list)
    for index, row in enumerate(rows):
        if index % STRIDE == 0:
            progress(index / len(rows), "Reading")
        row, place = object_at(row, f"row {index + 1}"), f" in row {index + 1}"
        cells = [field_of(row, key, str, place=place) for key in ("node", "value")]
        cells += texts_of(row, "derivatives", (), place)
        if len(cells) > len(names):
            raise Damage(f'row {index + 1} has more cells than there are "names"')
        rows[index] = {"cells": cells}
        if len(row) > 2:
            delta = number_or_blank(field_of(row, "delta", str, "", place), "delta", place)
            rows[index] |= {"excluded": row.get("excluded"), "relative": [delta]}
    kept = {key: content.get(key) for key in ("title", "notes", "formula", "settings")}
    return {**kept, "columns": columns, "rows": rows}


_STEPS = (_from_version_1,)
