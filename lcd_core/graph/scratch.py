"""Node-sized work arrays that are lent out, so that a query allocates nothing of that size."""

import numpy as np

from lcd_core.arrays import Nodes


class ScratchArray:
    """Lends one all-zero int32 array; the borrower zeroes again the entries that it used.

    The arrays are pooled and not thread-local, because a web server starts a thread per request.
    """

    __slots__ = ("_array", "_free")

    def __init__(self, free: list[Nodes], size: int) -> None:
        self._free = free
        try:
            self._array = free.pop()
        except IndexError:
            self._array = np.zeros(size, dtype=np.int32)

    def __enter__(self) -> Nodes:
        return self._array

    def __exit__(self, error_type: object, error: object, traceback: object) -> None:
        if error_type is None:  # An interrupted borrower may have left marks behind.
            self._free.append(self._array)
