"""The details of a perturbation study as tables. Its summary is ``tables.perturbation_table``."""

from __future__ import annotations

from .effects import CoefficientChanges, CurveChange, SpectrumChange
from .patterns import influence
from .perturbation import PerturbationModel, PerturbationStudy
from .progress import Progress, silent
from .table import Table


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
