"""What a user can say about a table, checked once."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ..arithmetic import quoted, to_exact
from ..errors import InputError

LOG_SCALES = ("x", "y", "xy")
ROW_OPTIONS = ("precision", "node_uncertainty", "value_uncertainty")
"""The options that may hold one figure for each row."""

_TRUTHS = {"yes": True, "true": True, "no": False, "false": False, "": False}


@dataclass(frozen=True)
class CurveOptions:
    """The keyword arguments of ``interpolate``. Each may be given as text; numbers are then held exactly."""

    window: Any = None
    """The neighbouring rows in each polynomial: a number, ``"auto"``, or ``None`` or ``"all"`` for all."""
    log: Any = ""
    """``"x"``, ``"y"`` or ``"xy"``: interpolate in the logarithms. Results are in the original units."""
    period: Any = None
    """The values wrap by this much, as angles do by 360."""
    breaks: Any = ()
    """Places that no polynomial crosses. A point or a single row at a break belongs to its right side."""
    max_gap: Any = None
    """No answer between neighbouring nodes that are further apart than this."""
    monotone: Any = False
    """The curve is monotone between each two neighbouring rows."""
    precision: Any = None
    """The values' ±: a number, one for each row, or ``"exact"``. By default their last digits and noise."""
    extrapolate: Any = None
    """Whether to answer outside the table. See :attr:`extrapolates` for the default."""
    node_uncertainty: Any = None
    """A standard uncertainty: a number, text such as ``"2%"`` or ``"±0.05"``, or one for each row."""
    value_uncertainty: Any = None

    def __post_init__(self) -> None:
        settled = {
            "window": _window(self.window),
            "log": _log(self.log),
            "period": _positive(self.period, "period"),
            "breaks": _breaks(self.breaks),
            "max_gap": _positive(self.max_gap, "longest gap"),
            "monotone": _truth(self.monotone, "monotone"),
            "precision": _precision(self.precision),
            "extrapolate": None if self.extrapolate is None else _truth(self.extrapolate, "extrapolate"),
        }
        for name, value in settled.items():
            object.__setattr__(self, name, value)
        if self.period is not None and "y" in self.log:
            raise InputError("Values that wrap have no logarithm. Give a period or a log scale of y.")

    @property
    def reshapes(self) -> bool:
        """Whether the curve can differ from the plain one that the window alone gives."""
        return bool(self.log or self.period or self.breaks or self.max_gap or self.monotone)

    @property
    def extrapolates(self) -> bool:
        """Unless told, a plain polynomial or a fixed window goes on outside the table, and no other curve."""
        return self.window != "auto" and not self.reshapes if self.extrapolate is None else self.extrapolate

    @property
    def has_uncertainties(self) -> bool:
        return self.node_uncertainty is not None or self.value_uncertainty is not None

    def keywords(self) -> dict[str, Any]:
        """For ``interpolate(problem, **options.keywords())``."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def is_column(figure: Any) -> bool:
    return isinstance(figure, Iterable) and not isinstance(figure, str) and getattr(figure, "ndim", 1) > 0


def _is_blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _window(window: Any) -> int | str | None:
    if isinstance(window, str):
        text = window.strip().lower()
        if text in ("auto", "all"):
            return "auto" if text == "auto" else None
        window = int(text) if text.isascii() and text.isdigit() and len(text) < 19 else window
    if window is not None and (not isinstance(window, int | np.integer) or window < 1):
        raise InputError(f"A window is a whole number of nodes from 1 up, auto or all, not {window}.")
    return None if window is None else int(window)


def _log(log: Any) -> str:
    if _is_blank(log):
        return ""
    axes = "".join(sorted(log.strip().lower())) if isinstance(log, str) else None
    if axes not in LOG_SCALES:
        raise InputError(f"A log scale is that of x, y or xy, not {quoted(str(log))}.")
    return axes


def _number(value: Any, what: str) -> Any:
    try:
        return to_exact(value)
    except InputError as error:
        raise type(error)(f"The {what} cannot be used: {error}.") from None


def _positive(value: Any, what: str) -> Any:
    if _is_blank(value):
        return None
    if (number := _number(value, what)) <= 0:
        raise InputError(f"The {what} must be more than zero, not {value}.")
    return number


def _breaks(breaks: Any) -> tuple[Any, ...]:
    if _is_blank(breaks):
        return ()
    return tuple(sorted({_number(x, "break") for x in (breaks if is_column(breaks) else [breaks])}))


def _truth(value: Any, name: str) -> bool:
    if not isinstance(value, str):
        return bool(value)
    if value.strip().lower() not in _TRUTHS:
        raise InputError(f"The option {name} is yes or no, not {quoted(value)}.")
    return _TRUTHS[value.strip().lower()]


def _precision(precision: Any) -> Any:
    if _is_blank(precision):
        return None
    if is_column(precision):
        return precision
    if isinstance(precision, str) and precision.strip().lower() == "exact":
        return 0
    if (number := _number(precision, "precision")) < 0:
        raise InputError(f"The precision is a ± of zero or more, or the word exact, not {precision}.")
    return number
