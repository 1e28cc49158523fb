"""Monte Carlo on the curve (JCGM 101): the rows are drawn anew, and each point keeps its rows."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from statistics import NormalDist
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, WideArray
from ..errors import Cancelled, InputError, LimitError
from ..interpolant import as_points
from ..limits import MAX_POINTS
from ..output import display_text
from ..parallel import ordered_map
from ..perturbation import HeldCurve, check_sampling
from ..progress import Progress, silent
from .findings import brief
from .propagation import DEFAULT_COVERAGE, Propagation, checked_coverage, coverage_factor
from .results import Propagated
from .sampling import Part, Tally, tally

DEFAULT_SAMPLES = 10_000
BATCH = 10_000
"""The most samples that are held at once. The ends of the band are the means of the batches' quantiles."""
AGREEMENT = 0.1
"""The share by which the two methods may differ, beyond the noise of the samples."""

_STAGE = "Sampling the curve"


@dataclass(frozen=True, eq=False)
class Simulation:
    """Arrays have an entry for each point. They hold changes from the curve, which keep their digits."""

    first_order: Propagated
    samples: int
    coverage: float
    counts: Integers
    """The samples that have a value. On a log scale, one with a number below zero has none."""
    shifts: Floats
    """The samples' mean, less the curve."""
    uncertainties: Floats
    """Their standard deviation."""
    below: Floats
    above: Floats
    """The ends of the band, less the curve. Equally many samples lie beyond each."""
    kept: Floats
    """The first samples, less the curve: a line for each."""
    crossed: int
    """The number of samples in which two nodes of a piece swapped places."""
    crossing: tuple[int, ...]
    """The indices of two rows that did."""

    def __repr__(self) -> str:
        return f"Simulation({self.samples} samples at {len(self.counts)} points)"

    @property
    def points(self) -> ExactVector:
        return ExactVector.of(self.first_order.arguments)

    @property
    def low(self) -> WideArray:
        return self.first_order.values + self.below

    @property
    def high(self) -> WideArray:
        return self.first_order.values + self.above

    @property
    def curves(self) -> WideArray:
        """The first sample curves."""
        return self.first_order.values + self.kept

    @cached_property
    def disagrees(self) -> np.ndarray:
        """Where the first-order figure is wrong in size, or its band is off centre or too narrow.

        A band that is only too wide, as limits make it, is not counted.
        """
        u, k = self.first_order.uncertainties.to_doubles(), coverage_factor(self.coverage)
        tail, floor = (1 - self.coverage) / 2, 1e-9 * np.nanmax(u, initial=0.0)
        with np.errstate(all="ignore"):
            end_noise = np.sqrt(tail * (1 - tail) / self.counts) / NormalDist().pdf(k)
            slack = (AGREEMENT * k + 4 * end_noise) * u + floor
            return (
                (np.abs(self.uncertainties - u) > (AGREEMENT + 3 / np.sqrt(self.counts)) * u + floor)
                | (np.abs(self.above + self.below) / 2 > slack)
                | ((self.above - self.below) / 2 > k * u + slack)
            )

    @property
    def warnings(self) -> tuple[str, ...]:
        found, first_order = list(self.first_order.warnings), self.first_order
        if self.crossed:
            places = " and ".join(map(first_order.sources.problem.nodes.place, sorted(self.crossing)))
            found.append(
                f"In {self.crossed:,} of {self.samples:,} samples nodes crossed, such as those in {places}. "
                "Near them the curve can take any value: trust the band rather than the standard uncertainty."
            )
        if (wrong := np.flatnonzero(self.disagrees)).size:
            u = first_order.uncertainties.to_doubles()
            k = coverage_factor(self.coverage)
            worst = int(wrong[(np.abs(self.above - k * u) + np.abs(self.below + k * u))[wrong].argmax()])
            x = display_text(self.points.wide[worst], 6)
            reach, low, high = (brief(part[worst]) for part in (k * u, self.below, self.above))
            where = f" at {len(wrong):,} of {len(u):,} points" * (len(u) > 1)
            found.append(
                f"Monte Carlo and the first-order law disagree{where}. At x = {x} the band runs from {low} "
                f"to {high} about the curve, against ±{reach}. Trust Monte Carlo."
            )
        answered = ~np.isnan(first_order.values.mantissa)
        if lost := self.samples - int(self.counts[answered].min(initial=self.samples)):
            found.append(
                f"At some points {lost:,} of {self.samples:,} samples have no value and are left out: they "
                f"have no logarithm, or leave the range of doubles."
            )
        if self.samples < (wanted := math.ceil(round(50 / (1 - self.coverage), 6))):
            found.append(f"The band's ends are rough. This coverage needs {wanted:,} samples or more.")
        return tuple(found)


