"""Moving the nodes: Theorem 4's bound, patterns of moves, and their effects."""

from .effects import CoefficientChanges, CurveChange, Effects, SpectrumChange, curve_points
from .model import PerturbationModel, PerturbationStudy, accumulated_bound, perturb
from .patterns import DEFAULT_THETA, PATTERNS, Samples, influence, monte_carlo, pattern_deltas, sweep

__all__ = [
    "DEFAULT_THETA",
    "PATTERNS",
    "CoefficientChanges",
    "CurveChange",
    "Effects",
    "PerturbationModel",
    "PerturbationStudy",
    "Samples",
    "SpectrumChange",
    "accumulated_bound",
    "curve_points",
    "influence",
    "monte_carlo",
    "pattern_deltas",
    "perturb",
    "sweep",
]
