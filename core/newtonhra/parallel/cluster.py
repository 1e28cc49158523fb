"""Where independent pieces of work run: this machine's cores, or the workers of a Dask cluster."""

from __future__ import annotations

import importlib.metadata
import logging
import multiprocessing
import signal
import sys
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, NewtonError
from ..extras import require
from ..progress import Progress, silent
from .threads import core_count

__all__ = ["ClusterError", "Pool", "WorkerLostError", "open_pool"]

CONNECT_SECONDS = 3
ANSWER_SECONDS = 10
"""How long a connected scheduler may take over a question. Dask by itself would wait for ever."""
WORKER_SECONDS = 15
"""How long a cluster may be without workers. One that scales on demand needs a moment to start them."""

_DISTRIBUTION = "newtongui"
_MOST_WINDOWS_PROCESSES = 61
"""Python refuses a larger pool there."""


class ClusterError(NewtonError):
    """The workers cannot be used. The message says why."""


class WorkerLostError(ClusterError):
    """A piece of work ended the process that ran it."""


@dataclass(frozen=True)
class Pool:
    """The last three arguments of :func:`newtonhra.monte_carlo`."""

    progress: Progress
    """The caller's own, which also raises :class:`ClusterError` once waiting longer is hopeless."""
    workers: int
    executor: Executor | None = None
    """``None`` stands for threads of this process."""


def open_pool(
    scheduler: str | None = None,
    workers: int | None = None,
    progress: Progress = silent,
    *,
    processes: bool = False,
) -> AbstractContextManager[Pool]:
    """The Dask cluster at the address ``scheduler``, else local cores; all of them, or ``workers`` many.

    Local work runs on threads, which suit the compiled kernels. Ask for ``processes`` where it is mostly
    Python, as reading a file is.
    """
    if workers is not None and workers < 1:
        raise InputError(f"The number of workers is a whole number from 1 up, not {workers}.")
    if scheduler is not None:
        return _dask_pool(scheduler, workers, progress)
    workers = workers or core_count()
    if processes and sys.platform == "win32":
        workers = min(workers, _MOST_WINDOWS_PROCESSES)
    return _process_pool(workers, progress) if processes else nullcontext(Pool(progress, workers))


@contextmanager
def _process_pool(workers: int, progress: Progress) -> Iterator[Pool]:
    others = set(multiprocessing.active_children())
    # Forking is unsafe beside threads. Ctrl+C ends a worker without a traceback of its own.
    executor = ProcessPoolExecutor(
        workers, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_DFL)
    )
    try:
        yield Pool(progress, workers, executor)
    except BrokenProcessPool:
        raise WorkerLostError("The process that worked on it ended, perhaps for lack of memory.") from None
    except BaseException:
        for process in set(multiprocessing.active_children()) - others:
            process.terminate()
        raise
    finally:
        executor.shutdown()


@contextmanager
def _dask_pool(address: str, workers: int | None, progress: Progress) -> Iterator[Pool]:
    if not address.strip():
        raise InputError("The scheduler's address is empty. Write it as tcp://HOST:PORT.")
    require("cluster", "Working on a Dask cluster")
    import dask
    import distributed

    timeouts = {"distributed.comm.timeouts.connect": f"{CONNECT_SECONDS}s"}
    with dask.config.set(timeouts), _without_dask_log(), _connected(address) as client:
        try:
            _check_versions(client, address)
            threads = dict(sorted(client.nthreads(callback_timeout=ANSWER_SECONDS).items())[:workers])
            chosen = {"workers": list(threads), "allow_other_workers": True} if workers and threads else {}
            executor = client.get_executor(pure=False, **chosen)
            yield Pool(_watching(client, address, progress), max(sum(threads.values()), 2), executor)
        except distributed.KilledWorker:
            raise WorkerLostError(
                "Each Dask worker that was given this work ended, perhaps for lack of memory."
            ) from None
        except TimeoutError:
            raise _frozen(address) from None
        except (CancelledError, distributed.comm.CommClosedError):
            raise _lost(address) from None
        except Exception:
            if client.status != "running":  # Dask then raises errors of many kinds
                raise _lost(address) from None
            raise


def _frozen(address: str) -> ClusterError:
    return ClusterError(f"The Dask scheduler at {address} has not answered for {ANSWER_SECONDS} seconds.")


def _lost(address: str) -> ClusterError:
    return ClusterError(f"The connection to the Dask scheduler at {address} was lost.")


@contextmanager
def _without_dask_log() -> Iterator[None]:
    """Dask logs tracebacks of the very failures that are raised here as one message."""
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    client = _connect(address)
    try:
        yield client
    finally:
        with suppress(TimeoutError):
            client.close(timeout=CONNECT_SECONDS)


def _connect(address: str) -> Any:
    from distributed import Client

    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except OSError:
        raise ClusterError(
            f"No Dask scheduler answers at {address}. Check the address and that `dask scheduler` runs "
            "there, or leave the scheduler out to use this machine's cores."
        ) from None
    except (ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"{address!r} cannot be used as a scheduler's address ({error}). Write it as tcp://HOST:PORT."
        ) from None


def _check_versions(client: Any, address: str) -> None:
    """The same seed gives the same samples only if the same code draws them."""
    version = importlib.metadata.version
    own = version(_DISTRIBUTION)
    found = client.sync(
        client.run, version, _DISTRIBUTION, on_error="return", callback_timeout=ANSWER_SECONDS
    )
    try:
        found[address] = client.sync(
            client.run_on_scheduler, version, _DISTRIBUTION, callback_timeout=ANSWER_SECONDS
        )
    except ImportError as error:
        found[address] = error
    for place, other in found.items():
        if isinstance(other, ImportError | str) and other != own:
            has = f"version {other}" if isinstance(other, str) else "none"
            raise ClusterError(
                f"The scheduler and every worker need NewtonGUI {own}, and the one at {place} has {has}."
            )


def _watching(client: Any, address: str, progress: Progress) -> Progress:
    """Dask by itself waits for workers for ever."""
    asked = staffed = time.monotonic()

    def report(fraction: float, stage: str) -> None:
        nonlocal asked, staffed
        progress(fraction, stage)
        now = time.monotonic()
        if now - asked < 1:
            return
        asked = now
        try:
            if client.nthreads(callback_timeout=ANSWER_SECONDS):
                staffed = now
        except TimeoutError:
            raise _frozen(address) from None
        except OSError:
            raise _lost(address) from None
        if now - staffed > WORKER_SECONDS:
            raise ClusterError(
                f"The Dask scheduler at {address} has had no worker for {WORKER_SECONDS} seconds. "
                f"Start one with `dask worker {address}`."
            )

    return report
