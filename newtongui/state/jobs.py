"""All work off the GUI thread. One runner owns the threads; each kind of request has a channel."""

from __future__ import annotations

import logging
import math
import queue
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal, Slot

from newtonhra.errors import Cancelled, NewtonError
from newtonhra.progress import Progress

Work = Callable[[Progress], Any]
"""Runs on a worker. It uses only the immutable things it was given, and never a widget or the document."""

PROGRESS_SECONDS = 0.05
COALESCE_SECONDS = 0.5
"""How long a job that a drag has overtaken may run in all. A slower one gives no live readout anyway."""
_THREADS_PER_CHANNEL = 2
_BEAT_MS = 4
_LATE_SECONDS = 0.008, 0.3
"""Workers give way to an event loop this far behind. One that is later still is waiting, perhaps for them."""
_START_SECONDS = 0.06
_BRIEF_SECONDS = 0.015
"""A job gives way only after this long, since a slider is waiting for the brief ones."""

_log = logging.getLogger(__name__)


def error_text(error: BaseException) -> str:
    """Any exception as a sentence for the user."""
    if isinstance(error, NewtonError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for this. Use fewer rows."
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror or error}."
    return f"NewtonGUI failed unexpectedly ({type(error).__name__}: {error}). Your data are unchanged."


@dataclass(eq=False)
class _Job:
    work: Work
    is_live: bool = False
    started: float = 0.0
    deadline: float = math.inf
    """When the progress callback starts to raise ``Cancelled``."""
    result: Any = None
    error: str | None = None
    completed: bool = False

    @property
    def dropped(self) -> bool:
        return self.deadline == -math.inf


class Channel(QObject):
    """Requests of one kind, of which only the newest counts. Every signal arrives on the GUI thread."""

    finished = Signal(object)
    """The result of the newest request."""
    interim = Signal(object)
    """The result of a request that a drag has overtaken: fit to show, but not current."""
    failed = Signal(str)
    """The newest request raised an error, which this sentence describes."""
    progressed = Signal(float, str)
    busy_changed = Signal(bool)

    def __init__(self, runner: JobRunner):
        super().__init__()
        self._runner = runner
        self._running: list[_Job] = []
        self._newest: _Job | None = None

    @property
    def busy(self) -> bool:
        """Whether a request awaits its answer."""
        return self._newest is not None

    def submit(self, work: Work, coalesce: bool = False) -> None:
        """Run ``work``, and cancel what was asked before.

        With ``coalesce``, a quick job that is running may finish first, and reports through ``interim``.
        Requests made meanwhile are skipped, but for the last.
        """
        if self._runner.closed:
            return
        was_busy = self.busy
        for job in self._running:
            job.deadline = min(job.deadline, job.started + COALESCE_SECONDS if coalesce else -math.inf)
        self._newest = _Job(work, coalesce)
        self._start_newest()
        if not was_busy:
            self.busy_changed.emit(True)

    def cancel(self) -> None:
        """Stop the work. Nothing more is delivered for it."""
        for job in self._running:
            job.deadline = -math.inf
        if self.busy:
            self._newest = None
            self.busy_changed.emit(False)

    def _start_newest(self) -> None:
        job = self._newest
        if job is None or job in self._running:
            return
        # A cancelled job may be slow to notice, so one other may start beside it; but they never pile up.
        if len(self._running) < _THREADS_PER_CHANNEL and all(other.dropped for other in self._running):
            self._running.append(job)
            self._runner._start(job, self)

    def _ended(self, job: _Job) -> None:
        self._running.remove(job)
        if job is not self._newest:
            self._start_newest()
            if job.completed and not job.dropped:
                self.interim.emit(job.result)
            return
        self._newest = None
        if job.completed:
            self.finished.emit(job.result)
        else:
            self.failed.emit(job.error or "The work was cancelled.")
        if not self.busy:
            self.busy_changed.emit(False)


