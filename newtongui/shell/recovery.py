"""Keeps a copy of unsaved work, for the next start to offer if this one never ends properly."""

from __future__ import annotations

import secrets
import threading
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal, Slot

from newtonhra.progress import Progress

from ..state import Document, JobRunner, preferences
from ..study import SUFFIX, Study, load_study, save_study

DELAY_MS = 2_000
_ROWS_PER_MS = 20
"""A long table is copied less often."""


def _lock_for(copy: Path) -> QLockFile:
    lock = QLockFile(str(copy.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # stale only once its process is gone, however old it is
    return lock


@dataclass(frozen=True)
class Orphan:
    """A copy whose window is gone. While this holds its lock, no other window offers it."""

    copy: Path
    lock: QLockFile

    def load(self, progress: Progress) -> tuple[Study, Path | None]:
        """The study, and the file that it belongs in."""
        study = load_study(self.copy, progress)
        settings = dict(study.settings)
        path = settings.pop("recovery", {}).get("path")
        return replace(study, settings=settings), Path(path) if isinstance(path, str) else None

    def discard(self) -> None:
        self.copy.unlink(missing_ok=True)
        self.lock.unlock()


def newest_orphan() -> Orphan | None:
    with suppress(OSError):
        copies = preferences.recovery_folder().glob("*" + SUFFIX)
        for copy in sorted(copies, key=lambda copy: -copy.stat().st_mtime):
            if (lock := _lock_for(copy)).tryLock(0):
                return Orphan(copy, lock)
    return None


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, runner: JobRunner, parent: QObject):
        super().__init__(parent)
        self._document = document
        self.study_path: Path | None = None
        """Where the study is saved, if anywhere."""
        self.copy = preferences.recovery_folder() / (secrets.token_hex(8) + SUFFIX)
        self._lock: QLockFile | None = None
        self._disk = threading.Lock()
        self._channel = runner.channel("recovery")
        self._channel.failed.connect(self.failed)
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._write)
        document.history_changed.connect(self._follow)

    def adopt(self, orphan: Orphan) -> None:
        """Go on with a recovered study's own copy, so that there is never a moment without one."""
        self.close()
        self.copy, self._lock = orphan.copy, orphan.lock

    def close(self) -> None:
        """The work is saved, or the user has let it go."""
        self._timer.stop()
        self._channel.cancel()
        if self._lock is not None:
            with self._disk, suppress(OSError):
                self.copy.unlink(missing_ok=True)
            self._lock.unlock()
            self._lock = None

    @Slot()
    def _follow(self) -> None:
        if not self._document.is_modified:
            self.close()
        elif not self._timer.isActive():
            self._timer.start(DELAY_MS + self._document.study.row_count // _ROWS_PER_MS)

    @Slot()
    def _write(self) -> None:
        if self._channel.busy:  # cancelling it again and again would leave no copy at all
            self._timer.start()
            return
        if self._lock is None:
            with suppress(OSError):  # the write below reports it
                self.copy.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._lock = _lock_for(self.copy)
            self._lock.tryLock(0)
        origin = {"path": str(self.study_path) if self.study_path else None}
        study, copy, disk = self._document.study.with_settings("recovery", origin), self.copy, self._disk

        def work(progress: Progress) -> None:
            with disk:
                progress(0.0, "")
                save_study(study, copy, progress)

        self._channel.submit(work)
