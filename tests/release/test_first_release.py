"""What the users of commit f8899c7 hold keeps working. The files in ``first`` are theirs: never edit them."""

import csv
import importlib
import inspect
import io
import json
import math
import runpy
import shutil
from pathlib import Path

import pytest

from programs import run_program

HELD = Path(__file__).parent / "first"
SIGNATURES = (HELD / "signatures.txt").read_text().splitlines()
SCRIPTS = sorted((HELD / "scripts").glob("*.py"))
# These depend on the machine's clock or on its LAPACK.
MEASURED = {"seconds", "dense", "dense_rel_difference"}

IMPORTS = {
    "newtonhra.errors": "InputError LimitError MethodError NewtonError Cancelled RangeWarning",
    "newtonhra.progress": "silent Progress",
    "newtonhra.problem": "Problem",
    "newtonhra.writing": "write_rows write_csv csv_text",
    "newtonhra.effect_tables": "delta_table bd_change_table coefficient_change_table curve_change_table "
    "spectrum_change_table influence_table",
    "newtonhra.effects": "curve_points Effects",
    "newtonhra.growth": "generated_problems leading_problems",
    "newtonhra.comparison": "yardstick compare",
    "newtonhra.families": "FAMILIES alternating_values decimal_grid grid make_nodes",
    "newtonhra.sampling": "plot_points",
    "newtonhra.ordering": "ORDERS reordered row_order",
    "newtonhra.formula": "DIGITS FUNCTIONS Formula",
    "newtonhra.cluster": "ClusterError Pool WorkerLostError open_pool",
    "newtonhra.extras": "MissingExtraError install_advice is_installed require",
    "newtonhra.wide": "Wide WideArray",
    "newtonhra.window": "WindowedInterpolant",
    "newtonhra.cli": "main",
    "newtongui.launch": "main",
    "newtongui.snapshot": "Snapshot",
    "newtongui.study": "Study",
    "newtongui.study_file": "load_study save_study",
}


@pytest.mark.parametrize("module", IMPORTS)
def test_released_import_paths(module):
    found = importlib.import_module(module)
    assert [name for name in IMPORTS[module].split() if not hasattr(found, name)] == []


def test_a_released_path_is_an_attribute_of_its_package():
    import newtonhra

    assert newtonhra.writing.write_csv is newtonhra.write_csv
    assert not hasattr(newtonhra, "never_released")


@pytest.mark.parametrize("line", SIGNATURES)
def test_signatures(line):
    """Released arguments keep their names and places, and a new one has a default."""
    location, *released = line.split()
    module, _, dotted = location.partition(":")
    found = importlib.import_module(module)
    assert module.startswith("newtongui") or dotted.split(".")[0] in found.__all__
    for name in dotted.split("."):
        found = getattr(found, name)
    if not released:
        return
    now = [p for p in inspect.signature(found).parameters.values() if p.name != "self"]
    positional = [p.name for p in now if p.kind is not p.KEYWORD_ONLY]
    kept = [name for name in released if name in positional]
    assert positional[: len(kept)] == kept
    assert set(released) <= {p.name for p in now}
    assert all(p.default is not p.empty or "VAR" in p.kind.name for p in now if p.name not in released)


def same_cell(name, released, now):
    if released == now or name in MEASURED:
        return True
    try:
        before, after = float(released), float(now)
    except ValueError:
        return False
    if "bound" in name and "error" in name:  # a bound may tighten, but not grow tenfold
        return after <= 10 * before
    return math.isclose(before, after, rel_tol=1e-9)


def assert_same_table(released, now):
    """Released columns keep their places, and new ones come on the right."""
    old, new = (list(csv.reader(io.StringIO(text))) for text in (released, now))
    assert len(new) >= len(old)
    names = None
    for before, after in zip(old, new, strict=False):
        if not before:
            assert not after
            names = None
            continue
        names = names or before
        assert len(after) >= len(before)
        if "dense" in before[1:] and before is not names:
            before = before[: before.index("dense") + 1]
        cells = zip([*names, *[""] * len(before)], before, after, strict=False)
        assert [cell for cell in cells if not same_cell(*cell)] == []


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_exported_scripts(script, capsys):
    runpy.run_path(str(script))
    assert_same_table(script.with_suffix(".out").read_text("utf-8"), capsys.readouterr().out)


def test_the_graph_writes_what_it_wrote(tmp_path):
    pytest.importorskip("ewoks")
    done = run_program("ewoks", "execute", shutil.copy(HELD / "graph.json", tmp_path), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    written = sorted((HELD / "graph-output").iterdir())
    assert len(written) == 7
    for path in written:
        assert_same_table(path.read_text("utf-8"), (tmp_path / path.name).read_text("utf-8"))


def test_the_study_opens_whole():
    from newtongui.snapshot import Snapshot
    from newtongui.study_file import load_study

    path = HELD / "every_setting.newton"
    saved, study = json.loads(path.read_text("utf-8")), load_study(path)
    problem = Snapshot(study).problem()
    assert [float(row["value"]) for row in saved["rows"]] == list(problem.values.rounded)
    assert [float(row["node"]) for row in saved["rows"]] == list(problem.nodes.rounded)
    assert (study.title, list(study.notes), list(study.names)) == tuple(
        saved[key] for key in ("title", "notes", "names")
    )
    for panel, settings in saved["settings"].items():
        assert {key: study.settings[panel][key] for key in settings} == settings
