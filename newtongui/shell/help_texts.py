"""The texts of the Help menu."""

from importlib import metadata

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QMessageBox, QTextBrowser, QVBoxLayout, QWidget

_GUIDE = """
<h3>What NewtonGUI does</h3>
<p>It finds the polynomial that passes through your data. Every number it shows is accurate, or says how
inaccurate it may be. Type or paste a table on the left, drop a file on the window, or pick an example. The
line at the bottom says how far to trust the result.</p>
<h3>Two kinds of error</h3>
<p><b>Arithmetic error</b> is how far a result is from the exact answer for the data as you wrote them.
NewtonGUI drives it to the last digits, and proves a bound.</p>
<p><b>Sensitivity</b> is how far that exact answer moves when the data move in their last digit. No arithmetic
helps there. A window helps, and so do nodes that crowd toward the ends, such as Chebyshev's.</p>
<h3>Words and symbols</h3>
<table cellspacing="0" cellpadding="3">{glossary}</table>
<h3>In the table</h3>
<p>A cell means exactly what is written: 0.1 is one tenth, and 1/3 is a third. Type to replace a cell; press
Enter or F2 to change it. Untick a row to leave it out. A row with a bad cell is marked and left out, and the
rest stay in use. Everything can be undone.</p>
"""
_GLOSSARY = {
    "Node, t<sub>i</sub>": "A point at which a value is known. N counts them, and n = N − 1 is the degree.",
    "Newton coefficients": "The c<sub>k</sub> of p(x) = c<sub>0</sub> + c<sub>1</sub>(x − t<sub>0</sub>) + "
    "c<sub>2</sub>(x − t<sub>0</sub>)(x − t<sub>1</sub>) + … They are divided differences, and depend on the "
    "order of the rows.",
    "Window": "Each x uses only its K nearest nodes. Long or equally spaced tables need one.",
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


def show_guide(parent: QWidget) -> None:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Guide to NewtonGUI")
    dialog.resize(680, 620)
    text = QTextBrowser()
    rows = (f"<tr><td><b>{term}</b></td><td>{meaning}</td></tr>" for term, meaning in _GLOSSARY.items())
    text.setHtml(_GUIDE.format(glossary="".join(rows)))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.finished.connect(dialog.deleteLater)
    dialog.show()
