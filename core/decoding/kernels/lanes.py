"""Vectors of 32 integers or of 16 floating-point numbers, as a type that kernels can compute with.

A loop over lanes is vectorized only if the compiler can prove that arrays do not overlap and that the sums
stay narrow. These operations are LLVM's vector instructions themselves, and it fits them to any processor.
`+ - ^ & >>` work lane by lane on integers and wrap round, and `+ - * /` on floating-point numbers. A number
on their right stands for itself in every lane.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, models, register_model, type_callable

from . import FLOAT_LANES, LANES


class _Vector(types.Type):  # type: ignore[misc]
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Vector({dtype})")


def _llvm_type(dtype: Any) -> Any:
    if isinstance(dtype, types.Float):
        return ir.VectorType(ir.FloatType() if dtype == types.float32 else ir.DoubleType(), FLOAT_LANES)
    return ir.VectorType(ir.IntType(dtype.bitwidth), LANES)


register_model(_Vector)(
    lambda manager, vector: models.PrimitiveModel(manager, vector, _llvm_type(vector.dtype))
)


def _operation(result: Callable[..., Any], *arguments: Any) -> Callable[[Callable[..., Any]], Any]:
    """Make a function that emits instructions callable in kernels. `result` gives its type from theirs."""

    def register(emit: Callable[..., Any]) -> Any:
        type_callable(emit)(lambda _: result)
        lower_builtin(emit, *arguments)(emit)
        return emit

    return register


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array, row = signature.args[:2]
    data = context.make_array(array)(context, builder, values[0]).data
    rows = builder.bitcast(data, _llvm_type(array.dtype).as_pointer())
    return builder.gep(rows, [context.cast(builder, values[1], row, types.intp)])


def _spread(context: Any, builder: Any, value: Any, given: Any, dtype: Any) -> Any:
    """A vector as it is, or a number in every lane."""
    if isinstance(given, _Vector):
        return value
    empty, zero = ir.Constant(_llvm_type(dtype), None), ir.Constant(ir.IntType(32), 0)
    first = builder.insert_element(empty, context.cast(builder, value, given, dtype), zero)
    return builder.shuffle_vector(first, empty, ir.Constant(ir.VectorType(zero.type, empty.type.count), None))


@_operation(lambda array, row: _Vector(array.dtype), types.Array, types.Integer)
def load(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`load(array, row)`: a row of a contiguous array of shape (rows, lanes)."""
    return builder.load(_address(context, builder, signature, values), align=1)


@_operation(lambda array, row, value: types.none, types.Array, types.Integer, types.Any)
def store(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`store(array, row, value)`: the reverse of `load`."""
    vector = _spread(context, builder, values[2], signature.args[2], signature.args[0].dtype)
    builder.store(vector, _address(context, builder, signature, values), align=1)
    return context.get_dummy_value()


@_operation(lambda a, b: a, _Vector, _Vector)
def minimum(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`minimum(a, b)`, of signed numbers."""
    return builder.select(builder.icmp_signed("<", *values), *values)


@_operation(lambda a, b: a, _Vector, _Vector)
def maximum(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`maximum(a, b)`, of floating-point numbers."""
    return builder.select(builder.fcmp_ordered(">", *values), *values)


@_operation(lambda flags, a, b: _Vector(getattr(a, "dtype", a)), _Vector, types.Any, types.Any)
def where(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`where(flags, a, b)`: a in the lanes whose flag is not 0, and b in the others."""
    flags, dtype = values[0], signature.return_type.dtype
    a, b = (_spread(context, builder, values[i], signature.args[i], dtype) for i in (1, 2))
    return builder.select(builder.icmp_unsigned("!=", flags, ir.Constant(flags.type, None)), a, b)


@_operation(lambda vector, bit: types.uint32, _Vector, types.Integer)
def gather_bit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`gather_bit(vector, bit)`: an integer whose bit i is that bit of lane i."""
    shift = _spread(context, builder, values[1], signature.args[1], signature.args[0].dtype)
    flags = builder.trunc(builder.lshr(values[0], shift), ir.VectorType(ir.IntType(1), LANES))
    return builder.bitcast(flags, ir.IntType(LANES))


@_operation(lambda vector: _Vector(types.uint8), _Vector)
def low_bytes(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    """`low_bytes(vector)`: the lowest 8 bits of each wider lane."""
    return builder.trunc(values[0], _llvm_type(types.uint8))


def _define(function: Callable[..., Any], instruction: str) -> None:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        other = _spread(context, builder, values[1], signature.args[1], signature.args[0].dtype)
        if isinstance(signature.args[0].dtype, types.Float):
            # The flag lets a product and a sum become one instruction.
            return getattr(builder, f"f{instruction}")(values[0], other, flags=["contract"])
        return getattr(builder, instruction)(values[0], other)

    type_callable(function)(lambda _: lambda a, b: a if isinstance(a, _Vector) else None)
    lower_builtin(function, _Vector, types.Any)(emit)


_define(operator.add, "add")
_define(operator.sub, "sub")
_define(operator.mul, "mul")
_define(operator.truediv, "div")
_define(operator.xor, "xor")
_define(operator.and_, "and_")
_define(operator.rshift, "lshr")
