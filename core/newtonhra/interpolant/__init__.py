"""One polynomial through the data: its values, derivatives, integrals and roots."""

from .curve import Curve, Limits, as_points, checked_order
from .evaluator import ALLOWED_ROUNDINGS, FEW_POINTS
from .polynomial import Interpolant
from .results import Estimate, Evaluation, Extremum, Root
from .sampling import deviations, gap_points, plot_points, rows_between

__all__ = [
    "ALLOWED_ROUNDINGS",
    "FEW_POINTS",
    "Curve",
    "Estimate",
    "Evaluation",
    "Extremum",
    "Interpolant",
    "Limits",
    "Root",
    "as_points",
    "checked_order",
    "deviations",
    "gap_points",
    "plot_points",
    "rows_between",
]
