"""Results as tables. The window, the command line and the workflow tasks all show these same ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from typing import Any

import numpy as np

from .comparison import Outcome
from .estimates import Evaluation
from .interpolant import Curve, Interpolant, Limits
from .paper import PaperCell
from .patterns import Samples
from .perturbation import PerturbationStudy
from .progress import Progress, silent
from .result import ROUND_UP, Result
from .table import Table, bound_text
from .trust import correct_digits
from .wide import Real, U, WideArray

__all__ = [
    "coefficient_table",
    "comparison_table",
    "condition_table",
    "difference_table",
    "evaluation_table",
    "feature_table",
    "integral_table",
    "matrix_table",
    "paper_table",
    "perturbation_table",
    "sample_table",
    "singular_value_table",
    "spectrum_table",
]

_DOUBTFUL = 1e-6


def _printing_error(values: WideArray) -> np.ndarray:
    """Text means the number written, and the shortest text for a double is up to u away from it."""
    doubles = values.to_doubles()
    with np.errstate(over="ignore"):
        is_short = (np.abs(doubles) < 1e9) & (doubles * 64 == np.rint(doubles * 64)) & (doubles != 0)
        is_whole = (np.abs(doubles) < 2**53) & (doubles == np.rint(doubles)) & (doubles != 0)
    return np.where(is_short | is_whole | (values.mantissa == 0), 0.0, U * ROUND_UP)


def _printed_bounds(result: Result, progress: Progress) -> WideArray:
    bounds = result.bounds(progress)
    return bounds if result.decimals else bounds * ROUND_UP + _printing_error(result)


def _remarks(result: Result, bounds: WideArray, what: str) -> dict[str, Any]:
    worst = bounds.max()
    notes = (
        f"Route: {result.route}. {result.reason}",
        f"The largest relative error bound is {bound_text(worst)}.",
    )
    doubtful = int(np.count_nonzero(bounds > _DOUBTFUL))
    if not doubtful:
        return {"notes": notes, "warnings": ()}
    warning = (
        f"{doubtful:,} of the {what} may have fewer than six correct digits. The method auto is accurate."
    )
    return {"notes": notes, "warnings": (warning,)}


def coefficient_table(
    p: Interpolant,
    basis: str = "newton",
    digits: int | None = None,
    interval: tuple[Any, Any] | None = None,
    progress: Progress = silent,
) -> Table:
    result = p.coefficients_in(basis, digits, interval, progress)
    bounds = _printed_bounds(result, progress)
    columns: dict[str, Any] = {
        "k": range(len(result)),
        "coefficient": result.decimals or result,
        "rel_error_bound": bounds,
    }
    if basis == "newton":
        columns |= {"node": _condition_nodes(p), "condition": p.conditioning(progress)}
    return Table.of(columns, **_remarks(result, bounds, "coefficients"))


def _condition_nodes(p: Interpolant) -> tuple[Fraction, ...]:
    return tuple(p.problem.nodes[row] for row in p.problem.condition_rows)


def evaluation_table(evaluation: Evaluation) -> Table:
    values = evaluation.values
    bounds = (evaluation.error_bounds + abs(values) * _printing_error(values)) * ROUND_UP
    columns = {
        "x": evaluation.points,
        "value": values,
        "abs_error_bound": bounds,
        "lebesgue": evaluation.lebesgue,
    }
    return Table.of(columns, warnings=evaluation.warnings)


@dataclass(frozen=True)
class _Padded(Sequence[Any]):
    """A column that ends in empty cells."""

    cells: WideArray
    length: int

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, row: Any) -> Any:
        row = range(self.length)[row]
        return self.cells[row] if row < len(self.cells) else None

    def __iter__(self) -> Iterator[Any]:
        yield from self.cells
        yield from [None] * (self.length - len(self.cells))


def difference_table(p: Interpolant, progress: Progress = silent) -> Table:
    """Row i holds f[t_i], f[t_i, t_i+1], ..., so the first row is the Newton coefficients."""
    result = p.divided_differences(progress)
    size = len(result)
    orders = {f"order_{k}": _Padded(result[: size - k, k], size) for k in range(size)}
    remarks = _remarks(result, _printed_bounds(result, progress), "entries")
    return Table.of({"node": _condition_nodes(p), **orders}, **remarks)


def matrix_table(result: Result, progress: Progress = silent) -> Table:
    """N rows of N numbers, written without a header."""
    count = result.shape[1]
    remarks = _remarks(result, _printed_bounds(result, progress), "entries")
    return Table(tuple(map(str, range(1, count + 1))), tuple(result.T), header=False, **remarks)


def singular_value_table(result: Result, progress: Progress = silent) -> Table:
    bounds = _printed_bounds(result, progress)
    columns = {"k": range(1, len(result) + 1), "singular_value": result, "rel_error_bound": bounds}
    return Table.of(columns, **_remarks(result, bounds, "singular values"))


def spectrum_table(accurate: Result, others: Mapping[str, Result], progress: Progress = silent) -> Table:
    """:func:`singular_value_table`, then each other method's values and how far they are from these."""
    table = singular_value_table(accurate, progress)
    columns = dict(zip(table.names, table.columns, strict=True))
    for name, values in others.items():
        columns |= {name: values, f"{name}_rel_difference": abs(values - accurate) / accurate}
    return Table.of(columns, table.notes, table.warnings)


