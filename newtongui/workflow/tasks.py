"""The Ewoks tasks. Their names, inputs and outputs are public: saved graphs depend on them."""

from __future__ import annotations

import dataclasses
import os
import uuid
from pathlib import Path
from typing import Any

from newtonhra import questions, tables
from newtonhra.arithmetic import quoted
from newtonhra.comparison import COMPARED_TASKS, compare
from newtonhra.errors import InputError
from newtonhra.formula import Formula
from newtonhra.interpolant import Interpolant
from newtonhra.limits import check_matrix_size, check_polynomial_size
from newtonhra.matrix import NewtonMatrix
from newtonhra.output import Table, csv_text, write_table
from newtonhra.problem import alternating_values, make_nodes, row_order
from newtonhra.progress import Progress
from newtonhra.questions import CurveQuestion, PerturbationQuestion, SurfaceQuestion
from newtonhra.reading import (
    TwoWayFile,
    read_pairs_text,
    read_table,
    read_two_way,
    read_two_way_text,
)

# First, since it says what to install where Ewoks is missing.
from .base import CurveTask, EngineTask, FileTask  # isort: skip
from . import inputs
from .packing import (
    DATA,
    TWO_WAY,
    Packed,
    pack_data,
    pack_two_way,
    source_of,
    unpack_data,
    unpack_table,
    unpack_two_way,
)

__all__ = [
    "CompareMethods",
    "Evaluate",
    "GenerateNodes",
    "Integrate",
    "Interpolate",
    "Lookup",
    "MatrixAnalysis",
    "PerturbationStudy",
    "ReadTable",
    "Roots",
    "Surface",
    "WriteCsv",
]

QUANTITIES = ("singular-values", "bd", "inverse", "matrix")
_SURFACE_GRID = (21, 21)


class ReadTable(FileTask, input_model=inputs.ReadTableInputs, output_names=["data"]):
    """Read nodes and values, exactly as written, from a file or from another task's table."""

    def run(self) -> None:
        given = self.inputs
        options = self.read_options(
            values=not given.nodes_only,
            x_uncertainty=given.x_uncertainty_column,
            y_uncertainty=given.y_uncertainty_column,
        )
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
            data = data.take(row_order(data.nodes(), given.order, self.report))
        self.outputs.data = pack_data(data) | source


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

        def compute(column: int, step: Progress) -> Table:
            p = Interpolant(data.problem(column), given.method)
            return tables.coefficient_table(p, given.basis, given.digits, given.interval, step)

        self.outputs.coefficients = self.answer(questions.stacked_columns(data, self.report, compute))
        self.outputs.data = pack_data(data) | source_of(given.data)


class Lookup(CurveTask, input_model=inputs.LookupInputs, output_names=["lookup", "expression"]):
    """Look values up between the rows, or find where a value is taken, each with its estimated error."""

    def run(self) -> None:
        given, data = self.inputs, self.curve_data()
        asked = self.question(CurveQuestion, data, span_by_default=not given.where)
        questions.check_lookup(asked)
        table = questions.lookup(asked, data, self.report)
        columns = range(len(data.y_names)) if given.language else ()
        formulas = [
            questions.formula(asked, data.only(k), given.language, given.cell, self.report) for k in columns
        ]
        notes = table.notes + tuple(note for formula in formulas for note in formula.notes)
        warnings = table.warnings + tuple(warning for formula in formulas for warning in formula.warnings)
        self.outputs.lookup = self.answer(dataclasses.replace(table, notes=notes, warnings=warnings))
        self.outputs.expression = "\n\n".join(formulas)


class Evaluate(CurveTask, input_model=inputs.EvaluateInputs, output_names=["evaluation"]):
    """Evaluate the interpolant or a derivative, with error bounds. By default at 201 points of its span."""

    def run(self) -> None:
        data = self.curve_data()
        asked = self.question(CurveQuestion, data, span_by_default=True)
        self.outputs.evaluation = self.answer(questions.evaluate(asked, data, self.report))


