"""Eight doubles at a time, for loops that the compiler does not vectorise by itself.

LLVM maps the type onto whatever registers the machine has. Loads and stores check no bounds, so arrays are
flat and end in ``WIDTH`` spare entries. Exponents travel as doubles too, which hold them exactly.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

from ...doubles import ZERO_EXPONENT
from ..jit import inline

WIDTH = 8
Lanes = Any

_DOUBLES, _INTEGERS = ir.VectorType(ir.DoubleType(), WIDTH), ir.VectorType(ir.IntType(64), WIDTH)
# Added to a small whole number, this leaves the number in the low bits of the mantissa.
_SHIFTER, _SHIFTER_BITS = 2.0**52, (1023 + 52) << 52


class LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = LanesType()
register_model(LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _DOUBLES))


def _doubles(value: float) -> Any:
    return ir.Constant(_DOUBLES, [value] * WIDTH)


def _integers(value: int) -> Any:
    return ir.Constant(_INTEGERS, [value] * WIDTH)


def _llvm(builder: Any, name: str, *arguments: Any) -> Any:
    kind = ir.FunctionType(_DOUBLES, [_DOUBLES] * len(arguments))
    return builder.call(
        cgutils.get_or_insert_function(builder.module, kind, f"llvm.{name}.v{WIDTH}f64"), arguments
    )


def _spread(builder: Any, value: Any) -> Any:
    if value.type == _DOUBLES:
        return value
    first = builder.insert_element(_doubles(0.0), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.Constant(ir.VectorType(ir.IntType(32), WIDTH), None))


def _operation(emit: Callable[..., Any], arity: int) -> Any:
    """An operation on lanes. A double stands for itself in every lane."""

    def typed(*kinds: Any) -> Any:
        signature = _LANES(*(kind if kind == _LANES else types.float64 for kind in kinds))
        return signature, lambda _, builder, __, args: emit(builder, *(_spread(builder, a) for a in args))

    # numba reads the number of arguments from the signature.
    forms = (
        lambda _, a: typed(a),
        lambda _, a, b: typed(a, b),
        lambda _, a, b, c: typed(a, b, c),
        lambda _, a, b, c, d: typed(a, b, c, d),
    )
    return intrinsic(forms[arity - 1])


def _overload_operator(symbol: Any, instruction: str) -> None:
    operation = _operation(lambda builder, a, b: getattr(builder, instruction)(a, b), 2)
    overload(symbol, jit_options={"forceinline": True})(
        lambda a, b: (lambda a, b: operation(a, b)) if _LANES in (a, b) else None
    )


_overload_operator(operator.add, "fadd")
_overload_operator(operator.sub, "fsub")
_overload_operator(operator.mul, "fmul")
_overload_operator(operator.truediv, "fdiv")


def _emit_maximum(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.fcmp_ordered(">", a, b), a, b)


def _emit_power_of_two(builder: Any, exponent: Any) -> Any:
    biased = builder.fadd(_emit_maximum(builder, exponent, _doubles(-1023.0)), _doubles(_SHIFTER + 1023))
    return builder.bitcast(builder.shl(builder.bitcast(biased, _INTEGERS), _integers(52)), _DOUBLES)


def _emit_exponent_of(builder: Any, value: Any) -> Any:
    field = builder.and_(builder.lshr(builder.bitcast(value, _INTEGERS), _integers(52)), _integers(0x7FF))
    shifted = builder.bitcast(builder.or_(field, _integers(_SHIFTER_BITS)), _DOUBLES)
    return builder.fsub(shifted, _doubles(_SHIFTER + 1022))


spread = _operation(lambda builder, a: a, 1)
negated = _operation(lambda builder, a: builder.fneg(a), 1)
sqrt = _operation(lambda builder, a: _llvm(builder, "sqrt", a), 1)
fma = _operation(lambda builder, a, b, c: _llvm(builder, "fma", a, b, c), 3)
absolute = _operation(lambda builder, a: _llvm(builder, "fabs", a), 1)
maximum = _operation(_emit_maximum, 2)
minimum = _operation(lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b), 2)
if_less = _operation(lambda builder, a, b, c, d: builder.select(builder.fcmp_ordered("<", a, b), c, d), 4)
power_of_two = _operation(_emit_power_of_two, 1)
exponent_of = _operation(_emit_exponent_of, 1)
if_zero = _operation(
    lambda builder, test, a, b: builder.select(builder.fcmp_ordered("==", test, _doubles(0.0)), a, b), 3
)


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(builder.gep(data, [args[1]]), _DOUBLES.as_pointer())


@intrinsic
def load(typing: Any, array: Any, index: Any) -> Any:
    return _LANES(array, types.intp), lambda *call: call[1].load(_address(*call), align=8, typ=_DOUBLES)


@intrinsic
def store(typing: Any, array: Any, index: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args), align=8)

    return types.void(array, types.intp, _LANES), emit


@intrinsic
def first(typing: Any, value: Any) -> Any:
    return types.float64(_LANES), lambda _, builder, __, args: builder.extract_element(
        args[0], ir.IntType(32)(0)
    )


@intrinsic
def largest(typing: Any, value: Any) -> Any:
    """Of the lanes that are not NaN."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        kind, name = ir.FunctionType(ir.DoubleType(), [_DOUBLES]), f"llvm.vector.reduce.fmax.v{WIDTH}f64"
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), args)

    return types.float64(_LANES), emit


@intrinsic
def leading(typing: Any, value: Any) -> Any:
    """How many lanes come before the first zero."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        zeros = builder.bitcast(builder.fcmp_ordered("==", args[0], _doubles(0.0)), ir.IntType(WIDTH))
        return builder.zext(builder.cttz(zeros, ir.IntType(1)(0)), ir.IntType(64))

    return types.int64(_LANES), emit


@inline
def rescaling(mantissa: Lanes, exponent: Lanes) -> tuple[Lanes, Lanes]:
    """The factor that brings a mantissa into [0.5, 1), and the exponent that goes with it."""
    shift = exponent_of(mantissa)
    return power_of_two(negated(shift)), if_zero(mantissa, float(ZERO_EXPONENT), exponent + shift)
