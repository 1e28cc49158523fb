"""Where a study's δ come from, and how the controls change them. No Qt.

While no row has a δ of its own, they follow from the settings (a pattern, θ and a seed), and so keep up with
the nodes. Changing one δ writes them all into the rows, and from then on the rows decide.
"""

from __future__ import annotations

import decimal
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

from newtonhra.arithmetic import exact_text, parse_number
from newtonhra.errors import InputError
from newtonhra.limits import MAX_MATRIX_NODES, MAX_SAMPLES
from newtonhra.perturbation import DEFAULT_THETA, PATTERNS

from ...study import Study

OWN = "own"
"""Stands in the place of a pattern's name while the rows hold the δ."""
MOST_INFLUENTIAL = 0
"""In place of a row's number, for the pattern ``single``."""
DEFAULTS: dict[str, Any] = {
    "pattern": "random",
    "theta": DEFAULT_THETA,
    "seed": 0,
    "row": MOST_INFLUENTIAL,
    "samples": 2_000,
}

_SMALLEST, _LARGEST = Fraction(1, 10**300), Fraction(10**300)
_SCALING = decimal.Context(prec=15)


@lru_cache(maxsize=4 * MAX_MATRIX_NODES)
def exact_delta(text: str) -> Fraction:
    return parse_number(text or "0")


def checked_delta(text: str) -> Fraction:
    value = parse_number(text)
    if value and not _SMALLEST <= abs(value) <= _LARGEST:
        raise InputError("its size must lie between 1e-300 and 1e300")
    return value


def checked_theta(text: str) -> Fraction:
    if checked_delta(text) <= 0:
        raise InputError("it is a size, so it must be above 0")
    return parse_number(text)


@dataclass(frozen=True)
class Choice:
    """The settings as they apply to a study. A value that a file has got wrong takes its default."""

    pattern: str
    theta: str
    """The θ of the slider, which no |δ| exceeds."""
    seed: int
    row: int
    """The editor's row that ``single`` moves, counted from 1."""
    samples: int

    @classmethod
    def of(cls, study: Study, settings: Mapping[str, Any]) -> Choice:
        theta = settings["theta"]
        try:
            checked_theta(theta)
        except InputError:
            theta = DEFAULTS["theta"]
        pattern = settings["pattern"] if settings["pattern"] in PATTERNS else DEFAULTS["pattern"]
        if any(study.deltas):
            pattern = OWN
            largest = exact_delta(max(filter(None, study.deltas), key=_rough_size))
            theta = exact_text(abs(largest)) if abs(largest) > exact_delta(theta) else theta
        samples = settings["samples"] if 1 <= settings["samples"] <= MAX_SAMPLES else DEFAULTS["samples"]
        return cls(pattern, theta, max(settings["seed"], 0), max(settings["row"], 0), samples)


@lru_cache(maxsize=4 * MAX_MATRIX_NODES)
def _rough_size(text: str) -> float:
    try:
        return abs(float(text))
    except ValueError:
        return float(min(abs(exact_delta(text)), _LARGEST))


def without_own_deltas(study: Study) -> Study:
    return replace(study, deltas=("",) * study.row_count) if any(study.deltas) else study


def rescaled(study: Study, old_theta: str, new_theta: str) -> Study:
    """With each δ keeping its share of θ: to 15 digits, and exactly where it is ±θ."""
    old, new = exact_delta(old_theta), exact_delta(new_theta)
    above, below = (new / old).as_integer_ratio()

    def scaled(delta: Fraction) -> str:
        if abs(delta) == old:
            return exact_text(new if delta > 0 else -new)
        product = _SCALING.divide(delta.numerator * above, delta.denominator * below)
        return f"{_SCALING.normalize(product):e}" if delta else "0"

    texts = {row: scaled(exact_delta(text)) for row, text in enumerate(study.deltas) if text}
    return study if old == new else study.with_deltas(texts)