def condition_table(spectra: Mapping[str, Result]) -> Table:
    """The condition number of L according to each method's singular values."""
    rows = [(name, values[0], values[-1], (values[:1] / values[-1:])[0]) for name, values in spectra.items()]
    return Table.from_rows(("method", "largest", "smallest", "condition_number"), rows)


def comparison_table(outcomes: Iterable[Outcome]) -> Table:
    names = ("task", "method", "normwise_error", "componentwise_error", "seconds")
    rows = [
        (
            *(getattr(outcome, name) for name in names),
            None if outcome.componentwise_error is None else correct_digits(outcome.componentwise_error),
            outcome.guaranteed,
            outcome.size,
            outcome.note,
        )
        for outcome in outcomes
    ]
    return Table.from_rows((*names, "correct_digits", "guaranteed", "nodes", "note"), rows)


def paper_table(cells: Iterable[PaperCell]) -> Table:
    note = "The paper's random values are not published, so its errors can be matched only in magnitude."
    return Table.from_rows([field.name for field in fields(PaperCell)], map(_cells, cells), notes=(note,))


def _cells(record: Any) -> tuple[Any, ...]:
    return tuple(getattr(record, field.name) for field in fields(record))


def perturbation_table(study: PerturbationStudy) -> Table:
    names = ("kappa", "theta", "condition", "bound", "observed")
    row = [getattr(study, name) for name in names]
    return Table.from_rows(names, [row], notes=study.notes, warnings=study.warnings)


def sample_table(samples: Samples) -> Table:
    """The columns of :func:`perturbation_table`, with a row for each sample."""
    bound, observed = samples.bound, samples.observed
    kappa = WideArray.of(samples.model.kappa)
    columns = {
        "kappa": WideArray(np.broadcast_to(kappa.mantissa, observed.shape), kappa.exponent),
        "theta": samples.theta,
        "condition": samples.condition,
        "bound": bound,
        "observed": observed,
    }
    warnings = ["There is no bound where (2n−2)κθ reaches 1, and nodes may cross there."]
    return Table.of(columns, samples.model.notes, warnings * (not np.isfinite(bound).all()))


def feature_table(p: Curve, progress: Progress = silent, between: Limits = (None, None)) -> Table:
    """The real roots and the extrema between the limits, by default within the span of the nodes."""
    rows: list[tuple[Any, ...]] = [
        ("root", root.value, _printed(root.value, root.error_bound), 0.0, 0.0, root.multiplicity)
        for root in p.roots(progress, between)
    ]
    for turn in p.extrema(progress, between):
        x, y = turn.x, turn.value
        rows.append(
            (
                turn.kind,
                x.value,
                _printed(x.value, x.error_bound),
                y.value,
                _printed(y.value, y.error_bound),
                None,
            )
        )
    names = ("kind", "x", "x_error_bound", "value", "abs_error_bound", "multiplicity")
    return Table.from_rows(names, sorted(rows, key=lambda row: row[1]), warnings=p.warnings(progress))


def integral_table(p: Curve, low: Any = None, high: Any = None, progress: Progress = silent) -> Table:
    found = p.integral(low, high, progress)
    row = (*p.limits(low, high), found.value, _printed(found.value, found.error_bound))
    return Table.from_rows(
        ("from", "to", "integral", "abs_error_bound"), [row], warnings=p.warnings(progress)
    )


def _printed(value: Real, bound: Real) -> Real:
    values = WideArray.of(value)
    return ((abs(values) * _printing_error(values) + bound) * ROUND_UP)[()]


def stacked(parts: Sequence[Table], name: str, labels: Sequence[str]) -> Table:
    """Tables with the same columns, one under the other. A last column says which each row is from."""
    labelled = list(zip(parts, labels, strict=True))
    return Table.from_rows(
        (*parts[0].names, name),
        ((*row, label) for part, label in labelled for row in part.rows()),
        notes=tuple(f"{label}: {note}" for part, label in labelled for note in part.notes),
        warnings=tuple(f"{label}: {warning}" for part, label in labelled for warning in part.warnings),
    )
