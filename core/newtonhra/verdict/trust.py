"""How far values between the rows can be trusted, in plain words."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

import numpy as np

from ..arithmetic import Real, WideArray, log10, to_real
from ..errors import NewtonError
from ..estimation import checked_precision, half_digits
from ..interpolant import Interpolant
from ..lookup import CurveOptions, interpolate
from ..output import bound_text, display_text
from ..problem import Problem
from ..progress import Progress, silent
from .findings import Finding, Remedy
from .mistakes import suspects_of
from .survey import ErrorSurvey, between_rows, middle_of, survey
from .wording import NodeText, plain_node

_NOTICEABLE, _LARGE = 0.01, 0.1
"""Shares of the values' range."""
_NEGLIGIBLE = 1e-8
"""A share of the largest value. Below it, other options are not worth a word."""
_FEWEST_TO_TELL = 4
_TRIAL_ROWS = 400
_WORTH_A_CHANGE = 10
_SCALES = {"x": "x", "y": "y", "xy": "x and y"}


@dataclass(frozen=True)
class Trust:
    level: str
    """``good``, ``caution`` or ``poor``."""
    headline: str
    details: tuple[str, ...]
    findings: tuple[Finding, ...] = ()


def correct_digits(relative_error: Real) -> int:
    """How many leading digits an error of this size leaves, up to the 16 that 53 bits hold."""
    return math.floor(min(max(-log10(relative_error), 0), 16))


def assess(
    problem: Problem,
    window: int | str | None = None,
    progress: Progress = silent,
    *,
    node_text: NodeText = plain_node,
    curve: Any = None,
    **options: Any,
) -> Trust:
    """The verdict on the curve that ``interpolate`` gives for these options, and the table's suspect places.

    ``node_text`` writes a node in a message, as a date for instance. Pass that ``curve`` if it is at hand.
    """
    settled = CurveOptions(window, **options)
    if curve is None:
        curve = interpolate(problem, **settled.keywords(), progress=progress)
    if len(problem) == 1:
        return Trust("caution", "One row says nothing of the values beside it.", ("Add rows.",))
    found = survey(curve, progress)
    progress(0.0, "Looking for suspect rows")
    findings = suspects_of(curve, node_text)
    if found is None:
        headline = "Every gap is longer than the limit, so there is no value between the rows."
        return Trust("caution", headline, ("Raise the longest gap.",), tuple(findings))
    level = _level(problem, found, findings)
    headline = _headline(found, level, node_text)
    if problem.size < _FEWEST_TO_TELL:
        headline += " With so few rows the estimate is weak."
    if findings:
        headline += (
            f" {len(findings)} suspect {'places need' if len(findings) > 1 else 'place needs'} a look."
        )
    changes = list(_better_options(problem, settled, found, progress))
    if level == "poor" and changes:
        headline += f" {changes[0].remedy.label}."
    return Trust(level, headline, tuple(_details(curve, found, node_text, progress)), (*changes, *findings))


def _level(problem: Problem, found: ErrorSurvey, findings: list[Finding]) -> str:
    rows = np.delete(np.arange(len(problem)), [row for f in findings for row in f.remedy.exclude_rows])
    values = problem.values.wide[rows]
    extent = WideArray.of(values.max()) - values.min()
    extent = extent if extent else abs(values[:1]).reshape(())
    # No curve can be better than the last digit, however little the values vary.
    digit = WideArray.of(middle_of(half_digits(problem.values, rows))) * 4
    large = found.errors > np.maximum(extent * _LARGE, digit * 10)
    if large.mean() > _LARGE or found.worst > np.maximum(extent * 2, digit * 10):
        return "poor" if problem.size >= _FEWEST_TO_TELL else "caution"
    is_noticeable = found.worst > np.maximum(extent * _NOTICEABLE, digit)
    return "caution" if findings or is_noticeable or problem.size < _FEWEST_TO_TELL else "good"


def _headline(found: ErrorSurvey, level: str, node_text: NodeText) -> str:
    typical, worst, place = bound_text(found.typical), bound_text(found.worst), node_text(found.worst_at)
    if level == "poor":
        return (
            f"Values between the rows cannot be trusted near x = {place}, where the estimated error is "
            f"±{worst}. It is typically ±{typical}."
        )
    how = "are good to" if level == "good" else "may be off by"
    return f"Values between the rows {how} an estimated ±{typical}, and worst near x = {place}: ±{worst}."


