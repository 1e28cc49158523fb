"""The one reader behind the command line, the import dialog, paste and the workflow tasks.

It has four stages, each a folder that hands plain data to the next:

    to_grid      bytes to a grid       Page
    to_tables    the grid to tables    FoundTable
    to_columns   a table to columns    ChosenCells
    to_numbers   cells to numbers      DataTable

Each stage has settings of its own, which ``options`` makes from what the user said. ``reader`` runs the
stages in turn. ``spelling`` knows how one cell is written. ``two_way`` reads tables of two variables
with the same stages.
"""

from .held_columns import read_columns as read_columns
from .options import DATE_ORDERS as DATE_ORDERS
from .options import DECIMAL_MARKS as DECIMAL_MARKS
from .options import DEFAULT_OPTIONS as DEFAULT_OPTIONS
from .options import HIDDEN_ROWS as HIDDEN_ROWS
from .options import THOUSANDS_MARKS as THOUSANDS_MARKS
from .options import ReadOptions
from .paste import PastedGrid, paste_grid
from .points import Points, read_points, read_points_text
from .preview import Preview, preview_table, preview_text
from .reader import read_bytes as read_bytes
from .reader import read_table, read_text
from .report import Places as Places
from .report import counted as counted
from .survey import Survey
from .to_grid import DELIMITERS as DELIMITERS
from .to_numbers import TIME_UNITS as TIME_UNITS
from .to_numbers import DataTable, SideColumn, TimeAxis
from .two_way import LAYOUTS as LAYOUTS
from .two_way import (
    Pairs,
    TwoWayFile,
    TwoWayTable,
    find_two_way,
    read_pairs,
    read_pairs_text,
    read_two_way,
    read_two_way_text,
)

__all__ = [
    "DataTable",
    "Pairs",
    "PastedGrid",
    "Points",
    "Preview",
    "ReadOptions",
    "SideColumn",
    "Survey",
    "TimeAxis",
    "TwoWayFile",
    "TwoWayTable",
    "find_two_way",
    "paste_grid",
    "preview_table",
    "preview_text",
    "read_pairs",
    "read_pairs_text",
    "read_points",
    "read_points_text",
    "read_table",
    "read_text",
    "read_two_way",
    "read_two_way_text",
]
