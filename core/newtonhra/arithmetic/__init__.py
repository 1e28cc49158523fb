"""The kinds of number: exact, wide in range, balls, and values that carry their bounds."""

from ..doubles import ROUND_UP, two_sum
from . import balls
from .balls import Ball, ball, midpoint, precision, rational
from .bounded import BoundedValues
from .decimals import Decimals, powers_of_ten
from .exact import exact_text, nearest_double, parse_number, quoted, to_exact
from .expansions import in_rows, split, wide_triples
from .result import Result, measured, relative_bounds
from .systems import RATIONALS, Arithmetic, in_balls, modulo_a_prime
from .vector import ExactVector
from .wide import (
    ZERO_EXPONENT,
    Floats,
    Integers,
    Real,
    U,
    Wide,
    WideArray,
    gamma,
    log10,
    make_real,
    split_ratio,
    to_real,
)

__all__ = [
    "RATIONALS",
    "ROUND_UP",
    "ZERO_EXPONENT",
    "Arithmetic",
    "Ball",
    "BoundedValues",
    "Decimals",
    "ExactVector",
    "Floats",
    "Integers",
    "Real",
    "Result",
    "U",
    "Wide",
    "WideArray",
    "ball",
    "balls",
    "exact_text",
    "gamma",
    "in_balls",
    "in_rows",
    "log10",
    "make_real",
    "measured",
    "midpoint",
    "modulo_a_prime",
    "nearest_double",
    "parse_number",
    "powers_of_ten",
    "precision",
    "quoted",
    "rational",
    "relative_bounds",
    "split",
    "split_ratio",
    "to_exact",
    "to_real",
    "two_sum",
    "wide_triples",
]
