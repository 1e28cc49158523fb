"""What a user saves, and how it becomes the engine's data. No Qt."""

from .advice import IMPORT_LABELS, in_dialog_words, named_options, outside_the_dialog, without_options
from .contents import NODE, VALUE, Study, derivative_name
from .examples import EXAMPLES, FIRST_EXAMPLE, load_example
from .file_format import SUFFIX, is_study_file, load_study, save_study
from .opening import USUAL_WINDOW, interpolation_window, open_file, study_from_table, with_window_if_long
from .snapshot import Checked, RowPlaces, Snapshot, parse_cell, repeated_rows

__all__ = [
    "EXAMPLES",
    "FIRST_EXAMPLE",
    "IMPORT_LABELS",
    "NODE",
    "SUFFIX",
    "USUAL_WINDOW",
    "VALUE",
    "Checked",
    "RowPlaces",
    "Snapshot",
    "Study",
    "derivative_name",
    "in_dialog_words",
    "interpolation_window",
    "is_study_file",
    "load_example",
    "load_study",
    "named_options",
    "open_file",
    "outside_the_dialog",
    "parse_cell",
    "repeated_rows",
    "save_study",
    "study_from_table",
    "with_window_if_long",
    "without_options",
]
