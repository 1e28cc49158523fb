"""Light and dark palettes. A widget learns of a switch from Qt's ``PaletteChange`` event."""

from __future__ import annotations

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication, QToolTip

THEMES = {"system": "Follow the &System", "light": "&Light", "dark": "&Dark"}

_Role = QPalette.ColorRole
# Light, then dark. Fusion outlines a check box in a darker Window colour, so Base must be the lighter.
_PALETTE = {
    _Role.Window: ("#f3f4f6", "#24272c"),
    _Role.WindowText: ("#1b1e23", "#e6e8eb"),
    _Role.Base: ("#ffffff", "#31353c"),
    _Role.AlternateBase: ("#f6f7f9", "#363b42"),
    _Role.Text: ("#1b1e23", "#e6e8eb"),
    _Role.ButtonText: ("#1b1e23", "#e6e8eb"),
    _Role.PlaceholderText: ("#6b7280", "#949ba5"),
    _Role.Highlight: ("#0072b2", "#2b7fb8"),
    _Role.Accent: ("#0072b2", "#56b4e9"),
    _Role.HighlightedText: ("#ffffff", "#ffffff"),
    _Role.Link: ("#0072b2", "#56b4e9"),
    _Role.ToolTipBase: ("#fffef5", "#434851"),
    _Role.ToolTipText: ("#1b1e23", "#e6e8eb"),
}
_COLORS = {
    "good": ("#00694d", "#4fd1a5"),
    "caution": ("#845400", "#f0b849"),
    "poor": ("#b03200", "#ff9470"),
    "muted": ("#5b6370", "#a3aab4"),
}


def chosen() -> str:
    """The name last given to :func:`apply_theme`."""
    application = QApplication.instance()
    return (application and application.property("theme")) or "system"


def apply_theme(name: str) -> None:
    """Switch the whole application to one of :data:`THEMES`."""
    if application := QApplication.instance():
        application.setProperty("theme", name)
    hints = QGuiApplication.styleHints()
    schemes = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}
    hints.setColorScheme(schemes.get(name, Qt.ColorScheme.Unknown))
    dark = name == "dark" or (name == "system" and hints.colorScheme() == Qt.ColorScheme.Dark)
    if QApplication.style().name() != "fusion":  # native styles ignore parts of a palette
        QApplication.setStyle("fusion")
    palette = QPalette(QColor("#3a3f47" if dark else "#f0f1f3"), QColor(_PALETTE[_Role.Window][dark]))
    for role, pair in _PALETTE.items():
        palette.setColor(role, QColor(pair[dark]))
    for role in _Role.WindowText, _Role.Text, _Role.ButtonText:
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#777e88" if dark else "#989ea8"))
    QApplication.setPalette(palette)
    QToolTip.setPalette(palette)
    if dark:  # these paint no ground of their own, so a light Window colour shows only as their outline
        palette.setColor(_Role.Window, QColor("#c4cad3"))
        for kind in "QCheckBox", "QRadioButton", "QTreeWidget":
            QApplication.setPalette(palette, kind)  # type: ignore[arg-type]  # the stub asks for bytes


def is_dark() -> bool:
    return QGuiApplication.palette().color(_Role.Window).lightness() < 128


def color(meaning: str) -> QColor:
    """The text colour for ``good``, ``caution``, ``poor`` or ``muted`` in the present theme."""
    return QColor(_COLORS[meaning][is_dark()])


def tint(meaning: str) -> QColor:
    """A faint background of the same meaning, on which ordinary text stays readable."""
    faint = color(meaning)
    faint.setAlpha(38)
    return faint
