"""The Ewoks tasks. Their names, inputs and outputs are public: saved graphs depend on them."""

from __future__ import annotations

import dataclasses
import os
import uuid
from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path
from typing import Any

from newtonhra import tables
from newtonhra.arithmetic import ExactVector, quoted, to_exact
from newtonhra.comparison import COMPARED_TASKS, compare
from newtonhra.errors import InputError
from newtonhra.formula import Formula
from newtonhra.interpolant import Interpolant
from newtonhra.limits import check_matrix_size, check_point_count, check_polynomial_size
from newtonhra.lookup import interpolate
from newtonhra.matrix import NewtonMatrix
from newtonhra.output import Table, write_csv
from newtonhra.parallel import open_pool
from newtonhra.perturbation import DEFAULT_THETA, PerturbationModel, monte_carlo, pattern_deltas
from newtonhra.problem import alternating_values, decimal_grid, make_nodes, row_order
from newtonhra.reading import DataTable, Places, ReadOptions, TimeAxis, read_table

# First, since it says what to install where Ewoks is missing.
from .base import EngineTask  # isort: skip
from . import inputs
from .packing import DATA, pack_data, source_of, time_axis_of, unpack_data, unpack_table

__all__ = [
    "CompareMethods",
    "Evaluate",
    "GenerateNodes",
    "Interpolate",
    "MatrixAnalysis",
    "PerturbationStudy",
    "ReadTable",
    "WriteCsv",
]

QUANTITIES = ("singular-values", "bd", "inverse", "matrix")
DEFAULT_POINTS = 201


class ReadTable(EngineTask, input_model=inputs.ReadTableInputs, output_names=["data"]):
    """Read nodes and values, exactly as written, from a file or from another task's table."""

    def stamp(self) -> object:
        """The state of the file."""
        path = self.inputs.path
        if not (isinstance(path, str | os.PathLike) and os.path.isfile(path)):
            return None
        status = os.stat(path)
        return os.fsencode(os.path.realpath(path)), status.st_size, status.st_mtime_ns

    def run(self) -> None:
        given, options = self.inputs, self._options()
        if given.path is not None:
            data, source = (
                read_table(given.path, options, self.report),
                {"source": os.path.abspath(given.path)},
            )
        elif given.table is not None:
            is_settled = given.table.get("role") == DATA and not options.to_dict()
            data = unpack_data(given.table, None if is_settled else options, self.report)
            source = source_of(given.table)
        else:
            raise InputError("There is nothing to read. Give a file's path, or a table.")
        self.warn(data.warnings)
        if given.order != "given":
            data = _taken(data, row_order(data.nodes(), given.order, self.report))
        self.outputs.data = pack_data(data) | source

    def _options(self) -> ReadOptions:
        given = self.get_input_values()
        given |= {"table": given["table_number"], "values": not given["nodes_only"]}
        return ReadOptions(
            **{
                field.name: given[field.name]
                for field in dataclasses.fields(ReadOptions)
                if field.name in given
            }
        )


def _taken(data: DataTable, rows: list[int]) -> DataTable:
    def take(column: Any) -> Any:
        return tuple(column[row] for row in rows)

    assert isinstance(data.places, Places)
    return dataclasses.replace(
        data,
        x_texts=take(data.x_texts),
        y_texts=tuple(map(take, data.y_texts)),
        dy_texts=tuple(map(take, data.dy_texts)),
        places=Places(take(data.places.numbers), data.places.word),
    )


class GenerateNodes(EngineTask, input_model=inputs.GenerateNodesInputs, output_names=["data"]):
    """Make a standard set of nodes, with values from a formula or random alternating ones."""

    def run(self) -> None:
        given = self.inputs
        formula = None if given.formula is None else Formula(given.formula)
        low, high = given.interval
        texts = make_nodes(given.family, given.count, low, high, given.seed, self.report)
        nodes = [texts[row] for row in row_order(texts, given.order, self.report)]
        values = formula.texts(nodes, self.report) if formula else alternating_values(len(nodes), given.seed)
        self.outputs.data = {"role": DATA, "names": ["x", "y"], "columns": [nodes, values]}


class Interpolate(EngineTask, input_model=inputs.InterpolateInputs, output_names=["coefficients", "data"]):
    """Compute the interpolating polynomial's coefficients, each with a bound on its error."""

    def run(self) -> None:
        given, data = self.inputs, self.data()
        check_polynomial_size(len(data))
        p = Interpolant(data.problem(), given.method)
        table = tables.coefficient_table(p, given.basis, given.digits, given.interval, self.report)
        self.outputs.coefficients = self.result(table, data)
        self.outputs.data = pack_data(data) | source_of(given.data)


