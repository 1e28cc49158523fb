"""The options that say at which points a curve is asked."""

from __future__ import annotations

from argparse import ArgumentParser


def add_point_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group(
        "the points", "A point may be a date if the nodes are dates."
    ).add_argument
    add("--at", metavar="X", action="append", help="a point; repeatable")
    add("--at-file", metavar="F", help="a file of points")
    add("--grid", nargs=3, metavar=("A", "B", "M"), help="M evenly spaced points from A to B")
    add("--step", metavar="H", help="a point every H: a number in the nodes' unit, or a duration such as 60s")
    add("--from", dest="start", metavar="A", help="where the steps start (default: the smallest node)")
    add("--to", dest="end", metavar="B", help="where they end (default: the largest node)")
    add("--derivative", metavar="K", type=int, default=0, help="the K-th derivative in place of the value")
