"""The first-order law of propagation of the GUM (JCGM 100, 5.1), for independent nodes and values."""

from __future__ import annotations

from collections.abc import Iterable
from statistics import NormalDist
from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray, quoted, to_exact
from ..coefficients import BASES
from ..errors import InputError, LimitError
from ..estimation import LAST_DIGIT, row_uncertainties
from ..interpolant import as_points, checked_order
from ..lookup import TableCurve, options_of
from ..output import display_text
from ..perturbation import log_scales, runs_of, unwrapped_values
from ..problem import Problem
from ..progress import Progress, silent
from .coefficients import basis_slopes, newton_slopes
from .results import INTEGRAL, VALUE, WHERE, Propagated, Sources

DEFAULT_COVERAGE = 0.95
MAX_TERMS = 10_000_000
"""The results times the rows of each."""

_BY_DEFAULT = "No uncertainty is stated, so the values are taken to their last written digit and x as exact."


def checked_coverage(coverage: Any) -> float:
    """A probability, from ``0.95``, ``95`` or ``"95%"``."""
    try:
        share = to_exact(coverage.strip().removesuffix("%") if isinstance(coverage, str) else coverage)
    except InputError:
        share = to_exact(0)
    share = share / 100 if share > 1 or str(coverage).strip().endswith("%") else share
    if not 0.4999 < share < 0.99901:
        raise InputError(f"A coverage lies between 50% and 99.9%, and {quoted(str(coverage))} does not.")
    return float(share)


def coverage_factor(coverage: Any) -> float:
    """k, such that a normal result lies within ±k standard uncertainties with this probability."""
    return NormalDist().inv_cdf((1 + checked_coverage(coverage)) / 2)


