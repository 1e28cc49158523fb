"""The errors that arithmetic does not cause: those of the data, and of interpolation itself."""

from . import sensitivity
from .amplification import ADVICE, HARMLESS, SWAMPS, last_digit_error, span_warnings, swamped, swamping_text
from .cardinals import Cardinals
from .corners import CORNER_ORDERS, Corners, corner_errors, find_corners, rounded_errors
from .differences import Block, Order, Orders, SortedRows, SortedTable, plain_doubles, sliding
from .last_digits import half_digits
from .next_terms import TWO_IN_A_ROW, between, next_terms, side_terms
from .noise import local_noise, noise_by_condition
from .precision import (
    NOISE_COVERAGE,
    checked_precision,
    condition_errors,
    row_errors,
    with_noise,
)
from .sensitivity import LebesgueConstant, LebesgueFunction
from .stated import (
    LAST_DIGIT,
    RowUncertainties,
    StatedUncertainty,
    check_figure,
    row_uncertainties,
    standard_uncertainties,
)
from .whole_table import reach_and_data_errors, whole_table_size

__all__ = [
    "ADVICE",
    "CORNER_ORDERS",
    "HARMLESS",
    "LAST_DIGIT",
    "NOISE_COVERAGE",
    "SWAMPS",
    "TWO_IN_A_ROW",
    "Block",
    "Cardinals",
    "Corners",
    "LebesgueConstant",
    "LebesgueFunction",
    "Order",
    "Orders",
    "RowUncertainties",
    "SortedRows",
    "SortedTable",
    "StatedUncertainty",
    "between",
    "check_figure",
    "checked_precision",
    "condition_errors",
    "corner_errors",
    "find_corners",
    "half_digits",
    "last_digit_error",
    "local_noise",
    "next_terms",
    "noise_by_condition",
    "plain_doubles",
    "reach_and_data_errors",
    "rounded_errors",
    "row_errors",
    "row_uncertainties",
    "sensitivity",
    "side_terms",
    "sliding",
    "span_warnings",
    "standard_uncertainties",
    "swamped",
    "swamping_text",
    "whole_table_size",
    "with_noise",
]
