"""The Interpolant tab: the curve, and beside it the numbers that describe it."""

from .panel import InterpolantPanel

__all__ = ["InterpolantPanel"]
