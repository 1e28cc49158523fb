"""The curve that a user asks for, built from a table and its options, and the points to ask it at."""

from .building import Interpolants, build_curve, interpolate
from .logs import LogPolynomial, chain_rule, row_on_scales
from .notes import joined_notes
from .options import LOG_SCALES, CurveOptions
from .parts import in_parts, slices
from .resampling import grid_points, step_points
from .table_curve import TableCurve, options_of

__all__ = [
    "LOG_SCALES",
    "CurveOptions",
    "Interpolants",
    "LogPolynomial",
    "TableCurve",
    "build_curve",
    "chain_rule",
    "grid_points",
    "in_parts",
    "interpolate",
    "joined_notes",
    "options_of",
    "row_on_scales",
    "slices",
    "step_points",
]
