"""A study as a Python script that needs only the engine's public names. No Qt."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from newtonhra.progress import Progress, silent

from ..study import NODE, Snapshot

_WIDTH = 100

_HEAD = '''"""Reproduces a result of NewtonGUI. Numbers are written as text, so that each is taken exactly."""

import sys

import newtonhra
from newtonhra import Problem, write_rows
{imports}

def show(table):
    write_rows(table, sys.stdout)
    for warning in table.warnings:
        print("Warning:", warning, file=sys.stderr)

'''


def _list_of(texts: Sequence[str], indent: str, progress: Progress) -> str:
    lines, line = [], ""
    for index, text in enumerate(texts):
        item = f"{text.strip()!r},"
        if line and len(indent) + len(line) + len(item) > _WIDTH:
            progress(index / len(texts), "Writing the script")
            lines.append(line)
            line = ""
        line = f"{line} {item}" if line else item
    return "[\n" + "".join(f"{indent}    {line}\n" for line in (*lines, line)) + indent + "]"


def _option(name: str, value: Any, progress: Progress) -> str:
    if not name.endswith("uncertainty"):
        return repr(value)
    size = _list_of(value.size, "    ", progress) if value.is_column else repr(value.size)
    return f"newtonhra.StatedUncertainty({size}, limits=True)" if value.limits else size


def _column_lines(snapshot: Snapshot, column: int, with_nodes: bool, progress: Progress) -> list[str]:
    """They define ``values``, ``derivatives``, ``problem`` and ``options``, and maybe ``nodes``."""
    study, rows = snapshot.study, snapshot.rows(progress, column)

    def cells(place: int, indent: str = "") -> str:
        return _list_of([study.columns[place][row] for row in rows], indent, progress)

    derivatives = "".join(f"\n    {cells(place, '    ')}," for place in study.derivative_columns(column))
    options = snapshot.curve_options(progress, column)
    breaks = f", breaks={options['breaks']!r}" if "breaks" in options else ""
    entries = "".join(f"\n    {name!r}: {_option(name, value, progress)}," for name, value in options.items())
    return [
        *([f"nodes = {cells(NODE)}"] if with_nodes else []),
        f"values = {cells(column)}",
        f"derivatives = [{derivatives}\n]" if derivatives else "derivatives = []",
        f"problem = Problem(nodes, values, derivatives{breaks})",
        f"options = {{{entries}\n}}" if entries else "options = {}",
    ]


def python_script(snapshot: Snapshot, lines: Sequence[str], progress: Progress = silent) -> str:
    """The usable rows, followed by a panel's ``script_lines``. User text appears only in string literals.

    The active column comes last, so that ``problem`` and ``options`` are its own.
    """
    study = snapshot.study
    head = _HEAD.format(imports="from newtonhra.reading import TimeAxis\n" if study.axis else "")
    if study.grid is not None:
        return "\n".join([head, *lines]) + "\n"
    snapshot.problem(progress)
    shown = [column for column in study.shown_columns if snapshot.rows(progress, column)]
    data = [f"columns = dict.fromkeys({[study.names[column] for column in shown]!r})"]
    written: Sequence[int] = ()
    for column in sorted(shown, key=lambda column: column == study.active):
        rows = snapshot.rows(progress, column)
        data += _column_lines(snapshot, column, rows != written, progress)
        data.append(f"columns[{study.names[column]!r}] = problem, options")
        written = rows
    deltas = snapshot.deltas(progress)
    perturbed = any(delta != "0" for delta in deltas)
    data += [
        f"deltas = {_list_of(deltas, '', progress)}" if perturbed else "deltas = ['0'] * len(nodes)",
        f"formula = {study.formula!r}",
        f"x_name, y_name = {study.names[NODE]!r}, {study.names[study.active]!r}",
        f"time_axis = {study.axis!r}",
    ]
    return "\n".join([head, *data, "", *lines]) + "\n"
