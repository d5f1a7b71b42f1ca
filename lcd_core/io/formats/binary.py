"""The binary graph file, which opens by memory map.

    signature (8 bytes) | version, header size, header checksum (3 x uint32) | header | arrays

The header is JSON: the title, the notes, the attributes' titles, and for each array its type,
place, length and checksum. Arrays are little-endian and start at multiples of 64 bytes.
Version 2 adds weights, arcs, doubts, the known communities' names, and checksums of every byte.
"""

from __future__ import annotations

import json
import os
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from lcd_core.errors import ReadError
from lcd_core.graph import Graph
from lcd_core.graph.names import IntegerNames, Names, TextNames
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io import arrow
from lcd_core.io.containers.documents import Document
from lcd_core.io.formats import marks
from lcd_core.io.formats.binary_checks import DamageError, check_graph, require
from lcd_core.io.reading import Reading, naming
from lcd_core.mapping import MappedFile, mapped_file
from lcd_core.stopping import check_stopped

SIGNATURE = b"\x89LCD\r\n\x1a\n"
VERSION = 2
PREFIX = struct.Struct("<8sIII")
ALIGNMENT = 64
MOST_CHECKED = 32 * 2**20
"""An array with more bytes than this has a `checksum` of samples, so that it opens at once."""
_MOST_COPIED = 32 * 2**20
"""A file with more bytes than this is mapped, and checked whole only when it is first seen."""
_N_SAMPLES, _SAMPLE_BYTES = 64, 4096
_TYPES = ("|u1", "<i4", "<i8", "<f8")
_SIGNS_OF_DAMAGE = (
    ValueError,
    LookupError,
    TypeError,
    OverflowError,
    RecursionError,
    pa.ArrowException,
)

Arrays = dict[str, NDArray[Any]]


def is_binary(document: Document) -> bool:
    return document.start(4) == SIGNATURE[:4]


def checksum(values: NDArray[Any]) -> int:
    data = values.view(np.uint8)
    if len(data) > MOST_CHECKED:
        starts = np.arange(_N_SAMPLES + 1) * (len(data) - _SAMPLE_BYTES) // _N_SAMPLES
        data = np.concatenate([data[start : start + _SAMPLE_BYTES] for start in starts])
    return zlib.crc32(data.data)


def whole_checksum(values: NDArray[Any]) -> int:
    data, value = values.view(np.uint8), 0
    for start in range(0, len(data), MOST_CHECKED):
        check_stopped()
        value = zlib.crc32(data[start : start + MOST_CHECKED].data, value)
    return value


def aligned(size: int) -> int:
    return size + -size % ALIGNMENT


def is_mapped(size: int) -> bool:
    return size > _MOST_COPIED


def open_graph(document: Document, reading: Reading) -> Graph:
    reading.format = "lcd"
    if document.path is not None and is_mapped(document.size):
        descriptor = document.stream.fileno()
        data, status = MappedFile(descriptor, document.path), os.fstat(descriptor)
        is_known = marks.is_verified(status)
        graph = read_graph(data, whole=not is_known)
        if not is_known:
            marks.remember(status)
    else:
        graph = read_graph(document.start(document.size), whole=True)
    graph.path = None if document.path is None else str(document.path.resolve())
    return graph


def read_graph(data: Any, whole: bool) -> Graph:
    """The graph in a file's bytes. Unless `whole`, only the checks that are quick are made."""
    with _reporting_damage():
        header, arrays = _unpack(data, whole)
        graph = _assemble(header, arrays)
        if whole:
            check_graph(graph)
    return graph


def check_source(graph: Graph) -> None:
    """Check the whole of the file that a graph maps, if any. A disk can spoil it unnoticed."""
    if (file := mapped_file(graph.indices)) is not None:
        file.check_unchanged()
        with naming(file.path.name):
            read_graph(file, whole=True)


def lacks_checksums(data: Any) -> bool:
    """Whether a file that `read_graph` took has arrays of which only samples were summed."""
    entries = _header(data)[0]["arrays"].values()
    return any(_is_sampled(entry) and "whole_checksum" not in entry for entry in entries)


@contextmanager
def _reporting_damage() -> Iterator[None]:
    try:
        yield
    except _SIGNS_OF_DAMAGE as error:
        fault = f": {error}" if isinstance(error, DamageError) else ""
        raise ReadError(
            f"The converted file is damaged{fault}. Copy it again, or run 'lcd convert' again."
        ) from None


