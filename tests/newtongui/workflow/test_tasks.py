import json
import os
from decimal import Decimal
from fractions import Fraction

import pytest

pytest.importorskip("ewokscore")

from ewokscore import execute_graph
from ewokscore.task_discovery import discover_all_tasks

import newtonhra
from newtongui.workflow import tasks
from newtongui.workflow.packing import pack_table, reals, unpack_table
from newtonhra.arithmetic.wide import WideArray
from newtonhra.cli import main
from newtonhra.output.table import Table

TABLES = {
    "plain": "t,f,slope,d\n0.1,1/3,1,1e-9\n0.7,-2.5,,0\n0.25,7,2,-1e-12\n1.5,1e-3,,3e-10\n2,,1,0\n",
    "wide": "x,y\n" + "".join(f"{k}e-300,{(-1) ** k}\n" for k in range(1, 9)),
    "dates": "day;level\n2024-01-01;1,5\n2024-01-03;2,25\n2024-01-08;0,75\n",
}


def run(task, **inputs):
    instance = task(inputs=inputs)
    instance.execute()
    return instance.get_output_values()


def refusal(task, **inputs):
    with pytest.raises(RuntimeError) as caught:
        run(task, **inputs)
    return str(caught.value)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.fixture
def data():
    return run(tasks.ReadTable, path="plain")["data"]


# fmt: off
SAME_AS_COMMAND = [
    ("coefficients plain", {}, "Interpolate", {}),
    ("coefficients wide --method recurrence", {}, "Interpolate", {"method": "recurrence"}),
    ("coefficients plain --order leja --dy slope", {"order": "leja", "dy": "slope"}, "Interpolate", {}),
    ("coefficients plain --digits 60 --basis chebyshev --interval 0 1/3", {}, "Interpolate",
     {"digits": 60, "basis": "chebyshev", "interval": [0, Fraction(1, 3)]}),
    ("coefficients plain --x 2 --y t --lines :4", {"x": 2, "y": "t", "last_line": 4}, "Interpolate", {}),
    ("evaluate plain --at 0.3 --grid 0 1 7 --derivative 1", {}, "Evaluate",
     {"at": Decimal("0.3"), "grid": [0, 1, 7], "derivative": 1}),
    ("evaluate plain --grid 0.1 1.5 201 --window 2", {}, "Evaluate", {"window": 2}),
    ("evaluate dates --at 2024-01-02 --at 1,5", {}, "Evaluate", {"at": ["2024-01-02", "1,5"]}),
    ("bd wide --flipped", {}, "MatrixAnalysis", {"quantity": "bd", "flipped": True}),
    ("inverse wide", {}, "MatrixAnalysis", {"quantity": "inverse"}),
    ("singular-values plain", {"nodes_only": True}, "MatrixAnalysis", {}),
    ("perturb plain", {"nodes_only": True}, "PerturbationStudy", {}),
    ("perturb wide --pattern single --row 3 --theta 1e-18", {}, "PerturbationStudy",
     {"pattern": "single", "row": 3, "theta": "1e-18"}),
    ("perturb wide --samples 50 --seed 4 --theta 0.1", {}, "PerturbationStudy",
     {"samples": 50, "seed": 4, "theta": "0.1"}),
    ("perturb plain --deltas d", {"nodes_only": True}, "PerturbationStudy",
     {"deltas": ["1e-9", 0, "-1e-12", "3e-10", 0]}),
]
# fmt: on


@pytest.mark.parametrize(("command", "reading", "task", "inputs"), SAME_AS_COMMAND)
@pytest.mark.parametrize("comma", [False, True])
def test_results_equal_the_command_lines(folder, command, reading, task, inputs, comma):
    assert main([*command.split(), "-o", "expected", *["--decimal-comma"] * comma]) == 0
    data = run(tasks.ReadTable, path=command.split()[1], **reading)["data"]
    outputs = run(getattr(tasks, task), data=data, **inputs)
    (table,) = (table for name, table in outputs.items() if name != "data")
    run(tasks.WriteCsv, table=table, path="new/found.csv", decimal_comma=comma)
    assert (folder / "new/found.csv").read_bytes() == (folder / "expected").read_bytes()


@pytest.mark.parametrize("formula", [None, "exp(x)"])
def test_generated_data_equal_the_command_lines(folder, formula):
    arguments = ["generate", "9", "--family=random", "--interval", "-1", "2", "--order=leja", "--seed=3"]
    arguments += ["-o", "expected"]
    assert main(arguments + ["--formula", formula] * bool(formula)) == 0
    choices = {"family": "random", "interval": [-1, 2], "order": "leja", "seed": 3, "formula": formula}
    run(tasks.WriteCsv, table=run(tasks.GenerateNodes, count=9, **choices)["data"], path="found")
    assert (folder / "found").read_bytes() == (folder / "expected").read_bytes()


