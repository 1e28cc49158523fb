"""The one shape of a result, ``Table``, and the one writer behind every export."""

from .cells import export_text
from .files import atomic_write
from .table import Table, WithBlanks, bound_text, cell_text, display_text
from .workbook import write_xlsx
from .writing import csv_text, write_csv, write_marked_rows, write_rows, write_table

__all__ = [
    "Table",
    "WithBlanks",
    "atomic_write",
    "bound_text",
    "cell_text",
    "csv_text",
    "display_text",
    "export_text",
    "write_csv",
    "write_marked_rows",
    "write_rows",
    "write_table",
    "write_xlsx",
]
