"""A perturbation study and its effects as tables."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..arithmetic import ExactVector, WideArray
from ..output import Table, WithBlanks
from ..perturbation import (
    CoefficientChanges,
    CurveChange,
    Moves,
    PerturbationModel,
    PerturbationStudy,
    Samples,
    SpectrumChange,
    accumulated_bound,
    influence,
)
from ..progress import Progress, silent


def delta_table(
    study: PerturbationStudy, values: ExactVector | None = None, moves: Moves | None = None
) -> Table:
    """Every digit of each δ, so that reading the table back gives the very same study."""
    model = study.model
    columns = {"node": model.nodes, "delta": study.deltas, "moved_node": model.moved(study.deltas)}
    if values is not None and moves is not None:
        columns |= {"value": values, "value_delta": moves.deltas, "moved_value": moves.applied(values)}
    return Table.of(columns)


def piece_table(model: PerturbationModel, theta: Any) -> Table:
    """κ and the bound at this θ for each piece, by rising x."""
    runs, nodes, kappas = model.runs, model.nodes, model.piece_kappas
    first, last = runs.order[runs.starts], runs.order[runs.starts + runs.lengths - 1]
    conditions = model.conditions(ExactVector([theta], "θ").wide, every_piece=True)
    columns = {
        "first_node": nodes.take(first),
        "last_node": nodes.take(last),
        "rows": runs.lengths,
        "kappa": kappas,
        "condition": conditions,
        "bound": accumulated_bound(conditions),
    }
    return Table.of(columns, model.notes)


def bd_change_table(study: PerturbationStudy) -> Table:
    names = tuple(map(str, range(1, len(study.changes) + 1)))
    notes = ["Each relative change is proven to nine digits of the largest."]
    if study.piece is not study:
        notes.append(f"They are those of the piece through {study.model.piece_name(study.piece_index)}.")
    return Table(names, tuple(study.changes.T), header=False, notes=tuple(notes), warnings=study.warnings)


def coefficient_change_table(found: CoefficientChanges) -> Table:
    return Table.of({"k": range(len(found.changes)), "rel_change": found.changes, "bound": found.bounds})


def curve_change_table(found: CurveChange) -> Table:
    declined = np.isnan(found.original)
    columns: dict[str, Any] = {
        "original": found.original,
        "perturbed": found.perturbed,
        "difference": found.difference,
        "difference_error_bound": found.error_bounds,
    }
    if declined.any():
        columns = {name: WithBlanks(column, declined) for name, column in columns.items()}
    return Table.of({"x": found.points, **columns})


def spectrum_change_table(found: SpectrumChange) -> Table:
    count = len(found.values)
    return Table.of(
        {
            "k": range(1, count + 1),
            "singular_value": found.values,
            "rel_change": found.changes,
            "rel_change_error_estimate": (found.resolution,) * count,
        }
    )


def influence_table(model: PerturbationModel, progress: Progress = silent) -> Table:
    found = influence(model, progress)
    note = "amplification is the largest relative change in BD(L) over δ, for a small δ of that node alone."
    columns = {"node": model.nodes, "amplification": found.of_nodes, "worst_sign": found.worst_signs}
    return Table.of(columns, notes=(note,))


def perturbation_table(study: PerturbationStudy) -> Table:
    names = ("kappa", "theta", "condition", "bound", "observed")
    columns = {name: [getattr(study, name)] for name in names}
    model, notes = study.model, study.notes
    if len(model.runs) > 1:
        columns["worst_piece"] = [model.piece_name(model.worst_piece)]
        columns["most_changed_piece"] = [model.piece_name(study.piece_index)]
    if model.absolute:
        columns["relative_bound"] = [study.other_bound]
        notes += (
            "The moves are absolute: kappa is 2 over the least gap. relative_bound is for δ = move / node.",
        )
    return Table.of(columns, notes, study.warnings)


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
