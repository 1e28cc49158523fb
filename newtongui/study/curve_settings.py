"""The settings that say which curve goes through a study's rows. No Qt."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction
from typing import Any

from newtonhra.arithmetic import exact_text, parse_number
from newtonhra.errors import InputError

from .contents import Study

CURVE_KEY = "interpolant"
CURVE_DEFAULTS: Mapping[str, Any] = {
    "window": None,
    "log": "",
    "period": "",
    "breaks": [],
    "max_gap": "",
    "monotone": False,
    "extrapolate": False,
    "precision": "",
}


def _fits(name: str, value: Any) -> bool:
    if name == "window":
        return value == "auto" or (type(value) is int and value > 0)
    if name == "log":
        return value in ("x", "y", "xy")
    if name == "breaks":
        return isinstance(value, list) and all(isinstance(text, str) for text in value)
    return type(value) is type(CURVE_DEFAULTS[name])


def curve_settings(study: Study) -> dict[str, Any]:
    """Those that differ from their defaults. One of the wrong type counts as the default."""
    stored = study.settings.get(CURVE_KEY, {})
    return {name: stored[name] for name in CURVE_DEFAULTS if stored.get(name) and _fits(name, stored[name])}


def interpolation_window(study: Study) -> Any:
    """How many neighbouring rows each point uses: a number, ``"auto"``, or ``None`` for all the rows."""
    return curve_settings(study).get("window")


def node_of(study: Study, text: str) -> Fraction:
    """A typed number, or a typed date where the nodes are dates."""
    return study.axis.point(text) if study.axis else parse_number(text)


def declared_breaks(study: Study) -> tuple[Fraction, ...]:
    """Those that can be read. The curve reports the others."""
    breaks = []
    for text in curve_settings(study).get("breaks", ()):
        with suppress(InputError):
            breaks.append(node_of(study, text))
    return tuple(breaks)


def curve_keywords(study: Study) -> dict[str, Any]:
    """The settings as keywords of ``interpolate``, with dates and durations in the nodes' unit."""

    def number(read: Callable[[Study, str], Fraction], text: str, what: str) -> str:
        try:
            return exact_text(read(study, text))
        except InputError as error:
            raise InputError(f"The {what} cannot be used: {str(error).rstrip('.')}.") from None

    keywords = curve_settings(study)
    if "breaks" in keywords:
        keywords["breaks"] = [number(node_of, text, "break") for text in keywords["breaks"]]
    if "max_gap" in keywords:
        keywords["max_gap"] = number(_length_of, keywords["max_gap"], "longest gap")
    return keywords


def _length_of(study: Study, text: str) -> Fraction:
    return study.axis.duration(text) if study.axis else parse_number(text)
