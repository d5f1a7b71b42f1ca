"""The one way in which a kernel is compiled, and how it learns that it must stop."""

import ctypes
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np
from llvmlite import binding, ir
from numba.core import cgutils
from numba.core.registry import CPUDispatcher
from numba.extending import intrinsic, overload

from lcd_core.kernels.cache import KernelCache
from lcd_core.stopping import ANY_STOPPING, FLAG_KEY, check_stopped, stopping_threads

Function = TypeVar("Function", bound=Callable[..., Any])

int64 = cast(Callable[[Any], int], np.int64)
"""Widens an argument. numba compiles a kernel again for each other width, and for each literal."""


def kernel(function: Function) -> Function:
    """Compile on first call, release the GIL, and keep the machine code for later starts.

    numba keeps it beside the source, or in the user's cache folder when that is read-only.
    Division by zero gives inf or nan, as in NumPy.
    """
    settings: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    compiled: Any = numba.njit(**settings)(function)
    if isinstance(compiled, CPUDispatcher):  # Not so under NUMBA_DISABLE_JIT.
        compiled.__class__ = _Kernel
        with suppress(RuntimeError, OSError):  # Nowhere to write: compile at each start.
            compiled._cache = KernelCache(function)  # What `cache=True` does, with our class.
    return cast(Function, compiled)


def stopped() -> bool:
    """In a kernel: whether to leave early, with any result that is safe to return.

    It costs one read of memory. A kernel must not raise instead, since numba would then never
    free its arrays.
    """
    check_stopped()
    return False


class _Kernel(CPUDispatcher):
    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        try:
            outcome = _run(self, *arguments, **keywords)
        except SystemError as error:
            raise _interrupt_behind(error) or error from None
        if stopping_threads:
            check_stopped()
        return outcome


_run = CPUDispatcher.__call__


def _interrupt_behind(error: BaseException | None) -> BaseException | None:
    """Ctrl+C in a kernel strikes as its arrays are handed back, and numba then hides it."""
    while isinstance(error, Exception):
        error = error.__cause__ or error.__context__
    return error


# Cached code finds these by name, since their addresses differ at each start.
binding.add_symbol("lcd_any_stopping", ctypes.addressof(ANY_STOPPING))
binding.add_symbol("lcd_flag_key", FLAG_KEY)
binding.add_symbol(
    "lcd_flag_of", ctypes.cast(ctypes.pythonapi.PyThread_tss_get, ctypes.c_void_p).value
)


@intrinsic
def _read_flag(_: Any) -> Any:
    def generate(context: Any, builder: Any, *_: Any) -> Any:
        module, integer = builder.module, ir.IntType(32)

        def symbol(name: str) -> Any:
            return module.globals.get(name) or ir.GlobalVariable(module, integer, name)

        def is_set(flag: Any) -> Any:  # Atomic, so that the read stays inside its loop.
            return builder.icmp_signed("!=", builder.load_atomic(flag, "monotonic", 4), integer(0))

        answer = cgutils.alloca_once_value(builder, cgutils.false_bit)
        with cgutils.if_unlikely(builder, is_set(symbol("lcd_any_stopping"))):
            kind = ir.FunctionType(integer.as_pointer(), [integer.as_pointer()])
            flag_of = cgutils.get_or_insert_function(module, kind, "lcd_flag_of")
            flag = builder.call(flag_of, [symbol("lcd_flag_key")])
            with builder.if_then(cgutils.is_not_null(builder, flag)):
                builder.store(is_set(flag), answer)
        return builder.load(answer)

    return numba.boolean(), generate


@overload(stopped)
def _stopped_in_a_kernel() -> Callable[[], bool]:
    return lambda: _read_flag()
