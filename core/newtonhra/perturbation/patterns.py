"""Choices of δ: the named patterns, sweeps over θ, and Monte Carlo samples."""

from __future__ import annotations

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from ..arithmetic import ExactVector, Floats, WideArray, nearest_double
from ..errors import InputError, LimitError
from ..limits import MAX_SAMPLES
from ..parallel import ordered_map
from ..progress import Progress, chunks, silent
from .model import PerturbationModel, PerturbationStudy, accumulated_bound

PATTERNS = ("random", "alternating", "single", "worst")
DEFAULT_THETA = "1e-10"


def _checked_theta(theta: Any) -> float:
    exact = ExactVector([theta], "θ", ["the settings"])[0]
    size = nearest_double(exact)
    if exact != 0 and not 1e-300 <= size <= 1e300:
        raise InputError("θ is the largest |δ|, so it must be 0 or lie between 1e-300 and 1e300.")
    return size


def _random_block(count: int, theta: float, seed: int, block: int, samples: int) -> Floats:
    """Uniform δ, each sample scaled so that its largest |δ| is θ. A block has a stream of its own."""
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"A seed is a whole number from 0 up, not {seed}.")
    draws = np.random.default_rng([seed, block]).uniform(-1, 1, (samples, count))
    return draws / np.abs(draws).max(axis=1, keepdims=True) * theta


def pattern_deltas(
    model: PerturbationModel,
    pattern: str,
    theta: Any,
    seed: int = 0,
    row: int = 0,
    progress: Progress = silent,
) -> Floats:
    """δ with largest size θ. ``single`` moves only the node at index ``row``; ``random`` is sample 0."""
    count, size = len(model.nodes), _checked_theta(theta)
    if pattern == "random":
        return _random_block(count, size, seed, 0, 1)[0]
    if pattern == "alternating":
        return size * (-1.0) ** np.arange(count)
    if pattern == "worst":
        return size * influence(model, progress).worst_signs
    if pattern != "single":
        raise InputError(f"There is no pattern {pattern!r}. Choose from {', '.join(PATTERNS)}.")
    if not 0 <= row < count:
        raise InputError(f"There is no row {row + 1}: the table has {count} nodes.")
    return size * (np.arange(count) == row)


@dataclass(frozen=True)
class Influence:
    """The sensitivities t_m·∂log b/∂t_m of the entries b of BD(L), summed up."""

    of_nodes: Floats
    """For each node, the largest change of any entry for a unit δ of that node alone, to first order."""
    worst_signs: Floats
    """The signs of δ that change some entry most, to first order; 0 for nodes that it does not involve."""


def _gradient(model: PerturbationModel, i: int, length: int) -> Floats:
    """t·∂/∂t of the log of ∏ (t[i] − t[i−k]) over k = 1..length."""
    gradient, ratios = np.zeros(len(model.nodes)), model.leverage[:length, i]
    gradient[i - length : i], gradient[i] = -ratios[::-1], length + ratios.sum()
    return gradient


def _row_sensitivities(model: PerturbationModel, i: int) -> Iterator[tuple[Floats, Any, Any]]:
    """For the multipliers [i, j] with j = 1..i − 1: sizes by j, the nodes they belong to, and a total."""
    own, before = model.leverage[: i - 1, i], model.leverage[: i - 1, i - 1]
    lengths = np.arange(1, i)
    last = np.abs(lengths + own.cumsum())
    yield last, i, last
    previous = np.abs(own[0] + lengths + before.cumsum())
    yield previous, i - 1, previous
    shared = np.abs(before[:-1] - own[1:])
    yield shared, i - 1 - lengths[:-1], np.append(0.0, shared.cumsum())
    yield np.abs(before), i - 1 - lengths, np.abs(before)


_influences: WeakKeyDictionary[PerturbationModel, Influence] = WeakKeyDictionary()


def influence(model: PerturbationModel, progress: Progress = silent) -> Influence:
    """Which nodes matter most, and the worst δ. O(N²), once for a model."""
    if model not in _influences:
        _influences[model] = _rank(model, progress)
    return _influences[model]


def _rank(model: PerturbationModel, progress: Progress) -> Influence:
    if model.kappa > 1e290:
        raise LimitError("κ is above 1e290, too large to rank the nodes. Shift them towards zero.")
    count = len(model.nodes)
    of_nodes, gain, entry = np.zeros(count), 0.0, (0, 0)
    for i in range(1, count):
        progress((i / count) ** 2, "Ranking the nodes")
        pivot, totals = np.abs(_gradient(model, i, i)), np.zeros(i + 1)
        of_nodes, totals[i] = np.maximum(of_nodes, pivot), pivot.sum()
        for sizes, nodes, total in _row_sensitivities(model, i) if i > 1 else ():
            of_nodes[nodes] = np.maximum(of_nodes[nodes], sizes if np.ndim(nodes) else sizes.max())
            totals[1:i] += total
        if totals.max() > gain:
            gain, entry = float(totals.max()), (i, int(totals.argmax()))
    i, j = entry
    gradient = _gradient(model, i, j) - (_gradient(model, i - 1, j) if j < i else 0)
    return Influence(of_nodes, np.sign(gradient) if gain else np.ones(count))


@dataclass(frozen=True, eq=False)
class Samples:
    """Many studies of the same nodes, each reduced to its figures."""

    model: PerturbationModel
    theta: WideArray
    observed: WideArray

    @property
    def condition(self) -> WideArray:
        return self.model.conditions(self.theta)

    @property
    def bound(self) -> WideArray:
        return accumulated_bound(self.condition)


def sweep(study: PerturbationStudy, thetas: Any, progress: Progress = silent) -> Samples:
    """The study's δ scaled to each θ. Where they are all zero, so is every observed change."""
    thetas, model = np.asarray(thetas, dtype=float), study.model
    shape = (WideArray.from_exact(study.deltas) / (study.theta or 1.0)).to_doubles()
    parts = chunks(len(thetas), len(shape) ** 2, progress, "Sweeping θ")
    observed = [model.observed(np.outer(thetas[a:b], shape), progress) for a, b in parts]
    return Samples(model, WideArray(thetas), WideArray.concatenate(observed))


def _observe_block(model: PerturbationModel, theta: float, seed: int, block: int, samples: int) -> WideArray:
    return model.observed(_random_block(len(model.nodes), theta, seed, block, samples))


def monte_carlo(
    model: PerturbationModel,
    theta: Any,
    samples: int,
    seed: int = 0,
    progress: Progress = silent,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Samples:
    """Random δ of largest size θ, on local cores or on ``executor``. The seed alone decides the samples."""
    if not isinstance(samples, int | np.integer) or samples < 1:
        raise InputError(f"The number of samples is a whole number from 1 up, not {samples}.")
    if samples > MAX_SAMPLES:
        raise LimitError(f"A study takes at most {MAX_SAMPLES:,} samples. Run several, with different seeds.")
    size = _checked_theta(theta)
    model.observed(
        _random_block(len(model.nodes), 0.0, seed, 0, 1)
    )  # checks the seed; threads share the tables
    step = min(max(20_000_000 // len(model.nodes) ** 2, 8), 4096)
    starts = range(0, samples, step)
    blocks = ((model, size, seed, start // step, min(step, samples - start)) for start in starts)
    observed = ordered_map(_observe_block, blocks, len(starts), progress, "Sampling", workers, executor)
    return Samples(model, WideArray(np.broadcast_to(size, samples)), WideArray.concatenate(list(observed)))
