"""The edits that may take long, as functions from one study to the next. They run on workers. No Qt."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np

from newtonhra.arithmetic import ExactVector
from newtonhra.errors import InputError
from newtonhra.problem import Nodes
from newtonhra.progress import Progress

from ..state import load_engine
from ..study import (
    CURVE_KEY,
    NODE,
    NumberColumn,
    RowPlaces,
    Snapshot,
    Study,
    with_window_if_long,
)


@dataclass(frozen=True)
class Edited:
    study: Study
    remark: str = ""
    """What the user should be told about the edit."""


@dataclass(frozen=True)
class Recipe:
    """What the generator makes: a family of nodes, and values from a formula or else at random."""

    family: str = "chebyshev1"
    count: int = 21
    low: str = "-1"
    high: str = "1"
    order: str = "increasing"
    formula: str = "1/(1+25*x^2)"
    alternating: bool = False
    seed: int = 0


class _PlacedPoints(ExactVector):
    """Unlike ``Nodes`` they may repeat, and yet a message names the editor's row."""

    places: RowPlaces


def _node_column(snapshot: Snapshot, progress: Progress) -> NumberColumn:
    column = snapshot.numbers(NODE, progress)
    if not column.good.any():
        raise InputError("There are no nodes yet. Type or paste some first.")
    return column


def ordered(snapshot: Snapshot, order: str, progress: Progress) -> Edited:
    """Rows in one of the engine's orders. Those that have no place in it go to the end."""
    load_engine(progress, "newtonhra.problem")
    from newtonhra.problem import row_order

    study = snapshot.study
    followers = defaultdict(list)
    if order == "leja":  # it depends on which nodes take part
        rows, nodes = snapshot.rows(progress), snapshot.problem(progress).nodes
    else:
        column = _node_column(snapshot, progress)
        distinct, rows, repeats = column.as_nodes(column.good, ())
        assert distinct is not None
        nodes = distinct
        for row, first in repeats.items():
            followers[first].append(row)
    placed = [
        row for k in row_order(nodes, order, progress) for row in (rows[k], *followers.get(rows[k], ()))
    ]
    taken = bytearray(study.row_count)
    for row in placed:
        taken[row] = 1
    placed += [row for row in range(study.row_count) if not taken[row]]
    if all(row == place for place, row in enumerate(placed)):
        return Edited(study, "The rows are in that order already.")
    return Edited(study.with_rows_ordered(placed))


def reversed_rows(snapshot: Snapshot, progress: Progress) -> Edited:
    return Edited(snapshot.study.with_rows_ordered(range(snapshot.study.row_count)[::-1]))


def filled(snapshot: Snapshot, progress: Progress) -> Edited:
    """With the formula's value in each included row that has a node."""
    load_engine(progress, "newtonhra.formula")
    from newtonhra.formula import Formula

    study = snapshot.study
    formula = Formula(study.formula)
    column = _node_column(snapshot, progress)
    rows = np.flatnonzero(column.good & ~np.frombuffer(study.excluded, dtype=bool)).tolist()
    values = list(study.columns[study.active])
    points = _PlacedPoints([column.texts[row] for row in rows])
    points.places = RowPlaces(rows)
    for row, text in zip(rows, formula.texts(points, progress), strict=True):
        values[row] = text
    remark = "The derivatives were left as they were." if study.derivative_columns() else ""
    return Edited(study.with_block(0, study.active, [values]), remark)


def generated(recipe: Recipe, progress: Progress) -> Study:
    load_engine(progress, "newtonhra.formula")
    from newtonhra.formula import Formula
    from newtonhra.problem import alternating_values, make_nodes, row_order

    formula = None if recipe.alternating else Formula(recipe.formula)
    nodes = make_nodes(recipe.family, recipe.count, recipe.low, recipe.high, recipe.seed, progress)
    if recipe.order != "increasing":
        nodes = [nodes[row] for row in row_order(Nodes(nodes), recipe.order, progress)]
    values = (
        formula.texts(nodes, progress=progress) if formula else alternating_values(len(nodes), recipe.seed)
    )
    source = recipe.formula if formula else "random integers of alternating sign"
    seeded = f" Seed {recipe.seed}." if recipe.alternating or recipe.family == "random" else ""
    note = (
        f"Generated: {recipe.count:,} {recipe.family} nodes in [{recipe.low}, {recipe.high}], "
        f"in {recipe.order} order. Values: {source}.{seeded}"
    )
    study = Study.of(
        nodes, values, formula=recipe.formula if formula else "", title="Generated data", notes=(note,)
    )
    return study.with_settings("generator", vars(recipe))


def replaced_data(old: Study, new: Study) -> Study:
    """Generated data under the user's settings. A table's curve and its points do not carry over to them."""
    kept = {
        key: values for key, values in old.settings.items() if key != CURVE_KEY or "generator" in old.settings
    }
    return with_window_if_long(replace(new, settings={**kept, **new.settings}))
