"""What a user saves, and how it becomes the engine's data. No Qt."""

from .advice import IMPORT_LABELS, in_dialog_words, named_options, outside_the_dialog, without_options
from .checking import Checked, NumberColumn, RowPlaces, parse_cell
from .contents import Study
from .curve_settings import CURVE_DEFAULTS, CURVE_KEY, curve_settings, interpolation_window, node_of
from .examples import EXAMPLES, FIRST_EXAMPLE, load_example
from .file_format import SUFFIX, is_study_file, load_study, save_study
from .grid import Grid, Sheet
from .grid_opening import open_two_way, paste_two_way
from .opening import (
    USUAL_WINDOW,
    WARNING,
    open_file,
    open_table,
    open_text,
    reading_options,
    study_from_table,
    with_preferred_window,
    with_window_if_long,
)
from .remedies import with_breaks, with_remedy
from .roles import NODE, VALUE, ColumnRole, Stated, derivative_name
from .snapshot import Inputs, Snapshot, curve_inputs, same_curves, uncertainty_inputs
from .written import Dates, as_date, as_node

__all__ = [
    "CURVE_DEFAULTS",
    "CURVE_KEY",
    "EXAMPLES",
    "FIRST_EXAMPLE",
    "IMPORT_LABELS",
    "NODE",
    "SUFFIX",
    "USUAL_WINDOW",
    "VALUE",
    "WARNING",
    "Checked",
    "ColumnRole",
    "Dates",
    "Grid",
    "Inputs",
    "NumberColumn",
    "RowPlaces",
    "Sheet",
    "Snapshot",
    "Stated",
    "Study",
    "as_date",
    "as_node",
    "curve_inputs",
    "curve_settings",
    "derivative_name",
    "in_dialog_words",
    "interpolation_window",
    "is_study_file",
    "load_example",
    "load_study",
    "named_options",
    "node_of",
    "open_file",
    "open_table",
    "open_text",
    "open_two_way",
    "outside_the_dialog",
    "parse_cell",
    "paste_two_way",
    "reading_options",
    "same_curves",
    "save_study",
    "study_from_table",
    "uncertainty_inputs",
    "with_breaks",
    "with_preferred_window",
    "with_remedy",
    "with_window_if_long",
    "without_options",
]
