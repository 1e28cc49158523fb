from .coefficients import coefficient_table, difference_table
from .comparisons import comparison_table, hidden_rows_table, paper_table
from .curves import evaluation_table, feature_table, integral_table
from .lookups import column_names, lookup_table, where_table
from .matrices import condition_table, matrix_table, singular_value_table, spectrum_table
from .perturbations import (
    bd_change_table,
    coefficient_change_table,
    curve_change_table,
    delta_table,
    influence_table,
    perturbation_table,
    piece_table,
    sample_table,
    spectrum_change_table,
)
from .printing import plus_minus, rounded_pair, stacked
from .shown_values import look_up
from .surfaces import resampled_table, surface_coefficient_table, surface_table, surface_where_table
from .uncertainties import (
    budget_table,
    covariance_table,
    sampled_curves_table,
    simulation_table,
    uncertainty_table,
)
from .verdicts import trust_table

__all__ = [
    "bd_change_table",
    "budget_table",
    "coefficient_change_table",
    "coefficient_table",
    "column_names",
    "comparison_table",
    "condition_table",
    "covariance_table",
    "curve_change_table",
    "delta_table",
    "difference_table",
    "evaluation_table",
    "feature_table",
    "hidden_rows_table",
    "influence_table",
    "integral_table",
    "look_up",
    "lookup_table",
    "matrix_table",
    "paper_table",
    "perturbation_table",
    "piece_table",
    "plus_minus",
    "resampled_table",
    "rounded_pair",
    "sample_table",
    "sampled_curves_table",
    "simulation_table",
    "singular_value_table",
    "spectrum_change_table",
    "spectrum_table",
    "stacked",
    "surface_coefficient_table",
    "surface_table",
    "surface_where_table",
    "trust_table",
    "uncertainty_table",
    "where_table",
]
