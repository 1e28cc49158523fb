"""The texts of the Help menu."""

from importlib import metadata

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

_GUIDE = """
<h3>What NewtonGUI does</h3>
<p>It tells you the value between the rows of a table, and how far off that value can be. Open or paste a
table, choose its x and y, and type an x or a y on the first tab. The line at the bottom says how far to trust
the result.</p>
<h3>Three errors</h3>
<p>The ± beside a value is the sum of three errors. It is an estimate.</p>
<p><b>Interpolation error</b> is how far the curve is from what the table stands for. It is estimated from the
rows next to those that the curve uses. Closer rows or a log scale make it smaller.</p>
<p><b>Data error</b> is how far the rows' last digits or their noise can move the curve. More digits make it
smaller. If your data are exact, say so under More on the first tab.</p>
<p><b>Arithmetic error</b> is how far a result is from the exact curve through the data as you wrote them. It
has a proven bound, and is nearly always the smallest by far.</p>
<p>If you state the <b>uncertainty</b> of x or y, each value also gets a standard uncertainty of its own.</p>
<h3>Words and symbols</h3>
<table cellspacing="0" cellpadding="3">{glossary}</table>
<h3>In the table</h3>
<p>A cell means exactly what is written: 0.1 is one tenth, and 1/3 is a third. Type to replace a cell; press
Enter or F2 to change it. Untick a row to leave it out. A row with a bad cell is marked ✕ and left out, and
the rest stay in use. A row that looks wrong is marked ⚠, and a button below the table offers a remedy.
Everything can be undone.</p>
<h3>Keys</h3>
<table cellspacing="0" cellpadding="3">{keys}</table>
"""
_KEYS = {
    "Ctrl+O, Ctrl+Shift+V": "Open a table, or paste one.",
    "Ctrl+K": "Look up a value.",
    "Ctrl+1, Ctrl+2, …": "Go to a tab.",
    "F6": "Switch between the table and the tabs.",
    "F7": "Read the whole verdict.",
    "Tab": "Go to the next control. While you type in a cell, go to the next cell.",
    "Ctrl+I, Ctrl+D, Ctrl+L": "Insert, delete or leave out the selected rows.",
}
_GLOSSARY = {
    "Node, t<sub>i</sub>": "A point at which a value is known. N counts them, and n = N − 1 is the degree.",
    "Neighbouring rows": "The rows around x that its value is computed from. Automatic chooses them for each "
    "interval; All gives one polynomial. The command line calls them the window.",
    "Break": "A place that the curve does not cross, such as a jump. Two rows may share its x.",
    "Newton coefficients": "The c<sub>k</sub> of p(x) = c<sub>0</sub> + c<sub>1</sub>(x − t<sub>0</sub>) + "
    "c<sub>2</sub>(x − t<sub>0</sub>)(x − t<sub>1</sub>) + … They are divided differences, and depend on the "
    "order of the rows.",
    "Lebesgue function": "The most by which errors in the values are amplified at x.",
    "Condition number": "The most by which a relative change of the data is amplified in a result.",
    "L": "The matrix of the Newton basis at the nodes: L·c gives the values.",
    "BD(L)": "L as a product of bidiagonal matrices, packed into one. It gives L's inverse and singular "
    "values without cancellation.",
    "HRA": "High relative accuracy: nearly every digit of every entry is right, however small the entry.",
    "δ<sub>i</sub>, θ": "Node i moves to t<sub>i</sub>(1 + δ<sub>i</sub>). θ is the largest |δ<sub>i</sub>|.",
    "rel_gap, κ": "The smallest distance between two nodes relative to their size, and its reciprocal.",
    "u": "The rounding error of one operation on doubles: 2<sup>−53</sup>, about 1.1·10<sup>−16</sup>.",
}
_ABOUT = """
<h3>NewtonGUI {version}</h3>
<p>Polynomial interpolation in Newton form. Every number shown is accurate, or says how inaccurate it may
be.</p>
<p>The methods follow Y.&nbsp;Khiar, E.&nbsp;Mainar, E.&nbsp;Royo-Amondarain and B.&nbsp;Rubio, <i>On the
accurate computation of the Newton form of the Lagrange interpolant</i>.</p>
<p>Built with Qt {qt} (PySide6), pyqtgraph, NumPy, SciPy, Numba, FLINT and mpmath.</p>
"""


def version() -> str:
    try:
        return metadata.version("newtongui")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def show_about(parent: QWidget) -> None:
    text = _ABOUT.format(version=version(), qt=qVersion())
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About NewtonGUI", text, parent=parent)
    box.setIconPixmap(parent.windowIcon().pixmap(64))
    box.finished.connect(box.deleteLater)
    box.open()


def _rows(meanings: dict[str, str]) -> str:
    return "".join(f"<tr><td><b>{term}</b></td><td>{meaning}</td></tr>" for term, meaning in meanings.items())


def show_guide(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Guide to NewtonGUI")
    dialog.resize(680, 540)
    text = QTextBrowser()
    text.setAccessibleName("Guide")
    text.setHtml(_GUIDE.format(glossary=_rows(_GLOSSARY), keys=_rows(_KEYS)))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
