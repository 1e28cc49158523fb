"""Stage 1, bytes to a grid: any format becomes numbered lines, each with the kinds of its cells."""

from .delimiters import DELIMITERS, ONE_COLUMN, comma_may_be_decimal
from .fixed_widths import names_by_position
from .grid import BLANK, FILLER, NO_ROW, REMARK, Grid, cell_grid
from .page import Page
from .settings import GridSettings
from .sources import Source, file_pages, source_bytes, text_pages
from .splitting import CELL_BREAK, MAX_COLUMNS, cell_spans

__all__ = [
    "BLANK",
    "CELL_BREAK",
    "DELIMITERS",
    "FILLER",
    "MAX_COLUMNS",
    "NO_ROW",
    "ONE_COLUMN",
    "REMARK",
    "Grid",
    "GridSettings",
    "Page",
    "Source",
    "cell_grid",
    "cell_spans",
    "comma_may_be_decimal",
    "file_pages",
    "names_by_position",
    "source_bytes",
    "text_pages",
]
