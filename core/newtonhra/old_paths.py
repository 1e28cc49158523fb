"""Import paths of earlier releases, which users' programs hold. Each leads to the door of today's folder."""

from __future__ import annotations

import importlib.util
import sys
from collections.abc import Callable
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_NOW_HOLDS = {
    "newtonhra.arithmetic": "exact result wide",
    "newtonhra.coefficients": "bases",
    "newtonhra.comparison": "growth paper",
    "newtonhra.interpolant": "estimates sampling",
    "newtonhra.lookup": "columns",
    "newtonhra.matrices": "bidiagonal",
    "newtonhra.output": "table writing",
    "newtonhra.parallel": "cluster",
    "newtonhra.perturbation": "effects patterns",
    "newtonhra.problem": "diagnosis families nodes ordering",
    "newtonhra.tables": "effect_tables",
    "newtonhra.verdict": "trust",
    "newtonhra.windows": "window",
    "newtongui.study": "snapshot study_file",
}
_MOVED = {f"{new.partition('.')[0]}.{old}": new for new, olds in _NOW_HOLDS.items() for old in olds.split()}


class _Redirect(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in _MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = importlib.import_module(_MOVED[module.__name__])


sys.meta_path.append(_Redirect())


def with_submodules(package: str, public_name: Callable[[str], Any]) -> Callable[[str], Any]:
    """A package's ``__getattr__``, for programs that write ``newtonhra.writing`` without importing it."""

    def find(name: str) -> Any:
        try:
            found = public_name(name)
        except AttributeError:
            if (
                not name.isidentifier()
                or name.startswith("_")
                or not importlib.util.find_spec(f"{package}.{name}")
            ):
                raise
            found = importlib.import_module(f"{package}.{name}")
        setattr(sys.modules[package], name, found)
        return found

    return find
