"""The options that shape a curve."""

from __future__ import annotations

from argparse import ArgumentParser

from ..lookup import LOG_SCALES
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
