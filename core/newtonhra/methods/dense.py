"""The paper's baseline: LAPACK in doubles on the formed L."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from .. import coefficients
from ..arithmetic import Floats, Result, WideArray, measured
from ..errors import MethodError
from ..limits import MAX_PRECISE_SVD_NODES, check_matrix_size
from ..matrices import bidiagonal, singular
from ..problem import Nodes, Problem
from ..progress import Progress

_REASON = "LAPACK promises small errors only relative to the norm of L, so the error was measured."


def _in_range(array: Floats, what: str) -> Floats:
    if not np.isfinite(array).all():
        raise MethodError(f"The method dense fails here: {what} overflows the range of doubles. Use auto.")
    return array


def _formed(nodes: Nodes, progress: Progress) -> Floats:
    check_matrix_size(len(nodes))
    progress(0.0, "LAPACK")
    t, matrix = nodes.rounded, np.ones((len(nodes), len(nodes)))
    with np.errstate(all="ignore"):
        np.cumprod(t[:, None] - t[:-1], axis=1, out=matrix[:, 1:])
    if not _in_range(np.tril(matrix), "the matrix L").diagonal().all():
        raise MethodError(
            "The method dense fails here: L is singular in doubles, because its diagonal underflows or two "
            "nodes round to the same double. Use auto."
        )
    return np.tril(matrix)


def _result(values: Floats, what: str, trusted: Callable[[Progress], Result], routine: str) -> Result:
    return measured(WideArray(_in_range(values, what)), trusted, f"LAPACK {routine} in doubles", _REASON)


def solve(problem: Problem, progress: Progress) -> Result:
    from scipy.linalg.lapack import dtrtrs

    bidiagonal.refuse_derivatives(problem, "dense")
    values = _in_range(problem.values.rounded, "a value")
    solution = dtrtrs(_formed(problem.nodes, progress), values, lower=1)[0]
    return _result(solution, "the solution", lambda later: coefficients.proven(problem, later), "dtrtrs")


def inverse(nodes: Nodes, progress: Progress) -> Result:
    from scipy.linalg.lapack import dtrtri

    matrix = dtrtri(_formed(nodes, progress), lower=1)[0]
    return _result(
        matrix, "the inverse", lambda later: bidiagonal.closed_form_inverse(nodes, later), "dtrtri"
    )


def singular_values(nodes: Nodes, progress: Progress) -> Result:
    try:
        values = np.linalg.svd(_formed(nodes, progress), compute_uv=False).astype(float)
    except np.linalg.LinAlgError as error:
        raise MethodError(f"The method dense fails here: {error}. Use auto.") from None
    if nodes.order == "unordered" and len(nodes) > MAX_PRECISE_SVD_NODES:
        reason = (
            "LAPACK promises small errors only relative to the largest value, and no bound is known here."
        )
        return Result(
            WideArray(_in_range(values, "a singular value")), np.inf, "LAPACK dgesdd in doubles", reason
        )
    return _result(values, "a singular value", lambda later: singular.automatic(nodes, later), "dgesdd")
