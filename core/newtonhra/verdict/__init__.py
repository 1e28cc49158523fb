"""How far a table's curve can be trusted, in plain words."""

from .findings import Finding, Remedy
from .trust import Trust, assess, correct_digits

__all__ = ["Finding", "Remedy", "Trust", "assess", "correct_digits"]