class Evaluate(EngineTask, input_model=inputs.EvaluateInputs, output_names=["evaluation"]):
    """Evaluate the interpolant or a derivative, with error bounds. By default at 201 points of its span."""

    def run(self) -> None:
        given, data = self.inputs, self.data()
        if given.window is None:
            check_polynomial_size(len(data))
        problem = data.problem()
        p = Interpolant(problem) if given.window is None else interpolate(problem, window=given.window)
        evaluation = p.evaluate(self._points(data), given.derivative, self.report)
        self.outputs.evaluation = self.result(tables.evaluation_table(evaluation), data)

    def _points(self, data: DataTable) -> ExactVector:
        given = self.inputs

        def point(item: Any, place: str) -> Fraction:
            try:
                return data.point(item) if isinstance(item, str) else to_exact(item)
            except InputError as error:
                raise type(error)(f"In {place}: {error}") from None

        points = [point(item, f"item {k} of at") for k, item in enumerate(given.at or (), 1)]
        if given.points is not None:
            listed = unpack_table(given.points)
            column = listed.names.index(data.x_name) if data.x_name in listed.names else 0
            cells = enumerate(listed.columns[column], 1)
            if column == 0 and (axis := time_axis_of(given.points)):
                points += _on_axis_of(data, axis, listed.columns[0])
            else:
                points += [point(cell, f"row {row} of the points") for row, cell in cells]
        if given.grid is not None:
            low, high, count = given.grid
            if not (str(count).isascii() and str(count).isdigit() and len(str(count)) < 19):
                raise InputError(f"The grid ends in a whole number of points, not in {quoted(str(count))}.")
            points += decimal_grid(point(low, "the grid"), point(high, "the grid"), int(count))
        if given.at is given.points is given.grid is None:
            points = decimal_grid(*data.nodes().span, DEFAULT_POINTS if len(data) > 1 else 1)
        if not points:
            raise InputError("The list of points is empty.")
        check_point_count(len(points))
        return ExactVector(points, "point")


def _on_axis_of(data: DataTable, axis: TimeAxis, counts: Iterable[Any]) -> list[Fraction]:
    """Dates that another table counted from its own origin, in its own unit."""
    if data.time_axis is None:
        raise InputError("The points are dates or times, and the nodes are plain numbers.")
    try:
        return [data.time_axis.rebased(to_exact(count), axis) for count in counts]
    except InputError as error:
        raise type(error)(f"The points cannot be used: {error}.") from None


class MatrixAnalysis(EngineTask, input_model=inputs.MatrixAnalysisInputs, output_names=["result"]):
    """Compute the Newton matrix L, its bidiagonal decomposition, its inverse or its singular values."""

    def run(self) -> None:
        quantity, method, flipped = self.inputs.quantity, self.inputs.method, self.inputs.flipped
        if quantity not in QUANTITIES:
            raise InputError(f"There is no quantity {quoted(quantity)}. Choose from {', '.join(QUANTITIES)}.")
        if flipped and quantity != "bd":
            raise InputError("Only the quantity bd can be flipped.")
        if quantity == "matrix" and method != "auto":
            raise InputError("The matrix itself is formed in one way only, so it takes no method.")
        data = self.data(needs_values=False)
        check_matrix_size(len(data))
        matrix = NewtonMatrix(data.nodes())
        if quantity == "singular-values":
            table = tables.singular_value_table(matrix.singular_values(method, self.report), self.report)
        elif quantity == "bd":
            table = tables.matrix_table(matrix.bd(method, flipped, self.report), self.report)
        elif quantity == "inverse":
            table = tables.matrix_table(matrix.inverse(method, self.report), self.report)
        else:
            table = tables.matrix_table(matrix.entries(self.report), self.report)
        self.outputs.result = self.result(table, data)


class CompareMethods(EngineTask, input_model=inputs.CompareMethodsInputs, output_names=["comparison"]):
    """Measure the error and the time of each method. One that fails says why, and the others go on."""

    def run(self) -> None:
        given, data = self.inputs, self.data()
        outcomes = compare(data.problem(), given.tasks or COMPARED_TASKS, given.methods, self.report)
        table = tables.comparison_table(outcomes)
        if not given.timings:
            kept = {name: table.column(name) for name in table.names if name != "seconds"}
            table = Table.of(kept, table.notes, table.warnings)
        self.outputs.comparison = self.result(table, data)


class PerturbationStudy(EngineTask, input_model=inputs.PerturbationStudyInputs, output_names=["study"]):
    """Move each node t to t(1 + δ), and compare the change of BD(L) with its bound."""

    def run(self) -> None:
        self._check_choices()
        given, data = self.inputs, self.data(needs_values=False)
        check_matrix_size(len(data))
        model = PerturbationModel(data.nodes())
        theta = DEFAULT_THETA if given.theta is None else given.theta
        if given.samples > 1:
            with open_pool(given.scheduler, given.workers, self.report) as pool:
                samples = monte_carlo(
                    model, theta, given.samples, given.seed, pool.progress, pool.workers, pool.executor
                )
            table = tables.sample_table(samples)
        else:
            deltas = given.deltas
            if deltas is None:
                deltas = pattern_deltas(model, given.pattern, theta, given.seed, given.row - 1, self.report)
            table = tables.perturbation_table(model.study(deltas, self.report))
        self.outputs.study = self.result(table, data)

    def _check_choices(self) -> None:
        given = self.inputs
        if given.deltas is not None and (given.theta, given.pattern, given.samples) != (None, "random", 1):
            raise InputError("The deltas give every δ, so they take no theta, pattern or samples.")
        if given.samples > 1 and given.pattern != "random":
            raise InputError(f"Only the pattern random has many samples, not {quoted(given.pattern)}.")
        if given.samples == 1 and given.scheduler is not None:
            raise InputError("A scheduler spreads many samples over a cluster, so it needs samples above 1.")


class WriteCsv(EngineTask, input_model=inputs.WriteCsvInputs, output_names=["path"]):
    """Write data or a result to a CSV file, with every digit."""

    def stamp(self) -> object:
        """Never the same: a stored result says only that the file was written once."""
        return uuid.uuid4().hex

    def run(self) -> None:
        table, path = unpack_table(self.inputs.table), Path(self.inputs.path)
        source = self.inputs.table.get("source", "")
        if os.path.isfile(source) and path.is_file() and path.samefile(source):
            raise InputError(f"The output {path} would overwrite the input. Choose another name.")
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            write_csv(table, path, decimal_comma=self.inputs.decimal_comma, progress=self.report)
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None
        self.outputs.path = str(path.absolute())
