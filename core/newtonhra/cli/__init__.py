"""The ``newtonhra`` command: a thin layer that reads a table, calls the engine and writes CSV."""

from __future__ import annotations

import atexit
import ctypes
import gc
import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from contextlib import suppress

from ..errors import NewtonError
from .parser import build_parser
from .terminal import progress_bar, write_output

__all__ = ["main"]

_M_ARENA_MAX = -8


def main(argv: Sequence[str] | None = None) -> int:
    """Exit with 0 on success, 2 on bad input or a method that cannot do the problem, and 130 on Ctrl+C.

    A batch in which some file failed exits with 1.
    """
    if argv is None:  # the process is ours: collecting among numba's many objects would cost a quarter second
        gc.set_threshold(500_000)
        atexit.register(gc.freeze)
        _share_one_heap()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
    options = _parse(sys.argv[1:] if argv is None else argv)
    try:
        with progress_bar(options.quiet) as progress:
            table = options.run(options, progress)
        write_output(table, options)
    except KeyboardInterrupt:
        print("newtonhra: cancelled", file=sys.stderr)
        return 130
    except BrokenPipeError:  # the reader has seen enough, as ``head`` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except NewtonError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(f"Cannot write {error.filename or 'the output'}: {error.strerror or error}.")
    except MemoryError:
        return _refuse("There is not enough memory. Use fewer rows or points.")
    return getattr(options, "exit_status", 0)


def _share_one_heap() -> None:
    """glibc gives each thread a heap of its own, and each would keep some 25 MB that it has freed."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):
            ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _parse(arguments: Sequence[str]) -> Namespace:
    if arguments and arguments[0] == "batch":
        from .batch import parse_batch

        return parse_batch(arguments[1:])
    return build_parser("".join(arguments[:1])).parse_args(arguments)


def _refuse(message: str) -> int:
    print(f"newtonhra: error: {message}", file=sys.stderr)
    return 2
