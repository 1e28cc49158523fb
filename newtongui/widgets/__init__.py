"""The small widgets, dialogs and themes that the shell, the editor and the panels share."""

from . import dialogs, theme
from .basic import (
    MARKS,
    ActivityBar,
    ElidedLabel,
    Notice,
    Veil,
    make_action,
    menu_text,
    plain_label,
    plain_tooltip,
)
from .dialogs import COMMA_CSV_FILTER, Errand, announce, export_table, message_box, show_error
from .table_view import EVERY_DIGIT, ROOT, CompactView, Index, Role, TableView, copy_cells

__all__ = [
    "COMMA_CSV_FILTER",
    "EVERY_DIGIT",
    "MARKS",
    "ROOT",
    "ActivityBar",
    "CompactView",
    "ElidedLabel",
    "Errand",
    "Index",
    "Notice",
    "Role",
    "TableView",
    "Veil",
    "announce",
    "copy_cells",
    "dialogs",
    "export_table",
    "make_action",
    "menu_text",
    "message_box",
    "plain_label",
    "plain_tooltip",
    "show_error",
    "theme",
]
