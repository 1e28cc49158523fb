"""Cutting data in pixel coordinates down to what can be seen, so that drawing costs little at any size."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from newtonhra.arithmetic import Floats

__all__ = ["clipped", "distinct_pixels", "thinned"]


def thinned(x: Floats, y: Floats, left: float, right: float) -> tuple[Floats, Floats]:
    """A dense, increasing polyline, as the lowest and highest point of each half pixel. Gaps stay."""
    if len(x) < 8 * (right - left) or not (x[1:] >= x[:-1]).all():
        return x, y
    first, last = np.searchsorted(x, [left, right])
    x, y = x[max(first - 1, 0) : last + 1], y[max(first - 1, 0) : last + 1]
    if len(x) < 8 * (right - left):
        return x, y
    bins = np.floor(2 * x)
    starts = np.flatnonzero(np.r_[True, bins[1:] != bins[:-1]])
    y = np.where(np.isinf(y), np.nan, y)
    ends = y[np.r_[starts[1:], len(y)] - 1]
    low, high = np.fmin.reduceat(y, starts), np.fmax.reduceat(y, starts)
    falling = ends < y[starts]
    pairs = np.column_stack([np.where(falling, high, low), np.where(falling, low, high)])
    return np.repeat(x[starts], 2), pairs.ravel()


def clipped(
    x: Floats, y: Floats, box: tuple[float, float, float, float]
) -> tuple[Floats, Floats, NDArray[np.bool_]]:
    """The part of a polyline within (left, top, right, bottom), and which points are joined to the next.

    Qt cannot take far coordinates, and would lay out every dash of a line that is mostly out of sight.
    """
    left, top, right, bottom = box
    if ((x >= left) & (x <= right) & (y >= top) & (y <= bottom)).all():
        return x, y, np.ones(len(x), dtype=bool)
    points = np.column_stack([x, y])
    finite = np.isfinite(x) & np.isfinite(y)
    whole = finite[:-1] & finite[1:]
    starts, ends = points[:-1][whole], points[1:][whole]
    for axis, edge, outward in (0, left, -1), (1, top, -1), (0, right, 1), (1, bottom, 1):
        if not (((x, y)[axis] - edge) * outward > 0).any():
            continue
        seen = ((starts[:, axis] - edge) * outward <= 0) | ((ends[:, axis] - edge) * outward <= 0)
        starts, ends = starts[seen], ends[seen]
        for moving, staying in (starts, ends), (ends, starts):
            cut = np.flatnonzero((moving[:, axis] - edge) * outward > 0)
            if len(cut):
                far, near = moving[cut], staying[cut]
                share = (edge - near[:, axis]) / (far[:, axis] - near[:, axis])
                moving[cut] = near + (far - near) * share[:, None]
                moving[cut, axis] = edge
    # Segments that still meet share their point, so that a pattern of dashes runs on across it.
    meets = np.zeros(len(starts), dtype=bool)
    meets[:-1] = (ends[:-1] == starts[1:]).all(axis=1)
    always = np.ones_like(meets)
    kept = np.column_stack([always, ~meets]).ravel()
    points = np.stack([starts, ends], axis=1).reshape(-1, 2)[kept]
    return points[:, 0], points[:, 1], np.column_stack([always, ~always]).ravel()[kept]


def distinct_pixels(x: Floats, y: Floats, cell: float) -> tuple[Floats, Floats]:
    """One point for each square of side ``cell`` that holds any."""
    across, down = (((place - place.min()) / cell).astype(np.intp) for place in (x, y))
    owners = np.full((across.max() + 1, down.max() + 1), -1, dtype=np.int32)
    owners[across, down] = np.arange(len(x))
    rows = owners[owners >= 0]
    return x[rows], y[rows]
