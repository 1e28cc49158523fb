"""How far the values between the cells of a two-way table can be trusted, for the status line. No Qt."""

from __future__ import annotations

import numpy as np

from newtonhra.arithmetic import WideArray
from newtonhra.output import bound_text, display_text
from newtonhra.progress import Progress
from newtonhra.verdict import Trust

from ..study import Study
from .source import EMPTY_HINT, Source, source_of

_NOTICEABLE, _USELESS = 0.01, 0.2
"""Errors, as shares of the range of the values."""


def assess_study(study: Study, progress: Progress) -> Trust:
    source = source_of(study)
    if source.is_blank:
        return Trust("muted", EMPTY_HINT, ())
    return source.shared("verdict", lambda: _assess(source, progress), progress)


def _assess(source: Source, progress: Progress) -> Trust:
    surface, left_out = source.surface(progress), source.usable(progress).warnings
    problem = surface.problem
    middles = surface.on_grid(surface.middles(0), surface.middles(1), progress=progress)
    served = np.flatnonzero(~middles.declined)
    if not len(served):
        return Trust(
            "caution", "No four neighbouring cells have values, so there is nothing between them.", left_out
        )
    errors = middles.error_estimates[served]
    ranks = np.argsort(errors.log10())
    typical, worst, place = errors[ranks[len(ranks) // 2]], errors[ranks[-1]], int(served[ranks[-1]])
    x_name, y_name, name = problem.names
    headline = (
        f"Between the cells, {name} is typically good to ±{bound_text(typical)}. "
        f"The largest estimate found is ±{bound_text(worst)}, "
        f"near {x_name} = {display_text(middles.x[place])}, {y_name} = {display_text(middles.y[place])}."
    )
    values = problem.values.wide
    spread = WideArray.of(values.max()) - values.min() or WideArray.of(problem.values.largest)
    is_weak = any(middles.notes[int(index)] for index in served[:: len(served) // 50 + 1])
    level = "caution" if worst > spread * _NOTICEABLE or left_out or is_weak else "good"
    details = [
        f"These are estimates of the whole error, in the middle of {len(served):,} cells. "
        "They add those of interpolation, of the values' last digits or noise, and of arithmetic.",
        *left_out,
    ]
    if is_weak:
        details.append(
            "Some rows or columns have fewer than four values in a line, so their estimates are weak."
        )
    if holes := int(problem.holes.sum()):
        details.append(f"Blank cells: {holes:,}. No value is given in the cells around them.")
    if level != "good":
        details.append(
            "The map of the estimated error shows where. A log scale or other neighbours may help."
        )
    return Trust("poor" if typical > spread * _USELESS else level, headline, tuple(details))
