"""How far a table's curve can be trusted, in plain words."""

from .findings import Finding, Remedy
from .mistakes import resting, wrong_between, wrong_rows
from .trust import Trust, assess, correct_digits

__all__ = ["Finding", "Remedy", "Trust", "assess", "correct_digits", "resting", "wrong_between", "wrong_rows"]
