"""One file of a batch, as it travels to a worker and back."""

from __future__ import annotations

import io
import tempfile
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from ...errors import NewtonError
from ...output import Table, write_marked_rows
from ...progress import Progress, silent
from ...reading import DEFAULT_OPTIONS, read_bytes
from ..input_options import read_options
from ..parser import build_parser
from ..terminal import output_style

__all__ = ["Job", "Outcome", "run_job"]


@dataclass(frozen=True)
class Outcome:
    text: str = ""
    """The CSV that the command gives for this file alone."""
    rows: int = 0
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    error: str = ""


@dataclass(frozen=True)
class Job:
    options: dict[str, Any]
    contents: dict[str, bytes] = field(default_factory=dict)
    """For a worker on another machine: what is in the file that each of these options names."""
    error: str = ""

    @classmethod
    def of(cls, file: str, options: Namespace, remote: bool) -> Job:
        own = {"file": file, "files": None, "run": None, "output": None, "scheduler": None, "workers": 1}
        settings = vars(options) | own
        if not remote:
            return cls(settings)
        try:
            contents = {"file": read_bytes(file, read_options(options), silent)}
            if settings.get("at_file"):
                contents["at_file"] = read_bytes(options.at_file, DEFAULT_OPTIONS, silent)
        except NewtonError as error:
            return cls(settings, error=str(error))
        return cls(settings, contents)


@cache
def _command(name: str) -> Callable[[Namespace, Progress], Table]:
    return build_parser().parse_args([name, "FILE"]).run


def _table(job: Job) -> Table:
    options = Namespace(**job.options)
    if not job.contents:
        return _command(options.command)(options, silent)
    with tempfile.TemporaryDirectory(prefix="newtonhra-") as folder:
        for option, content in job.contents.items():
            Path(folder, option).write_bytes(content)
            setattr(options, option, str(Path(folder, option)))
        return _command(options.command)(options, silent)


def run_job(job: Job) -> Outcome:
    """Whatever goes wrong with this file is its outcome, so that the batch goes on."""
    if job.error:
        return Outcome(error=job.error)
    try:
        table = _table(job)
        text = io.StringIO()
        write_marked_rows(table, text, **output_style(job.options))
    except NewtonError as error:
        return Outcome(error=str(error))
    except MemoryError:
        return Outcome(error="There is not enough memory. Use fewer rows or points.")
    except Exception as error:
        return Outcome(error=f"An unexpected {type(error).__name__} stopped the work: {error}")
    return Outcome(
        text.getvalue(), len(table), tuple(dict.fromkeys(table.notes)), tuple(dict.fromkeys(table.warnings))
    )
