"""Loading or compiling every kernel ahead of its first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from .arithmetic import ExactVector
from .lookup import interpolate
from .matrix import NewtonMatrix
from .output import Table, csv_text
from .perturbation import Effects, perturb
from .problem import FEW_NODES
from .progress import Progress, silent
from .surface import interpolate2d
from .uncertainty import Propagation, simulate


def _read_and_write_a_long_table() -> None:
    from .reading import read_text

    rows = np.arange(70_000)
    whole = ExactVector(rows)
    read_text(csv_text(Table.of({"x": whole, "y": rows / 8, "z": whole})))


def _look_up_in_a_long_table() -> None:
    rows = np.arange(70_000)
    interpolate(ExactVector(rows), np.sin(rows), window="auto").evaluate([0.5])


def warm_up(progress: Progress = silent) -> None:
    """The first call on a machine compiles for some seconds, and later ones read the code from disk."""
    t = np.linspace(-1, 1, FEW_NODES + 1)
    signs, x = (-1.0) ** np.arange(len(t)), np.linspace(-1, 1, 100)
    steps: list[Callable[[], Any]] = [
        lambda: interpolate(t, np.exp(t))(x),
        lambda: interpolate(t, signs, window=3)(np.linspace(-1, 1, 5000)),
        lambda: perturb(t, 1e-9 * signs),
        lambda: Effects(interpolate(t, signs, window=3)).curve(perturb(t, 1e-9 * signs), x, rough=True),
        lambda: simulate(Propagation(interpolate(t, signs, window=3), 0.001, 0.1), [0.1], 10),
        lambda: interpolate(t, signs).add_node(2.0, -1.0),
        lambda: NewtonMatrix(t).inverse(),
        lambda: NewtonMatrix(t).inverse("bidiagonal"),
        lambda: NewtonMatrix(t).singular_values(),
        lambda: NewtonMatrix(t * 1e-30).singular_values(),
        lambda: interpolate2d(t, t, np.outer(t, np.exp(t))).on_grid(np.linspace(-1, 1, 60_000), [0.1]),
        lambda: list(map(interpolate(t, signs, window=3), x)),
        _read_and_write_a_long_table,
        _look_up_in_a_long_table,
    ]
    for done, step in enumerate(steps):
        progress(done / len(steps), "Preparing the compiled code")
        step()
