"""The estimates of results that are places: roots, solutions of p(x) = y, and extrema."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Protocol, TypeVar

import numpy as np

from ..arithmetic import ROUND_UP, BoundedValues, ExactVector, WideArray, nearest_double, to_exact, to_real
from ..estimation import SortedTable
from ..progress import Progress
from .results import Estimate, Extremum, Root
from .runs import Runs

E = TypeVar("E", bound=Estimate)
Span = tuple[Fraction, Fraction]


class _Curve(Protocol):
    @property
    def table(self) -> SortedTable: ...
    def estimates(self, x: ExactVector, order: int, progress: Progress) -> BoundedValues: ...
    def errors_at(self, x: ExactVector, order: int, progress: Progress) -> tuple[WideArray, WideArray]: ...
    def runs_at(self, x: ExactVector, progress: Progress) -> Runs: ...


def rounded_place(x: Fraction) -> Estimate:
    value = to_real(x)
    return Estimate(value, to_real(abs(x - to_exact(value)) * Fraction(ROUND_UP)))


def level_stretch(low: Fraction, high: Fraction) -> Root:
    start, end = rounded_place(low), rounded_place(high)
    return Root(start.value, max(start.error_bound, end.error_bound), until=end.value)


def with_errors(results: Sequence[E], interpolation: WideArray, data: WideArray) -> list[E]:
    """A result may bring a part of its interpolation error with it."""
    own = (result.interpolation_error if result.interpolation_error > 0 else 0.0 for result in results)
    return [
        replace(
            result, error_estimate=a + c + b + result.error_bound, interpolation_error=a + c, data_error=b
        )
        for result, a, b, c in zip(results, interpolation, data, own, strict=True)
    ]


def _within(places: WideArray, span: Span) -> ExactVector:
    """Rounding may have carried a place beyond the limits, if they are close together."""
    points = ExactVector(places.tolist())
    if span[0] <= points[(-places).argmax()] and points[places.argmax()] <= span[1]:
        return points
    low, high = map(nearest_double, span)
    if points.doubles is not None and 2.0**-40 * abs(low) + 1e-300 < high - low < math.inf:
        return ExactVector(points.doubles.clip(math.nextafter(low, high), math.nextafter(high, low)))
    return ExactVector([min(max(x, span[0]), span[1]) for x in points])


def located(curve: _Curve, places: Sequence[E], order: int, span: Span, progress: Progress) -> list[E]:
    """Zeros of p^(order) − y with their estimates: how far the curve's error can move each.

    That is the least distance at which one Taylor term reaches the error, so it is finite at a double root.
    """
    if not places:
        return []
    points = _within(WideArray.of([place.value for place in places]), span)
    interpolation, data = curve.errors_at(points, order, progress)
    error, bits = interpolation + data, np.full(len(places), np.inf)
    with np.errstate(invalid="ignore"):
        for k in range(1, max(3, *(getattr(place, "multiplicity", 1) for place in places)) + 1):
            term = abs(curve.estimates(points, order + k, progress).values) / math.factorial(k)
            bits = np.fmin(bits, (error.log10() - term.log10()) * (math.log2(10) / k))
    if order and len(corners := np.flatnonzero(bits == np.inf)):
        # Straight pieces turn at a corner, and what they stand for turns within their rows.
        (starts, counts), table = curve.runs_at(points.take(corners), progress), curve.table
        widths = table.problem.nodes.frame.gaps(table.rows[starts + counts - 1], table.rows[starts])
        bits[corners] = widths.log10() * math.log2(10)
    # The ends of a level stretch are those of its pieces.
    is_stretch = [getattr(place, "until", None) is not None for place in places]
    bits[(error.mantissa == 0) | is_stretch] = -np.inf
    power = np.where(np.isfinite(bits), bits, 0).astype(np.int64)
    moved = WideArray(np.exp2(bits - power), power)

    def share(part: WideArray) -> WideArray:
        return WideArray.where((part.mantissa == 0) | np.isinf(error), part, moved * part / error)

    return with_errors(places, share(interpolation), share(data))


def located_turns(curve: _Curve, turns: Sequence[Extremum], span: Span, progress: Progress) -> list[Extremum]:
    """The true turn may lie beside the curve's, so its value takes the largest error around there."""
    if not turns:
        return []
    places = located(curve, [turn.x for turn in turns], 1, span, progress)
    x, doubt = (
        WideArray.of([getattr(place, name) for place in places]) for name in ("value", "error_estimate")
    )
    aside = np.minimum(doubt, WideArray.of(span[1] - span[0])) * 0.5
    points = _within(WideArray.concatenate([x, x - aside, x + aside]), span)
    errors = (part.reshape(3, -1).max(axis=0) for part in curve.errors_at(points, 0, progress))
    values = with_errors([turn.value for turn in turns], *errors)
    return [Extremum(turn.kind, *parts) for turn, *parts in zip(turns, places, values, strict=True)]
