"""Plot widgets for numbers of any size. They run on PySide6 and on PyQt6, whichever pyqtgraph has chosen.

=================== ==========================================================================
:class:`LinePlot`   Curves and points, from :class:`Series`. Points can be dragged.
:class:`BarChart`   One bar for each value.
:class:`Histogram`  How a sample is spread, against a bound.
:class:`HeatMap`    The magnitudes of a matrix's entries.
=================== ==========================================================================

::

    plot = LinePlot("Observed change", x_label="θ", y_label="relative change", log_x=True, log_y=True)
    plot.set_series(Series("observed", thetas, changes, symbol="circle"), Series("bound", thetas, bounds))
    plot.set_markers(Marker("present θ", x=theta))
    plot.set_regions(Region("no bound", x=(limit, None)))

Give data as the engine returns it: arrays, ``WideArray``, ``ExactVector``, or lists that may hold ``None``.
Never take logarithms first. All text is plain text. Setters only store, and one repaint follows, so call
them freely while a slider moves. Use the widgets on the GUI thread only.

All four have ``set_dark``, ``clear(message)``, ``set_labels``, ``save_png``, ``save_svg`` and ``data_table``
(see :class:`Canvas`), and zoom, pan, a readout and ``link_x`` (see :class:`Navigable`). They need not be
shown to be saved.

One QPainter routine draws the screen, the PNG and the SVG. pyqtgraph supplies the binding, the conversion of
arrays to paths, the symbols and the colour map; its scene is not used, because that holds only doubles.
"""

from .bars import BarChart, Bins, Histogram
from .canvas import Canvas
from .chart import Marker, Region
from .heat_map import HeatMap
from .line_plot import LinePlot, Series
from .magnitudes import Magnitudes
from .navigation import Navigable, link_x

__all__ = [
    "BarChart",
    "Bins",
    "Canvas",
    "HeatMap",
    "Histogram",
    "LinePlot",
    "Magnitudes",
    "Marker",
    "Navigable",
    "Region",
    "Series",
    "link_x",
]
