from .arithmetic import Result, Wide, WideArray
from .coefficients import BASES
from .comparison import (
    Outcome,
    compare,
    compare_on_hidden_rows,
    compare_sizes,
    generated_problems,
    leading_problems,
    reproduce_paper,
    yardstick,
)
from .errors import Cancelled, DeclinedWarning, InputError, LimitError, MethodError, NewtonError, RangeWarning
from .estimation import StatedUncertainty
from .expression import Expression
from .formula import Formula
from .interpolant import Estimate, Evaluation, Extremum, Interpolant, Piece, Root, Sensitivities, plot_points
from .lookup import CurveOptions, Interpolants, TableCurve, grid_points, interpolate, step_points
from .matrices import expand_bd
from .matrix import NewtonMatrix
from .methods import TASKS, Method, methods_for, register_method
from .output import Table, csv_text, write_csv, write_rows, write_xlsx
from .perturbation import (
    PATTERNS,
    Effects,
    Moves,
    PerturbationModel,
    PerturbationStudy,
    curve_points,
    influence,
    monte_carlo,
    pattern_deltas,
    perturb,
    sweep,
    value_pattern,
)
from .problem import (
    FAMILIES,
    ORDERS,
    Diagnosis,
    Problem,
    alternating_values,
    diagnose,
    grid,
    make_nodes,
    reordered,
)
from .progress import Progress, silent
from .surface import AxisBound, GridProblem, NewtonMatrix2D, Surface, SurfaceEvaluation, interpolate2d
from .uncertainty import Budget, Conclusion, Propagated, Propagation, Simulation, conclude, simulate
from .verdict import Finding, Remedy, Trust, assess
from .warm import warm_up
from .windows import WindowedInterpolant, preferred_window

__version__: str

__all__ = [
    "BASES",
    "FAMILIES",
    "ORDERS",
    "PATTERNS",
    "TASKS",
    "AxisBound",
    "Budget",
    "Cancelled",
    "Conclusion",
    "CurveOptions",
    "DeclinedWarning",
    "Diagnosis",
    "Effects",
    "Estimate",
    "Evaluation",
    "Expression",
    "Extremum",
    "Finding",
    "Formula",
    "GridProblem",
    "InputError",
    "Interpolant",
    "Interpolants",
    "LimitError",
    "Method",
    "MethodError",
    "Moves",
    "NewtonError",
    "NewtonMatrix",
    "NewtonMatrix2D",
    "Outcome",
    "PerturbationModel",
    "PerturbationStudy",
    "Piece",
    "Problem",
    "Progress",
    "Propagated",
    "Propagation",
    "RangeWarning",
    "Remedy",
    "Result",
    "Root",
    "Sensitivities",
    "Simulation",
    "StatedUncertainty",
    "Surface",
    "SurfaceEvaluation",
    "Table",
    "TableCurve",
    "Trust",
    "Wide",
    "WideArray",
    "WindowedInterpolant",
    "alternating_values",
    "assess",
    "compare",
    "compare_on_hidden_rows",
    "compare_sizes",
    "conclude",
    "csv_text",
    "curve_points",
    "diagnose",
    "expand_bd",
    "generated_problems",
    "grid",
    "grid_points",
    "influence",
    "interpolate",
    "interpolate2d",
    "leading_problems",
    "make_nodes",
    "methods_for",
    "monte_carlo",
    "pattern_deltas",
    "perturb",
    "plot_points",
    "preferred_window",
    "register_method",
    "reordered",
    "reproduce_paper",
    "silent",
    "simulate",
    "step_points",
    "sweep",
    "value_pattern",
    "warm_up",
    "write_csv",
    "write_rows",
    "write_xlsx",
    "yardstick",
]
