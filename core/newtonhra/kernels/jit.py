"""How kernels are compiled, and the machine operations that Python has no name for.

No kernel uses ``fastmath``, which would void the error bounds, or ``parallel``, which is not thread-safe.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic

from .cache import KernelCache

_HELPER = {"forceinline": True, "error_model": "numpy", "no_cpython_wrapper": True, "no_cfunc_wrapper": True}


def kernel(function: Callable[..., Any]) -> Any:
    """An entry point: it releases the GIL, and its machine code is kept on disk."""
    compiled = njit(nogil=True, error_model="numpy")(function)
    with suppress(RuntimeError, OSError):  # no folder can be written: compile again on each run
        compiled._cache = KernelCache(function)
    return compiled


def inline(function: Callable[..., Any]) -> Any:
    """A helper that is always inlined. It only borrows its arrays, and must not make or return one.

    Counting references to them would put atomic operations into every loop that calls it.
    """
    return njit(_nrt=False, **_HELPER)(function)


def allocating(function: Callable[..., Any]) -> Any:
    """A helper that makes arrays."""
    return njit(**_HELPER)(function)


@intrinsic
def fma(typing: Any, a: Any, b: Any, c: Any) -> Any:
    """a·b + c with one rounding."""
    signature = types.float64(types.float64, types.float64, types.float64)
    return signature, lambda context, builder, _, args: builder.fma(*args)


@intrinsic
def bits_of(typing: Any, value: Any) -> Any:
    signature = types.int64(types.float64)
    return signature, lambda context, builder, _, args: builder.bitcast(args[0], ir.IntType(64))


@intrinsic
def from_bits(typing: Any, bits: Any) -> Any:
    signature = types.float64(types.int64)
    return signature, lambda context, builder, _, args: builder.bitcast(args[0], ir.DoubleType())


@inline
def exponent_of(value: float) -> int:
    """The exponent that ``frexp`` gives a normal double."""
    return ((bits_of(value) >> 52) & 0x7FF) - 1022


@inline
def power_of_two(exponent: int) -> float:
    """2^exponent for exponents up to 1023; zero below the normal range."""
    return from_bits(max(exponent + 1023, 0) << 52)
