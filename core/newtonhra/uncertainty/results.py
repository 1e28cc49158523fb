"""Results with the part that each row has in their uncertainty."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ..arithmetic import Floats, Integers, Real, WideArray
from ..errors import InputError, LimitError
from ..limits import MAX_MATRIX_NODES
from ..problem import Problem

VALUE, INTEGRAL, WHERE = "value", "integral", "x where"


@dataclass(frozen=True, eq=False)
class Sources:
    """The independent inputs of a propagation: each row's node and value."""

    problem: Problem
    of_nodes: Floats
    of_values: Floats
    """Standard uncertainties, one for each row."""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Budget:
    """What the uncertainty of one result is made of, the largest part first."""

    problem: Problem
    uncertainty: Real
    rows: Integers
    is_node: np.ndarray
    """Whether each part comes from its row's node, or else from its value."""
    stated: Floats
    """The standard uncertainty of that node or value."""
    sensitivities: WideArray
    """∂result/∂node or ∂result/∂value."""
    contributions: WideArray
    """|sensitivity|·stated."""
    shares: Floats
    """Of the variance. They add up to 1."""

    @property
    def node_share(self) -> float:
        return float(self.shares[self.is_node].sum())


@dataclass(frozen=True, eq=False)
class Propagated:
    """Results with their standard uncertainties by the GUM's first-order law. Arrays have a line for each."""

    sources: Sources
    quantities: Sequence[str]
    """``value``, ``derivative 2``, ``integral``, ``x where`` or ``newton coefficient``, for instance."""
    arguments: Sequence[Any]
    """The point, the two limits, the value sought, or the coefficient's order."""
    values: WideArray
    """NaN where the curve declines."""
    rows: Integers
    terms: Floats
    """Entry [0, i, k] is ∂result_i/∂node · u(node) for ``rows[i, k]``, over 2^power[i]. [1] is for values."""
    power: Integers
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        sources: Sources,
        quantity: str,
        arguments: Sequence[Any],
        values: WideArray,
        sensitivities: tuple[Integers, Any, Any],
        warnings: tuple[str, ...] = (),
    ) -> Propagated:
        """``sensitivities`` are the rows of each result, and its derivatives by their nodes and values."""
        rows, *slopes = sensitivities
        stated = np.stack([sources.of_nodes[rows], sources.of_values[rows]])
        terms = WideArray.where(stated == 0, 0.0, WideArray.stack(list(map(WideArray.of, slopes))) * stated)
        mantissa, exponent = terms.parts()
        power = exponent.max(axis=(0, 2), initial=-(2**30))
        scaled = WideArray(mantissa, exponent - power[:, None]).to_doubles()
        scaled[:, np.isnan(values.mantissa)] = np.nan
        return cls(sources, (quantity,) * len(values), arguments, values, rows, scaled, power, warnings)

    @classmethod
    def joined(cls, parts: Sequence[Propagated]) -> Propagated:
        """Results of one :class:`Propagation` as one set, for their covariance."""
        if not parts or any(part.sources is not parts[0].sources for part in parts):
            raise InputError("Only results of one and the same propagation can be joined.")
        if len(parts) == 1:
            return parts[0]
        width = max(part.rows.shape[1] for part in parts)

        def padded(array: Any) -> Any:
            return np.pad(array, [(0, 0)] * (array.ndim - 1) + [(0, width - array.shape[-1])])

        return cls(
            parts[0].sources,
            [quantity for part in parts for quantity in part.quantities],
            [argument for part in parts for argument in part.arguments],
            WideArray.concatenate([part.values for part in parts]),
            np.concatenate([padded(part.rows) for part in parts]),
            np.concatenate([padded(part.terms) for part in parts], axis=1),
            np.concatenate([part.power for part in parts]),
            tuple(dict.fromkeys(warning for part in parts for warning in part.warnings)),
        )

    def __len__(self) -> int:
        return len(self.values)

    def __repr__(self) -> str:
        return f"Propagated({len(self)} results)"

    @cached_property
    def _variances(self) -> Floats:
        return np.square(self.terms).sum(axis=2)

    @cached_property
    def uncertainties(self) -> WideArray:
        """The standard uncertainty of each result."""
        return WideArray(np.sqrt(self._variances.sum(axis=0)), self.power)

    @property
    def from_nodes(self) -> WideArray:
        """What it would be with exact values."""
        return WideArray(np.sqrt(self._variances[0]), self.power)

    @property
    def from_values(self) -> WideArray:
        """What it would be with exact nodes."""
        return WideArray(np.sqrt(self._variances[1]), self.power)

    def _products(self) -> Floats:
        from scipy.sparse import csr_array

        if len(self) > MAX_MATRIX_NODES:
            raise LimitError(
                f"A covariance takes at most {MAX_MATRIX_NODES:,} results, and there are {len(self):,}. "
                "Ask for fewer points."
            )
        count, lines = len(self.sources.problem), np.indices(self.terms.shape)[1]
        inputs = np.stack([self.rows, self.rows + count])
        matrix = csr_array(
            (self.terms.ravel(), (lines.ravel(), inputs.ravel())), shape=(len(self), 2 * count)
        )
        if matrix.nnz > matrix.shape[0] * matrix.shape[1] / 8:
            with np.errstate(invalid="ignore"):  # a result may have no finite figure
                products = (dense := matrix.toarray()) @ dense.T
        else:
            products = (matrix @ matrix.T).toarray()
        declined = np.isnan(self.values.mantissa)
        return np.where(declined[:, None] | declined, np.nan, products)

    def covariance(self) -> WideArray:
        """Of each two results. Results that share rows are correlated."""
        return WideArray(self._products(), self.power[:, None] + self.power)

    def correlation(self) -> Floats:
        """The covariance over both standard uncertainties; NaN beside a result that has none."""
        sizes = np.sqrt(np.diagonal(products := self._products()))
        with np.errstate(invalid="ignore"):
            return np.clip(products / sizes / sizes[:, None], -1, 1)

    def budget(self, index: int = 0) -> Budget:
        """Which rows, and which of their nodes and values, make the result at this index uncertain."""
        if not -len(self) <= index < len(self):
            raise InputError("There is no such result, so there is no budget.")
        if np.isnan(self.values.mantissa[index]):
            raise InputError("The curve gives no value at this point, so there is no budget.")
        terms, sources = self.terms[:, index], self.sources
        kinds, places = np.nonzero(terms)
        order = np.argsort(-np.abs(terms[kinds, places]), kind="stable")
        kinds, places = kinds[order], places[order]
        rows, parts = self.rows[index, places], WideArray(terms[kinds, places], self.power[index])
        stated = np.where(kinds == 0, sources.of_nodes[rows], sources.of_values[rows])
        with np.errstate(invalid="ignore"):
            shares = np.square(parts.mantissa) / self._variances[:, index].sum()
        total = self.uncertainties[index]
        return Budget(sources.problem, total, rows, kinds == 0, stated, parts / stated, abs(parts), shares)
