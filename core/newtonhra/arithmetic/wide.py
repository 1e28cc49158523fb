"""Numbers with the 53 bits of a double and an exponent of any size."""

from __future__ import annotations

import decimal
import functools
import math
import operator
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import ArrayLike, NDArray

from ..doubles import ZERO_EXPONENT, Floats, Integers, U
from ..errors import RangeWarning

_LOG10_2 = math.log10(2)
_NO_EXPONENT: Integers = np.broadcast_to(np.int64(0), ())
_MODERATE = 1000
"""Below this, 2^±exponent is a double."""
_STRICT: Any = {"over": "raise", "under": "raise", "divide": "ignore", "invalid": "ignore"}
_COMPARISONS = {np.less, np.less_equal, np.greater, np.greater_equal, np.equal, np.not_equal}
_IN_DOUBLES = {np.add, np.subtract, np.multiply, np.divide, *_COMPARISONS}


def gamma(count: Any) -> Any:
    """γ(k) = ku / (1 − ku), the bound on k accumulated roundings."""
    return count * U / (1 - count * U)


def split_ratio(numerator: int, denominator: int) -> tuple[float, int]:
    """The mantissa and exponent of a ratio, correctly rounded."""
    if numerator == 0:
        return 0.0, 0
    shift = numerator.bit_length() - denominator.bit_length()
    mantissa, carry = math.frexp(
        numerator / (denominator << shift) if shift >= 0 else (numerator << -shift) / denominator
    )
    return mantissa, shift + carry


def make_real(mantissa: float, exponent: int) -> Real:
    """mantissa·2^exponent: a float where one holds all 53 bits, else a :class:`Wide`."""
    mantissa, carry = math.frexp(mantissa)
    if mantissa == 0 or not math.isfinite(mantissa):
        return mantissa + 0.0
    exponent += carry
    return math.ldexp(mantissa, exponent) if -1021 <= exponent <= 1024 else Wide(mantissa, exponent)


def to_real(value: Fraction) -> Real:
    return make_real(*split_ratio(value.numerator, value.denominator))


def log10(value: Real) -> float:
    """log10 of the magnitude; −inf for zero."""
    if isinstance(value, Wide):
        return math.log10(abs(value.mantissa)) + value.exponent * _LOG10_2
    return math.log10(abs(value)) if value else -math.inf


def _scalar_operator(operation: Callable[[Any, Any], Any], reflected: bool = False) -> Any:
    def apply(self: Wide, other: Any) -> Any:
        if not isinstance(other, int | float | Fraction | Wide):
            return NotImplemented
        pair = WideArray.of(self), WideArray.of(other)
        result = operation(*(pair[::-1] if reflected else pair))
        return result[()] if isinstance(result, WideArray) else bool(result)

    return apply


