"""The one progress-and-cancel argument that long calls take."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

Progress = Callable[[float, str], None]
"""Called often, on the calling thread, with the fraction done and the stage's name.

To cancel, raise :class:`newtonhra.Cancelled` from it. The fraction starts again with each stage.
"""

compilation_listeners: list[Callable[[], None]] = []
"""Each is called, on any thread, before a kernel is compiled. That takes seconds, once on a machine."""


def silent(fraction: float, stage: str) -> None:
    """The progress argument of a caller who neither watches nor cancels."""


def watched(items: Sequence[T], progress: Progress, stage: str) -> Iterator[T]:
    """The items of a long loop whose steps take microseconds, with progress now and then."""
    for start in range(0, len(items), 4096):
        progress(start / len(items), stage)
        yield from items[start : start + 4096]


def part_of(progress: Progress, index: int, count: int, stage: str) -> Progress:
    """Report step ``index`` of ``count`` equal steps, and show its own progress as a share of the whole."""
    progress(index / count, stage)
    return lambda fraction, _: progress((index + fraction) / count, stage)


def chunks(count: int, work_each: int, progress: Progress, stage: str) -> Iterator[tuple[int, int]]:
    """Ranges that cover ``count`` items in steps of a few million operations, with progress between them."""
    step = max(1, 4_000_000 // max(work_each, 1))
    for start in range(0, count, step):
        progress(start / count, stage)
        yield start, min(start + step, count)
