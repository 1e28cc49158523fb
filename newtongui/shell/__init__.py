"""The main window, its menus and its dialogs."""

from .application import run
from .main_window import MainWindow

__all__ = ["MainWindow", "run"]
