"""The errors that arithmetic does not cause: those of the data, and of interpolation itself."""

from . import sensitivity
from .amplification import last_digit_error, point_warnings, span_warnings
from .sensitivity import LebesgueConstant, LebesgueFunction

__all__ = [
    "LebesgueConstant",
    "LebesgueFunction",
    "last_digit_error",
    "point_warnings",
    "sensitivity",
    "span_warnings",
]
