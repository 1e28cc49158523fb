"""The suspect rows and places of a table, each with its remedy. A clean table has none."""

from __future__ import annotations

import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ..arithmetic import ExactVector, Floats, Integers, WideArray, parse_number
from ..estimation import NOISE_COVERAGE, checked_precision, half_digits, local_noise
from ..lookup import CurveOptions
from ..output import bound_text, display_text
from ..problem import Nodes, Problem
from .findings import Finding, Remedy
from .local_fits import jumps, outliers, roughness
from .spacing import long_gaps, short_gaps
from .wording import NodeText, Wording

_MOST_OF_A_KIND = 5
_ROUGH_SHARE = 0.05
"""Past this share of the rows, leaps are the nature of the data and no faults."""
_CODE = re.compile(r"-?9{2,}(\.9+|\.0)?|-?9\.9+e\+\d+|-?1e\+(20|[3-9]\d)|-3276[78]\.0|(32767|65535)\.0")
_PERIODS = ("360", repr(2 * math.pi), "24", "180", "1440", "86400")
_FEWEST_TO_SHOW_NOISE = 20


@dataclass(frozen=True)
class _Stretch:
    """Rows by rising node with no break among them, as doubles on the scales in use."""

    rows: Integers
    gaps: Floats
    values: Floats
    errors: Floats
    unit: WideArray
    """What 1 among the values stands for."""

    def without(self, ranks: Integers) -> _Stretch:
        kept = np.delete(np.arange(len(self.rows)), ranks)
        gaps = np.add.reduceat(self.gaps[: kept[-1]], kept[:-1]) if len(kept) > 1 else self.gaps[:0]
        return _Stretch(self.rows[kept], gaps, self.values[kept], self.errors[kept], self.unit)


def suspects(problem: Problem, options: CurveOptions, node_text: NodeText) -> list[Finding]:
    """Codes for missing values come first, and each later test leaves out what the earlier ones found."""
    words = Wording(problem, options, node_text)
    coded = codes(problem.values)
    found = [words.code(rows) for rows in coded]
    usable = np.ones(len(problem), dtype=bool)
    usable[[row for rows in coded for row in rows]] = False
    with np.errstate(all="ignore"):
        stretches = list(_stretches(problem, usable, options))
        if options.period is None and "y" not in options.log and (wrap := _wrap(stretches, words)):
            found.append(wrap)
            stretches = list(_stretches(problem, usable, replace(options, **wrap.remedy.options)))
        for stretch in stretches:
            found += _local_findings(stretch, words)
        rough = [finding for finding in found if finding.kind in ("outlier", "jump")]
        is_rough = len(rough) > max(_MOST_OF_A_KIND, _ROUGH_SHARE * len(problem))
        if is_rough:
            found = [finding for finding in found if finding.kind not in ("outlier", "jump")]
        can_tell = not options.period and not any(finding.kind in ("code", "wrap") for finding in found)
        noise = _noise(problem, options) if can_tell else []
        found += noise or (words.rough(rough) if is_rough else [])
    return _merged(found)


def codes(values: ExactVector) -> list[tuple[int, ...]]:
    """For each number such as -9999 that lies far from all the other values: its rows."""
    y = values.rounded
    found = []
    for code in {end for end in (float(y.min()), float(y.max())) if _CODE.fullmatch(repr(end))}:
        rows, others = np.flatnonzero(y == code), y[y != code]
        if len(others) < 2:
            continue
        # The end of a steep rise can be 99 by chance.
        could_be_a_trend = code > 0 and code < 9999 and rows.tolist() in ([0], [len(y) - 1])
        low, high = np.quantile(others, [0.1, 0.9])
        if not could_be_a_trend and np.abs(others - code).min() > 2 * (high - low):
            found.append(tuple(rows.tolist()))
    return sorted(found)


def _stretches(problem: Problem, usable: np.ndarray, options: CurveOptions) -> Iterator[_Stretch]:
    nodes = problem.nodes
    rows = nodes.ascending[usable[nodes.ascending]]
    cuts = []
    for x in options.breaks:
        first = bisect_left(rows, x, key=lambda row: nodes[int(row)])
        cuts.append(first + (x in nodes.doubled))
    for part in np.split(rows, cuts):
        if len(part) < 3:
            continue
        x, y = Nodes(nodes.take(part)), problem.values.wide[part]
        gaps = x.frame.gaps(np.arange(1, len(part)), np.arange(len(part) - 1))
        errors = _stated(problem, options, part)
        if "x" in options.log:
            gaps = WideArray(np.log1p((gaps / x.wide[:-1]).to_doubles()))
        if "y" in options.log:
            y, errors = WideArray(np.log(y)), errors / y
        unit = WideArray.of(abs(y).max() or 1.0)
        values = (y / unit).to_doubles()
        if options.period is not None:
            values = np.unwrap(values, period=float(options.period / unit))
        steps = (gaps / gaps.max()).to_doubles().clip(1e-300)
        yield _Stretch(part, steps, values, (errors / unit).to_doubles(), unit)


def _stated(problem: Problem, options: CurveOptions, rows: Integers) -> WideArray:
    precision = checked_precision(options.precision, problem)
    return half_digits(problem.values, rows) if precision is None else precision[rows]


