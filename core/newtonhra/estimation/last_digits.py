"""The place to which each entry of a column was rounded, which its text or its float type may hide."""

from __future__ import annotations

from decimal import Decimal

import numpy as np

from ..arithmetic import ExactVector, Floats, WideArray

_NEIGHBOURS = 4
_FEWEST_FLOATS = 6
_SAMPLE = 64
_HIDDEN_DIGITS = 3
"""Floats count as rounded where all their decimals are so many digits shorter than their type holds."""


def half_digits(column: ExactVector, rows: np.ndarray) -> WideArray:
    """Half a unit in each last digit. ``0.5`` among ``0.4712`` has only dropped its trailing zeros."""
    own = column.last_digits[rows]
    if (
        column.doubles is not None
        or len(rows) < 2
        or (column.decimals and not np.ptp(column.decimals.exponents))
    ):
        if (places := rounded_floats(column)) is not None:
            return WideArray(np.maximum(own.to_doubles(), places[rows]) / 2)
        return WideArray(own.mantissa / 2, own.exponent if own.exponent.any() else 0)
    place, size = own.log10(), column.wide[rows].log10()
    written = np.isfinite(place)
    if np.count_nonzero(~written) >= max(len(rows) / 3, 2):  # among so many ratios, 0.1 is 1/10
        return WideArray(np.zeros(len(rows)))
    with np.errstate(invalid="ignore"):
        decade = np.floor(size + 1e-12)
        by_places = _finest_nearby(np.where(written, place, np.inf))
        by_digits = _finest_nearby(np.where(written & np.isfinite(size), place - decade, np.inf)) + decade
        dropped = np.where(written, place - np.fmax(by_places, by_digits), 0.0)
    halves = own * (0.5 * 10.0 ** -np.nan_to_num(dropped).clip(0, 300).round())
    return WideArray(halves.to_doubles()) if column.is_in_arrays else halves


def _finest_nearby(places: Floats) -> Floats:
    """The least entry among the next few on each side, and of those two the greater."""
    count = len(places)
    padded = np.pad(places, _NEIGHBOURS, "reflect")
    least = padded[: count + _NEIGHBOURS].copy()
    for shift in range(1, _NEIGHBOURS + 1):
        np.minimum(least, padded[shift : shift + count + _NEIGHBOURS], out=least)
    return np.maximum(least[:count], least[_NEIGHBOURS:])


def rounded_floats(column: ExactVector) -> Floats | None:
    """One unit in the last place, for floats that are all short decimals, as from ``loadtxt``."""
    if column.doubles is None or len(column) < _FEWEST_FLOATS:
        return None
    sample = column[:: len(column) // _SAMPLE + 1]
    kind = np.float32 if (sample.last_digits >= abs(sample.wide) * 2.0**-25).all() else np.float64
    written = [Decimal(str(kind(value))).normalize() for value in sample.rounded if value]
    digits = max((len(number.as_tuple().digits) for number in written), default=0)
    # Whole numbers, halves and the like are exactly what they seem.
    if digits > np.finfo(kind).precision + (kind is np.float32) * 2 - _HIDDEN_DIGITS or all(
        float(number) == number for number in written
    ):
        return None
    finest, values = min(int(number.as_tuple().exponent) for number in written), column.doubles
    with np.errstate(all="ignore"):
        by_digits = 10.0 ** (np.floor(np.log10(np.abs(values)) + 1e-7) + 1 - digits)
        found = None
        for unit in (np.full(len(values), 10.0**finest), by_digits):
            steps = np.where(values == 0, 0.0, values / unit)
            if (
                np.abs(steps - np.rint(steps)) <= np.minimum(4 * np.finfo(kind).eps * np.abs(steps), 0.1)
            ).all():
                found = unit if found is None else np.maximum(found, unit)
    return found
