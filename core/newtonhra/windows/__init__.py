"""Curves made of pieces, each a polynomial through a few neighbouring rows."""

from .windowed import WindowedInterpolant

__all__ = ["WindowedInterpolant"]
