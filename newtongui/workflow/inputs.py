"""The inputs of each task. Ewoks validates against these, and the canvas shows their descriptions."""

from decimal import Decimal
from fractions import Fraction
from os import PathLike, fspath
from typing import Annotated, Any

from ewokscore.model import BaseInputModel
from pydantic import BeforeValidator, Field

from newtonhra.arithmetic import exact_text, to_exact

__all__ = [
    "CompareMethodsInputs",
    "EvaluateInputs",
    "GenerateNodesInputs",
    "InterpolateInputs",
    "LookupInputs",
    "MatrixAnalysisInputs",
    "PerturbationStudyInputs",
    "ReadTableInputs",
    "StretchInputs",
    "SurfaceInputs",
    "WriteCsvInputs",
]


def _kept_exact(number: Any) -> Any:
    """Pydantic would round these to floats."""
    if isinstance(number, bool) or not isinstance(number, str | int | float | Fraction | Decimal):
        raise ValueError(f"{number!r} is not a number")
    return exact_text(to_exact(number)) if isinstance(number, Fraction | Decimal) else number


def _listed(given: Any) -> Any:
    """One item may stand for a list of one."""
    if hasattr(given, "tolist"):
        given = given.tolist()
    return given if isinstance(given, list | tuple) else [given]


def _paired(given: Any) -> Any:
    """A list of pairs, or one flat list in which each two make a pair."""
    items = _listed(given)
    is_flat = not any(isinstance(item, list | tuple) for item in items)
    return [items[k : k + 2] for k in range(0, len(items), 2)] if is_flat else items


def _as_text(given: Any) -> Any:
    """``ewoks execute -p formula=1`` sends a number."""
    if isinstance(given, PathLike):
        return fspath(given)
    if isinstance(given, Fraction | Decimal):
        return exact_text(to_exact(given))
    return str(given) if type(given) in (int, float) else given


Number = Annotated[str | int | float, BeforeValidator(_kept_exact)]
Numbers = Annotated[list[Number], BeforeValidator(_listed)]
Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[list[Text], BeforeValidator(_listed)]
Columns = Annotated[list[str | int], BeforeValidator(_listed)]
Pairs = Annotated[list[Annotated[list[Text], Field(min_length=2, max_length=2)]], BeforeValidator(_paired)]

_ORDER = "The order of the rows: given, increasing, decreasing or leja."
_BREAKS = "Jumps or kinks that no polynomial crosses. Two rows at one are its two sides."
_WINDOW = "The neighbouring rows in each polynomial: auto, all, or their number."
_PRECISION = "The values' ±, or exact. Without it, their last digits and noise."
_POINTS = "A table of points: its column named like the nodes, else its first."
_SEED = "Decides the random numbers."


def _optional(description: str, **limits: Any) -> Any:
    return Field(None, description=description, **limits)


class _FileInputs(BaseInputModel):
    path: Text | None = _optional("A text table, a workbook (xlsx, xls, ods) or a .npy file.")
    table: dict | None = _optional("A table to take the columns from, where no path is given.")
    sheet: Text | None = _optional("The workbook's sheet, by name or number.")
    table_number: int | str | None = _optional("Which of several tables in the file: from 1, or by title.")
    first_line: int | None = _optional("The first line to read.", ge=1)
    last_line: int | None = _optional("The last line to read.", ge=1)
    encoding: str | None = _optional("Such as utf-8, utf-16 or cp1252.")
    delimiter: str | None = _optional("comma, semicolon, tab, bar, space, or one character.")
    widths: Texts | None = _optional("The characters that each column takes, in place of a delimiter.")
    decimal: str | None = _optional("The decimal mark: point or comma.")
    thousands: str | None = _optional("Between thousands: none, comma, point, space or apostrophe.")
    missing: Texts | None = _optional("Further texts that mark a missing value, such as -999.")


