"""A study as an Ewoks graph that holds its data, and repeats each tab's analysis with the tab's settings."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from newtonhra.estimation import LAST_DIGIT, StatedUncertainty
from newtonhra.limits import MAX_MATRIX_NODES, MAX_NODES, MAX_PRECISE_SVD_NODES
from newtonhra.methods import TASKS, methods_for
from newtonhra.progress import Progress, silent
from newtonhra.reading import DataTable, Places, SideColumn, read_pairs_text, read_points_text

from ..panels.matrices.kinds import KINDS
from ..panels.perturbation.deltas import OWN, Choice
from ..panels.perturbation.scenario import Scenario, Shared
from ..study import NODE, Snapshot
from ..surface.source import source_of
from ..workflow.graph import DATA_NODE, Graph
from ..workflow.packing import pack_data, pack_two_way

__all__ = ["study_graph"]

Settings = Mapping[str, Any]

_RESAMPLING = {"step": "step", "start": "from", "end": "to"}


def study_graph(
    snapshot: Snapshot,
    settings: Mapping[str, Settings],
    name: str,
    decimal_comma: bool = False,
    progress: Progress = silent,
) -> Graph:
    """``settings`` are each tab's, with its defaults. An analysis past its size limit is left out."""
    graph = Graph(name, snapshot.study.title or name, decimal_comma)
    if snapshot.study.grid is None:
        graph.add_data(pack_data(_data(snapshot, snapshot.study.active, progress)))
    for key, add in _TABS.items():
        if key in settings:
            add(graph, snapshot, settings[key], progress)
    return graph


def _data(snapshot: Snapshot, column: int, progress: Progress) -> DataTable:
    """The rows that are interpolated in a column, as typed."""
    problem, study, rows = snapshot.problem(progress, column), snapshot.study, snapshot.rows(progress, column)
    places = NODE, column, *study.derivative_columns(column)
    x, y, *derivatives = (tuple(study.columns[place][row].strip() for row in rows) for place in places)
    names = tuple(study.names[place] for place in places)
    of_x, of_y = (
        SideColumn(f"u({name})", tuple(_figure(text, stated) for text in stated.size))
        if stated and stated.is_column
        else None
        for name, stated in zip(names, snapshot.stated(progress, column), strict=False)
    )
    return DataTable(
        names[0],
        names[1:2],
        names[2:],
        x,
        (y,),
        tuple(derivatives),
        Places([int(row) + 1 for row in rows], "row"),
        study.notes,
        tuple(filter(None, [snapshot.checked(progress, column).warning])),
        study.axis,
        x_uncertainty=of_x,
        y_uncertainties=(of_y,) if of_y else (),
        breaks=problem.nodes.doubled,
    )


def _figure(text: str, stated: StatedUncertainty) -> str:
    is_plain = not stated.limits or text == LAST_DIGIT or text.lstrip().startswith(("±", "+-", "+/-"))
    return text.strip() if is_plain else f"±{text.strip()}"


def _curve(snapshot: Snapshot, column: int, progress: Progress) -> dict[str, Any]:
    """The inputs that give the column's curve. A column of uncertainties travels with the data."""
    left_out = "extrapolate", "node_uncertainty", "value_uncertainty"
    options = {
        name: given
        for name, given in snapshot.curve_options(progress, column).items()
        if name not in left_out
    }
    for axis, stated in zip("xy", snapshot.stated(progress, column), strict=True):
        if stated and not stated.is_column:
            options[f"{axis}_uncertainty"] = _figure(stated.size, stated)
    return options


def _method(task: str, name: str) -> str:
    """As in the tabs, a method that the task does not have gives way to auto."""
    return name if task in TASKS and any(method.name == name for method in methods_for(task)) else "auto"


def _has_one_polynomial(snapshot: Snapshot, progress: Progress) -> bool:
    return not snapshot.problem(progress).nodes.doubled


