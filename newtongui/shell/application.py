"""One run of the application, from the first window to the last thread."""

from __future__ import annotations

import argparse
import os
import signal
import sys
import time
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import (
    QBuffer,
    QEventLoop,
    QMessageLogContext,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtWidgets import QApplication

from newtonhra.errors import InputError, NewtonError
from newtonhra.output import atomic_write

from .. import system_check
from ..state import JobRunner, Responsiveness, error_text, preferences, warm_up
from ..study import FIRST_EXAMPLE, is_study_file, load_example, open_file
from ..widgets import theme
from .main_window import MainWindow

SCREENSHOT_SIZE = 1366, 768
_SETTLED_SECONDS = 0.5
_EXPOSURE_SECONDS = 1.0


def run(arguments: argparse.Namespace) -> int:
    """``arguments`` are those of :func:`newtongui.launch.parse_arguments`. Returns the exit status."""
    application = _start_qt()
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # unsaved work is in the recovery copy
    chosen = arguments.theme or preferences.text("theme")
    theme.apply_theme(chosen if chosen in theme.THEMES else "system")
    runner = JobRunner()
    Responsiveness(runner)
    try:
        if arguments.columns and is_study_file(arguments.file):
            raise InputError(f"--x, --y and --dy are for tables, and {arguments.file.name} is a study.")
        window = _take_screenshot(arguments, runner) if arguments.screenshot else _show(arguments, runner)
        status = 0 if arguments.screenshot else application.exec()
    except (NewtonError, OSError) as error:
        print(f"newtongui: {error_text(error)}", file=sys.stderr)
        window, status = None, 2
    if not runner.shutdown(0.5):
        _exit_now(status)  # a compiler cannot be interrupted, and would crash a finalising interpreter
    del window
    return status


def _exit_now(status: int) -> None:
    preferences.store().sync()
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)


def _start_qt() -> QApplication:
    def explain(kind: QtMsgType, context: QMessageLogContext, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:  # Qt would abort on return
            print(f"newtongui: {system_check.platform_advice()}", file=sys.stderr, flush=True)
            os._exit(1)

    qInstallMessageHandler(explain)
    application = QApplication(["newtongui"])
    qInstallMessageHandler(None)
    application.setApplicationName("NewtonGUI")
    application.setDesktopFileName("newtongui")
    return application


def _spin(seconds: float) -> None:
    loop = QEventLoop()
    QTimer.singleShot(round(1000 * seconds), loop.quit)
    loop.exec()


def _show(arguments: argparse.Namespace, runner: JobRunner) -> MainWindow:
    runner.hold()  # the window comes first
    window = MainWindow(runner, None if arguments.file else load_example(FIRST_EXAMPLE))
    window.restore_layout()
    if arguments.size:
        window.resize(*arguments.size)
    if arguments.tab:
        window.tabs.show_tab(arguments.tab)
    sys.excepthook = partial(_report_fault, window)
    window.tabs.start()
    window.show()
    deadline = time.monotonic() + _EXPOSURE_SECONDS
    while not window.windowHandle().isExposed() and time.monotonic() < deadline:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents, 10)
    QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    if arguments.file:
        window.files.open(arguments.file, arguments.columns)
    runner.release()
    window.files.offer_recovery()
    runner.when_idle(lambda: window.tabs.load_all(partial(runner.channel("warm-up").submit, warm_up)))
    return window


def _report_fault(
    window: MainWindow, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """Started from a desktop icon, nobody would see the traceback."""
    sys.__excepthook__(kind, error, trace)
    window.announce(error_text(error))


def _take_screenshot(arguments: argparse.Namespace, runner: JobRunner) -> MainWindow:
    """Remembers nothing: neither recent files nor the window's place."""
    study = open_file(arguments.file, arguments.columns) if arguments.file else load_example(FIRST_EXAMPLE)
    runner.hold()
    window = MainWindow(runner, study)
    window.resize(*(arguments.size or SCREENSHOT_SIZE))
    if arguments.tab:
        window.tabs.show_tab(arguments.tab)
    window.show()
    window.tabs.start()
    runner.release()
    # One result may ask for the next through a timer, so the runner has to stay idle for a while.
    started = -1
    while not runner.idle or started != runner.jobs_started:
        started = runner.jobs_started if runner.idle else -1
        _spin(_SETTLED_SECONDS if runner.idle else 0.05)
    _save_picture(window, arguments.screenshot)
    return window


def _save_picture(window: MainWindow, path: Path) -> None:
    picture = QBuffer()
    window.grab().save(picture, "JPEG" if path.suffix.lower() in (".jpg", ".jpeg") else "PNG")
    with atomic_write(path, binary=True) as stream:
        stream.write(picture.data().data())
