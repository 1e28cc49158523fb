"""Looking values up in a long table, against SciPy's splines. Both sides build their curve in every call."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline, make_interp_spline

from newtonhra import interpolate
from newtonhra.arithmetic import ExactVector

from .measuring import Call, Row, duration, median_seconds, megabytes, result_and_peak, verdict

POINTS, CALLS = 10**6, 5_000

_PEERS: dict[int | str, tuple[str, Callable[..., Any]]] = {
    6: ("CubicSpline", CubicSpline),
    "auto": ("quintic spline", lambda t, f: make_interp_spline(t, f, k=5)),
}


@dataclass(frozen=True)
class Race:
    work: str
    ours: Call
    peer_name: str
    peer: Call
    goal: float | None = None
    truth: np.ndarray | None = None

    def row(self) -> Row:
        self.ours()
        (ours, our_peak), (theirs, their_peak) = result_and_peak(self.ours), result_and_peak(self.peer)
        our_time, their_time = median_seconds([self.ours, self.peer])
        ratio = their_time / our_time
        errors = (
            () if self.truth is None else (np.abs(np.asarray(r) - self.truth).max() for r in (ours, theirs))
        )
        return {
            "Work": self.work,
            "Peer": self.peer_name,
            "Time, ours / peer": f"{duration(our_time)} / {duration(their_time)}",
            "Peak memory": f"{megabytes(our_peak)} / {megabytes(their_peak)}",
            "Worst error": " / ".join(f"{error:.0e}" for error in errors),
            "Speed-up": f"{ratio:.2f}×",
            "Goal": "" if self.goal is None else verdict(f"{self.goal:g}×", ratio >= self.goal),
        }


def _wave(t: np.ndarray) -> np.ndarray:
    return np.sin(t / 50)


def _race(
    work: str, window: int | str, t: np.ndarray, x: np.ndarray, goal: float | None = None, whole: bool = False
) -> Race:
    """``whole`` also reads the estimates of the whole error, which are computed on first use."""
    f, (name, peer) = _wave(t), _PEERS[window]

    def ours() -> Any:
        found = interpolate(t, f, window=window).evaluate(x)
        return found.values if not whole or found.error_estimates.size else None

    return Race(f"{work}, window {window}", ours, name, lambda: peer(t, f)(x), goal, _wave(x))


def _one_at_a_time(window: int | str, t: np.ndarray, points: list[float]) -> Iterator[Race]:
    f, work = _wave(t), f"{len(points):,} calls of {{}}, {len(t):,} rows, window {window}"

    def peer() -> Any:
        return list(map(CubicSpline(t, f), points))

    yield Race(
        work.format("p(x)"),
        lambda: list(map(interpolate(t, f, window=window), points)),
        "CubicSpline",
        peer,
        0.2,
    )

    def evaluations() -> Any:
        p = interpolate(t, f, window=window)
        for x in points:
            p.evaluate(x)

    yield Race(work.format("p.evaluate(x)"), evaluations, "CubicSpline", peer, 0.2)


def _other_columns(t: np.ndarray, x: np.ndarray) -> Iterator[Race]:
    f, start = _wave(t), 1_700_000_000
    # Seconds since 1970 with their milliseconds, held exactly, as the reader gives dates and decimals.
    nodes, points = (
        ExactVector.from_decimals((c * 1000).round().astype(np.int64) + start * 1000, -3) for c in (t, x)
    )
    values = ExactVector.from_decimals((f * 1e9).round().astype(np.int64), -9)
    yield Race(
        f"1e6 decimal points, {len(t):,} decimal rows far from zero, window 6",
        lambda: interpolate(nodes, values, window=6).evaluate(points),
        "CubicSpline",
        lambda: CubicSpline(t, f)(x),
    )
    columns = f[:, None] * np.arange(1, 11)
    yield Race(
        f"1e6 sorted points, {len(t):,} rows, ten columns, window 6",
        lambda: interpolate(t, columns, window=6)(x),
        "CubicSpline",
        lambda: CubicSpline(t, columns)(x),
    )


def races() -> Iterator[Race]:
    rng = np.random.default_rng(0)
    for rows, goals in ((1000, (0.7, 1.0)), (10**6, (1.0, 0.25))):
        t = np.arange(float(rows))
        shuffled = rng.uniform(0, rows - 1, POINTS)
        x = np.sort(shuffled)
        for window, goal in zip(_PEERS, goals, strict=True):
            yield _race(f"1e6 sorted points, {rows:,} rows", window, t, x, goal)
            yield _race("The same with the whole estimate", window, t, x, whole=True)
        yield _race(f"1e6 points in random order, {rows:,} rows", 6, t, shuffled)
        yield from _other_columns(t, x)
    for window in _PEERS:
        yield from _one_at_a_time(window, np.arange(1000.0), rng.uniform(0, 999, CALLS).tolist())


def measure() -> list[Row]:
    return [race.row() for race in races()]
