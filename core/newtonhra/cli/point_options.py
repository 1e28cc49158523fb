"""The options that say at which points a curve is asked."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..arithmetic import ExactVector, exact_text
from ..errors import InputError
from ..limits import check_point_count
from ..lookup import step_points
from ..progress import Progress
from ..reading import DataTable, read_points

WAYS = "--at X, --at-file F, --grid A B M or --step H"


def add_point_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the points", "A point may be a date if the nodes are dates."
    ).add_argument
    add("--at", metavar="X", action="append", help="a point; repeatable")
    add("--at-file", metavar="F", help="a file of points")
    add("--grid", nargs=3, metavar=("A", "B", "M"), help="M evenly spaced points from A to B")
    add("--step", metavar="H", help="a point every H: a number in the nodes' unit, or a duration such as 60s")
    add("--from", dest="start", metavar="A", help="where the steps start (default: the smallest node)")
    add("--to", dest="end", metavar="B", help="where they end (default: the largest node)")
    add("--derivative", metavar="K", type=int, default=0, help="the K-th derivative in place of the value")


def has_points(options: Namespace) -> bool:
    if options.file == options.at_file == "-":
        raise InputError("Standard input can hold the table or the points, not both.")
    return any(given is not None for given in (options.at, options.at_file, options.grid, options.step))


def limits(options: Namespace, data: DataTable) -> tuple[Fraction | None, Fraction | None]:
    start, end = (None if text is None else data.point(text) for text in (options.start, options.end))
    return start, end


def points_of(
    options: Namespace, data: DataTable, grid: Callable[..., Sequence[Fraction]], progress: Progress
) -> tuple[ExactVector, tuple[str, ...]]:
    """All the points that were asked for, and the warnings from reading them."""
    parts = [ExactVector([exact_text(data.point(text)) for text in options.at or ()], "point")]
    warnings: tuple[str, ...] = ()
    if options.at_file is not None:
        parts.append(listed := read_points(options.at_file, data, progress=progress))
        warnings = listed.warnings
    if options.grid is not None:
        low, high, count = options.grid
        if not (count.isascii() and count.isdigit() and len(count) < 19):
            raise InputError(f"--grid A B M takes a whole number of points as M, not {count!r}.")
        parts.append(ExactVector(grid(data.point(low), data.point(high), int(count)), "point"))
    if options.step is not None:
        ends = (
            own if given is None else given
            for given, own in zip(limits(options, data), data.nodes().span, strict=True)
        )
        parts.append(step_points(next(ends), next(ends), data.step(options.step)))
    elif limits(options, data) != (None, None):
        raise InputError("--from and --to are the ends of the steps. Add --step H.")
    check_point_count(sum(map(len, parts)))
    return ExactVector.concatenate(parts), warnings
