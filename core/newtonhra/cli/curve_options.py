"""The options that shape a curve, and the curve that they give for a column of the table."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import Any

from ..errors import InputError
from ..estimation import StatedUncertainty
from ..lookup import LOG_SCALES, CurveOptions, build_curve
from ..progress import Progress
from ..reading import DataTable, SideColumn
from .input_options import add_curve_columns


def add_curve_options(parser: ArgumentParser, window: str = "all") -> None:
    """``window`` is the command's default."""
    group = parser.add_argument_group("the curve")
    add = group.add_argument
    add(
        "--window",
        metavar="auto|all|K",
        default=None if window == "all" else window,
        help=f"the neighbouring rows in each polynomial: chosen for you, all or K (default: {window})",
    )
    add("--log", choices=LOG_SCALES, help="interpolate in the logarithm of x, of y or of both")
    add("--period", metavar="P", help="the values wrap by P, as angles do by 360")
    add("--max-gap", metavar="G", help="no answer between rows further apart than G, a number or a duration")
    add("--monotone", action="store_true", help="no overshoot: monotone between each two neighbouring rows")
    add("--extrapolate", action="store_true", default=None, help="answer outside the table too")
    add("--precision", metavar="E", help="the values' ±, or exact (default: their last digits and noise)")
    add_curve_columns(group)
    figures = "a figure, 2%%, +-0.05 for limits, or last-digit"
    add("--x-uncertainty", metavar="U", help=f"the standard uncertainty of the nodes: {figures}")
    add("--y-uncertainty", metavar="U", help="the same for the values")
    add("--uncertainty-limits", action="store_true", help="all the uncertainties are ± limits")


def curve_options(options: Namespace, column: DataTable) -> CurveOptions:
    """``column`` is the table of one column of values: ``data.only(k)``."""
    precision, x_figure = options.precision, options.x_uncertainty
    if column.time_axis and x_figure and x_figure[-1].isalpha() and x_figure.lstrip("±+-/")[:1].isdigit():
        length = x_figure.lstrip("±+-/")
        x_figure = x_figure.removesuffix(length) + str(_distance(column, length, "uncertainty of the nodes"))
    return CurveOptions(
        window=options.window,
        log=options.log,
        period=_number(column, options.period),
        breaks=column.breaks,
        max_gap=options.max_gap and _distance(column, options.max_gap, "longest gap"),
        monotone=options.monotone,
        precision=_number(column, precision),
        extrapolate=options.extrapolate,
        node_uncertainty=_stated(options, "x", _number(column, x_figure), column.x_uncertainty),
        value_uncertainty=_stated(
            options, "y", _number(column, options.y_uncertainty), next(iter(column.y_uncertainties), None)
        ),
    )


def curve_of(options: Namespace, data: DataTable, column: int, progress: Progress) -> Any:
    return build_curve(data.problem(column), curve_options(options, data.only(column)), progress=progress)


def named_curves(options: Namespace, data: DataTable, progress: Progress) -> Iterator[tuple[str, Any]]:
    """Each column's curve in turn. It holds neither the file's text nor the curves that it has given."""
    names = data.y_names
    waiting = [(data.problem(k), curve_options(options, data.only(k))) for k in range(len(names))]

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


def _stated(options: Namespace, axis: str, figure: str | None, column: SideColumn | None) -> Any:
    if figure is not None and column is not None:
        raise InputError(f"Give --{axis}-uncertainty or --{axis}-uncertainty-column, not both.")
    size = figure if column is None else column.texts
    return None if size is None else StatedUncertainty(size, options.uncertainty_limits)
