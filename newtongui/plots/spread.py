"""How far a series may be off: its band, its error bars and its sample curves."""

from functools import partial
from typing import Any

import numpy as np

from .column import Column
from .items import distinct, thinned
from .layers import Series
from .scale import Frame, Scale, X
from .stage import Stage

_GAP = np.full((2, 1), np.nan)


def _stretch(scale: Scale, low: Column, high: Column) -> Any:
    """The pixels of both ends. On a logarithmic axis, a stretch that holds 0 runs off the low end."""
    ends, far = np.array([scale.pixels(low), scale.pixels(high)]), 1e9 * (scale.end - scale.start)
    if scale.log:
        across = np.sign(low.wide.mantissa) == -np.sign(high.wide.mantissa)
        ends[1] = np.where(across & (low.logs > high.logs), *ends)
        ends[0, across] = -np.inf
    return np.nan_to_num(ends, nan=np.nan, posinf=far, neginf=-far)


def draw_spread(stage: Stage, frame: Frame, series: Series, color: str) -> None:
    x, dense = frame.x.pixels(series.columns[X]), partial(thinned, left=frame.x.start, right=frame.x.end)
    if series.edges and len(x):
        (low, high), outline = _stretch(frame.y, *series.edges), [_GAP]
        for run in np.ma.clump_unmasked(np.ma.masked_invalid(x + low + high)):
            there, back = (np.array(dense(x[run], edge[run])) for edge in (low, high))
            outline += [there, back[:, ::-1], there[:, :1], _GAP]
        xs, ys = np.hstack(outline)
        stage.fill(xs, ys, frame.inner, stage.theme.color(color, 60))
    if series.faint:
        xs, ys = np.hstack([part for one in series.faint for part in (dense(x, frame.y.pixels(one)), _GAP)])
        stage.line(xs, ys, frame.inner, color, alpha=70)
    for k, ends in series.bars.items():
        (low, high), at = _stretch(frame[k], *ends), frame[1 - k].pixels(series.columns[1 - k])
        rows = np.flatnonzero(np.isfinite(at + low + high) & frame[1 - k].shows(at))
        if len(rows) > 1000:  # of bars that end in the same place, one is enough
            kept = (distinct(at[rows], frame[k].clamped(end[rows]), 3) for end in (low, high))
            rows = rows[np.union1d(*kept)]
        low, high, at, cap = low[rows], high[rows], at[rows], 3 * (len(rows) < 300)
        bar = [low] * 3 + [high] * 3, [at - cap, at + cap, at, at, at - cap, at + cap]
        xs, ys = (np.column_stack([*part, at * np.nan]).ravel() for part in (bar[k], bar[1 - k]))
        stage.line(xs, ys, frame.inner, color, alpha=220)