def simulate(
    propagation: Propagation,
    x: Any,
    samples: int = DEFAULT_SAMPLES,
    coverage: Any = DEFAULT_COVERAGE,
    seed: int = 0,
    progress: Progress = silent,
    workers: int | None = None,
    executor: Executor | None = None,
    keep: int = 20,
) -> Simulation:
    """The curve at the points over many samples, on local cores or on ``executor``.

    A standard uncertainty is drawn from a normal distribution, and limits from a uniform one. The seed and
    the number of samples alone decide the result. Memory does not grow with them: only ``keep`` samples stay.
    """
    check_sampling(samples, seed)
    coverage, points = checked_coverage(coverage), as_points(x)[0]
    if not isinstance(keep, int | np.integer) or keep < 0:
        raise InputError(f"The number of samples to keep is a whole number from 0 up, not {keep}.")
    if (keep := min(keep, samples)) * len(points) > MAX_POINTS:
        raise LimitError(f"At most {MAX_POINTS:,} sampled values can be kept. Keep fewer samples.")
    first_order, held = (
        propagation.values(points, 0, progress),
        HeldCurve(propagation.curve, points, progress),
    )
    size, stated = 512 if len(held.rows) == 1 else 64, (propagation.of_nodes, propagation.of_values)
    slices = [slice(start, start + size) for start in range(0, len(held.answered), size)]
    original = first_order.values[held.answered].to_doubles()
    parts = [Part.of(held, lines, stated, original[lines]) for lines in slices]
    edges = np.linspace(0, samples, math.ceil(samples / BATCH) + 1).astype(int).tolist()

    totals, kept = _Totals(len(points)), np.full((keep, len(points)), np.nan)
    crossed, crossing = 0, ()
    with closing(_tallies(parts, edges, int(seed), coverage, keep, progress, workers, executor)) as tallies:
        for start in edges[:-1]:
            marks: Any = np.zeros(1, np.uint8)
            for lines, found in zip(slices, tallies, strict=False):
                totals.add(held.answered[lines], found)
                kept[start : start + found.kept.shape[1], held.answered[lines]] = found.kept.T
                marks, crossing = marks | found.crossed, crossing or found.crossing
            crossed += int(np.unpackbits(marks).sum())
    return Simulation(
        first_order, samples, coverage, totals.counts, *totals.figures(), kept, crossed, crossing
    )


def _tallies(
    parts: list[Part],
    edges: list[int],
    seed: int,
    coverage: float,
    keep: int,
    progress: Progress,
    workers: int | None,
    executor: Executor | None,
) -> Any:
    """Batch by batch, and part by part. Jobs on this machine stop in mid-batch when the run is cancelled."""
    count, stopped, caller, reached = (
        len(parts) * (len(edges) - 1),
        threading.Event(),
        threading.get_ident(),
        0.0,
    )

    def report(fraction: float, stage: str, within: float = 0.0) -> None:
        nonlocal reached
        reached = fraction
        try:
            progress(fraction + within / count, stage)
        except BaseException:
            stopped.set()
            raise

    def watch(within: float) -> None:
        if stopped.is_set():
            raise Cancelled
        if threading.get_ident() == caller:
            report(reached, _STAGE, within)

    jobs: Iterator[tuple[Any, ...]] = (
        (part, seed, batch, end - start, coverage, max(keep - start, 0), None if executor else watch)
        for batch, (start, end) in enumerate(pairwise(edges))
        for part in parts
    )
    return ordered_map(tally, jobs, count, report, _STAGE, workers, executor)


class _Totals:
    """Pools the batches in their order, so that the sums do not depend on who computed them."""

    def __init__(self, count: int):
        self.counts = np.zeros(count, np.int64)
        self._means = np.zeros((3, count))
        self._spread = np.zeros(count)
        """The root of the sum of squares about the mean."""

    def add(self, points: Integers, found: Tally) -> None:
        has_values = found.counts > 0
        points, counts, figures = points[has_values], found.counts[has_values], found.figures[:, has_values]
        before, share = self.counts[points], counts / (self.counts[points] + counts)
        steps = figures[[0, 2, 3]] - self._means[:, points]
        parts = self._spread[points], figures[1] * np.sqrt(counts), steps[0] * np.sqrt(before * share)
        self._spread[points] = np.hypot.reduce(parts)
        self._means[:, points] += steps * share
        self.counts[points] += counts

    def figures(self) -> tuple[Floats, Floats, Floats, Floats]:
        mean, low, high = np.where(self.counts > 0, self._means, np.nan)
        return (
            mean,
            np.where(self.counts > 1, self._spread, np.nan) / np.sqrt((self.counts - 1).clip(1)),
            low,
            high,
        )
