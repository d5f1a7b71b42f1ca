"""Writing the binary graph file that `binary` describes."""

from __future__ import annotations

import json
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pyarrow as pa

from lcd_core.errors import LcdError
from lcd_core.files import as_path, writing_whole
from lcd_core.graph import Graph
from lcd_core.graph.build import inverse
from lcd_core.graph.names import IntegerNames, ObjectNames, TextNames
from lcd_core.graph.node_sets import NodeSets
from lcd_core.io import arrow
from lcd_core.io.drafts.numbering import natural_order
from lcd_core.io.formats import marks
from lcd_core.io.formats.binary import (
    MOST_CHECKED,
    PREFIX,
    SIGNATURE,
    VERSION,
    Arrays,
    aligned,
    check_source,
    checksum,
    is_mapped,
    whole_checksum,
)
from lcd_core.io.reading import Progress
from lcd_core.stopping import check_stopped

_BYTES_AT_ONCE = 32 * 2**20
_OTHER_SUFFIXES = (
    *(".csv", ".tsv", ".txt", ".edges", ".edgelist", ".cmty", ".xlsx", ".mtx", ".net", ".gml"),
    *(".graphml", ".gexf", ".json", ".sif", ".gz", ".zip"),
)


@contextmanager
def replacing(destination: Any, inputs: list[Any]) -> Iterator[tuple[Path, BinaryIO]]:
    """A file that takes the destination's place only when it is whole and on the disk."""
    if not isinstance(destination, str | os.PathLike):
        raise LcdError("Give the converted file a path, such as graph.lcd.")
    path = as_path(destination)
    if path.suffix.lower() in _OTHER_SUFFIXES or (path.exists() and not path.is_file()):
        raise LcdError(f"{path} is no place for a binary graph. Use a name such as graph.lcd.")
    if path.suffix != ".lcd" and any(_is_same_file(path, source) for source in inputs):
        raise LcdError(f"Writing {path} would replace an input. Use a name such as graph.lcd.")
    with writing_whole(path) as file:
        yield path, file
    if is_mapped((status := path.stat()).st_size):
        marks.remember(status)


def write_graph(graph: Graph, file: BinaryIO, progress: Progress | None) -> None:
    check_source(graph)  # New checksums must not vouch for old damage.
    if isinstance(graph.nodes, ObjectNames):
        graph = _with_text_names(graph)
    arrays = _arrays(graph)
    entries, size = {}, 0
    for name, values in arrays.items():
        entries[name] = {
            "type": values.dtype.str,
            "at": size,
            "length": len(values),
            "checksum": checksum(values),
        }
        if values.nbytes > MOST_CHECKED:
            entries[name]["whole_checksum"] = whole_checksum(values)
        size += aligned(values.nbytes)
    facts = {
        "version": VERSION,
        "title": graph.title,
        "notes": graph.notes,
        "doubts": graph.doubts,
        "attributes": list(graph.attributes),
        "truth_names": graph.true_sets.names,
    }
    header = json.dumps({**facts, "bytes": size, "arrays": entries}).encode()
    _write_padded(file, PREFIX.pack(SIGNATURE, VERSION, len(header), zlib.crc32(header)) + header)
    written = 0
    for values in arrays.values():
        data = values.view(np.uint8)
        for start in range(0, len(data), _BYTES_AT_ONCE):
            check_stopped()
            written += _write_padded(file, data[start : start + _BYTES_AT_ONCE].data)
            if progress:
                progress("Writing", written / size)


def _write_padded(file: BinaryIO, data: bytes | memoryview) -> int:
    file.write(data)
    file.write(bytes(aligned(len(data)) - len(data)))
    return aligned(len(data))


def _arrays(graph: Graph) -> Arrays:
    arrays: Arrays = {
        "indptr": graph.indptr,
        "indices": graph.indices,
        "truth.indptr": graph.true_sets.indptr,
        "truth.members": graph.true_sets.members,
    }
    if graph.weights is not None:
        arrays["weights"] = graph.weights
    if graph.arcs is not None:
        arrays["arcs"] = graph.arcs
    if isinstance(graph.nodes, IntegerNames):
        arrays["names.values"] = graph.nodes.values
    else:
        arrays |= _column_arrays("names", graph.nodes.as_text())
    if graph.labels is not None:
        arrays |= _column_arrays("labels", graph.labels)
    for number, column in enumerate(graph.attributes.values()):
        arrays |= _column_arrays(f"attribute{number}", column)
    return arrays


def _column_arrays(name: str, column: pa.Array) -> Arrays:
    arrays: Arrays = {}
    if column.null_count:
        arrays[f"{name}.valid"] = np.packbits(arrow.to_numbers(column.is_valid()), None, "little")
    if column.type in (pa.int64(), pa.float64()):
        return {**arrays, f"{name}.values": arrow.to_numbers(column)}
    offsets, data = arrow.to_bytes(column.cast(pa.large_string()))
    return {**arrays, f"{name}.offsets": offsets, f"{name}.values": data}


def _with_text_names(graph: Graph) -> Graph:
    """A file holds names as text, whose natural order can differ from that of the objects."""
    texts = graph.nodes.as_text()
    if len(texts.unique()) < len(texts):
        raise LcdError("Two nodes are spelled alike, such as 1 and '1'. Rename one, then convert.")
    order = natural_order(texts)
    rank = inverse(order)
    degrees = np.diff(graph.indptr)
    targets = rank[graph.indices]
    entries = np.argsort(rank.astype(np.int64).repeat(degrees) << 31 | targets)
    return replace(
        graph,
        indptr=arrow.starts_of(degrees[order]),
        indices=targets[entries],
        weights=None if graph.weights is None else graph.weights[entries],
        arcs=None if graph.arcs is None else graph.arcs[entries],
        used_weights=None,
        nodes=TextNames(arrow.take(texts, order)),
        labels=None if graph.labels is None else arrow.take(graph.labels, order),
        attributes={title: arrow.take(cells, order) for title, cells in graph.attributes.items()},
        true_sets=NodeSets.of((rank[nodes] for nodes in graph.true_sets), graph.true_sets.names),
    )


def _is_same_file(path: Path, source: Any) -> bool:
    if isinstance(source, list | tuple):
        return any(_is_same_file(path, file) for file in source[:10])
    try:
        return isinstance(source, str | os.PathLike) and path.samefile(source)
    except (OSError, ValueError):
        return False