def _interpolant(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    study, curve = snapshot.study, _curve(snapshot, snapshot.study.active, progress)
    if not curve.keys() & {"window", "log", "period", "breaks", "max_gap", "monotone"}:
        basis, digits = settings["basis"], settings["digits"] or None
        is_plain = basis == "newton" and digits is None
        method = _method("coefficients", settings["method"]) if is_plain else "auto"
        graph.add("coefficients", "Interpolate", method=method, basis=basis, digits=digits)
    points = _numbers(settings["points"], _data(snapshot, study.active, progress), progress)
    graph.add("values", "Evaluate", at=points, derivative=settings["derivative"], **curve)

    steps = {name: settings[f"resample_{key}"] or None for name, key in _RESAMPLING.items()}
    asked = {
        "lookup": {"at": points, "derivative": settings["derivative"]},
        "resampled": steps | {"derivative": settings["derivative"]} if steps["step"] else None,
        "where": {"where": sought} if (sought := _numbers(settings["targets"], None, progress)) else None,
    }
    others = [k for k in study.shown_columns if k != study.active and snapshot.rows(progress, k)]
    for number, column in enumerate([study.active, *others], 1):
        ending = f"-{number}" * (number > 1)
        if ending:
            graph.add_data(pack_data(_data(snapshot, column, progress)), DATA_NODE + ending)
        inputs = {
            "window": "all",
            "extrapolate": settings["extrapolate"],
            **_curve(snapshot, column, progress),
        }
        for name, question in asked.items():
            if question is not None:
                graph.add(name + ending, "Lookup", DATA_NODE + ending, **inputs, **question)


def _numbers(text: str, data: DataTable | None, progress: Progress) -> list[str] | None:
    return read_points_text(text, data, progress=progress).texts() if text.strip() else None


def _comparison(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    task = settings["task"] if settings["task"] in TASKS else TASKS[0]
    methods = [method.name for method in methods_for(task) if method.name not in settings["skipped_methods"]]
    if methods and _has_one_polynomial(snapshot, progress) and snapshot.problem(progress).size <= MAX_NODES:
        graph.add("comparison", "CompareMethods", tasks=[task], methods=methods, timings=False)


def _matrices(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    nodes = snapshot.problem(progress).nodes
    if len(nodes) > MAX_MATRIX_NODES or not _has_one_polynomial(snapshot, progress):
        return
    kind = KINDS.get(settings["matrix"], KINDS["entries"])
    quantity, method = kind.task if kind.methods else "matrix", _method(kind.task, settings["method"])
    name = kind.name if kind.methods else quantity
    graph.add(name, "MatrixAnalysis", quantity=quantity, method=method, flipped=kind.flipped or None)
    if nodes.order != "unordered" or len(nodes) <= MAX_PRECISE_SVD_NODES:
        graph.add("singular-values", "MatrixAnalysis", quantity="singular-values")


def _perturbation(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    study, curve = snapshot.study, _curve(snapshot, snapshot.study.active, progress)
    if any(snapshot.stated(progress)):
        graph.add("uncertainty", "PerturbationStudy", coverage=settings["coverage"], **curve)
    if len(snapshot.problem(progress)) > MAX_MATRIX_NODES:
        return
    choice = Choice.of(study, settings)
    shape = {name: given for name, given in curve.items() if not name.endswith("uncertainty")}
    shape["absolute"] = choice.absolute or None
    index = Scenario(snapshot, choice, Shared()).single_index(progress) if choice.pattern == "single" else 0
    inputs: dict[str, Any] = {"theta": choice.theta, "pattern": choice.pattern}
    if choice.pattern == OWN or index is None:  # moving a row that is left out moves nothing
        inputs = {"deltas": snapshot.moves(progress, NODE, choice.absolute)}
    elif choice.pattern == "single":
        inputs["row"] = index + 1
    elif choice.pattern == "random":
        inputs["seed"] = choice.seed
    graph.add("perturbation", "PerturbationStudy", **inputs, **shape)
    if choice.samples > 1:
        sampling: dict[str, Any] = {"theta": choice.theta, "samples": choice.samples, "seed": choice.seed}
        graph.add("samples", "PerturbationStudy", **sampling, **shape)


def _surface(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    source = source_of(snapshot.study)
    sheet = source.usable(progress).sheet
    inputs = {name: given or None for name, given in source.options.items()} | {"table": pack_two_way(sheet)}
    if settings["points"].strip():
        pairs = read_pairs_text(settings["points"], sheet.names, progress)
        inputs["at"] = list(zip(pairs.x.texts(), pairs.y.texts(), strict=True))
    graph.add("surface", "Surface", None, **inputs)


_TABS: dict[str, Callable[[Graph, Snapshot, Settings, Progress], None]] = {
    "interpolant": _interpolant,
    "comparison": _comparison,
    "matrices": _matrices,
    "perturbation": _perturbation,
    "surface": _surface,
}
