"""What the tasks share: progress, cancellation, and packed tables in and out."""

from __future__ import annotations

import dataclasses
import logging
from typing import Any

from newtonhra.errors import Cancelled, InputError
from newtonhra.extras import require
from newtonhra.output import Table
from newtonhra.reading import DataTable, ReadOptions

from .packing import DATA, RESULT, Packed, pack_table, source_of, unpack_data

require("workflow", "Running NewtonGUI's tasks")

from ewokscore import TaskWithProgress  # noqa: E402

__all__ = ["EngineTask"]

_log = logging.getLogger("newtongui.workflow")


class EngineTask(TaskWithProgress, register=False):  # type: ignore[call-arg]
    def __init_subclass__(cls, **declaration: Any):
        """Ewoks has no type hints, so this says that a task declares its inputs and outputs by keyword."""
        super().__init_subclass__(**declaration)

    def __init__(self, *arguments: Any, **options: Any):
        # Ewoks' constructor asks for this once it has the inputs, and hashes the outputs with it.
        nonce = super().class_nonce()
        self.class_nonce = lambda: (nonce, self.stamp())
        super().__init__(*arguments, **options)
        del self.class_nonce
        # This pins the hash. Validation would change it between the look-up of a result and its storing.
        self.output_variables.cleanup_references()

    def stamp(self) -> object:
        """Ewoks may reuse a stored result only if this is the same, as well as the inputs."""
        return None

    def cancel(self) -> None:
        self.cancelled = True

    def report(self, fraction: float, stage: str) -> None:
        """The engine's progress argument."""
        if self.cancelled:
            raise Cancelled("The task was cancelled.")
        self.progress = int(100 * min(max(fraction, 0.0), 1.0))

    def data(self, needs_values: bool = True) -> DataTable:
        packed = self.inputs.data
        if packed.get("role") == RESULT:
            raise InputError(
                "This is a table of results, not of nodes and values. Connect the output named data, "
                "or choose this table's columns with the task that reads a table."
            )
        if packed.get("role") != DATA:
            data = unpack_data(packed, ReadOptions(values=needs_values), self.report)
            self.warn(data.warnings)
            return data
        data = unpack_data(packed)
        if needs_values and not data.y_texts:
            raise InputError("These data are nodes only, and this task needs values too.")
        return data

    def warn(self, warnings: tuple[str, ...]) -> None:
        for warning in dict.fromkeys(warnings):
            _log.warning("%s", warning)

    def result(self, table: Table, data: DataTable) -> Packed:
        """The table, with all that is known of how it came about."""
        self.warn(table.warnings)
        notes, warnings = data.notes + table.notes, data.warnings + table.warnings
        packed = pack_table(dataclasses.replace(table, notes=notes, warnings=warnings), self.report)
        return packed | source_of(self.inputs.data)
