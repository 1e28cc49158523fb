"""A curve as a formula to take away: for Excel, Python, C, LaTeX or plain text."""

from .form import Scales
from .languages import LANGUAGES
from .writing import Expression, write_expression

__all__ = ["LANGUAGES", "Expression", "Scales", "write_expression"]
