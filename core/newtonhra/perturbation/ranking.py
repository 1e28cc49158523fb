"""Which nodes BD(L) depends on most, and the signs of δ that change it most."""

from __future__ import annotations

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from ..arithmetic import Floats, WideArray
from ..errors import LimitError
from ..progress import Progress, silent
from .model import PerturbationModel


@dataclass(frozen=True)
class Influence:
    """The sensitivities ∂log b/∂δ_m of the entries b of BD(L), summed up."""

    of_nodes: Floats
    """For each node, the largest change of any entry for a unit δ of that node alone, to first order."""
    worst_signs: Floats
    """The signs of δ that change some entry most, to first order; 0 for nodes that it does not involve."""


_influences: WeakKeyDictionary[PerturbationModel, Influence] = WeakKeyDictionary()


def influence(model: PerturbationModel, progress: Progress = silent) -> Influence:
    """Which nodes matter most, and the worst δ. O(N·K) for pieces of K nodes, once for a model."""
    if model not in _influences:
        _influences[model] = _rank(model, progress)
    return _influences[model]


def _gradient(model: PerturbationModel, i: int, length: int) -> Floats:
    """∂/∂δ of the log of ∏ (t[i] − t[i−k]) over k = 1..length, by rank."""
    gradient, ratios = np.zeros(len(model.nodes)), model.leverage[:length, i]
    gradient[i - length : i], gradient[i] = -ratios[::-1], model.own_share * length + ratios.sum()
    return gradient


def _rank(model: PerturbationModel, progress: Progress) -> Influence:
    """It goes through the columns j of BD(L). Each array below holds a figure for each rank i from j on."""
    runs, leverage, count = model.runs, model.leverage, len(model.nodes)
    pull = WideArray(np.ones(count), -model.unit)
    if model.log and model.absolute:
        pull = 1 / model.nodes.wide[runs.order]
    if model.kappa > 1e290 or np.abs(pull.log10()).max() > 290:
        raise LimitError("κ is above 1e290, too large to rank the nodes. Shift them or change their unit.")
    weights, of_nodes = pull.to_doubles(), np.zeros(count)
    sums, pivot_rest, shared_rest = np.zeros(count), np.zeros(count), np.zeros(count)
    gain, entry = 0.0, (0, 0, False)
    for j in range(1, runs.longest):
        progress(j / runs.longest, "Ranking the nodes")
        sums[j:] += leverage[j - 1, j:]
        own, newest = model.own_share * j + sums[j:], np.abs(leverage[j - 1, j:])
        has_pivot = np.zeros(count - j, dtype=bool)
        has_pivot[runs.starts[runs.lengths > j]] = True
        has_multiplier = runs.depth[j + 1 :] > j
        last, lowest = np.abs(own) * weights[j:], newest * weights[: count - j]
        pivot_rest[j:] += lowest
        previous = np.abs(leverage[0, j + 1 :] + own[:-1]) * weights[j:-1] * has_multiplier
        if j > 1:
            shared = np.abs(leverage[j - 2, j:-1] - leverage[j - 1, j + 1 :]) * weights[1 : count - j]
            shared_rest[j + 1 :] += shared
            np.maximum(of_nodes[1 : count - j], shared * has_multiplier, out=of_nodes[1 : count - j])
        np.maximum(of_nodes[j:], last * (has_pivot | (runs.depth[j:] > j)), out=of_nodes[j:])
        np.maximum(of_nodes[j:-1], previous, out=of_nodes[j:-1])
        np.maximum(of_nodes[: count - j], lowest, out=of_nodes[: count - j])
        pivots = (last + pivot_rest[j:]) * has_pivot
        multipliers = (last[1:] + previous + shared_rest[j + 1 :] + lowest[:-1]) * has_multiplier
        for totals, is_multiplier in (pivots, False), (multipliers, True):
            if totals.max(initial=0.0) > gain:
                gain, entry = (
                    float(totals.max()),
                    (int(totals.argmax()) + j + is_multiplier, j, is_multiplier),
                )
    i, j, is_multiplier = entry
    gradient = _gradient(model, i, j) - (_gradient(model, i - 1, j) if is_multiplier else 0)
    by_row = np.argsort(runs.order)
    return Influence(of_nodes[by_row], np.sign(gradient)[by_row] if gain else np.ones(count))
