"""How far a table's curve can be trusted, in plain words."""

from .trust import Trust, assess, correct_digits

__all__ = ["Trust", "assess", "correct_digits"]
