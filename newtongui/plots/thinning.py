"""Less for Qt to draw, with the same picture. pyqtgraph's own downsampling needs evenly spaced rows."""

from typing import Any

import numpy as np

from newtonhra.arithmetic import Floats

from .scale import Frame, Scale, X, Y


def thinned(x: Floats, y: Floats, scale: Scale) -> tuple[Floats, Floats]:
    """A dense, increasing polyline, as the lowest and highest point of each half pixel."""
    if len(x) < 8 * scale.length or not (x[1:] >= x[:-1]).all():
        return x, y
    seen = slice(max(x.searchsorted(scale.low) - 1, 0), x.searchsorted(scale.high) + 1)
    x, y = x[seen], np.where(np.isinf(y[seen]), np.nan, y[seen])
    bins = np.floor(2 * x / scale.pixel)
    starts = np.flatnonzero(np.r_[True, bins[1:] != bins[:-1]])
    pairs = np.column_stack([np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)])
    falling = y[np.r_[starts[1:], len(y)] - 1] < y[starts]
    return np.repeat(x[starts], 2), np.where(falling[:, None], pairs[:, ::-1], pairs).ravel()


def distinct(x: Floats, y: Floats, width: float, height: float) -> Any:
    """The index of one point for each cell of this size that holds any."""
    across, up = ((x - x.min()) / width).astype(np.intp), ((y - y.min()) / height).astype(np.intp)
    owners = np.full((across.max() + 1, up.max() + 1), -1, np.int32)
    owners[across, up] = np.arange(len(x))
    return owners[owners >= 0]


def cut(x: Floats, y: Floats, frame: Frame, filled: bool = False) -> Floats:
    """A line, or the edge of a fill, ended at the spans. Qt cannot draw to 1e90, and its SVG has no clip."""
    points = np.array([x, y], float)
    lows, highs = (frame.x.low, frame.y.low), (frame.x.high, frame.y.high)
    if len(x) and (points.min(axis=1) >= lows).all() and (points.max(axis=1) <= highs).all():
        return points
    points[:, ~np.isfinite(points).all(0)] = np.nan
    for k in X, Y:
        for beyond, edge in (np.less, lows[k]), (np.greater, highs[k]):
            outside = beyond(points[k], edge)
            if outside.any():
                rows = np.flatnonzero(outside[:-1] != outside[1:])
                near, far = points[:, rows + outside[rows]], points[:, rows + ~outside[rows]]
                crossings = near + (far - near) * ((edge - near[k]) / (far[k] - near[k]))
                crossings[k] = edge
                points[k, outside] = edge if filled else np.nan
                points = np.insert(points, rows + 1, crossings, axis=1)
    return points
