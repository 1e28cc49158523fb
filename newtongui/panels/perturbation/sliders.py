"""The controls of the moves and their readouts. They turn drags and typing into undo steps."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, Qt, QTimer, Slot
from PySide6.QtWidgets import QComboBox, QPushButton, QVBoxLayout, QWidget

from newtonhra.arithmetic import exact_text, log10
from newtonhra.errors import InputError

from ...state import Change, Part
from ...study import Study
from ...widgets import Notice, plain_tooltip
from ..base import Panel
from ..controls import control_row
from .delta_list import DeltaList
from .deltas import KEY, OWN, STILL, Choice, checked_delta, checked_theta, exact_delta, rescaled
from .readouts import Readouts
from .scenario import Scenario, index_of_row
from .slider_view import SliderView
from .summary import Summary, decades_of, summarise
from .theta_bar import ThetaBar

_LIST_REFRESH_MS = 100
_TARGET_TIP = (
    "Which numbers the sliders below move. The moves of the nodes and those of the values act together."
)
_KIND_TIP = (
    "A relative move takes t to t·(1 + δ). An absolute one takes it to t + δ, in the column's own unit: "
    "it also moves a 0, and suits dates."
)


class Sliders(QObject):
    def __init__(self, panel: Panel, scenario: Callable[[], Scenario], refusal: Notice):
        super().__init__(panel)
        self._panel, self._document, self._scenario, self._refusal = panel, panel.document, scenario, refusal
        self._summary: Summary | None = None
        """What the readouts show, which may lag behind the study."""
        self._waiting: tuple[dict[int, str], str, object] | None = None
        self.target, self.kind = QComboBox(), QComboBox()
        for box, items, tip in (
            (self.target, ["nodes", "values"], _TARGET_TIP),
            (self.kind, ["relative: t·(1 + δ)", "absolute: t + δ"], _KIND_TIP),
        ):
            box.addItems(items)
            box.setToolTip(plain_tooltip(tip))
        self.kind.setAccessibleName("Kind of move")
        self.choosers = control_row(("Move", self.target), self.kind, stretch=False)
        self.bar, self.readouts, self.deltas = ThetaBar(panel), Readouts(), DeltaList()
        self.notes, self.reset_all = Notice("muted"), QPushButton("Reset &All δ to 0")
        self.top, self.side = (
            _stacked(self.bar, self.readouts),
            _stacked(self.deltas, self.notes, self.reset_all),
        )
        self._list_timer = QTimer(self, singleShot=True, interval=_LIST_REFRESH_MS)
        self.task = panel.add_task(
            "summary",
            lambda: partial(summarise, scenario()),
            self._show_summary,
            view=self.readouts,
            clear=self._clear_summary,
            parts=SliderView.parts,
            settings=SliderView.settings,
        )
        self.bar.theta_chosen.connect(self._set_theta)
        self.bar.slider.sliderReleased.connect(self._show_deltas)
        self._list_timer.timeout.connect(self._show_deltas)
        self.bar.pattern.activated.connect(self._set_pattern)
        self.deltas.delta_chosen.connect(self._set_delta)
        self.reset_all.clicked.connect(self._reset_all)
        self.target.currentIndexChanged.connect(self._show_target)
        self.kind.activated.connect(self._set_kind)

    @property
    def choice(self) -> Choice:
        """That of the column which the controls now move."""
        return self._scenario().of_values if self.target.currentIndex() else self._scenario().choice

    # From the document to the controls.

    def load(self) -> None:
        choice, summary = self.choice, self._summary
        self.kind.setCurrentIndex(choice.absolute)
        if not choice.absolute:
            self.bar.shift_range(0)
        elif summary is not None and not self.bar.slider.isSliderDown():
            self.bar.shift_range(decades_of(summary.moved[choice.what].numbers))
        self.bar.scale.set_limit(
            summary.study.model.theta_limit if summary and choice.what == "node" else math.inf
        )
        self.bar.show_choice(choice)

    def document_changed(self, change: Change) -> None:
        self._waiting = None
        if change.opened:
            self._clear_summary()
        if change.parts & (Part.DELTAS | Part.COLUMNS):
            self.load()
            if self.choice.pattern == OWN:
                self._update_list()

    @Slot()
    def _show_target(self) -> None:
        self._waiting = None
        self.load()
        self._show_deltas()

    def _show_summary(self, summary: Summary) -> None:
        earlier, self._summary, what = self._summary, summary, self.choice.what
        self.readouts.show_summary(summary)
        self.notes.say(" ".join(summary.notes))
        if earlier is None or earlier.study.model is not summary.study.model:
            self.load()
        self.reset_all.setEnabled(True)
        if self._waiting and self.task.result is summary:
            self._write_deltas(*self._waiting)
        elif not self._waiting:
            if not _shows_the_same_list(earlier, summary, what):
                self._update_list()
            single = summary.moved[what].single
            if single is not None and (earlier is None or earlier.moved[what].single != single):
                self._show_deltas()
                self.deltas.reveal(single)

    def _clear_summary(self) -> None:
        self._summary = None
        self.readouts.clear()
        self.deltas.clear()
        self.notes.say("")
        self.bar.scale.set_limit(math.inf)
        self.reset_all.setEnabled(False)

    def _update_list(self) -> None:
        """While θ is dragged, every line's digits change: they yield to the readouts and the plot."""
        if not self.bar.slider.isSliderDown():
            self._show_deltas()
        elif not self._list_timer.isActive():
            self._list_timer.start()

    @Slot()
    def _show_deltas(self) -> None:
        """The rows' own δ come straight from the document, so that a late result moves no slider back."""
        if self._summary is None:
            return
        choice, rows = self.choice, self._summary.rows
        moved = self._summary.moved[choice.what]
        if choice.pattern != OWN:
            self.deltas.show_deltas(moved, rows, moved.pattern_text, exact_delta(moved.choice.theta))
        elif rows[-1] < len(texts := self._document.study.moves_of(choice.column, choice.absolute)):
            self.deltas.show_deltas(moved, rows, lambda k: texts[rows[k]] or "0", exact_delta(choice.theta))

    @Slot(int)
    def go_to_bar(self, bar: int) -> None:
        """To the slider of the node that is this many rows after the first in use."""
        rows = self._summary.rows if self._summary else ()
        if rows and (index := index_of_row(rows, rows[0] + bar)) is not None:
            self.target.setCurrentIndex(0)
            self._document.row_pointed_at.emit(rows[index])
            self.deltas.reveal(index).slider.setFocus(Qt.FocusReason.TabFocusReason)

    # From the controls to the document.

    @Slot(int)
    def _set_kind(self, absolute: int) -> None:
        """The first absolute θ is about a thousandth of the least gap, or of the range of the values."""
        choice, summary = self.choice, self._summary
        settings: dict[str, object] = {choice.setting("absolute"): bool(absolute)}
        name = choice.setting("absolute") + "_theta"
        if absolute and summary and name not in self._document.study.settings.get(KEY, {}):
            power, gaps = decades_of(summary.moved[choice.what].numbers), summary.study.model.neighbours[2]
            if choice.what == "node" and len(gaps):
                power = max(round(log10(gaps.min())), power - 15)
            settings[name] = f"1e{min(power, 300) - 3}"
        self._panel.set_settings(settings, text="change the kind of move")

    @Slot(str, object)
    def _set_theta(self, text: str, gesture: object) -> None:
        try:
            checked_theta(text)
        except InputError as error:
            self._refusal.say(f"θ was not changed: {error}.")
            return
        study, choice = self._document.study, self.choice
        if choice.pattern == STILL:
            study = study.with_settings(KEY, {choice.setting("pattern"): "random"})
        elif text == choice.theta:
            return
        self._apply(
            "change θ", rescaled(study, choice, text) if choice.pattern == OWN else study, text, gesture
        )

    @Slot()
    def _set_pattern(self) -> None:
        pattern, choice = self.bar.pattern.currentData(), self.choice
        if pattern == choice.pattern:
            return
        if pattern == OWN:
            self._write_deltas({}, "change pattern", None)
            self.load()
        else:
            study = self._document.study.without_moves(choice.column, choice.absolute)
            self._apply(
                "change pattern", study.with_settings(KEY, {choice.setting("pattern"): pattern}), choice.theta
            )

    @Slot(int, str, object)
    def _set_delta(self, row: int, text: str, gesture: object) -> None:
        try:
            checked_delta(text or "0")
        except InputError as error:
            self._refusal.say(f"δ of row {row + 1} was not changed: {error}.")
            return
        self._write_deltas({row: text or "0"}, f"change δ of row {row + 1}", gesture)

    @Slot()
    def _reset_all(self) -> None:
        """Of nodes and of values."""
        study, nodes, values = self._document.study, self._scenario().choice, self._scenario().of_values
        rows = [row for row, text in enumerate(study.moves_of(nodes.column, nodes.absolute)) if text]
        rows += [row for row in self._summary.rows if row < study.row_count] if self._summary else []
        study = study.with_moves(nodes.column, dict.fromkeys(rows, "0"), nodes.absolute)
        if values.pattern != STILL:
            study = study.without_moves(values.column, values.absolute)
            study = study.with_settings(KEY, {values.setting("pattern"): STILL})
        self._apply("reset all δ", study, self.choice.theta)

    def _write_deltas(self, texts: Mapping[int, str], name: str, gesture: object) -> None:
        """Change some δ. The others keep the pattern's values, so this waits for those if need be."""
        study, choice = self._document.study, self.choice
        texts = {row: text for row, text in texts.items() if row < study.row_count}
        sizes = [abs(exact_delta(text)) for text in texts.values()]
        if choice.pattern != OWN:
            summary = self.task.result
            if summary is None:
                self._waiting = {**(self._waiting[0] if self._waiting else {}), **texts}, name, gesture
                return
            text_of = summary.moved[choice.what].pattern_text
            texts = {row: text_of(index) for index, row in enumerate(summary.rows)} | texts
        theta = exact_text(max(sizes)) if sizes and max(sizes) > exact_delta(choice.theta) else choice.theta
        self._apply(name, study.with_moves(choice.column, texts, choice.absolute), theta, gesture)

    def _apply(self, name: str, study: Study, theta: str, gesture: object = None) -> None:
        if theta != self._panel.settings[setting := self.choice.setting("theta")]:
            study = study.with_settings(KEY, {setting: theta})
        self._document.apply(name, study, gesture)


def _shows_the_same_list(earlier: Summary | None, summary: Summary, what: str) -> bool:
    """The rows' own δ were shown as they changed, so only new nodes or settings are news to the list."""
    choice = summary.moved[what].choice
    if earlier is None or choice.pattern != OWN:
        return False
    return earlier.study.model is summary.study.model and earlier.moved[what].choice == choice


def _stacked(*parts: QWidget) -> QWidget:
    """The first takes any spare room."""
    stack = QWidget()
    column = QVBoxLayout(stack)
    column.setContentsMargins(0, 0, 0, 0)
    column.setSpacing(4)
    for part in parts:
        column.addWidget(part, part is parts[0])
    return stack
