"""MATLAB's .mat up to version 7, also with the graph inside a struct, as SuiteSparse has it."""

from __future__ import annotations

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse

from lcd_core.errors import LcdError, ReadError
from lcd_core.io.containers.documents import BLOCK_BYTES, Document
from lcd_core.io.drafts.draft import Draft
from lcd_core.io.formats.named_arrays import read_arrays
from lcd_core.io.reading import Reading

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
_CELL, _STRUCT, _CHARACTERS, _SPARSE, _LAST_NUMERIC = 1, 2, 4, 5, 15
_IS_COMPLEX = 0x800
_BYTES_AN_ELEMENT = 200


def read_matlab(document: Document, reading: Reading) -> Draft:
    try:
        with warnings.catch_warnings(action="ignore"):
            plain = _Checker(document.start(document.size), reading).checked_file()
            arrays = dict(_arrays(scipy.io.loadmat(io.BytesIO(plain), simplify_cells=True), ""))
    except LcdError:
        raise
    except Exception as error:  # SciPy has no error type of its own for damaged files.
        raise ReadError(f"The MATLAB file is cut short or damaged ({error!s:.100}).") from None
    return read_arrays(arrays, reading, first=1)


def _arrays(values: dict[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _arrays(value, f"{prefix}{name}.")
        elif scipy.sparse.issparse(value):
            value.check_format(full_check=True)
            yield prefix + name, value
        elif isinstance(value, np.ndarray | list) and len(value) and not name.startswith("__"):
            if isinstance(value, np.ndarray) and value.dtype != object:
                yield prefix + name, value
            elif all(isinstance(item, str) for item in value):
                yield prefix + name, np.array([item[:1000] for item in value])


class _Checker:
    """SciPy trusts each type and size in a file, and crashes on a wrong one. This goes first."""

    def __init__(self, data: bytes, reading: Reading) -> None:
        self.data = data
        self.reading = reading
        self.order = "<" if data[126:128] == b"IM" else ">"
        self.cost = 0

    def checked_file(self) -> bytes:
        """The file unpacked, with only its plain variables."""
        kept = [self.data[:_HEADER_BYTES]]
        for kind, content in self._elements(memoryview(self.data)[_HEADER_BYTES:]):
            if kind == _COMPRESSED:
                kind, content = next(self._elements(self._unpacked(content)))
            if kind == _MATRIX and self._is_plain(content, depth=1):
                kept += [struct.pack(f"{self.order}II", kind, len(content)), bytes(content)]
        return b"".join(kept)

    def _elements(self, data: memoryview) -> Iterator[tuple[int, memoryview]]:
        at = 0
        while at < len(data):
            self._spend(_BYTES_AN_ELEMENT)
            kind, size = struct.unpack_from(f"{self.order}II", data, at)
            is_small = kind >> 16
            kind, size, start = (
                (kind & 0xFFFF, is_small, at + 4) if is_small else (kind, size, at + 8)
            )
            if start + size > len(data) or (is_small and size > 4):
                raise ValueError("a part is longer than the file")
            yield kind, data[start : start + size]
            at = start + size + (0 if kind == _COMPRESSED else -(start + size - at) % 8)

    def _unpacked(self, packed: memoryview) -> memoryview:
        unpacker, plain, left = zlib.decompressobj(), bytearray(), bytes(packed)
        while chunk := unpacker.decompress(left, BLOCK_BYTES):
            self._spend(8 * len(chunk))
            plain += chunk
            left = unpacker.unconsumed_tail
        return memoryview(plain)

    def _is_plain(self, content: memoryview, depth: int) -> bool:
        """Whether this holds only numbers, text, cells and structs. Damage raises an error."""
        self.reading.limits.check_nesting(depth)
        if not content:
            return depth > 1
        (_, flags), (_, shape), _, *parts = elements = list(self._elements(content))
        traits = struct.unpack(f"{self.order}II", flags)[0]
        kind = traits & 0xFF
        if kind in (_CELL, _STRUCT):
            self._spend(_BYTES_AN_ELEMENT * math.prod(self._sizes(shape)))
            inner = [part for part_kind, part in parts if part_kind == _MATRIX]
            n_fields = len(parts[1][1]) // self._sizes(parts[0][1])[0] if kind == _STRUCT else 1
            if len(inner) != n_fields * math.prod(self._sizes(shape)):
                raise ValueError("a cell or struct has the wrong size")
            return all([self._is_plain(part, depth + 1) for part in inner])  # noqa: C419
        if not _CHARACTERS <= kind <= _LAST_NUMERIC:
            return False
        n_parts = (3 if kind == _SPARSE else 1) + bool(traits & _IS_COMPLEX)
        if len(parts) != n_parts or not _PLAIN_TYPES.issuperset(tag for tag, _ in elements):
            raise ValueError("an array has the wrong parts")
        if kind == _SPARSE:
            self.reading.declare_nodes(max(self._sizes(shape)))
        else:
            self._spend(4 * math.prod(self._sizes(shape)))
        return True

    def _sizes(self, data: memoryview) -> list[int]:
        return np.frombuffer(data, f"{self.order}u4").tolist() or [2**32]

    def _spend(self, n_bytes: int) -> None:
        self.cost += n_bytes
        self.reading.afford(self.cost)
