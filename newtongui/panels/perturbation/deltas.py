"""Where a study's δ come from, and how the controls change them. No Qt.

While no row has a δ of its own, they follow from the settings (a pattern, θ and a seed), and so keep up with
the table. Changing one δ writes them all into the rows, and from then on the rows decide. Nodes and values
each have their own settings and δ, and so have relative and absolute moves.
"""

from __future__ import annotations

import decimal
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

import numpy as np

from newtonhra.arithmetic import ExactVector, exact_text, nearest_double, parse_number
from newtonhra.errors import InputError
from newtonhra.limits import MAX_SAMPLES
from newtonhra.perturbation import DEFAULT_THETA, PATTERNS

from ...study import NODE, Study

KEY = "perturbation"
OWN = "own"
"""Stands in the place of a pattern's name while the rows hold the δ."""
STILL = "none"
"""The pattern that values start with."""
VALUE_PATTERNS = (STILL, "random", "alternating", "single")
MOST_INFLUENTIAL = 0
"""In place of a row's number, for the pattern ``single``."""
MOVE_DEFAULTS: dict[str, Any] = {
    "seed": 0,
    "pattern": "random",
    "theta": DEFAULT_THETA,
    "row": MOST_INFLUENTIAL,
    "absolute": False,
    "absolute_theta": "1e-3",
    "value_pattern": STILL,
    "value_theta": "1e-3",
    "value_row": MOST_INFLUENTIAL,
    "value_absolute": False,
    "value_absolute_theta": "1e-3",
}
DEFAULTS: dict[str, Any] = {**MOVE_DEFAULTS, "samples": 2_000}

_SMALLEST, _LARGEST = Fraction(1, 10**300), Fraction(10**300)
_SCALING, _EXACT = decimal.Context(prec=15), decimal.Context(prec=40)
_REMEMBERED = 32_768


@lru_cache(maxsize=_REMEMBERED)
def exact_delta(text: str) -> Fraction:
    return parse_number(text or "0")


def checked_delta(text: str) -> Fraction:
    value = parse_number(text)
    if value and not _SMALLEST <= abs(value) <= _LARGEST:
        raise InputError("its size must lie between 1e-300 and 1e300")
    return value


@lru_cache(maxsize=16)
def checked_theta(text: str) -> Fraction:
    if (value := checked_delta(text)) <= 0:
        raise InputError("it is a size, so it must be above 0")
    return value


@dataclass(frozen=True)
class Choice:
    """The settings of the nodes' or the values' moves. One that a file has got wrong takes its default."""

    pattern: str
    theta: str
    """The θ of the slider, which no |δ| exceeds."""
    seed: int
    row: int
    """The editor's row that ``single`` moves, counted from 1."""
    samples: int
    column: int = NODE
    absolute: bool = False

    @classmethod
    def of(cls, study: Study, settings: Mapping[str, Any], column: int = NODE) -> Choice:
        settings, prefix = DEFAULTS | dict(settings), "value_" * (column != NODE)
        absolute = settings[prefix + "absolute"]
        theta = settings[name := prefix + "absolute_" * absolute + "theta"]
        try:
            checked_theta(theta)
        except InputError:
            theta = DEFAULTS[name]
        pattern = settings[prefix + "pattern"]
        if pattern not in (VALUE_PATTERNS if prefix else PATTERNS):
            pattern = DEFAULTS[prefix + "pattern"]
        if any(own := study.moves.get((column, absolute), ())):
            pattern = OWN
            largest = exact_delta(max(filter(None, own), key=_rough_size))
            theta = exact_text(abs(largest)) if abs(largest) > exact_delta(theta) else theta
        samples = settings["samples"] if 1 <= settings["samples"] <= MAX_SAMPLES else DEFAULTS["samples"]
        seed, row = max(settings["seed"], 0), max(settings[prefix + "row"], 0)
        return cls(pattern, theta, seed, row, samples, column, absolute)

    @property
    def what(self) -> str:
        return "node" if self.column == NODE else "value"

    def setting(self, name: str) -> str:
        """The key under which ``pattern``, ``theta`` or ``absolute`` is stored for these moves."""
        return "value_" * (self.column != NODE) + "absolute_" * (self.absolute and name == "theta") + name


@lru_cache(maxsize=_REMEMBERED)
def _rough_size(text: str) -> float:
    try:
        return abs(float(text))
    except ValueError:
        return float(min(abs(exact_delta(text)), _LARGEST))


def own_deltas(texts: Sequence[str], earlier: tuple[Sequence[str], ExactVector] | None) -> ExactVector:
    """The texts as numbers. A drag changes one at a time, so the others are taken from the last reading."""
    if earlier is not None and len(earlier[0]) == len(texts):
        changed = [row for row, (old, new) in enumerate(zip(earlier[0], texts, strict=True)) if old != new]
        if len(changed) == 1:
            row, known = changed[0], earlier[1]
            new = ExactVector([texts[row]])
            deltas = ExactVector.concatenate([known[:row], new, known[row + 1 :]])
            deltas.rounded = np.concatenate([known.rounded[:row], new.rounded, known.rounded[row + 1 :]])
            return deltas
    return ExactVector(texts)


def rescaled(study: Study, choice: Choice, new_theta: str) -> Study:
    """With each δ keeping its share of θ: to 15 digits, and exactly where it is ±θ."""
    old, new = exact_delta(choice.theta), exact_delta(new_theta)
    ratio, end = _EXACT.divide(*(new / old).as_integer_ratio()), nearest_double(old)

    def scaled(text: str) -> str:
        if "/" in text or _rough_size(text) == end:
            if abs(delta := exact_delta(text)) == old:
                return exact_text(new if delta > 0 else -new)
            number = _EXACT.divide(delta.numerator, delta.denominator)
        else:
            number = decimal.Decimal(text.replace("−", "-"))
        return f"{_SCALING.multiply(number, ratio).normalize(_SCALING):e}" if number else "0"

    texts = {
        row: scaled(text) for row, text in enumerate(study.moves_of(choice.column, choice.absolute)) if text
    }
    return study if old == new else study.with_moves(choice.column, texts, choice.absolute)
