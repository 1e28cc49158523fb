"""The one reader behind the command line, the import dialog, paste and the workflow tasks.

``sources`` turns any format into a ``grid`` of lines; ``layout`` finds the table in it; ``columns`` chooses;
``conventions`` and ``time_column`` turn cells into plain numbers; ``reader`` puts these steps together.
"""

from .data_table import DataTable
from .layout import Survey
from .options import ReadOptions
from .paste import PastedGrid, paste_grid
from .points import Points, read_points, read_points_text
from .preview import Preview, preview_table, preview_text
from .reader import read_table, read_text
from .time_axis import TimeAxis

__all__ = [
    "DataTable",
    "PastedGrid",
    "Points",
    "Preview",
    "ReadOptions",
    "Survey",
    "TimeAxis",
    "paste_grid",
    "preview_table",
    "preview_text",
    "read_points",
    "read_points_text",
    "read_table",
    "read_text",
]
