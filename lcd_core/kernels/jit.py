"""The one way in which a kernel is compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
import numpy as np

from lcd_core.kernels.cache import KernelCache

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
    with suppress(RuntimeError):  # Nowhere to write: compile at each start.
        compiled._cache = KernelCache(function)  # What `cache=True` does, with our class.
    return cast(Function, compiled)
