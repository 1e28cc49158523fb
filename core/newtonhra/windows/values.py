"""Values and derivatives of a window with their bounds: doubles, double-doubles, or one polynomial."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arithmetic import BoundedValues, ExactVector, Floats, Integers, U, WideArray
from ..estimation import plain_doubles
from ..interpolant import ALLOWED_ROUNDINGS, FEW_POINTS, Interpolant, Runs
from ..kernels.numbers.pair_balls import ROUNDED_RADIUS
from ..parallel import ordered_map
from ..problem import Frame, matching_rows
from ..progress import Progress, part_of
from .layout import Layout
from .polynomials import Polynomials, batches, of_pairs, pick, times_factorial

PieceOf = Callable[[Any, Any], Interpolant]
Rough = tuple[Floats, Integers]
"""Λ from the kernel, and the points for which it is still to be found."""

_WORTH_COMPILING = 5_000
"""Fewer points are done in NumPy before a compiled kernel would have loaded."""
_WORTH_BATCHING = 3
_STEP = 65_536
_NOTHING, _NO_INDICES = np.empty(0), np.empty(0, np.int64)
_NOTHING.flags.writeable = _NO_INDICES.flags.writeable = False


def worth_compiling(layout: Layout, points: ExactVector, order: int) -> bool:
    table = layout.table
    plain = not (order or table.is_hermite) and len(table) > 1
    return plain and len(points) >= _WORTH_COMPILING and table.problem.nodes.frame.resolves


def _read_only(array: np.ndarray) -> np.ndarray:
    """A kernel is compiled once for each kind of array, so all are given as one kind."""
    view = np.ascontiguousarray(array).view()
    view.flags.writeable = False
    return view


def in_doubles(
    layout: Layout,
    data: WideArray,
    sizes: WideArray | None,
    points: ExactVector,
    progress: Progress,
    every_lebesgue: bool = False,
) -> tuple[Floats, Floats, Floats, Integers]:
    """The three results of ``kernels.curves.windows.evaluate``, and the points at which it gave up.

    Filling memory takes much of the time, so Λ is by default only the largest of each part of the points.
    """
    from ..kernels.curves.windows import evaluate

    frame = layout.table.problem.nodes.frame
    doubles = plain_doubles(data)
    if doubles is not data.mantissa:
        doubles[(doubles == 0) & (data.mantissa != 0)] = np.nan
    nodes, runs = tuple(map(_read_only, layout.coordinates)), (_NO_INDICES, _NO_INDICES)
    shared = (
        nodes,
        _read_only(doubles),
        (layout.window, *(runs if layout.window else map(_read_only, layout.runs))),
        (
            *(
                (_NOTHING, _NO_INDICES)
                if sizes is None
                else map(_read_only, (sizes.mantissa, sizes.exponent))
            ),
            frame.scale,
        ),
    )
    starts = range(0, len(points), _STEP)
    results = np.empty(len(points)), np.empty(len(points))
    lebesgue = np.empty(len(points) if every_lebesgue else len(starts))

    def at_nodes(own: ExactVector, missing: Integers, found: tuple[Floats, ...]) -> Integers:
        """Resampling puts many points on nodes, where the row itself is the answer. Returns the others."""
        ranks, hit = layout.intervals_at(own.take(missing))
        stored = doubles[ranks]
        hit &= (stored == 0) | ((np.abs(stored) > 1e-290) & np.isfinite(stored))
        index, stored = missing[hit], stored[hit]
        if sizes is None:
            is_double = layout.table.problem.values.take(layout.table.rows[ranks[hit]]).is_double
            found[0][index], found[1][index] = stored, U * np.abs(stored) * ~is_double
        else:
            found[0][index], found[1][index] = 0.0, stored
        found[2][index] = 1.0
        return missing[~hit]

    def fill(start: int) -> Integers:
        part = slice(start, start + _STEP)
        own = points[part]
        high, low = frame.place_pairs(own) if own.doubles is None else frame.place_doubles(own.doubles)
        high, low = _read_only(high), _read_only(low) if isinstance(low, np.ndarray) else _NOTHING
        found = results[0][part], results[1][part], lebesgue[part] if every_lebesgue else np.empty(len(own))
        evaluate(*shared, (high, low, _NO_INDICES), float(ALLOWED_ROUNDINGS), found)
        if len(missing := np.flatnonzero(np.isnan(found[1]))) > FEW_POINTS:
            missing = at_nodes(own, missing, found)
        if len(missing) > FEW_POINTS:  # exact arithmetic settles a border
            again = tuple(np.empty((3, len(missing))))
            placed = high[missing], low[missing] if len(low) else low, layout.pieces_at(own.take(missing))
            evaluate(*shared, tuple(map(_read_only, placed)), float(ALLOWED_ROUNDINGS), again)
            for result, better in zip(found, again, strict=True):
                result[missing] = better
            missing = missing[np.isnan(again[1])]
        if not every_lebesgue:
            found[2][missing] = 1.0
            lebesgue[start // _STEP] = found[2].max()
        return start + missing

    stage = "Evaluating" if sizes is None else "Estimating errors"
    workers = 1 if _is_bound_by_memory(layout, points) else None
    missing = np.concatenate(list(ordered_map(fill, zip(starts), len(starts), progress, stage, workers)))
    return results[0], results[1], lebesgue, missing


def _is_bound_by_memory(layout: Layout, points: ExactVector) -> bool:
    """Rising doubles, many to a piece, cost little more than storing their results. Threads slow that."""
    x = points.doubles
    return x is not None and len(x) > 100 * len(layout.table) and bool((np.diff(x[:100]) >= 0).all())


def patched(doubles: Floats, index: Integers, new: WideArray) -> WideArray:
    """The doubles with some entries replaced. It works in place, and stores exponents only if it must."""
    mantissa, exponent = new.parts()
    if (np.abs(exponent[mantissa != 0]) > 1000).any():
        return WideArray(doubles).replaced(index, new)
    doubles[index] = new.to_doubles()
    return WideArray(doubles)


def bounded_values(
    layout: Layout,
    piece_of: PieceOf,
    points: ExactVector,
    order: int,
    progress: Progress,
    every_lebesgue: bool = False,
) -> tuple[BoundedValues, Rough | None]:
    """The results. Where doubles served, Λ comes with them, as from :func:`in_doubles`."""
    if not worth_compiling(layout, points, order):
        return _carefully(layout, piece_of, points, order, len(points) > FEW_POINTS, progress), None
    values, bounds, lebesgue, missing = in_doubles(
        layout, layout.table.data, None, points, progress, every_lebesgue
    )
    better = _carefully(layout, piece_of, points.take(missing), 0, True, progress)
    found = BoundedValues.plain(
        patched(values, missing, better.values), patched(bounds, missing, better.bounds)
    )
    return found, (lebesgue, missing)


def _carefully(
    layout: Layout, piece_of: PieceOf, points: ExactVector, order: int, among_many: bool, progress: Progress
) -> BoundedValues:
    """Each is as good as correctly rounded. Among many, one far below its rows may have fewer digits."""
    problem, count = layout.table.problem, len(points)
    mantissas, exponents = np.zeros((3, count)), np.zeros((3, count), np.int64)
    pending = np.ones(count, bool)

    def settle(index: Integers, found: BoundedValues) -> None:
        for line, part in enumerate((found.values, found.errors, found.left_out)):
            mantissas[line, index], exponents[line, index] = part.mantissa, part.exponent
        pending[index] = False

    if count > _WORTH_BATCHING and order <= len(problem.derivative_columns):
        rows = matching_rows(problem.nodes, points, np.arange(count))
        column = problem.derivative_columns[order - 1] if order else None
        given = np.flatnonzero((rows >= 0) & (True if column is None else column.known[rows]))
        stored = (problem.values if column is None else column.values).take(rows[given])
        settle(given, BoundedValues.plain(stored.wide, abs(stored.wide) * (U * ~stored.is_double)))

    index = np.flatnonzero(pending)
    runs = layout.runs.take(layout.pieces_at(points.take(index))) if len(index) else Runs(index, index)
    if len(index) > _WORTH_BATCHING:
        done = 0
        for batch, polynomials, which in batches(layout.table, runs):
            progress(done / len(index), "Evaluating")
            good, found = _in_pairs(
                polynomials, which, problem.nodes.frame, points.take(index[batch]), order, among_many
            )
            settle(index[batch[good]], found)
            done += len(batch)

    runs, index = runs.take(pending[index]), index[pending[index]]
    for batch, starts, which, length in runs.batches(2**62):
        groups = np.split(index[batch], np.flatnonzero(np.diff(which)) + 1)
        for done, (start, group) in enumerate(zip(starts.tolist(), groups, strict=True)):
            step = part_of(progress, done, len(groups), "Evaluating window by window")
            settle(group, piece_of(start, length).estimates(points.take(group), order, step))
    return BoundedValues(*(WideArray(m, e) for m, e in zip(mantissas, exponents, strict=True)))


def _in_pairs(
    polynomials: Polynomials, which: Integers, frame: Frame, points: ExactVector, order: int, among_many: bool
) -> tuple[np.ndarray, BoundedValues]:
    """Whether double-doubles suffice for each point, and the results for those."""
    if order >= len(polynomials.newton):
        return np.ones(len(which), bool), BoundedValues.zeros(len(which))
    with np.errstate(all="ignore"):
        x = polynomials.local(which, of_pairs(frame.place_pairs(points)))
        high, low, radius = times_factorial(pick(polynomials.taylor(which, x, order + 1), order), order)
        radius = np.where(polynomials.is_zero[which] & (high == 0), 0.0, radius * ROUNDED_RADIUS)
        good = (radius <= np.maximum(2.0**-60 * np.abs(high), 2.0**-70 * among_many)) & np.isfinite(
            high + low
        )
    power = (polynomials.power - order * (polynomials.unit + frame.scale))[which[good]]
    return good, BoundedValues(
        *(WideArray(part[good], power) for part in (high, radius, low))
    ).without_noise()