def _header(data: Any) -> tuple[dict[str, Any], int]:
    """The header, and where it ends."""
    _check_size(len(data), PREFIX.size)
    signature, version, header_size, header_checksum = PREFIX.unpack_from(data)
    require(signature == SIGNATURE and version > 0, "its first bytes are wrong")
    if version > VERSION:
        raise ReadError(
            f"The converted file has format version {version}, and this release reads up to "
            f"version {VERSION}. Upgrade, or run 'lcd convert' again."
        )
    end = PREFIX.size + header_size
    _check_size(len(data), end)
    encoded = data[PREFIX.size : end]
    require(zlib.crc32(encoded) == header_checksum, "its header fails its checksum")
    header = dict(json.loads(encoded))
    require(header.get("version", 1) == version, "its first bytes are wrong")
    return header, end


def _unpack(data: Any, whole: bool) -> tuple[dict[str, Any], Arrays]:
    header, end = _header(data)
    first = aligned(end)
    _check_size(len(data), first + header["bytes"])
    arrays = {}
    for name, entry in dict(header["arrays"]).items():
        start = aligned(end)
        require(entry["type"] in _TYPES and entry["length"] >= 0 and first + entry["at"] == start)
        require(not any(data[end:start]), "there are stray bytes between its parts")
        arrays[name] = values = np.frombuffer(data, entry["type"], entry["length"], start)
        is_intact = checksum(values) == entry["checksum"]
        if whole and _is_sampled(entry) and "whole_checksum" in entry:
            is_intact = is_intact and whole_checksum(values) == entry["whole_checksum"]
        require(is_intact, f"its part {name[:40]!r} fails its checksum")
        end = start + values.nbytes
    require(len(data) == aligned(end) and not any(data[end:]), "there are stray bytes at its end")
    return header, arrays


def _is_sampled(entry: dict[str, Any]) -> bool:
    return bool(entry["length"] * np.dtype(entry["type"]).itemsize > MOST_CHECKED)


def _assemble(header: dict[str, Any], arrays: Arrays) -> Graph:
    indptr, indices = _rows(arrays["indptr"], arrays["indices"], np.int32)
    n_nodes = len(indptr) - 1
    weights = _beside(indices, arrays.get("weights"), np.float64)
    return Graph(
        indptr,
        indices,
        _names(arrays, n_nodes),
        labels=_column(arrays, "labels", n_nodes) if "labels.offsets" in arrays else None,
        attributes={
            str(title): _column(arrays, f"attribute{number}", n_nodes)
            for number, title in enumerate(header["attributes"])
        },
        true_sets=_true_sets(arrays, header.get("truth_names")),
        notes=list(map(str, header["notes"])),
        title=str(header["title"]),
        doubts=list(map(str, header.get("doubts", []))),
        weights=weights,
        arcs=_beside(indices, arrays.get("arcs"), np.uint8 if weights is None else np.float64),
    )


def _names(arrays: Arrays, n_nodes: int) -> Names:
    require("names.valid" not in arrays)
    if "names.offsets" in arrays:
        return TextNames(_column(arrays, "names", n_nodes))
    values = arrays["names.values"]
    require(values.dtype == np.int64 and len(values) == n_nodes)
    return IntegerNames(values)


def _true_sets(arrays: Arrays, names: Any) -> NodeSets:
    indptr, members = _rows(arrays["truth.indptr"], arrays["truth.members"], np.int32)
    require(names is None or len(names) == len(indptr) - 1)
    return NodeSets(indptr, members, None if names is None else list(map(str, names)))


def _beside(indices: NDArray[Any], values: NDArray[Any] | None, dtype: type) -> Any:
    require(values is None or (values.dtype == dtype and len(values) == len(indices)))
    return values


def _column(arrays: Arrays, name: str, n_nodes: int) -> pa.Array:
    values, valid = arrays[f"{name}.values"], arrays.get(f"{name}.valid")
    bits = None if valid is None else pa.py_buffer(valid)
    if f"{name}.offsets" in arrays:
        column = arrow.from_bytes(*_rows(arrays[f"{name}.offsets"], values, np.uint8), bits)
    else:
        kind = pa.from_numpy_dtype(values.dtype)
        column = pa.Array.from_buffers(kind, len(values), [bits, pa.py_buffer(values)])
    require(len(column) == n_nodes)
    column.validate()
    return column


def _rows(starts: NDArray[Any], values: NDArray[Any], dtype: type) -> tuple[Any, Any]:
    require(starts.dtype == np.int64 and values.dtype == dtype)
    require(starts[0] == 0 and starts[-1] == len(values) and np.all(starts[1:] >= starts[:-1]))
    return starts, values


def _check_size(size: int, needed: int) -> None:
    if size < needed:
        raise ReadError(
            f"The converted file is truncated: it has {size:,} bytes and needs at least "
            f"{needed:,}. Copy it again, or run 'lcd convert' again."
        )
