import csv
import dataclasses
import io
import json
import sys

import pytest

import newtonhra
from newtongui.panels import PANELS
from newtongui.study import study_from_table
from newtongui.study.contents import Study
from newtongui.study.grid import Grid, Sheet
from newtonhra import tables
from newtonhra.progress import silent
from newtonhra.reading import ReadOptions, read_text
from programs import csv_files
from window_driver import answer, choose, will_choose_file

STUDY = Study.of(
    ["0.5", "9", "−1", "bad", "1/3", "2"],
    ["-2.5", "9", "1e-400", "1", "4", "0.125"],
    names=["=x", 'é"'],
    excluded=bytes([0, 1, 0, 0, 0, 0]),
)


@pytest.fixture
def export(make_window, settle, monkeypatch, tmp_path):
    def export(study):
        window = make_window(study, PANELS)
        will_choose_file(monkeypatch, tmp_path / "my study.json")
        choose(window, "Export", "Export as Workflow")
        for _ in range(len(PANELS) + 1):
            settle()
        return window

    monkeypatch.chdir(tmp_path)
    return export


def results():
    pytest.importorskip("ewokscore").execute_graph("my study.json")
    return {name[len("my study-") : -4]: content.decode() for name, content in csv_files(".").items()}


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_graph_repeats_what_the_tabs_show(export):
    settings = {
        "interpolant": {
            "basis": "monomial",
            "digits": 30,
            "method": "dense",
            "points": "0.1\n1/7",
            "derivative": 1,
        },
        "comparison": {"task": "inverse", "skipped_methods": ["reference", "bidiagonal"]},
        "matrices": {"matrix": "bd-flipped", "method": "dense"},
        "perturbation": {"pattern": "single", "row": 5, "theta": "1e-6", "seed": 3, "samples": 20},
    }
    window = export(dataclasses.replace(STUDY, settings=settings))
    found = results()
    assert len(found) == 8
    shown = {e.name: e.work for e in window.tabs.pages["interpolant"].panel().exports()}
    for name in "coefficients", "values":
        assert found[name] == newtonhra.csv_text(shown[name](silent))
    assert [(row["task"], row["method"]) for row in rows(found["comparison"])] == [
        ("inverse", "auto"),
        ("inverse", "dense"),
    ]
    nodes = ["0.5", "-1", "1/3", "2"]
    matrix = newtonhra.NewtonMatrix(nodes)
    bd = [list(map(float, line.split(","))) for line in found["bd-flipped"].splitlines()]
    assert bd == matrix.bd(flipped=True).tolist()
    assert [float(row["singular_value"]) for row in rows(found["singular-values"])] == list(
        matrix.singular_values()
    )
    assert (
        float(rows(found["perturbation"])[0]["observed"])
        == newtonhra.perturb(nodes, [0, 0, 1e-6, 0]).observed
    )
    samples = newtonhra.monte_carlo(newtonhra.PerturbationModel(nodes), "1e-6", 20, 3)
    assert [float(row["observed"]) for row in rows(found["samples"])] == list(samples.observed)


def test_own_deltas_and_dates_are_kept(export):
    study = Study.of(
        ["0", "2", "7"],
        ["1", "5", "15"],
        deltas=("", "1e-20", "-3e-21"),
        time_axis={"origin": "2024-01-01", "unit": "days", "date_order": None},
        settings={"interpolant": {"points": "2024-01-05"}},
    )
    export(study)
    found = results()
    assert [(row["x"], row["value"]) for row in rows(found["values"])] == [("4", "9.0")]
    expected = newtonhra.perturb([0, 2, 7], [0, "1e-20", "-3e-21"]).observed
    assert float(rows(found["perturbation"])[0]["observed"]) == expected


def test_a_long_table_is_only_evaluated_through_its_window(export):
    texts = list(map(str, range(10_001)))
    export(Study.of(texts, texts, settings={"interpolant": {"window": 4, "points": "17.5"}}))
    found = results()
    assert set(found) == {"values", "lookup"}
    assert rows(found["values"])[0]["value"] == rows(found["lookup"])[0]["f"] == "17.5"


def test_every_shown_column_is_looked_up_with_the_curves_options(export):
    text = "E,mu,nu,u_mu\n6,115,1,2\n7,77,,2\n8,52,3,1\n9,38,4,1\n9,278,7,3\n10,216,8,3\n11,168,9,2\n"
    data = read_text(text, ReadOptions(y=("mu", "nu"), breaks=("9",), other_columns=True))
    settings = {"window": "auto", "log": "y", "points": "8.5", "targets": "200", "resample_step": "2"}
    window = export(study_from_table(data, "edge").with_settings("interpolant", settings))
    found, snapshot = results(), window.document.snapshot
    for ending, name, column in ("", "mu", 1), ("-2", "nu", 2):
        expected = tables.lookup_table({name: snapshot.curve(column=column)}, ["8.5"], x_name="E")
        assert found[f"lookup{ending}"] == newtonhra.csv_text(expected)
        assert [row["E"] for row in rows(found[f"resampled{ending}"])] == ["6", "8", "10"]
    assert "mu_uncertainty" in found["lookup"] and 10 < float(rows(found["where"])[-1]["E"]) < 11
    assert len(rows(found["uncertainty"])) == 101


def test_a_two_way_study_becomes_a_surface_task(export):
    sheet = Sheet(("1", "2", ""), ("10", "20"), (("10", "20"), ("20", "40"), ("", "")))
    export(Study.of(grid=Grid((sheet,)), settings={"surface": {"points": "1.5 15"}}))
    assert [row["value"] for row in rows(results()["surface"])] == ["22.5"]


def test_without_ewoks_the_graph_is_saved_and_the_install_command_shown(export, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "ewokscore", None)
    assert "[workflow]" in answer(export(STUDY), "OK")
    assert json.loads((tmp_path / "my study.json").read_text())["nodes"]


def test_an_empty_study_gives_a_message_and_no_file(export, tmp_path):
    assert "no row" in answer(export(Study.of()), "OK")
    assert not list(tmp_path.iterdir())
