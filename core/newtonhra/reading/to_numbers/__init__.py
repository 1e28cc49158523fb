"""Stage 4, cells to numbers: decimal marks, dates, gaps and repeated nodes, with every digit kept."""

from .conversion import convert_cells
from .data_table import DataTable, SideColumn
from .dated_nodes import settle_date_order
from .decimal_marks import NumberReader, find_witness
from .durations import TIME_UNITS
from .settings import NumberSettings
from .time_axis import TimeAxis

__all__ = [
    "TIME_UNITS",
    "DataTable",
    "NumberReader",
    "NumberSettings",
    "SideColumn",
    "TimeAxis",
    "convert_cells",
    "find_witness",
    "settle_date_order",
]
