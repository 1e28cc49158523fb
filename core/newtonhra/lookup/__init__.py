"""The curve that a user asks for, built from a table and its options."""

from .building import Interpolants, interpolate
from .options import LOG_SCALES, CurveOptions

__all__ = ["LOG_SCALES", "CurveOptions", "Interpolants", "interpolate"]
