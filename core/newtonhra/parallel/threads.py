"""Spreading work over cores or a cluster, with results in order."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from typing import Any, TypeVar

from ..progress import Progress

T = TypeVar("T")


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def ordered_map(
    function: Callable[..., T],
    arguments: Iterable[tuple[Any, ...]],
    count: int,
    progress: Progress,
    stage: str,
    workers: int | None = None,
    executor: Executor | None = None,
) -> Iterator[T]:
    """``function(*a)`` for each of the ``count`` argument tuples, on threads or on the given executor.

    Only a few calls for each worker are in flight, so memory does not grow with ``count``.
    """
    workers = workers or core_count()
    if executor is None and min(workers, count) <= 1:
        for done, item in enumerate(arguments):
            progress(done / count, stage)
            yield function(*item)
        return
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(workers))
        flying: deque[Future[T]] = deque()
        stack.callback(lambda: [future.cancel() for future in flying])
        items = iter(arguments)
        for done in range(count):
            while len(flying) < min(4 * workers, count - done):
                flying.append(pool.submit(function, *next(items)))
            progress(done / count, stage)
            while not wait([flying[0]], timeout=0.1).done:
                progress(done / count, stage)
            yield flying.popleft().result()
