"""Formats that are more than lines of cells: workbooks, arrays, SP3, JPL Horizons and NAME=value."""

from .horizons import horizons_table, is_horizons
from .named_tables import NamedTable, grid_of
from .npy_files import array_grid
from .records import are_records, record_table
from .sp3 import is_sp3, sp3_tables
from .workbook import Workbook

__all__ = [
    "NamedTable",
    "Workbook",
    "are_records",
    "array_grid",
    "grid_of",
    "horizons_table",
    "is_horizons",
    "is_sp3",
    "record_table",
    "sp3_tables",
]
