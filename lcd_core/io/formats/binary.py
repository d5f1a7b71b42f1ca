"""The binary graph file, which opens by memory map.

    signature (8 bytes) | version, header size, header checksum (3 x uint32) | header | arrays

The header is JSON: the title, the notes, the attributes' titles, and for each array its type,
place, length and checksum. Arrays are little-endian and start at multiples of 64 bytes.
"""

from __future__ import annotations

import json
import mmap
import struct
import zlib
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
from lcd_core.io.reading import Reading

SIGNATURE = b"\x89LCD\r\n\x1a\n"
VERSION = 1
PREFIX = struct.Struct("<8sIII")
ALIGNMENT = 64
_MOST_CHECKED = 32 * 2**20
"""Of a mapped array with more bytes than this only samples are read, so that it opens at once."""
_N_SAMPLES, _SAMPLE_BYTES = 64, 4096

Arrays = dict[str, NDArray[Any]]


def is_binary(document: Document) -> bool:
    return document.start(4) == SIGNATURE[:4]


def checksum(values: NDArray[Any]) -> int:
    data = values.view(np.uint8)
    if len(data) > _MOST_CHECKED:
        starts = np.arange(_N_SAMPLES + 1) * (len(data) - _SAMPLE_BYTES) // _N_SAMPLES
        data = np.concatenate([data[start : start + _SAMPLE_BYTES] for start in starts])
    return zlib.crc32(data.data)


def aligned(size: int) -> int:
    return size + -size % ALIGNMENT


def open_graph(document: Document, reading: Reading) -> Graph:
    reading.format = "lcd"
    data: Any
    if document.path is None:
        data = document.start(document.size)
    else:
        data = mmap.mmap(document.stream.fileno(), 0, access=mmap.ACCESS_READ)
    try:
        header, arrays = _unpack(data)
        graph = _assemble(header, arrays)
        if document.path is None or graph.indices.nbytes <= _MOST_CHECKED:
            _check_edges(graph)
    except (ValueError, LookupError, TypeError, OverflowError, RecursionError, pa.ArrowException):
        raise ReadError("The converted file is damaged. Run 'lcd convert' again.") from None
    graph.path = None if document.path is None else str(document.path.resolve())
    return graph


def _unpack(data: Any) -> tuple[dict[str, Any], Arrays]:
    _check_size(len(data), PREFIX.size)
    signature, version, header_size, header_checksum = PREFIX.unpack_from(data)
    _require(signature == SIGNATURE)
    if version != VERSION:
        raise ReadError(
            f"The converted file has format version {version}, and this release reads version "
            f"{VERSION}. Upgrade, or run 'lcd convert' again."
        )
    _check_size(len(data), PREFIX.size + header_size)
    encoded = data[PREFIX.size : PREFIX.size + header_size]
    _require(zlib.crc32(encoded) == header_checksum)
    header = json.loads(encoded)
    first = aligned(PREFIX.size + header_size)
    _check_size(len(data), first + header["bytes"])
    arrays = {}
    for name, entry in dict(header["arrays"]).items():
        _require(entry["type"] in ("|u1", "<i4", "<i8", "<f8") and entry["at"] % ALIGNMENT == 0)
        arrays[name] = np.frombuffer(data, entry["type"], entry["length"], first + entry["at"])
        _require(checksum(arrays[name]) == entry["checksum"])
    return header, arrays


def _assemble(header: dict[str, Any], arrays: Arrays) -> Graph:
    indptr, indices = _rows(arrays["indptr"], arrays["indices"], np.int32)
    n_nodes = len(indptr) - 1
    true_sets = NodeSets(*_rows(arrays["truth.indptr"], arrays["truth.members"], np.int32))
    _require(_are_nodes(true_sets.members, n_nodes))
    names: Names
    if "names.offsets" in arrays:
        names = TextNames(_column(arrays, "names", n_nodes))
    else:
        names = IntegerNames(arrays["names.values"])
    _require(len(names) == n_nodes)
    return Graph(
        indptr,
        indices,
        names,
        labels=_column(arrays, "labels", n_nodes) if "labels.offsets" in arrays else None,
        attributes={
            str(title): _column(arrays, f"attribute{number}", n_nodes)
            for number, title in enumerate(header["attributes"])
        },
        true_sets=true_sets,
        notes=list(map(str, header["notes"])),
        title=str(header["title"]),
    )


def _column(arrays: Arrays, name: str, n_nodes: int) -> pa.Array:
    values, valid = arrays[f"{name}.values"], arrays.get(f"{name}.valid")
    bits = None if valid is None else pa.py_buffer(valid)
    if f"{name}.offsets" in arrays:
        column = arrow.from_bytes(*_rows(arrays[f"{name}.offsets"], values, np.uint8), bits)
    else:
        kind = pa.from_numpy_dtype(values.dtype)
        column = pa.Array.from_buffers(kind, len(values), [bits, pa.py_buffer(values)])
    _require(len(column) == n_nodes)
    column.validate(full=values.nbytes <= _MOST_CHECKED)
    return column


def _rows(starts: NDArray[Any], values: NDArray[Any], dtype: type) -> tuple[Any, Any]:
    _require(starts.dtype == np.int64 and values.dtype == dtype)
    _require(starts[0] == 0 and starts[-1] == len(values) and np.all(starts[1:] >= starts[:-1]))
    return starts, values


def _check_edges(graph: Graph) -> None:
    """Kernels trust the arrays, so every neighbour must be a node that has the edge too."""
    _require(_are_nodes(graph.indices, graph.n_nodes))
    mentions = np.bincount(graph.indices, minlength=graph.n_nodes)
    _require(np.array_equal(mentions, np.diff(graph.indptr)))


def _are_nodes(positions: NDArray[Any], n_nodes: int) -> bool:
    return len(positions) == 0 or bool(positions.view(np.uint32).max() < n_nodes)


def _check_size(size: int, needed: int) -> None:
    if size < needed:
        raise ReadError(
            f"The converted file is truncated: it has {size:,} bytes and needs at least "
            f"{needed:,}. Copy it again, or run 'lcd convert' again."
        )


def _require(condition: Any) -> None:
    if not condition:
        raise ValueError
