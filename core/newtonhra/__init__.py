"""Polynomial interpolation in Newton form, to high relative accuracy.

Every result is accurate, or says how inaccurate it may be. Start with :func:`interpolate`,
:class:`NewtonMatrix` and :func:`perturb`.
"""

from .bases import BASES
from .bidiagonal import expand_bd
from .columns import Interpolants, interpolate
from .comparison import Outcome, compare, compare_sizes
from .diagnosis import Diagnosis, diagnose
from .effects import Effects
from .errors import Cancelled, InputError, LimitError, MethodError, NewtonError, RangeWarning
from .estimates import Evaluation
from .families import FAMILIES, alternating_values, make_nodes
from .formula import Formula
from .interpolant import Estimate, Extremum, Interpolant, Root
from .matrix import NewtonMatrix
from .methods import TASKS, Method, methods_for, register_method
from .ordering import ORDERS, reordered
from .paper import reproduce_paper
from .patterns import PATTERNS, influence, monte_carlo, pattern_deltas, sweep
from .perturbation import PerturbationModel, PerturbationStudy, perturb
from .problem import Problem
from .progress import Progress
from .result import Result
from .table import Table
from .trust import Trust, assess
from .warm import warm_up
from .wide import Wide, WideArray
from .window import WindowedInterpolant
from .writing import csv_text, write_csv

__version__ = "0.1.0"

__all__ = [
    "BASES",
    "FAMILIES",
    "ORDERS",
    "PATTERNS",
    "TASKS",
    "Cancelled",
    "Diagnosis",
    "Effects",
    "Estimate",
    "Evaluation",
    "Extremum",
    "Formula",
    "InputError",
    "Interpolant",
    "Interpolants",
    "LimitError",
    "Method",
    "MethodError",
    "NewtonError",
    "NewtonMatrix",
    "Outcome",
    "PerturbationModel",
    "PerturbationStudy",
    "Problem",
    "Progress",
    "RangeWarning",
    "Result",
    "Root",
    "Table",
    "Trust",
    "Wide",
    "WideArray",
    "WindowedInterpolant",
    "alternating_values",
    "assess",
    "compare",
    "compare_sizes",
    "csv_text",
    "diagnose",
    "expand_bd",
    "influence",
    "interpolate",
    "make_nodes",
    "methods_for",
    "monte_carlo",
    "pattern_deltas",
    "perturb",
    "register_method",
    "reordered",
    "reproduce_paper",
    "sweep",
    "warm_up",
    "write_csv",
]
