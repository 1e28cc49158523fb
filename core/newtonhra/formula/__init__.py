"""Values from a formula in x that a user types, with every digit correct."""

from .function import DIGITS, FUNCTIONS, Formula

__all__ = ["DIGITS", "FUNCTIONS", "Formula"]
