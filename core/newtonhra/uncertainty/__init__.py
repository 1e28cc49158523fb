"""What the stated uncertainty of the rows does to the results: to first order, and by Monte Carlo."""

from .findings import LEVELS, Conclusion, Survey, level_of
from .propagation import DEFAULT_COVERAGE, Propagation, checked_coverage, coverage_factor
from .results import Budget, Propagated
from .simulation import DEFAULT_SAMPLES, Simulation, simulate

__all__ = [
    "DEFAULT_COVERAGE",
    "DEFAULT_SAMPLES",
    "LEVELS",
    "Budget",
    "Conclusion",
    "Propagated",
    "Propagation",
    "Simulation",
    "Survey",
    "checked_coverage",
    "coverage_factor",
    "level_of",
    "simulate",
]