class JobRunner(QObject):
    """A pool that grows when all its threads are busy, so a long job never holds up a short one."""

    _job_ended = Signal(object)
    _job_progressed = Signal(object, float, str)

    def __init__(self, parent: QObject | None = None):
        super().__init__(parent)
        self.closed = False
        self.jobs_started = 0
        self._channels: dict[str, Channel] = {}
        self._queue: queue.SimpleQueue[_Job | None] = queue.SimpleQueue()
        self._threads: list[threading.Thread] = []
        self._active: dict[_Job, Channel] = {}  # not held by the job, lest a worker be the one to delete it
        self._closing = threading.Lock()
        self._released = threading.Event()
        self._released.set()
        self._when_idle: list[Callable[[], object]] = []
        self._last_beat = 0.0
        self._beat = threading.Condition()
        self._heart = QTimer(self, interval=_BEAT_MS, timerType=Qt.TimerType.PreciseTimer)
        self._heart.timeout.connect(self._on_beat)
        self._job_ended.connect(self._deliver, Qt.ConnectionType.QueuedConnection)
        self._job_progressed.connect(self._report, Qt.ConnectionType.QueuedConnection)

    def channel(self, key: str | None = None) -> Channel:
        """The channel of this name, made on first use. With no name: a new one, for the caller alone."""
        if key is None:
            return Channel(self)
        if key not in self._channels:
            self._channels[key] = Channel(self)
        return self._channels[key]

    @property
    def idle(self) -> bool:
        """No job runs or waits, and every answer has been delivered."""
        return not self._active

    def when_idle(self, then: Callable[[], object]) -> None:
        """Call ``then`` once, as soon as there is nothing else to do."""
        if self.idle:
            then()
        else:
            self._when_idle.append(then)

    def hold(self) -> None:
        """Let no job begin until :meth:`release`, so that the GUI thread has the interpreter to itself."""
        self._released.clear()

    def release(self) -> None:
        self._released.set()

    def shutdown(self, seconds: float = 2.0) -> bool:
        """Cancel everything and wait for the threads. False if one is still inside a call that never asks."""
        with self._closing:
            self.closed = True
        for channel in list(self._active.values()):
            channel.cancel()
        self.release()
        self._heart.stop()
        for _ in self._threads:
            self._queue.put(None)
        deadline = time.monotonic() + seconds
        for thread in self._threads:
            thread.join(max(deadline - time.monotonic(), 0))
        self._threads = [thread for thread in self._threads if thread.is_alive()]
        self._active.clear()
        return not self._threads

    def _start(self, job: _Job, channel: Channel) -> None:
        if self.idle:
            self._on_beat()
            self._heart.start()
        job.started, self._active[job] = time.monotonic(), channel
        self.jobs_started += 1
        self._queue.put(job)
        if len(self._active) > len(self._threads):
            self._threads.append(threading.Thread(target=self._serve, name="newtongui-job", daemon=True))
            self._threads[-1].start()

    @Slot()
    def _on_beat(self) -> None:
        with self._beat:
            self._last_beat = time.monotonic()
            self._beat.notify_all()

    def _make_way(self, now: float) -> None:
        """Pause a worker while the event loop is behind, or it would compete for the GIL at every call."""
        (low, high), beat = _LATE_SECONDS, self._last_beat
        if low < now - beat < high:
            with self._beat:
                self._beat.wait_for(lambda: self._last_beat != beat, beat + high - now)

    def _await_beat(self, job: _Job) -> None:
        """What asked for the job, such as a new view, is first laid out and painted. A drag cannot wait."""
        with self._beat:
            self._beat.wait_for(lambda: job.is_live or self._last_beat > job.started, _START_SECONDS)

    def _serve(self) -> None:
        while (job := self._queue.get()) is not None:
            self._released.wait()
            self._await_beat(job)
            self._run(job)
            self._send(self._job_ended, job)
            del job  # an idle thread must not keep a large result alive

    def _run(self, job: _Job) -> None:
        next_report = time.monotonic() + PROGRESS_SECONDS
        brief_until = time.monotonic() + _BRIEF_SECONDS

        def progress(fraction: float, stage: str) -> None:
            nonlocal next_report
            now = time.monotonic()
            if now > job.deadline:
                raise Cancelled("The work was cancelled.")
            if now > brief_until:
                self._make_way(now)
            if now >= next_report:
                next_report = now + PROGRESS_SECONDS
                self._send(self._job_progressed, job, float(fraction), stage)

        try:
            progress(0.0, "")
            job.result = job.work(progress)
            job.completed = True
        except BaseException as error:
            if not isinstance(error, NewtonError | OSError | MemoryError):
                _log.exception("A job failed")
            job.error = error_text(error)

    def _send(self, signal: Any, *arguments: Any) -> None:
        with self._closing:  # once closed, this object may be deleted at any time
            if not self.closed:
                signal.emit(*arguments)

    @Slot(object)
    def _deliver(self, job: _Job) -> None:
        if not self.closed:
            self._active.pop(job)._ended(job)
            if self.idle:
                self._heart.stop()
            while self.idle and self._when_idle:
                self._when_idle.pop(0)()

    @Slot(object, float, str)
    def _report(self, job: _Job, fraction: float, stage: str) -> None:
        channel = self._active.get(job)
        if channel is not None and job is channel._newest:
            channel.progressed.emit(fraction, stage)
