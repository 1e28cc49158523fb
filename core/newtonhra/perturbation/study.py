"""One set of moves of the nodes: what it did to BD(L), beside the bound of Theorem 4."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Real, U, WideArray
from ..output import display_text
from .moves import Moves

ROUNDED_UP = 1 + 32 * U
"""It covers the roundings in a condition."""


def accumulated_bound(first_order: WideArray) -> WideArray:
    """c / (1 − c), rounded up, for a product of factors whose relative changes total c. Infinite from 1."""
    generous = first_order * ROUNDED_UP
    return WideArray.where(generous < 1, generous / (1 - generous), np.inf)


@dataclass(frozen=True, eq=False)
class PerturbationStudy:
    model: Any
    """The :class:`PerturbationModel` that made it."""
    deltas: ExactVector
    theta: Real
    """The largest |δ_i|."""
    condition: Real
    """(2n − 2)·κ·θ."""
    bound: Real
    """Theorem 4's condition / (1 − condition); infinite where it does not exist."""
    observed: Real
    """The largest relative change of an entry of BD(L), in any piece; infinite if two nodes meet."""
    changes: WideArray
    """The relative change of each entry of :attr:`piece`, proven to nine digits of the largest."""
    crossing: tuple[int, ...]
    """The indices of two nodes that meet or swap places; empty if none do."""
    piece_index: int = 0
    """The index in ``model.runs`` of the piece that changes most."""
    _piece: PerturbationStudy | None = None

    @property
    def piece(self) -> PerturbationStudy:
        """The study of the piece that changes most, alone. With one polynomial, it is this study."""
        return self._piece or self

    @property
    def moves(self) -> Moves:
        return Moves(self.deltas, self.model.absolute)

    @property
    def kappa(self) -> Real:
        return self.model.kappa

    @property
    def rel_gap(self) -> Real:
        return self.model.rel_gap

    @cached_property
    def other_bound(self) -> Real:
        """The bound for the same moves in the other form: absolute for relative δ, or the reverse."""
        sizes = (self.moves.shares if self.model.absolute else self.moves.amounts)(self.model.nodes)
        if np.isinf(sizes.mantissa).any():
            return math.inf
        return self.model.other_form.bound_at(abs(sizes).max() * (1 + 4 * U))[1]

    @property
    def ratio(self) -> Real | None:
        """observed / bound, where the bound exists and is not zero."""
        return (WideArray.of(self.observed) / self.bound)[()] if 0 < self.bound < math.inf else None

    @property
    def warnings(self) -> tuple[str, ...]:
        found = []
        if self.crossing:
            places = " and ".join(map(self.model.nodes.place, self.crossing))
            found.append(
                f"The nodes in {places} meet or cross, and Theorem 4 needs them to keep their order."
            )
        if self.observed == math.inf:
            cause = "Two perturbed nodes coincide" + " or one has no logarithm" * self.model.log
            found.append(f"{cause}, so their BD(L) does not exist.")
        if self.bound == math.inf:
            found.append(
                f"There is no bound: (2n−2)κθ must be below 1, and is {display_text(self.condition, 3)}."
            )
        return tuple(found)

    @property
    def notes(self) -> tuple[str, ...]:
        return self.model.notes
