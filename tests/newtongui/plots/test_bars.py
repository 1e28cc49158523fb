import math

import numpy as np
import pytest

from newtongui.plots import BarChart, Histogram
from newtonhra.arithmetic.wide import WideArray


def test_bars_rise_from_zero_and_answer_the_mouse(mouse):
    plot, clicks = mouse.show(BarChart("Nodes", "row", "share")), []
    plot.set_bars([3.0, -2.0, 5.0], first=1, labels=["a", "b", "c"], highlight=[2])
    plot.bar_clicked.connect(clicks.append)
    for x, y, color in (1, 2.9, "blue"), (2, -1.9, "blue"), (3, 0.1, "vermilion"):
        assert mouse.sees(plot, plot.position_of(x, y), color, 0)
    assert not mouse.sees(plot, plot.position_of(1, 3.2), "blue")
    mouse.click(plot, plot.position_of(2, 1))
    assert clicks == [1] and plot.readout_text() == "row 2: b\nshare = -2"
    assert list(plot.data_table().rows())[2] == (3, "c", 5.0)


def test_one_tall_bar_among_thousands_shows(mouse):
    plot, values = mouse.show(BarChart(log_y=True)), np.ones(5000)
    values[[3001, 10]] = 1e200, 0
    plot.set_bars(values)
    assert mouse.sees(plot, plot.position_of(3001, 1e190), "blue")
    assert mouse.sees(plot, plot.position_of(10, 0), "blue")


@pytest.mark.parametrize("log", [False, True])
def test_histogram_counts_match_numpy(mouse, log):
    plot, samples = mouse.show(Histogram(log_x=log)), np.random.default_rng(3).lognormal(-20, 1, 3000)
    plot.set_samples(samples, bins=20)
    counts, edges = np.histogram(np.log10(samples) if log else samples, 20)
    assert list(plot.data_table().column("count")) == counts.tolist()
    lows = [float(low) for low in plot.data_table().column("from")]
    assert lows == pytest.approx((10**edges if log else edges)[:-1], rel=1e-12, abs=0)


def test_histogram_shows_its_bound_and_every_sample(mouse):
    plot = mouse.show(Histogram(log_x=True))
    plot.set_samples(WideArray([0, 0, 1, 1, 1, np.inf], -3000), bound=1e-3)
    rows = list(plot.data_table().rows())
    assert rows[0][1:] == (0, 0, 2) and rows[-2][1:] == (math.inf, math.inf, 1)
    assert sum(row[3] for row in rows[:-1]) == 6 and rows[-1] == ("bound", 1e-3, 1e-3, None)
    assert mouse.sees(plot, plot.position_of(1e-3, 1), "vermilion", 6)
    assert mouse.sees(plot, plot.position_of(0, 1.5), "blue", 0)
    mouse.move(plot, plot.position_of(0, 1))
    assert plot.readout_text() == "0: 2 samples\nbound = 0.001"
    plot.set_samples([1e-9, 2e-9], bound=math.inf)
    assert mouse.sees(plot, plot.position_of(math.inf, 0.5), "vermilion", 6)
