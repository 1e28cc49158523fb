"""Each row of cases/files.csv, through the command line."""

import csv
import shlex
from pathlib import Path

import pytest

from newtonhra.cli import main

TESTS = Path(__file__).resolve().parents[2]
with open(TESTS / "cases" / "files.csv", newline="") as stream:
    CASES = list(csv.DictReader(stream))
CAUSES = {"tenors.csv": "units that differ", "hidden_row.xlsx": "Hidden in the sheet, and used: row 3"}


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{Path(case['file']).name} at {case['at']}")
def test_each_file_gives_its_value(case, capsys, request):
    root = request.getfixturevalue("shared_data").parent if case["file"].startswith("data/") else TESTS
    path = root / case["file"]
    status = main(
        ["evaluate", str(path), *shlex.split(case["options"]), "--window", "2", f"--at={case['at']}"]
    )
    out, err = capsys.readouterr()
    assert status == (2 if case["value"] == "refused" else 0), err
    if case["value"] in ("refused", "warned"):
        assert CAUSES[path.name] in err
    else:
        assert float(next(csv.DictReader(out.splitlines()))["value"]) == pytest.approx(
            float(case["value"]), rel=1e-9
        )
