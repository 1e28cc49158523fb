"""Two-way tables: from the grids of stage 1 to headings and cells, in any of four layouts.

``stretches`` finds the runs of numbers. ``headed``, ``axis_lines`` and ``lists`` each propose a ``Reading``
of them, and ``choice`` takes one.
"""

from .choice import find_two_way, read_two_way, read_two_way_text, two_way_hint
from .contents import LAYOUTS, TwoWayFile, TwoWayTable
from .pairs import Pairs, read_pairs, read_pairs_text

__all__ = [
    "LAYOUTS",
    "Pairs",
    "TwoWayFile",
    "TwoWayTable",
    "find_two_way",
    "read_pairs",
    "read_pairs_text",
    "read_two_way",
    "read_two_way_text",
    "two_way_hint",
]
