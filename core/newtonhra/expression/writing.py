"""From a curve to its formula, and that formula's measured distance from the curve."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, WideArray, nearest_double, quoted
from ..errors import InputError, LimitError
from ..limits import MAX_PIECES
from ..output import bound_text
from ..progress import Progress, part_of
from .form import Branch, NestedForm, Piecewise, Scales, constant
from .languages import EXCEL_DIGITS, LANGUAGES, WRITERS, harmless

_SAMPLES = 500
_AT_A_TIME = 64
"""So few points come out of a curve correctly rounded, and need no compiled code."""
_DOUBTFUL = 1e-9


class Expression(str):
    """The text of a formula, with what is known of it."""

    error: float
    """The largest distance from the curve's own values that was measured, computing in doubles."""
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def write_expression(
    curve: Any,
    scales: Scales,
    language: str,
    between: tuple[Any, Any],
    names: tuple[str, str],
    cell: str,
    progress: Progress,
) -> Expression:
    if (language := str(language).lower()) not in LANGUAGES:
        raise InputError(f"There is no language {quoted(language)}. Choose from {', '.join(LANGUAGES)}.")
    if not re.fullmatch(r"\$?[A-Za-z]{1,3}\$?[1-9][0-9]{0,6}", cell):
        raise InputError(f"The cell that holds x is named like A1 or $B$2, not {quoted(cell)}.")
    open_ends = [is_open and limit is None for is_open, limit in zip(scales.open_ends, between, strict=True)]
    limits = [own if limit is None else limit for own, limit in zip(scales.limits, between, strict=True)]
    pieces = curve.pieces(limits, progress)
    if not pieces:
        raise InputError("The curve gives no answer between those limits, so it has no formula there.")
    if len(pieces) > MAX_PIECES:
        raise LimitError(
            f"A formula holds at most {MAX_PIECES:,} pieces, and this one needs {len(pieces):,}. Take a part "
            "of the table (--between A B)."
        )
    digits = EXCEL_DIGITS if language == "excel" else 17
    pieces = list(pieces)
    branches = _branches(curve, scales, pieces, open_ends, digits, progress)
    wrap = scales.wrap and (constant(scales.wrap[0], digits), constant(scales.wrap[1], digits))
    formula = Piecewise(branches, scales.log, wrap)
    WRITERS[language](formula, (), cell)  # what is too long is refused before it is measured

    error, size, count = _measured(curve, formula, pieces, progress)
    measure = f"In doubles it was within {bound_text(error)} of the curve itself, at {count:,} test points."
    x_name, y_name = (harmless(name) for name in names)
    found = Expression(
        WRITERS[language](formula, (f"f is {y_name}, and x is {x_name}.", measure), cell.upper())
    )
    found.error = error
    found.notes = (
        measure.replace("it was", "the formula was"),
        *[f"It reads x from the cell {cell.upper()}."] * (language == "excel"),
    )
    found.warnings = curve.warnings(progress)
    if not error <= _DOUBTFUL * size:
        found.warnings += (
            f"In doubles this formula is off by {bound_text(error)}. One with a few neighbouring rows "
            "(--window auto), or with x counted from the first node, loses fewer digits.",
        )
    return found


def _branches(
    curve: Any,
    scales: Scales,
    pieces: Sequence[Any],
    open_ends: Sequence[bool],
    digits: int,
    progress: Progress,
) -> list[Branch]:
    on_scales = scales.on_scales or curve.problem.take
    at_ends = curve.rows_used(ExactVector([piece.high for piece in pieces]), progress)
    branches = []
    if not open_ends[0]:
        branches.append(Branch(None, constant(pieces[0].low, digits)))
    elif "x" in scales.log:
        branches.append(Branch(None, 0.0, True))
    for k, (piece, following) in enumerate(zip(pieces, [*pieces[1:], None], strict=True)):
        step = part_of(progress, k, len(pieces), "Writing the pieces")
        form = NestedForm.of(on_scales(piece.rows), digits, bool(scales.log), step)
        if following is None and open_ends[1]:
            return [*branches, Branch(form)]
        is_last = following is None or following.low > piece.high
        holds_end = len(at_ends[k]) > 0 if following is None else np.array_equal(at_ends[k], piece.rows)
        if branches and branches[-1].form == form:
            branches.pop()
        branches.append(Branch(form, constant(piece.high, digits), holds_end))
        if is_last:
            branches.append(Branch(None, math.inf if following is None else constant(following.low, digits)))
    return branches


def _test_points(curve: Any, pieces: Sequence[Any]) -> Floats:
    """Doubles inside the pieces, at irregular places between the nodes."""
    nodes = curve.problem.nodes.rounded
    stretches: list[tuple[float, float]] = []
    for piece in pieces:
        low, high = nearest_double(piece.low), nearest_double(piece.high)
        inside = nodes[piece.rows][(nodes[piece.rows] > low) & (nodes[piece.rows] < high)]
        stretches += pairwise([low, *inside.tolist(), high])
    starts, ends = np.array(stretches)[
        np.unique(np.linspace(0, len(stretches) - 1, _SAMPLES).round().astype(int))
    ].T
    shares = 0.02 + 0.96 * (np.arange(1, _SAMPLES + 1) * (math.sqrt(5) - 1) / 2 % 1)
    which = np.arange(_SAMPLES) % len(starts)
    return np.unique(starts[which] + shares * (ends - starts)[which])


def _measured(
    curve: Any, formula: Piecewise, pieces: Sequence[Any], progress: Progress
) -> tuple[float, float, int]:
    """The largest distance, the largest value, and the number of points."""
    x = _test_points(curve, pieces)
    parts = [curve.estimates(x[k : k + _AT_A_TIME], 0, progress).values for k in range(0, len(x), _AT_A_TIME)]
    own = WideArray.concatenate(parts).to_doubles()
    x, own = x[~np.isnan(own)], own[~np.isnan(own)]
    with np.errstate(invalid="ignore"):
        distance = np.abs(formula(x) - own)
    if formula.wrap:
        distance = np.minimum(distance, np.abs(distance - formula.wrap[1]))
    error = float(np.where(np.isnan(distance), np.inf, distance).max(initial=0.0))
    return error, min(float(np.abs(own).max(initial=0.0)), 1e308), len(x)
