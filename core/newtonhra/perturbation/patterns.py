"""Choices of δ: the named patterns, sweeps over θ, and Monte Carlo samples."""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from ..arithmetic import Floats, WideArray, nearest_double, to_exact
from ..errors import InputError, LimitError
from ..limits import MAX_SAMPLES
from ..parallel import ordered_map
from ..progress import Progress, chunks, silent
from .model import PerturbationModel
from .ranking import influence
from .study import PerturbationStudy, accumulated_bound

PATTERNS = ("random", "alternating", "single", "worst")
DEFAULT_THETA = "1e-10"


@lru_cache(maxsize=4, typed=True)
def _random_pattern(count: int, seed: int, block: int) -> Floats:
    return _random_block(count, 1.0, seed, block, 1)[0]


def _checked_theta(theta: Any) -> float:
    try:
        exact = to_exact(theta)
    except InputError as error:
        raise type(error)(f"The θ in the settings cannot be used: {error}.") from None
    size = nearest_double(exact)
    if exact != 0 and not 1e-300 <= size <= 1e300:
        raise InputError("θ is the largest |δ|, so it must be 0 or lie between 1e-300 and 1e300.")
    return size


def check_sampling(samples: Any, seed: Any) -> None:
    if not isinstance(samples, int | np.integer) or samples < 1:
        raise InputError(f"The number of samples is a whole number from 1 up, not {samples}.")
    if samples > MAX_SAMPLES:
        raise LimitError(f"A study takes at most {MAX_SAMPLES:,} samples. Run several, with different seeds.")
    if not isinstance(seed, int | np.integer) or seed < 0:
        raise InputError(f"A seed is a whole number from 0 up, not {seed}.")


def _random_block(count: int, theta: float, seed: int, block: int, samples: int) -> Floats:
    """Uniform δ, each sample scaled so that its largest |δ| is θ. A block has a stream of its own."""
    check_sampling(1, seed)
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
    if pattern == "worst":
        return _checked_theta(theta) * influence(model, progress).worst_signs
    return _plain_pattern(len(model.nodes), pattern, _checked_theta(theta), seed, row, 0)


def value_pattern(count: int, pattern: str, theta: Any, seed: int = 0, row: int = 0) -> Floats:
    """δ for the values, drawn independently of those for the nodes. There is no pattern ``worst``."""
    if pattern == "worst":
        raise InputError("The pattern worst is about BD(L), which does not depend on the values.")
    return _plain_pattern(count, pattern, _checked_theta(theta), seed, row, MAX_SAMPLES)  # a block of its own


def _plain_pattern(count: int, pattern: str, size: float, seed: int, row: int, block: int) -> Floats:
    if pattern == "random":
        check_sampling(1, seed)
        return _random_pattern(count, seed, block) * size
    if pattern == "alternating":
        return size * (1.0 - 2 * (np.arange(count) % 2))
    if pattern != "single":
        raise InputError(f"There is no pattern {pattern!r}. Choose from {', '.join(PATTERNS)}.")
    if not 0 <= row < count:
        raise InputError(f"There is no row {row + 1}: the table has {count} nodes.")
    return size * (np.arange(count) == row)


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
    parts = chunks(len(thetas), model.leverage.size, progress, "Sweeping θ")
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
    check_sampling(samples, seed)
    size = _checked_theta(theta)
    model.observed(np.zeros((1, len(model.nodes))))  # so that threads share its tables
    step = min(max(20_000_000 // model.leverage.size, 8), 4096)
    starts = range(0, samples, step)
    blocks = ((model, size, seed, start // step, min(step, samples - start)) for start in starts)
    observed = ordered_map(_observe_block, blocks, len(starts), progress, "Sampling", workers, executor)
    return Samples(model, WideArray(np.broadcast_to(size, samples)), WideArray.concatenate(list(observed)))
