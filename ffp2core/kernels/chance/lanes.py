"""A numba type for several 64-bit words at once, with one bit, or lane, for each outcome.

It is an LLVM vector, which becomes the widest instructions that the processor has. numba does not
vectorise so short a loop by itself. An array's dtype gives the width, so kernels serve any.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WORDS = 8
_WORD, _INDEX = ir.IntType(64), ir.IntType(32)
_CACHE_LINE = 64
_intrinsic: Callable[[Any], Any] = intrinsic

Lanes = Any
"""For annotations: such a value exists only inside a kernel."""


def new_rows(count: int, words: int = WORDS) -> np.ndarray:
    """(count,) uninitialised lanes, each within one cache line."""
    size = 8 * words * count
    memory = np.empty(size + _CACHE_LINE, np.uint8)
    first = -memory.ctypes.data % _CACHE_LINE
    return memory[first : first + size].view([("words", np.uint64, (words,))])


class _Vector(types.Type):
    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(f"Lanes({words})")


@register_model(_Vector)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Vector) -> None:
        super().__init__(manager, kind, ir.VectorType(_WORD, kind.words))


def _repeated(builder: Any, word: Any, vector: Any) -> Any:
    first = builder.insert_element(vector(ir.Undefined), word, _INDEX(0))
    return builder.shuffle_vector(first, first, ir.VectorType(_INDEX, vector.count)(None))


def _define(operation: Any, instruction: str) -> None:
    """Word by word. An integer on the right stands for itself in every word."""

    @type_callable(operation)
    def typing(context: Any) -> Any:
        return lambda left, right: left if isinstance(left, _Vector) else None

    @lower_builtin(operation, _Vector, _Vector)
    @lower_builtin(operation, _Vector, types.Integer)
    def lowering(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        left, right = arguments
        if right.type != left.type:
            word = context.cast(builder, right, signature.args[1], types.uint64)
            right = _repeated(builder, word, left.type)
        return getattr(builder, instruction)(left, right)


for _name, _instruction in {"and": "and_", "or": "or_", "xor": "xor", "add": "add"}.items():
    _define(getattr(operator, _instruction), _instruction)
    _define(getattr(operator, f"i{_name}"), _instruction)
_define(operator.mul, "mul")
_define(operator.rshift, "lshr")


@type_callable(operator.invert)
def _type_invert(context: Any) -> Any:
    return lambda lanes: lanes if isinstance(lanes, _Vector) else None


@lower_builtin(operator.invert, _Vector)
def _invert(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.not_(arguments[0])


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows = context.make_array(signature.args[0])(context, builder, arguments[0])
    vector = context.get_value_type(_vector_of(signature.args[0]))
    return builder.gep(builder.bitcast(rows.data, vector.as_pointer()), [arguments[1]])


def _vector_of(rows: Any) -> _Vector:
    return _Vector(rows.dtype.size // 8)


@_intrinsic
def load(typing: Any, rows: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_address(context, builder, *call), align=8)

    return _vector_of(rows)(rows, types.int64), generate


@_intrinsic
def store(typing: Any, rows: Any, index: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)
        return context.get_dummy_value()

    return types.none(rows, types.int64, lanes), generate


@_intrinsic
def counting(typing: Any, rows: Any) -> Any:
    """Words 0, 1, 2, ..., as many as one of the `rows` has."""
    kind = _vector_of(rows)

    def generate(context: Any, *call: Any) -> Any:
        return context.get_value_type(kind)(list(range(kind.words)))

    return kind(rows), generate


@_intrinsic
def words_in(typing: Any, lanes: Any) -> Any:
    return types.int64(lanes), lambda *call: _WORD(lanes.words)


@_intrinsic
def word_of(typing: Any, lanes: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.extract_element(*arguments)

    return types.uint64(lanes, types.int64), generate


@_intrinsic
def has_any(typing: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        filled = builder.icmp_unsigned("!=", arguments[0], arguments[0].type(None))
        flags = ir.IntType(lanes.words)
        return builder.icmp_unsigned("!=", builder.bitcast(filled, flags), flags(0))

    return types.boolean(lanes), generate


@_intrinsic
def count_lanes(typing: Any, lanes: Any) -> Any:
    """How many are set."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def call(name: str, result: Any, vector: Any) -> Any:
            kind, whole_name = ir.FunctionType(result, [vector.type]), f"{name}.v{lanes.words}i64"
            function = cgutils.get_or_insert_function(builder.module, kind, whole_name)
            return builder.call(function, [vector])

        counts = call("llvm.ctpop", arguments[0].type, arguments[0])
        return call("llvm.vector.reduce.add", _WORD, counts)

    return types.int64(lanes), generate
