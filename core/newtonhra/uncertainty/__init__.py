"""What the stated uncertainty of the rows does to the results: to first order, and by Monte Carlo."""

from .findings import LEVELS, Conclusion, GapSurvey, conclude, level_of
from .propagation import DEFAULT_COVERAGE, Propagation, checked_coverage, coverage_factor
from .results import Budget, Propagated
from .simulation import DEFAULT_SAMPLES, Simulation, simulate

__all__ = [
    "DEFAULT_COVERAGE",
    "DEFAULT_SAMPLES",
    "LEVELS",
    "Budget",
    "Conclusion",
    "GapSurvey",
    "Propagated",
    "Propagation",
    "Simulation",
    "checked_coverage",
    "conclude",
    "coverage_factor",
    "level_of",
    "simulate",
]
