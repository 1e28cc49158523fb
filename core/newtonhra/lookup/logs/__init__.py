"""Log scales: rows are chosen on rounded logarithms, and results are proven from the true ones."""

from . import chain_rule
from .curve import Logarithmic
from .enclosures import Enclosure
from .polynomial import LogPolynomial, row_on_scales
from .scales import LogScales, check_positive

__all__ = [
    "Enclosure",
    "LogPolynomial",
    "LogScales",
    "Logarithmic",
    "chain_rule",
    "check_positive",
    "row_on_scales",
]
