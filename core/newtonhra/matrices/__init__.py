"""The collocation matrix L: its entries, BD(L), its inverse and its singular values."""

from . import bidiagonal, collocation, singular
from .bidiagonal import bd_rows, expand_bd, lower_triangle

__all__ = ["bd_rows", "bidiagonal", "collocation", "expand_bd", "lower_triangle", "singular"]
