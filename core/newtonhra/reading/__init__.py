"""The one reader behind the command line, the import dialog, paste and the workflow tasks.

``sources`` turns any format into a ``grid`` of lines; ``layout`` finds the table in it; ``columns`` chooses;
``conventions`` and ``time_column`` turn cells into plain numbers; ``reader`` puts these steps together.
"""

from .data_table import DataTable
from .layout import Survey
from .memory import read_columns
from .options import DATE_ORDERS, DECIMAL_MARKS, DEFAULT_OPTIONS, DELIMITERS, THOUSANDS_MARKS, ReadOptions
from .paste import PastedGrid, paste_grid
from .points import Points, read_points, read_points_text
from .preview import Preview, preview_table, preview_text
from .reader import read_table, read_text
from .report import Places, counted
from .sources import read_bytes
from .time_axis import TIME_UNITS, TimeAxis

__all__ = [
    "DATE_ORDERS",
    "DECIMAL_MARKS",
    "DEFAULT_OPTIONS",
    "DELIMITERS",
    "THOUSANDS_MARKS",
    "TIME_UNITS",
    "DataTable",
    "PastedGrid",
    "Places",
    "Points",
    "Preview",
    "ReadOptions",
    "Survey",
    "TimeAxis",
    "counted",
    "paste_grid",
    "preview_table",
    "preview_text",
    "read_bytes",
    "read_columns",
    "read_points",
    "read_points_text",
    "read_table",
    "read_text",
]
