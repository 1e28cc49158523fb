"""The widgets' help, written from their own descriptions and those of their tasks' inputs.

Orange loads ``LOCATIONS`` through the entry point ``orange.canvas.help`` when help is first asked for.
"""

from __future__ import annotations

import importlib
import os
import pkgutil
from html import escape
from pathlib import Path
from typing import Any

import platformdirs

from newtonhra.output import atomic_write

from . import widgets

_PAGE = '<html><head><meta charset="utf-8"/><title>{0}</title></head><body><h1>{0}</h1>{1}</body></html>'


def _help(widget: Any) -> str:
    task = widget.ewokstaskclass
    inputs = task.input_model().model_fields
    rows = "".join(
        f"<tr><td><b>{name}</b></td><td>{escape(field.description)}</td></tr>"
        for name, field in inputs.items()
    )
    return (
        f"<p>{escape(widget.description)}</p><p>{escape(task.__doc__)}</p>"
        f'<h2>Inputs and settings</h2><table cellpadding="4">{rows}</table>'
        "<p>Numbers are typed as text, so that every digit counts. Semicolons part the items of a list.</p>"
    )


def write_pages(folder: Path) -> Path:
    """A page for each widget. Returns their index."""
    folder.mkdir(parents=True, exist_ok=True)
    pages, links = {}, ""
    for found in pkgutil.iter_modules(widgets.__path__):
        module = importlib.import_module(f"{widgets.__name__}.{found.name}")
        if names := getattr(module, "__all__", ()):
            widget = getattr(module, names[0])
            pages[found.name] = _PAGE.format(widget.name, _help(widget))
            links += f'<li><a href="{found.name}.html">{widget.name}</a></li>'
    pages["index"] = _PAGE.format(widgets.NAME, f'<div id="widgets"><ul>{links}</ul></div>')
    for name, page in pages.items():
        with atomic_write(folder / f"{name}.html") as stream:
            stream.write(page)
    return folder / "index.html"


def __getattr__(name: str) -> Any:
    if name != "LOCATIONS":
        raise AttributeError(name)
    folder = Path(os.environ.get("NEWTONGUI_HOME") or platformdirs.user_cache_path("newtongui")) / "help"
    # Orange formats each location, and so reads braces as fields.
    return ((str(write_pages(folder)).replace("{", "{{").replace("}", "}}"), None),)
