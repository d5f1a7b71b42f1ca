"""Writing a file so that it appears whole or not at all."""

from __future__ import annotations

import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO
from uuid import uuid4

from lcd_core.errors import LcdError

_partials: set[Path] = set()


def as_path(name: object) -> Path:
    if not isinstance(name, str | os.PathLike):
        raise LcdError(f"Give a path to write to, not a {type(name).__name__}.")
    return Path(os.path.expanduser(name))  # noqa: PTH111 (Path's raises on "~typo")


@contextmanager
def writing_whole(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete and on the disk."""
    try:
        if path.exists() and not path.is_file():  # A pipe or a device must not be replaced.
            with path.open("wb") as file:
                yield file
        else:
            with _replacing(Path(os.path.realpath(path))) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise LcdError(f"Can't write {path}: {error.strerror}. {_remedy(error, path)}") from None


def write_whole(path: Path, content: bytes) -> None:
    with writing_whole(path) as file:
        file.write(content)


def remove_partial_files() -> None:
    """For a process that must end at once, while it may still be writing."""
    for partial in list(_partials):
        with suppress(OSError):
            partial.unlink()


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    partial = path.with_name(f".{uuid4().hex}.partial")
    _partials.add(partial)
    try:
        unnamed = _unnamed_file(path.parent)
        with unnamed or partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
            if unnamed:  # With a `src_dir_fd`, even an unused one, Python follows the link.
                os.link(f"/proc/self/fd/{file.fileno()}", partial, src_dir_fd=file.fileno())
        with suppress(OSError):
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        with suppress(OSError):
            partial.unlink()
        _partials.discard(partial)


def _unnamed_file(folder: Path) -> BinaryIO | None:
    """Linux can name a file after it is written, so even a killed process leaves nothing."""
    if sys.platform == "linux" and Path("/proc/self/fd").is_dir():
        with suppress(OSError):  # Not every file system can.
            return os.fdopen(os.open(folder, os.O_TMPFILE | os.O_WRONLY, 0o666), "wb")
    return None


def _remedy(error: OSError, path: Path) -> str:
    # Windows refuses to replace a file that is open or mapped.
    if isinstance(error, PermissionError) and error.filename2:
        return f"Close the program that has {path.name} open, or choose another name."
    return "Choose another place."
