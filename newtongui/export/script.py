"""A study as a Python script that needs only the engine. No Qt."""

from __future__ import annotations

from collections.abc import Sequence

from newtonhra.progress import Progress, silent

from ..study import NODE, VALUE, Snapshot

_WIDTH = 100

_HEAD = '''"""Reproduces a result of NewtonGUI. Numbers are written as text, so that each is taken exactly."""

import sys

import newtonhra
from newtonhra import Problem, write_rows


def show(table):
    write_rows(table, sys.stdout)
    for warning in table.warnings:
        print("Warning:", warning, file=sys.stderr)

'''


def _list_of(texts: Sequence[str], indent: str, progress: Progress) -> str:
    lines, line = [], ""
    for index, text in enumerate(texts):
        item = f"{text!r},"
        if line and len(indent) + len(line) + len(item) > _WIDTH:
            progress(index / len(texts), "Writing the script")
            lines.append(line)
            line = ""
        line = f"{line} {item}" if line else item
    return "[\n" + "".join(f"{indent}    {line}\n" for line in (*lines, line)) + indent + "]"


def python_script(snapshot: Snapshot, lines: Sequence[str], progress: Progress = silent) -> str:
    """The usable rows, followed by a panel's ``script_lines``. User text appears only in string literals."""
    snapshot.problem(progress)
    study, rows, deltas = snapshot.study, snapshot.rows(progress), snapshot.deltas(progress)
    columns = [[column[row].strip() for row in rows] for column in study.columns]
    derivatives = "".join(f"\n    {_list_of(column, '    ', progress)}," for column in columns[VALUE + 1 :])
    perturbed = any(delta != "0" for delta in deltas)
    data = [
        f"nodes = {_list_of(columns[NODE], '', progress)}",
        f"values = {_list_of(columns[VALUE], '', progress)}",
        f"derivatives = [{derivatives}\n]" if derivatives else "derivatives = []",
        f"deltas = {_list_of(deltas, '', progress)}" if perturbed else "deltas = ['0'] * len(nodes)",
        f"formula = {study.formula!r}",
        "problem = Problem(nodes, values, derivatives)",
    ]
    return "\n".join([_HEAD, *data, "", *lines]) + "\n"
