import threading
import time
from types import SimpleNamespace

import pytest

from newtongui.state import jobs
from newtonhra.errors import InputError


class Listener:
    def __init__(self, channel):
        self.channel, self.heard = channel, []
        for name in "finished", "interim", "failed":
            getattr(channel, name).connect(lambda value, name=name: self.heard.append((name, value)))


class Gated:
    """Work that runs until it is released or cancelled."""

    def __init__(self, result, asks=True):
        self.result, self.asks = result, asks
        self.started, self.release = threading.Event(), threading.Event()

    def __call__(self, progress):
        self.started.set()
        while not self.release.wait(0.001):
            if self.asks:
                progress(0.5, "Waiting")
        return self.result


@pytest.fixture
def listener(runner):
    return Listener(runner.channel("test"))


def test_the_newest_request_cancels_the_old(listener, settle):
    old = Gated("old")
    listener.channel.submit(old)
    assert old.started.wait(30)
    listener.channel.submit(lambda progress: "new")
    settle()
    assert listener.heard == [("finished", "new")]


def test_a_job_that_never_asks_neither_delays_the_next_nor_arrives_late(listener, qtbot, settle):
    old = Gated("old", asks=False)
    listener.channel.submit(old)
    assert old.started.wait(30)
    listener.channel.submit(lambda progress: "new")
    qtbot.waitUntil(lambda: not listener.channel.busy)
    old.release.set()
    settle()
    assert listener.heard == [("finished", "new")]


def test_a_drag_lets_the_running_job_finish_but_not_as_current(listener, settle):
    first, ran = Gated(0, asks=False), []
    listener.channel.submit(first)
    assert first.started.wait(30)
    for step in 1, 2, 3:
        listener.channel.submit(lambda progress, step=step: ran.append(step) or step, coalesce=True)
    first.release.set()
    settle()
    assert (listener.heard, ran) == ([("interim", 0), ("finished", 3)], [3])


def test_a_drag_gives_up_on_a_slow_job(listener, settle):
    listener.channel.submit(Gated("slow"))
    listener.channel.submit(lambda progress: "new", coalesce=True)
    settle()
    assert listener.heard == [("finished", "new")]


def test_long_jobs_do_not_hold_up_a_short_one(runner, listener, qtbot):
    for key in "abcdef":
        runner.channel(key).submit(Gated(key))
    listener.channel.submit(lambda progress: threading.current_thread())
    qtbot.waitUntil(lambda: bool(listener.heard))
    assert listener.heard[0][1] is not threading.main_thread() and not runner.idle


def test_errors_reach_the_channel_as_sentences(listener, settle, caplog):
    def refuse(progress):
        raise InputError("Row 3 is bad.")

    for work in refuse, lambda progress: 1 / 0:
        listener.channel.submit(work)
        settle()
    assert listener.heard[0] == ("failed", "Row 3 is bad.")
    assert "ZeroDivisionError" in listener.heard[1][1] and "ZeroDivisionError" in caplog.text
    caplog.clear()


def test_progress_is_throttled(listener, settle):
    reports = []
    listener.channel.progressed.connect(lambda *report: reports.append(report))

    def work(progress):
        time.sleep(0.06)
        for step in range(50_000):
            progress(step / 50_000, "Counting")

    listener.channel.submit(work)
    settle()
    assert reports[0] == (0.0, "Counting") and len(reports) < 500


def test_shutdown_in_mid_job_ends_the_threads_and_delivers_nothing(runner, listener, qtbot):
    work = Gated("never")
    listener.channel.submit(work)
    assert work.started.wait(30)
    assert runner.shutdown(30)
    listener.channel.submit(lambda progress: "late")
    qtbot.wait(10)
    assert listener.heard == [] and runner.idle


class LateLoop:
    """A clock that the test sets, and a record of each pause that a worker asks for."""

    def __init__(self, runner, monkeypatch):
        self.now, self.pauses, self.runner = 0.0, [], runner
        monkeypatch.setattr(jobs, "time", SimpleNamespace(monotonic=lambda: self.now))
        monkeypatch.setattr(runner._beat, "wait_for", lambda beaten, seconds: self.pauses.append(seconds))

    def run(self, beat, report):
        """A job that starts at time 0, and reports at ``report`` when the last beat was at ``beat``."""

        def work(progress):
            self.runner._last_beat, self.now = beat, report
            progress(0.5, "")

        self.runner._run(job := jobs._Job(work))
        assert job.completed
        return self.pauses


@pytest.mark.parametrize(
    ("beat", "report", "pauses"),
    [
        pytest.param(0.999, 1.0, [], id="the loop is on time"),
        pytest.param(0.9, 1.0, [0.2], id="the loop is behind"),
        pytest.param(0.5, 1.0, [], id="the loop may be waiting for the worker"),
        pytest.param(-0.1, 0.01, [], id="the job is brief"),
    ],
)
def test_a_long_job_pauses_only_for_an_event_loop_that_is_behind(runner, monkeypatch, beat, report, pauses):
    assert LateLoop(runner, monkeypatch).run(beat, report) == pytest.approx(pauses)


def test_the_next_beat_of_the_event_loop_wakes_every_paused_worker(runner, monkeypatch):
    monkeypatch.setattr(jobs, "_LATE_SECONDS", (0.008, 3600))
    waiting, wait = threading.Semaphore(0), runner._beat.wait
    monkeypatch.setattr(runner._beat, "wait", lambda seconds: (waiting.release(), wait(seconds)))
    workers = [threading.Thread(target=runner._make_way, args=[1.0], daemon=True) for _ in range(2)]
    for worker in workers:
        worker.start()
        assert waiting.acquire(timeout=30) and worker.is_alive()
    runner._on_beat()
    for worker in workers:
        worker.join(30)
        assert not worker.is_alive()


def test_the_event_loop_beats_only_while_there_is_work(listener, runner, qtbot, settle):
    listener.channel.submit(work := Gated("done"))
    first = runner._last_beat
    qtbot.waitUntil(lambda: runner._last_beat > first, timeout=30_000)
    work.release.set()
    settle()
    assert not runner._heart.isActive()


def test_a_job_waits_for_a_turn_of_the_event_loop_unless_it_follows_a_drag(qtbot, runner, monkeypatch):
    monkeypatch.setattr(jobs, "_START_SECONDS", 30)
    plain, dragged, channels = threading.Event(), threading.Event(), (runner.channel(), runner.channel())
    channels[0].submit(lambda progress: plain.set())
    channels[1].submit(lambda progress: dragged.set(), coalesce=True)
    assert dragged.wait(10) and not plain.is_set()
    qtbot.waitUntil(plain.is_set)
