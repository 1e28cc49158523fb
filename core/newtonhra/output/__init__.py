"""The one shape of a result, ``Table``, and the one writer behind every export."""

from .table import Table, bound_text, cell_text, display_text, stacked
from .writing import atomic_write, csv_text, export_text, write_csv, write_rows

__all__ = [
    "Table",
    "atomic_write",
    "bound_text",
    "cell_text",
    "csv_text",
    "display_text",
    "export_text",
    "stacked",
    "write_csv",
    "write_rows",
]
