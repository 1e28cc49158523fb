"""Above the table: the ways to bring one in, its name, and what is known of its origin."""

from __future__ import annotations

from PySide6.QtCore import Slot
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QMessageBox, QVBoxLayout, QWidget

from ..state import Change, Document, Part
from ..study import WARNING
from ..widgets import ElidedLabel, Notice, action_button, message_box, plain_tooltip, tool_button
from .file_commands import FileCommands

_LONGEST_IN_VIEW = 280
_UNFOLD, _TABLE = "“Unfold”", "“Table”"
"""How the reader's notes name those controls of the import dialog."""
_CONFLICT = "declare a break"
"""The editor tells of a repeated node itself, and stops once that is put right."""
_FOLDED = "This looks like one long column that was folded into rows. Only its first column is in use."


def _in_short(warnings: list[str]) -> str:
    first = warnings[0]
    if len(warnings) == 1 and len(first) <= _LONGEST_IN_VIEW:
        return first
    sentence = first.partition(". ")[0].removesuffix(".")
    if len(sentence) > _LONGEST_IN_VIEW:
        return "Reading this table gave a long warning. See Notes."
    return f"{sentence}. Notes has {'the rest' if len(warnings) == 1 else f'{len(warnings) - 1} more'}."


def study_name(document: Document, files: FileCommands) -> str:
    return document.study.title or (files.path.stem if files.path else "Untitled")


class Heading(QWidget):
    def __init__(self, document: Document, files: FileCommands, open_file: QAction, paste: QAction):
        super().__init__()
        self._document, self._files = document, files
        self.open_button, self.paste_button = action_button(open_file, "Open…"), action_button(paste, "Paste")
        self.title = ElidedLabel()
        font = self.title.font()
        font.setBold(True)
        self.title.setFont(font)
        self.notes = tool_button("Notes", "Where the data came from, and how they were read")
        self.notes.clicked.connect(self._show_notes)
        self.notice = Notice("muted")
        self.unfold = tool_button("Unfold It", "Read all the cells as one column of values")
        self.unfold.clicked.connect(files.unfold)
        self.other_table = tool_button("Choose Another Table…", "The file holds several")
        self.other_table.clicked.connect(files.import_again)
        line = QHBoxLayout()
        line.setSpacing(4)
        line.addWidget(self.open_button)
        line.addWidget(self.paste_button)
        line.addWidget(self.title, 1)
        line.addWidget(self.notes)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addLayout(line)
        for part in self.notice, self.unfold, self.other_table:
            layout.addWidget(part)
        self._shown_notes: tuple[str, ...] | None = None
        document.changed.connect(self._follow)
        files.path_changed.connect(self._show_title)
        self._follow(Change(Part.ALL))

    @Slot()
    def _show_title(self) -> None:
        self.title.setText(name := study_name(self._document, self._files))
        self.title.setToolTip(plain_tooltip(name))

    @Slot(object)
    def _follow(self, change: Change) -> None:
        if not change.parts & Part.LABELS:
            return
        self._show_title()
        notes = self._document.study.notes
        if notes is self._shown_notes:
            return
        self._shown_notes = notes
        self.notes.setVisible(bool(notes))
        warnings = [note.removeprefix(WARNING) for note in notes if note.startswith(WARNING)]
        warnings = [warning for warning in warnings if _CONFLICT not in warning]
        has_file = self._files.source is not None
        folded = has_file and any(_UNFOLD in note for note in notes)
        several = has_file and any(_TABLE in warning for warning in warnings)
        self.unfold.setVisible(folded)
        self.other_table.setVisible(several and not folded)
        if folded or warnings:
            self.notice.say(_FOLDED if folded else _in_short(warnings), "caution")
        else:  # an example says in one note what it shows
            self.notice.say(
                notes[0] if len(notes) == 1 and len(notes[0]) <= _LONGEST_IN_VIEW else "", "muted"
            )

    @Slot()
    def _show_notes(self) -> None:
        self.notice.say("")  # it has been read, and the table can use the room
        self.unfold.hide()
        self.other_table.hide()
        text = "\n\n".join(self._document.study.notes)
        box = message_box(self, "Notes on This Table", text, QMessageBox.Icon.NoIcon)
        box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Close))
        if self._files.source is not None:
            box.addButton("Choose How to &Read It…", QMessageBox.ButtonRole.AcceptRole)
            box.accepted.connect(self._files.import_again)
        box.open()
