"""Two-way tables: the tensor-product Newton form, and a continuous surface to look values up in."""

from .grid_problem import GridProblem, is_blank
from .kronecker import AxisBound, NewtonMatrix2D
from .surface import Surface, SurfaceEvaluation, interpolate2d

__all__ = [
    "AxisBound",
    "GridProblem",
    "NewtonMatrix2D",
    "Surface",
    "SurfaceEvaluation",
    "interpolate2d",
    "is_blank",
]
