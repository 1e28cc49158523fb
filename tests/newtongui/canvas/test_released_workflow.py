import shutil
from pathlib import Path

HELD = Path(__file__).parents[2] / "release" / "first" / "runge.ows"


def test_the_first_releases_workflow_opens_and_writes_its_files(canvas, monkeypatch):
    monkeypatch.chdir(canvas.folder)
    widgets = canvas.load(Path(shutil.copy(HELD, canvas.folder)))
    for title in "Write coefficients", "Write values", "Write samples":
        widgets[title].write_button.click()
    canvas.settle()
    rows = {path.name: len(path.read_text().splitlines()) - 1 for path in canvas.folder.glob("*.csv")}
    assert rows == {"runge-coefficients.csv": 21, "runge-values.csv": 201, "runge-samples.csv": 2000}
