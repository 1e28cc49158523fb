import math

import pytest
from PySide6.QtCore import Qt

from newtongui.shell.findings import VerdictDialog
from newtongui.study import Study, open_text
from window_driver import CTRL, open_dialog, press


def table(function, xs=range(30), digits=5):
    return open_text("x,y\n" + "".join(f"{x},{function(x):.{digits}f}\n" for x in xs))


def wave(x):
    return math.sin(x / 5)


def marked_rows(window):
    model = window.editor.model
    return [row for row in range(model.rowCount()) if "⚠" in model.headerData(row, Qt.Vertical)]


def test_the_status_line_leads_with_the_error_between_the_rows(make_window):
    window = make_window(table(wave))
    assert window.trust.label.text().startswith("✓ Values between the rows are good to an estimated ±")
    assert not marked_rows(window) and not window.workspace.findings.isVisible()


def test_a_suspect_row_is_marked_in_the_editor_and_left_out_with_one_click(make_window, qtbot, settle):
    # The blank and the excluded row make the editor's rows differ from the problem's.
    study = (
        table(lambda x: wave(x) + 0.3 * (x == 12)).with_rows_inserted(0).with_excluded([range(2, 3)], True)
    )
    window = make_window(study)
    box, model = window.workspace.findings, window.editor.model
    assert marked_rows(window) == [13] and "row 14" in box.message.text()
    assert window.editor.view.verticalHeader().geometry().right() < window.editor.view.viewport().x()
    assert "row 14" in model.index(13, 1).data(Qt.ToolTipRole) and model.index(13, 1).data(Qt.BackgroundRole)
    qtbot.mouseClick(box.point, Qt.LeftButton)
    assert window.editor.view.currentIndex().row() == 13
    qtbot.mouseClick(box.remedy, Qt.LeftButton)
    settle()
    assert [row for row, out in enumerate(window.document.study.excluded) if out] == [2, 13]
    assert window.trust.level == "good" and not marked_rows(window) and not box.isVisible()
    press(window, Qt.Key_Z, CTRL)
    settle()
    assert window.document.study is study and marked_rows(window) == [13]


@pytest.mark.parametrize(
    ("kind", "study", "setting"),
    [
        ("window", lambda: table(wave, range(60)).with_settings("interpolant", {"window": None}), "window"),
        ("jump", lambda: table(lambda x: wave(x) + 5 * (x > 14)), "breaks"),
        ("wrap", lambda: table(lambda x: (200 + 17 * x + wave(x)) % 360), "period"),
        ("gap", lambda: table(wave, [*range(15), *range(90, 105)]), "max_gap"),
        ("scale", lambda: table(lambda x: x**-1.5, [2**k for k in range(-8, 9)], 14), "log"),
        ("noise", lambda: table(lambda x: wave(x / 9) + math.sin(x**3) / 100, range(200), 8), "precision"),
    ],
)
def test_each_remedy_is_one_undo_step_that_answers_its_finding(
    make_window, qtbot, settle, kind, study, setting
):
    window = make_window(before := study())
    kinds = [finding.kind for finding in window.trust.verdict.findings]
    press(window, Qt.Key_F7)
    qtbot.mouseClick(open_dialog(window, VerdictDialog).cards[kinds.index(kind)].remedy, Qt.LeftButton)
    settle()
    assert window.document.study.settings["interpolant"][setting] and open_dialog(window) is None
    assert window.trust.level in ("good", "caution")
    assert kind not in [finding.kind for finding in window.trust.verdict.findings]
    press(window, Qt.Key_Z, CTRL)
    assert window.document.study is before


def test_findings_are_paged_and_one_about_older_data_does_nothing(make_window, qtbot):
    window = make_window(table(lambda x: wave(x) + 0.3 * (x in (12, 40)), range(60)))
    box, said = window.workspace.findings, []
    for _ in range(3):
        said.append((box.next.text()[:6], box.remedy.text()))
        qtbot.mouseClick(box.next, Qt.LeftButton)
    assert said == [
        ("1 of 2", "Leave out row 13"),
        ("2 of 2", "Leave out row 41"),
        ("1 of 2", "Leave out row 13"),
    ]
    window.document.apply("insert", window.document.study.with_rows_inserted(0))
    box.remedy.click()
    assert not any(window.document.study.excluded)


def test_places_are_dates_where_the_nodes_are(make_window, qtbot):
    nodes, values = zip(*((str(x), f"{wave(x) + 5 * (x > 14):.5f}") for x in range(30)), strict=True)
    study = Study.of(nodes, values, time_axis={"origin": "2024-03-01", "unit": "days", "date_order": None})
    window = make_window(study.with_settings("interpolant", {"window": "auto"}))
    assert "2024-03-1" in window.trust.label.text()
    qtbot.mouseClick(window.workspace.findings.remedy, Qt.LeftButton)
    [place] = window.document.study.settings["interpolant"]["breaks"]
    assert "2024-03-15" < place <= "2024-03-16"
