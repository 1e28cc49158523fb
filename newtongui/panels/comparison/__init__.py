"""The Method comparison tab: how accurate and how fast each method is."""

from .panel import ComparisonPanel

__all__ = ["ComparisonPanel"]
