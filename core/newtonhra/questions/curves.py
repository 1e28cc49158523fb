"""The curve that a question's settings give for a column of the table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from ..estimation import StatedUncertainty
from ..lookup import CurveOptions, build_curve
from ..progress import Progress
from ..reading import DataTable, SideColumn
from .asked import CurveQuestion


def curve_options(asked: CurveQuestion, column: DataTable) -> CurveOptions:
    """``column`` is the table of one column of values: ``data.only(k)``."""
    precision, x_figure = asked.precision, asked.x_uncertainty
    if column.time_axis and x_figure and x_figure[-1].isalpha() and x_figure.lstrip("±+-/")[:1].isdigit():
        length = x_figure.lstrip("±+-/")
        x_figure = x_figure.removesuffix(length) + str(_distance(column, length, "uncertainty of the nodes"))
    return CurveOptions(
        window=asked.window,
        log=asked.log,
        period=_number(column, asked.period),
        breaks=column.breaks,
        max_gap=asked.max_gap and _distance(column, asked.max_gap, "longest gap"),
        monotone=asked.monotone,
        precision=_number(column, precision),
        extrapolate=asked.extrapolate,
        node_uncertainty=_stated(asked, "x", _number(column, x_figure), column.x_uncertainty),
        value_uncertainty=_stated(
            asked, "y", _number(column, asked.y_uncertainty), next(iter(column.y_uncertainties), None)
        ),
    )


def curve_of(asked: CurveQuestion, data: DataTable, column: int, progress: Progress) -> Any:
    return build_curve(data.problem(column), curve_options(asked, data.only(column)), progress=progress)


def named_curves(asked: CurveQuestion, data: DataTable, progress: Progress) -> Iterator[tuple[str, Any]]:
    """Each column's curve in turn. It holds neither the file's text nor the curves that it has given."""
    names = data.y_names
    waiting = [(data.problem(k), curve_options(asked, data.only(k))) for k in range(len(names))]

    def build(name: str) -> tuple[str, Any]:
        try:
            return name, build_curve(*waiting.pop(0), progress=progress)
        except InputError as error:
            raise type(error)(f"{name}: {error}" if len(names) > 1 else error) from None

    return map(build, names)


def _number(data: DataTable, text: str | None) -> str | None:
    """An option may have a decimal comma where the file has them."""
    return text.replace(",", ".") if text and data.decimal == "," else text


def _distance(data: DataTable, text: str, what: str) -> Any:
    try:
        return data.step(text)
    except InputError as error:
        raise type(error)(str(error).replace("The step", f"The {what}", 1)) from None


def _stated(asked: CurveQuestion, axis: str, figure: str | None, column: SideColumn | None) -> Any:
    if figure is not None and column is not None:
        raise InputError(f"Give --{axis}-uncertainty or --{axis}-uncertainty-column, not both.")
    size = figure if column is None else column.texts
    return None if size is None else StatedUncertainty(size, asked.uncertainty_limits)
