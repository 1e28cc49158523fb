"""Bounds that still hold once a number is written as text, and the remarks that go with them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Decimal, localcontext
from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, Real, Result, U, WideArray
from ..output import Table, WithBlanks, bound_text, cell_text, display_text
from ..progress import Progress

_DOUBTFUL = 1e-6


def printing_error(values: WideArray) -> np.ndarray:
    """Text means the number written, and the shortest text for a double is up to u away from it."""
    doubles = values.to_doubles()
    with np.errstate(over="ignore"):
        is_short = (np.abs(doubles) < 1e9) & (doubles * 64 == np.rint(doubles * 64)) & (doubles != 0)
        is_whole = (np.abs(doubles) < 2**53) & (doubles == np.rint(doubles)) & (doubles != 0)
    return np.where(is_short | is_whole | (values.mantissa == 0), 0.0, U * ROUND_UP)


def printed_bounds(result: Result, progress: Progress) -> WideArray:
    bounds = result.bounds(progress)
    return bounds if result.decimals else bounds * ROUND_UP + printing_error(result)


def remarks(result: Result, bounds: WideArray, what: str) -> dict[str, Any]:
    worst = bounds.max()
    notes = (
        f"Route: {result.route}. {result.reason}",
        f"The largest relative error bound is {bound_text(worst)}.",
    )
    doubtful = int(np.count_nonzero(bounds > _DOUBTFUL))
    if not doubtful:
        return {"notes": notes, "warnings": ()}
    warning = (
        f"{doubtful:,} of the {what} may have fewer than six correct digits. The method auto is accurate."
    )
    return {"notes": notes, "warnings": (warning,)}


def printed_errors(values: WideArray, errors: Any) -> WideArray:
    """Absolute errors that also hold for the values as printed."""
    return (abs(values) * printing_error(values) + errors) * ROUND_UP


def printed_bound(value: Real, bound: Real) -> Real:
    return printed_errors(WideArray.of(value), bound)[()]


def with_blanks(numbers: WideArray, declined: np.ndarray) -> Any:
    return WithBlanks(numbers, declined) if declined.any() else numbers


def rounded_pair(value: Real, error: Real) -> tuple[str, str]:
    """A value and its error as text, both ending at the error's second digit. NaN gives empty texts.

    The error is rounded up, after it has taken in what the value's own rounding moved.
    """
    if value != value:
        return "", ""
    if abs(value) == math.inf or not 0 < error < math.inf:
        return cell_text(value).removesuffix(".0"), "0" if error == 0 else "∞"
    with localcontext(prec=60, Emax=MAX_EMAX, Emin=MIN_EMIN):
        exact, reach = Decimal(cell_text(value)), Decimal(display_text(error, 12))
        place = max(reach.adjusted() - 1, exact.adjusted() - 16 if exact else MIN_EMIN)
        while True:
            unit = Decimal(1).scaleb(place)
            shown = exact.quantize(unit)
            bound = (reach + abs(shown - exact)).quantize(unit, ROUND_CEILING)
            if bound < 100 * unit:
                break
            place += 1
        power = max(abs(shown), bound).adjusted()
        if power >= -4 and (place <= 0 or power < 7):
            return f"{shown:zf}", f"{bound:f}"
        return _scientific(shown, shown.adjusted()) if shown else "0", _scientific(bound, bound.adjusted())


def plus_minus(value: Real, error: Real) -> str:
    """``value ± error``, rounded to the digits that mean something: ``0.10614 ± 0.00012``."""
    texts = rounded_pair(value, error)
    return " ± ".join(texts) if texts[0] else ""


def _scientific(number: Decimal, power: int) -> str:
    return f"{number.scaleb(-power):f}e{power:+03d}"


def stacked(parts: Sequence[Table], name: str, labels: Sequence[str]) -> Table:
    """Tables with the same columns, one under the other. A last column says which each row is from."""
    labelled = list(zip(parts, labels, strict=True))
    return Table.from_rows(
        (*parts[0].names, name),
        ((*row, label) for part, label in labelled for row in part.rows()),
        notes=tuple(f"{label}: {note}" for part, label in labelled for note in part.notes),
        warnings=tuple(f"{label}: {warning}" for part, label in labelled for warning in part.warnings),
    )
