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
from uuid import uuid4

import numba
from numba.core.caching import FunctionCache
from numba.core.serialize import dumps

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


class _Files:
    """In place of numba's index, which two processes can garble: a checked file a signature."""

    def __init__(self, folder: str, function: Callable[..., Any]) -> None:
        self._folder, self._name = Path(folder), function.__name__
        self._source = Path(function.__code__.co_filename)

    def _path(self, key: object) -> Path:
        identity = (_digest(self._source), key, numba.__version__, sys.implementation.cache_tag)
        digest = hashlib.sha256(repr(identity).encode()).hexdigest()[:20]
        return self._folder / f"{self._source.stem}.{self._name}-{digest}.nbc"

    def load(self, key: object) -> Any:
        content = self._path(key).read_bytes()
        checksum, code = content[:32], content[32:]
        return pickle.loads(code) if checksum == hashlib.sha256(code).digest() else None

    def save(self, key: object, compiled: Any) -> None:
        code, path = dumps(compiled), self._path(key)
        partial = path.with_suffix(f".{uuid4().hex}.tmp")
        try:
            partial.write_bytes(hashlib.sha256(code).digest() + code)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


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
        with suppress(OSError):
            super().save_overload(signature, compiled)
