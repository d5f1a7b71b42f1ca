"""Arrays that a kernel may pass around for free."""

from collections.abc import Callable
from typing import Any, TypeVar

from numba.core import cgutils
from numba.extending import intrinsic, overload

Array = TypeVar("Array")


def borrowed(array: Array) -> Array:
    """The same array, without a reference count. Someone else must keep it alive.

    numba updates an array's count, atomically, whenever it is handed to another kernel. In a small
    growth that is a good part of the time.
    """
    return array


@intrinsic
def _without_owner(_: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        parts = context.make_array(array)(context, builder, arguments[0])
        parts.meminfo = cgutils.get_null_value(parts.meminfo.type)
        return parts._getvalue()

    return array(array), generate


@overload(borrowed)
def _borrowed_in_a_kernel(array: Any) -> Callable[[Any], Any]:
    def borrow(array: Any) -> Any:
        return _without_owner(array)  # type: ignore[call-arg]

    return borrow
