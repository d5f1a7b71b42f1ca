"""A file that only one run at a time may add to."""

from __future__ import annotations

import errno
import os
import sys
from pathlib import Path
from typing import BinaryIO

from lcd_core.errors import LcdError

_HELD = (errno.EACCES, errno.EAGAIN, errno.EDEADLK)
_LOCKED_BYTE = 2**31 - 2
"""On Windows a lock also keeps readers out, so it is put far past the rows."""


def open_locked(path: Path) -> BinaryIO:
    """Open for reading and appending. The lock goes when the file is closed or the process ends."""
    try:
        file = path.open("ab+")
    except OSError as error:
        reason = error.strerror or "it is not a plain file"
        raise LcdError(f"{path} can't be written: {reason}. Choose another file.") from None
    # Another run may have put a new file in its place just before we got the lock.
    if not _lock(file) or not os.path.samestat(os.fstat(file.fileno()), path.stat()):
        file.close()
        raise LcdError(f"Another run is writing {path}. Wait for it, or choose another file.")
    return file


def _lock(file: BinaryIO) -> bool:
    """False if another holds the lock. A file system that has no locks counts as free."""
    try:
        if sys.platform == "win32":
            import msvcrt

            file.seek(_LOCKED_BYTE)
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return error.errno not in _HELD
    return True
