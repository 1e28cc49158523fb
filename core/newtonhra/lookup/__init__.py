"""The curve that a user asks for, built from a table and its options."""

from .building import Interpolants, interpolate

__all__ = ["Interpolants", "interpolate"]
