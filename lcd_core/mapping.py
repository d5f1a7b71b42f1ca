"""Memory maps that outlive the overwriting of their file.

Reading a map whose file was cut short kills the process. Linux can make a writer wait (a lease),
and meanwhile we move the map onto a copy. Windows lets nobody write a mapped file. Elsewhere
`check_unchanged` turns the change into an error, and a server makes the copy ahead of need.
"""

from __future__ import annotations

import ctypes
import mmap
import os
import signal
import sys
import threading
import time
import weakref
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lcd_core.errors import ReadError

if sys.platform == "linux":
    import fcntl

_SECONDS_BETWEEN_LOOKS = 0.1
_MAP_FIXED = 0x10
_BYTES_AT_ONCE = 8 * 2**20


class MappedFile(mmap.mmap):
    """The whole of an open file, read-only."""

    def __new__(cls, descriptor: int, path: Path) -> MappedFile:
        return super().__new__(cls, descriptor, 0, access=mmap.ACCESS_READ)

    def __init__(self, descriptor: int, path: Path) -> None:
        self.path, self.is_copy = path, False
        self._descriptor, self._lock = os.dup(descriptor), threading.Lock()
        weakref.finalize(self, os.close, self._descriptor)
        self._leased = _lease(self._descriptor)
        self._state = self._current_state()
        if self._leased:
            watcher = threading.Thread(target=_watch, args=(weakref.ref(self),), daemon=True)
            watcher.start()

    def check_unchanged(self) -> None:
        if not self.is_copy and self._current_state() != self._state:
            raise ReadError(f"{self.path.name} was changed while it was open. Load it again.")

    def protect(self) -> None:
        """Make the copy now, unless a writer would have to wait for it anyway."""
        if not self._leased:
            self._move_to_copy()

    def _current_state(self) -> tuple[int, int]:
        status = os.fstat(self._descriptor)
        return status.st_size, status.st_mtime_ns

    def _move_to_copy(self) -> None:
        """If there is no room for one, `check_unchanged` is what remains."""
        if sys.platform == "win32":
            return
        with self._lock, suppress(OSError, ReadError), TemporaryFile() as copy:
            if self.is_copy:
                return
            for start in range(0, len(self), _BYTES_AT_ONCE):
                copy.write(os.pread(self._descriptor, _BYTES_AT_ONCE, start))
            copy.flush()
            self.check_unchanged()
            address = np.frombuffer(self, np.uint8).ctypes.data
            self.is_copy = _map_at(address, len(self), copy.fileno())

    def _yield_to_a_writer(self) -> bool:
        """Whether one was waiting."""
        if sys.platform == "linux":
            if fcntl.fcntl(self._descriptor, fcntl.F_GETLEASE) == fcntl.F_RDLCK:
                return False
            self._move_to_copy()
            with suppress(OSError):
                fcntl.fcntl(self._descriptor, fcntl.F_SETLEASE, fcntl.F_UNLCK)
        return True


def mapped_file(values: NDArray[Any]) -> MappedFile | None:
    """The file that this array is a part of, if any."""
    owner: Any = values
    while isinstance(owner, np.ndarray | memoryview):
        owner = owner.obj if isinstance(owner, memoryview) else owner.base
    return owner if isinstance(owner, MappedFile) else None


def check_unchanged(values: NDArray[Any]) -> None:
    """Raise a `ReadError` if the array is part of a file that has been overwritten."""
    if values.base is not None and (file := mapped_file(values)) is not None:
        file.check_unchanged()


def protect(values: NDArray[Any]) -> None:
    """Keep the array's file readable whatever happens to it. This may have to copy the file."""
    if (file := mapped_file(values)) is not None:
        file.protect()


def _lease(descriptor: int) -> bool:
    """Only the file's owner gets one, and not on every file system."""
    if sys.platform == "linux":
        with suppress(OSError):
            # The usual signal ends a process. This one is ignored, so no handler is needed.
            fcntl.fcntl(descriptor, fcntl.F_SETSIG, signal.SIGURG)
            fcntl.fcntl(descriptor, fcntl.F_SETLEASE, fcntl.F_RDLCK)
            return True
    return False


def _watch(reference: weakref.ref[MappedFile]) -> None:
    while (file := reference()) is not None and not file._yield_to_a_writer():
        del file
        time.sleep(_SECONDS_BETWEEN_LOOKS)


def _map_at(address: int, size: int, descriptor: int) -> bool:
    """Put another file behind the same addresses, in one step that no reader notices."""
    call = ctypes.CDLL(None).mmap
    call.restype = ctypes.c_void_p
    call.argtypes = (ctypes.c_void_p, ctypes.c_size_t, *[ctypes.c_int] * 3, ctypes.c_int64)
    flags = mmap.MAP_SHARED | _MAP_FIXED
    return bool(call(address, size, mmap.PROT_READ, flags, descriptor, 0) == address)
