"""What the verdict suggests, carried out on a study. No Qt."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from newtonhra.arithmetic import exact_text

from .contents import Study
from .curve_settings import CURVE_DEFAULTS, CURVE_KEY, curve_settings
from .written import as_date

if TYPE_CHECKING:
    from newtonhra.verdict import Remedy


def with_breaks(study: Study, nodes: Iterable[str]) -> Study:
    """With breaks at these nodes, beside those that were declared."""
    breaks = [
        *curve_settings(study).get("breaks", ()),
        *(as_date(study.axis, text.strip()) for text in nodes),
    ]
    return study.with_settings(CURVE_KEY, {"breaks": list(dict.fromkeys(breaks))})


def with_remedy(study: Study, rows: Sequence[int], remedy: Remedy) -> Study:
    """``rows`` are the editor's for each of the problem's."""
    from newtonhra.lookup import CurveOptions

    read = CurveOptions(**remedy.options)
    for name, text in remedy.options.items():
        if name == "breaks":
            study = with_breaks(study, map(exact_text, read.breaks))
        else:
            is_text = isinstance(CURVE_DEFAULTS[name], str)
            study = study.with_settings(CURVE_KEY, {name: text if is_text else getattr(read, name)})
    return study.with_excluded([range(rows[k], rows[k] + 1) for k in remedy.exclude_rows], True)
