"""The analysis tabs. To add one, write a subclass of ``base.Panel`` and list it here."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .base import Panel


@dataclass(frozen=True)
class PanelEntry:
    """A tab whose code is loaded when it is first needed.

    The module is imported on a worker, so it may import the engine at its top, and must make no Qt object
    there.
    """

    key: str
    """The class's ``key``; also the value of ``--tab``."""
    title: str
    location: str
    """``module:Class``, the module being relative to this package."""
    tooltip: str = ""

    @property
    def module(self) -> str:
        return f"{__name__}.{self.location.partition(':')[0]}"

    def load(self) -> type[Panel]:
        return getattr(importlib.import_module(self.module), self.location.partition(":")[2])


# In the order of the tabs: interpolant, comparison, matrices, perturbation.
PANELS: list[PanelEntry] = [
    PanelEntry(
        "interpolant",
        "Interpolant",
        "interpolant:InterpolantPanel",
        "Look values up, resample, and take a formula away, each with its error",
    ),
    PanelEntry(
        "comparison",
        "Method comparison",
        "comparison:ComparisonPanel",
        "Which curve predicts these data best, and how accurate each method's arithmetic is",
    ),
    PanelEntry(
        "matrices",
        "Matrices",
        "matrices:MatricesPanel",
        "The matrix behind the coefficients: its entries, decomposition, inverse and singular values",
    ),
    PanelEntry(
        "perturbation",
        "Perturbation study",
        "perturbation.panel:PerturbationPanel",
        "How uncertain the curve is when x and y are, and what moving the rows does",
    ),
]