class ReadTableInputs(_FileInputs):
    x: str | int | None = _optional("The column of nodes, by name or by number from 1.")
    y: Columns | None = _optional("The columns of values.")
    all_columns: bool = Field(False, description="Take every column of numbers as values.")
    dy: Columns | None = _optional("The columns of first, second, ... derivatives.")
    x_uncertainty_column: str | int | None = _optional("The column of the nodes' uncertainties.")
    y_uncertainty_column: Columns | None = _optional("That of the values': one for all, or one for each.")
    breaks: Texts | None = _optional(_BREAKS)
    nodes_only: bool = Field(False, description="Read no values, for the tasks that need only nodes.")
    order: str = Field("given", description=_ORDER)
    header: bool | None = _optional("Whether the table's first line holds names.")
    transpose: bool | None = _optional("Whether the nodes run along a line, not down a column.")
    unfold: bool = Field(False, description="Read a table that is folded into columns such as 0, 1, ..., 9.")
    hidden_rows: str | None = _optional("For a sheet's hidden rows: use or skip.")
    date_order: str | None = _optional("The order in dates like 01/02/2024: dmy, mdy or ymd.")
    time_unit: str | None = _optional("The unit of nodes that are dates, from days to nanoseconds.")
    time_origin: Text | None = _optional("The date that becomes node 0.")


class GenerateNodesInputs(BaseInputModel):
    count: int = Field(21, ge=1, description="The number of nodes.")
    family: str = Field("equispaced", description="equispaced, chebyshev1, chebyshev2, legendre or random.")
    interval: Numbers = Field(["0", "1"], min_length=2, max_length=2, description="Its two ends.")
    formula: Text | None = _optional("The values, as in 1/(1+25*x^2). Without it, alternating integers.")
    order: str = Field("given", description=_ORDER)
    seed: int = Field(0, description=_SEED)


class _DataInputs(BaseInputModel):
    data: dict = Field(description="Nodes, values and any derivatives.")


class InterpolateInputs(_DataInputs):
    method: str = Field("auto", description="auto, recurrence, bidiagonal, dense or reference.")
    basis: str = Field("newton", description="newton, monomial or chebyshev.")
    digits: int | None = _optional("The number of correct digits to give, up to 1,000.", ge=1)
    interval: Numbers | None = _optional(
        "The two ends for the Chebyshev basis. Without it, the span of the nodes.", min_length=2, max_length=2
    )


class _CurveInputs(_DataInputs):
    window: Text | None = _optional(f"{_WINDOW} Without it, all.")
    log: str | None = _optional("Interpolate in the logarithm of x, y or xy.")
    period: Text | None = _optional("The values wrap by this much, as angles do by 360.")
    breaks: Texts | None = _optional(_BREAKS)
    max_gap: Text | None = _optional("No answer between rows further apart than this number or duration.")
    monotone: bool = Field(False, description="No overshoot: monotone between each two neighbouring rows.")
    precision: Text | None = _optional(_PRECISION)
    x_uncertainty: Text | None = _optional(
        "The nodes' standard uncertainty: a figure, 2%, ±0.05 or last-digit."
    )
    y_uncertainty: Text | None = _optional("The values' standard uncertainty, in the same forms.")
    uncertainty_limits: bool = Field(False, description="All the uncertainties are ± limits.")


class _PointInputs(_CurveInputs):
    at: Texts | None = _optional("Points, or dates if the nodes are dates.")
    points: dict | None = _optional(_POINTS)
    grid: Texts | None = _optional("A, B, M: M evenly spaced points from A to B.", min_length=3, max_length=3)
    step: Text | None = _optional("A point at each such step: a number, or a duration such as 60s.")
    start: Text | None = _optional("Where the steps start. Without it, the smallest node.")
    end: Text | None = _optional("Where the steps end. Without it, the largest node.")
    derivative: int = Field(0, ge=0, description="The order of the derivative; 0 gives the values.")


class EvaluateInputs(_PointInputs):
    at: Numbers | None = _optional("Points, or dates if the nodes are dates.")  # type: ignore[assignment]
    grid: Numbers | None = _optional(  # type: ignore[assignment]
        "A, B, M: M evenly spaced points from A to B.", min_length=3, max_length=3
    )


class LookupInputs(_PointInputs):
    window: Text | None = Field("auto", description=_WINDOW)
    extrapolate: bool = Field(False, description="Answer outside the table too.")
    where: Texts | None = _optional("In place of points: find every x at which the curve takes these values.")
    details: bool = Field(False, description="Also give the three parts of each error, and the rows taken.")
    language: str | None = _optional("Also give the curve as a formula: excel, python, c, latex or text.")
    cell: str = Field("A1", description="The cell that holds x in an Excel formula.")


