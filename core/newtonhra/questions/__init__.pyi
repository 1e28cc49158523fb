from .asked import CurveQuestion, PerturbationQuestion, SurfaceQuestion
from .columns import ordered_nodes, stacked_columns, with_remarks
from .curves import curve_of
from .lookups import check_lookup, evaluate, formula, integral, lookup, roots, verdict
from .perturbations import (
    DEFAULT_GRID,
    EFFECTS,
    is_about_uncertainty,
    moves_need_values,
    names_moves,
    perturbation,
)
from .points import WAYS
from .surfaces import check_surface, surface

__all__ = [
    "DEFAULT_GRID",
    "EFFECTS",
    "WAYS",
    "CurveQuestion",
    "PerturbationQuestion",
    "SurfaceQuestion",
    "check_lookup",
    "check_surface",
    "curve_of",
    "evaluate",
    "formula",
    "integral",
    "is_about_uncertainty",
    "lookup",
    "moves_need_values",
    "names_moves",
    "ordered_nodes",
    "perturbation",
    "roots",
    "stacked_columns",
    "surface",
    "verdict",
    "with_remarks",
]
