import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTextBrowser

from newtongui.panels import PANELS, PanelEntry
from newtongui.shell.findings import VerdictDialog
from newtongui.state import preferences
from newtongui.study.examples import FIRST_EXAMPLE, load_example
from newtongui.study.opening import open_file
from newtongui.widgets import theme
from window_driver import CTRL, answer, choose, open_dialog, press


def test_the_first_example_can_be_trusted_and_says_why(make_window, qtbot):
    window = make_window(load_example(FIRST_EXAMPLE))
    assert window.trust.level == "good"
    qtbot.mouseClick(window.trust.why, Qt.LeftButton)
    dialog = open_dialog(window, VerdictDialog)
    assert window.trust.label.text() == dialog.headline.text() and not window.workspace.findings.isVisible()
    assert dialog.details.text() == "\n\n".join(window.trust.details[1:]) != ""


def test_a_verdict_is_withdrawn_when_the_data_change(make_window, settle):
    window = make_window(load_example("damped-wave"))
    window.document.set_cell(0, 0, "-6")
    assert window.trust.level is None
    settle()
    assert window.trust.level in ("caution", "poor")


def test_the_verdict_on_an_orbit_table_follows_its_window(make_window, shared_data, settle):
    window = make_window(open_file(shared_data / "glonass_r02.csv", {}))
    assert window.editor.count.text() == "96 rows" and window.trust.level == "good"
    window.document.set_settings("interpolant", {"window": None})
    settle()
    assert window.trust.level == "poor"
    press(window, Qt.Key_Z, CTRL)
    settle()
    assert window.trust.level == "good"


def test_the_theme_is_switched_and_remembered(make_window):
    window = make_window()
    for name, dark in ("Dark", True), ("Light", False):
        choose(window, "View", name)
        assert theme.is_dark() is dark and preferences.text("theme") == name.lower()


def test_help_cites_the_paper_and_defines_the_symbols(make_window):
    window = make_window()
    choose(window, "Help", "About")
    assert "Royo-Amondarain" in answer(window, "OK")
    press(window, Qt.Key_F1)
    guide = open_dialog(window).findChild(QTextBrowser).toPlainText()
    for term in (
        "Interpolation error",
        "Data error",
        "Arithmetic error",
        "Neighbouring rows",
        "Lebesgue function",
    ):
        assert term in guide


def test_a_tab_that_cannot_load_says_so_and_the_window_goes_on(make_window, caplog):
    window = make_window(load_example(FIRST_EXAMPLE), [PanelEntry("lost", "Lost", "nonesuch:Panel")])
    assert "nonesuch" in window.tabs.pages["lost"].placeholder.text() and window.trust.level == "good"
    caplog.clear()


@pytest.mark.parametrize("number", range(1, len(PANELS) + 1))
def test_each_tab_fits_a_small_screen_and_shows_the_first_example(make_window, settle, number):
    window = make_window(load_example(FIRST_EXAMPLE), PANELS)
    press(window, str(number), CTRL)
    settle()
    panel = window.tabs.current_page.panel()
    assert panel.key == PANELS[number - 1].key and panel.is_current and not panel.error_notice.text()
    assert (window.width(), window.height()) == (1366, 768) and not window.document.is_modified


def test_the_verdict_does_not_vouch_for_another_method(make_window, settle):
    window = make_window(load_example("exponential"))
    verdict = window.trust.details[0]
    window.document.set_settings("interpolant", {"method": "dense"})
    settle()
    assert window.trust.details[0] == f"By the method auto only: {verdict}"
    window.document.undo()
    settle()
    assert window.trust.details[0] == verdict
