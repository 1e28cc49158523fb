"""Ewoks graphs of this package's tasks, as JSON. It needs no Ewoks."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping
from typing import Any

from newtonhra.output import atomic_write

__all__ = ["DATA_NODE", "Graph"]

_TASKS = "newtongui.workflow.tasks"
DATA_NODE = "data"
_RESULTS = {
    "Interpolate": "coefficients",
    "Evaluate": "evaluation",
    "MatrixAnalysis": "result",
    "CompareMethods": "comparison",
    "PerturbationStudy": "study",
    "Lookup": "lookup",
    "Surface": "surface",
}


class Graph:
    """Sources of data, and analyses of them that each write a CSV file."""

    def __init__(self, name: str, label: str, decimal_comma: bool = False):
        self._name, self._label, self._decimal_comma = name, label, decimal_comma
        self._nodes: list[dict[str, Any]] = []
        self._links: list[dict[str, Any]] = []

    def add_data(self, table: Mapping[str, Any], name: str = DATA_NODE) -> None:
        self._add_node(name, "ReadTable", {"table": table})

    def add(self, name: str, task: str, source: str | None = DATA_NODE, **inputs: Any) -> None:
        """An analysis whose result goes to ``GRAPH-NAME.csv``. Inputs that are ``None`` are left out."""
        self._add_node(name, task, inputs)
        if source is not None:
            self._add_link(source, "data", name, "data")
        writing = {"path": f"{self._name}-{name}.csv", "decimal_comma": self._decimal_comma or None}
        self._add_node(f"write-{name}", "WriteCsv", writing)
        self._add_link(name, _RESULTS[task], f"write-{name}", "table")

    def _add_node(self, name: str, task: str, inputs: Mapping[str, Any]) -> None:
        defaults = [{"name": key, "value": value} for key, value in inputs.items() if value is not None]
        self._nodes.append(
            {
                "id": name,
                "task_type": "class",
                "task_identifier": f"{_TASKS}.{task}",
                "default_inputs": defaults,
            }
        )

    def _add_link(self, source: str, output: str, target: str, name: str) -> None:
        mapping = [{"source_output": output, "target_input": name}]
        self._links.append({"source": source, "target": target, "data_mapping": mapping})

    def save(self, path: str | os.PathLike[str]) -> None:
        head = {"id": self._name, "label": self._label, "schema_version": "1.2"}
        with atomic_write(path) as stream:
            # Escaped to ASCII, because Ewoks reads a graph in the encoding of the locale.
            json.dump({"graph": head, "nodes": self._nodes, "links": self._links}, stream, indent=2)
            stream.write("\n")
