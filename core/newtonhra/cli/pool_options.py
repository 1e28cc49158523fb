"""The command-line options that say where work runs."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

__all__ = ["add_pool_options"]


def add_pool_options(add: Callable[..., Any], work: str) -> None:
    add(
        "--scheduler",
        metavar="ADDRESS",
        help=f"spread {work} over the Dask cluster at tcp://HOST:PORT (default: this machine's cores)",
    )
    add("--workers", metavar="W", type=int, help="use only W cores, or W of the cluster's workers")