class StretchInputs(_CurveInputs):
    between: Texts | None = _optional(
        "The two limits. Without them, the span of the nodes.", min_length=2, max_length=2
    )


class SurfaceInputs(_FileInputs):
    layout: str | None = _optional("grid, long, blocks or axes. Without it, worked out from the file.")
    x: str | int | None = _optional("In the long form, the column of x.")
    y: str | int | None = _optional("In the long form, the column of y.")
    z: str | int | None = _optional("The column of values in the long form, or the table's title.")
    window: Text = Field("auto", description="The neighbours along each axis: auto, all, or their number.")
    log: str | None = _optional("The logarithmic scales, with z for the values: x, xz, xyz, ...")
    precision: Text | None = _optional(_PRECISION)
    at: Pairs | None = _optional("Points, each an x (a row's heading) and a y (a column's).")
    points: dict | None = _optional("A table of points: its columns named x and y, else its first two.")
    grid: list[int] | None = _optional("M, N: M × N evenly spaced points.", min_length=2, max_length=2)
    matrix: bool = Field(False, description="Give that grid as a two-way table, without the errors.")
    where: Pairs | None = _optional("In place of points, each a y and a value: find every x that gives it.")
    coefficients: bool = Field(False, description="In place of points, give the Newton coefficients.")
    derivative: list[int] | None = _optional("The orders in x and in y.", min_length=2, max_length=2)
    parts: bool = Field(False, description="Also give the three parts of each error.")


class MatrixAnalysisInputs(_DataInputs):
    quantity: str = Field("singular-values", description="singular-values, bd, inverse or matrix.")
    method: str = Field("auto", description="auto, bidiagonal, reference, and dense or, for bd, plain.")
    flipped: bool = Field(False, description="For bd: give BD(L·J), which is positive for decreasing nodes.")


class CompareMethodsInputs(_DataInputs):
    tasks: Texts | None = _optional(
        "Any of coefficients, bd, inverse and singular-values. Without it, all but bd.", min_length=1
    )
    methods: Texts | None = _optional("The methods to run. Without it, all.", min_length=1)
    timings: bool = Field(True, description="Include the seconds, which differ from run to run.")


class PerturbationStudyInputs(_PointInputs):
    theta: Number | None = _optional("θ, the largest relative change |δ| of a node. Without it, 1e-10.")
    pattern: str = Field("random", description="How the δ are chosen: random, alternating, single or worst.")
    row: int = Field(1, ge=1, description="The node that the pattern single moves, from 1.")
    deltas: Numbers | None = _optional("The δ of each node, instead of θ and a pattern.")
    absolute: bool = Field(False, description="Move each number t to t + δ, not to t(1 + δ).")
    value_theta: Text | None = _optional("Move the values too, in the same pattern and by at most this.")
    value_deltas: Numbers | None = _optional("The δ of each value.")
    effect: str | None = _optional("Give the change of: curve, coefficients, singular-values; or pieces.")
    integral: Pairs | None = _optional("The limits of integrals, whose uncertainty is wanted.")
    where: Texts | None = _optional("Values, for the uncertainty of each x at which the curve takes them.")
    coefficients: str | None = _optional("A basis, for the uncertainty of the coefficients.")
    budget: bool = Field(False, description="Give what each row adds to the uncertainty of one result.")
    covariance: bool = Field(False, description="Give the covariance of the results.")
    coverage: Text | None = _optional("The probability that a band holds its result. Without it, 0.95.")
    curves: int | None = _optional("With samples, give this many sample curves.", ge=1)
    samples: int = Field(1, ge=1, description="The number of random samples.")
    seed: int = Field(0, ge=0, description=_SEED)
    scheduler: str | None = _optional("A Dask scheduler for the samples, as tcp://HOST:PORT.")
    workers: int | None = _optional("Use only this many cores, or workers of the cluster.", ge=1)


class WriteCsvInputs(BaseInputModel):
    table: dict = Field(description="The data or the result to write.")
    path: Text = Field(
        min_length=1, description="The file; .xlsx makes a workbook. It is written whole or not at all."
    )
    decimal_comma: bool = Field(False, description="Write decimal commas and semicolons.")
    spreadsheet: bool = Field(False, description="Write CSV that Excel opens rightly.")
