"""Two things that numba lacks, for a kernel that jumps about in a large table."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from fcm_core.kernels.compiling import intrinsic


@intrinsic
def pointer(typing: Any, array: Any) -> Any:
    """An array's first item, to index from. Whoever owns the array must outlive this.

    An array that is handed to a helper with a loop costs two atomic operations a call.
    """

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return cgutils.create_struct_proxy(array)(context, builder, value=arguments[0]).data

    return types.CPointer(array.dtype)(array), code


@intrinsic
def prefetch(typing: Any, items: Any, index: Any) -> Any:
    """Start to load a pointer's items[index] into the cache, without waiting for it."""

    def code(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        byte, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        address = builder.bitcast(builder.gep(arguments[0], [arguments[1]]), byte)
        shape = ir.FunctionType(ir.VoidType(), [byte, number, number, number])
        function = builder.module.declare_intrinsic("llvm.prefetch", [byte], shape)
        builder.call(function, [address, number(0), number(3), number(1)])  # read, keep, data

    return types.void(items, index), code