def test_comparison_equals_the_command_lines_but_for_the_time(data, capsys):
    main(["compare", "plain", "--task", "inverse"])
    expected = [line.split(",")[:4] for line in capsys.readouterr().out.splitlines()[1:]]
    timed = run(tasks.CompareMethods, data=data, tasks="inverse")["comparison"]
    untimed = run(tasks.CompareMethods, data=data, tasks="inverse", timings=False)["comparison"]
    assert [list(row[:4]) for row in unpack_table(untimed).rows()] == expected
    assert set(timed["names"]) - set(untimed["names"]) == {"seconds"}


def test_ewoks_discovers_the_tasks_with_their_documented_inputs():
    found = [task for task in discover_all_tasks(task_type="class") if task["category"] == "newtongui"]
    assert sorted(task["task_identifier"].rpartition(".")[2] for task in found) == tasks.__all__
    for name in tasks.__all__:
        assert all(field.description for field in getattr(tasks, name).input_model().model_fields.values())


def test_packed_results_are_the_very_numbers():
    values = WideArray(
        [0.7310585786300049, -0.5, 0.1, 0.0, float("-inf"), 0.9], [90_000, -4000, 0, 0, 0, -1050]
    )
    table = Table.of({"v": values, "=name": ["=1+1", None, True, Fraction(1, 3), Decimal("1.50"), 7]})
    packed = json.loads(json.dumps(pack_table(table), allow_nan=False))
    assert reals(packed["columns"][0]).tolist() == values.tolist()
    assert newtonhra.csv_text(unpack_table(packed)) == newtonhra.csv_text(table)


def chain(reading, task, output, **inputs):
    def node(name, task, given):
        defaults = [{"name": key, "value": value} for key, value in given.items()]
        identifier = f"{tasks.__name__}.{task}"
        return {"id": name, "task_type": "class", "task_identifier": identifier, "default_inputs": defaults}

    def link(source, output, target, name):
        mapping = [{"source_output": output, "target_input": name}]
        return {"source": source, "target": target, "data_mapping": mapping}

    return {
        "graph": {"id": "chain", "schema_version": "1.2"},
        "nodes": [
            node("r", "ReadTable", reading),
            node("t", task, inputs),
            node("w", "WriteCsv", {"path": "out"}),
        ],
        "links": [link("r", "data", "t", "data"), link("t", output, "w", "table")],
    }


def without_nexus_marks(item):
    if not isinstance(item, dict):
        return item
    return {key: without_nexus_marks(inner) for key, inner in item.items() if key != "@NX_class"}


@pytest.mark.parametrize("scheme", ["json", "nexus"])
@pytest.mark.parametrize(
    ("reading", "task", "output", "inputs"),
    [
        ({"path": "plain", "dy": "slope"}, "Interpolate", "coefficients", {"digits": 50}),
        ({"path": "wide"}, "MatrixAnalysis", "result", {"quantity": "inverse"}),
        ({"path": "dates"}, "Evaluate", "evaluation", {"at": "2024-01-05"}),
    ],
)
def test_stored_results_come_back_without_loss(folder, monkeypatch, scheme, reading, task, output, inputs):
    graph = chain(reading, task, output, **inputs)
    stored = {"varinfo": {"root_uri": str(folder / "store"), "scheme": scheme}}
    everything = {"outputs": [{"id": "r"}, {"id": "t"}], "merge_outputs": False}
    fresh, written = execute_graph(graph, **everything), (folder / "out").read_bytes()
    execute_graph(graph, **stored)
    (folder / "out").unlink()
    for name in ("ReadTable", task):
        monkeypatch.setattr(getattr(tasks, name), "run", lambda _: pytest.fail("computed again"))
    assert without_nexus_marks(execute_graph(graph, **stored, **everything)) == fresh
    assert (folder / "out").read_bytes() == written

    monkeypatch.undo()  # and a new analysis works from the stored data
    monkeypatch.chdir(folder)
    monkeypatch.setattr(tasks.ReadTable, "run", lambda _: pytest.fail("read again"))
    monkeypatch.setattr(getattr(tasks, task), "stamp", lambda _: "new")
    assert without_nexus_marks(execute_graph(graph, **stored, **everything)) == fresh


def test_a_changed_file_is_read_again_despite_stored_results(folder):
    graph = chain({"path": "line"}, "Evaluate", "evaluation", at="1")
    for second, value in enumerate(("2", "4")):
        (folder / "line").write_text(f"x,y\n0,0\n2,{value}\n")
        os.utime(folder / "line", (second, second))
        execute_graph(graph, varinfo={"root_uri": str(folder / "store"), "scheme": "json"})
        assert float((folder / "out").read_text().splitlines()[1].split(",")[1]) == int(value) / 2


