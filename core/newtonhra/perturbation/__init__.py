"""Moving the nodes and the values: Theorem 4's bound, patterns of moves, and their effects."""

from .effects import CoefficientChanges, CurveChange, Effects, curve_points
from .following import conditions_in_balls, log_scales, on_scales, runs_of, unwrapped_values
from .held import HeldCurve
from .model import PerturbationModel, perturb
from .moves import Moves
from .patterns import (
    DEFAULT_THETA,
    PATTERNS,
    Samples,
    check_sampling,
    monte_carlo,
    pattern_deltas,
    sweep,
    value_pattern,
)
from .ranking import influence
from .spectrum import SpectrumChange
from .study import PerturbationStudy, accumulated_bound

__all__ = [
    "DEFAULT_THETA",
    "PATTERNS",
    "CoefficientChanges",
    "CurveChange",
    "Effects",
    "HeldCurve",
    "Moves",
    "PerturbationModel",
    "PerturbationStudy",
    "Samples",
    "SpectrumChange",
    "accumulated_bound",
    "check_sampling",
    "conditions_in_balls",
    "curve_points",
    "influence",
    "log_scales",
    "monte_carlo",
    "on_scales",
    "pattern_deltas",
    "perturb",
    "runs_of",
    "sweep",
    "unwrapped_values",
    "value_pattern",
]