def _wrap(stretches: list[_Stretch], words: Wording) -> Finding | None:
    """A usual period that holds all the values, and without whose leaps they bend ten times less."""

    def bend(stretch: _Stretch, values: np.ndarray) -> float:
        slopes = np.diff(values) / stretch.gaps
        return float(np.abs(np.diff(slopes) * np.minimum(stretch.gaps[1:], stretch.gaps[:-1])).max())

    for stretch in stretches:
        for text in _PERIODS:
            period, y = float((float(text) / stretch.unit).to_doubles()), stretch.values
            leaps = np.flatnonzero(np.abs(np.diff(y)) > period / 2)
            fits = len(y) > 3 and len(leaps) and np.ptp(y) <= period + 2 * stretch.errors.max()
            if fits and 10 * bend(stretch, np.unwrap(y, period=period)) < bend(stretch, y):
                return words.wrap(text, stretch.rows[leaps], stretch.rows[leaps + 1])
    return None


def _local_findings(whole: _Stretch, words: Wording) -> Iterator[Finding]:
    ranks, sizes = outliers(whole.gaps, whole.values, whole.errors)
    for rank, size in zip(ranks, sizes, strict=True):
        yield words.outlier(
            int(whole.rows[rank]), words.amount(whole.unit * size), not 2 <= rank < len(whole.rows) - 2
        )
    stretch = whole.without(ranks)
    leaps, sizes = jumps(stretch.gaps, stretch.values, stretch.errors)
    for rank, size in zip(leaps, sizes, strict=True):
        before, after = stretch.rows[rank : rank + 2].tolist()
        yield words.jump(before, after, words.amount(stretch.unit * size))
    for rank in short_gaps(whole.gaps):
        amplified = whole.errors[rank] * np.median(whole.gaps[max(rank - 2, 0) : rank + 3]) / whole.gaps[rank]
        if amplified > 1e-9 and whole.rows[rank] not in stretch.rows[leaps]:
            yield words.close(*whole.rows[rank : rank + 2].tolist())
    ranks, x = long_gaps(whole.gaps), words.problem.nodes.rounded[whole.rows]
    if len(ranks) and x[0] > 0:  # steps that grow with x are no gaps
        ranks = np.intersect1d(ranks, long_gaps(whole.gaps / np.sqrt(x[1:]) / np.sqrt(x[:-1])))
    for rank in ranks:
        yield from words.gap(*whole.rows[rank : rank + 2].tolist())


def _noise(problem: Problem, options: CurveOptions) -> list[Finding]:
    is_stated = options.precision is not None or options.value_uncertainty is not None
    if is_stated or len(problem) < _FEWEST_TO_SHOW_NOISE or problem.nodes.doubled:
        return []
    noise = local_noise(problem)
    rounding = half_digits(problem.values, np.arange(len(problem))) + abs(problem.values.wide) * 1e-13
    (noisy,) = np.nonzero(noise > rounding * 4)
    if 2 * len(noisy) <= len(problem):
        return []
    typical = noise[int(noisy[np.argsort(noise[noisy].log10())[len(noisy) // 2]])]
    # Noise is everywhere. A feature that the rows are too coarse for leaves quiet stretches beside it.
    rows = problem.nodes.ascending
    gaps = problem.nodes.frame.gaps(rows[1:], rows[:-1])
    values = (problem.values.wide[rows] / typical).to_doubles()
    if np.quantile(roughness((gaps / gaps.max()).to_doubles(), values, np.ones(len(rows)), 6), 0.3) < 0.04:
        return []
    precision = bound_text(typical * NOISE_COVERAGE)
    message = (
        f"The values scatter by about {display_text(typical, 2)} (one standard deviation), more than their "
        "last digit explains. The curve passes through that noise, and its slopes magnify it."
    )
    return [
        Finding(
            "noise", message, (), Remedy(f"State the precision as ±{precision}", (), {"precision": precision})
        )
    ]


def _merged(found: list[Finding]) -> list[Finding]:
    """Past the first few of a kind, the others become one finding."""
    merged = []
    for kind in dict.fromkeys(finding.kind for finding in found):
        alike = [finding for finding in found if finding.kind == kind]
        if len(alike) <= _MOST_OF_A_KIND:
            merged += alike
            continue
        first, *rest = alike[_MOST_OF_A_KIND - 1 :]
        group, settings = [first, *rest], dict(first.remedy.options)
        if kind == "jump":
            settings["breaks"] = tuple(dict.fromkeys(x for f in group for x in f.remedy.options["breaks"]))
        elif kind == "gap":
            settings["max_gap"] = min((f.remedy.options["max_gap"] for f in group), key=parse_number)
        excluded = tuple(row for finding in group for row in finding.remedy.exclude_rows)
        remedy = Remedy(
            f"{first.remedy.label}, and likewise for the {len(rest):,} others", excluded, settings
        )
        rows = tuple(row for finding in group for row in finding.rows)
        message = f"{first.message} There are {len(rest):,} more such places."
        merged += [*alike[: _MOST_OF_A_KIND - 1], Finding(kind, message, rows, remedy)]
    return merged
