"""Which large files have been checked whole, so that they open at once from then on.

A file is known by its place on the disk, its size and its times. Every write changes the last of
these, and no program can set it back. Each such file has an empty one in the user's cache folder.
"""

from __future__ import annotations

import os
import sys
import time
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

_MOST_REMEMBERED = 500
_TICK, _COARSE_TICK = 0.02, 2.0
"""Seconds within which two writes can get the same time: usually, and where times are whole."""


def is_verified(status: os.stat_result) -> bool:
    with suppress(OSError, RuntimeError):
        return _mark(status).exists()
    return False


def remember(status: os.stat_result) -> None:
    """`status` is from before the check. Failing to remember costs only another check."""
    tick = _TICK if status.st_ctime_ns % 10**9 else _COARSE_TICK
    time.sleep(min(max(status.st_ctime + tick - time.time(), 0), tick))
    with suppress(OSError, RuntimeError):
        mark = _mark(status)
        mark.parent.mkdir(parents=True, exist_ok=True)
        mark.touch()
        for old in sorted(mark.parent.iterdir(), key=os.path.getmtime)[:-_MOST_REMEMBERED]:
            old.unlink()


def forget(status: os.stat_result) -> None:
    with suppress(OSError, RuntimeError):
        _mark(status).unlink()


def _mark(status: os.stat_result) -> Path:
    identity = status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
    return _cache_folder() / "lcd" / "verified" / sha256(repr(identity).encode()).hexdigest()[:32]


def _cache_folder() -> Path:
    if folder := os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA"):
        return Path(folder)
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
