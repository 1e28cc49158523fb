"""The collocation matrix of the product basis, L_x ⊗ L_y, which is never formed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arithmetic import ROUND_UP, ExactVector, Real, Result, U, WideArray
from ..errors import InputError, LimitError
from ..limits import MAX_GRID_CELLS, check_grid_size, check_matrix_size
from ..matrices import collocation
from ..methods import find_method
from ..perturbation import PerturbationModel, accumulated_bound
from ..problem import Nodes
from ..progress import Progress, part_of, silent
from .grid_problem import GridProblem
from .tensor_coefficients import tensor_coefficients


@dataclass(frozen=True)
class AxisBound:
    """Theorem 4 for one axis, whose headings each move by at most θ, relatively."""

    kappa: Real
    theta: Real
    theta_limit: Real
    """The θ from which the theorem says nothing."""
    bound: Real
    """On the relative change of every entry of that axis's BD. Infinite from ``theta_limit`` on."""


class NewtonMatrix2D:
    """Row i·M + j belongs to the cell (x[i], y[j]), and column k·M + l to the coefficient d[k,l].

    Each result is a product of two univariate ones, so it keeps their high relative accuracy.
    """

    def __init__(self, x: Any, y: Any):
        self.x, self.y = Nodes.of(x), Nodes.of(y)
        check_matrix_size(max(len(self.x), len(self.y)))
        check_grid_size(len(self.x), len(self.y))
        self.size = len(self.x) * len(self.y)
        self._factors: dict[str, list[Result]] = {}

    def __repr__(self) -> str:
        return f"NewtonMatrix2D({len(self.x)} × {len(self.y)} nodes)"

    def entries(self, rows: Any = None, columns: Any = None, progress: Progress = silent) -> Result:
        """These rows and columns of the matrix, by default all."""
        return self._block("entries", rows, columns, progress)

    def inverse(self, rows: Any = None, columns: Any = None, progress: Progress = silent) -> Result:
        """These rows and columns of L_x⁻¹ ⊗ L_y⁻¹, by default all."""
        return self._block("inverse", rows, columns, progress)

    def solve(self, values: Any, progress: Progress = silent) -> Result:
        """The coefficients, in the shape of the values: N × M, or one column with the rows end to end."""
        flat = np.ndim(values[0]) == 0
        if flat and len(values) != self.size:
            raise InputError(f"The matrix has {self.size:,} rows, and there are {len(values):,} values.")
        width = len(self.y)
        lines = [values[start : start + width] for start in range(0, self.size, width)] if flat else values
        d = tensor_coefficients(GridProblem(self.x, self.y, lines), progress)
        return Result(d.ravel(), d.error_bounds.ravel(), d.route, d.reason) if flat else d

    def singular_values(self, progress: Progress = silent) -> Result:
        """All the products σ_i·τ_j, largest first."""
        sigma, tau = self._both("singular-values", progress)
        products = (sigma[:, None] * tau).ravel()
        # Near ties may be sorted the wrong way round, so each rank takes the largest bound.
        bound = _product_bound(WideArray.of(sigma.error_bound), WideArray.of(tau.error_bound))
        return _joined(products[np.lexsort(products.parts())[::-1]], bound, sigma, tau)

    def condition_number(self, progress: Progress = silent) -> Real:
        """The largest singular value over the smallest."""
        sigma, tau = self._both("singular-values", progress)
        return (sigma[:1] / sigma[-1:] * (tau[:1] / tau[-1:]))[0]

    def theorem4_bounds(self, theta_x: Any, theta_y: Any = None) -> tuple[AxisBound, AxisBound]:
        """The bound for x and that for y, when each heading t becomes t·(1 + δ) with |δ| ≤ θ."""
        thetas = ExactVector([theta_x, theta_x if theta_y is None else theta_y], "θ", ["x", "y"])
        if (thetas.signs < 0).any():
            raise InputError("θ is the largest size of a relative move, so it cannot be negative.")

        def bound(nodes: Nodes, theta: WideArray) -> AxisBound:
            model = PerturbationModel(nodes)
            return AxisBound(
                model.kappa, theta[0], model.theta_limit, accumulated_bound(model.conditions(theta))[0]
            )

        return bound(self.x, thetas.wide[:1]), bound(self.y, thetas.wide[1:])

    def _both(self, task: str, progress: Progress) -> list[Result]:
        if task not in self._factors:
            compute = collocation.formed if task == "entries" else find_method(task, "auto").function
            self._factors[task] = [
                compute(nodes, part_of(progress, axis, 2, "The factor of each axis"))
                for axis, nodes in enumerate((self.x, self.y))
            ]
        return self._factors[task]

    def _block(self, task: str, rows: Any, columns: Any, progress: Progress) -> Result:
        rows, columns = self._indices(rows, "row"), self._indices(columns, "column")
        if len(rows) * len(columns) > MAX_GRID_CELLS:
            raise LimitError(
                f"One call gives at most {MAX_GRID_CELLS:,} entries, and {len(rows):,} × {len(columns):,} "
                "were asked for. Name the rows and columns that you need."
            )
        a, b = self._both(task, progress)
        (i, j), (k, m) = divmod(rows[:, None], len(self.y)), divmod(columns, len(self.y))
        values = a[i, k] * b[j, m]
        bounds = _product_bound(a.bounds(progress)[i, k], b.bounds(progress)[j, m])
        return _joined(values, WideArray.where(values == 0, 0.0, bounds), a, b)

    def _indices(self, given: Any, what: str) -> np.ndarray:
        indices = np.arange(self.size) if given is None else np.atleast_1d(given)
        if (
            indices.ndim != 1
            or indices.dtype.kind not in "iu"
            or ((indices < 0) | (indices >= self.size)).any()
        ):
            raise InputError(f"A {what} is a whole number from 0 to {self.size - 1:,}.")
        return indices


def _product_bound(a: WideArray, b: WideArray) -> WideArray:
    """(1 + a)(1 + b)(1 + u) − 1."""
    return (a + b + a * b + U) * ROUND_UP


def _joined(values: WideArray, bounds: WideArray, a: Result, b: Result) -> Result:
    route = a.route if a.route == b.route else f"{a.route} for x and {b.route} for y"
    reason = "Each entry is the product of one for x and one for y, so no digits cancel."
    return Result(values, bounds, f"{route}, then one product", reason)