class Propagation:
    """A curve with the uncertainty of its rows. It follows the curve's window, scales and breaks.

    An uncertainty that is not given here is the curve's own; see :class:`StatedUncertainty` for the forms.
    Where there is none at all, the values are taken to their last written digit.
    """

    def __init__(self, curve: Any, node_uncertainty: Any = None, value_uncertainty: Any = None):
        self.curve, problem, options = curve, curve.problem, options_of(curve)
        of_nodes = options.node_uncertainty if node_uncertainty is None else node_uncertainty
        of_values = options.value_uncertainty if value_uncertainty is None else value_uncertainty
        is_default, places = of_nodes is None and of_values is None, problem.nodes.places
        self.of_nodes = row_uncertainties(of_nodes, problem.nodes, "node", places)
        self.of_values = row_uncertainties(
            LAST_DIGIT if is_default else of_values, problem.values, "value", places
        )
        notes = (_BY_DEFAULT,) * is_default + (
            "The given derivatives are taken as exact.",
        ) * problem.is_hermite
        self.sources = Sources(problem, self.of_nodes.standard, self.of_values.standard, notes)

    def values(self, x: Any, order: int = 0, progress: Progress = silent) -> Propagated:
        """The curve, or its derivative of this order, at the points."""
        points, order = as_points(x)[0], checked_order(order)
        counts = self.curve.runs_at(points, progress)[1]
        if len(points) * counts.max(initial=0) > MAX_TERMS:
            raise LimitError(
                f"{len(points):,} points on {counts.max():,} rows each are too many to keep every row's "
                f"part. Ask for them in parts, or use lookup, which gives the uncertainties alone."
            )
        answered, values = np.flatnonzero(counts), WideArray(np.full(len(points), np.nan))
        values = values.replaced(
            answered, self.curve.estimates(points.take(answered), order, progress).values
        )
        declined = len(points) - len(answered)
        warnings = (
            f"The curve gives no value at {declined:,} of {len(points):,} points: they lie outside the table "
            "or in a gap.",
        ) * (declined > 0)
        found = self.curve.sensitivities(points, order, progress)
        slopes = found.rows, found.to_nodes, found.to_values
        quantity = f"derivative {order}" if order else VALUE
        return Propagated.of(self.sources, quantity, points, values, slopes, warnings)

    def integral(self, low: Any = None, high: Any = None, progress: Progress = silent) -> Propagated:
        """Between fixed limits, by default the ends of the table as written."""
        limits = self.curve.limits(low, high)
        if isinstance(self.curve, TableCurve) and (refusal := self.curve.refusal(*limits)):
            raise InputError(refusal)
        value = WideArray.of([self.curve.integral(*limits, progress).value])
        found = self.curve.integral_sensitivities(*limits, progress)
        return Propagated.of(
            self.sources, INTEGRAL, [limits], value, (found.rows, found.to_nodes, found.to_values)
        )

    def where(self, y: Any, progress: Progress = silent) -> Propagated:
        """Every x at which the curve takes the exact value y. It moves by −Δp(x) / p′(x)."""
        level = ExactVector([y], "value sought", ["the call"])[0]
        roots, (low, high) = self.curve.where(level, progress), self.curve.limits()
        points = ExactVector([min(max(to_exact(root.value), low), high) for root in roots])
        is_flat = np.array([root.multiplicity > 1 or root.until is not None for root in roots], dtype=bool)
        slope = WideArray.where(is_flat, 0.0, self.curve.estimates(points, 1, progress).values)[:, None]
        found = self.curve.sensitivities(points, 0, progress)
        by_node, by_value = (
            WideArray.where(part == 0, 0.0, -WideArray(part) / slope)
            for part in (found.to_nodes, found.to_values)
        )
        text = display_text(level, 8)
        warnings = (f"The curve does not reach {text}.",) * (not roots) + (
            f"The curve is level where it takes {text}, so the first-order law gives no figure there.",
        ) * bool(is_flat.any())
        values = WideArray.of([root.value for root in roots])
        slopes = found.rows, by_node, by_value
        return Propagated.of(self.sources, WHERE, [level] * len(roots), values, slopes, warnings)

    def coefficients(self, basis: str = "newton", at: Any = None, progress: Progress = silent) -> Propagated:
        """Those of the one polynomial, or of the piece in use at the point ``at``, lowest degree first.

        On a log scale they are those of the polynomial through the logarithms. Chebyshev polynomials are
        those of the nodes' span as written.
        """
        problem, log = self.curve.problem, log_scales(self.curve)
        if basis not in BASES:
            raise InputError(f"There is no basis {basis!r}. Choose from {', '.join(BASES)}.")
        if log and basis != "newton":
            raise InputError("On a log scale, only the Newton coefficients have an uncertainty here.")
        rows = self._rows_at(at, progress)
        piece = Problem(problem.nodes, unwrapped_values(self.curve), problem.derivative_columns).take(
            rows.tolist()
        )
        if basis == "newton":
            values, by_node, by_value = newton_slopes(piece, log, progress)
        else:
            values, by_node, by_value = basis_slopes(piece, basis, progress)
        slopes = np.broadcast_to(rows, by_node.shape), by_node, by_value
        return Propagated.of(self.sources, f"{basis} coefficient", range(len(values)), values, slopes)

    def _rows_at(self, at: Any, progress: Progress) -> Any:
        if len(runs := runs_of(self.curve)) == 1:
            return runs.rows(0)
        if at is None:
            raise InputError(
                "The curve has several pieces. Give a point, to have the coefficients of its piece."
            )
        (start,), (count,) = self.curve.runs_at(ExactVector([at], "point", ["the call"]), progress)
        if not count:
            raise InputError("The curve gives no value at this point, so it has no coefficients there.")
        return self.curve.problem.nodes.ascending[start : start + count]

    def results(
        self,
        x: Any = (),
        order: int = 0,
        integrals: Iterable[tuple[Any, Any]] = (),
        where: Iterable[Any] = (),
        basis: str | None = None,
        progress: Progress = silent,
    ) -> Propagated:
        """Several kinds of result as one set. The coefficients are those at the first point."""
        points = as_points(x)[0]
        parts = [self.values(points, order, progress)] if len(points) else []
        parts += [self.integral(*limits, progress) for limits in integrals]
        parts += [self.where(y, progress) for y in where]
        if basis is not None:
            parts.append(self.coefficients(basis, points[0] if len(points) else None, progress))
        if not parts:
            raise InputError("Nothing is asked for. Give points, an integral, a value to find, or a basis.")
        return Propagated.joined(parts)
