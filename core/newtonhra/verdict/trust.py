"""How far a problem's interpolant can be trusted, in plain words."""

from __future__ import annotations

import math
from dataclasses import dataclass

from ..arithmetic import Real, WideArray, log10
from ..estimation import last_digit_error
from ..interpolant import Interpolant, gap_points
from ..output import display_text
from ..problem import Problem
from ..progress import Progress, silent
from ..windows import WindowedInterpolant

_NOTICEABLE = 100


@dataclass(frozen=True)
class Trust:
    level: str
    """``good``, ``caution`` or ``poor``."""
    headline: str
    details: tuple[str, ...]


def correct_digits(relative_error: Real) -> int:
    """How many leading digits an error of this size leaves, up to the 16 that 53 bits hold."""
    return math.floor(min(max(-log10(relative_error), 0), 16))


def assess(problem: Problem, window: int | None = None, progress: Progress = silent) -> Trust:
    """Arithmetic error and sensitivity, kept apart."""
    if window is not None:
        local = WindowedInterpolant(problem, window)
        sampled = local.evaluate(gap_points(problem.nodes), 0, progress)
        amplification, warnings = sampled.lebesgue.max(), sampled.warnings
        arithmetic = f"Each x uses its {local.window} nearest nodes, and every value has a proven bound."
        details = [f"The amplification is the largest at {len(sampled.points)} points spread over the table."]
    else:
        p = Interpolant(problem)
        newton = p.coefficients_in(progress=progress)
        amplification, warnings = p.lebesgue_constant(progress).value, p.warnings(progress)
        arithmetic = f"Coefficients are proven to {correct_digits(newton.error_bound)} digits."
        details = [f"Route: {newton.route}. {newton.reason}"]

    growth = display_text(amplification, 3 if amplification < 1000 else 2)
    if warnings:
        advice = "a smaller window" if window else "a window, or Chebyshev nodes"
        headline = (
            f"{arithmetic} But the data's last digit swamps the curve (amplified {growth}×): try {advice}."
        )
        return Trust("poor", headline, (*warnings, *details))
    if error := last_digit_error(problem):
        effect = display_text((WideArray.of(amplification) * error)[()], 2)
        details.append(
            f"The values' last digit (±{display_text(error, 1)}) can move the curve by up to ±{effect}."
        )
    if amplification > _NOTICEABLE:
        headline = f"{arithmetic} Errors in the values can grow {growth}× between these nodes."
        return Trust(
            "caution", headline, (*details, "A window, or Chebyshev nodes, would amplify them less.")
        )
    return Trust(
        "good", f"{arithmetic} Errors in the values grow at most {growth}× on the curve.", tuple(details)
    )
