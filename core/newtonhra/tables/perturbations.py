"""A perturbation study and its effects as tables."""

from __future__ import annotations

import numpy as np

from ..arithmetic import WideArray
from ..output import Table
from ..perturbation import (
    CoefficientChanges,
    CurveChange,
    PerturbationModel,
    PerturbationStudy,
    Samples,
    SpectrumChange,
    influence,
)
from ..progress import Progress, silent


def delta_table(study: PerturbationStudy) -> Table:
    """Every digit of each δ, so that reading the table back gives the very same study."""
    model = study.model
    return Table.of({"node": model.nodes, "delta": study.deltas, "moved_node": model.moved(study.deltas)})


def bd_change_table(study: PerturbationStudy) -> Table:
    names = tuple(map(str, range(1, len(study.changes) + 1)))
    note = "Each relative change is right to about nine digits of the largest."
    return Table(names, tuple(study.changes.T), header=False, notes=(note,), warnings=study.warnings)


def coefficient_change_table(found: CoefficientChanges) -> Table:
    return Table.of({"k": range(len(found.changes)), "rel_change": found.changes, "bound": found.bounds})


def curve_change_table(found: CurveChange) -> Table:
    return Table.of(
        {
            "x": found.points,
            "original": found.original,
            "perturbed": found.perturbed,
            "difference": found.difference,
            "difference_error_bound": found.error_bounds,
        }
    )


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
