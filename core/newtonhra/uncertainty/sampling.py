"""One job of a Monte Carlo run: a batch of samples at some of the points. It can be pickled."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arithmetic import Floats, Integers
from ..errors import LimitError
from ..estimation import RowUncertainties
from ..perturbation import HeldCurve, on_scales


@dataclass(frozen=True, eq=False)
class Part:
    """Some points of a curve with their pieces, as plain arrays."""

    log: str
    rows: Integers
    """The table's rows that are in use. The next four have an entry for each, along their last axis."""
    nodes: Floats
    data: Floats
    """The values, then each order of derivative."""
    known: Integers
    spreads: Floats
    """For nodes and for values: a standard uncertainty, or a limit as a negative number."""
    members: list[Integers]
    """For each piece, its indices into ``rows``. The next three also have an entry for each piece."""
    units: Floats
    gaps: Floats
    distances: list[Floats]
    original: Floats
    """The curve at the points."""

    @classmethod
    def of(
        cls, held: HeldCurve, lines: slice, stated: tuple[RowUncertainties, ...], original: Floats
    ) -> Part:
        problem, (units, gaps, distances) = held.problem, held.geometry
        pieces, firsts = np.unique(held.pieces[lines], return_index=True)
        counts, rows = held.counts[pieces].tolist(), np.unique(held.rows[pieces])
        columns = [problem.values, *(column.values for column in problem.derivative_columns)]
        data = np.stack([column.rounded[rows] for column in columns])
        sizes = units[pieces].to_doubles()
        if not (np.isfinite(data).all() and np.isfinite(sizes).all() and sizes.min() > 1e-300):
            raise LimitError(
                "Monte Carlo works in doubles, and these data are beyond them. Change their unit."
            )
        return cls(
            held.log,
            rows,
            problem.nodes.rounded[rows],
            data,
            problem.multiplicities[rows],
            np.stack([u.as_stated[rows] * np.where(u.limited[rows], -1.0, 1.0) for u in stated]),
            [
                rows.searchsorted(held.rows[piece, :count])
                for piece, count in zip(pieces, counts, strict=True)
            ],
            sizes,
            gaps[pieces],
            [
                np.ascontiguousarray(block[:, :count])
                for block, count in zip(np.split(distances[lines], firsts[1:]), counts, strict=True)
            ],
            original,
        )


@dataclass(frozen=True, eq=False)
class Tally:
    """What is kept of a batch. The figures are changes of the curve, with an entry for each point."""

    counts: Integers
    """The samples that have a value."""
    figures: Floats
    """The mean, the standard deviation, and the low and the high quantile."""
    kept: Floats
    """The first samples, with a line for each point."""
    crossed: np.ndarray
    """A bit for each sample: whether two nodes of a piece swapped places."""
    crossing: tuple[int, ...]
    """Two rows that did."""


def _taylor(part: Part, nodes: Floats, values: Floats) -> Floats:
    """The rows' Taylor coefficients on the curve's scales, by order, row and sample."""
    known = on_scales(nodes, [values, *(column[:, None] for column in part.data[1:])], part.log)
    return np.stack(np.broadcast_arrays(*(entry / math.factorial(r) for r, entry in enumerate(known))))


def _changes(part: Part, moves: Floats, steps: Floats, out: Floats) -> tuple[np.ndarray, tuple[int, ...]]:
    """Fills ``out`` for these draws. Gives the samples in which nodes cross, and two such rows."""
    from ..kernels.curves.moved_curves import sampled_changes

    nodes, values = part.nodes[:, None], part.data[0][:, None]
    taylor = _taylor(part, nodes, values)
    moved = _taylor(part, nodes + moves, values + steps) - taylor if part.log and len(taylor) > 1 else None
    moves = np.log1p(moves / nodes) if "x" in part.log else moves
    steps = (np.log1p(steps / values) if "y" in part.log else steps)[None]
    steps = steps if moved is None else np.concatenate([steps, moved[1:]])
    crossed, pair, done = np.zeros(moves.shape[1], dtype=bool), (), 0
    for members, unit, gaps, distances in zip(
        part.members, part.units, part.gaps, part.distances, strict=True
    ):
        powers, own = unit ** np.arange(len(taylor))[:, None, None], moves[members] / unit
        series = np.ascontiguousarray((taylor[:, members] * powers)[:, :, 0].T)
        own_steps = np.ascontiguousarray(steps.take(members, axis=1) * powers[: len(steps)])
        out[done : done + len(distances)] = sampled_changes(
            gaps, part.known[members], series, distances, own, own_steps
        )
        done += len(distances)
        swapped = own[:-1] - own[1:] >= np.diagonal(gaps, -1)[: len(members) - 1, None]
        if swapped.any():
            crossed |= swapped.any(axis=0)
            first = int(swapped.sum(axis=1).argmax())
            pair = pair or tuple(part.rows[members[first : first + 2]].tolist())
    if "y" in part.log:
        out[:] = part.original[:, None] * np.expm1(out)
    return crossed, pair


def tally(
    part: Part,
    seed: int,
    batch: int,
    samples: int,
    coverage: float,
    keep: int,
    watch: Callable[[float], Any] | None,
) -> Tally:
    """Each node and each value has a stream of its own, so no sample depends on the points asked for."""
    streams = {
        (kind, index): np.random.default_rng([seed, batch, kind, int(part.rows[index])])
        for kind, index in zip(*(axis.tolist() for axis in np.nonzero(part.spreads)), strict=True)
    }
    work = sum(int(part.known[members].sum()) ** 2 for members in part.members)
    step = max(min(2**19 // len(part.rows), 40_000_000 // work), 16)
    changes, crossed = np.empty((len(part.original), samples)), np.zeros(samples, dtype=bool)
    pair: tuple[int, ...] = ()
    with np.errstate(all="ignore"):
        for start in range(0, samples, step):
            if watch is not None:
                watch(start / samples)
            draws = np.zeros((2, len(part.rows), min(step, samples - start)))
            for place, stream in streams.items():
                size, count = part.spreads[place], draws.shape[2]
                draws[place] = size * (
                    stream.standard_normal(count) if size > 0 else stream.uniform(-1, 1, count)
                )
            crossed[start : start + step], found = _changes(
                part, draws[0], draws[1], changes[:, start : start + step]
            )
            pair = pair or found
        kept = changes[:, :keep].copy()
        counts, figures = zip(*(_summed_up(line, coverage) for line in changes), strict=True)
    return Tally(np.array(counts), np.array(figures).T, kept, np.packbits(crossed), pair)


def _summed_up(changes: Floats, coverage: float) -> tuple[int, list[float]]:
    ordered = np.sort(changes[np.isfinite(changes)])
    if not (count := len(ordered)):
        return 0, [np.nan] * 4
    size = max(-ordered[0], ordered[-1]) or 1.0  # so that the squares stay in range
    ranks = (count + 1 / 3) * np.array([1 - coverage, 1 + coverage]) / 2 - 2 / 3  # unbiased in the median
    scaled = ordered / size
    return count, [size * scaled.mean(), size * scaled.std(), *np.interp(ranks, np.arange(count), ordered)]
