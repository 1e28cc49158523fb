"""Stage 3, a table to columns: the cells of the nodes, values, derivatives and uncertainties."""

from .chosen_cells import (
    CellColumn,
    ChosenCells,
    chosen_cells,
    comma_is_doubtful,
    sampled_numbers,
    warn_of_commas,
)
from .missing_values import without_marks
from .names import Columns
from .roles import Choice, choose_columns, describe_choice
from .settings import Column, ColumnSettings

__all__ = [
    "CellColumn",
    "Choice",
    "ChosenCells",
    "Column",
    "ColumnSettings",
    "Columns",
    "choose_columns",
    "chosen_cells",
    "comma_is_doubtful",
    "describe_choice",
    "sampled_numbers",
    "warn_of_commas",
    "without_marks",
]
