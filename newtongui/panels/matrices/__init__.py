"""The Matrices tab: the matrix behind the coefficients, its decomposition, inverse and spectrum."""

from .panel import MatricesPanel

__all__ = ["MatricesPanel"]