@dataclass(frozen=True, eq=False)
class Wide:
    """One value beyond the range of doubles: mantissa·2^exponent. It computes and prints like a float."""

    mantissa: float
    exponent: int

    def as_integer_ratio(self) -> tuple[int, int]:
        return (Fraction(self.mantissa) * Fraction(2) ** self.exponent).as_integer_ratio()

    @property
    def _mpf_(self) -> tuple[int, int, int, int]:
        """How mpmath takes the value, exactly."""
        from mpmath.libmp import from_man_exp

        return from_man_exp(int(self.mantissa * 2**53), self.exponent - 53)

    def to_decimal(self, digits: int = 17) -> decimal.Decimal:
        context = decimal.Context(prec=digits + 25, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
        value = context.multiply(decimal.Decimal.from_float(self.mantissa), context.power(2, self.exponent))
        context.prec = digits
        return context.normalize(value)

    def __float__(self) -> float:
        return float(np.asarray(WideArray.of(self)))

    def __repr__(self) -> str:
        """The shortest of 15, 16 or 17 digits that reads back as this value."""
        context = decimal.Context(prec=40, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)
        exact = self.to_decimal(40)
        # The spacing below a power of two is half that above it.
        slack = U / 2.001 / abs(self.mantissa) / (2 if abs(self.mantissa) == 0.5 else 1)
        for digits in (15, 16):
            short = self.to_decimal(digits)
            if abs(float(context.divide(context.subtract(short, exact), exact))) < slack:
                return f"{short:e}"
        return f"{self.to_decimal():e}"

    def __format__(self, spec: str) -> str:
        return format(self.to_decimal(), spec) if spec else repr(self)

    def __hash__(self) -> int:
        return hash(Fraction(*self.as_integer_ratio()))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        arrays = (WideArray.of(item) if isinstance(item, Wide) else item for item in inputs)
        result = getattr(ufunc, method)(*arrays, **options)
        return result[()] if isinstance(result, WideArray) and not result.ndim else result

    def __pow__(self, power: int) -> Any:
        if not isinstance(power, int | np.integer):
            return NotImplemented
        result, square = WideArray(1.0), WideArray.of(self)
        for bit in reversed(f"{abs(power):b}"):
            result, square = result * square if bit == "1" else result, square * square
        return (result if power >= 0 else 1 / result)[()]

    def __neg__(self) -> Wide:
        return Wide(-self.mantissa, self.exponent)

    def __abs__(self) -> Wide:
        return Wide(abs(self.mantissa), self.exponent)

    __add__ = __radd__ = _scalar_operator(operator.add)
    __mul__ = __rmul__ = _scalar_operator(operator.mul)
    __sub__, __rsub__ = _scalar_operator(operator.sub), _scalar_operator(operator.sub, True)
    __truediv__, __rtruediv__ = _scalar_operator(operator.truediv), _scalar_operator(operator.truediv, True)
    __eq__ = _scalar_operator(operator.eq)
    __lt__ = _scalar_operator(operator.lt)
    __le__ = _scalar_operator(operator.le)
    __gt__ = _scalar_operator(operator.gt)
    __ge__ = _scalar_operator(operator.ge)


Real = float | Wide
"""What a single result is: a float whenever it fits one."""


class WideArray(NDArrayOperatorsMixin):
    """An immutable array of mantissa·2^exponent.

    Sums, products, quotients and comparisons keep the range and round once, as doubles do. Square roots and
    logarithms take any size too. Any other NumPy function sees ``numpy.asarray(self)``, which warns where a
    value does not fit. An entry is a ``Real``.
    """

    def __init__(self, mantissa: ArrayLike, exponent: ArrayLike = 0):
        self.mantissa: Floats = np.asarray(mantissa, dtype=np.float64).view()
        self.mantissa.setflags(write=False)
        self._exponent = _NO_EXPONENT
        if exponent is not _NO_EXPONENT and not (type(exponent) is int and exponent == 0):
            exponents = np.asarray(exponent, dtype=np.int64)
            is_broadcast = exponents.ndim and exponents.size and not any(exponents.strides)
            self._exponent = np.array(exponents.flat[0]) if is_broadcast else exponents.view()
            self._exponent.setflags(write=False)

    @classmethod
    def of(cls, value: Any) -> WideArray:
        """Any result, number, or array or list of them."""
        if isinstance(value, cls):
            return value
        if isinstance(value, float):
            return cls(value)
        if isinstance(value, Wide):
            return cls(value.mantissa, value.exponent)
        if isinstance(value, int | Fraction):
            return cls.of(make_real(*split_ratio(value.numerator, value.denominator)))
        if hasattr(value, "wide"):
            return value.wide
        array = np.asarray(value)
        if array.dtype != object:
            return cls(array)
        return cls.stack([cls.of(item) for item in array.flat]).reshape(array.shape)

    @classmethod
    def from_exact(cls, values: Iterable[Fraction]) -> WideArray:
        """Exact numbers, each correctly rounded."""
        if hasattr(values, "wide"):  # an ExactVector keeps its own
            return values.wide
        return cls.from_pairs(split_ratio(value.numerator, value.denominator) for value in values)

    @classmethod
    def from_pairs(cls, pairs: Iterable[tuple[float, int]]) -> WideArray:
        table = np.fromiter(pairs, dtype=[("mantissa", np.float64), ("exponent", np.int64)])
        return cls(table["mantissa"].copy(), table["exponent"].copy()).compact()

    @classmethod
    def stack(cls, arrays: list[WideArray], axis: int = 0) -> WideArray:
        def stacked(parts: list[Any]) -> Any:
            return np.moveaxis(np.stack(parts), 0, axis)  # far quicker than interleaving them in memory

        return cls._joined(stacked, arrays)

    @classmethod
    def concatenate(cls, arrays: list[WideArray]) -> WideArray:
        return cls._joined(np.concatenate, arrays)

    @classmethod
    def where(cls, condition: Any, chosen: Any, otherwise: Any) -> WideArray:
        return cls._joined(lambda parts: np.where(condition, *parts), [cls.of(chosen), cls.of(otherwise)])

    @classmethod
    def _joined(cls, join: Callable[[list[Any]], Any], arrays: list[WideArray]) -> WideArray:
        """Arrays that have one exponent between them go on sharing it, which keeps their arithmetic quick."""
        mantissa, first = join([a.mantissa for a in arrays]), arrays[0]._exponent
        is_shared = all(not a._exponent.ndim and int(a._exponent) == int(first) for a in arrays)
        return cls(mantissa, first if is_shared else join([a.exponent for a in arrays]))

    @property
    def exponent(self) -> Integers:
        whole = self._exponent.shape == self.shape
        return self._exponent if whole else np.broadcast_to(self._exponent, self.shape)

    @property
    def shape(self) -> tuple[int, ...]:
        return self.mantissa.shape

    @property
    def ndim(self) -> int:
        return self.mantissa.ndim

    @property
    def size(self) -> int:
        return self.mantissa.size

    @property
    def T(self) -> WideArray:
        return WideArray(self.mantissa.T, self.exponent.T)

    def reshape(self, *shape: Any, order: Any = "C") -> WideArray:
        exponent = self.exponent.reshape(*shape, order=order) if self._exponent.ndim else self._exponent
        return WideArray(self.mantissa.reshape(*shape, order=order), exponent)

    def ravel(self) -> WideArray:
        return self.reshape(-1)

    def astype(self, dtype: Any) -> NDArray[Any]:
        return self.__array__(dtype)

    def parts(self) -> tuple[Floats, Integers]:
        """Fresh arrays: mantissas of magnitude in [0.5, 1), and exponents. Zero has the lowest exponent."""
        mantissa, carry = np.frexp(self.mantissa)
        return mantissa, np.where(mantissa == 0, ZERO_EXPONENT, self._exponent + carry)

    def compact(self) -> WideArray:
        """The same numbers, as plain doubles if all fit. Arithmetic on those is far quicker."""
        if np.abs(self._exponent).max(initial=0) < _MODERATE:
            with suppress(FloatingPointError), np.errstate(**_STRICT):
                return WideArray(np.ldexp(self.mantissa, self._exponent.astype(np.intc)))
        return self

    def scaled(self, power: ArrayLike) -> WideArray:
        """Exactly self·2^power."""
        return WideArray(self.mantissa, self._exponent + np.asarray(power, dtype=np.int64))

    def replaced(self, index: Any, values: Any) -> WideArray:
        def written(parts: list[Any]) -> Any:
            copy = parts[0].copy()
            copy[index] = parts[1]
            return copy

        return WideArray._joined(written, [self, WideArray.of(values)])

    def to_doubles(self) -> Floats:
        """The nearest doubles with no warning: infinite or zero past their range."""
        if self._exponent.ndim == 0 and self._exponent == 0:
            return self.mantissa.copy()
        with np.errstate(over="ignore", under="ignore"):
            if self._exponent.ndim == 0 and abs(power := int(self._exponent)) < _MODERATE:
                return np.asarray(self.mantissa * 2.0**power)  # it rounds as ldexp does, and is far quicker
            return np.asarray(np.ldexp(self.mantissa, self._exponent.clip(-5000, 5000).astype(np.intc)))

    def log10(self) -> Floats:
        """log10 of each magnitude, −inf at zeros. This is how results of any size are plotted."""
        with np.errstate(divide="ignore"):
            logs = np.log10(np.abs(self.mantissa))
        return logs if self._exponent is _NO_EXPONENT else logs + self._exponent * _LOG10_2

    def argmax(self) -> int:
        """The flat index of the largest entry."""
        if not self._exponent.ndim and not math.isnan(self.mantissa.flat[index := self.mantissa.argmax()]):
            return int(index)
        mantissa, exponent = (part.ravel() for part in self.parts())
        rank = np.sign(mantissa) * np.where(np.isinf(mantissa), 2.0**50, exponent - ZERO_EXPONENT)
        return int(np.where(rank == rank.max(), mantissa, -np.inf).argmax())

    def _with_axis(self, reduced: Any, axis: int | None) -> WideArray:
        """A reduction as ``keepdims`` asks for it."""
        gone = range(self.ndim) if axis is None else [axis % self.ndim]
        return WideArray.of(reduced).reshape([1 if k in gone else size for k, size in enumerate(self.shape)])

    def max(self, axis: int | None = None, out: None = None, keepdims: bool = False) -> Any:
        if keepdims:
            return self._with_axis(self.max(axis), axis)
        if axis is None:
            return self.ravel()[self.argmax()]
        slices = WideArray(np.moveaxis(self.mantissa, axis, 0), np.moveaxis(self.exponent, axis, 0))
        return slices.max() if self.ndim == 1 else functools.reduce(np.maximum, slices)

    def min(self, axis: int | None = None, out: None = None, keepdims: bool = False) -> Any:
        return -(-self).max(axis, keepdims=keepdims)

    def sum(
        self, axis: int | None = None, dtype: Any = None, out: None = None, keepdims: bool = False
    ) -> Any:
        if dtype is not None:
            return np.asarray(self).sum(axis, dtype, keepdims=keepdims)
        if keepdims:
            return self._with_axis(self.sum(axis), axis)
        mantissa, exponent = self.parts()
        top = exponent.max(axis, keepdims=True, initial=ZERO_EXPONENT)
        return WideArray(WideArray(mantissa, exponent - top).to_doubles().sum(axis), top.squeeze(axis))[()]

    def row_products(self) -> WideArray:
        """The product along the last axis."""
        mantissa, exponent = self.parts()
        product = WideArray(np.ones(self.shape[:-1]), np.where(mantissa == 0, 0, exponent).sum(-1))
        for start in range(0, self.shape[-1], 1000):  # a thousand mantissas cannot underflow
            product = product * mantissa[..., start : start + 1000].prod(-1)
        return product

    def tolist(self) -> Any:
        return [row.tolist() if isinstance(row, WideArray) else row for row in self]

    def __len__(self) -> int:
        return len(self.mantissa)

    def __bool__(self) -> bool:
        return bool(self.mantissa)

    def __float__(self) -> float:
        return float(np.asarray(self))

    def __getitem__(self, index: Any) -> Any:
        mantissa = self.mantissa[index]
        exponent = self.exponent[index] if self._exponent.ndim else self._exponent
        return WideArray(mantissa, exponent) if mantissa.ndim else make_real(float(mantissa), int(exponent))

    def __iter__(self) -> Iterator[Any]:
        if self.ndim != 1:
            return (self[row] for row in range(len(self)))
        return map(make_real, map(float, self.mantissa), map(int, self.exponent))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        doubles = self.to_doubles()
        if self._exponent.any():
            changed = np.frexp(doubles)[0] != np.frexp(self.mantissa)[0]
            lost = int(np.count_nonzero(changed & ~np.isnan(doubles)))
            if lost:
                warnings.warn(
                    f"{lost} of {self.size} values do not fit a double and became infinite, zero or less "
                    "precise. Index the result, print it or use its log10() to keep them.",
                    RangeWarning,
                    stacklevel=2,
                )
        return doubles if dtype is None else doubles.astype(dtype)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        targets = options.get("out", ())
        if any(isinstance(target, WideArray) for target in targets):
            del options["out"]  # ``a += b`` rebinds, as for any immutable value
        if method == "__call__" and not options and ufunc in _OPERATIONS:
            operands = [WideArray.of(item) for item in inputs]
            if ufunc in _IN_DOUBLES and (found := _in_doubles(ufunc, *operands)) is not None:
                return found
            with np.errstate(divide="ignore", invalid="ignore"):
                return _OPERATIONS[ufunc](*operands)
        plain = [np.asarray(item) if isinstance(item, WideArray) else item for item in inputs]
        return getattr(ufunc, method)(*plain, **options)

    def __repr__(self) -> str:
        if self.ndim == 1 and self.size <= 20:
            return f"WideArray({self.tolist()})"
        return f"WideArray(shape={self.shape}, first={self.reshape(-1)[:4].tolist()})"


def _in_doubles(ufunc: np.ufunc, a: WideArray, b: WideArray) -> Any:
    """With one exponent to each array, doubles round the same, unless they overflow or underflow: None."""
    if a._exponent.ndim or b._exponent.ndim:
        return None
    power, other = int(a._exponent), int(b._exponent)
    try:
        with np.errstate(**_STRICT):
            if ufunc is np.multiply or ufunc is np.divide:
                return WideArray(
                    ufunc(a.mantissa, b.mantissa), power + (other if ufunc is np.multiply else -other)
                )
            if abs(other - power) >= _MODERATE:
                return None
            found = ufunc(a.mantissa, b.mantissa if other == power else b.mantissa * 2.0 ** (other - power))
    except FloatingPointError:
        return None
    return found if ufunc in _COMPARISONS else WideArray(found, power)


def _add(a: WideArray, b: WideArray) -> WideArray:
    (left, left_exponent), (right, right_exponent) = a.parts(), b.parts()
    top = np.maximum(left_exponent, right_exponent)
    # A term 200 bits below the other changes nothing, and one held there cannot underflow.
    left, right = (
        np.ldexp(mantissa, np.maximum(exponent - top, -200).astype(np.intc))
        for mantissa, exponent in ((left, left_exponent), (right, right_exponent))
    )
    return WideArray(left + right, top)


def _multiply(a: WideArray, b: WideArray) -> WideArray:
    (left, left_exponent), (right, right_exponent) = a.parts(), b.parts()
    return WideArray(left * right, left_exponent + right_exponent)


def _divide(a: WideArray, b: WideArray) -> WideArray:
    (left, left_exponent), (right, right_exponent) = a.parts(), b.parts()
    return WideArray(left / right, left_exponent - right_exponent)


def _square_root(a: WideArray) -> WideArray:
    mantissa, exponent = a.parts()
    return WideArray(np.sqrt(mantissa * (1 + exponent % 2)), exponent // 2)


def _logarithm(log: np.ufunc) -> Callable[[WideArray], Any]:
    def apply(a: WideArray) -> Any:
        # Only what does not fit a double is split off, since near 1 the two terms would cancel.
        exponent = a.parts()[1]
        beyond = np.where(np.abs(exponent) > 1000, exponent, 0) * (a.mantissa != 0)
        with np.errstate(invalid="warn"):
            return log(a.scaled(-beyond).to_doubles()) + beyond * log(2.0)

    return apply


def _comparison(compare: np.ufunc) -> Callable[[WideArray, WideArray], Any]:
    def apply(a: WideArray, b: WideArray) -> Any:
        same_infinity = np.isinf(a.mantissa) & (a.mantissa == b.mantissa)
        return compare(np.where(same_infinity, 0.0, _add(a, -b).mantissa), 0.0)

    return apply


_OPERATIONS: dict[np.ufunc, Callable[..., Any]] = {
    np.add: _add,
    np.subtract: lambda a, b: _add(a, -b),
    np.multiply: _multiply,
    np.divide: _divide,
    np.sqrt: _square_root,
    np.negative: lambda a: WideArray(-a.mantissa, a._exponent),
    np.absolute: lambda a: WideArray(np.abs(a.mantissa), a._exponent),
    np.maximum: lambda a, b: WideArray.where(a >= b, a, b),
    np.minimum: lambda a, b: WideArray.where(a <= b, a, b),
    np.sign: lambda a: np.sign(a.mantissa),
    np.isfinite: lambda a: np.isfinite(a.mantissa),
    np.isinf: lambda a: np.isinf(a.mantissa),
    np.isnan: lambda a: np.isnan(a.mantissa),
    np.log: _logarithm(np.log),
    np.log2: _logarithm(np.log2),
    np.log10: _logarithm(np.log10),
    **{compare: _comparison(compare) for compare in _COMPARISONS},
}
