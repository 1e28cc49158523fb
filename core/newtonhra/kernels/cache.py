"""numba's cache of machine code, made safe against changed helpers and damaged files.

numba by itself stamps a kernel with its own file alone, and so keeps running a helper's old code.
"""

from __future__ import annotations

import hashlib
import pickle
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from ..progress import compilation_listeners


@cache
def _stamp_of_sources() -> bytes:
    """Kernels take their code and their constants only from these files."""
    folder, digest = Path(__file__).parent, hashlib.sha256()
    for path in [*sorted(folder.rglob("*.py")), folder.parent / "doubles.py"]:
        digest.update(hashlib.sha256(path.read_bytes()).digest())
    return digest.digest()


class _SealedFiles(IndexDataCacheFile):
    """Machine code is used only if it is whole, and was made from these sources for this signature."""

    def _seal(self, code: bytes) -> bytes:
        return hashlib.sha256(self._source_stamp + code).digest()

    def save(self, key: Any, data: Any) -> None:
        code = dumps(data)
        super().save(key, (key, self._seal(code), code))

    def load(self, key: Any) -> Any:
        saved_key, seal, code = super().load(key) or (None, b"", b"")
        return pickle.loads(code) if saved_key == key and seal == self._seal(code) else None

    def _load_index(self) -> Any:
        with suppress(Exception):  # unpickling a damaged file can raise anything
            return super()._load_index()
        return {}


class KernelCache(FunctionCache):
    """What cannot be read is compiled again, and what cannot be written is not kept."""

    def __init__(self, function: Callable[..., Any]):
        super().__init__(function)
        self._cache_file = _SealedFiles(self._cache_path, self._impl.filename_base, _stamp_of_sources())

    def load_overload(self, signature: Any, context: Any) -> Any:
        with suppress(Exception):
            # numba's own method first imports all that compiling needs, SciPy included: 0.3 s and 30 MB.
            rtsys.initialize(context)
            if (found := self._load_overload(signature, context)) is not None:
                return found
        for listener in compilation_listeners:
            listener()
        return None

    def save_overload(self, signature: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(signature, data)
