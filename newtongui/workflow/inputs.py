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
    "MatrixAnalysisInputs",
    "PerturbationStudyInputs",
    "ReadTableInputs",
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


def _as_text(given: Any) -> Any:
    """``ewoks execute -p formula=1`` sends a number."""
    if isinstance(given, PathLike):
        return fspath(given)
    return str(given) if type(given) in (int, float) else given


Number = Annotated[str | int | float, BeforeValidator(_kept_exact)]
Numbers = Annotated[list[Number], BeforeValidator(_listed)]
Text = Annotated[str, BeforeValidator(_as_text)]
Texts = Annotated[list[Text], BeforeValidator(_listed)]
Columns = Annotated[list[str | int], BeforeValidator(_listed)]

_ORDER = "The order of the rows: given, increasing, decreasing or leja."
_SEED = "Decides the random numbers."


def _optional(description: str, **limits: Any) -> Any:
    return Field(None, description=description, **limits)


class ReadTableInputs(BaseInputModel):
    path: Text | None = _optional("A text table, a workbook (xlsx, xls, ods) or a .npy file.")
    table: dict | None = _optional("A table to take the columns from, where no path is given.")
    x: str | int | None = _optional("The column of nodes, by name or by number from 1.")
    y: str | int | None = _optional("The column of values.")
    dy: Columns | None = _optional("The columns of first, second, ... derivatives.")
    nodes_only: bool = Field(False, description="Read no values, for the tasks that need only nodes.")
    order: str = Field("given", description=_ORDER)
    sheet: str | int | None = _optional("The workbook's sheet, by name or number.")
    table_number: int | None = _optional("Which of several tables in the file, from 1.", ge=1)
    first_line: int | None = _optional("The first line to read.", ge=1)
    last_line: int | None = _optional("The last line to read.", ge=1)
    header: bool | None = _optional("Whether the table's first line holds names.")
    transpose: bool | None = _optional("Whether the nodes run along a line, not down a column.")
    encoding: str | None = _optional("Such as utf-8, utf-16 or cp1252.")
    delimiter: str | None = _optional("comma, semicolon, tab, bar, space, or one character.")
    decimal: str | None = _optional("The decimal mark: point or comma.")
    thousands: str | None = _optional("Between thousands: none, comma, point, space or apostrophe.")
    missing: Texts | None = _optional("Further texts that mark a missing value, such as -999.")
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


class EvaluateInputs(_DataInputs):
    at: Numbers | None = _optional("Points, or dates if the nodes are dates.")
    points: dict | None = _optional("A table of points: its column named like the nodes, else its first.")
    grid: Numbers | None = _optional(
        "A, B, M: M evenly spaced points from A to B.", min_length=3, max_length=3
    )
    derivative: int = Field(0, ge=0, description="The order of the derivative; 0 gives the values.")
    window: int | None = _optional("Each point uses only this many nearest nodes.", ge=1)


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


class PerturbationStudyInputs(_DataInputs):
    theta: Number | None = _optional("θ, the largest relative change |δ| of a node. Without it, 1e-10.")
    pattern: str = Field("random", description="How the δ are chosen: random, alternating, single or worst.")
    row: int = Field(1, ge=1, description="The node that the pattern single moves, from 1.")
    deltas: Numbers | None = _optional("The δ of each node, instead of θ and a pattern.")
    samples: int = Field(1, ge=1, description="The number of random samples.")
    seed: int = Field(0, ge=0, description=_SEED)
    scheduler: str | None = _optional("A Dask scheduler for the samples, as tcp://HOST:PORT.")
    workers: int | None = _optional("Use only this many cores, or workers of the cluster.", ge=1)


class WriteCsvInputs(BaseInputModel):
    table: dict = Field(description="The data or the result to write.")
    path: Text = Field(min_length=1, description="The file. It is written whole or not at all.")
    decimal_comma: bool = Field(False, description="Write decimal commas and semicolons.")
