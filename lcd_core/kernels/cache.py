"""numba's cache of machine code, made safe against upgrades and damage.

numba names a cache file after the function and its line, and checks only the function's own source
file. Ours are named after a digest of that source and of the kernels' that it imports, so one
release never opens another's files. A file that can't be read or written costs a recompile.
"""

from __future__ import annotations

import hashlib
import pickle
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

from lcd_core.errors import LcdError
from lcd_core.files import write_whole

_PACKAGE = Path(__file__).parents[1]
_IMPORTED_KERNELS = re.compile(rb"^from lcd_core\.([\w.]*kernels[\w.]*) import", re.MULTILINE)


@cache
def _digest(path: Path) -> str:
    source = path.read_bytes()
    digest = hashlib.sha256(source)
    for module in _IMPORTED_KERNELS.findall(source):
        imported = _PACKAGE.joinpath(*module.decode().split(".")).with_suffix(".py")
        if imported.is_file():
            digest.update(_digest(imported).encode())
    return digest.hexdigest()


def _tag(source: Path) -> str:
    return _digest(source)[:12]


@cache
def _remove_outdated(folder: Path, sources: Path) -> None:
    """Delete the code of source files that have changed or gone, earlier releases' included."""
    for path in folder.glob("*.nb[ci]"):
        source = sources / f"{path.name.partition('.')[0]}.py"
        with suppress(OSError):
            if not (source.exists() and _tag(source) in path.name):
                path.unlink()


class _Files:
    """In place of numba's index, which two processes can garble: a checked file a signature."""

    def __init__(self, folder: str, function: Callable[..., Any]) -> None:
        self._folder, self._source = Path(folder), Path(function.__code__.co_filename)
        # Read now: an upgrade may replace the source while this process runs the old one.
        self._name = f"{self._source.stem}.{function.__name__}-{_tag(self._source)}"

    def _path(self, key: object) -> Path:
        identity = (key, numba.__version__, sys.implementation.cache_tag)
        digest = hashlib.sha256(repr(identity).encode()).hexdigest()[:16]
        return self._folder / f"{self._name}-{digest}.nbc"

    def load(self, key: object) -> Any:
        content = self._path(key).read_bytes()
        checksum, code = content[:32], content[32:]
        return pickle.loads(code) if checksum == hashlib.sha256(code).digest() else None

    def save(self, key: object, compiled: Any) -> None:
        if self._source.is_relative_to(_PACKAGE):  # Other folders may hold others' code.
            _remove_outdated(self._folder, self._source.parent)
        code = dumps(compiled)
        write_whole(self._path(key), hashlib.sha256(code).digest() + code)


class KernelCache(FunctionCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file: Any = _Files(self.cache_path, function)

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # Whatever is wrong with the file, compiling is the cure.
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        with suppress(OSError, LcdError):
            super().save_overload(signature, compiled)
