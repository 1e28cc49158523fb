"""Newton coefficients with proven bounds: Theorem 1, and the routes for data outside it."""

from . import bases, recurrence
from .bases import BASES, power_form
from .certify import DOUBLE_GOAL, enclose, goal_for
from .conditions import Conditions
from .differences import TABLE_METHODS, divided_differences
from .recurrence import value_roundings
from .routes import RecurrenceResult, by_recurrence, enclosed, finely, proven

__all__ = [
    "BASES",
    "DOUBLE_GOAL",
    "TABLE_METHODS",
    "Conditions",
    "RecurrenceResult",
    "bases",
    "by_recurrence",
    "divided_differences",
    "enclose",
    "enclosed",
    "finely",
    "goal_for",
    "power_form",
    "proven",
    "recurrence",
    "value_roundings",
]
