"""What the tasks share: progress, cancellation, and packed tables in and out."""

from __future__ import annotations

import dataclasses
import logging
import os
from typing import Any, TypeVar

from newtonhra.arithmetic import ExactVector, exact_text, to_exact
from newtonhra.errors import Cancelled, InputError
from newtonhra.extras import require
from newtonhra.output import Table
from newtonhra.problem import decimal_grid
from newtonhra.questions import CurveQuestion
from newtonhra.reading import DataTable, ReadOptions

from .packing import DATA, RESULT, Packed, pack_table, source_of, unpack_data
from .points import listed_points

require("workflow", "Running NewtonGUI's tasks")

from ewokscore import TaskWithProgress  # noqa: E402

__all__ = ["CurveTask", "EngineTask", "FileTask"]

_log = logging.getLogger("newtongui.workflow")
_DEFAULT_POINTS = 201
_Asked = TypeVar("_Asked", bound=CurveQuestion)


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
            return unpack_data(packed, ReadOptions(values=needs_values), self.report)
        data = unpack_data(packed)
        if needs_values and not data.y_texts:
            raise InputError("These data are nodes only, and this task needs values too.")
        return data

    def warn(self, warnings: tuple[str, ...]) -> None:
        for warning in dict.fromkeys(warnings):
            _log.warning("%s", warning)

    def answer(self, table: Table, source: Packed | None = None) -> Packed:
        """The table packed, with the name of the file that it comes from."""
        told = self.get_input_values().get("data") or {}
        self.warn(tuple(warning for warning in table.warnings if warning not in told.get("warnings", ())))
        return pack_table(table, self.report) | (source_of(told) if source is None else source)


class FileTask(EngineTask, register=False):
    """A task that reads a file."""

    def stamp(self) -> object:
        """The state of the file."""
        path = self.inputs.path
        if not (isinstance(path, str | os.PathLike) and os.path.isfile(path)):
            return None
        status = os.stat(path)
        return os.fsencode(os.path.realpath(path)), status.st_size, status.st_mtime_ns

    def read_options(self, **derived: Any) -> ReadOptions:
        given = self.get_input_values()
        table, widths = given["table_number"], ",".join(given["widths"] or ())
        given |= {"table": int(table) if str(table).isdecimal() else table, "widths": widths, **derived}
        names = (field.name for field in dataclasses.fields(ReadOptions))
        return ReadOptions(**{name: given[name] for name in names if name in given})


class CurveTask(EngineTask, register=False):
    """A task that asks a question about the curve through its data."""

    def curve_data(self, needs_values: bool = True) -> DataTable:
        data = self.data(needs_values)
        breaks = {*data.breaks, *map(data.point, self.inputs.breaks or ())}
        return dataclasses.replace(data, breaks=tuple(sorted(breaks)))

    def question(self, kind: type[_Asked], data: DataTable, span_by_default: bool = False) -> _Asked:
        given = self.get_input_values()
        listed = listed_points(data, given.get("at"), given.get("points"))
        grid = given.get("grid") and [
            x if isinstance(x, str) else exact_text(to_exact(x)) for x in given["grid"]
        ]
        asked = kind.of(given | {"at": None, "listed": listed, "grid": grid})
        if span_by_default and not asked.has_points:
            span = decimal_grid(*data.nodes().span, _DEFAULT_POINTS if len(data) > 1 else 1)
            return dataclasses.replace(asked, listed=ExactVector(span))
        if listed is not None and not (len(listed) or asked.grid or asked.step):
            raise InputError("The list of points is empty.")
        return asked