def test_a_foreign_table_goes_through_the_reader():
    table = {
        "names": ["city", "x", "y"],
        "columns": [["a", "b", "c", "d"], [0, 1, 2, 3], [0.1, None, "1.008", 4]],
    }
    found = run(tasks.Interpolate, data=table)
    assert list(map(Fraction, found["data"]["columns"][1])) == [Fraction(0.1), Fraction("1.008"), 4]
    assert "row 2" in found["coefficients"]["warnings"][0]


def test_a_results_columns_can_become_data_and_points(data):
    values = run(tasks.Evaluate, data=data, at=["1/3", "1", "2"])["evaluation"]
    assert "table of results" in refusal(tasks.Interpolate, data=values)
    again = run(tasks.ReadTable, table=values, x="x", y="value")["data"]
    assert again["columns"] == values["columns"][:2]
    assert run(tasks.Evaluate, data=data, points=values)["evaluation"] == values


def test_warnings_reach_the_log_and_the_result(caplog):
    result = run(tasks.Interpolate, data=run(tasks.ReadTable, path="plain")["data"])["coefficients"]
    assert "line 6" in result["warnings"][0]
    assert caplog.messages == result["warnings"]


@pytest.mark.parametrize(
    ("task", "inputs", "message"),
    [
        ("ReadTable", {}, "nothing to read"),
        ("ReadTable", {"path": "absent.csv"}, "'absent.csv' does not exist"),
        ("ReadTable", {"path": "plain", "order": "up"}, "'up' is not an order"),
        ("ReadTable", {"table": {"names": ["x", "y"], "columns": [[1, 1], [2, 3]]}}, "2"),
        ("ReadTable", {"table": {"names": ["x", "y"], "columns": [[1, 2], [2]]}}, "'y' has 1"),
        ("ReadTable", {"table": {"x": [1]}}, '"names"'),
        ("GenerateNodes", {"count": 0}, "count"),
        ("GenerateNodes", {"formula": "1/x"}, "row 1"),
        ("Interpolate", {"method": "fast"}, "no method 'fast'"),
        ("Evaluate", {"at": ["1", "one"]}, "item 2 of at"),
        ("Evaluate", {"at": [True]}, "not a number"),
        ("Evaluate", {"at": []}, "empty"),
        ("Evaluate", {"grid": [0, 1, 2.5]}, "whole number of points"),
        ("MatrixAnalysis", {"quantity": "trace"}, "no quantity 'trace'"),
        ("MatrixAnalysis", {"flipped": True}, "Only the quantity bd"),
        ("PerturbationStudy", {"pattern": "worst", "samples": 3}, "Only the pattern random"),
        ("PerturbationStudy", {"deltas": [0], "theta": 1}, "no theta"),
        ("PerturbationStudy", {"deltas": [0]}, "4 nodes and 1 values"),
    ],
)
def test_bad_input_is_named(data, task, inputs, message):
    task = getattr(tasks, task)
    assert message in refusal(task, **inputs, **({"data": data} if "data" in task.input_names() else {}))


def test_nodes_alone_cannot_be_interpolated():
    nodes = run(tasks.ReadTable, path="plain", nodes_only=True)["data"]
    assert "needs values" in refusal(tasks.Interpolate, data=nodes)


def test_writing_spares_the_input_and_names_a_bad_path(folder, data):
    result = run(tasks.Evaluate, data=run(tasks.Interpolate, data=data)["data"])["evaluation"]
    assert "overwrite the input" in refusal(tasks.WriteCsv, table=result, path="./plain")
    assert (folder / "plain").read_text() == TABLES["plain"]
    assert "Cannot write" in refusal(tasks.WriteCsv, table=result, path="plain/below.csv")


def test_a_task_can_be_cancelled_from_its_progress(data):
    class Cancelling:
        progress = property(lambda _: 0, lambda *_: task.cancel())

    task = tasks.PerturbationStudy(inputs={"data": data, "samples": 100_000}, progress=Cancelling())
    with pytest.raises(RuntimeError, match="cancelled"):
        task.execute()


def test_points_that_are_dates_keep_their_moments(folder, data):
    (folder / "moments").write_text("when\n2024-01-03T00:00\n2024-01-05T12:00\n")
    dated = run(tasks.ReadTable, path="dates")["data"]
    points = run(tasks.ReadTable, path="moments", nodes_only=True)["data"]
    found = run(tasks.Evaluate, data=dated, points=points)["evaluation"]["columns"]
    assert (found[0], found[1][0]) == (["2", "4.5"], "2.25")
    assert "plain numbers" in refusal(tasks.Evaluate, data=data, points=points)
