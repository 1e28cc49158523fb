"""The answers about a two-way table."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .. import tables
from ..arithmetic import ExactVector, quoted
from ..errors import InputError
from ..limits import check_point_count
from ..output import Table
from ..progress import Progress
from ..reading import TwoWayFile, read_pairs
from ..surface import GridProblem, Surface
from .asked import SurfaceQuestion


def _columns(pairs: Sequence[Sequence[str]], option: str, names: Sequence[str]) -> list[ExactVector]:
    places = [f"{option} {' '.join(map(quoted, pair))}" for pair in pairs]
    return [ExactVector([pair[k] for pair in pairs], name, places) for k, name in enumerate(names)]


def _looked_up(s: Surface, asked: SurfaceQuestion, progress: Progress) -> Table:
    parts = [_columns(asked.at, "--at", "xy"), *([list(asked.listed)] if asked.listed else [])]
    warnings: tuple[str, ...] = ()
    if asked.at_file is not None:
        listed = read_pairs(asked.at_file, s.problem.names, progress)
        parts, warnings = [*parts, [listed.x, listed.y]], listed.warnings
    x, y = (ExactVector.concatenate(column) for column in zip(*parts, strict=True))
    table = tables.surface_table(
        s.evaluate(x, y, (asked.derivative[0], asked.derivative[1]), progress), asked.parts
    )
    return replace(table, warnings=warnings + table.warnings)


def _resampled(s: Surface, asked: SurfaceQuestion, progress: Progress) -> Table:
    if min(asked.grid) < 1:
        raise InputError("--grid M N takes the numbers of rows and columns, each from 1 up.")
    check_point_count(asked.grid[0] * asked.grid[1])
    x, y = (s.samples(axis, count) for axis, count in enumerate(asked.grid))
    if asked.matrix:
        return tables.resampled_table(s, x, y, progress=progress)
    return tables.surface_table(
        s.on_grid(x, y, (asked.derivative[0], asked.derivative[1]), progress), asked.parts
    )


def check_surface(asked: SurfaceQuestion) -> None:
    kinds = [asked.at or asked.at_file or asked.listed, asked.grid, asked.where, asked.coefficients]
    if sum(map(bool, kinds)) != 1:
        raise InputError(
            "Ask for one of: --at X Y or --at-file F, --grid M N, --where Y VALUE, --coefficients."
        )
    if asked.matrix and not asked.grid:
        raise InputError("--matrix is a way to write --grid M N.")
    if (any(asked.derivative) or asked.parts) and (asked.where or asked.coefficients or asked.matrix):
        raise InputError("--derivative and --parts go with --at, --at-file, or --grid without --matrix.")


def surface(asked: SurfaceQuestion, found: TwoWayFile, progress: Progress) -> Table:
    s = Surface(GridProblem.of_table(found.table), asked.window, asked.log, asked.precision)
    if asked.coefficients:
        table = tables.surface_coefficient_table(s, progress)
    elif asked.where:
        sought = zip(*_columns(asked.where, "--where", ("y", "value")), strict=True)
        table = tables.surface_where_table(s, sought, progress)
    else:
        table = (_resampled if asked.grid else _looked_up)(s, asked, progress)
    notes = (*found.notes, s.problem.summary, *table.notes)
    return replace(table, notes=notes, warnings=found.warnings + table.warnings)
