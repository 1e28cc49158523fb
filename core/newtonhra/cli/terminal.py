"""What goes where: CSV to standard output or a file; progress, notes and warnings to standard error."""

from __future__ import annotations

import argparse
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from functools import cache
from typing import Any

from ..errors import InputError
from ..output import Table, atomic_write, write_marked_rows, write_table
from ..progress import Progress, compilation_listeners, silent

_PATIENCE = 0.5
"""Seconds before a bar appears."""


@cache
def _say_compiling() -> None:
    print(
        "\rnote: Compiling numerical routines. This takes some seconds, on the first run only.",
        file=sys.stderr,
    )


@contextmanager
def progress_bar(quiet: bool) -> Iterator[Progress]:
    if quiet or not sys.stderr.isatty():
        yield silent
        return
    bar: Any = None
    due = time.monotonic() + _PATIENCE

    def report(fraction: float, stage: str) -> None:
        nonlocal bar, due
        if time.monotonic() < due:
            return
        due = time.monotonic() + 0.1
        if bar is None:
            from tqdm import tqdm

            bar = tqdm(total=1.0, leave=False, bar_format="{l_bar}{bar}| {elapsed}, Ctrl+C cancels")
        bar.n = min(max(fraction, 0.0), 1.0)
        bar.set_description_str(f"{stage} ")

    compilation_listeners.append(_say_compiling)
    try:
        yield report
    finally:
        compilation_listeners.remove(_say_compiling)
        if bar is not None:
            bar.close()


def check_output_is_not_input(options: argparse.Namespace) -> None:
    for source in (getattr(options, "file", None), getattr(options, "at_file", None)):
        paths = (source, options.output)
        if all(path and os.path.isfile(path) for path in paths) and os.path.samefile(
            source or "", options.output
        ):
            raise InputError(f"The output {options.output} would overwrite the input. Choose another name.")


def output_style(options: dict[str, Any]) -> dict[str, Any]:
    return {name: options[name] for name in ("decimal_comma", "spreadsheet")}


def write_output(table: Table, options: argparse.Namespace) -> None:
    style = output_style(vars(options))
    if isinstance(table, str):  # a formula, which has notes and warnings as a table does
        with (
            nullcontext(sys.stdout)
            if options.output in (None, "-")
            else atomic_write(options.output) as stream
        ):
            print(table, file=stream, flush=True)
    elif options.output in (None, "-"):
        write_marked_rows(table, sys.stdout, **style)
        sys.stdout.flush()
    else:
        with progress_bar(options.quiet) as progress:
            write_table(table, options.output, **style, progress=progress)
    for kind, remarks in (("note", () if options.quiet else table.notes), ("warning", table.warnings)):
        for remark in dict.fromkeys(remarks):
            print(f"{kind}: {remark}", file=sys.stderr)