class Roots(CurveTask, input_model=inputs.StretchInputs, output_names=["roots"]):
    """Find the curve's real roots and extrema, each with its errors."""

    def run(self) -> None:
        data = self.curve_data()
        self.outputs.roots = self.answer(
            questions.roots(self.question(CurveQuestion, data), data, self.report)
        )


class Integrate(CurveTask, input_model=inputs.StretchInputs, output_names=["integral"]):
    """Integrate the curve, with the integral's errors."""

    def run(self) -> None:
        data = self.curve_data()
        table = questions.integral(self.question(CurveQuestion, data), data, self.report)
        self.outputs.integral = self.answer(table)


class Surface(FileTask, input_model=inputs.SurfaceInputs, output_names=["surface", "two_way"]):
    """Look values up in a two-way table, each with its estimated error. By default on a grid of 21 × 21."""

    def run(self) -> None:
        given, (found, source) = self.inputs, self._read()
        asked = SurfaceQuestion.of(self.get_input_values())
        if given.points is not None:
            pairs = read_pairs_text(csv_text(unpack_table(given.points)), found.table.names, self.report)
            asked = dataclasses.replace(asked, listed=(pairs.x, pairs.y))
        elif not (asked.at or asked.grid or asked.where or asked.coefficients):
            asked = dataclasses.replace(asked, grid=_SURFACE_GRID)
        questions.check_surface(asked)
        self.outputs.surface = self.answer(questions.surface(asked, found, self.report), source)
        self.outputs.two_way = pack_two_way(found.table) | source

    def _read(self) -> tuple[TwoWayFile, Packed]:
        given = self.inputs
        choices = self.read_options(), given.layout, given.z, self.report
        if given.path is not None:
            return read_two_way(given.path, *choices), {"source": os.path.abspath(given.path)}
        if given.table is None:
            raise InputError("There is nothing to read. Give a file's path, or a table.")
        if given.table.get("role") == TWO_WAY:
            return TwoWayFile((unpack_two_way(given.table),), "grid"), source_of(given.table)
        return read_two_way_text(csv_text(unpack_table(given.table)), *choices), source_of(given.table)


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
        self.outputs.result = self.answer(questions.with_remarks(table, data))


class CompareMethods(EngineTask, input_model=inputs.CompareMethodsInputs, output_names=["comparison"]):
    """Measure the error and the time of each method. One that fails says why, and the others go on."""

    def run(self) -> None:
        given, data = self.inputs, self.data()

        def compute(column: int, step: Progress) -> Table:
            chosen = given.tasks or COMPARED_TASKS
            return tables.comparison_table(compare(data.problem(column), chosen, given.methods, step))

        table = questions.stacked_columns(data, self.report, compute)
        if not given.timings:
            kept = {name: table.column(name) for name in table.names if name != "seconds"}
            table = Table.of(kept, table.notes, table.warnings)
        self.outputs.comparison = self.answer(table)


class PerturbationStudy(CurveTask, input_model=inputs.PerturbationStudyInputs, output_names=["study"]):
    """Propagate stated uncertainties; or move the nodes, and compare the change of BD(L) with its bound."""

    def run(self) -> None:
        self._check_choices()
        given = self.inputs
        pattern = None if given.pattern == "random" else given.pattern
        choices = PerturbationQuestion.of(self.get_input_values() | {"pattern": pattern})
        needs_values = given.points is not None or questions.is_about_uncertainty(choices)
        data = self.curve_data(needs_values or questions.moves_need_values(choices))
        asked = dataclasses.replace(self.question(PerturbationQuestion, data), pattern=pattern)
        if not questions.names_moves(asked):  # the data's own uncertainties then ask for their propagation
            columns: dict[str, Any] = {
                "x_uncertainty_column": data.x_uncertainty,
                "y_uncertainty_column": data.y_uncertainties,
            }
            asked = dataclasses.replace(asked, **columns)
        self.outputs.study = self.answer(questions.perturbation(asked, data, self.report))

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
            write_table(
                table,
                path,
                decimal_comma=self.inputs.decimal_comma,
                spreadsheet=self.inputs.spreadsheet,
                progress=self.report,
            )
        except OSError as error:
            raise InputError(f"Cannot write {path}: {error.strerror or error}.") from None
        self.outputs.path = str(path.absolute())
