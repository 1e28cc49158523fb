"""What the verdict has found in the table, each finding with a button that carries out its remedy."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Slot
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QPushButton,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from ..state import Document
from ..study import Study, curve_inputs, with_remedy, without_options
from ..widgets import Notice, announce, menu_text, plain_label, tool_button

if TYPE_CHECKING:
    from newtonhra.verdict import Finding


@dataclass(frozen=True)
class Verdict:
    """The engine's verdict on one study, in the window's words and the editor's rows."""

    study: Study
    level: str
    """``good``, ``caution`` or ``poor``; ``muted`` where there is nothing to judge."""
    headline: str
    details: tuple[str, ...] = ()
    findings: tuple[Finding, ...] = ()
    rows: Sequence[int] = ()
    """The editor's row for each of those that the findings count."""
    suspects: Mapping[int, str] = field(default_factory=dict)
    """For each of the editor's rows that a finding names: its message."""

    def is_about(self, study: Study) -> bool:
        return curve_inputs(study, study.active) == curve_inputs(self.study, self.study.active)


class FindingCard(QWidget):
    """One finding. Its remedy is one undo step."""

    letters_in_a_line = 60

    def __init__(self, document: Document):
        super().__init__()
        self._document = document
        self._shown: tuple[Verdict, Finding] | None = None
        self._pointed = 0
        self.message = Notice("caution")
        self.remedy = QPushButton(autoDefault=False)
        self.remedy.clicked.connect(self._apply)
        self.point = tool_button("Show", "Go to the rows that this is about", "Show the rows of this finding")
        self.point.clicked.connect(self._point)
        self.buttons = QHBoxLayout()
        self.buttons.setSpacing(2)
        self.buttons.addWidget(self.remedy, 1)
        self.buttons.addWidget(self.point, 0, Qt.AlignmentFlag.AlignRight)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addWidget(self.message)
        layout.addLayout(self.buttons)

    def show_finding(self, verdict: Verdict, finding: Finding) -> None:
        self._shown, self._pointed = (verdict, finding), 0
        label = without_options(finding.remedy.label)
        self.message.say(without_options(finding.message))
        lines = textwrap.wrap(label, self.letters_in_a_line, break_long_words=False, break_on_hyphens=False)
        self.remedy.setText(menu_text("\n".join(lines)))
        self.remedy.setAccessibleName(label)
        self.point.setVisible(len(finding.rows) > 0)

    @Slot()
    def _apply(self) -> None:
        assert self._shown is not None
        (verdict, finding), study = self._shown, self._document.study
        if verdict.is_about(study):
            label = without_options(finding.remedy.label)
            self._document.apply(
                label[:1].lower() + label[1:], with_remedy(study, verdict.rows, finding.remedy)
            )
            announce(self, "Done. Undo takes it back.")

    @Slot()
    def _point(self) -> None:
        assert self._shown is not None
        verdict, finding = self._shown
        self._document.row_pointed_at.emit(verdict.rows[finding.rows[self._pointed % len(finding.rows)]])
        self._pointed += 1


class FindingsBox(FindingCard):
    """Below the table: the findings, one at a time."""

    letters_in_a_line = 26

    def __init__(self, document: Document):
        super().__init__(document)
        self._index = 0
        self.next = tool_button("", "Go to the next finding", "Next finding")
        self.next.clicked.connect(self._turn)
        self.buttons.addWidget(self.next)
        self.hide()

    @Slot(object)
    def show_verdict(self, verdict: Verdict, index: int = 0) -> None:
        count = len(verdict.findings)
        self.setVisible(count > 0)
        if count:
            self._index = index % count
            self.show_finding(verdict, verdict.findings[self._index])
            self.next.setText(f"{self._index + 1} of {count} ›")
            self.next.setVisible(count > 1)

    @Slot()
    def _turn(self) -> None:
        assert self._shown is not None
        self.show_verdict(self._shown[0], self._index + 1)


class VerdictDialog(QDialog):
    """The whole verdict: its findings, and how the numbers were computed."""

    def __init__(self, document: Document, verdict: Verdict, parent: QWidget):
        super().__init__(parent)
        self.setWindowTitle("How Far to Trust the Result")
        self.headline = Notice(verdict.level)
        self.cards = [FindingCard(document) for _ in verdict.findings]
        self.details = plain_label("\n\n".join(verdict.details), wrap=True)
        self.details.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        content = QWidget()
        column = QVBoxLayout(content)
        for part in self.headline, *self.cards, self.details:
            column.addWidget(part)
        column.addStretch(1)
        self.headline.say(verdict.headline)
        for card, finding in zip(self.cards, verdict.findings, strict=True):
            card.show_finding(verdict, finding)
            card.remedy.clicked.connect(self.accept)
            card.point.clicked.connect(self.accept)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setAccessibleName("The verdict")
        scroll.setWidget(content)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(scroll)
        layout.addWidget(buttons)
        self.resize(620, min(column.totalHeightForWidth(580) + 80, 540))
        self.finished.connect(self.deleteLater)
