"""Which column is x, which is y, which others are shown and exported, and what each is for."""

from __future__ import annotations

from functools import partial

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Slot
from PySide6.QtGui import QKeyEvent, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QGridLayout,
    QHeaderView,
    QMenu,
    QSizePolicy,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from ..state import Change, Document, Part
from ..study import NODE, Study
from ..widgets import action_button, elided, make_action, menu_text, plain_label, plain_tooltip
from .column_edits import possible_roles, role_text
from .commands import TableCommands

_LINES_SHOWN = 4
_NAME, _ROLE = 0, 1
_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Space, Qt.Key.Key_F4)
_ROLE_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2, Qt.Key.Key_Right)


class _Choice(QComboBox):
    """A choice changes the study, so it is made only from the open list, and not by a stray key or scroll."""

    def __init__(self, name: str, tip: str):
        super().__init__()
        self.setAccessibleName(name)
        self.setToolTip(plain_tooltip(tip))
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _LIST_KEYS or event.text().isalnum():
            self.showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def paintEvent(self, event: QPaintEvent) -> None:
        """Qt would cut a long name off without an ellipsis."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        box, field = QStyle.ComplexControl.CC_ComboBox, QStyle.SubControl.SC_ComboBoxEditField
        room = self.style().subControlRect(box, option, field, self).width() - 2
        option.currentText = elided(self.currentText(), self.fontMetrics(), room)
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(box, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


def _offer(box: QComboBox, study: Study, columns: range | tuple[int, ...], chosen: int) -> None:
    box.clear()
    for column in columns:
        box.addItem(study.names[column], column)
    box.setCurrentIndex(columns.index(chosen))
    longest = max((study.names[column] for column in columns), key=len)
    box.view().setMinimumWidth(min(box.fontMetrics().horizontalAdvance(longest) + 40, 600))


class ColumnList(QTreeWidget):
    """A line for each column but x: a tick that shows it, and a menu of its roles."""

    def __init__(self, document: Document, commands: TableCommands):
        super().__init__()
        self._document, self._commands = document, commands
        self.setAccessibleName("Columns to show and export")
        self.setAccessibleDescription("Space ticks a column. Enter chooses what it is for.")
        self.setColumnCount(2)
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        self.menu = QMenu(self)
        self.itemChanged.connect(self._tick)
        self.itemClicked.connect(self._clicked)

    def item_of(self, column: int) -> QTreeWidgetItem:
        item = self.topLevelItem(column - 1)
        assert item is not None
        return item

    def show_columns(self, study: Study) -> None:
        count, line = len(study.columns) - 1, QSize(0, self.fontMetrics().height() + 4)
        with QSignalBlocker(self):
            while self.topLevelItemCount() > count:
                self.takeTopLevelItem(count)
            self.addTopLevelItems([QTreeWidgetItem() for _ in range(count - self.topLevelItemCount())])
            for column, role in enumerate(study.roles[1:], 1):
                item, name, state = self.item_of(column), study.names[column], Qt.CheckState
                tick = (state.Checked if role.shown else state.Unchecked) if role.kind == "value" else None
                item.setText(_NAME, name)
                item.setSizeHint(_NAME, line)
                item.setData(_NAME, Qt.ItemDataRole.CheckStateRole, tick)
                item.setToolTip(
                    _NAME, plain_tooltip(name + "\nTick it to show and export it." * (tick is not None))
                )
                item.setText(_ROLE, f"▾ {role_text(study, role)}")
                item.setToolTip(_ROLE, plain_tooltip(f"{role_text(study, role)}\nClick to change."))
        self.setFixedHeight(min(count, _LINES_SHOWN) * self.sizeHintForRow(0) + 2 * self.frameWidth())
        self.setVisible(count > 1)
        self._share_width()

    def _share_width(self) -> None:
        """The names get all that the roles do not need, and at least half."""
        self.setColumnWidth(_ROLE, min(self.sizeHintForColumn(_ROLE) + 4, self.viewport().width() // 2))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    @Slot(QTreeWidgetItem, int)
    def _tick(self, item: QTreeWidgetItem, part: int) -> None:
        column = self.indexOfTopLevelItem(item) + 1
        self._commands.show_column(column, item.checkState(_NAME) == Qt.CheckState.Checked)
        self.show_columns(self._document.study)  # the last tick stays

    @Slot(QTreeWidgetItem, int)
    def _clicked(self, item: QTreeWidgetItem, part: int) -> None:
        if part == _ROLE:
            self._offer_roles(item)

    def _offer_roles(self, item: QTreeWidgetItem) -> None:
        study, column = self._document.study, self.indexOfTopLevelItem(item) + 1
        self.menu.clear()
        for role in possible_roles(study, column):
            text = role_text(study, role)
            choose = partial(self._commands.give_role, column, role)
            action = make_action(self.menu, menu_text(text[0].upper() + text[1:]), choose)
            action.setCheckable(True)
            action.setChecked(text == role_text(study, study.roles[column]))
            self.menu.addAction(action)
        corner = self.visualRect(self.indexFromItem(item, _ROLE)).bottomLeft()
        self.menu.popup(self.viewport().mapToGlobal(corner))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        item = self.currentItem()
        if item is not None and event.key() in _ROLE_KEYS:
            self._offer_roles(item)
            return
        if item is not None and event.key() == Qt.Key.Key_Space:
            self.setCurrentItem(item, _NAME)
        super().keyPressEvent(event)


class ColumnPicker(QWidget):
    def __init__(self, document: Document, commands: TableCommands):
        super().__init__()
        self._document, self._commands = document, commands
        self.x_choice = _Choice("Column of x", "The nodes: the places at which the values are known")
        self.y_choice = _Choice("Column of y", "The values that the curve and the analyses are about")
        self.swap = action_button(commands.swap, "⇄")
        self.list = ColumnList(document, commands)
        layout = QGridLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        for place, part in enumerate(
            (plain_label("x"), self.x_choice, self.swap, plain_label("y"), self.y_choice)
        ):
            layout.addWidget(part, 0, place)
        layout.addWidget(self.list, 1, 0, 1, 5)
        self.x_choice.activated.connect(self._choose_x)
        self.y_choice.activated.connect(self._choose_y)
        document.changed.connect(self._follow)
        self._follow(Change(Part.ALL))

    @Slot(object)
    def _follow(self, change: Change) -> None:
        if change.parts & (Part.COLUMNS | Part.LABELS):
            study = self._document.study
            _offer(self.x_choice, study, range(len(study.columns)), NODE)
            _offer(self.y_choice, study, study.value_columns, study.active)
            self.list.show_columns(study)

    @Slot(int)
    def _choose_x(self, index: int) -> None:
        self._commands.take_as_nodes(self.x_choice.itemData(index))

    @Slot(int)
    def _choose_y(self, index: int) -> None:
        self._commands.activate(self.y_choice.itemData(index))
