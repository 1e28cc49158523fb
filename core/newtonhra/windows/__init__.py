"""Curves made of pieces, each a polynomial through a few neighbouring rows."""

from .choice import choose_for_tables
from .preference import preferred_window
from .windowed import AUTO, WindowedInterpolant

__all__ = ["AUTO", "WindowedInterpolant", "choose_for_tables", "preferred_window"]
