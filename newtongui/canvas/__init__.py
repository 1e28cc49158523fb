"""The tasks as widgets on the Orange canvas, described in docs/workflows.md. They run on PyQt6.

Any Orange in the environment loads this package, so it imports nothing of the extra ``canvas`` itself.
"""

from __future__ import annotations

import importlib.metadata
import logging
from typing import Any

__all__ = ["widget_discovery"]


def widget_discovery(discovery: Any) -> None:
    """Orange's hook."""
    from newtonhra.extras import MissingExtraError, require

    try:
        require("canvas", "The NewtonGUI category")
    except MissingExtraError as error:
        logging.getLogger(__name__).warning("%s", error)
        return
    distribution = importlib.metadata.distribution("newtongui")
    discovery.process_category_package(f"{__name__}.widgets", distribution=distribution)
