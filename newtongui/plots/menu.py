"""The right-click menu and its dialogs. pyqtgraph's own would show shifted numbers, and cut digits."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

from pyqtgraph.Qt import QtGui, QtWidgets

from newtonhra.arithmetic import log10, parse_number, to_real
from newtonhra.errors import InputError, NewtonError
from newtonhra.output import csv_text, write_table

from .figure import KINDS, Page, picture, save_figure
from .style import Qt, markup

_TABLES = {"CSV (*.csv)": ".csv", "Excel workbook (*.xlsx)": ".xlsx"}
_SIZES = {"Width (mm)": (20, 500), "Height (mm)": (20, 500), "Resolution (dpi)": (50, 1200)}
_SIZES["Font size (pt)"] = 4, 48
_Buttons, _Message = QtWidgets.QDialogButtonBox, QtWidgets.QMessageBox


class Form(QtWidgets.QDialog):
    """Fields of text. ``read`` turns them into an answer and any preview, or says what is wrong."""

    def __init__(self, parent: Any, title: str, texts: dict[str, str], read: Callable[[Any], Any]):
        super().__init__(parent, windowTitle=title)
        self.fields = {name: QtWidgets.QLineEdit(text, accessibleName=name) for name, text in texts.items()}
        self.preview = QtWidgets.QLabel(alignment=Qt.AlignmentFlag.AlignCenter, accessibleName="Preview")
        self.preview.setTextFormat(Qt.TextFormat.PlainText)
        self.buttons = _Buttons(_Buttons.StandardButton.Ok | _Buttons.StandardButton.Cancel)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._read, rows = read, QtWidgets.QFormLayout(self)
        for name, field in self.fields.items():
            rows.addRow(name, field)
            field.setMinimumWidth(280)
            field.textChanged.connect(self._check)
        rows.addRow(self.preview)
        rows.addRow(self.buttons)
        self._check()

    def _check(self) -> None:
        try:
            self.answer, image = self._read({name: field.text() for name, field in self.fields.items()})
            self.preview.setPixmap(QtGui.QPixmap.fromImage(image))
        except NewtonError as error:
            self.answer = None
            self.preview.setText(str(error))
        self.buttons.button(_Buttons.StandardButton.Ok).setEnabled(self.answer is not None)

    def ask(self) -> Any:
        answer = self.answer if self.exec() else None
        self.deleteLater()
        return answer


def _number(texts: dict[str, str], name: str, dates: Any = None) -> Fraction:
    try:
        return Fraction((dates.point if dates else parse_number)(texts[name].strip()))
    except NewtonError as error:
        raise InputError(f"{name}: {error}") from None


def _ask_ranges(plot: Any) -> None:
    scales, names = plot.frame[:2], (("x from", "x to"), ("y from", "y to"))
    shown: dict[str, str] = {}
    half = Fraction(all(plot.whole), 2)  # a matrix is asked for its first and last cell
    for scale, pair in zip(scales, names, strict=True):
        ends = (
            (scale.span[0] + half, scale.span[1] - half)
            if half
            else map(scale.value, (scale.low, scale.high))
        )
        shown |= {name: scale.text(end, 40) for name, end in zip(pair, ends, strict=True)}

    def read(texts: dict[str, str]) -> Any:
        views = {}
        for k, (scale, pair) in enumerate(zip(scales, names, strict=True)):
            if any(texts[name] != shown[name] for name in pair):
                low, high = (_number(texts, name, scale.dates) for name in pair)
                if low - half >= high + half or (scale.log and not 0 < low * (1 + Fraction(1, 10**9)) < high):
                    raise InputError(f"{pair[0]} must be less than {pair[1]}{', and above 0' * scale.log}.")
                logs = (Fraction(log10(to_real(end))) for end in (low, high))
                views[k] = tuple(logs) if scale.log else (low - half, high + half)
        return views, QtGui.QImage()

    for k, span in (Form(plot, "Axis Ranges", shown, read).ask() or {}).items():
        plot.show_span(k, span)


def _save(parent: Any, suggested: Path, kinds: dict[str, str], write: Callable[[Path], Any]) -> Path | None:
    """An ending that was typed wins over the chosen kind."""
    name, kind = QtWidgets.QFileDialog.getSaveFileName(parent, "Export", str(suggested), ";;".join(kinds))
    if not name:
        return None
    path = Path(name if Path(name).suffix.lower() in kinds.values() else name + kinds[kind])
    shown = "<p>" + markup(path.name, parent.font())
    if path != Path(name) and path.exists():  # the dialog asked about another name
        answer = _Message.question(parent, "Export", f"{shown} exists. Replace it?")
        if answer != _Message.StandardButton.Yes:
            return None
    try:
        write(path)
    except (NewtonError, OSError) as error:
        _Message.warning(parent, "Export", f"{shown} was not saved: {markup(str(error), parent.font())}")
        return None
    return path


def export_figure(plot: Any, parent: Any = None, suggested: Path = Path("figure")) -> Path | None:
    """Ask how the figure is to look and where it goes, and save it. Its ground is white, as paper is."""

    def read(texts: dict[str, str]) -> Any:
        for name, (least, most) in _SIZES.items():
            if not least <= _number(texts, name) <= most:
                raise InputError(f"{name} must be from {least} to {most}.")
        page = Page._make([*list(texts.values())[:3], *(float(_number(texts, n)) for n in _SIZES), False])
        if page.width < 6.4 * page.points or page.height < 4.1 * page.points:
            raise InputError("The figure is too small for this font size.")
        if page.width * page.height * (page.resolution / 25.4) ** 2 > 1e8:
            raise InputError("That is more than 100 million pixels. Lower the resolution.")
        ratio, fitting = plot.devicePixelRatioF(), 25.4 * min(520 / page.width, 280 / page.height)
        image = picture(plot, page._replace(resolution=fitting * ratio))
        image.setDevicePixelRatio(ratio)
        return page, image

    names, texts = ("Title", "x axis", "y axis", *_SIZES), (*Page.of(plot)[:3], "160", "100", "300", "9")
    form = Form(parent or plot, "Export Figure", dict(zip(names, texts, strict=True)), read)
    form.preview.setMinimumSize(520, 280)
    page = form.ask()
    return page and _save(parent or plot, suggested, KINDS, partial(save_figure, plot, page=page))


def plot_menu(plot: Any) -> QtWidgets.QMenu:
    def add(text: str, act: Callable[[], Any], on: bool | None = None) -> Any:
        action = menu.addAction(text, lambda: act())
        action.setCheckable(on is not None)
        action.setChecked(bool(on))
        return action

    clipboard, table = QtGui.QGuiApplication.clipboard(), plot.data_table
    menu = plot.findChild(QtWidgets.QMenu) or QtWidgets.QMenu(plot)
    menu.clear()
    write = partial(write_table, spreadsheet=True)
    add("Axis &Ranges…", partial(_ask_ranges, plot))
    add("Reset &View", plot.reset_view).setEnabled(plot.is_zoomed)
    for k in (k for k in plot.log_choices if k or not plot.dates):
        add(f"Logarithmic &{'xy'[k]}", partial(plot.switch_log, k, not plot.log[k]), plot.log[k])
    add("&Grid", partial(plot.set_grid, not plot.grid), plot.grid)
    menu.addSeparator()
    add("Copy &Picture", lambda: clipboard.setImage(picture(plot, Page.of(plot))))
    add("&Copy Data", lambda: clipboard.setText(csv_text(table(), delimiter="\t", spreadsheet=True)))
    add("Export &Figure…", partial(export_figure, plot))
    add("Export &Data…", lambda: _save(plot, Path("plot"), _TABLES, lambda path: write(table(), path)))
    return menu
