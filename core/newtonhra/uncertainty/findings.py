"""What a band or a set of moves means for the curve as a whole, in one plain sentence."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, Floats, Real, WideArray, to_real
from ..lookup import options_of
from ..output import bound_text, display_text
from ..perturbation import Moves, PerturbationModel, log_scales, unwrapped_values
from ..progress import Progress, silent
from .propagation import DEFAULT_COVERAGE, Propagation, checked_coverage, coverage_factor
from .results import VALUE, Propagated

LEVELS = ("good", "caution", "poor")
DOUBTFUL, USELESS = 0.1, 0.5
"""Shares of the range of the values; on a log scale of y, of the value itself."""

_MOST_GAPS, _MOST_TERMS = 600, 150_000
_NEIGHBOURS = 8


@dataclass(frozen=True)
class Conclusion:
    level: str
    """``good``, ``caution`` or ``poor``."""
    sentence: str
    widest: Fraction | None = None
    """The point, of those looked at, where the curve fares worst."""


def level_of(share: Real) -> str:
    return "good" if share < DOUBTFUL else "caution" if share < USELESS else "poor"


def _survey_points(curve: Any, weights: Floats | float, progress: Progress) -> ExactVector:
    """Rows, and points in each gap. A long table gives gaps spread evenly, and those likeliest to trouble."""
    nodes = curve.problem.nodes
    if len(nodes) == 1:
        return nodes
    order, longest = nodes.ascending, int(curve.all_runs(progress)[1].max(initial=1))
    most, gaps = max(min(_MOST_GAPS, _MOST_TERMS // longest), 20), np.arange(len(nodes) - 1)
    if len(gaps) > most:
        with np.errstate(all="ignore"):
            widths = np.diff(nodes.rounded[order])
            nearby = np.lib.stride_tricks.sliding_window_view(
                np.pad(widths, _NEIGHBOURS, "edge"), 2 * _NEIGHBOURS + 1
            )
            own = np.broadcast_to(weights, len(nodes))[order]
            risks = widths / nearby.min(axis=1) * np.maximum(own[1:], own[:-1])
        even = np.linspace(0, len(gaps) - 1, most // 2).astype(int)
        gaps = np.union1d(even, np.argpartition(risks, -(most // 2))[-(most // 2) :])
    ends = zip(nodes.take(order[gaps]), nodes.take(order[gaps + 1]), strict=True)
    steps = 4 if 2 * len(gaps) < most else 2
    points = ExactVector([*(a + (b - a) * k / steps for a, b in ends for k in range(steps)), nodes.span[1]])
    return points.take(np.flatnonzero(curve.runs_at(points, progress)[1]))


class GapSurvey:
    """The curve between all its rows, to first order. Keep one while the moves change."""

    def __init__(self, curve: Any, progress: Progress = silent, weights: Floats | float = 1.0):
        """``weights`` steer the choice of points in a long table towards some rows."""
        self.curve, self.points = curve, _survey_points(curve, weights, progress)
        self.sensitivities = curve.sensitivities(self.points, 0, progress)

    @cached_property
    def _yardstick(self) -> tuple[WideArray, str]:
        if self.is_relative:
            return abs(self.curve.estimates(self.points).values), "the value"
        values, period = unwrapped_values(self.curve), options_of(self.curve).period
        spread = values[values.wide.argmax()] - values[(-values.wide).argmax()]
        if period is not None and not 0 < spread < period:
            return WideArray.of(period), "the period"
        return (
            (WideArray.of(spread), "the range of the values")
            if spread
            else (abs(values.wide[:1]), "the value")
        )

    def worst(self, sizes: WideArray) -> tuple[int, float, str]:
        """Where these sizes are the largest share of the yardstick; that share, and it in words."""
        yardstick, name = self._yardstick
        if (unknown := np.isnan(sizes.mantissa)).any():
            sizes = WideArray.where(unknown, np.inf, sizes)
        shares = WideArray.where(sizes.mantissa == 0, 0.0, sizes / yardstick)
        index = (shares if yardstick.size > 1 else sizes).argmax()
        share = float(shares[index : index + 1].to_doubles()[0])
        return index, share, f"{share:.0%} of {name}" if share < 10 else f"far more than {name}"

    @cached_property
    def is_relative(self) -> bool:
        return "y" in log_scales(self.curve)

    def in_words(self, sizes: WideArray, index: int | None) -> str:
        """The size at this index, or the median; on a log scale of y, as a percentage of the value."""
        sizes = sizes / self._yardstick[0] * 100 if self.is_relative else sizes
        return brief(_median(sizes) if index is None else sizes[index]) + "%" * self.is_relative

    def of_moves(self, nodes: Moves, values: Moves | None = None) -> Conclusion:
        """A clause on how far the curve moves."""
        problem, found = self.curve.problem, self.sensitivities
        changes = _weighted_sums(found.to_nodes, found.rows, nodes.amounts(problem.nodes))
        if values is not None:
            changes = changes + _weighted_sums(found.to_values, found.rows, values.amounts(problem.values))
        index, share, words = self.worst(sizes := abs(changes))
        if not share and not changes.mantissa.any():
            return Conclusion("good", "the curve stays put")
        text = f"the curve moves by about {self.in_words(sizes, index)}"
        return Conclusion(
            level_of(share),
            text + f", which is {words}" * (share >= DOUBTFUL and not self.is_relative),
            self.points[index],
        )


def conclude(
    propagation: Propagation,
    coverage: Any = DEFAULT_COVERAGE,
    progress: Progress = silent,
    place: Any = None,
) -> Conclusion:
    """How uncertain the curve is between its rows. ``place`` turns a point into text."""
    curve, sources, k = propagation.curve, propagation.sources, coverage_factor(coverage)
    if not (sources.of_nodes.any() or sources.of_values.any()):
        return Conclusion(
            "caution", "The rows are stated as exact, so there is no band.", curve.problem.nodes[0]
        )
    survey = GapSurvey(curve, progress, _weights(propagation))
    evaluation, found = curve.evaluate(survey.points, 0, progress), survey.sensitivities
    slopes = found.rows, found.to_nodes, found.to_values
    band = Propagated.of(sources, VALUE, survey.points, evaluation.values, slopes)
    widths = band.uncertainties * k
    index, share, words = survey.worst(widths)
    x = survey.points[index]
    where = place(x) if place else f"x = {display_text(to_real(x), 6)}"
    text = f"With {checked_coverage(coverage) * 100:g}% coverage the curve is uncertain by "
    typical, most = survey.in_words(widths, None), survey.in_words(widths, index)
    text += f"about ±{typical}" + f", and by ±{most} near {where}" * (typical != most)
    level, left_out = level_of(share), evaluation.interpolation_errors
    text += _cause(band, slice(None) if level == "good" else slice(index, index + 1))
    if level != "good":
        advice = " Use fewer neighbouring rows." * bool(evaluation.lebesgue[index] > 10)
        text += f": that is {words}" * (not survey.is_relative)
        text += f"{', so the result is useless there' * (level == 'poor')}.{advice}"
    elif pair := _may_cross(propagation, k):
        level = "caution"
        text += f", but the nodes in {pair} may swap places: check it by Monte Carlo."
    elif (left_out > widths).mean() > 0.4:
        level, added = "caution", _median(left_out[left_out.mantissa != 0])
        text += f", but interpolation adds an estimated ±{brief(added)}, which the band leaves out."
    else:
        text += "."
    return Conclusion(level, text, x)


def _cause(band: Propagated, points: slice) -> str:
    shares = np.square((band.from_nodes / band.uncertainties).to_doubles()[points])
    if not len(shares := shares[np.isfinite(shares)]):
        return ""
    of_x = shares.mean()
    return (
        ", from x and y alike"
        if 0.4 < of_x < 0.6
        else f", {'mostly ' * bool(1e-9 < of_x < 1 - 1e-9)}because of {'x' if of_x > 0.5 else 'y'}"
    )


def _median(sizes: WideArray) -> Real:
    return sizes[int(np.argsort(sizes.log10())[len(sizes) // 2])]


def brief(number: Any) -> str:
    """A size to two digits, rounded up as every ± is, with no exponent where a few zeros will do."""
    if not abs(number) < np.inf:
        return "∞"
    text = bound_text(number) if number > 0 else display_text(number, 2)
    return f"{float(text):,.0f}" if 10 <= abs(number) < 1e6 else text


def _weighted_sums(slopes: Floats, rows: Any, moves: WideArray) -> WideArray:
    power = (
        0 if 1e-100 < (largest := abs(moves).max()) < 1e100 or not largest else int(moves.parts()[1].max())
    )
    with np.errstate(all="ignore"):
        return WideArray(np.einsum("ij,ij->i", slopes, moves.scaled(-power).to_doubles().take(rows)), power)


def _weights(propagation: Propagation) -> Floats:
    """Roughly what each row's uncertainty amounts to in y."""
    sources, nodes = propagation.sources, propagation.curve.problem.nodes
    order, slopes = nodes.ascending, np.zeros(len(nodes))
    with np.errstate(all="ignore"):
        slopes[order[1:]] = np.diff(unwrapped_values(propagation.curve).rounded[order]) / np.diff(
            nodes.rounded[order]
        )
        return np.hypot(sources.of_values, np.nan_to_num(slopes * sources.of_nodes))


def _may_cross(propagation: Propagation, k: float) -> str:
    """Two neighbours whose gap is within reach of their uncertainties, or nothing."""
    nodes, stated = propagation.curve.problem.nodes, propagation.of_nodes
    if not stated.standard.any():
        return ""
    model = PerturbationModel(propagation.curve, absolute=True)
    lower, upper, gaps = model.neighbours
    reach = (k + 1) * np.hypot(stated.standard[lower], stated.standard[upper])
    limited = stated.limited[lower] & stated.limited[upper]
    reach = np.where(limited, stated.as_stated[lower] + stated.as_stated[upper], reach)
    close = np.flatnonzero(gaps <= reach)
    return " and ".join(nodes.place(int(rows[close[0]])) for rows in (lower, upper)) if len(close) else ""
