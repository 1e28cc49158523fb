"""A verdict as a table."""

from __future__ import annotations

import shlex

from ..output import Table
from ..verdict import Finding, Trust

_FLAGS = {"breaks": "--break"}


def trust_table(trust: Trust) -> Table:
    """The headline, then each finding with its remedy and the options that apply it, then the details."""
    rows = [
        (trust.level, trust.headline, "verdict", None, None),
        *((trust.level, f.message, f.kind, f.remedy.label, _options(f)) for f in trust.findings),
        *((trust.level, detail, "detail", None, None) for detail in trust.details),
    ]
    return Table.from_rows(("level", "finding", "kind", "remedy", "options"), rows)


def _options(finding: Finding) -> str | None:
    """A word leads, since a spreadsheet would take a leading dash for a formula."""
    words = []
    for name, given in finding.remedy.options.items():
        for value in given if isinstance(given, tuple) else (given,):
            words += [_FLAGS.get(name, f"--{name.replace('_', '-')}"), value]
    return f"add {shlex.join(words)}" if words else None
