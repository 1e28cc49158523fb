"""The first import of the engine's heavy libraries, which takes a second and belongs on a worker."""

import ctypes
import importlib
import os
import threading
from contextlib import suppress
from functools import cache
from importlib.resources import files

from newtonhra.progress import Progress

_LIBRARIES = ("mpmath", "flint", "scipy.linalg", "numba")
_LAZY_DOORS = ("newtonhra", "newtonhra.tables")
_lock = threading.RLock()


@cache
def _open_llvm() -> None:
    """ctypes would hold the GIL while it opens this large library. A call of ``dlopen`` lets go of it."""
    with suppress(AttributeError, OSError, TypeError):  # as on Windows
        for path in (files("llvmlite") / "binding").iterdir():
            if path.name.startswith("libllvmlite."):
                ctypes.CDLL(None).dlopen(os.fsencode(str(path)), os.RTLD_NOW)


def load_engine(progress: Progress, *modules: str) -> None:
    """Import the libraries, then these modules, one thread at a time.

    Two threads that enter a package with circular imports at once can each meet a half-made module.
    """
    while not _lock.acquire(timeout=0.05):
        progress(0.0, "Starting the engine")
    try:
        _open_llvm()
        for name in _LIBRARIES:
            progress(0.0, "Starting the engine")
            importlib.import_module(name)
        for door in map(importlib.import_module, _LAZY_DOORS):
            for name in door.__all__:
                progress(0.0, "Starting the engine")
                getattr(door, name)
        for name in modules:
            progress(0.0, "Starting the engine")
            importlib.import_module(name)
    finally:
        _lock.release()


def warm_up(progress: Progress) -> None:
    """Compile the kernels, or load them from the cache, before they are asked for."""
    load_engine(progress)
    import newtonhra

    newtonhra.warm_up(progress)
