"""One polynomial through the data: its values, derivatives, integrals and roots."""

from .curve import Curve, Limits, as_points, checked_order
from .evaluator import ALLOWED_ROUNDINGS, FEW_POINTS
from .places import level_stretch, rounded_place
from .plain_curve import CORNER, OUTSIDE, WEAK, PlainCurve
from .polynomial import Interpolant
from .propagation import lebesgue_function
from .results import Deferred, Estimate, Evaluation, Extremum, Notes, Piece, Root, Sensitivities
from .runs import Runs, Stretches
from .sampling import deviations, gap_points, middles, outside_span, plot_points, rows_between

__all__ = [
    "ALLOWED_ROUNDINGS",
    "CORNER",
    "FEW_POINTS",
    "OUTSIDE",
    "WEAK",
    "Curve",
    "Deferred",
    "Estimate",
    "Evaluation",
    "Extremum",
    "Interpolant",
    "Limits",
    "Notes",
    "Piece",
    "PlainCurve",
    "Root",
    "Runs",
    "Sensitivities",
    "Stretches",
    "as_points",
    "checked_order",
    "deviations",
    "gap_points",
    "lebesgue_function",
    "level_stretch",
    "middles",
    "outside_span",
    "plot_points",
    "rounded_place",
    "rows_between",
]
