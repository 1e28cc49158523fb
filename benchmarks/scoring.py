"""How good the automatic window and the error estimates are, on rows that the curve was not shown.

Most of the rule's constants were set on some of the real tables and on other seeds than ``SEED``.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np
from scipy.integrate import quad

from newtonhra import WindowedInterpolant, compare_on_hidden_rows, interpolate
from newtonhra.estimation import half_digits

from .measuring import Row
from .sample_tables import Sample, generated_tables, real_tables, short_tables

SEED, EACH = 7, 40

EVERY_TABLE = (0.9, 10.0, 1.5)
ALL_TABLES = (0.95, 4.0, 0.5)
"""The least share covered, and the most for looseness and for the error against the best of SciPy's."""


class Score(NamedTuple):
    covered: float
    looseness: float
    against_best: float = np.nan

    def misses(self, goals: tuple[float, float, float]) -> tuple[bool, bool, bool]:
        return self.covered < goals[0], self.looseness > goals[1], self.against_best > goals[2]


def score(sample: Sample, window: int | str | None = "auto") -> Score:
    found = compare_on_hidden_rows(sample.problem, sample.stride, [window]).scores[0]
    assert found.covered is not None and found.looseness is not None
    return Score(found.covered, found.looseness, found.against_best)


def _score_on_a_log_scale(sample: Sample) -> Score:
    """SciPy's interpolants stay on the plain scale, as in every other row."""
    problem, rows = sample.problem, np.arange(len(sample.problem))
    hidden = rows % sample.stride > 0
    found = interpolate(problem.take(rows[~hidden]), window="auto", log="x").evaluate(
        problem.nodes.take(rows[hidden])
    )
    errors = np.abs(np.asarray(found.values) - problem.values.rounded[hidden])
    half = np.asarray(half_digits(problem.values, rows))[hidden]
    best = min(peer.typical_error for peer in compare_on_hidden_rows(problem, sample.stride, []).scores)
    own = _against_truth(errors, np.asarray(found.error_estimates), half)
    return own._replace(against_best=float(np.exp(np.log(errors + half).mean()) / float(best)))


def overall(scores: Iterable[Score]) -> Score:
    covered, looseness, against_best = np.array(list(scores)).T
    return Score(covered.mean(), np.exp(np.log(looseness).mean()), np.exp(np.log(against_best).mean()))


def _row(name: str, scores: list[Score], has_goals: bool = False) -> Row:
    mean, (covered, looseness, against_best) = overall(scores), np.array(scores).T
    row = {
        "Tables": name,
        "Number": str(len(scores)),
        "Covered (lowest)": f"{mean.covered:.1%} ({covered.min():.0%})",
        "Looseness (highest)": f"{mean.looseness:.1f} ({looseness.max():.3g})",
    }
    if has_goals:
        missed = np.array([entry.misses(EVERY_TABLE) for entry in scores]).sum(axis=0)
        row["Against the best (highest)"] = f"{mean.against_best:.2g} ({against_best.max():.3g})"
        row["Tables that miss each goal"] = ", ".join(map(str, missed))
    return row


def _against_truth(errors: np.ndarray, estimates: np.ndarray, doubt: np.ndarray | float) -> Score:
    """``doubt`` is how far the true answer itself may be off."""
    looseness = np.exp(np.log((estimates + doubt) / (errors + doubt)).mean())
    return Score(float(np.mean(errors <= estimates + doubt)), float(looseness))


def _other_results(sample: Sample) -> tuple[Score, Score, Score]:
    """Slopes, integrals and inverse look-ups, against the function behind the table."""
    f, problem, rng = sample.function, sample.problem, np.random.default_rng(0)
    assert f is not None
    kept = problem.take(np.arange(0, len(problem), sample.stride))
    curve, t = WindowedInterpolant(kept, "auto"), kept.nodes.rounded
    gaps = rng.integers(0, len(t) - 1, 40)
    x, step = t[gaps] + rng.uniform(0.05, 0.95, 40) * np.diff(t)[gaps], np.diff(t)[gaps] / 500
    found = curve.evaluate(x, 1)
    truth = (8 * (f(x + step) - f(x - step)) - (f(x + 2 * step) - f(x - 2 * step))) / (12 * step)
    doubt = 1e-15 * np.abs(kept.values.rounded).max() / step + 1e-10 * np.abs(truth)
    slopes = _against_truth(
        np.abs(np.asarray(found.values) - truth), np.asarray(found.error_estimates), doubt
    )

    areas = []
    for first, last in np.sort(rng.integers(0, len(t) - 1, (3, 2))).tolist():
        found_area = curve.integral(t[first], t[last + 1])
        area, unsure = quad(
            lambda x: f(np.array([x]))[0], t[first], t[last + 1], points=t[first + 1 : last + 1], limit=900
        )
        areas.append((abs(found_area.value - area), found_area.error_estimate, unsure + 1e-300))

    places = []
    for point, level in zip(x[:3], f(x[:3]), strict=True):
        if roots := curve.where(level):
            root = min(roots, key=lambda root: abs(root.value - point))
            if root.until is None and root.error_estimate < np.inf:
                places.append((abs(root.value - point), root.error_estimate, 1e-15 * abs(point)))
    return slopes, _against_truth(*np.array(areas).T), _against_truth(*np.array(places or [(0, 0, 1)]).T)


def _rows(seed: int, each: int) -> Iterator[Row]:
    samples, every = [*real_tables(), *generated_tables(seed, each)], []
    for kind, group in groupby(samples, lambda sample: sample.kind):
        scores = [score(sample) for sample in group]
        every += scores
        yield _row(kind, scores, True)
    met = "MISSED" if any(overall(every).misses(ALL_TABLES)) else "met"
    yield _row(f"All of these; goals {met}", every, True)

    decades = [_score_on_a_log_scale(sample) for sample in samples if sample.kind == "over decades"]
    yield _row("Over decades, with a log scale of x", decades, True)

    few = list(generated_tables(seed, each // 5))
    for window in (2, 4, 6, 10):
        yield _row(f"Window {window}, every generated kind", [score(sample, window) for sample in few])
    brief = generated_tables(seed, each // 5, (10, 15, 20))
    yield _row("Automatic window, every kind, 10 to 20 rows", [score(sample) for sample in brief], True)
    for fewest, most in ((3, 5), (6, 20)):
        short = list(short_tables(seed, each, fewest, most))
        yield _row(f"Automatic window, smooth, {fewest} to {most} rows", [score(sample) for sample in short])
        yield _row(
            f"One polynomial, smooth, {fewest} to {most} rows", [score(sample, None) for sample in short]
        )
    results = zip(*(_other_results(sample) for sample in few if sample.function is not None), strict=True)
    for name, scores in zip(("Slopes", "Integrals", "Inverse look-ups"), results, strict=True):
        yield _row(f"{name}, automatic window", list(scores))


def measure() -> list[Row]:
    return list(_rows(SEED, EACH))
