"""A study as an Ewoks graph that holds its data, and repeats each tab's analysis with the tab's settings."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from newtonhra.limits import MAX_MATRIX_NODES, MAX_NODES, MAX_PRECISE_SVD_NODES
from newtonhra.methods import TASKS, methods_for
from newtonhra.progress import Progress, silent
from newtonhra.reading import DataTable, Places, read_points_text

from ..panels.matrices.kinds import KINDS
from ..panels.perturbation.deltas import OWN, Choice
from ..panels.perturbation.scenario import Scenario, Shared
from ..study import NODE, Snapshot, interpolation_window
from ..workflow.graph import Graph
from ..workflow.packing import pack_data

__all__ = ["study_graph"]

Settings = Mapping[str, Any]


def study_graph(
    snapshot: Snapshot,
    settings: Mapping[str, Settings],
    name: str,
    decimal_comma: bool = False,
    progress: Progress = silent,
) -> Graph:
    """``settings`` are each tab's, with its defaults. An analysis past its size limit is left out."""
    table = pack_data(_data(snapshot, progress))
    graph = Graph(name, snapshot.study.title or name, "ReadTable", {"table": table}, decimal_comma)
    for key, add in _TABS.items():
        if key in settings:
            add(graph, snapshot, settings[key], progress)
    return graph


def _data(snapshot: Snapshot, progress: Progress) -> DataTable:
    """The rows that are interpolated, as typed."""
    snapshot.problem(progress)
    study, rows = snapshot.study, snapshot.rows(progress)
    places = NODE, study.active, *study.derivative_columns()
    x, y, *derivatives = (tuple(study.columns[place][row].strip() for row in rows) for place in places)
    names = tuple(study.names[place] for place in places)
    return DataTable(
        names[0],
        names[1:2],
        names[2:],
        x,
        (y,),
        tuple(derivatives),
        Places([row + 1 for row in rows], "row"),
        study.notes,
        tuple(filter(None, [snapshot.checked(progress).warning])),
        study.axis,
    )


def _method(task: str, name: str) -> str:
    """As in the tabs, a method that the task does not have gives way to auto."""
    return name if task in TASKS and any(method.name == name for method in methods_for(task)) else "auto"


def _interpolant(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    window = interpolation_window(snapshot.study)
    if window is None:
        basis, digits = settings["basis"], settings["digits"] or None
        is_plain = basis == "newton" and digits is None
        method = _method("coefficients", settings["method"]) if is_plain else "auto"
        graph.add("coefficients", "Interpolate", method=method, basis=basis, digits=digits)
    points = None
    if settings["points"].strip():
        points = read_points_text(settings["points"], _data(snapshot, progress), progress=progress).texts()
    graph.add("values", "Evaluate", at=points, derivative=settings["derivative"], window=window)


def _comparison(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    task = settings["task"] if settings["task"] in TASKS else TASKS[0]
    methods = [method.name for method in methods_for(task) if method.name not in settings["skipped_methods"]]
    if methods and snapshot.problem(progress).size <= MAX_NODES:
        graph.add("comparison", "CompareMethods", tasks=[task], methods=methods, timings=False)


def _matrices(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    nodes = snapshot.problem(progress).nodes
    if len(nodes) > MAX_MATRIX_NODES:
        return
    kind = KINDS.get(settings["matrix"], KINDS["entries"])
    quantity, method = kind.task if kind.methods else "matrix", _method(kind.task, settings["method"])
    name = kind.name if kind.methods else quantity
    graph.add(name, "MatrixAnalysis", quantity=quantity, method=method, flipped=kind.flipped or None)
    if nodes.order != "unordered" or len(nodes) <= MAX_PRECISE_SVD_NODES:
        graph.add("singular-values", "MatrixAnalysis", quantity="singular-values")


def _perturbation(graph: Graph, snapshot: Snapshot, settings: Settings, progress: Progress) -> None:
    if len(snapshot.problem(progress)) > MAX_MATRIX_NODES:
        return
    choice = Choice.of(snapshot.study, settings)
    index = Scenario(snapshot, choice, Shared()).single_index(progress) if choice.pattern == "single" else 0
    inputs: dict[str, Any] = {"theta": choice.theta, "pattern": choice.pattern}
    if choice.pattern == OWN or index is None:  # moving a row that is left out moves nothing
        inputs = {"deltas": snapshot.deltas(progress)}
    elif choice.pattern == "single":
        inputs["row"] = index + 1
    elif choice.pattern == "random":
        inputs["seed"] = choice.seed
    graph.add("perturbation", "PerturbationStudy", **inputs)
    if choice.samples > 1:
        graph.add(
            "samples", "PerturbationStudy", theta=choice.theta, samples=choice.samples, seed=choice.seed
        )


_TABS: dict[str, Callable[[Graph, Snapshot, Settings, Progress], None]] = {
    "interpolant": _interpolant,
    "comparison": _comparison,
    "matrices": _matrices,
    "perturbation": _perturbation,
}
