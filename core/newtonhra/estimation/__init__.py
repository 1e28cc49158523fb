"""The errors that arithmetic does not cause: those of the data, and of interpolation itself."""

from . import sensitivity
from .amplification import ADVICE, HARMLESS, SWAMPS, last_digit_error, span_warnings, swamped, swamping_text
from .cardinals import Cardinals
from .differences import Block, Order, SortedRows, SortedTable
from .next_terms import next_terms, run_sizes
from .noise import local_noise, noise_by_condition
from .precision import (
    NOISE_COVERAGE,
    checked_precision,
    condition_errors,
    half_digits,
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
    "HARMLESS",
    "LAST_DIGIT",
    "NOISE_COVERAGE",
    "SWAMPS",
    "Block",
    "Cardinals",
    "LebesgueConstant",
    "LebesgueFunction",
    "Order",
    "RowUncertainties",
    "SortedRows",
    "SortedTable",
    "StatedUncertainty",
    "check_figure",
    "checked_precision",
    "condition_errors",
    "half_digits",
    "last_digit_error",
    "local_noise",
    "next_terms",
    "noise_by_condition",
    "reach_and_data_errors",
    "row_errors",
    "row_uncertainties",
    "run_sizes",
    "sensitivity",
    "span_warnings",
    "standard_uncertainties",
    "swamped",
    "swamping_text",
    "whole_table_size",
    "with_noise",
]
