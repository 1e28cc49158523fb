"""The options of ``newtonhra batch``: its own, mixed with those of the command that it repeats."""

from __future__ import annotations

import argparse
from collections.abc import Sequence

from ..parser import BATCH_SUMMARY, Parser, build_parser
from ..pool_options import add_pool_options
from . import running

__all__ = ["parse_batch"]

_COMMANDS = (
    *("coefficients", "lookup", "surface", "evaluate", "table", "roots", "integrate", "check"),
    *("bd", "inverse", "singular-values", "compare", "perturb"),
)

_EPILOG = """Each FILE may be a pattern with * and ?, or a folder, which stands for the files in it.
Any other option is the command's own: see 'newtonhra COMMAND --help'.
The result for NAME.txt is FOLDER/NAME-COMMAND.csv, and
FOLDER/summary.csv has a row for each file. A bad file is reported and the rest go on; the exit
status is then 1.

examples:
  newtonhra batch runs/*.csv -o results
  newtonhra batch runs -o results --command evaluate --window 8 --grid 0 100 201"""


def parse_batch(arguments: Sequence[str]) -> argparse.Namespace:
    parser = Parser(
        prog="newtonhra batch",
        usage="%(prog)s FILE [FILE ...] -o FOLDER [--command COMMAND] [options]",
        description=f"{BATCH_SUMMARY.capitalize()}.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("-o", "--output", dest="folder", metavar="FOLDER", required=True, help="made if it does not exist")
    listed = f"{', '.join(_COMMANDS)} (default: {_COMMANDS[0]})"
    add("--command", metavar="COMMAND", choices=_COMMANDS, default=_COMMANDS[0], help=listed)
    add_pool_options(add, "the files")
    own, rest = parser.parse_known_args(arguments)

    # The command takes one FILE, and leaves the others over with any option that it does not know.
    options, others = build_parser().parse_known_args([own.command, *rest])
    files = [options.file, *others]
    if "-" in (*files, getattr(options, "at_file", None)):
        parser.error("a batch reads files, not standard input")
    if unknown := [text for text in others if text.startswith("-")]:
        parser.error(f"the command {own.command} has no option {unknown[0]}; choose another with --command")
    return argparse.Namespace(**vars(options) | vars(own) | {"files": files, "run": running.run})
