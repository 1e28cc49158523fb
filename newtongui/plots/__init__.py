"""Plots for numbers of any size, on pyqtgraph. They run on PySide6 and on PyQt6, whichever it has chosen.

Give data as the engine returns it: arrays, ``WideArray``, ``ExactVector``, or lists that may hold ``None``.
Never take logarithms first. All text is plain text. Setters only store, and one repaint follows, so call them
freely while a slider moves. Use the widgets on the GUI thread only; they need not be shown to be saved.
"""

from .canvas import Canvas
from .figure import Page, picture
from .kinds.bars import BarChart, Bins, Histogram
from .kinds.field_map import Field, FieldMap
from .kinds.heat_map import HeatMap, Magnitudes
from .kinds.line_plot import LinePlot
from .layers import Marker, Region, Series
from .menu import export_figure
from .navigation import Navigable, link_x

__all__ = [
    "BarChart",
    "Bins",
    "Canvas",
    "Field",
    "FieldMap",
    "HeatMap",
    "Histogram",
    "LinePlot",
    "Magnitudes",
    "Marker",
    "Navigable",
    "Page",
    "Region",
    "Series",
    "export_figure",
    "link_x",
    "picture",
]
