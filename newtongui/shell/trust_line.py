"""The status line: how far values between the rows can be trusted, in plain words."""

from __future__ import annotations

import time

from PySide6.QtCore import QTimer, Signal, Slot
from PySide6.QtWidgets import QHBoxLayout, QWidget

from newtonhra.progress import Progress

from ..panels.task import PATIENCE_MS
from ..state import Change, Document, JobRunner, Part, load_engine
from ..study import CURVE_KEY, Snapshot, without_options
from ..widgets import MARKS, ElidedLabel, plain_tooltip, tool_button
from .findings import Verdict, VerdictDialog

_DRAG_PAUSE_SECONDS = 0.12
_WAITING = "Working out how far the result can be trusted…"
_NO_ROWS = "Type or paste a table, or open a file. This line then says how far its values can be trusted."


def _assess(snapshot: Snapshot, dragging: bool, progress: Progress) -> Verdict:
    study = snapshot.study
    if dragging:  # leave the processor to the plot until the mouse rests
        time.sleep(_DRAG_PAUSE_SECONDS)
    if study.grid is not None:
        load_engine(progress, "newtongui.surface.verdict")
        from ..surface.verdict import assess_study

        trust = assess_study(study, progress)
        return Verdict(
            study, trust.level, without_options(trust.headline), tuple(map(without_options, trust.details))
        )
    checked = snapshot.checked(progress)
    if checked.problem is None and all(
        not study.columns[k][row].strip() for row, (k, _) in checked.faults.items()
    ):
        return Verdict(study, "muted", _NO_ROWS)
    load_engine(progress, "newtonhra.verdict")
    trust = snapshot.trust(progress)
    headline = (
        f"{study.names[study.active]}: {trust.headline}" if len(study.shown_columns) > 1 else trust.headline
    )
    details = [*trust.details, *filter(None, [checked.warning])]
    # The verdict must not vouch for a table that another method has filled.
    if (method := study.settings.get(CURVE_KEY, {}).get("method", "auto")) != "auto":
        headline = f"By the method auto only: {headline}"
        details.append(
            f"The table of coefficients shows those of the method {method}, which may be less accurate."
        )
    suspects: dict[int, str] = {}
    for finding in reversed(trust.findings):
        suspects |= dict.fromkeys(
            [checked.rows[index] for index in finding.rows], without_options(finding.message)
        )
    words = without_options(headline), tuple(map(without_options, details))
    return Verdict(study, trust.level, *words, trust.findings, checked.rows, suspects)


class TrustLine(QWidget):
    judged = Signal(object)
    """The :class:`Verdict` that is now shown."""

    def __init__(self, document: Document, runner: JobRunner, parent: QWidget | None = None):
        super().__init__(parent)
        self._document = document
        self.level: str | None = None
        """The verdict's; ``None`` until the present data have been assessed."""
        self.verdict = Verdict(document.study, "muted", _WAITING)
        self.label = ElidedLabel("muted")
        self.why = tool_button(
            "Details", "Every finding, and how the numbers were computed", "Details of the verdict"
        )
        self.why.clicked.connect(self.explain)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(6, 0, 0, 0)
        layout.addWidget(self.label)
        layout.addWidget(self.why)
        layout.addStretch(1)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._show_waiting)
        self._channel = runner.channel("trust")
        self._channel.finished.connect(self._show_verdict)
        self._channel.failed.connect(self._show_error)
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL, opened=True))

    @property
    def details(self) -> tuple[str, ...]:
        verdict = self.verdict
        found = (without_options(finding.message) for finding in verdict.findings)
        return (verdict.headline, *found, *verdict.details)

    @Slot(object)
    def _follow(self, change: Change) -> None:
        settings = any(key == (CURVE_KEY, "method") or key[0] == "surface" for key in change.settings)
        if not (change.parts & (Part.CURVE | Part.COLUMNS | Part.LABELS) or settings):
            return
        if change.opened:
            self._show_waiting()
        elif self.level is not None:
            self._patience.start()
        self.level = None
        snapshot = self._document.snapshot
        self._channel.submit(lambda progress: _assess(snapshot, change.live, progress))

    @Slot(object)
    def _show_verdict(self, verdict: Verdict) -> None:
        self._patience.stop()
        self.verdict, self.level = verdict, verdict.level
        self.label.meaning = verdict.level
        self.label.setText(f"{MARKS[verdict.level]} {verdict.headline}".strip())
        self.label.setToolTip(plain_tooltip(verdict.headline))
        self.why.setEnabled(verdict.level != "muted")
        self.judged.emit(verdict)

    @Slot()
    def _show_waiting(self) -> None:
        self._show_verdict(Verdict(self._document.study, "muted", _WAITING))
        self.level = None

    @Slot(str)
    def _show_error(self, message: str) -> None:
        self._show_verdict(Verdict(self._document.study, "poor", without_options(message)))

    @Slot()
    def explain(self) -> None:
        VerdictDialog(self._document, self.verdict, self.window()).open()
