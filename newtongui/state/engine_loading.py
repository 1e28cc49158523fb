"""The first import of the engine's heavy libraries, which takes a second and belongs on a worker."""

import importlib
import threading

from newtonhra.progress import Progress

_LIBRARIES = ("mpmath", "flint", "scipy.linalg", "numba")
_LAZY_DOORS = ("newtonhra", "newtonhra.tables")
_lock = threading.RLock()


def load_engine(progress: Progress, *modules: str) -> None:
    """Import the libraries, then these modules, one thread at a time.

    Two threads that enter a package with circular imports at once can each meet a half-made module.
    """
    while not _lock.acquire(timeout=0.05):
        progress(0.0, "Starting the engine")
    try:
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
