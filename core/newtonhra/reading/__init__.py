"""The one reader behind the command line, the import dialog, paste and the workflow tasks."""

from .data_table import DataTable
from .options import ReadOptions
from .reader import PastedGrid, paste_grid, read_points, read_points_text, read_table, read_text
from .time_axis import TimeAxis

__all__ = [
    "DataTable",
    "PastedGrid",
    "ReadOptions",
    "TimeAxis",
    "paste_grid",
    "read_points",
    "read_points_text",
    "read_table",
    "read_text",
]
