"""The collocation matrix of the Newton basis, as users hold it."""

from __future__ import annotations

from typing import Any

from .arithmetic import Real, Result
from .interpolant import Interpolant
from .limits import check_matrix_size
from .matrices import bidiagonal, collocation
from .methods import find_method
from .problem import Nodes, Problem
from .progress import Progress, silent


class NewtonMatrix:
    """L[i,j] = (t[i] − t[0])···(t[i] − t[j−1]). Solving L·d = f gives the Newton coefficients d.

    Each method returns a :class:`Result`, which carries its error bounds and its route.
    """

    def __init__(self, nodes: Any):
        self.nodes = Nodes.of(nodes)
        self.nodes.check_distinct()
        check_matrix_size(len(self.nodes))

    def __repr__(self) -> str:
        return f"NewtonMatrix({len(self.nodes)} {self.nodes.order} nodes)"

    def entries(self, progress: Progress = silent) -> Result:
        """L itself."""
        return collocation.formed(self.nodes, progress)

    def bd(self, method: str = "auto", flipped: bool = False, progress: Progress = silent) -> Result:
        """BD(L); or, if ``flipped``, BD(L·J) with J = diag(1, −1, ...), positive for decreasing nodes."""
        bd = find_method("bd", method).function(self.nodes, progress)
        return Result(bidiagonal.with_flipped_pivots(bd), bd.bounds, bd.route, bd.reason) if flipped else bd

    def solve(self, values: Any, method: str = "auto", progress: Progress = silent) -> Result:
        return Interpolant(Problem(self.nodes, values), method).coefficients_in(progress=progress)

    def inverse(self, method: str = "auto", progress: Progress = silent) -> Result:
        return find_method("inverse", method).function(self.nodes, progress)

    def singular_values(self, method: str = "auto", progress: Progress = silent) -> Result:
        """All of them, largest first."""
        return find_method("singular-values", method).function(self.nodes, progress)

    def condition_number(self, method: str = "auto", progress: Progress = silent) -> Real:
        """The largest singular value over the smallest."""
        values = self.singular_values(method, progress)
        return (values[:1] / values[-1:])[0]

    def is_totally_positive(self, flipped: bool = False) -> bool:
        """Corollary 2: L is so exactly for increasing nodes, and L·J (``flipped``) for decreasing ones."""
        return len(self.nodes) == 1 or self.nodes.order == ("decreasing" if flipped else "increasing")

    @property
    def positivity(self) -> str:
        """The same test, in words."""
        return bidiagonal.positivity(self.nodes)

    @property
    def theorem3_bound(self) -> float:
        """γ(4n − 5), which bounds the relative error of ``bd("plain")`` for nodes that are doubles."""
        return bidiagonal.theorem3_bound(len(self.nodes))

    def vandermonde_bd(self, progress: Progress = silent) -> Result:
        return collocation.vandermonde_bd(self.nodes, progress)

    def upper_factor(self, progress: Progress = silent) -> Result:
        """U in V = L·U, which turns monomial coefficients into Newton coefficients."""
        return collocation.upper_factor(self.nodes, progress)
