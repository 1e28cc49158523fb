"""The exact data of a problem: its nodes and values, their order, and standard families of nodes."""

from ..arithmetic import split
from .diagnosis import Diagnosis, diagnose
from .families import FAMILIES, alternating_values, decimal_grid, grid, make_nodes
from .frame import FEW_NODES, TRIPLE_ERROR, Frame
from .nodes import Nodes, PlacesOf, matching_rows
from .ordering import ORDERS, reordered, row_order
from .problem import PartlyKnown, Problem

__all__ = [
    "FAMILIES",
    "FEW_NODES",
    "ORDERS",
    "TRIPLE_ERROR",
    "Diagnosis",
    "Frame",
    "Nodes",
    "PartlyKnown",
    "PlacesOf",
    "Problem",
    "alternating_values",
    "decimal_grid",
    "diagnose",
    "grid",
    "make_nodes",
    "matching_rows",
    "reordered",
    "row_order",
    "split",
]
