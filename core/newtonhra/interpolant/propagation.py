"""Carrying the rows' errors to values, derivatives and integrals, through the cardinal functions."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, WideArray
from ..estimation import Cardinals, SortedTable
from ..progress import Progress
from .results import Sensitivities
from .runs import Runs, Stretches, distances

CardinalsOf = Callable[[Integers, int, Progress], Cardinals]

_BATCH = 60_000


@dataclass(frozen=True)
class Response:
    """How some results depend on the data of their runs. Arrays have a line for each result."""

    results: Integers
    cardinals: Cardinals
    runs: Integers
    """Which of the runs of ``cardinals`` each result uses."""
    functions: list[WideArray]
    """What a unit change of each value, slope, ... adds."""
    reach: WideArray
    """What a next divided difference of 1 adds."""

    def data_errors(self, errors: WideArray) -> WideArray:
        own = self.cardinals.per_condition(errors, self.runs)
        terms = (abs(function) * error for function, error in zip(self.functions, own, strict=True))
        return _total(terms).sum(axis=1)

    def to_nodes(self) -> WideArray:
        """∂result/∂t_j = −Σ ℓ_jr·p^(r+1)(t_j) / r!, over the orders r that row j gives."""
        cardinals, table = self.cardinals, self.cardinals.table
        count, every = cardinals.ranks.shape[1], np.arange(len(cardinals.ranks))
        values, *derivatives = cardinals.per_condition(table.data, every)
        slopes: list[list[WideArray]] = [[] for _ in self.functions]
        total, step = cardinals.ranks.size, max(_BATCH // count, 1)
        for first in range(0, total, step):
            runs, columns = np.divmod(np.arange(first, min(first + step, total)), count)
            gaps = table.problem.nodes.frame.gaps(cardinals.rows[runs, columns, None], cardinals.rows[runs])
            data = [values[runs] - values[runs, columns][:, None], *(column[runs] for column in derivatives)]
            for r, found in enumerate(slopes):
                functions = cardinals.at(runs, gaps, r + 1)[0]
                terms = _total(function * datum for function, datum in zip(functions, data, strict=True))
                found.append(terms.sum(axis=1) / math.factorial(r))
        at_nodes = (WideArray.concatenate(found).reshape(-1, count)[self.runs] for found in slopes)
        return -_total(function * slope for function, slope in zip(self.functions, at_nodes, strict=True))


def _total(terms: Iterator[WideArray]) -> WideArray:
    total = next(terms)
    for term in terms:
        total = total + term
    return total


def at_points(
    cardinals_of: CardinalsOf, runs: Runs, points: ExactVector, order: int, progress: Progress
) -> Iterator[Response]:
    done = 0
    for results, starts, which, count in runs.batches(_BATCH):
        step = _between(progress, done / len(points))
        cardinals = cardinals_of(starts, count, step)
        h = distances(cardinals.table.problem.nodes, points.take(results), cardinals.rows[which])
        yield Response(results, cardinals, which, *cardinals.at(which, h, order))
        done += len(results)


def over_stretches(cardinals_of: CardinalsOf, stretches: Stretches, progress: Progress) -> Iterator[Response]:
    """The integral over each piece, by a rule of Gauss and Legendre that is exact for its polynomial."""
    frame, done = stretches.table.problem.nodes.frame, 0
    anchors, offsets, widths = stretches.geometry()
    for results, starts, which, count in stretches.runs.batches(_BATCH):
        cardinals = cardinals_of(starts, count, _between(progress, done / len(stretches)))
        shares, weights = _gauss_rule(count * cardinals.depth // 2 + 2)
        width = widths[results]
        from_low = frame.gaps(anchors[results, None], cardinals.rows[which]) + offsets[results][:, None]
        sums: list[WideArray] = []
        step = max(_BATCH // from_low.size, 1)
        for first in range(0, len(shares), step):
            _between(progress, (done + len(results) * first / len(shares)) / len(stretches))
            share, weight = (
                shares[first : first + step, None, None],
                weights[first : first + step, None, None],
            )
            h = (from_low + width[:, None] * share).reshape(-1, count)
            functions, reach = cardinals.at(np.tile(which, len(share)), h, 0)
            parts = [
                (f.reshape(len(share), len(which), -1) * weight).sum(axis=0) for f in (*functions, reach)
            ]
            sums = [a + b for a, b in zip(sums, parts, strict=True)] if sums else parts
        *functions, reach = (part * width[:, None] for part in sums)
        yield Response(results, cardinals, which, functions, reach[:, 0])
        done += len(results)


def lebesgue_function(
    cardinals_of: CardinalsOf, runs: Runs, points: ExactVector, progress: Progress
) -> WideArray:
    responses = at_points(cardinals_of, runs, points, 0, progress)
    parts = [
        # At a node every other term vanishes, and Λ is exactly 1.
        (r.results, WideArray.where(r.reach.mantissa == 0, 1.0, abs(r.functions[0]).sum(axis=1)))
        for r in responses
    ]
    return gathered(parts, len(points))


def _between(progress: Progress, fraction: float) -> Progress:
    progress(fraction, "Estimating errors")
    return lambda *_: progress(fraction, "Estimating errors")


def _gauss_rule(count: int) -> tuple[Floats, Floats]:
    """Points and weights on [0, 1]."""
    if count <= 100:
        points, weights = np.polynomial.legendre.leggauss(count)
    else:
        from scipy.special import roots_legendre

        points, weights = roots_legendre(count)
    return (points + 1) / 2, weights / 2


def gathered(parts: list[tuple[Integers, WideArray]], count: int) -> WideArray:
    """One array from batches of its entries, each with their indices."""
    mantissa, exponent = np.zeros(count), np.zeros(count, np.int64)
    for index, part in parts:
        mantissa[index], exponent[index] = part.mantissa, part.exponent
    return WideArray(mantissa, exponent)


def sensitivities_of(table: SortedTable, runs: Runs, responses: Iterator[Response]) -> Sensitivities:
    rows = runs.rows(table)
    to_values, to_nodes = np.zeros((2, *rows.shape))
    for response in responses:
        place = response.results, slice(response.cardinals.ranks.shape[1])
        to_values[place], to_nodes[place] = (
            response.functions[0].to_doubles(),
            response.to_nodes().to_doubles(),
        )
    return Sensitivities(rows, to_values, to_nodes)


def integral_errors(
    table: SortedTable, errors: WideArray, sizes: WideArray, responses: Iterator[Response]
) -> tuple[WideArray, WideArray]:
    """The interpolation's and the data's part. A row's weights are summed over its pieces first."""
    interpolation, places, terms = WideArray(0.0), [], []
    for response in responses:
        interpolation = interpolation + scaled_by(response.reach, sizes[response.results]).sum()
        cardinals = response.cardinals
        first, known = table.first[cardinals.ranks[response.runs]], cardinals.multiplicities[response.runs]
        own = cardinals.per_condition(errors, response.runs)
        for r, (function, error) in enumerate(zip(response.functions, own, strict=True)):
            place, (mantissa, exponent) = (
                (first + np.minimum(r, known - 1)).ravel(),
                (function * error).parts(),
            )
            low, top = place.min(), exponent.max()
            weights = np.bincount(place - low, WideArray(mantissa, exponent - top).to_doubles().ravel())
            used = np.flatnonzero(weights)
            places.append(low + used)
            terms.append(WideArray(weights[used], top))
    mantissa, exponent = WideArray.concatenate(terms).parts()
    top = exponent.max(initial=0 if not len(exponent) else exponent.min())
    by_row = np.bincount(np.concatenate(places), WideArray(mantissa, exponent - top).to_doubles())
    return interpolation, WideArray(np.abs(by_row).sum(), top)


def scaled_by(reach: WideArray, sizes: WideArray) -> WideArray:
    """reach·size, which is zero at a node even where nothing is known of the size."""
    return WideArray.where(reach.mantissa == 0, 0.0, reach * sizes)