def _details(curve: Any, found: ErrorSurvey, node_text: NodeText, progress: Progress) -> Iterator[str]:
    if isinstance(curve, Interpolant):
        newton = curve.coefficients_in(progress=progress)
        yield (
            f"The coefficients are proven to {correct_digits(newton.error_bound)} digits. "
            f"Route: {newton.route}. {newton.reason}"
        )
    interpolation, data, arithmetic = map(bound_text, found.worst_parts)
    shares = (
        f"interpolation accounts for an estimated ±{interpolation}, and the data for ±{data}"
        if found.worst_parts[0]
        else f"the data account for an estimated ±{data}, and no error of interpolation shows beside that"
    )
    yield f"At the worst place, {shares}. Arithmetic adds at most ±{arithmetic} there, which is proven."
    growth = display_text(found.amplification, 3 if found.amplification < 1000 else 2)
    yield f"Errors in the values grow most near x = {node_text(found.amplification_at)}: about {growth}×."
    yield "The ± are estimates, from the neighbouring rows, the last digits and the table's own noise."


def _better_options(
    problem: Problem, options: CurveOptions, found: ErrorSurvey, progress: Progress
) -> Iterator[Finding]:
    """An automatic window or a log scale, where it would cut the error tenfold."""
    if problem.size < _FEWEST_TO_TELL or found.worst <= problem.values.largest * _NEGLIGIBLE:
        return
    if options.window != "auto":
        options = replace(options, window="auto")
        automatic = survey(interpolate(problem, **options.keywords(), progress=progress), progress)
        if automatic and automatic.worst * _WORTH_A_CHANGE < found.worst:
            message = (
                "With the neighbouring rows chosen automatically, the worst estimate falls from "
                f"±{bound_text(found.worst)} to ±{bound_text(automatic.worst)}."
            )
            yield Finding(
                "window",
                message,
                (),
                Remedy("Choose the neighbouring rows automatically", (), {"window": "auto"}),
            )
    gains = _gains_of_scales(problem, options, found.worst_rank, progress)
    if gains and (gain := gains[scale := max(gains, key=gains.__getitem__)]) >= math.log10(_WORTH_A_CHANGE):
        times = display_text(to_real(Fraction(10) ** int(gain) * Fraction(10 ** (gain % 1))), 2)
        message = (
            f"In the logarithms of {_SCALES[scale]}, the estimated error is typically {times} times smaller."
        )
        yield Finding(
            "scale", message, (), Remedy(f"Use a log scale of {_SCALES[scale]}", (), {"log": scale})
        )


def _gains_of_scales(
    problem: Problem, options: CurveOptions, around: int, progress: Progress
) -> dict[str, float]:
    """For each scale that the data allow, the digits that it gains on average, on rows around that rank."""
    allowed = {
        "x": (problem.nodes.signs > 0).all(),
        "y": (problem.values.signs > 0).all() and not options.period,
    }
    scales = [scale for scale in _SCALES if scale != options.log and all(allowed[axis] for axis in scale)]
    if not scales:
        return {}
    first = max(min(around - _TRIAL_ROWS // 2, len(problem) - _TRIAL_ROWS), 0)
    rows = problem.nodes.ascending[first : first + _TRIAL_ROWS]
    precision = checked_precision(options.precision, problem)
    keywords = {
        "window": "auto",
        "breaks": options.breaks,
        "precision": None if precision is None else precision[rows],
    }
    part = problem.take(rows)
    points = between_rows(part.nodes, np.arange(len(part) - 1), [0.5])

    def digits(log: str) -> Any:
        curve = interpolate(part, **keywords, log=log, progress=progress)
        return -curve.evaluate(points, 0, progress).error_estimates.log10()

    now, gains = digits(options.log), {}
    for scale in scales:
        with suppress(NewtonError), np.errstate(invalid="ignore"):
            gain = digits(scale) - now
            if np.isfinite(gain).any():
                gains[scale] = float(gain[np.isfinite(gain)].mean())
    return gains
