"""The small widgets, dialogs and themes that the shell, the editor and the panels share."""

from . import dialogs, theme
from .basic import (
    MARKS,
    ActivityBar,
    ElidedLabel,
    Notice,
    SelectableLabel,
    Veil,
    action_button,
    elided,
    make_action,
    menu_text,
    plain_label,
    plain_tooltip,
    tool_button,
)
from .clipboard import clipboard_text, copy_cells
from .compact_view import ROOT, CompactView, Index, Role, WholeNumbers
from .dialogs import Errand, announce, export_table, message_box, show_error
from .table_view import EVERY_DIGIT, TableView

__all__ = [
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
    "SelectableLabel",
    "TableView",
    "Veil",
    "WholeNumbers",
    "action_button",
    "announce",
    "clipboard_text",
    "copy_cells",
    "dialogs",
    "elided",
    "export_table",
    "make_action",
    "menu_text",
    "message_box",
    "plain_label",
    "plain_tooltip",
    "show_error",
    "theme",
    "tool_button",
]
