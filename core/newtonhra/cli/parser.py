"""The parser of all commands. Each module of commands adds its own."""

from __future__ import annotations

import argparse
import importlib
import re
from typing import Any, NoReturn

from .. import __version__

_MODULES = {
    "lookup_command": ("lookup",),
    "curve_commands": ("check", "expression", "evaluate", "roots", "integrate"),
    "surface_command": ("surface",),
    "perturb_command": ("perturb",),
    "paper_commands": (
        "coefficients",
        "table",
        "bd",
        "inverse",
        "singular-values",
        "compare",
        "paper",
        "generate",
    ),
}

_DESCRIPTION = """Polynomial interpolation: every number is accurate, or says how inaccurate it may be.
Results are CSV on standard output. Notes, warnings and progress go to standard error."""

BATCH_SUMMARY = "run one command on many files, into one folder with a summary"

_EXAMPLES = """examples:
  newtonhra lookup table.csv --at 101.3
  newtonhra lookup orbit.csv --all-columns --step 60s -o resampled.csv
  newtonhra check table.csv --window auto
  newtonhra coefficients table.csv
  newtonhra generate 21 --interval -1 1 --formula '1/(1+25*x^2)' | newtonhra compare -

Run 'newtonhra COMMAND --help' for a command's options."""


class Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any):
        super().__init__(allow_abbrev=False, **settings)
        # argparse itself takes -1e-3 and -1/3 for unknown options.
        self._negative_number_matcher = re.compile(r"-[.,]?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"newtonhra: error: {message}. See '{self.prog} --help'.\n")


def build_parser(command: str = "") -> argparse.ArgumentParser:
    """For a known ``command``, only its own module is loaded."""
    layout = argparse.RawDescriptionHelpFormatter
    parser = Parser(prog="newtonhra", description=_DESCRIPTION, epilog=_EXAMPLES, formatter_class=layout)
    parser.add_argument("--version", action="version", version=f"newtonhra {__version__}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in [name for name, commands in _MODULES.items() if command in commands] or _MODULES:
        importlib.import_module(f"{__package__}.{module}").add_commands(subparsers)
    subparsers.add_parser("batch", help=BATCH_SUMMARY)  # only listed here: its folder parses it
    return parser
