"""Stage 2, the grid to tables: where each starts and ends, its header, and which one is read."""

from .blocks import Block, find_blocks
from .candidates import choose_table, first_page_with_tables, refuse_without_tables, summary_of
from .found_table import FoundTable, cut_out
from .headers import Header, counts_rows, names_in, without_unit
from .settings import TableSettings

__all__ = [
    "Block",
    "FoundTable",
    "Header",
    "TableSettings",
    "choose_table",
    "counts_rows",
    "cut_out",
    "find_blocks",
    "first_page_with_tables",
    "names_in",
    "refuse_without_tables",
    "summary_of",
    "without_unit",
]
